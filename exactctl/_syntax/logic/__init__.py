"""The text of the proof language: its formulas, and the rows of a theorem."""
