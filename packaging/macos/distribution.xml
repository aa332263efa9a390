<?xml version="1.0" encoding="UTF-8"?>
<installer-gui-script minSpecVersion="2">
  <title>Harmoscope</title>
  <license file="LICENSE" mime-type="text/plain"/>
  <options customize="never" hostArchitectures="arm64,x86_64"/>
  <domains enable_localSystem="true"/>
  <volume-check>
    <allowed-os-versions><os-version min="{oldest}"/></allowed-os-versions>
  </volume-check>
  <choices-outline><line choice="all"/></choices-outline>
  <choice id="all"><pkg-ref id="org.harmoscope.package"/></choice>
  <pkg-ref id="org.harmoscope.package">files.pkg</pkg-ref>
</installer-gui-script>
