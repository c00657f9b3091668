"""A sum of complex exponentials as real envelopes times cosines and sines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._algebra import atoms, facts, functions
from .._algebra.balls import enclose
from .._algebra.scalar import J_ATOM, PI_VALUE, ZERO, J, Scalar, total
from .._algebra.signs import is_complex, linear_in, signs
from .._algebra.zero import Mode, modes
from .names import Names

# A sum of waves under one envelope: each wave is None or ("cos" or "sin", angle), with its coefficient.
Envelope = tuple[Scalar, tuple[tuple[Scalar, Scalar], ...]]
Wave = tuple[str, Scalar] | None
Waves = dict[Wave, Scalar]


def in_waves(x: Scalar, names: Names, *, real: bool) -> dict[Envelope, Waves]:
    """x by real exponentials, with conjugate ones paired into cosines and sines."""
    return _in_waves(x, names, real)


@facts.remembered
def _in_waves(x: Scalar, names: Names, real: bool) -> dict[Envelope, Waves]:
    turning: dict[Envelope, dict[Scalar, list[tuple[int, Scalar]]]] = {}  # by angle, each with its sense
    seen: list[Scalar] = []
    below = x.denominator
    for mode in sorted(modes(x), key=_mode_order):
        if x.frame.abridged:
            rate, angle = functions.real_part(mode.rate), functions.imaginary_part(mode.rate)
        else:
            rate, angle = _parts(names.renamed(mode.rate, real=real))
        bases = []
        for variable, base in sorted(mode.bases.items(), key=lambda pair: pair[0].key):
            size, turn = _polar(base) if real else (base, ZERO)
            if size != 1:
                bases.append((variable, _as_seen(size, seen)))
            angle += turn * variable
        rate, angle, c = _as_seen(rate, seen), _as_seen(angle, seen), mode.coefficient / below
        if not x.frame.abridged:
            c = names.renamed(c, real=real)
        sense = -1 if angle and angle.content() < 0 else 1
        by_angle = turning.setdefault((rate, tuple(bases)), {})
        by_angle.setdefault(-angle if sense < 0 else angle, []).append((sense, c))
    found = {
        envelope: {w: names.renamed(c, real=real) for w, c in _paired(by_angle) if c}
        for envelope, by_angle in turning.items()
    }
    return {envelope: waves for envelope, waves in found.items() if waves}


def _paired(by_angle: dict[Scalar, list[tuple[int, Scalar]]]) -> Iterator[tuple[Wave, Scalar]]:
    """Euler's formula: a e^(jθ) + b e^(-jθ) is (a + b) cos θ + j(a - b) sin θ."""
    for angle, heights in by_angle.items():
        yield ("cos", angle) if angle else None, total([c for _, c in heights])
        if angle:
            yield ("sin", angle), total([-c if sense < 0 else c for sense, c in heights]) * J


def with_lowered_power(envelope: Envelope, waves: Waves) -> tuple[Envelope, Waves]:
    """k a^(k - 1) for (k/a) a^k, where the base has a parameter."""
    rate, bases = envelope
    if len(bases) != 1 or list(waves) != [None]:
        return envelope, waves
    (exponent, base), c = bases[0], waves[None]
    if not base.symbols or base.denominator != 1 or any(a.kind != atoms.SYMBOL for a in base.atoms):
        return envelope, waves
    while (c.denominator / base).denominator == 1:
        exponent, c = exponent - 1, c * base
    return (rate, ((exponent, base),)), {None: c}


def _as_seen(x: Scalar, seen: list[Scalar]) -> Scalar:
    """Two abridged numbers may be equal, or opposite, under different names. The first name is kept."""
    if not x.frame.abridged:
        return x
    for earlier in seen:
        for y in (earlier, -earlier):
            if enclose(x).overlaps(enclose(y)) and not x - y:
                return y
    seen.append(x)
    return x


def beside_j(x: Scalar) -> tuple[Scalar, Scalar]:
    """The parts without and with the imaginary unit."""
    across, up = linear_in(x.numerator, J_ATOM) or (x.numerator, ZERO)
    return across / x.denominator, up / x.denominator


@facts.remembered
def _parts(rate: Scalar) -> tuple[Scalar, Scalar]:
    """The real and imaginary parts of an exponent, which may hold sines."""
    if rate.frame.exponential:
        return functions.real_part(rate), functions.imaginary_part(rate)
    return beside_j(rate)


@facts.remembered
def _polar(base: Scalar) -> tuple[Scalar, Scalar]:
    """Size and angle, where the signs of the two parts are known well enough."""
    if not is_complex(base) or any(atom.kind == atoms.ROOT and atom.symbols for atom in base.atoms):
        return base, ZERO
    if len(found := modes(base)) == 1 and not is_complex(found[0].coefficient / base.denominator):
        turn = functions.imaginary_part(found[0].rate)
        return base * functions.exp(-J * turn), turn
    across, up = functions.real_part(base), functions.imaginary_part(base)
    if base.symbols:
        if not across:
            flip = -1 if up.content() < 0 else 1
            return up * flip, PI_VALUE * flip / 2
        if signs(across) == facts.POSITIVE:
            return functions.absolute(base), functions.atan(up / across)
        if signs(up) not in (facts.POSITIVE, facts.NEGATIVE):
            return base, ZERO
        return functions.absolute(base), PI_VALUE * min(signs(up)) / 2 - functions.atan(across / up)
    (side,), (height,) = signs(across), signs(up)
    if not side:
        return functions.absolute(base), PI_VALUE * height / 2
    angle = functions.atan(up / across)
    return functions.absolute(base), angle if side > 0 else angle + PI_VALUE * height


def centre(x: Scalar) -> Scalar:
    """The rotation that, divided out, leaves a sum of conjugate exponentials real."""
    angles = [beside_j(mode.rate)[1] for mode in modes(x)]
    distinct = list(dict.fromkeys(angles))
    return functions.exp(J * total(distinct) / len(distinct))


def _mode_order(mode: Mode) -> tuple[Any, ...]:
    """The constant first, then the slowest decay."""
    return _order(mode.rate, *mode.bases.values())


@facts.remembered
def _order(rate: Scalar, *bases: Scalar) -> tuple[Any, ...]:
    value = functions.approximate(rate)
    sizes = [-abs(functions.approximate(base)) for base in bases]
    return bool(rate or bases), sizes, -round(value.real, 9), abs(round(value.imag, 9)), -value.imag
