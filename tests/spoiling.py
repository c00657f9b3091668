"""Wrong values that look like the right ones, for the tests that make each check fail."""

import re
from functools import cache

import corpus
from corpus.writing import PLANT, SAMPLED, problem

from exactctl._algebra.matrix import Matrix
from exactctl._algebra.scalar import ONE, rational
from exactctl._algebra.truth import Cases, Truth, negation, over_cases
from exactctl._kernel.values import INFINITY, entrywise
from exactctl._solving.run import solve_text

# Floats are sure of some verdicts in one direction only. These have the direction that the corpus lacks.
_FURTHER = {
    "controllability": SAMPLED,
    "minimal": PLANT,
    "small-gain": "G: 2/(s + 1), uncertainty: 3",
    "stability": PLANT,
}
# Many values of these answers are right, the shifted ones among them. These factors make them wrong.
_FACTORS = {"basis": 0, "ray": -1, "Z": -1}
# Floats can show only that these are too low.
_BOUNDED_BELOW = ("rank", "degree", "sizes", "gain")


def spoiled(value, shift=1):
    """Another value of the same kind and size. A symmetric matrix stays symmetric."""
    if isinstance(value, Cases):
        return over_cases(lambda x: spoiled(x, shift), value)
    if isinstance(value, Truth):
        return negation(value)
    if value is None or value == INFINITY:
        return rational(3)
    if isinstance(value, str):
        return "unstable" if value == "stable" else "stable"
    if isinstance(value, tuple):
        return tuple(spoiled(x, shift) for x in value) or (ONE,)
    return entrywise(lambda x: x + shift, value)


@cache
def answered_parts(task):
    """Each with the name of its problem."""
    names = (name for name in corpus.NAMES if re.search(f"task: {task}[,\n]", corpus.text(name)))
    solved = {name: corpus.homework(name) for name in names}
    if task in _FURTHER:
        text = "problems:\n  - id: further\n" + problem(f"{task}, {_FURTHER[task]}")
        solved["further"] = solve_text(text, "further.yaml")
    parts = [(name, part) for name, homework in solved.items() for part in homework.parts()]
    return [(name, part) for name, part in parts if part.question.task == task and part.answers]


def wrong_answers(part):
    """Each answer's name, and all the answers with that one spoiled."""
    answers = part.answer_values()
    for name, value in answers.items():
        if isinstance(value, Matrix) and 0 in value.shape:
            continue
        is_scaled = name in _FACTORS and part.question.task != "nyquist"  # whose Z is a count
        if is_scaled:
            yield name, answers | {name: entrywise(rational(_FACTORS[name]).__mul__, value)}
        if not is_scaled or (name == "basis" and value.cols < value.rows):
            yield name, answers | {name: spoiled(value)}
        if name in _BOUNDED_BELOW:
            yield name, answers | {name: spoiled(value, -1)}
