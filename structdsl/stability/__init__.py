"""Elastic buckling of columns and frames. Mechanics only."""
