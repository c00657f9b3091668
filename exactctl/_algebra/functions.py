"""Elementary functions of scalars, and the operations that reach inside them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import flint

from .._base import limits
from .._base.errors import MathError, Undecided
from . import atoms, flows
from .abridging import named_constant
from .atoms import Atom, Frame
from .balls import BITS, Point, enclose, root_balls
from .facts import NEGATIVE, NONNEGATIVE, NONPOSITIVE, POSITIVE, remembered
from .scalar import (
    J_ATOM,
    ONE,
    PI_VALUE,
    ZERO,
    J,
    Scalar,
    as_exponent,
    from_atom,
    from_monomial,
    product,
    rational,
    replace_atoms,
    symbol,
    total,
)
from .signs import is_complex, is_positive, linear_in, signs
from .zero import is_zero

_HIGHEST_POWER = 1000  # of a root that is multiplied out, with ever more digits

Substitution = tuple[tuple[str, Scalar], ...]
_SMALL_PRIME_BITS = 20


@remembered
def exp(x: Scalar) -> Scalar:
    """One factor for each term of x, so that exponents add by multiplying."""
    den = x.denominator
    whole, rest = _divided(x.numerator, den)
    pieces = [(c, from_monomial(m)) for c, m in whole.terms()]
    pieces += [(c, from_monomial(m) / den) for c, m in rest.terms()]
    return product(_exp_of_term(c, direction) for c, direction in pieces)


def _divided(num: Scalar, den: Scalar) -> tuple[Scalar, Scalar]:
    """Quotient and remainder by the leading term of a sum."""
    if den.size == 1 or any(atom.kind != atoms.SYMBOL and atom.name != "log" for atom in den.atoms):
        return (num, ZERO) if den == 1 else (ZERO, num)
    whole, (_, leading) = ZERO, next(den.terms())
    while found := next(
        ((c, m) for c, m in num.terms() if all(m.get(a, 0) >= e for a, e in leading.items())), None
    ):
        step = from_monomial(found[1]) / from_monomial(leading) * rational(found[0])
        whole, num = whole + step, num - step * den
    return whole, num


def _exp_of_term(c: Any, direction: Scalar) -> Scalar:
    """exp(c direction) for a rational c, without an exponential where it undoes a logarithm or an angle."""
    if direction == J * PI_VALUE:
        return _root_of_unity(as_exponent(c) % 2)
    for atom in direction.atoms:
        if atom.kind == atoms.FUNCTION and (rest := direction / from_atom(atom)).denominator == 1:
            inside = atom.args[0]
            is_name = rest.atom and rest.atom.kind == atoms.SYMBOL
            if atom.name == "log" and (rest == 1 or (is_name and c.q == 1)):
                return power(inside, rest * rational(c))
            if atom.name == "atan" and rest == J and c.q == 1:
                return ((J * inside + 1) / sqrt(inside * inside + 1)) ** int(c.p)
            if atom.name == "acos" and rest == J and c.q == 1:
                return (inside + J * sqrt(1 - inside * inside) * (1 if c > 0 else -1)) ** abs(int(c.p))
    return from_atom(Atom(atoms.EXP, direction), as_exponent(c))


def _root_of_unity(half_turns: int | Fraction) -> Scalar:
    if (12 * half_turns).denominator != 1:
        return from_atom(Atom(atoms.EXP, J * PI_VALUE), half_turns)
    two, six = sqrt(rational(2)), sqrt(rational(6))
    return ((six + two + J * (six - two)) / 4) ** int(12 * half_turns)


def cos(x: Scalar) -> Scalar:
    return (exp(J * x) + exp(-J * x)) / 2


def sin(x: Scalar) -> Scalar:
    return (exp(-J * x) - exp(J * x)) * J / 2


def log(x: Scalar) -> Scalar:
    if not x:
        raise MathError("the logarithm of zero")
    if x.q is not None and x.q > 0:
        return total(_function("log", rational(p)) * e for p, e in _prime_factors(x.q))
    if not x.symbols and not is_complex(x) and is_positive(-x):
        return log(-x) + PI_VALUE * sqrt(-ONE)
    terms = list(x.terms())
    if len(terms) == 1 and x.denominator == 1 and terms[0][0] > 0 and not is_complex(x):
        c, monomial = terms[0]
        if all(atom.kind == atoms.EXP for atom in monomial):
            return log(rational(c)) + total(atom.args[0] * rational(e) for atom, e in monomial.items())
    return _function("log", x)


def atan(x: Scalar) -> Scalar:
    three = sqrt(rational(3))
    for value, part in (
        (ZERO, ZERO),
        (ONE / three, rational(1, 6)),
        (ONE, rational(1, 4)),
        (three, rational(1, 3)),
        (2 - three, rational(1, 12)),
        (2 + three, rational(5, 12)),
    ):
        if x in (value, -value):
            return PI_VALUE * (part if x == value else -part)
    return -_function("atan", -x) if x.content() < 0 else _function("atan", x)


def acos(x: Scalar) -> Scalar:
    if not x.symbols:
        if not is_complex(x) and is_positive(x * x - 1):
            raise MathError("arccos needs a number from -1 to 1")
        for twelfths in range(13):
            if x == cos(angle := PI_VALUE * rational(twelfths, 12)):
                return angle
    return _function("acos", x)


def delta(x: Scalar) -> Scalar:
    """1 where x is zero and 0 elsewhere, for x a whole-number variable from 0 up, less a constant.

    The variable may also be counted from another one, as in k - tau.
    """
    if x.q is not None:
        return ZERO if x else ONE
    x = -x if x.content() < 0 else x
    if len(x.atoms) == 2 and all(atom.kind == atoms.SYMBOL for atom in x.atoms):
        first, second = sorted(x.symbols)
        for gap in (x, -x):
            if (gap - symbol(first) + symbol(second)).integer is not None:
                return _function("delta", gap)
    line = linear_in(x, x.atoms[0]) if len(x.atoms) == 1 and x.atoms[0].kind == atoms.SYMBOL else None
    if not line or line[1] != 1 or line[0].integer is None:
        raise Undecided("a pulse needs a step count less a whole number")
    return ZERO if line[0].q > 0 else _function("delta", x)


def heaviside(x: Scalar) -> Scalar:
    """1 from x = 0 on, and 0 before. Time runs from 0 up, and in a step count k it is written with pulses."""
    time = next((name for name in "tk" if name in x.symbols), "")
    if is_complex(x):
        raise MathError("a unit step needs a real argument")
    if not time:
        possible = signs(x)
        if possible <= NONNEGATIVE or possible == NEGATIVE:
            return ONE if possible <= NONNEGATIVE else ZERO
        return _function("heaviside", x)
    slope = derivative(x, time)
    if time in slope.symbols or signs(slope) not in (POSITIVE, NEGATIVE):
        raise MathError(f"a unit step is written heaviside({time} - T), for the time T at which it starts")
    start, rises = symbol(time) - x / slope, signs(slope) == POSITIVE
    if time == "t":
        step = ONE if signs(start) <= NONPOSITIVE else _function("heaviside", symbol(time) - start)
        return step if rises else 1 - step
    if start.q is None or start.q > limits.EXPONENT:
        raise MathError(
            f"a step in a sequence must start at a known count, up to the limit of {limits.EXPONENT}"
        )
    count = start.q.ceil() if rises else start.q.floor() + 1
    early = total(delta(symbol(time) - i) for i in range(int(count)))
    return 1 - early if rises else early


def dirac(x: Scalar) -> Scalar:
    """The unit impulse at a time T >= 0, for x = t - T. It has a transform, but no value."""
    start = symbol("t") - x
    if "t" in start.symbols or is_complex(start) or signs(start) == NEGATIVE:
        raise MathError("an impulse is written delta(t - T), for a time T >= 0, and has no value to sample")
    return _function("dirac", x)


def impulses(x: Scalar) -> tuple[Scalar, dict[Scalar, Scalar]]:
    """x without its impulses, and the factor of the impulse at each time T, the earliest first."""
    held = [atom for atom in x.atoms if atom.name == "dirac" and atom.kind == atoms.FUNCTION]
    if not held:
        return x, {}
    regular, found = ZERO, {}
    for monomial, c in x.collect(held.__contains__):
        if sum(monomial.values()) not in (0, 1) or len(monomial) > 1 or set(held) & set(x.denominator.atoms):
            raise Undecided("an impulse can only be a factor of a term, and only once")
        if monomial:
            found[symbol("t") - next(iter(monomial)).args[0]] = c / x.denominator
        else:
            regular = c / x.denominator
    return regular, {T: found[T] for T in sorted(found, key=lambda T: (bool(T), approximate(T).real))}


def has_steps(x: Scalar) -> bool:
    return any(_is_step(atom) for atom in x.atoms)


def _is_step(atom: Atom) -> bool:
    return atom.kind == atoms.FUNCTION and atom.name == "heaviside" and "t" in atom.symbols


def switched(x: Scalar) -> dict[Scalar, Scalar]:
    """For each time T, the g in a term g(t - T) heaviside(t - T) of x. The earliest comes first."""
    t, found = symbol("t"), dict[Scalar, Scalar]()
    if has_steps(x.denominator):
        raise Undecided("a unit step cannot stand in a denominator")
    for monomial, c in x.collect(_is_step):
        starts = [t - atom.args[0] for atom in monomial] or [ZERO]
        start = next((a for a in starts if all(signs(a - b) <= NONNEGATIVE for b in starts)), None)
        if start is None:
            raise Undecided("it is not known which of two unit steps comes first; say so under 'assume'")
        found[start] = found.get(start, ZERO) + c / x.denominator
    in_order = sorted((T for T in found if found[T]), key=lambda T: (bool(T), approximate(T).real))
    return {T: substitute(found[T], {"t": t + T}) if T else found[T] for T in in_order}


def _function(name: str, x: Scalar) -> Scalar:
    return from_atom(Atom(atoms.FUNCTION, x, name=name))


def _prime_factors(q: Any) -> list[tuple[Any, int]]:
    """Large factors may stay composite: `is_zero` does not rely on these being prime."""
    sides = ((abs(q.p), 1), (q.q, -1))
    return [
        (p, sign * int(e)) for n, sign in sides for p, e in flint.fmpz(n).factor_smooth(_SMALL_PRIME_BITS)
    ]


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """A symbol in the exponent of a base that is not positive is taken for a whole number."""
    if (n := exponent.integer) is not None:
        is_long = n > _HIGHEST_POWER and not base.symbols and any(a.kind == atoms.ROOT for a in base.atoms)
        return (named_constant(base) if is_long else base) ** n
    if exponent.q is not None:
        return radical(base, int(exponent.q.q)) ** int(exponent.q.p)
    if not base:
        return delta(exponent)
    pieces = []
    for c, monomial in exponent.terms():
        variable = from_monomial(monomial)
        if exponent.denominator == 1 and (
            variable == 1 or (variable.atom and variable.atom.kind == atoms.SYMBOL)
        ):
            if variable != 1 and c.q == 1 and c != 1 and _turns(base):
                # The base stays, so that its logarithm keeps its branch between the whole numbers.
                pieces.append(from_atom(Atom(atoms.POWER, base, variable), int(c.p)))
                continue
            stepped = power(base, rational(c))
            plain = variable == 1 or stepped == 1
            pieces.append(stepped if plain else from_atom(Atom(atoms.POWER, stepped, variable)))
        else:
            pieces.append(exp(variable * rational(c) / exponent.denominator * log(base)))
    return product(pieces)


def _turns(base: Scalar) -> bool:
    """Whether a base is known to be negative or complex."""
    return not base.symbols if is_complex(base) else is_positive(-base)


def sqrt(x: Scalar) -> Scalar:
    return radical(x, 2)


def radical(x: Scalar, n: int, *, either_sign: bool = False) -> Scalar:
    """The principal n-th root, with all that is safe taken outside. A square root may be `either_sign`."""
    if n == 1 or is_zero(x):
        return x if n == 1 else ZERO
    if n % 2 == 0 and n > 2:
        return radical(sqrt(x), n // 2)
    if x.q is not None and x.q > 0:
        return product(_whole_radical(rational(p), e, n) for p, e in _prime_factors(x.q))
    if is_complex(x):
        return from_atom(Atom(atoms.RADICAL, x, index=n))
    if n == 2 and signs(x) <= {0}:  # by what is assumed
        return ZERO
    if n == 2 and signs(x) <= NONPOSITIVE:
        return J * radical(-x, n, either_sign=either_sign)
    if n == 2 and (simpler := _denested(x)):
        return simpler
    unit, factors = x.factors()
    ((c, exponentials),) = unit.terms()
    outside = radical(rational(abs(c)), n)
    inside = rational(1 if c > 0 else -1)
    for atom, e in exponentials.items():
        if atom.kind == atoms.EXP:
            outside *= from_atom(atom, as_exponent(rational(Fraction(e) / n).q))
        else:
            inside *= from_atom(atom, e)
    for factor, e in factors:
        possible = signs(factor)
        if possible <= NONPOSITIVE:
            factor, inside = -factor, inside * (-1) ** abs(e)
        if possible <= NONPOSITIVE or possible <= NONNEGATIVE:
            outside *= _whole_radical(factor, e, n)
        elif either_sign:
            outside, inside = outside * factor ** (e // 2), inside * factor ** (e % 2)
        elif n == 2 and e % 2 == 0:
            outside *= _whole_radical(factor * factor, e // 2, 2) if e % 4 else factor ** (e // 2)
        else:
            inside *= factor**e
    if inside != 1 and not inside.symbols and n == 2:
        return outside * sqrt(inside)
    return outside if inside == 1 else outside * from_atom(Atom(atoms.RADICAL, inside, index=n))


def _whole_radical(factor: Scalar, e: int, n: int) -> Scalar:
    """factor ** (e / n), for a factor that is not negative and does not split further."""
    if factor.q is not None and (root := factor.q.p.root(n)) ** n == factor.q.p:
        return rational(root) ** e
    return factor ** (e // n) * from_atom(Atom(atoms.RADICAL, factor, index=n), e % n)


def _denested(x: Scalar) -> Scalar | None:
    """sqrt(a + b sqrt(r)) as a sum of two roots, where a^2 - b^2 r is a square."""
    if x.symbols or x.denominator != 1 or not all(a.kind == atoms.RADICAL and a.degree == 2 for a in x.atoms):
        return None
    a, b = linear_in(x, x.atoms[-1]) or (ZERO, ZERO)
    gap = a * a - b * b * x.atoms[-1].args[0]
    if a.q is None or gap.q is None or a.q <= 0 or gap.q <= 0 or (root := sqrt(gap)).q is None:
        return None
    return sqrt((a + root) / 2) + sqrt((a - root) / 2) * (1 if is_positive(b) else -1)


def absolute(x: Scalar) -> Scalar:
    return sqrt(x * conjugate(x))


@remembered
def conjugate(x: Scalar) -> Scalar:
    """Symbols are real, and so is taken to be the root of a real expression in them."""
    images = {atom: _conjugate_atom(atom) for atom in x.atoms if is_complex(from_atom(atom))}
    return replace_atoms(x, images)


@remembered
def _conjugate_atom(atom: Atom) -> Callable[[Any], Scalar]:
    if atom == J_ATOM:
        return (-J).__pow__
    if atom.kind == atoms.RADICAL and not is_complex(atom.args[0]):  # of a negative number
        return (radical(-atom.args[0], atom.index) ** 2 / from_atom(atom)).__pow__
    if atom.kind != atoms.ROOT:
        return rebuilt(atom, [conjugate(x) for x in atom.args])
    if atom.symbols or any(map(is_complex, atom.args)):
        raise Undecided("the conjugate of a root that depends on parameters is not known")
    real = sum(ball.imag.is_zero() for ball in root_balls(atom.args, Point(), BITS))
    is_first_of_its_pair = (atom.index - real) % 2 == 0
    return from_atom(atom.sibling(atom.index + 1 if is_first_of_its_pair else atom.index - 1)).__pow__


def real_part(x: Scalar) -> Scalar:
    return (x + conjugate(x)) / 2


def imaginary_part(x: Scalar) -> Scalar:
    return (conjugate(x) - x) * J / 2


FUNCTIONS: dict[str, Callable[[Scalar], Scalar]] = {
    "log": log,
    "atan": atan,
    "acos": acos,
    "delta": delta,
    "dirac": dirac,
    "heaviside": heaviside,
}


def rebuilt(atom: Atom, args: list[Scalar]) -> Callable[[Any], Scalar]:
    """The powers of the same kind of atom, with other arguments."""
    if atom.kind == atoms.EXP:
        return partial(_exp_of_multiple, args[0])
    if atom.kind == atoms.POWER:
        return lambda e: power(args[0], args[1] * rational(e))
    if atom.kind == atoms.RADICAL:
        return radical(args[0], atom.index).__pow__
    if atom.kind == atoms.FUNCTION:
        return FUNCTIONS[atom.name](args[0]).__pow__
    if atom.kind == atoms.FLOW:
        return flows.member(atom.name, tuple(args), atom.index).__pow__
    return from_atom(Atom(atom.kind, *args, index=atom.index)).__pow__


@remembered
def _exp_of_multiple(x: Scalar, e: Any) -> Scalar:
    return exp(x * rational(e))


def substitute(x: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    used = tuple((name, value) for name, value in values.items() if name in x.symbols)
    return _substituted(x, used) if used else x


@remembered
def _images(frame: Frame, used: Substitution) -> dict[Atom, Callable[[Any], Scalar]]:
    """The powers of what each atom becomes. The entries of a matrix mostly have the same atoms."""
    values = dict(used)
    return {
        atom: values[atom.name].__pow__
        if atom.kind == atoms.SYMBOL
        else rebuilt(atom, [substitute(arg, values) for arg in atom.args])
        for atom in frame.atoms
        if not atom.symbols.isdisjoint(values)
    }


@remembered
def _substituted(x: Scalar, used: Substitution) -> Scalar:
    images = _images(x.frame, used)
    if (den := x.denominator) == 1 or not is_zero(replace_atoms(den, images)):
        return replace_atoms(x, images)
    # A common factor with radicals in it is not cancelled in the normal form, so a pole may be only apparent.
    num, (atom, *others) = x.numerator, images
    while atom.kind == atoms.SYMBOL and not others and is_zero(replace_atoms(num, images)) and den:
        num, den = derivative(num, atom.name), derivative(den, atom.name)
        if not is_zero(below := replace_atoms(den, images)):
            return replace_atoms(num, images) / below
    raise MathError("division by zero")


def derivative(x: Scalar, name: str) -> Scalar:
    if name not in x.symbols:
        return ZERO
    if (den := x.denominator) != 1:
        return (derivative(x.numerator, name) - x * derivative(den, name)) / den
    return total(x.by_atom(atom) * _inner_derivative(atom, name) for atom in x.atoms if name in atom.symbols)


@remembered
def _inner_derivative(atom: Atom, name: str) -> Scalar:
    """The atom's derivative; for an exponential, that of its logarithm."""
    if atom.kind == atoms.SYMBOL:
        return ONE
    inside = atom.args[0]
    if atom.kind == atoms.EXP:
        return derivative(inside, name)
    if atom.kind == atoms.POWER:
        return derivative(atom.args[1] * log(inside), name)
    if atom.kind == atoms.RADICAL:
        return from_atom(atom) * derivative(inside, name) / (inside * atom.index)
    if atom.kind == atoms.FLOW:
        return flows.slope(atom) * derivative(inside, name)
    if atom.name in ("log", "atan"):
        return derivative(inside, name) / (inside if atom.name == "log" else inside * inside + 1)
    if atom.name == "acos":
        return -derivative(inside, name) / sqrt(1 - inside * inside)
    raise Undecided(f"the derivative by {name} is not known")


