"""Exact arithmetic, linear solves, integrals, roots, and the tidy form of an answer."""
