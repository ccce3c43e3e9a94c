"""Pictures as files: one figure of a report, and an author's images."""
