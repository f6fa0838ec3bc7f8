"""Imperfections, and the verification methods that lead from forces to a verdict."""
