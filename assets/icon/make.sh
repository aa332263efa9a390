#!/bin/sh
# Remakes the icon's pictures from icon.svg. It needs Debian's librsvg2-bin, icoutils and icnsutils.
set -eu
cd "$(dirname "$0")"
for size in 16 32 48 128 256 512; do
    rsvg-convert --width "$size" icon.svg --output "$size.png"
done
icotool --create --output icon.ico 16.png 32.png 48.png --raw 256.png
png2icns icon.icns 16.png 32.png 128.png 256.png 512.png
rm 16.png 32.png 128.png 256.png 512.png
