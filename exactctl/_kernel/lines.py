"""The lines of an author's own calculation, and what each of them says."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from .._algebra import atoms, functions, linear
from .._algebra.balls import Point
from .._algebra.matrix import Matrix
from .._algebra.parametric import special_values, substituted
from .._algebra.scalar import PI_VALUE, J, Scalar, rational
from .._algebra.signs import is_complex
from .._algebra.truth import FALSE, TRUE, Truth, all_of, negation, realness, witness
from .._base import limits
from .._base.errors import MathError, Undecided
from .._base.terms import Term, call, literal, sym, term
from .evaluate import Evaluator
from .notation import both, entry, listed, same
from .values import condition, matrix, scalars_in, symbols_in

if TYPE_CHECKING:
    from .general.proofs import Line

KINDS = ("define", "claim", "solve", "decide", "general")  # those that a check reads
CLAIMS = ("claim", "decide")
_TRIED = (1, 2, -1, 0, 3, -2)  # values of a letter in a counterexample
_MOST_POINTS = 60


@dataclass
class Instruction:
    """One line. In its `terms` a `ref` is a given, or a name that an earlier line defined.

    define   one name, one formula               claim   the links of a chain
    solve    unknowns; equations, inequalities   decide  links whose truth is the answer `truth`
    general  about matrices of any size          text, plot  claim nothing
    """

    kind: str
    names: tuple[str, ...] = ()
    terms: tuple[Term, ...] = ()
    general: Line | None = None
    number: int = 0  # among the lines of its part
    text: str = ""  # as it was typed
    head: Term | None = None  # how the name that it defines is written
    form: str = ""  # factor, expand or apart: how its value is to be shown
    letters: frozenset[str] = field(default_factory=frozenset)  # the free ones in it

    @property
    def is_basis(self) -> bool:
        """Whether it defines a basis of a subspace, which any other basis would do for."""
        return self.kind == "define" and self.terms[0].op in ("null", "span", "orth")

    @property
    def is_range(self) -> bool:
        """Whether it defines the condition under which some inequalities hold."""
        return self.kind == "define" and self.terms[0].op == "and"


def resting_on(lines: tuple[Instruction, ...], names: Iterable[str], kinds: tuple[str, ...]) -> set[str]:
    """These names, and all that they and the lines of these kinds rest on."""
    found = set(names)
    for line in reversed(lines):
        if line.kind in kinds or found.intersection(line.names):
            found |= {name for x in line.terms for name in x.names("ref")}
    return found


def spans_like(V: Term, basis: Term) -> list[Term]:
    """The claims that V is another basis of the same subspace, and orthonormal if that one is to be."""
    if basis.op == "orth":
        A, adjoint = basis.args[0], call("conj", V).T
        count = call("dim", A)
        return [same(adjoint * V, call("eye", count)), same(V * adjoint * A, A)]
    return [same(call(op, V), call(op, basis)) for op in ("size", "span")]


def with_steps(x: Term, steps: Mapping[str, Term]) -> Term:
    """A line's term, with the step of each defined name in place of that name."""
    return x.rewrite(lambda node: steps.get(node.data) if node.op == "ref" else None)


def is_decimal(x: Term) -> bool:
    """Whether it is a number as typed, or a matrix of them."""
    return x.op == "num" or (x.op in ("neg", "matrix", "row") and all(map(is_decimal, x.args)))


def exactly(link: Term) -> Term:
    """What a link claims. An equation holds for all values, and ≈ to half a unit of the last digit typed."""
    if link.op == "eq":
        return same(*link.args)
    if link.op != "approx":
        return link
    value, typed = link.args if is_decimal(link.args[1]) else link.args[::-1]
    if not is_decimal(typed):
        raise MathError("one side of ≈ must be a decimal number, or a matrix of them")
    if typed.op != "matrix":
        return _near(value, typed)
    cells = ((i, j, x) for i, row in enumerate(typed.args) for j, x in enumerate(row.args))
    size = same(call("size", value), call("size", typed))
    return both(size, *(_near(entry(value, i, j), x) for i, j, x in cells))


def _near(value: Term, typed: Term) -> Term:
    last_place = int(Decimal(min(typed.names("num"))).as_tuple().exponent)
    half = literal(rational(10) ** last_place / 2)
    return both(call("ge", value, typed - half), call("le", value, typed + half))


def at_point(x: Term, point: Mapping[str, Scalar]) -> Term:
    if not point:
        return x
    return call("evaluated", x, listed(*map(sym, point)), listed(*map(literal, point.values())))


def counterexample(link: Term, evaluate: Evaluator, assumed: Truth) -> dict[str, Scalar] | None:
    """Values of its letters that meet what is assumed and make a link false. Without letters, no values."""
    sides = [evaluate(x) for x in link.args] if link.op != "ref" else [evaluate(link)]
    letters = sorted(frozenset[str]().union(*map(symbols_in, sides)))
    outcome = condition(evaluate(link if link.op == "eq" else exactly(link)))
    if outcome == TRUE:
        return None
    for point in _points(letters, all_of([assumed, negation(outcome)])):
        with suppress(MathError):
            for x in (x for side in sides for x in scalars_in(side)):
                functions.substitute(x, point)  # which fails where a side has no value
            if substituted(outcome, point) == FALSE and witness(substituted(assumed, point)) is not None:
                return point
    return None


