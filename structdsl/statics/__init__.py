"""Structure to result. Mechanics only: no prose, no drawing."""
