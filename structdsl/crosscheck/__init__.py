"""Model to floats, by methods other than the solvers'."""
