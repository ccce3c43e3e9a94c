"""Energy models by path-following with finite differences, and plates by polynomial Ritz functions."""
