"""Figures of buckling."""
