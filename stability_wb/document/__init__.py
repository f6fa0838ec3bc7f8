"""Document objects, and reading a model from a FreeCAD document. Nothing here needs the window."""
