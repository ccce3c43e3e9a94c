"""Runs a problem: solves each question, cross-checks it and holds it against the author's checks."""
