"""Document to PDF and HTML; answers to JSON and the terminal."""
