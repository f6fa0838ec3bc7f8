"""Using the modelling commands and their task panels as a user does: by typing and clicking in the real widgets."""

import FreeCAD
import FreeCADGui
from driving import settle
from PySide import QtCore, QtGui

from stability_wb.gui.forms.panel import current_panel


def open_panel(command, *selected):
    """Run a command with these objects, or (object, element) pairs, selected."""
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    FreeCADGui.Selection.clearSelection()
    for item in selected:
        FreeCADGui.Selection.addSelection(*(item if isinstance(item, tuple) else (item,)))
    FreeCADGui.runCommand(command)
    settle()
    assert current_panel() is not None, f"{command} opened no panel: {messages()}"
    return current_panel()


def edit(obj):
    """Double-click it in the tree."""
    obj.ViewObject.doubleClicked()
    settle()
    assert current_panel() is not None, messages()
    return current_panel()


def click(obj, element="", at=(0, 0, 0)):
    """Pick an object while a panel is open. `at` is in m."""
    FreeCADGui.Selection.addSelection(obj, element, *(1000.0 * value for value in at))
    settle(0.02)


def enter(panel, **values):
    """By field name. Numbers are typed as they are, so give a text with its unit where the unit shown may differ."""
    for name, value in values.items():
        form = next(form for form in (panel.fields, getattr(panel, "joining", None)) if name in form.editors)
        enter_in(form.editors[name], value)


def enter_in(editor, value):
    assert not editor.widget.isHidden(), f"{editor.field.name} is not offered"
    if hasattr(editor, "numbers"):
        for number, component in zip(editor.numbers, value):
            type_in(number, component)
    elif hasattr(editor, "cells"):
        for obj, factor in value.items():
            cell = editor.cells[f"{obj.Name}#{obj.ID}"]
            (choose if isinstance(cell, QtGui.QComboBox) else type_in)(cell, str(factor))
    elif hasattr(editor, "boxes"):
        for key in value:
            editor.boxes[key].click()
    elif hasattr(editor, "box"):
        named = value in editor.field.options
        choose(editor.box, value if named else list(editor.field.options)[-1])
        if not named:
            type_in(editor.number, value)
    elif hasattr(editor, "number") or hasattr(editor, "line"):
        type_in(getattr(editor, "number", None) or editor.line, value)
    elif isinstance(editor.widget, QtGui.QComboBox):
        choose(editor.widget, value if isinstance(value, str) else f"{value.Name}#{value.ID}")
    elif isinstance(editor.widget, QtGui.QCheckBox):
        if editor.widget.isChecked() != value:
            editor.widget.click()
    elif isinstance(editor.widget, QtGui.QPlainTextEdit):
        editor.widget.setPlainText(value)
    else:
        editor.widget.setValue(value)


def type_in(line, value):
    line.selectAll()
    line.del_()
    line.insert(str(value))


def choose(box, key):
    index = box.findData(key)
    assert index >= 0, f"{key} is not offered"
    box.setCurrentIndex(index)
    box.activated[int].emit(index)


def press(which):
    """A button of the task panel: "Ok", "Cancel" or "Apply"."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox)
    (box,) = [box for box in boxes if box.isVisible()]
    box.button(getattr(QtGui.QDialogButtonBox, which)).click()
    settle()


def accept(panel):
    """Press OK, and return the panel's object."""
    press("Ok")
    assert current_panel() is None, panel.message.text()
    return panel.obj


def refusal(panel):
    """Press OK, which must leave the panel open, and return what it says."""
    press("Ok")
    assert current_panel() is panel
    assert panel.message.isVisibleTo(panel.form)
    return panel.message.text()


def add(command, *selected, name=None, **values):
    """The whole way from the command to OK."""
    panel = open_panel(command, *selected)
    if name:
        type_in(panel.name, name)
    enter(panel, **values)
    return accept(panel)


def messages():
    """The texts of the open message boxes, which are then closed."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox, "StabilityMessage")
    texts = [box.text() for box in boxes if box.isVisible()]
    for box in boxes:
        box.close()
    settle()
    return texts


def with_dialogs(action, *answers):
    """Do `action`, and answer the dialogs that it opens: a path for a file dialog, "Yes" or "No" for a question."""
    waiting = list(answers)

    def answer():
        dialog = QtGui.QApplication.activeModalWidget()
        if dialog is None or not waiting or dialog.objectName() == "StabilityMessage":
            return
        if isinstance(dialog, QtGui.QMessageBox):
            dialog.button(getattr(QtGui.QMessageBox, waiting.pop(0))).click()
        else:
            dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
            dialog.accept()

    timer = QtCore.QTimer()
    timer.timeout.connect(answer)
    timer.start(30)
    try:
        action()
    finally:
        timer.stop()
    settle()
    assert not waiting, f"no dialog asked for {waiting}"


def import_through_command(path, *answers):
    """Returns the panel that shows what was assumed."""
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    with_dialogs(lambda: FreeCADGui.runCommand("Stability_Import"), path, *answers)
    assert current_panel() is not None, messages()
    assert FreeCAD.ActiveDocument is not None
    return current_panel()
