"""Cross-sections: their statements, their use in members, and their quantities."""
