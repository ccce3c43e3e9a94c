"""Buckling, real columns, energy models and plates."""
