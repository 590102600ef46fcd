<?xml version="1.0" encoding="UTF-8"?>
<!-- The kinds of file that the studio opens and that shared-mime-info may not know. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-limber">
    <comment>limber model</comment>
    <magic><match type="string" offset="0" value="LIMBER\r\032"/></magic>
    <glob pattern="*.limber"/>
  </mime-type>
  <mime-type type="model/x-fbx">
    <comment>FBX model</comment>
    <magic><match type="string" offset="0" value="Kaydara FBX Binary"/></magic>
    <glob pattern="*.fbx"/>
  </mime-type>
  <mime-type type="model/vnd.collada+xml">
    <comment>Collada model</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.dae"/>
  </mime-type>
  <mime-type type="model/x-bvh">
    <comment>BVH motion capture</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.bvh"/>
  </mime-type>
  <mime-type type="model/x-m3d">
    <comment>M3D model</comment>
    <glob pattern="*.m3d"/>
  </mime-type>
  <mime-type type="model/x-md5mesh">
    <comment>MD5 model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.md5mesh"/>
  </mime-type>
  <mime-type type="application/x-meproj">
    <comment>ModelEditor project</comment>
    <glob pattern="*.meproj"/>
  </mime-type>
</mime-info>
