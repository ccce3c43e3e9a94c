"""Geometry to drawing."""
