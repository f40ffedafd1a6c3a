<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- Imports point one way: bridge, method, stats, blocks, model, linalg, then parallel and data. -->
<import-control pkg="org.tellipsoid">
  <allow pkg="java"/>
  <allow pkg="org.jspecify"/>
  <allow pkg="org.ejml"/>
  <allow pkg="org.apache.commons.math3"/>
  <subpackage name="bridge">
    <allow pkg="org\.tellipsoid\.(method|parallel|data)" regex="true"/>
    <allow class="org.tellipsoid.blocks.Footprint"/>
  </subpackage>
  <subpackage name="linalg">
    <allow class="com.sun.management.HotSpotDiagnosticMXBean"/>
    <allow pkg="org.tellipsoid.parallel"/>
  </subpackage>
  <subpackage name="method">
    <allow pkg="org\.tellipsoid\.(stats|blocks|model|linalg|parallel|data)" regex="true"/>
  </subpackage>
  <subpackage name="stats">
    <allow pkg="org\.tellipsoid\.(blocks|model|linalg|parallel|data)" regex="true"/>
  </subpackage>
  <subpackage name="blocks">
    <allow pkg="org\.tellipsoid\.(model|linalg|parallel|data)" regex="true"/>
  </subpackage>
  <subpackage name="model">
    <allow pkg="org\.tellipsoid\.(linalg|parallel|data)" regex="true"/>
  </subpackage>
</import-control>
