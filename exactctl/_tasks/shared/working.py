"""Working that later steps do not refer to: numbers put in, equations solved in turn, a law written out."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, symbol
from ..._base.terms import Term, add, call, literal, matrix, sym
from ..._kernel.goals.models import symbols
from ..._kernel.notation import same
from ..._kernel.record import Level, Look
from ..._kernel.values import scalars_in
from ..._search.substitution import MAX_ELIMINATIONS, solve_in_turn
from ..._values.forms import drafted
from ..._values.names import has_named, has_nested_roots
from ..._values.present import Presenter
from ..derivation import About, Derivation, in_unknowns
from .eigenvalues import has_plain_roots

_LINEAR_ELIMINATIONS = 5  # in equations without parameters
_MOST_TERMS_A_LINE = 8  # in a row of polynomials
_MOST_TERMS = 4  # in a number that is put into a formula


def worked(
    d: Derivation,
    key: str,
    *lines: tuple[Term, Term],
    about: About | None = None,
    level: Level = Level.BRIEF,
    look: Look = Look.PLAIN,
) -> None:
    """For each head and formula, the display "head = formula = value"."""
    claims = (same(formula, literal(d[formula])) for _, formula in lines)
    heads = tuple(head for head, _ in lines)
    d.aside(key, *claims, about={"heads": heads, **(about or {})}, level=level, look=look)


def numbers(d: Derivation, x: Term) -> Term:
    """The value of x, to be written in its place."""
    return literal(d[x])


def is_short(d: Derivation, *terms: Term) -> bool:
    """Whether a person would put these values into a formula: no named numbers, no roots under roots."""
    found = [x for term in terms for x in scalars_in(d[term])]
    return not has_named(found) and not has_nested_roots(found) and all(x.size <= _MOST_TERMS for x in found)


def are_decimals(d: Derivation, *terms: Term) -> bool:
    """Whether these are small matrices from decimal data, which the page gives in short decimals."""
    found = [x for term in terms for x in scalars_in(d[term])]
    return d.question.decimal and d.n <= 2 and not has_named(found) and not any(x.symbols for x in found)


def page_rounds(d: Derivation, x: Scalar) -> bool:
    """Whether the exact form is too long for the page, which gives decimals in its place."""
    style = d.question.style
    return style.numbers != "exact" and drafted(Presenter(decimal=d.question.decimal), x).is_rounded


def fills_a_page(d: Derivation, adjugate: Term, B: Term) -> bool:
    """Whether the adjugate of sI - A is too wide for a line, where one column in numbers would do."""
    M: Matrix = d[adjugate]
    return d[B].cols == 1 and len(M.symbols | d[B].symbols) == 1 and is_wide(M)


def is_wide(M: Matrix) -> bool:
    """Whether the longest sums of its columns would not go on one line."""
    return sum(max(x.size for x in column) for column in M.columns()) > _MOST_TERMS_A_LINE


def vector(d: Derivation, letter: str, size: int) -> Term:
    """The vector of x_1, x_2 and so on."""
    names = [f"{letter}_{i + 1}" for i in range(size)] if size > 1 else [letter]
    return literal(Matrix([symbol(d.fresh(name))] for name in names))


def law(d: Derivation, key: str, head: Term, formula: Term, *signals: Term) -> None:
    """A law that is linear in the signals, with one coefficient for each; left out if long in parameters."""
    names = [name for x in signals for entry in d[x] for name in entry.symbols]
    value: Matrix = d[formula]
    coefficients = tuple(c for x in value for _, c in x.collect(lambda atom: atom.key in names))
    short = is_short(d, literal(coefficients))
    if not short and value.symbols - set(names):
        return
    rows = [[add(*(_summand(x, name, short) for name in names if Poly.of(x, name)[1]))] for x in value]
    written = matrix(rows) if len(rows) > 1 else rows[0][0]
    d.aside(key, same(formula, written), about={"heads": (head,)}, look=Look.VALUE)


def control_law(d: Derivation, key: str, K: Term) -> None:
    x = vector(d, "x", d.n)
    law(d, key, sym("u"), (-K if d.question.negative else K) * x, x)


def _summand(x: Scalar, name: str, exactly: bool) -> Term:
    coefficient = literal(Poly.of(x, name)[1])
    return (coefficient if exactly else call("in_short", coefficient)) * sym(name)


def unstable_roots(d: Derivation, p: Term) -> tuple[Scalar, ...]:
    """Those that can be read off a polynomial without parameters."""
    if d[p].symbols - {d.s.data} or not has_plain_roots(d, p):
        return ()
    return tuple(x for x in d[call("distinct_roots", p, d.s)] if d.holds(call("ge", excess(d, x), 0)))


def excess(d: Derivation, root: Scalar) -> Term:
    """Negative for a stable root, and zero on the boundary of stability."""
    real, imaginary = call("re", literal(root)), call("im", literal(root))
    return real**2 + imaginary**2 - 1 if d.discrete else real


def can_solve_in_turn(sides: list[Scalar], names: list[str]) -> bool:
    """For equations without parameters."""
    return next(solve_in_turn(sides, names, _LINEAR_ELIMINATIONS), None) is not None


def solved_in_turn(
    d: Derivation, sides: list[Scalar], names: list[str], solution: Term, labels: Sequence[str | Term]
) -> bool:
    """Show how linear equations give the `solution`, one unknown at a time, if hand work gets there."""
    spare = _LINEAR_ELIMINATIONS if all(x.symbols <= set(names) for x in sides) else MAX_ELIMINATIONS
    path = next(solve_in_turn(sides, names, spare), None)
    if path is None:
        return False
    unknowns, values = {name: sym(name) for name in names}, dict(zip(names, d[solution]))

    def vanishes(x: Scalar) -> Term:
        return same(call("evaluated", literal(x), symbols(names), solution), 0)

    def found(name: str) -> Term:
        return call("eq", sym(name), literal(values[name]))

    for move in path.moves:
        about = {
            "label": labels[move.equation],
            "entry": isinstance(labels[move.equation], str),
            "changed": move.reduced != sides[move.equation],
            "reduced": call("eq", in_unknowns(move.reduced, unknowns), 0),
            "result": found(move.name),
        }
        if move.formula is not None:
            about["result"] = call("eq", sym(move.name), in_unknowns(move.formula, unknowns))
        is_solved = sides[move.equation] == symbol(move.name) - values[move.name]  # such as x_1 = 1
        if about["entry"] or not is_solved:
            d.aside("in-turn", vanishes(move.reduced), about=about)
    if back := [move for move in reversed(path.moves) if move.formula is not None]:
        claims = (vanishes(symbol(move.name) - move.formula) for move in back if move.formula is not None)
        d.aside("in-turn-back", *claims, about={"results": [found(move.name) for move in back]})
    return True
