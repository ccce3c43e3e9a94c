"""The blocks of a document, measured and arranged for their templates."""
