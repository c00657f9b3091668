"""NumPy on the root locus and on the straight-line Bode plot."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...._algebra.points import is_true_at, moved
from ...._algebra.scalar import Rational
from .. import methods
from ..judging import Unsure
from ..sample import Check, Comparisons, Sample
from ..values import SHAKE, Array
from .loops import entry_polynomials, plant_polynomials

Roots = list[tuple[complex, int]]
_BLUNT = 1e-4  # a root where the slope is less, beside the size of the terms, may be a repeated one
_SCATTER = 0.03  # of a repeated root in floats, as a share of its size
_CLOSE = 1e-5
_NOISE = 1e-9


def _polynomials(x: Sample) -> tuple[Array, Array]:
    """N and D, without the coefficients that are only rounding."""
    sides = [np.atleast_1d(np.real(p)) for p in entry_polynomials(x, 0, 0)]
    if not x.has("G"):
        sides = [np.where(abs(p) < 1e-12 * abs(p).max(), 0.0, p) for p in sides]
    return np.trim_zeros(sides[0], "f"), np.trim_zeros(sides[1], "f")


def _roots(p: Array) -> tuple[Roots, bool]:
    """With their multiplicities, and whether floats are sure of these: all but those at 0 are simple."""
    clusters: list[list[complex]] = []
    is_sure = True
    for z in np.roots(p):
        is_blunt = abs(z * np.polyval(np.polyder(p), z)) < _BLUNT * np.polyval(abs(p), abs(z))
        reach = _SCATTER * abs(z) if is_blunt else 0.0
        is_sure &= not is_blunt
        if near := next((c for c in clusters if abs(z - c[0]) <= reach), None):
            near.append(z)
        else:
            clusters.append([z])
    return [(complex(np.mean(c)), len(c)) for c in clusters], is_sure


def _poles_and_zeros(N: Array, D: Array) -> tuple[Roots, bool]:
    """Each with its power in N/D, and whether floats are sure of them."""
    (zeros, sure_above), (poles, sure_below) = _roots(N), _roots(D)
    powers, is_sure = dict(zeros), sure_above and sure_below
    for pole, times in poles:
        place = next((z for z, _ in zeros if abs(z - pole) <= _CLOSE * abs(pole)), pole)
        is_sure &= place not in powers
        powers[place] = powers.get(place, 0) - times
    return [(z, power) for z, power in powers.items() if power], is_sure


def _difference(p: Any, q: Any) -> Array:
    """Of two polynomials, with 0 for a coefficient that cancels up to rounding."""
    gap = np.polysub(p, q)
    return np.where(abs(gap) <= 1e-12 * np.polyadd(abs(p), abs(q)), 0.0, gap)


def _bag(x: Sample, name: str, found: list[float], is_sure: bool) -> tuple[str, Any, Any]:
    numbers = np.sort(found)
    return name, np.sort(x.answer(name)), numbers if is_sure else Unsure(numbers)


def _gain_at(N: Array, D: Array, z: complex) -> float | None:
    """The K above zero that has a closed-loop pole there."""
    above, below = np.polyval(N, z), np.polyval(D, z)
    if any(abs(y) <= _NOISE * np.polyval(abs(p), abs(z)) for y, p in ((above, N), (below, D))):
        return None
    gain = -below / above
    return float(gain.real) if abs(gain.imag) < _CLOSE * gain.real else None


def _crossings(x: Sample, N: Array, D: Array) -> Comparisons:
    """On the boundary the conjugate of s is -s, and that of z is 1/z. There G equals its conjugate."""
    size = max(len(N), len(D))
    N, D = (np.pad(p, (size - len(p), 0)) for p in (N, D))
    mirrored = [p[::-1] if x.discrete else p * (-1.0) ** np.arange(size) for p in (N, D)]
    points, is_sure = _roots(_difference(np.convolve(N, mirrored[1]), np.convolve(D, mirrored[0])))
    places = [np.log(z) if x.discrete else z for z, _ in points if z and z.imag > 1e-6 * abs(z)]
    found = sorted(z.imag for z in places if abs(z.real) < 1e-7 * abs(z)) + ([np.pi] if x.discrete else [])
    gains = {w: gain for w in found if (gain := _gain_at(N, D, complex(x.boundary(np.array(w)))))}
    yield _bag(x, "crossings", list(gains), is_sure)
    yield _bag(x, "crossing_gains", list(gains.values()), is_sure)


def _leaving(roots: Roots, lead: float, kind: int) -> list[float]:
    """By the angle condition, at the poles or the zeros above the axis, whose powers have this sign."""
    found = []
    for z, power in roots:
        if power * kind > 0 and z.imag > _CLOSE * abs(z):
            rest = np.angle(-lead) + sum(k * np.angle(z - y) for y, k in roots if y != z)
            found += [np.degrees(2 * np.pi * k - rest) / power for k in range(abs(power))]
    return [180 - round((180 - angle) % 360, 10) % 360 for angle in found]


def _stable_gains(x: Sample) -> Comparisons:
    """At gains of every size, and on both sides of each crossing."""
    N, D = plant_polynomials(x)
    edges = [gain * side for gain in x.answer("crossing_gains") for side in (0.97, 1.03)]
    for gain in (*edges, *np.geomspace(0.0013, 1700, 7)):
        point = moved(x.floats.point, "K", Rational(*float(gain).as_integer_ratio()))
        is_stable = x.is_stable(methods.companion(np.polyadd(D, gain * N)))
        if not isinstance(is_stable, Unsure) or not is_true_at(x.answers["stable"], point):
            yield "stable", is_true_at(x.answers["stable"], point), is_stable


def _root_locus(x: Sample) -> Comparisons:
    N, D = _polynomials(x)
    roots, is_simple = _poles_and_zeros(N, D)
    excess, lead = len(D) - len(N), N[0] / D[0]
    centroid = (np.roots(D).sum() - np.roots(N).sum()).real / excess if excess else None
    yield "centroid", x.answer("centroid"), centroid
    far = np.roots([1, *[0] * (abs(excess) - 1), np.sign(lead)]) if excess else np.zeros(0)
    yield _bag(x, "asymptotes", list(np.degrees(np.angle(far)).round(10) % 360), True)
    turns, is_sure = _roots(_difference(np.polymul(np.polyder(N), D), np.polymul(N, np.polyder(D))))
    meetings = [z.real for z, _ in turns if abs(z.imag) <= _NOISE * abs(z) and _gain_at(N, D, z.real)]
    yield _bag(x, "breakaway", meetings, is_sure)
    yield from _crossings(x, N, D)
    yield _bag(x, "departure_angles", _leaving(roots, lead, -1), is_simple)
    yield _bag(x, "arrival_angles", _leaving(roots, lead, 1), is_simple)
    yield from _stable_gains(x)
    if x.has("point"):
        gain = _gain_at(N, D, complex(x["point"].item()))
        is_barely_off = gain and x.answer("gain") is None
        yield "gain", x.answer("gain"), Unsure(gain) if is_barely_off else gain


def _in_w(p: Array, degree: int, h: float, rounding: float) -> Array:
    """(1 - hw/2)^degree p(z) at z = (1 + hw/2)/(1 - hw/2), with 0 for what is only rounding."""
    ahead, behind = np.poly1d([h / 2, 1]), np.poly1d([-h / 2, 1])
    rows = np.array([c * (ahead**i * behind ** (degree - i)).coeffs for i, c in enumerate(p[::-1])])
    whole = rows.sum(axis=0)
    return np.trim_zeros(np.where(abs(whole) <= rounding * abs(rows).sum(axis=0), 0.0, whole), "f")


def _bode(x: Sample) -> Comparisons:
    N, D = _polynomials(x)
    if x.discrete:
        degree, h = max(len(N), len(D)) - 1, float(x["h"]) if x.has("h") else 1.0
        rounding = 100 * SHAKE if x.floats.dice else 1e-14
        N, D = _in_w(N, degree, h, rounding), _in_w(D, degree, h, rounding)
    above, below = (np.trim_zeros(p, "b") for p in (N, D))
    integrators = len(D) - len(below) - len(N) + len(above)
    yield "gain", x.answer("gain"), above[-1] / below[-1]
    yield "integrators", x.answer("integrators"), integrators
    roots, is_simple = _poles_and_zeros(above, below)
    sizes = np.sort([abs(z) for z, _ in roots])
    steps = np.diff(sizes, prepend=0) / sizes
    is_sure = is_simple and not np.any((steps > 1e-13) & (steps < _CLOSE))
    corners = sizes[steps > 1e-7]
    yield _bag(x, "corners", list(corners), is_sure)
    passed = [sum(k for z, k in roots if abs(z) < w * (1 + 1e-7)) for w in (0, *corners)]
    slopes = 20.0 * (np.array(passed) - integrators)
    yield "slopes", x.answer("slopes"), slopes if is_sure else Unsure(slopes)


CHECKS: dict[tuple[str, str], Check] = {("root-locus", "solved"): _root_locus, ("bode", "solved"): _bode}
