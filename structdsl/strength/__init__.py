"""Real columns: beam-columns, strength, and twisting."""
