"""What a problem is: frozen dataclasses that hold SymPy expressions."""
