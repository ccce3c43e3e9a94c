"""Work on many files or many variants at once."""
