"""Markdown: reading an author's, and writing reports in it."""
