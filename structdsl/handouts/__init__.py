"""Course notes in Markdown, in which blocks of structdsl become figures, questions and solutions."""
