"""The words of a rubric's rows: what each is called, and what a marker should find there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.truth import FALSE, TRUE, Truth
from ..._base.terms import Term, call, literal, ref
from ..._kernel.record import ASKED_ANSWER, Look, Step
from ..._marking.rubric import SEQUELS, Row
from ..._values.decimals import is_rounded
from ..._values.saving import plain_number
from ..maths.tidying import approximate
from ..templates import Inline, Phrase, sentences
from . import posing

if TYPE_CHECKING:
    from .examparts import Marker

_WIDTH = 0.54  # of the column of expected values, as a share of the line
_MOST_LISTED, _MOST_ENTRIES = 6, 9
# By the key of a step that has no value, which of the things that it speaks of is its outcome.
_OUTCOMES = {"pbh-rank": "rank", "entry-solved": "unknown", "entry-eliminated": "unknown"}


def name(marker: Marker, row: Row) -> list[Inline]:
    """The answers of the row, or what its working is called."""
    steps = [item.step for item in row.items if item.asked]
    if marker.question.lines and (own := _in_own_symbols(marker, row)):
        return own
    if len(steps) > 1 and (shares := _shares(marker, row)):
        return marker.page.words("row-names", names=shares)
    named = [(i, x.step) for i, x in enumerate(row.items) if x.step.key or "row_name" in x.step.about]
    working = [step for i, step in named if not (i and step.key in SEQUELS)]
    steps = steps or working or [row.lead]
    names = list(dict.fromkeys(filter(None, (_step_name(marker, step) for step in steps))))
    if not names:
        later = marker.part.steps[[id(x) for x in marker.part.steps].index(id(row.lead)) :]
        goal = next((x for step in later if (x := _answer_name(marker, step))), "")
        return marker.page.words("row-working", goal=goal)
    return marker.page.words("row-names", names=names)


def _shares(marker: Marker, row: Row) -> list[str]:
    """Where a row holds several answers, the name of each with its points, and then those of the working."""
    answers = [(_step_name(marker, item.step), item.points) for item in row.items if item.asked]
    names = {name for name, _ in answers if name}
    if len(names) < len(answers) or row.points < 1:
        return []
    if rest := row.points - sum(points for _, points in answers):
        answers.append((sentences().text("row-rest"), rest))
    return [sentences().text("row-share", name=x, points=f"{plain_number(n):g}") for x, n in answers]


def _in_own_symbols(marker: Marker, row: Row) -> list[Inline]:
    """The answers of a calculation go by the author's symbols, whatever those mean in other tasks."""

    def values(steps: list[Step]) -> list[Term]:
        sources = (x.about["answer"].data if x.key == ASKED_ANSWER else x.name for x in steps)
        asked = dict.fromkeys(x for x in sources if x in marker.part.asked.values())
        return [ref(x) for x in asked if not isinstance(marker.write.steps[x].value, Truth)]

    steps = [item.step for item in row.items]
    if found := values(steps):
        return marker.page.words("row-values", values=found)
    if any(_step_name(marker, step) for step in steps):
        return []
    later = marker.part.steps[[id(x) for x in marker.part.steps].index(id(row.lead)) :]
    return marker.page.words("row-towards", goal=values(later)[0]) if values(later) else []


def _answer_name(marker: Marker, step: Step) -> str:
    if step.key == ASKED_ANSWER:
        return posing.answer_name(marker, step.about["name"])
    found = [answer for answer, source in marker.part.asked.items() if source == step.name]
    return posing.answer_name(marker, found[0]) if found else ""


def _step_name(marker: Marker, step: Step) -> str:
    """Empty if it has none."""
    text, context = sentences().text, marker.page.context
    if step.name == "stable" and isinstance(step.value, Truth) and step.value not in (TRUE, FALSE):
        return text("row-range")
    if Look.FIGURE in step.look:
        return text("row-sketch-name")
    if answer := _answer_name(marker, step):
        return answer
    if "row_name" in step.about:
        return text(step.about["row_name"])
    if any(x and x.op == "inv" for x in (step.symbol, step.formula)) and not step.key:
        return text("row-inverse")
    if f"rubric-{step.key}" in sentences().texts:
        return text(f"rubric-{step.key}", **context, step=step.key, unknown=step.about.get("unknown"))
    is_dual = step.about.get("dual") is True or step.name.startswith(("W_o", "Wbar_o"))
    if own := text("step-name", **context, step=step.key, name=step.name, dual=is_dual).strip():
        return own
    if Look.VERDICT in step.look:
        return text("exam-conclusion")
    return text("exam-stability") if isinstance(step.value, Truth) else ""


def expected(marker: Marker, row: Row) -> list[Inline]:
    """The values of its steps, and the words of those that conclude something."""
    found: list[Inline] = []
    steps = [x for item in row.items for x in _with_its_test(marker, item.step)]
    pieces = [piece for step in steps for piece in _pieces(marker, step) if piece]
    for piece in (x for i, x in enumerate(pieces) if x not in pieces[:i]):
        if found and isinstance(found[-1], str) and found[-1].endswith("."):
            found.append(" ")
        elif found:
            found.append(". " if isinstance(piece[0], str) and piece[0][:1].isupper() else "; ")
        found += piece
    return found or marker.page.words("row-above")


def _with_its_test(marker: Marker, step: Step) -> list[Step]:
    """A test of definiteness and its verdict stand together, though only one of them has points."""
    steps = marker.part.steps
    if step.key == "gramian-determinant":
        return [step, *(x for x in steps if x.key == "gramian-definite")]
    if step.key == "lyapunov-definite":
        return [*(x for x in steps if x.name.startswith("Delta_")), step]
    return [step]