def pulses(x: Scalar) -> tuple[Scalar, list[tuple[Scalar, Scalar]]]:
    """x without its pulses, and each pulse with the height that it adds."""
    found = [atom for atom in x.atoms if atom.name == "delta" and atom.kind == atoms.FUNCTION]
    if not found:
        return x, []
    regular = replace_atoms(x, dict.fromkeys(found, ZERO.__pow__))
    heights = []
    for atom in found:
        name = min(atom.symbols)
        heights.append((from_atom(atom), substitute(x - regular, {name: symbol(name) - atom.args[0]})))
    return regular, heights


def equal(a: Scalar, b: Scalar) -> bool:
    """Whether two scalars agree for all values of their symbols."""
    if a == b:
        return True
    if a.q is not None and b.q is not None:
        return False
    if has_steps(a) or has_steps(b):
        return all(equal(piece, ZERO) for piece in switched(a - b).values())
    regular, heights = pulses(without_radicals(_as_powers(_with_functions_joined(a - b))))
    return is_zero(regular) and all(equal(height, ZERO) for _, height in heights)


def _with_functions_joined(x: Scalar) -> Scalar:
    """Arctangents, arccosines or logarithms of one number, written in two ways, become one atom."""
    found = [a for a in x.atoms if a.kind == atoms.FUNCTION and a.name in ("atan", "acos", "log")]
    images: dict[Atom, Callable[[Any], Scalar]] = {}
    for first, other in itertools.combinations(found, 2):
        if first.name == other.name and first not in images and other not in images:
            for sign in (1, -1) if first.name == "atan" else (1,):
                with suppress(Undecided):
                    if is_zero(first.args[0] - other.args[0] * sign):
                        images[other] = (from_atom(first) * sign).__pow__
    return replace_atoms(x, images)


