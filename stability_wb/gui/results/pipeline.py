"""A result as a FEM pipeline, which FreeCAD shows without this add-on."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ...document.objects import transaction
from ...language import tr
from ...presentation import kinds, picture
from ...presentation.colourings import usage
from ...presentation.picture import Choice, shown_combination
from ...presentation.shapes import shown_state
from ...presentation.surface import vertices
from ...presentation.wording import unit_of
from ...solver.results import FORCES
from .scene.display import Display

_VTK_QUAD = 9


def _force_field(force: str) -> str:
    """FreeCAD 1.0 fails on a field whose name is as short as "N"."""
    return f"{force}_{unit_of(force).replace('²', '2')}"


def _fields(display: Display, choice: Choice) -> dict[str, np.ndarray]:
    """Values at the stations. The first field is the one that the pipeline shows at first."""
    results, skeleton = display.results, display.skeleton
    result = results.combinations[shown_combination(results, choice)]
    fields, leading = {}, {kinds.FORCES: _force_field(choice.force), kinds.DEFORMED: "Displacement_mm"}.get(choice.kind)
    if results.model.analysis.has_checks:
        # A pipeline has no grey, so what is not checked gets a value that no utilisation has, and a field of its own.
        used = usage(results, choice.combination)
        values = np.where(used.grey, -1.0, np.where(used.unstable, 10.0, np.minimum(used.values, 10.0)))
        fields["Utilisation"] = values[skeleton.station_member]
        fields["NotChecked"] = used.grey[skeleton.station_member].astype(float)
    if state := shown_state(result, choice):
        fields["Displacement_mm"] = 1000 * np.linalg.norm(state.shape[:, :3], axis=1)
        fields |= {_force_field(force): values for force, values in zip(FORCES, state.forces.T)}
    for number, mode in enumerate(result.modes or (), 1):
        movement = skeleton.movement(mode.shape)
        fields[f"Mode_{number}"] = movement / (movement.max() or 1.0)
        if choice.kind == kinds.MODE and number <= choice.mode:
            leading = f"Mode_{number}"
    return dict(sorted(fields.items(), key=lambda item: item[0] != leading))


def write_vtk(display: Display, choice: Choice, path: Path) -> list[str]:
    """Write the profiles as they are drawn, in mm, and return the names of the fields."""
    skeleton, shape = display.skeleton, display.picture.shape if display.picture else None
    mesh = skeleton.mesh(shape, least_pieces=8)
    points = 1000 * vertices(mesh, *skeleton.frames(mesh.samples, shape))
    fields, cells = _fields(display, choice), len(mesh.quads)
    blocks = [
        (f"POINTS {len(points)} float", points.astype(">f4")),
        (f"CELLS {cells} {5 * cells}", np.column_stack([np.full(cells, 4), mesh.quads]).astype(">i4")),
        (f"CELL_TYPES {cells}", np.full(cells, _VTK_QUAD, ">i4")),
        (f"POINT_DATA {len(points)}\nFIELD results {len(fields)}", np.empty(0)),
    ]
    for name, values in fields.items():
        at_vertices = skeleton.interpolate(values[:, None], mesh.samples)[mesh.sample]
        blocks.append((f"{name} 1 {len(points)} float", at_vertices.astype(">f4")))
    with path.open("wb") as file:
        file.write(b"# vtk DataFile Version 3.0\nStability\nBINARY\nDATASET UNSTRUCTURED_GRID\n")
        for heading, numbers in blocks:
            file.write(f"{heading}\n".encode() + numbers.tobytes() + b"\n")
    return list(fields)


def add_pipeline(doc: Any, display: Display, choice: Choice) -> Any:
    import Fem  # noqa: F401  (these register the pipeline's types)
    import FemGui  # noqa: F401

    legend = display.picture.legend if display.picture else picture.Legend(tr("Results"))
    with tempfile.TemporaryDirectory() as folder, transaction(doc, tr("Export as FEM pipeline")):
        path = Path(folder, "result.vtk")
        names = write_vtk(display, choice, path)
        pipeline = doc.addObject("Fem::FemPostPipeline", "StabilityPipeline")
        pipeline.Label = ", ".join([legend.title, *legend.lines[:1]])
        pipeline.read(str(path))
        pipeline.recompute()
        pipeline.ViewObject.DisplayMode = "Surface"
        if names:
            pipeline.ViewObject.Field = names[0]
        pipeline.purgeTouched()
    return pipeline
