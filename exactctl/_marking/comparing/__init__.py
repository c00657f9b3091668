"""Whether two sides are equal. Nothing here decides that a line is wrong.

`chains.py` tries them exactly (`values.py`), where their roots are real (`radicals.py`), as angles and
magnitudes (`phases.py`), as undeclared matrices (`undeclared.py`), up to rounding (`rounding.py`), and after
earlier slips (`carrying.py`).
"""
