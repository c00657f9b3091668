"""Exact values and their normal forms, on SymPy's polynomial rings and domain matrices."""
