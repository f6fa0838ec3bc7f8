# FreeCAD restores a document's objects only from packages that are already imported.
import stability_wb  # noqa: F401
