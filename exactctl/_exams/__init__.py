"""Exams: drawing versions with friendly numbers from one file, and what their keys need.

`examfile.py` reads the file and makes draws, with `recipe.py`, `systems.py` and `friendly.py` for `random`.
`choosing.py` keeps the draws that meet the `requirements.py` and take equal `effort.py`, and `versions.py`
writes each version as a plain problem file. `papers.py` combines the draws into whole papers, `options.py`
finds the options of a part with `choices`, and `roster.py` reads the class list.
"""
