"""Running the solver, and showing what it found."""


def register() -> list[str]:
    """Add the commands to FreeCAD, and return their names."""
    from .commands import register

    return register()
