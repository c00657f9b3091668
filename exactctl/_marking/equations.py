"""Equations that are not identities: those being solved, and those that fix unknowns."""

from __future__ import annotations

from dataclasses import dataclass, field

from .._algebra import atoms
from .._algebra.functions import equal, substitute
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import ZERO, Scalar
from .._algebra.signs import solved_for
from .._errors import MathError
from .._kernel.values import Value, paired
from .._terms import Term
from .comparing import VARIABLES
from .sheet import Reading

SIGNALS = frozenset("x u y z r v w xdot zdot xhat xtilde xbar xhatdot ydot edot".split())


@dataclass
class Condition:
    """An equation in one unknown that is being solved: as it truly is, and as the writer has it."""

    unknown: str
    line: int
    true: Poly
    written: list[tuple[Poly, Reading]] = field(default_factory=list)


def distinct_roots_of(x: Value, unknown: str) -> Poly | None:
    """The monic polynomial with each solution of x = 0 once, if x is rational in the unknown."""
    x = x[0, 0] if isinstance(x, Matrix) and x.shape == (1, 1) else x
    try:
        p = Poly.of(x.numerator, unknown) if isinstance(x, Scalar) else None
    except MathError:
        return None
    return (p // p.gcd(p.derivative())).monic() if p and p.degree > 0 else None


def same_solutions(a: Poly, b: Poly, *, some: bool) -> bool:
    """Whether b has the solutions of a, or with `some` only solutions of a."""
    return (some or a.degree == b.degree) and not (a % b).coefficients


def unknown_of(x: Scalar, parameters: set[str]) -> str | None:
    """The symbol that an equation is solved for: its only one, or the only variable among them."""
    for found in (x.symbols, x.symbols - parameters, x.symbols.intersection(VARIABLES) - parameters):
        if len(found) == 1:
            return next(iter(found))
    return None


def fixed_unknowns(left: Value, right: Value, unknowns: set[str]) -> dict[str, Scalar] | None:
    """Values for some unknowns that make two sides agree for all s and t, if the equations are linear."""
    pairs = paired(left, right)
    if pairs is None:
        return None

    def is_variable(atom: atoms.Atom) -> bool:
        return not atom.symbols.isdisjoint({*VARIABLES, "t"} - unknowns)

    gaps = [(x - y).numerator for x, y in pairs]
    found = _solved([c for gap in gaps for _, c in gap.collect(is_variable)], unknowns)
    if found is None:  # the unknowns may be functions of time, as the coefficients of e^(At) are
        found = _solved(gaps, unknowns) if len(pairs) > len(unknowns) else None
    return found


def _solved(equations: list[Scalar], unknowns: set[str]) -> dict[str, Scalar] | None:
    found: dict[str, Scalar] = {}
    for x in equations:
        if equal(x := substitute(x, found).numerator, ZERO):
            continue
        lines = (
            (a.name, v)
            for a, v, slope in solved_for(x)
            if a.name in unknowns and slope.symbols.isdisjoint(unknowns)
        )
        if (line := next(lines, None)) is None:
            return None
        found = {name: substitute(value, dict([line])) for name, value in found.items()} | dict([line])
    return found or None


def bare_unknowns(term: Term, taken: set[str]) -> set[str]:
    """The names in a matrix such as [k1 k2], all of whose entries but zeros are fresh names."""
    entries = (
        [x for row in term.args for x in row.args if x != Term("num", data="0")]
        if term.op == "matrix"
        else []
    )
    return {x.data for x in entries} if all(x.op == "sym" and x.data not in taken for x in entries) else set()
