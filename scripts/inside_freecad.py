"""What scripts/freecad hands to FreeCAD, which by itself passes no arguments and exits with 0 after an error."""

import os
import runpy
import sys
import traceback
from pathlib import Path

import FreeCAD


def run() -> int:
    arguments = (Path.home() / "arguments").read_text().split("\0")[:-1]
    try:
        # Not runpy.run_path: it replaces the module __main__, in which FreeCAD runs its own commands.
        if arguments[0] == "-m":
            sys.argv, module = arguments[1:], arguments[1]
        else:
            sys.argv, module = arguments, Path(arguments[0]).stem
            sys.path.insert(0, str(Path(arguments[0]).resolve().parent))
        runpy.run_module(module, run_name="__main__")
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
            return 1
        return int(end.code or 0)
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


def main() -> None:
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    status = run()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


if FreeCAD.GuiUp:
    import FreeCADGui
    from PySide import QtCore

    # The virtual screen has no window manager to maximise the window.
    FreeCADGui.getMainWindow().setGeometry(0, 0, 1400, 900)
    QtCore.QTimer.singleShot(0, main)
else:
    main()
