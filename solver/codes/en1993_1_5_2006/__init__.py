"""EN 1993-1-5:2006 with the corrigendum of 2009, plated elements."""
