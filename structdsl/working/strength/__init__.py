"""The working for beam-columns, for strength and for twisting."""
