"""That a Lyapunov function proves a verdict, and that it proves no stronger one."""

from __future__ import annotations

from dataclasses import replace

from ..._algebra.direct_method import (
    ASYMPTOTIC,
    GLOBAL,
    INCONCLUSIVE,
    STABLE,
    Findings,
    Squares,
    System,
    invariant_set,
    is_radially_unbounded,
)
from ..._algebra.functions import derivative, equal
from ..._algebra.matrix import Matrix
from ..._algebra.obstacles import OBSTACLES, stands
from ..._algebra.regions import EPSILON, Region, are_zero, common_zeros, leading_term
from ..._algebra.scalar import ZERO, Scalar, symbol
from .evidence import Shortfall, certify, note


def findings(system: System, V: Scalar, found: Findings) -> None:
    if not system.discrete:
        gradient = Matrix([[derivative(V, name) for name in system.states]])
        along = gradient @ Matrix([[rate] for rate in system.f])
        certify(equal(system.change(V), along[0, 0]), "the rate of a Lyapunov function")
    if found.verdict in (STABLE, ASYMPTOTIC, GLOBAL):
        certify(_is_proved(system, V, found), "a verdict of stability")
    if found.obstacle:
        is_fitting = found.obstacle.kind in OBSTACLES.get(found.verdict or "", ())
        certify(is_fitting and stands(found.obstacle, system, V), "the limit of a Lyapunov function")
    elif found.verdict != GLOBAL:
        certify(found.verdict != INCONCLUSIVE, "the failure of a Lyapunov function")
        certify(not _has_plain_signs(system, V), "the strongest verdict of a Lyapunov function")
        note(Shortfall.UNCERTIFIED)


def _has_plain_signs(system: System, V: Scalar) -> bool:
    """V and minus its change are sums of even powers. The search settles these, so a doubt shows a fault."""
    if any(x.denominator != 1 or any(a.name not in system.states for a in x.atoms) for x in (V, *system.f)):
        return False
    terms = [term for x in (V, -system.change(V)) for term in x.terms()]
    return all(c > 0 and not any(n % 2 for n in powers.values()) for c, powers in terms)


def _is_proved(system: System, V: Scalar, found: Findings) -> bool:
    region, positive, falling = Region(system.states, found.verdict == GLOBAL), found.positive, found.falling
    if not positive or not falling or not equal(region.at_origin(V), ZERO):
        return False
    is_regular = region.is_continuous(V) and all(map(region.is_continuous, system.f))
    if not is_regular or not _holds(positive, V, region) or not positive.is_definite():
        return False
    if not _holds(falling, -system.change(V), region):
        return False
    if found.verdict == STABLE:
        return True
    is_attracted = are_zero(system.states, invariant_set(system, falling.zeros(), region)[-1].branches)
    return is_attracted and (found.verdict == ASYMPTOTIC or is_radially_unbounded(positive))


def _holds(squares: Squares, x: Scalar, needed: Region) -> bool:
    """Whether the terms add up to the function, or to its leading part, and none can be negative."""
    region = squares.region
    if region.states != needed.states or (needed.is_global and (squares.orders or not region.is_global)):
        return False
    if not squares.orders:
        forms = [(squares.plain_region, x), *squares.plain_region.forms(x)]
        is_the_sum = any(where == region and equal(form, squares.value) for where, form in forms)
        return is_the_sum and all(
            region.is_nonnegative(y.weight) and region.is_finite(y.root) for y in squares.terms
        )
    # A definite leading part outweighs the rest, since it is homogeneous in these orders.
    whole = replace(region, is_global=True)
    lead = leading_term(x, {y: symbol(y) * symbol(EPSILON) ** n for y, n in squares.orders.items()})
    return (
        lead is not None
        and squares.orders.keys() == x.symbols & set(region.states)
        and min(squares.orders.values()) > 0
        and region.is_continuous(x, smooth=True)
        and _holds(Squares(whole, squares.terms), lead[1], whole)
        and are_zero(list(squares.orders), common_zeros(squares.roots(), whole, {}))
    )
