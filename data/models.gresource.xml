<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/separatrix">
    <file>models/competition.sx</file>
    <file>models/holling-tanner-d.sx</file>
    <file>models/lotka-volterra.sx</file>
    <file>models/rosenzweig-macarthur.sx</file>
  </gresource>
</gresources>
