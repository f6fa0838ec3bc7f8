import sys
import traceback

import FreeCAD
import pytest


@pytest.fixture
def doc():
    """A new, active document with undo. Every document is closed afterwards."""
    document = FreeCAD.newDocument("Test")
    document.UndoMode = 1
    yield document
    if FreeCAD.GuiUp:
        import FreeCADGui
        from driving import settle

        FreeCADGui.Control.closeDialog()
        FreeCADGui.Selection.clearSelection()
        settle()
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)


@pytest.fixture
def gui(doc, monkeypatch):
    """FreeCADGui. Fails the test on an exception in a slot, command or proxy, which FreeCAD would only print."""
    if not FreeCAD.GuiUp:
        pytest.skip("needs FreeCAD's window")
    import FreeCADGui
    from driving import report_view, settle

    swallowed = []
    monkeypatch.setattr(sys, "excepthook", lambda *error: swallowed.append("".join(traceback.format_exception(*error))))
    settle()
    report_view().clear()
    yield FreeCADGui
    settle()
    assert not swallowed, swallowed[0]
    printed = report_view().toPlainText()
    assert "Traceback" not in printed, printed
