"""Build the example hall and analyse it: scripts/freecad system scripts/demo.py FOLDER"""

import sys
from pathlib import Path

import FreeCAD
import FreeCADGui

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from viewing import choose, look, panel, run_and_wait

from stability_wb.document.hall import create_hall


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    doc = FreeCAD.newDocument("Hall")
    print("Building the hall.", flush=True)
    create_hall(doc)
    print("Analysing it.", flush=True)
    results = run_and_wait()
    verdict = panel().browser.verdict
    print(f"{len(results.model.members)} members, {len(results.overview)} combinations. {verdict.title.text()}.")
    print(verdict.text.text())
    for kind, name in (("BucklingShape", "first-mode.png"), ("Utilisation", "utilisation.png")):
        choose(kind=kind)
        look().saveImage(str(folder / name), 1500, 950, "White")
    (folder / "hall.FCStd").unlink(missing_ok=True)
    doc.saveAs(str(folder / "hall.FCStd"))
    print(f"Left hall.FCStd, first-mode.png and utilisation.png in {folder}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
