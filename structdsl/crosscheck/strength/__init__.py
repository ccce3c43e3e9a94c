"""Finite-element checks of beam-columns, of strength and of twisting."""
