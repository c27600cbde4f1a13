<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/separatrix/ui">
    <file>export-dialog.ui</file>
    <file>library.ui</file>
    <file>separatrix.lang</file>
    <file>shortcuts.ui</file>
    <file>style.css</file>
    <file>window.ui</file>
    <file alias="icons/scalable/apps/separatrix.svg">../icons/separatrix.svg</file>
  </gresource>
</gresources>
