<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-knotwork">
    <comment>Knotwork spline model</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.knotwork.Knotwork"/>
    <glob pattern="*.kw"/>
    <magic priority="80">
      <match type="string" offset="0:16" value='"format": "knotwork"'/>
    </magic>
  </mime-type>
</mime-info>