def _points(letters: list[str], fails: Truth) -> Iterator[dict[str, Scalar]]:
    """Small whole numbers first."""
    small = itertools.islice(itertools.product(_TRIED, repeat=len(letters)), _MOST_POINTS)
    yield from ({name: rational(x) for name, x in zip(letters, values)} for values in small)
    for special in special_values(fails)[0]:
        others = {name: rational(1) for name in letters if name not in special}
        yield others | {name: functions.substitute(x, others) for name, x in special.items()}
    point = witness(fails) or Point()
    yield {name: rational(point[name]) for name in letters}


def unwrapped(x: Scalar, names: Iterable[str]) -> Scalar:
    """x = 0, where the unknowns stand inside one exponential, logarithm or arctangent, with that undone.

    Each of these takes no value twice on the reals, so the real solutions stay the same.
    """
    unknowns = frozenset(names)
    held = [atom for atom in x.numerator.atoms if atom.symbols & unknowns]
    if len(held) != 1 or not (held[0].kind in (atoms.EXP, atoms.POWER) or held[0].name in ("log", "atan")):
        return x
    atom, inside = held[0], held[0].args[0] if held[0].args else x
    pieces = x.numerator.collect(lambda other: other == atom)
    if len(pieces) != 2 or atom.kind == atoms.SYMBOL or is_complex(inside):
        return x
    (low, constant), (high, slope) = sorted(((m.get(atom, 0), c) for m, c in pieces), key=lambda p: p[0])
    level, evaluate = -constant / slope, Evaluator()
    if atom.kind in (atoms.EXP, atoms.POWER):
        exponent = inside if atom.kind == atoms.EXP else atom.args[1] * functions.log(inside)
        if evaluate(call("gt", literal(level), 0)) != TRUE:
            return x
        return unwrapped(exponent * rational(high - low) - functions.log(level), unknowns)
    if (low, high) != (0, 1) or is_complex(level):
        return x
    if atom.name == "log":
        return unwrapped(inside - functions.exp(level), unknowns)
    if evaluate(call("lt", call("abs", literal(level)), literal(PI_VALUE / 2))) != TRUE:
        return x
    return unwrapped(inside - evaluate(call("tan", literal(level))), unknowns)


class Equations(NamedTuple):
    """Those of a `solve` line: each of the `sides` is to be zero."""

    names: tuple[str, ...]
    sides: tuple[Scalar, ...]
    slopes: Matrix | None  # their Jacobian, if they are linear and as many as the unknowns
    angles: tuple[Scalar, ...] = ()  # sums of arctangents, which the sides make multiples of pi only
    narrowing: Truth = TRUE  # what the line's inequalities ask of the unknowns
    can_be_put_back: bool = True  # no normal form adds arctangents, or takes the logarithm of a root

    @classmethod
    def of(cls, names: tuple[str, ...], relations: Sequence[Term], evaluate: Evaluator) -> Equations:
        found: list[Scalar] = []
        whole: list[Scalar] = []
        functions_held: set[str] = set()
        for equation in (x for x in relations if x.op == "eq"):
            for x in matrix(evaluate(_difference(equation, evaluate))):
                functions_held |= {a.name for a in x.atoms if a.args and not a.symbols.isdisjoint(names)}
                is_real = not is_complex(x) or realness(x) == TRUE
                parts = (x,) if is_real else (functions.real_part(x), functions.imaginary_part(x))
                found += [unwrapped(y, names) for part in parts for y in _by_powers(part, names)]
                whole += filter(None, parts)
        if _gives_functions(whole, names, evaluate):
            found = whole
        tangents = {x: y for x in found if (y := _tangent(x, names))}
        sides = tuple(dict.fromkeys(tangents[x][1] if x in tangents else x for x in found if x))
        if not sides:
            raise Undecided("the equations hold whatever the unknowns are")
        slopes = Matrix([functions.derivative(x.numerator, name) for name in names] for x in sides)
        is_linear = len(sides) == len(names) and slopes.symbols.isdisjoint(names)
        is_regular = is_linear and evaluate(call("invertible", literal(slopes))) != FALSE
        narrowing = all_of([condition(evaluate(x)) for x in relations if x.op != "eq"])
        angles = tuple(x for x, _ in tangents.values())
        can_be_put_back = functions_held.isdisjoint(("log", "atan"))
        return cls(names, sides, slopes if is_regular else None, angles, narrowing, can_be_put_back)

    @property
    def is_regular_in_s(self) -> bool:
        """Whether the determinant is a polynomial in s or z that no value of a parameter makes zero."""
        assert self.slopes is not None
        coefficients = _by_powers(linear.determinant(self.slopes), self.names)
        return any(c and not c.symbols for c in coefficients) and not self.slopes.symbols.isdisjoint("sz")

    def outcome(self, row: Sequence[Scalar], assumed: Truth) -> Truth:
        """The condition under which a solution is allowed."""
        point = dict(zip(self.names, row))
        turns = (_near(literal(functions.substitute(x, point)), term(0)) for x in self.angles)
        asked = (substituted(x, point) for x in (assumed, self.narrowing))
        return all_of([*asked, *map(Evaluator(), turns)])

    @property
    def solutions(self) -> Term:
        """A row for each real solution."""
        if self.slopes is None:
            return call("solutions", listed(*map(literal, self.sides)), listed(*map(sym, self.names)))
        origin = dict.fromkeys(self.names, rational(0))
        right = Matrix([-functions.substitute(x.numerator, origin)] for x in self.sides)
        return (call("inv", literal(self.slopes)) * literal(right)).T

    def allowed(self, rows: Matrix, assumed: Truth) -> list[int]:
        """Which of the solutions meet what is assumed."""
        if self.slopes is None and any(realness(x) != TRUE for x in rows if x.symbols):
            raise Undecided("whether the solutions are real depends on the parameters; assume more of them")
        outcomes = [self.outcome(row, assumed) for row in rows.entries]
        if any(x not in (TRUE, FALSE) for x in outcomes) and rows.rows > 1:
            raise Undecided("which solutions are allowed depends on the parameters; assume more of them")
        if not (kept := [i for i, outcome in enumerate(outcomes) if outcome != FALSE]):
            reason = "none of the real solutions meets what is assumed" if outcomes else ""
            raise MathError(reason or "no real solution was found")
        return kept


