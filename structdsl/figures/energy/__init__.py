"""The figures of energy models and plates."""
