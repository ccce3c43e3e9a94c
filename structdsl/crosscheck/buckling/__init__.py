"""Buckling loads by a finite-element eigenvalue analysis."""
