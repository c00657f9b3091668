"""The signs that a real scalar can take under the known facts. The answer errs on the wide side."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import cmp_to_key, lru_cache, reduce
from typing import Any

import flint

from . import atoms
from .atoms import Atom
from .balls import BITS, enclose
from .enclosing import cached
from .facts import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Facts,
    Signs,
    knowing,
    known,
    plus,
    times,
)
from .scalar import J_ATOM, ZERO, Scalar, from_atom, from_monomial, rational, replace_atoms, symbol, total
from .zero import constant_sign, is_zero, modes


def signs(x: Scalar) -> Signs:
    if not x.symbols:
        return frozenset({constant_sign(x)})
    return _signs(x, known())


def is_positive(x: Scalar) -> bool:
    return not is_complex(x) and signs(x) == POSITIVE


def distinct_rising(numbers: Iterable[Scalar], sign: Callable[[Scalar], int]) -> list[Scalar]:
    def order(a: Scalar, b: Scalar) -> int:
        return sign(a - b)

    ordered = sorted(dict.fromkeys(numbers), key=cmp_to_key(order))
    return [x for i, x in enumerate(ordered) if not i or order(x, ordered[i - 1])]


def is_complex(x: Scalar) -> bool:
    """Whether x is written with numbers that are not real; it may still be real itself."""
    return any(map(_is_complex_atom, x.atoms))


@lru_cache(4096)
def _is_complex_atom(atom: Atom) -> bool:
    if atom.kind == atoms.ROOT:
        if atom.symbols:  # real roots are numbered first, and a real polynomial of odd degree has one
            return bool(atom.index) or atom.degree % 2 == 0 or any(map(is_complex, atom.args))
        return not enclose(from_atom(atom)).imag.is_zero()
    if atom.kind == atoms.POWER and not atom.args[0].symbols and not is_complex(atom.args[0]):
        return False
    if atom.kind == atoms.RADICAL and not atom.symbols and enclose(atom.args[0]).real < 0:
        return True
    return atom == J_ATOM or any(map(is_complex, atom.args))


def linear_in(x: Scalar, atom: Atom) -> tuple[Scalar, Scalar] | None:
    """(a, b) with x = a + b * atom, for a polynomial x of degree one in the atom."""
    parts = {monomial.get(atom, 0): c for monomial, c in x.collect(atom.__eq__)}
    return (parts.get(0, ZERO), parts[1]) if 1 in parts and parts.keys() <= {0, 1} else None


def solved_for(x: Scalar) -> Iterator[tuple[Atom, Scalar, Scalar]]:
    """Each (symbol, value, slope) for which the polynomial x is slope * (symbol - value)."""
    for atom in x.atoms:
        line = linear_in(x, atom) if atom.kind == atoms.SYMBOL else None
        if line and not any(atom.name in side.symbols for side in line):
            yield atom, -line[0] / line[1], line[1]


@cached(16384)
def _signs(x: Scalar, facts: Facts) -> Signs:
    """The product of the signs of its factors, narrowed by what the facts state of x itself."""
    stated = _stated(x, facts)
    if is_complex(x):
        return stated
    for i, (zero, allowed) in enumerate(facts):
        if allowed == NULL and zero.symbols & x.symbols:
            with knowing(facts[:i] + facts[i + 1 :], only=True):
                if (found := _given_equation(x, zero)) is not None:
                    return found & stated or stated
    unit, factors = x.factors()
    result = frozenset({1 if next(unit.terms())[0] > 0 else -1})
    result = reduce(times, (_atom_signs(atom, facts) for atom in unit.atoms), result)
    for factor, power in factors:
        possible = _factor_signs(factor, facts) if factor.symbols else signs(factor)
        result = times(result, frozenset(s ** abs(power) for s in possible if s or power > 0))
    return result & stated or stated


def _given_equation(x: Scalar, zero: Scalar) -> Signs | None:
    """The signs of x once an equation is solved for one of its symbols, if it can be."""
    if x.denominator == 1 and (x / zero).denominator == 1:
        return NULL
    for atom, value, slope in solved_for(zero):
        if 0 in signs(slope):
            continue
        image = {atom: value.__pow__}
        if not replace_atoms(x.denominator, image):
            return None
        facts = [(replace_atoms(y.numerator, image), allowed) for y, allowed in known()]
        facts = [(y, allowed) for y, allowed in facts if not is_complex(y.denominator)]
        cleared = [(y.numerator, times(allowed, signs(y.denominator) - NULL)) for y, allowed in facts]
        with knowing([fact for fact in cleared if fact[0].symbols], only=True):
            return signs(replace_atoms(x, image))
    return None


def _stated(x: Scalar, facts: Facts) -> Signs:
    result = ANY
    for y, allowed in facts:
        if y.atoms == x.atoms and y.size == x.size and (ratio := (x / y).q) is not None:
            result &= allowed if ratio > 0 else times(allowed, NEGATIVE)
    return result


@cached(16384)
def _factor_signs(f: Scalar, facts: Facts) -> Signs:
    """Each method narrows the set, until one sign is left."""
    if atom := f.atom:
        result = _atom_signs(atom, facts) & _as_a_factor(atom, facts)
    else:
        result = _stated(f, facts) & _termwise(f, facts)
    for method in (
        _by_exponents,
        _by_radical,
        _by_cells,
        _by_shifts,
        _by_completing_the_square,
        _by_one_fact,
    ):
        if len(result) > 1:
            result &= method(f, facts)
    return result or ANY


def _as_a_factor(atom: Atom, facts: Facts) -> Signs:
    """No factor of a product that is not zero can be zero."""
    products = (y for y, allowed in facts if 0 not in allowed and y.size == 1)
    return NONZERO if any(atom in y.numerator.atoms for y in products) else ANY


def _atom_signs(atom: Atom, facts: Facts) -> Signs:
    x = from_atom(atom)
    if not atom.symbols:
        return signs(x)
    if atom.kind in (atoms.EXP, atoms.STABLE):
        return POSITIVE
    if atom.kind == atoms.POWER:
        base = signs(atom.args[0])
        if base == POSITIVE:
            return POSITIVE
        return ANY if 0 in base else NONZERO
    if atom.kind == atoms.RADICAL:
        return NONNEGATIVE if 0 in signs(atom.args[0]) else POSITIVE
    return _stated(x, facts) & _by_cells(x, facts) or ANY


def _termwise(f: Scalar, facts: Facts) -> Signs:
    doubtful = [a for a in f.atoms if a.kind == atoms.RADICAL and -1 in signs(a.args[0])]
    if len(doubtful) > 1:  # two imaginary roots would make a negative product
        return ANY
    result = NULL
    for monomial, c in f.collect(lambda atom: bool(atom.symbols)):
        term = signs(c)
        for atom, e in monomial.items():
            term = times(term, frozenset(s * s if e % 2 == 0 else s for s in _atom_signs(atom, facts)))
        if (result := plus(result, term)) == ANY:
            break
    return result


def _by_exponents(f: Scalar, facts: Facts) -> Signs:
    """e^a - e^b has the sign of a - b."""
    found = modes(f) if f.size == 2 and f.frame.exponential else []
    if len(found) != 2 or found[0].coefficient != -found[1].coefficient or found[0].bases or found[1].bases:
        return ANY
    return times(signs(found[0].coefficient), signs(found[0].rate - found[1].rate))


def _by_radical(f: Scalar, facts: Facts) -> Signs:
    """a + b sqrt(r) has the sign of the larger of its two terms."""
    top = next((a for a in reversed(f.atoms) if a.symbols and a.degree), None)
    if top is None or top.kind != atoms.RADICAL or top.degree != 2 or not (line := linear_in(f, top)):
        return ANY
    a, b = line
    left, right, gap = signs(a), times(signs(b), _atom_signs(top, facts)), signs(a * a - b * b * top.args[0])
    found = set()
    for x, y, larger in itertools.product(left, right, gap):
        if (x or larger <= 0) and (y or larger >= 0) and (larger or bool(x) == bool(y)):
            if larger > 0 or x == y:
                found.add(x)
            else:
                found.add(y if larger < 0 else 0)
    helping = total(
        term
        for c, m in a.terms()
        if len(right) == 1 and signs(term := from_monomial(m) * rational(c)) == right
    )
    if len(found) > 1 and helping and helping != a:  # the root may outweigh the opposing terms alone
        found &= plus(right, signs(f - helping))
    return frozenset(found) or ANY


def _univariate(x: Scalar) -> Any:
    if len(x.atoms) != 1 or x.atoms[0].kind != atoms.SYMBOL or x.denominator != 1:
        return None
    by_degree = {sum(monomial.values()): c for c, monomial in x.terms()}
    return flint.fmpq_poly([by_degree.get(i, 0) for i in range(max(by_degree) + 1)])


@lru_cache(16384)
def _by_cells(f: Scalar, facts: Facts) -> Signs:
    """For a polynomial in one symbol: try each real root that matters, and a point between any two."""
    if (own := _univariate(f)) is None:
        return ANY
    bounds = [
        (p, allowed) for y, allowed in facts if y.atoms == f.atoms and (p := _univariate(y)) is not None
    ]
    polys = [own, *(p for p, _ in bounds)]
    irreducible = [g for g, _ in reduce(lambda a, b: a * b, polys).factor()[1]]
    with flint.ctx.workprec(4 * BITS):
        roots = [(r.real, g) for g in irreducible for r, _ in g.complex_roots() if r.imag.is_zero()]
        roots.sort(key=lambda pair: pair[0].mid())
        edges = [r for r, _ in roots] or [flint.arb(0)]
        if not all(a < b for a, b in itertools.pairwise(edges)):
            return ANY
        between = [edges[0] - 1, *((a + b) / 2 for a, b in itertools.pairwise(edges)), edges[-1] + 1]
        found = set()
        for at, g in [*roots, *((x, None) for x in between)]:
            values = [None if g is not None and p % g == 0 else flint.arb_poly(p.coeffs())(at) for p in polys]
            if any(v is not None and v.contains(0) for v in values):
                return ANY
            here = [0 if v is None else int(v.sgn().unique_fmpz()) for v in values]
            if all(s in allowed for s, (_, allowed) in zip(here[1:], bounds)):
                found.add(here[0])
    return frozenset(found) or ANY


def _by_shifts(f: Scalar, facts: Facts) -> Signs:
    """With h > a, write h as a plus something positive, and look at the terms."""
    result = ANY
    for i, (y, allowed) in enumerate(facts):
        if y.atom or {-1, 1} <= allowed or is_complex(y):
            continue
        for atom, value, slope in solved_for(y):
            if atom in f.atoms and slope.q is not None:
                slack = symbol(f"?{atom.name}")
                image = {atom: (value + slack / slope).__pow__}
                rest = [(replace_atoms(z, image), s) for z, s in facts[:i] + facts[i + 1 :]]
                rest = [(z, s) for z, s in rest if z.symbols] + [(slack, allowed)]
                with knowing(rest, only=True):
                    shifted = replace_atoms(f, image)
                    result &= _termwise(shifted, tuple(rest))
                    if len(result) > 1 and not any(name.startswith("?") for name in f.symbols):
                        result &= _by_shifts(shifted, tuple(rest))
    return result


def _by_completing_the_square(f: Scalar, facts: Facts) -> Signs:
    for atom in f.atoms if all(a.kind == atoms.SYMBOL for a in f.atoms) and f.size <= 12 else ():
        parts = {monomial.get(atom, 0): c for monomial, c in f.collect(atom.__eq__)}
        if max(parts) == 2 and 1 in parts and (leading := signs(parts[2])) in (POSITIVE, NEGATIVE):
            rest = parts.get(0, ZERO) * parts[2] * 4 - parts[1] ** 2
            return times(leading, plus(NONNEGATIVE, signs(rest)))
    return ANY


def _by_one_fact(f: Scalar, facts: Facts) -> Signs:
    """f as a multiple of one fact plus terms of plain sign, as in ad - b^2 + r."""
    result = ANY
    for y, allowed in facts:
        new_roots = any(a.kind == atoms.RADICAL and a not in f.atoms for a in y.atoms)
        if y.size > 1 and y.symbols <= f.symbols and not is_complex(y) and not new_roots:
            ours = {tuple(m.items()): c for c, m in f.terms()}
            for c, monomial in y.terms():
                if ratio := rational(ours.get(tuple(monomial.items()), 0) / c):
                    result &= plus(times(allowed, signs(ratio)), _termwise(f - y * ratio, facts))
    return result


def never_zero(x: Scalar) -> bool:
    return 0 not in signs(x) if x.symbols else not is_zero(x)
