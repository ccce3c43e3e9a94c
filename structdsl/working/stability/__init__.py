"""The working of elastic buckling."""
