#!/bin/sh
# Removes what the package installed. Your settings and corrections stay.
set -eu
echo "Your password is needed to remove Harmoscope."
plugins=/Library/Audio/Plug-Ins
cd /Applications/Harmoscope
sudo rm -rf "$plugins/CLAP/Harmoscope.clap" "$plugins/VST3/Harmoscope.vst3" "$plugins/Components/Harmoscope.component" \
    /usr/local/bin/harmoscope Harmoscope.app docs README.md LICENSE THIRD-PARTY-LICENSES.txt Uninstall.command
sudo pkgutil --forget org.harmoscope.package
sudo rm -f .DS_Store
sudo rmdir /Applications/Harmoscope || true
echo "Harmoscope has been removed."
