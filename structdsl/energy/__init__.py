"""Energy models and plates. Mechanics only."""
