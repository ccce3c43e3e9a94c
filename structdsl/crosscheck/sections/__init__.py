"""Sections in floating point, by finite elements on a geometry of their own."""
