"""Reports as LaTeX that plain pdflatex compiles."""
