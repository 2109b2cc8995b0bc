<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/knotwork/Knotwork">
    <file>lessons.css</file>
    <file>style.css</file>
    <file>shaders/background.frag</file>
    <file>shaders/background.vert</file>
    <file>shaders/common.glsl</file>
    <file>shaders/stroke.frag</file>
    <file>shaders/stroke.vert</file>
    <file>shaders/surface.frag</file>
    <file>shaders/surface.vert</file>
    <file preprocess="xml-stripblanks">ui/history.ui</file>
    <file preprocess="xml-stripblanks">ui/lessons.ui</file>
    <file preprocess="xml-stripblanks">ui/method.ui</file>
    <file preprocess="xml-stripblanks">ui/model-view.ui</file>
    <file preprocess="xml-stripblanks">ui/objects.ui</file>
    <file preprocess="xml-stripblanks">ui/outcome.ui</file>
    <file preprocess="xml-stripblanks">ui/point.ui</file>
    <file preprocess="xml-stripblanks">ui/space.ui</file>
    <file preprocess="xml-stripblanks">ui/status.ui</file>
    <file preprocess="xml-stripblanks">ui/fit.ui</file>
    <file preprocess="xml-stripblanks">ui/inspect.ui</file>
    <file preprocess="xml-stripblanks">ui/shell.ui</file>
    <file preprocess="xml-stripblanks">ui/simplify.ui</file>
    <file preprocess="xml-stripblanks">ui/tools.ui</file>
    <file preprocess="xml-stripblanks">ui/window.ui</file>
    <file alias="icons/scalable/apps/org.knotwork.Knotwork.svg">icons/org.knotwork.Knotwork.svg</file>
    <file alias="icons/scalable/actions/tool-draw-symbolic.svg">icons/tool-draw-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-insert-symbolic.svg">icons/tool-insert-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-move-symbolic.svg">icons/tool-move-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-remove-symbolic.svg">icons/tool-remove-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-roughen-symbolic.svg">icons/tool-roughen-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-select-symbolic.svg">icons/tool-select-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-smooth-symbolic.svg">icons/tool-smooth-symbolic.svg</file>
  </gresource>
</gresources>
