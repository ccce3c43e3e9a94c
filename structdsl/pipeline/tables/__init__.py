"""The table of quantities, in one module for each subject."""
