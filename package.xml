<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Stability</name>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <description>Buckling, second-order analysis and Eurocode 3 checks of steel structures, from BIM members or IFC files.</description>
  <maintainer email="">The Stability contributors</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <tag>steel</tag>
  <tag>buckling</tag>
  <tag>Eurocode</tag>
  <tag>IFC</tag>
  <depend type="python">numpy</depend>
  <depend type="python">scipy</depend>
  <depend type="python">shapely</depend>
  <depend type="python" optional="true">matplotlib</depend>
  <depend type="python" optional="true">ifcopenshell</depend>
  <content>
    <workbench>
      <classname>StabilityWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
