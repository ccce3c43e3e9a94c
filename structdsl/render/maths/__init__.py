"""LaTeX mathematics to outlines, by way of Typst."""
