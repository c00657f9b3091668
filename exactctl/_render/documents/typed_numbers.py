"""Givens that were typed as arithmetic, such as 0.137*9.81/0.082, and whose normal form hides it."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._base.terms import Term, matrix, sym
from ..._kernel.posed import option_of
from ..._kernel.record import Question
from ..._kernel.values import scalars_in
from ..._values.present import Presenter, length
from ..maths.layout import Link
from ..maths.notation import Notation
from ..maths.working import entry_letter
from .page import Equation

_ARITHMETIC = frozenset("num sym const neg paren add mul div pow sqrt exp log sin cos tan".split())
_MOST_DIGITS = 6  # of a number in a normal form that stands for what was typed
_WIDEST = 55  # characters in a row of a matrix that holds its arithmetic itself


def hidden_arithmetic(write: Notation, question: Question, name: str) -> dict[int, Term]:
    """The entries to restate as they were typed, by their place when the rows are read in turn."""
    typed, option = question.typed.get(name), option_of(question, name)
    if not typed or question.lines or not option or option.kind not in ("matrix", "scalar"):
        return {}
    entries = list(scalars_in(question.givens[name]))
    if typed.op == "matrix":
        cells = dict(enumerate(x for row in typed.args for x in row.args))
    elif typed.op in ("diag", "typed_diag"):
        cells = {i * (len(typed.args) + 1): x for i, x in enumerate(typed.args)}
    else:
        cells = {0: typed}
    if len(entries) != max(cells, default=-1) + 1 or all(map(_is_plain, cells.values())):
        return {}
    exact = Presenter(write.presenter.names, question.decimal)
    worked = {i: x for i, x in cells.items() if _is_arithmetic(x) and x.names("sym") <= entries[i].symbols}
    worked = {i: x for i, x in worked.items() if write.evaluate(x) == entries[i]}
    return worked if any(_hides(exact(entries[i]), x) for i, x in worked.items()) else {}


def _unsigned(x: Term) -> Term:
    return x.args[0] if x.op == "neg" else x


def _is_plain(x: Term) -> bool:
    """A number, or a fraction of whole ones."""
    x = _unsigned(x)
    sides = map(_unsigned, x.args)
    return not x.args or (x.op == "div" and all(y.op == "num" and y.data.isdigit() for y in sides))


def _is_arithmetic(x: Term) -> bool:
    return _unsigned(x).op != "num" and {y.op for y in x.nodes()} <= _ARITHMETIC


def _hides(normal: Term, typed: Term) -> bool:
    """Whether the normal form has a long number that was not typed, or a fraction or surd for decimals."""
    own, made = ({y.data for y in x.nodes() if y.op == "num"} for x in (typed, normal))
    if any(len(x.lstrip("0.")) > _MOST_DIGITS for x in made - own):
        return True
    return _unsigned(normal).op != "num" and not all(x.isdigit() for x in own - made)


def restated(write: Notation, head: Term, value: Matrix, typed: dict[int, Term]) -> list[Equation]:
    """The matrix as typed and its value. Arithmetic that would make it too wide follows, entry by entry."""
    cells = [write(typed[i]) if i in typed else write.unrounded().value(x) for i, x in enumerate(value)]
    whole = matrix(cells[i : i + value.cols] for i in range(0, len(cells), value.cols))
    worth, letter = Link("eq", write.forms(value)), entry_letter(head)
    width = sum(max(map(length, cells[j :: value.cols])) + 2 for j in range(value.cols))
    if len(cells) == 1 or not letter or width <= _WIDEST:
        return [Equation(head, [Link("eq", [whole if len(cells) > 1 else cells[0]]), worth])]
    entries = []
    for i in typed:
        row, column = divmod(i, value.cols)
        spot = f"{row + 1}{'_' if max(value.shape) > 9 else ''}{column + 1}"
        name = sym(f"{letter}_{spot if min(value.shape) > 1 else i + 1}")
        entries.append(Equation(name, [Link("eq", [cells[i]])]))
    return [Equation(head, [worth]), *entries]