def _pieces(marker: Marker, step: Step) -> list[list[Inline]]:
    if Look.FIGURE in step.look:
        return [marker.page.words("row-sketch", kind=step.key.removeprefix("figure-"))]
    if step.key == ASKED_ANSWER:
        source = marker.write.steps[step.about["answer"].data]
        if isinstance(source.value, Truth):
            return [_truth(marker, source)]
        return [_value(marker, source)]
    if step.name and (Look.VERDICT in step.look or isinstance(step.value, Truth)):
        return [_sentence(marker, step) or _truth(marker, step)]
    if step.name:
        return [_value(marker, step)]
    if step.key == "jury-short-table":
        conditions = next(x for x in marker.part.steps if x.key == "jury-conditions").about["displayed"]
        return [[x] for x in map(approximate, map(marker.write, conditions)) if marker.fits(x, _WIDTH)]
    if "cells" in step.about:
        labelled = [cells for cells in step.about["cells"] if len(cells) > 1 and cells[0] is not None]
        return [marker.page.words("row-first-column", column=[cells[1] for cells in labelled])]
    if (outcome := step.about.get(_OUTCOMES.get(step.key, ""))) is not None:
        return [marker.cell(outcome, marker.write.evaluate(outcome), _WIDTH)]
    if "outcome" in step.about:
        return [[x] for x in map(marker.write, step.about["outcome"]) if marker.fits(x, _WIDTH)]
    if "rule" in step.about:
        return [[marker.write(step.about["rule"]), "."]]
    shown = [_value(marker, marker.write.steps[x.data]) for x in step.about.get("shown", ())]
    claims = [approximate(marker.write(x)) for x in step.claims if Look.CLAIMS in step.look]
    listed: list[list[Inline]] = [[x] for x in claims if marker.fits(x, _WIDTH)]
    listed = (listed + shown)[:_MOST_LISTED]
    words = _sentence(marker, step) if Look.VERDICT in step.look or not listed else []
    if not words and not listed and step.claims:
        listed = [[x] for x in [approximate(marker.write(step.claims[0]))] if marker.fits(x, _WIDTH)]
    return [words, *listed]


def _value(marker: Marker, step: Step) -> list[Inline]:
    head = ref(step.name)
    if step.value is None or step.value == ():
        return marker.page.words("row-none", it=head)
    in_decimals = Look.DECIMAL_PART in step.look
    if Look.AS_AFTER in step.look and (step.written or in_decimals or _stands_alone(marker, step.after[-1])):
        form = approximate(call("eq", marker.write(head), marker.write(step.after[-1])))
        if marker.fits(form, _WIDTH):
            return [form]
    if marker.write.measured(step):
        forms = marker.forms(head, step.value)
        relations = tuple("approx" if is_rounded(x) else "eq" for x in forms)
        if marker.fits(form := Term("chain", (marker.write(head), *forms), relations), _WIDTH):
            return [form]
    cell = marker.cell(head, step.value, _WIDTH)
    if cell and Look.NONZERO in step.look:
        return marker.page.words("row-nonzero", it=head)
    cell = cell or _over_lines(marker, step)
    return cell or _by_entries(marker, step) or marker.page.words("exam-as-above", it=head)


def _stands_alone(marker: Marker, form: Term) -> bool:
    """Whether the form in which the solution ends is exact, and needs no other step to be read."""
    return not form.names("ref") and not is_rounded(marker.write(form))


def _over_lines(marker: Marker, step: Step) -> list[Inline]:
    """A long sum, which breaks at its signs as it would in a sentence."""
    cell = marker.cell(ref(step.name), step.value, 3 * _WIDTH)
    is_sum = any(isinstance(x, Term) and x.args and x.args[-1].op == "add" for x in cell)
    return [*cell, "."] if is_sum and isinstance(step.value, Scalar) else []


def _by_entries(marker: Marker, step: Step) -> list[Inline]:
    """A matrix that is too wide for the column."""
    M = step.value
    if not isinstance(M, Matrix) or not 1 < M.rows * M.cols <= _MOST_ENTRIES:
        return []
    words = marker.page.words(
        "row-entries", it=ref(step.name), rows=[list(map(literal, x)) for x in M.entries]
    )
    return words if all(marker.fits(x, _WIDTH) for x in words if isinstance(x, Term)) else []


def _truth(marker: Marker, step: Step) -> list[Inline]:
    return marker.page.words("row-truth", it=ref(step.name))


def _sentence(marker: Marker, step: Step) -> list[Inline]:
    """The step's own sentence, if that is whole without a display and fits the column."""
    if step.key not in sentences().texts:  # a line of a general proof has none
        return []
    about = {key: x for key, x in step.about.items() if key not in ("shown", "cells")}
    about |= {"first": False} if about.get("first") is True else {}  # without the rule that opens a run
    if step.name:
        it = ref(step.name)
        equation = Phrase(lambda: call("eq", marker.write(it), marker.write.value(step.value)))
        about |= {"it": it, "equation": equation, "boxed": False}
    if "links" in about:
        return []
    words = [x for x in marker.page.words(step.key, claims=step.claims, **about) if x != ""]
    while words and not (isinstance(words[-1], str) and "." in words[-1]):  # it leads into a display
        words.pop()
    if not words or not all(marker.fits(x, _WIDTH) for x in words if isinstance(x, Term)):
        return []
    return [*words[:-1], words[-1].rpartition(".")[0] + "."]
