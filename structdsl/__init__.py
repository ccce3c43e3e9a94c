"""Exact, worked solutions to structural mechanics problems."""
