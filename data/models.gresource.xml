<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/separatrix">
    <file>library.txt</file>
    <file>models/competition.sx</file>
    <file>models/delay-both-general.sx</file>
    <file>models/delay-both.sx</file>
    <file>models/delay-faria.sx</file>
    <file>models/delay-may.sx</file>
    <file>models/delay-scalar.sx</file>
    <file>models/delay-stabilising.sx</file>
    <file>models/holling-tanner-d.sx</file>
    <file>models/hutchinson.sx</file>
    <file>models/lotka-volterra.sx</file>
    <file>models/rosenzweig-macarthur.sx</file>
    <file>models/squirrels.sx</file>
  </gresource>
</gresources>