def _difference(equation: Term, evaluate: Evaluator) -> Term:
    """Of its two sides, or of their squares where one is a modulus and the other is not negative."""
    for side, other in (equation.args, equation.args[::-1]):
        if side.op == "abs" and evaluate(call("ge", other, 0)) == TRUE:
            return side.args[0] * call("conj", side.args[0]) - other**2
    return equation.args[0] - equation.args[1]


def _tangent(x: Scalar, names: tuple[str, ...]) -> tuple[Scalar, Scalar] | None:
    """For a sum of whole multiples of arctangents: that angle, and what vanishes where its sine does."""
    pieces = x.numerator.collect(lambda atom: not atom.symbols.isdisjoint(names))
    slopes = [(next(iter(m)), c) for m, c in pieces if m]
    is_plain = all(list(m.values()) == [1] for m, _ in pieces if m)
    if len(slopes) < 2 or not is_plain or any(a.name != "atan" or not a.args for a, _ in slopes):
        return None
    for _, unit in slopes:
        counts = [(c / unit).integer for _, c in slopes]
        if all(count is not None and abs(count) <= limits.STATES for count in counts):
            turned = functions.exp(J * next((c for m, c in pieces if not m), rational(0)) / unit)
            for (atom, _), count in zip(slopes, filter(None, counts)):
                turned *= (1 + J * atom.args[0] * (1 if count > 0 else -1)) ** abs(count)
            return x.numerator / unit, functions.imaginary_part(turned)
    return None


def _gives_functions(sides: list[Scalar], names: tuple[str, ...], evaluate: Evaluator) -> bool:
    """Whether these are linear equations whose one solution depends on s or z, as a transform does."""
    variables = {"s", "z"} & symbols_in(tuple(sides)) - set(names)
    if not variables or len(sides) != len(names):
        return False
    slopes = Matrix([functions.derivative(x.numerator, name) for name in names] for x in sides)
    if not slopes.symbols.isdisjoint(names) or evaluate(call("invertible", literal(slopes))) == FALSE:
        return False
    return not variables.isdisjoint(symbols_in(evaluate(Equations(names, tuple(sides), slopes).solutions)))


def _by_powers(x: Scalar, names: tuple[str, ...]) -> list[Scalar]:
    """An equation in s or z holds for every value of that variable, so its coefficients are matched."""
    variables = {"s", "z"} & x.symbols - set(names)
    pairs = x.numerator.collect(lambda atom: atom.kind == atoms.SYMBOL and atom.name in variables)
    if not variables or any(variables & c.symbols for _, c in pairs):
        return [x]
    return [c for _, c in sorted(pairs, key=lambda pair: -sum(pair[0].values()))]


def column(rows: Term, kept: list[int], j: int) -> Term:
    """The value of one unknown, or the list of its values."""
    values = [entry(rows, i, j) for i in kept]
    return values[0] if len(values) == 1 else listed(*values)


def check_general(lines: Iterable[Instruction]) -> int:
    """The number of links proved about matrices of any size. Raises Rejected."""
    general = [x.general for x in lines if x.general]
    if not general:
        return 0
    from .general.proofs import check_steps

    return check_steps(general, "general step")