def _as_powers(x: Scalar) -> Scalar:
    """Where x has powers by a whole-number variable, exponentials of that variable join them."""
    images: dict[Atom, Callable[[Any], Scalar]] = {}
    for variable in {atom.args[1] for atom in x.atoms if atom.kind == atoms.POWER}:
        for atom in (a for a in x.atoms if a.kind == atoms.EXP):
            if (rate := atom.args[0] / variable).symbols.isdisjoint(variable.symbols):
                images[atom] = partial(_stepped, rate, variable)
    return replace_atoms(x, images)


def without_radicals(x: Scalar) -> Scalar:
    """Where a positive q stands under cube roots and the like, write it as a power: x keeps its signs."""
    orders: dict[str, int] = {}
    for atom in (a for a in x.atoms if a.kind == atoms.RADICAL and a.index > 2):
        inner, order = atom.args[0].atom, atom.index
        while inner and inner.kind == atoms.RADICAL:
            order, inner = order * inner.index, inner.args[0].atom
        if inner and inner.kind == atoms.SYMBOL and is_positive(from_atom(inner)):
            orders[inner.name] = math.lcm(orders.get(inner.name, 2), order)
    return substitute(x, {name: symbol(name) ** order for name, order in orders.items()}) if orders else x


def _stepped(rate: Scalar, variable: Scalar, e: Any) -> Scalar:
    return power(exp(rate * rational(e)), variable)


@lru_cache(1024)
def approximate(x: Scalar, point: Point | None = None) -> complex:
    """For ordering and for display; it decides nothing."""
    return complex(enclose(x, point))
