"""Pictures in the 3D view."""
