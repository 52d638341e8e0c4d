"""The laws of geometrical optics in SymPy, what follows from them, and the code generator."""
