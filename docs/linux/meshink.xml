<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-ply"><comment>PLY model</comment><glob pattern="*.ply"/></mime-type>
  <mime-type type="model/x-ms3d"><comment>MilkShape 3D model</comment><glob pattern="*.ms3d"/></mime-type>
  <mime-type type="application/x-meshink-npr"><comment>Meshink analysed model</comment><glob pattern="*.npr"/></mime-type>
</mime-info>
