"""NumPy on the tasks about frequency responses, margins and norms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...._algebra.points import moved
from ...._algebra.scalar import Rational
from ...._algebra.truth import holds_at
from ...record import CONCLUSION
from ...values import symbols_in
from .. import methods
from ..judging import CannotTell, Comparison, Unsure
from ..nyquist import Loop
from ..sample import Check, Comparisons, Sample
from ..values import Array, Floats
from .loops import band, entry_polynomials, is_internally_stable, loop, loop_polynomials, poles
from .possible import Possible, decays, fractions, is_proper, ruled_out, seems

_FREQUENCIES = (Rational(13, 101), Rational(293, 101))  # both below pi

Response = Callable[[Array], Array]  # a stack of matrices, for many values of s or z
_ROUNDING = 1e-10  # a root that is this near the boundary is taken to lie on it


def _grid(x: Sample, roots: Array) -> Array:
    """Frequencies that span the roots, and come close to each."""
    inner = np.array(band(x, roots)[1:-1])
    top = np.pi if x.discrete else inner[-1] * 1e3
    return np.concatenate([np.geomspace(inner[0] / 1e3, top, 120), inner * (1 - 1e-6)])


def _gains(x: Sample, G: Response, w: Array) -> Array:
    return np.linalg.svd(G(x.boundary(w)), compute_uv=False)[:, 0]


def _bandwidth(x: Sample, G: Response, roots: Array) -> Comparisons:
    w = x.answer("bandwidth")
    order, dc = methods.near_point(G, x.dc)
    if order:
        yield "bandwidth", w, Unsure(None)
        return
    half, grid = methods.size(dc) / np.sqrt(2), _grid(x, roots)
    below = _gains(x, G, grid if w is None else grid[grid < w])
    yield "bandwidth", np.min(below, initial=half), half if w is not None else Unsure(half)
    if w is not None:
        yield "bandwidth", _gains(x, G, np.array([w])), half


def _delay(x: Sample) -> float:
    return float(x["delay"]) if x.has("delay") else 0.0


def _in_decibels(x: Sample, name: str, gain: Any) -> Comparison:
    level = x.answer(name)
    if gain is np.inf:
        return name, bool(level == np.inf), True
    return name, None if level is None else 10 ** (level / 20), gain


def _frequency_response(x: Sample) -> Comparisons:
    """A formula in w is tried low and high too, since its phase may be on the wrong branch only there."""
    yield from _at_one_frequency(x)
    for w in () if x.has("w") else _FREQUENCIES:
        point = moved(x.floats.point, "w", w)
        if holds_at(x.question.assume, point):  # the formula may rest on what is assumed of w
            yield from _at_one_frequency(Sample(x.question, x.answers, Floats(point, dice=x.floats.dice)))


def _at_one_frequency(x: Sample) -> Comparisons:
    w = x["w"] if x.has("w") else x.symbol("w")
    if w < 0:
        raise CannotTell
    magnitude, phase = x.answer("magnitude"), x.answer("phase")
    if phase is None:
        order = methods.near_point(lambda step: x.plant(x.boundary(w + step)), 0.0)[0]
        yield "magnitude", magnitude, Unsure(np.inf if order < 0 else 0.0)
        yield "phase", True, Unsure(order != 0)
        if "value" in x.answers:
            yield "value", x.answer("value"), Unsure(None if order < 0 else 0.0)
            yield "magnitude_db", x.answer("magnitude_db"), Unsure(np.inf if order < 0 else None)
            yield "phase_degrees", x.answer("phase_degrees"), None
    else:
        G = x.plant(x.boundary(np.array([w])))[0]
        if "value" in x.answers:
            yield "value", x.answer("value"), G * np.exp(-1j * w * _delay(x))
            yield _in_decibels(x, "magnitude_db", np.abs(G) if np.all(magnitude) else None)
            yield "phase_degrees", x.answer("phase_degrees"), np.degrees(phase)
        phase = phase + w * _delay(x)
        yield "magnitude", magnitude, np.abs(G)
        yield "phase", np.abs(G) * np.exp(1j * phase), G
        has_parameters = any(symbols_in(given) - {"s", "z"} for given in x.question.givens.values())
        for i, j in np.argwhere(np.reshape(magnitude, G.shape)):
            unwrapped, is_clear = _phase_by_roots(x, *entry_polynomials(x, i, j), w)
            same_turn = bool(abs(np.reshape(phase, G.shape)[i, j] - unwrapped) < 1)
            is_sure = is_clear and G.size == 1 and not has_parameters
            yield "phase", True, same_turn if is_sure else Unsure(same_turn)
    if "bandwidth" in x.answers:
        yield from _bandwidth(x, x.plant, poles(x))


def _roots(p: Array, dc: float) -> Array:
    """Those at `dc` are divided out first, since rounding would scatter a repeated one."""
    count = 0
    while len(p) > 1 and abs(np.polyval(p, dc)) <= 1e-15 * np.polyval(np.abs(p), dc):
        p, count = np.polydiv(p, [1.0, -dc])[0], count + 1
    return np.concatenate([np.full(count, dc), np.roots(p)])


def _phase_by_roots(x: Sample, above: Array, below: Array, w: float) -> tuple[float, bool]:
    """The phase that runs on from frequency zero, and whether floats tell it clearly.

    A root on the boundary turns it as a stable one does. It is nan past a root whose side is in doubt.
    """
    above, below = np.trim_zeros(above, "f"), np.trim_zeros(below, "f")
    roots = np.concatenate([_roots(above, x.dc), _roots(below, x.dc)])
    signs = np.concatenate([np.ones(len(above) - 1), -np.ones(len(below) - 1)])
    at_dc = np.abs(roots - x.dc) < _ROUNDING
    is_clear = bool(np.all(roots[at_dc] == x.dc))
    order, roots, signs = signs[at_dc].sum(), roots[~at_dc], signs[~at_dc]
    frequencies = np.abs(np.angle(roots) if x.discrete else roots.imag)
    off = np.abs(methods.growth(roots, x.discrete)) / np.maximum(np.abs(roots), 0.1)
    grazed = (off < 1e-3) & (frequencies < 1.01 * w + 1e-3)
    if np.any(off[grazed] > _ROUNDING):
        return np.nan, False
    is_clear &= not np.any(grazed)
    stable = roots * (1 - 10 * _ROUNDING) if x.discrete else roots - 10 * _ROUNDING * (np.abs(roots) + 0.1)
    roots = np.where(grazed, stable, roots)
    turns = np.angle((x.boundary(w) - roots) / (x.dc - roots))
    if x.discrete:
        inside = w + np.angle((1 - roots * np.exp(-1j * w)) / (1 - roots))
        turns = np.where(np.abs(roots) < 1, inside, turns)
    of_a_zero_at_dc = (np.pi + w) / 2 if x.discrete else np.pi / 2
    found = order * of_a_zero_at_dc + signs @ turns
    if (above[0] / below[0] * np.prod((x.dc - roots) ** signs)).real > 0:
        return found, is_clear
    slope = (signs @ (1 / (x.dc - roots))).real
    is_flat = not order and abs(slope) < 1e-7
    rises = order > 0 or (not order and not is_flat and slope > 0)
    return found - np.pi if rises else found + np.pi, is_clear and not is_flat


def _gain_margin(x: Sample, name: str, endless: float) -> Comparisons:
    """The loop is stable on the way to that gain, and there has a pole on the boundary or at infinity."""
    (above, below), limit = loop_polynomials(x), x.answer(name)
    is_endless = limit in (0, np.inf)
    for share in (0.25, 0.5, 0.75, 0.99):
        gain = (endless if is_endless else limit) ** share
        yield name, True, x.is_stable(methods.companion(np.polyadd(below, gain * above)))
    if not is_endless:
        closed, terms = np.polyadd(below, limit * above), np.polyadd(np.abs(below), limit * np.abs(above))
        roots, top = np.roots(closed), np.flatnonzero(terms)[0]
        distances = np.abs(methods.growth(roots, x.discrete)) / (methods.size(roots) + 1)
        yield name, np.min(distances, initial=abs(closed[top]) / terms[top]), 0.0


def _crossovers(x: Sample) -> tuple[Array, bool]:
    """The frequencies at which |L| is 1, and whether floats tell them clearly."""
    above, below = loop_polynomials(x)
    count = max(len(above), len(below))
    padded = [np.concatenate([np.zeros(count - len(p)), p]) for p in (above, below)]
    mirrored = [p[::-1] if x.discrete else p * (-1.0) ** np.arange(count) for p in padded]
    roots = np.roots(np.convolve(padded[0], mirrored[0]) - np.convolve(padded[1], mirrored[1]))
    roots = roots[roots != 0]
    frequencies = np.angle(roots) if x.discrete else roots.imag
    off = np.abs(methods.growth(roots, x.discrete)) / np.abs(roots)
    is_low = np.abs(frequencies) < 1e-5 * (1 if x.discrete else methods.size(roots))
    is_doubtful = (off < 1e-2) & ((off > 1e-9) | is_low)
    return frequencies[(off < 1e-6) & (frequencies > 0) & ~is_low], not np.any(is_doubtful)


def _plotted(x: Sample) -> Loop:
    above, below = (np.trim_zeros(p, "f") for p in loop_polynomials(x))
    return Loop(above if len(above) else np.zeros(1), below, _delay(x), x.discrete)


def _sure_if(is_clear: Any, value: Any) -> Any:
    return value if is_clear else Unsure(value)


def _delayed_gain_margins(x: Sample) -> Comparisons:
    plot = _plotted(x)
    (poles, is_clear), gains = plot.closed_poles(), plot.critical_gains()[0]
    yield CONCLUSION, True, _sure_if(is_clear, poles == 0)
    yield "gain_margin", x.answer("gain_margin"), np.min(gains[gains > 1], initial=np.inf)
    yield "lower_gain_margin", x.answer("lower_gain_margin"), np.max(gains[gains < 1], initial=0.0)


def _at_phase_crossover(x: Sample) -> Comparisons:
    """The gain margin takes L to -1 there."""
    gain, w, plot = x.answer("gain_margin"), x.answer("phase_crossover"), _plotted(x)
    yield _in_decibels(x, "gain_margin_db", gain)
    if w is None or gain in (None, np.inf):
        yield "phase_crossover", w is None, gain in (None, np.inf)
    elif w == np.inf:
        yield "phase_crossover", -1.0, gain * (-abs(plot.far) if plot.T else plot.far)
    else:
        yield "phase_crossover", -1.0, gain * plot.at(np.array([w or 1e-12]))


def _unstable_readings(x: Sample) -> Comparisons:
    """The gain margin is the nearest critical gain past which the loop is stable, or else the nearest."""
    plot = _plotted(x)
    is_clear = plot.closed_poles()[1]
    gains = np.sort(plot.critical_gains()[0])
    options = [*gains[gains < 1 + 1e-9][::-1], *gains[gains >= 1 + 1e-9][:8]]
    beyond = ((k, plot.closed_poles(k * (0.999 if k < 1 + 1e-9 else 1.001))[0]) for k in options)
    nearest = next((k for k, count in beyond if count == 0), options[0] if options else None)
    is_plain = len(gains) == 1 or (is_clear and len(gains) > 1 and np.all(np.diff(np.log(gains[:9])) > 0.01))
    yield (
        "gain_margin",
        x.answer("gain_margin"),
        _sure_if(is_plain and plot.unstable(plot.below)[0] == 0, nearest),
    )
    yield from _at_phase_crossover(x)
    w, is_clear = _crossovers(x)
    angles = np.angle(-replace(plot, T=0.0).at(w)) - w * plot.T
    angles = np.where(angles > 1e-9, angles - 2 * np.pi, angles)
    turn, at = (np.degrees(angles.max()), w[angles.argmax()]) if len(w) else (None, None)
    is_clear &= not np.any(np.diff(np.sort(angles)) < 1e-6) and not np.any(
        np.abs(np.sin(angles + w * plot.T)) < 1e-6
    )
    yield "phase_margin", x.answer("phase_margin"), _sure_if(is_clear, turn)
    yield "crossover", x.answer("crossover"), _sure_if(is_clear, at)


def _of_channels(x: Sample) -> Loop:
    """det(I + L) - 1 over a multiple of its denominator, with the numerator from values on a circle."""
    below = np.atleast_1d(np.poly(poles(x)).real)
    points = 1.1 * np.exp(2j * np.pi * (np.arange(len(below) + 4) + 0.5) / (len(below) + 4))
    L = loop(x, points)
    values = (np.linalg.det(np.eye(L.shape[-1]) + L) - 1) * np.polyval(below, points)
    above = np.linalg.solve(np.vander(points), values).real
    above = np.trim_zeros(np.where(np.abs(above) > 1e-11 * methods.size(above), above, 0.0), "f")
    return Loop(above if len(above) else np.zeros(1), below, 0.0, x.discrete)


def _nyquist(x: Sample) -> Comparisons:
    """Poles that a transfer matrix shares between its entries count too often here, but cancel out of N."""
    is_single = x.m == 1 and (x.p == 1 or x.option("loop") == "state")
    plot = _plotted(x) if is_single else _of_channels(x)
    (P, is_open_clear), (Z, is_clear) = plot.unstable(plot.below), plot.closed_poles()
    is_open_clear |= plot.unstable(np.trim_zeros(plot.below, "b"))[1]
    is_stable = is_clear and Z == 0
    if not is_single:  # its polynomials come from values, so they only confirm
        is_clear = is_open_clear = False
    yield "P", x.answer("P"), _sure_if(is_open_clear, P)
    yield "stable", x.answer("stable"), _sure_if(is_clear, is_stable)
    if "N" in x.answers:
        is_through = x.answer("N") is None and not is_clear
        yield "Z", x.answer("Z"), _sure_if(is_clear, None if is_through else Z)
        yield "N", x.answer("N"), _sure_if(is_clear and is_open_clear, None if is_through else Z - P)
    exact, found = x.answer("crossings"), plot.at(plot.real_frequencies()[: 1 if plot.T else None]).real
    if exact is None:
        values = plot.at(np.array([0.37, 1.13, 2.71]))
        yield "crossings", values.real, values
    elif len(plot.above) == len(plot.below) == 1 and not plot.T:
        yield "crossings", exact, plot.far
    else:
        found = np.where(np.abs(found) < 1e-9, 0.0, found)
        yield (
            "crossings",
            np.sort(exact),
            _sure_if(len(found) >= len(exact) and is_open_clear, np.sort(found)),
        )


def _margins(x: Sample) -> Comparisons:
    if x.has("delay"):
        yield from _delayed_gain_margins(x)
    else:
        yield from _gain_margin(x, "gain_margin", 1e4)
        yield from _gain_margin(x, "lower_gain_margin", 1e-4)
    if "phase_crossover" in x.answers:
        yield from _at_phase_crossover(x)
    if "crossover" not in x.answers:
        return
    w, is_clear = _crossovers(x)
    angles = np.angle(-loop(x, x.boundary(w))[:, 0, 0] * np.exp(-1j * w * _delay(x))) if len(w) else w
    found = {
        "phase_margin": np.degrees(np.min(np.abs(angles), initial=np.inf)),
        "crossover": w[np.argmin(np.abs(angles))] if len(w) else None,
        "delay_margin": np.min(angles % (2 * np.pi) / w, initial=np.inf),
    }
    far = methods.size(loop(x, np.array([1e12j])))
    if not x.discrete and far > 1 - 1e-6:
        found["delay_margin"] = 0.0
    is_clear &= abs(far - 1) > 1e-3 and not np.any(np.diff(np.sort(np.abs(angles))) < 1e-6)
    for name, value in found.items():
        yield name, x.answer(name), value if is_clear else Unsure(value)


def _no_margins(x: Sample) -> Comparisons:
    if x.has("delay"):
        count, is_clear = _plotted(x).closed_poles()
        yield ruled_out(_sure_if(is_clear, count == 0))
    else:
        yield ruled_out(is_internally_stable(x))
    if "gain_margin" in x.answers:
        yield from _unstable_readings(x)


def _is_bounded(x: Sample, given: str) -> Possible:
    if x.has(given):
        stable = (decays(x, methods.companion(below)) for _, below in fractions(x, given))
        return methods.both(is_proper(x, given), *stable)
    A = x["A"]
    if decays(x, A) is True:
        return True
    return seems(decays(x, methods.minimal_part(A, x["B"], x["C"]), methods.size(A)))


def _unbounded(x: Sample) -> Comparisons:
    systems = ["G", "uncertainty"] if x.has("uncertainty") else ["G"]
    yield ruled_out(methods.both(*(_is_bounded(x, name) for name in systems)))


def _peak(x: Sample, G: Response) -> float:
    """The highest gain on a grid, which closes in on each of its hilltops."""
    w = np.sort(_grid(x, poles(x)))
    gains = _gains(x, G, w)
    tops = np.flatnonzero((gains >= np.roll(gains, 1)) & (gains >= np.roll(gains, -1)))
    tops = tops[np.argsort(-gains[tops])][:4]
    low, high = w[np.maximum(tops - 1, 0)], w[np.minimum(tops + 1, len(w) - 1)]
    for _ in range(6):
        w = np.linspace(low, high, 17, axis=1)
        gains = _gains(x, G, w.ravel()).reshape(w.shape)
        best, step = w[np.arange(len(w)), gains.argmax(axis=1)], (high - low) / 16
        low, high = best - step, best + step
    ends = np.array([1e-9, np.pi if x.discrete else 1e13])
    return max(gains.max(), _gains(x, G, ends).max())


def _at_least(exact: float, found: float) -> float | Unsure:
    """A search for a peak may fall short, but cannot overshoot."""
    return found if found > exact else Unsure(found)


def _norm(x: Sample) -> Comparisons:
    hinf, w = x.answer("hinf"), x.answer("peak_frequency")
    yield "hinf", hinf, _at_least(hinf, _peak(x, x.plant))
    yield "peak_frequency", hinf, _gains(x, x.plant, np.array([np.clip(w, 1e-13, 1e15)]))
    if x.answer("h2") == np.inf:
        yield "h2", True, Unsure(methods.size(x.plant(np.array([1e15j]))) > 1e-9)
        return

    def power(w: Array) -> Array:
        return np.sum(np.abs(x.plant(x.boundary(w))) ** 2, axis=(1, 2))

    yield "h2", x.answer("h2"), np.sqrt(methods.integral(power, *band(x, poles(x))) / np.pi)


def _small_gain(x: Sample) -> Comparisons:
    peak = np.divide(1.0, x.answer("margin"))
    yield "margin", peak, _at_least(peak, _peak(x, x.plant))
    if x.has("uncertainty"):
        found = _peak(
            x, lambda points: x.plant(points) @ x.given_on("uncertainty", x.question.variable, points)
        )
        yield "gain", x.answer("gain"), _at_least(x.answer("gain"), found)
        yield (
            "guaranteed",
            x.answer("guaranteed"),
            False if found > 1 + 1e-6 else Unsure(bool(found < 1 - 1e-9)),
        )


def _observer_noise(x: Sample) -> Comparisons:
    """The error of a current observer is that of its prediction, less what the update takes away."""
    A, C, L, unit = x["A"], x["C"], x["L"], np.eye(x.n)
    if x.question.observer_kind == "current":
        model = A - A @ L @ C, -A @ L, unit - L @ C, -L
    else:
        model = A - L @ C, -L, unit, 0 * L
    yield "G", x.answer("G"), methods.transfer(*model, x.s)
    if "bandwidth" in x.answers:

        def length(points: Array) -> Array:
            return np.linalg.norm(methods.transfer(*model, points), axis=2, keepdims=True)

        yield from _bandwidth(x, length, np.linalg.eigvals(model[0]))


CHECKS: dict[tuple[str, str], Check] = {
    ("frequency-response", "solved"): _frequency_response,
    ("margins", "solved"): _margins,
    ("margins", "impossible"): _no_margins,
    ("nyquist", "solved"): _nyquist,
    ("norm", "solved"): _norm,
    ("norm", "impossible"): _unbounded,
    ("small-gain", "solved"): _small_gain,
    ("small-gain", "impossible"): _unbounded,
    ("observer-noise", "solved"): _observer_noise,
}
