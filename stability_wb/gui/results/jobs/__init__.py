"""Work that runs in a separate process: the solver, and the writing of reports and IFC files."""
