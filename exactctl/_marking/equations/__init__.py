"""Equations that are to be solved, rather than identities.

`solving.py` judges them and the values given for their unknowns: by one equation in one unknown
(`solutions.py`), by several (`systems.py`), or by a state or differential equation (`models.py`).
`consequences.py` asks whether one follows from earlier ones, in `signals.py` or in matrix `letters.py`.
"""
