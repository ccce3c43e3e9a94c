"""The quantities that any problem has: a formula, a root, an optimum and a limit."""
