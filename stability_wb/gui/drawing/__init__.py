"""The analysis model in the 3D view: members, nodes, and a symbol for every input."""
