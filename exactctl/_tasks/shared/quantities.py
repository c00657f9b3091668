"""A number from a formula, as a first course writes it: formula, numbers, result and unit."""

from __future__ import annotations

from ..._algebra.atoms import RADICAL
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, product
from ..._algebra.signs import signs
from ..._algebra.zero import constant_sign
from ..._base.terms import Term, add, literal, matrix, mul, ref, sym
from ..._kernel.notation import gt, lt
from ..._kernel.record import Level, Look, Measure
from ..._values.names import has_named
from ..derivation import About, Derivation, Unanswerable
from .factor_by_factor import briefly


def with_numbers(d: Derivation, formula: Term) -> Term:
    """The formula with a short value in the place of each step and given."""

    def number(x: Term) -> Term | None:
        if x.op == "mul" and any(y.op == "ref" and not d[y].symbols for y in x.args[1:]):
            return Term("mul", tuple(y.rewrite(number) for y in x.args), "dot")
        return (_in_letters(d, d[x]) or briefly(d[x])) if x.op == "ref" else None

    return formula.rewrite(number)


def _in_letters(d: Derivation, x: Scalar) -> Term | None:
    """A parameter times logarithms, a named root or a part of a surd, with that number in decimals."""
    if not isinstance(x, Scalar) or not x.symbols or d.question.style.numbers == "exact":
        return None
    is_opaque = has_named([x]) or any(atom.name == "log" for atom in x.atoms)
    has_surd = any(atom.kind == RADICAL and not atom.symbols for atom in x.atoms)
    is_opaque |= has_surd and any(c.q != 1 for c in x.coefficients())
    return split_off_gain(x) if is_opaque else None


def split_off_gain(x: Scalar) -> Term | None:
    """A gain in letters times an irrational number, with that number in short."""
    letters = product(f**power for f, power in x.factors()[1] if f.symbols)
    number = x / letters
    if not x.symbols or number.symbols or number.q is not None:
        return None
    size = briefly(number if signs(number) == {1} else -number)
    is_inverse = letters.numerator == 1
    whole = size / literal(letters.denominator) if is_inverse else size * literal(letters)
    return whole if signs(number) == {1} else -whole


def rounded(x: Scalar) -> Term:
    """In decimals, if it is irrational."""
    if multiple := split_off_gain(x):
        return multiple
    return literal(x) if x.q is not None else Term("in_short", (literal(x),), "decimals")


def with_decimals(d: Derivation, formula: Term) -> Term:
    """The formula with the value of each step and given, and with decimals for every irrational number."""

    def value(x: Term) -> Term | None:
        if x.op != "ref" and not is_turned(x):
            return None
        if isinstance(d[x], Scalar):
            return rounded(d[x])
        if all(y.q is not None for y in d[x]):
            return literal(d[x])
        return (
            rounded(d[x][0, 0]) if d[x].shape == (1, 1) else matrix(map(rounded, row) for row in d[x].entries)
        )

    return formula.rewrite(value)


def is_turned(x: Term) -> bool:
    """Whether it is the transpose of a step, which is put in as a matrix of its own."""
    return x.op == "transpose" and x.args[0].op == "ref"


def quantity(
    d: Derivation,
    symbol: str,
    formula: Term,
    key: str = "",
    *,
    answer: str = "",
    about: About | None = None,
    measure: Measure = Measure.NUMBER,
    marks: int = 1,
    slips: dict[str, Term] | None = None,
    spellings: str = "",
    written: Term | None = None,
    numbers: Term | None = None,
    near: tuple[Term, ...] = (),
) -> Term:
    """It is boxed if it is the `answer` of that name. `numbers` replaces the line with the numbers put in."""
    if numbers is None and formula.names("ref") and not formula.names("sym"):
        numbers = with_numbers(d, formula)
    look = Look.ALWAYS_BEFORE | Look.DECIMALS | Look.DECIMAL_PART
    look |= Look.NO_NUMBERS if formula.args else Look.VALUE
    if multiple := _in_letters(d, d[formula]):
        look |= Look.AS_AFTER
    letter = d.fresh_or_numbered(symbol)
    if letter != symbol and d[formula] == d[sym(symbol)]:  # it is that parameter
        written = sym(symbol)
    return d.let(
        letter,
        formula,
        key,
        name=answer,
        before=(numbers,) if numbers else (),
        after=(multiple,) if multiple else (),
        near=near,
        about=about,
        level=Level.ANSWER if answer else Level.BRIEF,
        look=look | Look.BOX if answer else look,
        marks=marks,
        measure=measure,
        slips=slips,
        spellings=f"{letter} {letter.replace('omega', 'w')} {spellings}",
        written=written,
    )


def short_polynomial(d: Derivation, p: Term, s: Term | None = None) -> Term:
    """With each long coefficient in decimals."""
    s, pieces = s or d.s, []
    for i, c in reversed(list(enumerate(Poly.of(d[p], s.data).coefficients))):
        if c.symbols:
            return literal(d[p])
        size = c * constant_sign(c)
        factors = [briefly(size)] if size != 1 or not i else []
        piece = mul(*factors, *([s**i] if i else []))
        if c:
            pieces.append(piece if size == c else -piece)
    return add(*pieces)


def require_band(d: Derivation) -> None:
    band = ref("band")
    if d[band].symbols or not (d.holds(gt(band, 0)) and d.holds(lt(band, 1))):
        raise Unanswerable("band", "the band is a number between 0 and 1, such as 0.05 for 5%")
