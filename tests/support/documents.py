"""Small FreeCAD documents for the modelling tests. Lengths are in m."""

import FreeCAD
import numpy as np
import Part

from stability_wb.document.analysis import active_analysis, create_analysis
from stability_wb.document.objects import create
from stability_wb.document.reader import read_analysis
from stability_wb.document.targets import target
from stability_wb.idealise.nodes import member_ends

# Few members and two load cases, for tests that are not about the hall's size.
SMALL_HALL = {"Span": 10.0, "Bays": 1, "PurlinSpacing": 5.1, "Rail": None, "Post": None, "Wind": 0, "Unbalanced": False}


def vector(point):
    return FreeCAD.Vector(*(1000.0 * value for value in point))


def line(doc, label, start, end):
    obj = doc.addObject("Part::Feature", "Line")
    obj.Shape, obj.Label = Part.makeLine(vector(start), vector(end)), label
    return obj


def portal(doc):
    """A frame of three lines, 6 m wide and 4 m high, in an analysis."""
    left, right = line(doc, "left", (0, 0, 0), (0, 0, 4)), line(doc, "right", (6, 0, 0), (6, 0, 4))
    beam = line(doc, "beam", (0, 0, 4), (6, 0, 4))
    analysis = create_analysis(doc)
    create("member", analysis, "Columns", [target(left), target(right)], Section="HEB 200", Material="S235")
    create("member", analysis, "Beam", [target(beam)], Section="IPE 300", Material="S235")
    doc.recompute()
    return left, beam, right


def profile(name):
    import Arch
    import ArchProfile

    return Arch.makeProfile(next(row for row in ArchProfile.readPresets() if row[2] == name))


def structure(label, section, start, end):
    """A BIM member whose web is upright, or along Y in a column."""
    import Arch

    run = vector(end) - vector(start)
    obj = Arch.makeStructure(profile(section), height=run.Length)
    upright = FreeCAD.Vector(0, 1, 0) if abs(run.z) > 0.999 * run.Length else FreeCAD.Vector(0, 0, 1)
    obj.Placement = FreeCAD.Placement(vector(start), FreeCAD.Rotation(FreeCAD.Vector(), upright, run, "ZYX"))
    obj.Label = label
    obj.Document.recompute()
    return obj


def read(doc, strict=True):
    return read_analysis(active_analysis(doc) or create_analysis(doc), strict)


def model(doc):
    return read(doc).document


def ends(document):
    """Each member's two ends, rounded to 1 mm and sorted."""
    found = (np.round(member_ends(document, member), 3) + 0.0 for member in document["members"].values())
    return sorted(tuple(sorted(map(tuple, pair.tolist()))) for pair in found)


def labelled(doc, label):
    (obj,) = doc.getObjectsByLabel(label)
    return obj


def reopened(doc, folder):
    path = str(folder / "saved.FCStd")
    doc.saveAs(path)
    FreeCAD.closeDocument(doc.Name)
    return FreeCAD.openDocument(path)


def loads(doc, case="Dead load"):
    return [load for load in model(doc)["load_cases"][case]["loads"] if "self_weight" not in load]
