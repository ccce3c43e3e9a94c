"""Tree to model: names, units, the order of positions, and input errors."""
