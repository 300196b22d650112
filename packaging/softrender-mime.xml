<?xml version="1.0" encoding="UTF-8"?>
<!-- The mesh formats that shared-mime-info 2.2 does not know. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-ply">
    <comment>PLY 3D model</comment>
    <generic-icon name="image-x-generic"/>
    <glob pattern="*.ply"/>
    <magic>
      <match type="string" offset="0" value="ply\nformat "/>
      <match type="string" offset="0" value="ply\r\nformat "/>
    </magic>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF 3D model</comment>
    <generic-icon name="image-x-generic"/>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.off"/>
  </mime-type>
</mime-info>
