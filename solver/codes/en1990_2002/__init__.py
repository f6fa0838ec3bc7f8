"""EN 1990:2002, basis of design."""
