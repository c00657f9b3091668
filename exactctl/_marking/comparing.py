"""Whether two sides agree: exactly, or as far as the decimals shown; and if not, where they differ."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from .._algebra import atoms
from .._algebra.functions import approximate, equal
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import ZERO, Scalar, from_monomial, rational, total
from .._algebra.truth import Cases, Truth, generic
from .._errors import MathError
from .._forms.names import certified
from .._kernel.evaluate import Evaluator
from .._kernel.operators import number
from .._kernel.values import Value, items, paired, same, same_bag, scalars_in
from .._terms import Term, literal

VARIABLES = ("s", "z", "lambda", "x")
Features = dict[object, tuple[Decimal, Decimal]]


def shaped_like(true: Value, written: Value) -> Value:
    """A flat list turns to fit a column, and an empty one is any empty matrix."""
    if isinstance(true, Matrix) and isinstance(written, Matrix):
        if 0 in true.shape and 0 in written.shape:
            return true
        return written.T if true.cols == 1 and written.shape == (1, true.rows) else written
    return written


def agree(true: Value, written: Value, *, as_sets: bool = False) -> bool:
    """A value that changes with the parameters agrees with its generic one."""
    true, written = (
        generic(x) if not isinstance(y, Cases) else x for x, y in ((true, written), (written, true))
    )
    if as_sets and all(_is_list(x) for x in (true, written)):
        return same_bag(items(true), items(written))
    return same(true, shaped_like(true, written))


def _is_list(value: Value) -> bool:
    return isinstance(value, tuple | Scalar) or (isinstance(value, Matrix) and min(value.shape) <= 1)


def is_rounded(
    true: Value, side: Term, evaluate: Evaluator, *, as_sets: bool, whole_numbers: bool = False
) -> bool:
    """Whether moving each decimal of the side by half a unit of its last digit can reach the true value."""
    spots = [x for x in side.walk() if x.op == "num" and "." in x.data.rstrip(".")]
    if spots and side.op == "matrix":  # beside decimals, a long whole number is rounded too
        cells = (x.args[0] if x.op == "neg" else x for row in side.args for x in row.args)
        spots += [x for x in cells if x.op == "num" and x.data.isdigit() and len(x.data) > 3]
    spots = spots or [x for x in side.walk() if x.op == "num" and whole_numbers and not side.names("ref")]
    spots = list({id(x): x for x in spots}.values())  # the two signs of ± share their digits
    true = generic(true)
    if not spots or isinstance(true, Truth):
        return False
    try:
        written = shaped_like(true, evaluate(side))
        moved = [
            [shaped_like(true, evaluate(_nudged(side, spot, sign))) for sign in (1, -1)] for spot in spots
        ]
        pairs = paired(true, written)
        if pairs is None:
            return False
        entries = [[list(scalars_in(value)) for value in both] for both in moved]
        left = [x for x, _ in pairs]
        for i, (x, y) in enumerate(pairs):
            variants = [[values[i] for values in both] for both in entries if both[0][i] != y]
            match = next((z for z in (left if as_sets else [x]) if _within(z, y, variants)), None)
            if match is None:
                return False
            left.remove(match)
    except (MathError, IndexError):
        return False
    return True


def _nudged(side: Term, spot: Term, sign: int) -> Term:
    mantissa, _, exponent = spot.data.lower().partition("e")
    unit = rational(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    return side.rewrite(lambda x: literal(number(x.data) + unit * sign / 2) if x is spot else None)


def _within(true: Scalar, written: Scalar, variants: list[list[Scalar]]) -> bool:
    if not variants:
        return equal(true, written)
    wanted, found, nothing = _features(true), _features(written), (Decimal(0), Decimal(0))
    moved = [[_features(x) for x in both] for both in variants]
    for key in wanted | found:
        for k, value in enumerate(found.get(key, nothing)):
            reach = sum(max(abs(x.get(key, nothing)[k] - value) for x in both) for both in moved)
            if abs(wanted.get(key, nothing)[k] - value) > reach + abs(value) / 10**24:
                return False
    return True


def _features(x: Scalar) -> Features:
    """The numbers in x: the coefficients of its terms and of its exponents."""
    den = x.denominator
    if den.symbols:
        return {
            (side, key): v for side, y in enumerate((x.numerator, den)) for key, v in _features(y).items()
        }
    groups: dict[Scalar, dict[object, Scalar]] = {}
    for monomial, c in x.collect(lambda atom: bool(atom.symbols)):
        rate = total(a.args[0] * rational(e) for a, e in monomial.items() if a.kind == atoms.EXP)
        rest = from_monomial({a: e for a, e in monomial.items() if a.kind != atoms.EXP}).key
        group = groups.setdefault(rate, {})
        group[rest] = group.get(rest, ZERO) + c / den
    found: Features = {}
    for i, rate in enumerate(sorted(groups, key=lambda r: (round((z := approximate(r)).real, 6), z.imag))):
        found |= {(i, key): certified(c, 28) for key, c in groups[rate].items()}
        found |= {(i, "rate", key): value for key, value in _features(rate).items()} if rate else {}
    return found


@dataclass(frozen=True)
class Difference:
    """`kind` is entry, coefficient, item, size or value."""

    kind: str
    place: tuple[int, ...] = ()
    true: Value = None
    written: Value = None
    variable: str = ""


def differences(true: Value, written: Value, *, as_sets: bool = False) -> list[Difference]:
    true = generic(true)
    written = shaped_like(true, generic(written))
    if as_sets and _is_list(written):
        left = list(items(true))
        extra = []
        for x in items(written):
            if (twin := next((y for y in left if equal(x, y)), None)) is None:
                extra.append(x)
            else:
                left.remove(twin)
        return [Difference("item", (), tuple(left), tuple(extra))]
    pairs = paired(true, written)
    if pairs is None:
        return [Difference("size" if not isinstance(true, Truth) else "value", (), true, written)]
    if len(pairs) == 1:
        return list(_by_coefficient(*pairs[0])) or [Difference("value", (), true, written)]
    cols = next((x.cols for x in (true, written) if isinstance(x, Matrix)), len(pairs))
    flat = cols in (1, len(pairs))
    return [
        Difference("entry", (i + 1,) if flat else (i // cols + 1, i % cols + 1), x, y)
        for i, (x, y) in enumerate(pairs)
        if not equal(x, y)
    ]


def _by_coefficient(true: Scalar, written: Scalar) -> Iterator[Difference]:
    name = next((name for name in VARIABLES if name in true.symbols), "")
    try:
        p, q = Poly.of(true, name), Poly.of(written, name)
    except MathError:
        return
    for k in range(max(p.degree, q.degree), -1, -1) if name else ():
        if not equal(p[k], q[k]):
            yield Difference("coefficient", (k,), p[k], q[k], name)


def is_near_miss(true: Value, written: Value) -> bool:
    """Whether a value looks like the other with a slip in it, rather than like something else."""
    found = differences(true, written)
    if not found or found[0].kind not in ("entry", "coefficient"):
        return False
    count = (
        len(list(scalars_in(generic(true))))
        if found[0].kind == "entry"
        else Poly.of(next(scalars_in(generic(true))), found[0].variable).degree
    )
    return len(found) <= max(1, count // 3)
