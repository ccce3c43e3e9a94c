"""Result to document: headings, sentences, equations, tables and figures."""
