"""Whether an obstacle to a verdict of Lyapunov's direct method really stands."""

from __future__ import annotations

from contextlib import suppress

from .._base.errors import MathError
from . import atoms
from .direct_method import ASYMPTOTIC, INCONCLUSIVE, STABLE, Obstacle, System
from .exponentials import in_functions
from .facts import NEGATIVE, NONPOSITIVE, POSITIVE, knowing, known
from .functions import equal, substitute
from .poly import Poly
from .regions import EPSILON, Region, Solved, leading_term
from .scalar import ZERO, J, Scalar, symbol
from .signs import is_complex, never_zero, signs

# What keeps each verdict from being stronger.
OBSTACLES = {
    INCONCLUSIVE: ("offset", "indefinite", "growing"),
    STABLE: ("invariant",),
    ASYMPTOTIC: ("rest", "flat", "low", "rising"),
}


def are_allowed(values: Solved) -> bool:
    facts = known()
    with knowing((), only=True), suppress(MathError):
        return all(signs(substitute(x, values)) <= allowed for x, allowed in facts if x.symbols & set(values))
    return False


def stands(obstacle: Obstacle, system: System, V: Scalar) -> bool:
    if not are_allowed(obstacle.values):
        return False
    system, V = system.at(obstacle.values), substitute(V, obstacle.values)
    return shows(obstacle.kind, obstacle.place, system, V, system.change(V))


def shows(kind: str, place: Solved, system: System, V: Scalar, change: Scalar) -> bool:
    with suppress(MathError):
        if kind == "offset":
            return never_zero(Region(system.states, False).at_origin(V))
        if kind == "invariant":
            return _is_invariant(place, system, change)
        if place.keys() != set(system.states) or not any(place.values()):
            return False
        if kind in ("indefinite", "growing"):
            lead = leading_term(V if kind == "indefinite" else -change, place)
            if lead is None or any(substitute(x, {EPSILON: ZERO}) for x in place.values()):
                return False
            return signs(lead[1]) == NEGATIVE or (kind == "indefinite" and not lead[1])
        if kind == "flat":
            is_ray = all((x / symbol(EPSILON)).q is not None for x in place.values())
            return is_ray and _is_bounded(substitute(V, place))
        if kind == "rest":
            rest = [place[name] if system.discrete else ZERO for name in system.states]
            return all(equal(substitute(x, place), y) for x, y in zip(system.f, rest))
        if kind == "low":
            return signs(substitute(V, place)) <= NONPOSITIVE
        return signs(substitute(change, place)) == POSITIVE
    return False


def _is_invariant(surface: Solved, system: System, change: Scalar) -> bool:
    free = set(system.states) - surface.keys()
    near = Region(system.states, False)
    if not free or any(x.symbols & set(surface) or near.at_origin(x) for x in surface.values()):
        return False
    moved = [system.advanced(symbol(name) - x) for name, x in surface.items()]
    return all(equal(substitute(x, surface), ZERO) for x in (change, *moved))


def _is_bounded_function(atom: atoms.Atom) -> bool:
    """A sine, a cosine or an arctangent."""
    if atom.kind == atoms.EXP:
        return not is_complex(atom.args[0] / J)
    return atom.name == "atan" and not is_complex(atom.args[0])


def _is_bounded(x: Scalar) -> bool:
    """For large epsilon: a proper ratio of polynomials, with bounded functions in its numerator alone."""
    x, meanings = in_functions(x, (EPSILON,))
    with knowing([(symbol(EPSILON), POSITIVE)]):
        for function, angle in meanings.values():
            if function != "tanh" and not (function == "exp" and signs(angle) <= NONPOSITIVE):
                return False
    others = [a for a in x.atoms if a.kind != atoms.SYMBOL and EPSILON in a.symbols]
    if not all(map(_is_bounded_function, others)) or any(a in others for a in x.denominator.atoms):
        return False
    below = Poly.of(x.denominator, EPSILON)
    degrees = [m.get(symbol(EPSILON).atoms[0], 0) for _, m in x.terms()]
    return max(degrees, default=0) <= below.degree and never_zero(below[below.degree])
