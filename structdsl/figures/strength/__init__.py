"""The graphs of real columns."""
