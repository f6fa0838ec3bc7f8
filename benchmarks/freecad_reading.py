"""How long the workbench takes to read a large model from a document.

    python ../shared/bench/make_hall.py 40 3 50 > /tmp/hall.json
    scripts/freecad 1.0 --console benchmarks/freecad_reading.py /tmp/hall.json

The model is read as an imported file, and as one solid for each member, which must be recognised and joined. A
parametric hall of the same size has area loads and haunches as well. Each document is saved and opened first.
"""

import sys
import tempfile
import time

import FreeCAD
import numpy as np
import Part

from stability_wb.document.analysis import active_analysis, create_analysis
from stability_wb.document.hall import create_hall
from stability_wb.document.importing import import_file
from stability_wb.document.reader import read_analysis
from stability_wb.solver import load_model
from stability_wb.solver.model import member_axes
from stability_wb.solver.sections import outline


def solids(doc, path: str) -> None:
    for name, member in load_model(path).members.items():
        rings = [[FreeCAD.Vector(y, z, 0) for y, z in 1000 * ring] for ring in outline(member.section, coarse=True)]
        face = Part.makeFace([Part.makePolygon([*ring, ring[0]]) for ring in rings], "Part::FaceMakerBullseye")
        x, y, z = member_axes(np.subtract(member.end_point, member.start_point), member.roll)
        obj = doc.addObject("Part::Feature", name)
        obj.Shape = face.extrude(FreeCAD.Vector(0, 0, round(1000 * member.length, 6)))
        turn = FreeCAD.Rotation(*(FreeCAD.Vector(*axis) for axis in (y, z, x)), "ZYX")
        obj.Placement = FreeCAD.Placement(FreeCAD.Vector(*member.start_point) * 1000, turn)
    create_analysis(doc)


def hall(doc, path: str) -> None:
    create_hall(doc, Span=24, Spans=3, Bays=40, Eaves=7.2, PurlinSpacing=2.1, PostSpacing=4.1)


def measure(build, path: str, folder: str) -> None:
    doc = FreeCAD.newDocument()
    build(doc, path)
    doc.saveAs(f"{folder}/{build.__name__}.FCStd")
    FreeCAD.closeDocument(doc.Name)
    doc, times = FreeCAD.openDocument(f"{folder}/{build.__name__}.FCStd"), []
    for _ in range(2):
        start = time.process_time()
        members = len(read_analysis(active_analysis(doc)).document["members"])
        times.append(time.process_time() - start)
    print(f"\n{build.__name__}: {members} members, first {times[0]:.2f} s, again {times[1]:.2f} s of CPU", flush=True)
    FreeCAD.closeDocument(doc.Name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for way in (import_file, solids, hall):
            measure(way, sys.argv[1], scratch)
