"""EN 1995-1-1:2004, timber structures: solid and glued laminated rectangles."""
