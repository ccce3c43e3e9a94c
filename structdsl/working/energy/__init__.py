"""The working for energy models and plates."""
