"""Cross-section to result. Mechanics only."""
