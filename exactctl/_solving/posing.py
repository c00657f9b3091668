"""The keys by which an author shapes a question: what is asked, shown, drawn and worth."""

from __future__ import annotations

from fractions import Fraction

from .._base.errors import Faults, bad_input, no_such
from .._catalog import TASKS
from .._kernel.evaluate import Evaluator
from .._kernel.record import AXES, Part, Question
from .._kernel.values import names, symbols_in
from .._syntax.document import Node
from .._syntax.problems import PartSpec, prose, switch
from .._syntax.subparts import read_points


def read_asked(spec: PartSpec, question: Question) -> None:
    """Fills in the question's `ask` and `units`. A calculation has read its own."""
    if question.lines:
        return
    answers = [*TASKS[question.task].answers, *names(question.givens.get("unknowns", ()))]
    named = [(x.text or "", x.place) for x in spec.ask] + [(k, x.key_place) for k, x in spec.units.items()]
    for name, place in named:
        if name not in answers:
            listed = ", ".join(answers)
            raise bad_input(place, f"{question.task} has {no_such('answer', name, ())}; it has {listed}")
    for node in spec.units.values():
        if not node.text:
            raise bad_input(node.place, "a unit is text, such as rad/s")
    question.ask = tuple(dict.fromkeys(x.text or "" for x in spec.ask))
    question.units = {name: x.text or "" for name, x in spec.units.items()}


def require_asked(spec: PartSpec, part: Part) -> None:
    """Some answers exist only for some data."""
    assert part.question
    answers = TASKS[part.question.task].answers
    for node in spec.ask if part.status == "solved" else ():
        if node.text in answers and node.text not in part.answers:
            found = ", ".join(part.answers)
            raise bad_input(node.place, f"these data give no '{node.text}'; their answers are {found}")


def pose(spec: PartSpec, part: Part, faults: Faults) -> None:
    """Gives the part its author's words and choices."""
    keys = spec.posing
    part.text, part.solution, part.points = spec.text, spec.solution, spec.points
    part.hint, part.note = prose(keys.get("hint"), faults), prose(keys.get("note"), faults)
    part.group, part.stem = prose(keys.get("group"), faults), prose(keys.get("stem"), faults)
    with faults:
        part.bonus = "bonus" in keys and switch(keys["bonus"])
    with faults:
        if spec.rubric and not spec.task:
            _read_criteria(spec.rubric, part)
    if part.status == "failed":
        return
    with faults:
        part.hide = _hidden(keys["hide"], part) if "hide" in keys else frozenset()
    with faults:
        if "draw" in keys:
            part.draw, part.blank = _drawing(keys["draw"], part)


def _read_criteria(node: Node, part: Part) -> None:
    rows = [x for item in node.items or [node] for x in _rows(item)]
    part.criteria = [(words, read_points(points)) for words, points in rows]
    total = sum((points for _, points in part.criteria), Fraction(0))
    if part.points is not None and total != part.points:
        raise bad_input(
            node.place,
            f"the rubric adds up to {float(total):g}, but the part has {float(part.points):g} points",
        )
    part.points = total


def _rows(node: Node) -> list[tuple[str, Node]]:
    if not node.pairs:
        raise bad_input(node.place, "give each row its words and points, as in {names the noise: 2}")
    if cut := next((x for x in node.pairs.values() if not x.text or ":" in x.text or "," in x.text), None):
        raise bad_input(
            cut.place, "each row needs its points; put words with $, a comma or a colon in quotes"
        )
    return list(node.pairs.items())


def _hidden(node: Node, part: Part) -> frozenset[str]:
    question = part.question
    assert question
    origin = question.origin.question if question.origin else None
    givens = [x for x in (*question.givens, *(origin.givens if origin else ())) if "_denominator" not in x]
    known = dict.fromkeys([*givens, *(x.name for x in TASKS[question.task].inputs if x.choices), "time"])
    for item in node.as_list():
        if item.text not in known:
            listed = ", ".join(known)
            raise bad_input(
                item.place, f"this part has {no_such('data', item.text or '', ())}; it has {listed}"
            )
    return frozenset(item.text or "" for item in node.as_list())


def _drawing(node: Node, part: Part) -> tuple[str, bool]:
    """The kind of figure, and whether only its axes are wanted."""
    words = (node.text or "").lower().split()
    blank = words[:1] == ["blank"]
    kind, figures = "-".join(words[blank:]), part.figures()
    if kind not in figures:  # bode may stand for loop-bode
        kind = next((x for x in figures if x.endswith(f"-{kind}")), kind)
    if not kind and blank and figures:
        kind = next(iter(figures))
    if blank and (kind in figures or kind in AXES):
        return kind, True
    if kind not in figures:
        offered = [*figures, *(f"blank {x}" for x in dict.fromkeys([*figures, *AXES]))]
        raise bad_input(
            node.place,
            f"this part has {no_such('figure', node.text or '', ())}; it can draw {', '.join(offered)}",
        )
    evaluate = Evaluator(part.values())
    letters = {x for term in figures[kind].about.values() for x in symbols_in(evaluate(term))}
    assert part.question
    if parameters := sorted(letters - {"s", part.question.variable, part.question.time}):
        raise bad_input(node.place, f"a figure needs numbers; give {parameters[0]} one under 'values'")
    return kind, False
