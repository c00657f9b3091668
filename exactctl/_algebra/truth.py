"""Conditions on the parameters, and values that change with them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from .._base.errors import MathError
from . import atoms
from .balls import Point, enclose, sample_points, sign_of_ball
from .conditions import Junction as Junction
from .conditions import Sign as Sign
from .conditions import Truth as Truth
from .conditions import junction, leaves
from .facts import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Fact,
    Signs,
    knowing,
    times,
)
from .functions import equal, imaginary_part, real_part, without_radicals
from .intervals import agree, as_intervals, interval_facts, sole_parameter
from .scalar import ONE, ZERO, Scalar, from_atom, product, rational
from .signs import is_complex, linear_in, signs

_MAX_SPLITS = 8


TRUE: Truth = Junction(True)
FALSE: Truth = Junction(False)


def truth(holds: bool) -> Truth:
    return TRUE if holds else FALSE


def assuming(condition: Truth) -> AbstractContextManager[None]:
    return knowing(facts_of(condition))


def facts_of(condition: Truth) -> list[Fact]:
    """The signs that a condition states outright."""
    if isinstance(condition, Sign):
        return [(condition.poly, condition.allowed)]
    stated = [fact for part in condition.parts for fact in facts_of(part)] if condition.every else []
    return stated + interval_facts(condition)


def compare(x: Scalar, allowed: Signs) -> Truth:
    """The condition that x has an allowed sign, in its irreducible factors."""
    if allowed in (NULL, NONZERO):
        return vanishes(x) if allowed == NULL else negation(vanishes(x))
    if is_complex(x):
        if not equal(imaginary_part(x), ZERO):
            raise MathError("a complex number has no sign")
        if x.symbols:
            return Sign(x, allowed)
    possible = signs(without_radicals(x))
    if possible <= allowed or possible.isdisjoint(allowed):
        return truth(possible <= allowed)
    unit, factors = x.factors()
    core, zeros = [] if len(signs(unit)) == 1 else [unit], []
    flip = min(signs(unit)) if not core else 1
    for factor, power in factors:
        possible = signs(factor)
        if power % 2 and not (possible <= NONNEGATIVE or possible <= NONPOSITIVE):
            core.append(factor)
            continue
        flip *= -1 if power % 2 and possible <= NONPOSITIVE else 1
        zeros += [vanishes(factor)] if power > 0 else []
    main = _sign(product(core), allowed if flip > 0 else times(allowed, NEGATIVE))
    return any_of([main, *zeros]) if 0 in allowed else all_of([main, *map(negation, zeros)])


def vanishes(x: Scalar) -> Truth:
    """The condition under which x is zero."""
    if not x.symbols or equal(x, ZERO):
        return truth(equal(x, ZERO))
    options = []
    for factor, _ in x.numerator.factors()[1]:
        atom = factor.atom
        if not factor.symbols:
            continue
        if atom and atom.kind == atoms.RADICAL:
            options.append(vanishes(atom.args[0]))
        elif atom and atom.kind == atoms.FUNCTION and atom.name == "acos":
            options.append(vanishes(atom.args[0] - 1))
        elif is_complex(factor) and _has_no_real_root(factor):
            continue
        elif is_complex(factor) and all(a.kind == atoms.SYMBOL or not a.symbols for a in factor.atoms):
            sides = [real_part(factor), imaginary_part(factor)]
            options.append(
                all_of(_sign(y, NULL) if is_complex(y) and y.symbols else vanishes(y) for y in sides)
            )
        else:
            options.append(_sign(factor, NULL))
    return any_of(options)


def _has_no_real_root(factor: Scalar) -> bool:
    """Whether it is linear in its one parameter, with a root that is plainly not real."""
    letters = [atom for atom in factor.atoms if atom.symbols]
    line = linear_in(factor, letters[0]) if len(letters) == 1 and letters[0].kind == atoms.SYMBOL else None
    return bool(line and not (enclose(line[0]) / enclose(line[1])).imag.contains(0))


def _sign(poly: Scalar, allowed: Signs) -> Truth:
    possible = signs(poly)
    if possible <= allowed or possible.isdisjoint(allowed):
        return truth(possible <= allowed)
    content = poly.content()
    if len(allowed & possible) == 1:
        allowed &= possible
    return Sign(poly / rational(content), allowed if content > 0 else times(allowed, NEGATIVE))


def negation(condition: Truth) -> Truth:
    if isinstance(condition, Sign):
        return _sign(condition.poly, ANY - condition.allowed)
    return _joined(not condition.every, map(negation, condition.parts))


def all_of(parts: Iterable[Truth]) -> Truth:
    return _joined(True, parts)


def any_of(parts: Iterable[Truth]) -> Truth:
    return _joined(False, parts)


def simplified(condition: Truth) -> Truth:
    """The same condition, less what the known facts settle."""
    if isinstance(condition, Sign):
        return _sign(condition.poly, condition.allowed)
    return _joined(condition.every, map(simplified, condition.parts))


def _solved(every: bool, parts: list[Truth]) -> list[Truth]:
    """The parts, with those in any single parameter gathered into intervals."""
    groups: dict[object, list[Truth]] = {}
    for part in parts:
        groups.setdefault(sole_parameter(part) or part, []).append(part)
    found: list[Truth] = []
    for group in groups.values():
        whole = as_intervals(Junction(every, tuple(group)))
        flat = whole.parts if isinstance(whole, Junction) and whole.every == every else [whole]
        found += group if whole is None else [x for x in flat if x is not None]
    return found


def _joined(every: bool, items: Iterable[Truth]) -> Truth:
    """Each part is simplified for the case in which the others leave the outcome open."""
    parts: list[Truth] = []
    decisive = truth(not every)
    for item in items:
        if item == decisive:
            return item
        for part in item.parts if isinstance(item, Junction) and item.every == every else [item]:
            twin = next(
                (p for p in parts if isinstance(p, Sign) and isinstance(part, Sign) and p.poly == part.poly),
                None,
            )
            if isinstance(twin, Sign) and isinstance(part, Sign):
                merged = _sign(
                    part.poly, twin.allowed & part.allowed if every else twin.allowed | part.allowed
                )
                if merged == decisive:
                    return merged
                parts[parts.index(twin) : parts.index(twin) + 1] = (
                    [merged] if isinstance(merged, Sign) else []
                )
            elif part not in parts:
                parts.append(part)
    if not parts:
        return truth(every)
    parts = _solved(every, parts)
    if decisive in parts:
        return decisive
    settled = len(parts) < 2 or as_intervals(Junction(every, tuple(parts))) is not None
    for i in reversed(() if settled else range(len(parts))):
        others = parts[:i] + parts[i + 1 :]
        known = [p if every else _opposite(p) for p in others]
        with assuming(Junction(True, tuple(known))):
            simpler = simplified(parts[i])
        shorter = [*parts[:i], simpler, *parts[i + 1 :]]
        if _weight(simpler) < _weight(parts[i]) and _weight(*_solved(every, shorter)) < _weight(*parts):
            return _joined(every, shorter)
    return junction(every, parts)


def _opposite(condition: Truth) -> Truth:
    if isinstance(condition, Sign):
        return Sign(condition.poly, ANY - condition.allowed)
    return Junction(not condition.every, tuple(map(_opposite, condition.parts)))


def _weight(*conditions: Truth) -> int:
    return sum(1 for condition in conditions for _ in leaves(condition))


def polynomials(condition: Truth) -> Iterator[Scalar]:
    return (sign.poly for sign in leaves(condition))


def boundaries(value: Any) -> Iterator[Scalar]:
    """The polynomials at whose zeros a condition, or a value by cases, can change."""
    if isinstance(value, Truth):
        yield from polynomials(value)
    elif isinstance(value, Cases):
        for condition, branch in value.branches:
            yield from (*polynomials(condition), *boundaries(branch))


def equivalent(a: Truth, b: Truth, splits: int = _MAX_SPLITS) -> bool:
    """Whether two conditions are proved the same, by splitting on the signs of their factors."""
    if {a, b} == {TRUE, FALSE}:
        return False
    if a == b or agree(a, b):
        return True
    factors = (f for x in (*polynomials(a), *polynomials(b)) for f, _ in x.factors()[1])
    open_factor = next((f for f in factors if f.symbols and len(signs(f)) > 1), None)
    if open_factor is None or not splits:
        return False
    for sign in sorted(signs(open_factor)):
        with knowing([(open_factor, frozenset({sign}))]):
            if not equivalent(simplified(a), simplified(b), splits - 1):
                return False
    return True


def holds_at(condition: Truth, point: Point) -> bool | None:
    """None where the balls cannot tell."""
    if isinstance(condition, Junction):
        outcomes = {holds_at(part, point) for part in condition.parts}
        return (
            not condition.every
            if (not condition.every) in outcomes
            else None
            if None in outcomes
            else condition.every
        )
    try:
        ball = enclose(condition.poly, point)
    except MathError:
        return None
    if condition.allowed in (NULL, NONZERO) and not ball.contains(0):
        return condition.allowed == NONZERO
    return None if (sign := sign_of_ball(ball)) is None else sign in condition.allowed


def witness(condition: Truth) -> Point | None:
    """A sample point at which the condition holds. None does not prove that there is none."""
    if condition == FALSE:
        return None
    with assuming(condition):
        return next((point for point in sample_points() if holds_at(condition, point)), None)


def is_generic(condition: Truth) -> bool:
    """Whether the condition is left standing when no polynomial happens to vanish."""
    if isinstance(condition, Sign):
        return condition.allowed != NULL
    return (all if condition.every else any)(map(is_generic, condition.parts))


def realness(x: Scalar) -> Truth:
    """The condition under which x is real."""
    formal = (from_atom(atom) for atom in x.atoms if atom.kind == atoms.ROOT and atom.symbols)
    if any(map(is_complex, formal)) or not equal(imaginary_part(x), ZERO):
        return FALSE
    return all_of(_real_domain(x))


def _real_domain(x: Scalar) -> Iterator[Truth]:
    """What each root, logarithm and arccosine in x needs of its argument, from the innermost."""
    for atom in x.atoms:
        if not atom.symbols or not atom.args:
            continue
        for arg in atom.args:
            yield from _real_domain(arg)
        inside = atom.args[0]
        if is_complex(inside):
            continue
        if atom.kind == atoms.RADICAL:
            yield compare(inside, NONNEGATIVE)
        elif atom.kind == atoms.FUNCTION and atom.name == "log":
            yield compare(inside, POSITIVE)
        elif atom.kind == atoms.FUNCTION and atom.name == "acos":
            yield compare(1 - inside * inside, NONNEGATIVE)


def definedness(x: Scalar) -> Truth:
    """The condition under which no denominator in x is zero."""
    inner = [definedness(arg) for atom in x.atoms if atom.symbols for arg in atom.args if arg.q is None]
    return all_of([*inner, negation(vanishes(x.denominator)) if x.denominator != ONE else TRUE])


@dataclass(frozen=True)
class Cases:
    """A value for each condition. The first that holds counts, and the last is always true."""

    branches: tuple[tuple[Truth, Any], ...]


def piecewise(branches: Iterable[tuple[Truth, Any]]) -> Any:
    """Ordered branches as Cases, or as a plain value or condition where that is what they come to."""
    kept: list[tuple[Truth, Any]] = []
    for condition, value in branches:
        with assuming(Junction(True, tuple(_opposite(earlier) for earlier, _ in kept))):
            settled = simplified(condition) if kept else condition
        condition = settled if settled in (TRUE, FALSE) else condition
        if kept and kept[-1][1] == value:
            condition = any_of([kept.pop()[0], condition])
        if condition != FALSE:
            kept.append((condition, value))
        if condition == TRUE:
            break
    if not kept:
        raise MathError("no case applies")
    kept[-1] = (TRUE, kept[-1][1])
    if len(kept) == 1:
        return kept[0][1]
    if not all(isinstance(value, Truth) for _, value in kept):
        return Cases(tuple(kept))
    result = kept[-1][1]
    for condition, value in reversed(kept[:-1]):
        if value == TRUE or result == FALSE:
            result = any_of([condition, result]) if value == TRUE else all_of([condition, value])
        elif value == FALSE or result == TRUE:
            other = negation(condition)
            result = all_of([other, result]) if value == FALSE else any_of([other, value])
        else:
            result = any_of([all_of([condition, value]), all_of([negation(condition), result])])
    return result


def branches_of(value: Any) -> tuple[tuple[Truth, Any], ...]:
    """A plain value has one branch."""
    return value.branches if isinstance(value, Cases) else ((TRUE, value),)


def exclusive(value: Any) -> Iterator[tuple[Truth, Any]]:
    """The branches of any value, each with the whole condition under which it counts."""
    rest = TRUE
    for condition, branch in branches_of(value):
        if (whole := all_of([rest, condition])) != FALSE:
            yield whole, branch
        rest = all_of([rest, negation(condition)])


def over_cases(function: Callable[[Any], Any], cases: Cases) -> Any:
    branches: list[tuple[Truth, Any]] = []
    rest = TRUE
    for condition, value in cases.branches:
        with assuming(all_of([rest, condition])):
            result = function(value)
        branches += [(all_of([condition, own]), branch) for own, branch in branches_of(result)]
        rest = all_of([rest, negation(condition)])
    return piecewise(branches)


def generic(value: Any) -> Any:
    """The value that holds when no polynomial in the parameters happens to vanish."""
    if not isinstance(value, Cases):
        return value
    return next(branch for condition, branch in value.branches if is_generic(condition))
