"""The working of sections."""
