"""The working for a structure, by each method."""
