"""Hand derivations: a verdict for each line, and marks for each part.

`submission.py` takes a line from text to verdict:

1. `documents/` turns a file into text, and `reading/` finds its headings and statements.
2. `verdicts/judge.py` cuts a statement at its relation signs, into a *chain* of *sides*.
3. `sides/` parses each side and gives it a value, once for each *reading* that its writer could have meant.
4. If the left side is a name, `naming/` decides whether the line defines it or claims its value.
5. `comparing/` tests each *link* between two sides: exactly, up to rounding, and after earlier slips.
6. A link that fails may be an equation to solve (`equations/`). If not, and if its failure rests on no
   guess, `verdicts/` calls it wrong and says why.
7. Without a problem file, a line that is still open may follow from earlier equations, or be one of the
   usual `results/` (`verdicts/derived.py`).

What the lines have established so far is kept on the `sheet.py`. With a problem file, `assignment.py` solves
it and each part becomes a `key.py`; `scoring.py` then awards the points of its `rubric.py`. The results are
the plain data of `findings.py`. A part with options is marked by its `picks.py`, which `ballots.py` gathers.
"""
