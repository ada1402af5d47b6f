<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-edf">
    <comment>EDF recording</comment>
    <glob pattern="*.edf"/>
  </mime-type>
  <!-- Bitmap fonts end in .bdf too, so the first bytes decide. -->
  <mime-type type="application/x-biosemi-bdf">
    <comment>BDF recording</comment>
    <glob pattern="*.bdf"/>
    <magic>
      <match type="string" offset="0" value="\xffBIOSEMI"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-radioeeg-capture">
    <comment>radioeeg capture</comment>
    <glob pattern="*.cap"/>
    <magic>
      <match type="string" offset="0" value="# radioeeg capture"/>
    </magic>
  </mime-type>
</mime-info>
