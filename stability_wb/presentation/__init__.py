"""Pictures, tables and words for results, as plain data. The 3D view, the panel and the report all draw from here."""
