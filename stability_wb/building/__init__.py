"""Halls, haunches and area loads as plain geometry, free of FreeCAD. Units are kN and m."""
