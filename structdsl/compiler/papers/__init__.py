"""Exam papers: the title block, parts, variants, and values quoted in prose."""
