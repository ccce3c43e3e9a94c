"""Runs jobs in worker processes, where they can be stopped at any moment, even inside a compiled library."""
