"""Results that are stated without their formula, and are known by their name and their value.

The name says what to try: T(s) may be a closed loop, and v1 an eigenvector. `recognizing.py` holds that
table, `functions.py`, `loops.py` and `matrices.py` work out each kind from the `data.py` above. A value that
is none of these is a definition.
"""
