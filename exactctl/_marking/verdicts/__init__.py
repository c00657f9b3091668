"""The verdict on a line.

`judge.py` hands each statement to the module for its kind. An equality that fails is wrong only if
`doubts.py` finds no excuse, in its readings or in our `assumptions.py`. `diagnosis.py` then says where,
and by which of the known `slips.py`.
"""
