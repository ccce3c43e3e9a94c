"""Figures of cross-sections."""
