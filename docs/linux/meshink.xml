<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-meshink-npr"><comment>NPR model</comment><glob pattern="*.npr"/></mime-type>
  <mime-type type="model/x-ms3d"><comment>MilkShape model</comment><glob pattern="*.ms3d"/></mime-type>
  <mime-type type="model/gltf-binary"><comment>GLB model</comment><glob pattern="*.glb"/><glob pattern="*.vrm"/></mime-type>
  <mime-type type="model/3mf"><comment>3MF model</comment><glob pattern="*.3mf"/></mime-type>
  <mime-type type="model/x-fbx"><comment>FBX model</comment><glob pattern="*.fbx"/></mime-type>
  <mime-type type="model/stl"><comment>STL model</comment><glob pattern="*.stl"/></mime-type>
  <mime-type type="model/x-ply"><comment>PLY model</comment><glob pattern="*.ply"/></mime-type>
  <mime-type type="model/x-off"><comment>OFF model</comment><glob pattern="*.off"/></mime-type>
  <mime-type type="model/vnd.collada+xml"><comment>COLLADA model</comment><glob pattern="*.dae"/></mime-type>
  <mime-type type="model/gltf+json"><comment>glTF model</comment><glob pattern="*.gltf"/></mime-type>
  <mime-type type="model/obj"><comment>OBJ model</comment><glob pattern="*.obj"/></mime-type>
</mime-info>
