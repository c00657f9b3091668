"""What can be worked out from a transfer function, or comes to one."""

from __future__ import annotations

import re
from contextlib import suppress

from ..._algebra.functions import sqrt
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._base.errors import MathError
from ..._base.terms import Term, call, const, literal, term
from ..._kernel.values import Value, symbols_in
from ..comparing.values import agree
from .data import Data, Found
from .matrices import resolvent

DAMPING, FREQUENCY, OVERSHOOT = "zeta|xi", "omega[n0]|w[n0]", "Mp|PO|OS"
SETTLING, PEAK, DAMPED = "[Tt]s", "[Tt]p", "omegad|wd"
_SETTLING_RULES = (40, 30, 46)  # tenths of a time constant, for 2%, 5% and 1%


def transfer_function(data: Data, _name: str, written: Value) -> Found:
    if "s" not in symbols_in(written):
        return
    A, B, C, D = data.state_matrix(), data.matrix("B"), data.matrix("C"), data.named("D")
    with suppress(MathError):
        if A and B and C:
            G = literal(C @ resolvent(A) @ B)
            yield "transfer-function", data.sheet.evaluate(G + literal(D) if D else G)
    if isinstance(written, Scalar) and "s" in written.denominator.symbols:
        yield from (("transfer-function", G) for G in data.signals.transfer_functions())


def closed_loop(data: Data, name: str, written: Value) -> Found:
    """One of the first order is met by chance, unless its name says what it is."""
    if not isinstance(written, Scalar) or "s" not in written.denominator.symbols:
        return
    if written.denominator.size > 2 or re.search("^T|cl", name):
        for L in (x for x in data.loops() if ONE + x):
            yield from (("closed-loop", G / (ONE + L)) for G in (L, ONE, *data.functions()))


def transform(data: Data, name: str, written: Value) -> Found:
    """y(t) of Y(s), and the other way."""
    other = data.named(f"(?i){re.escape(name)}")
    ours, theirs = symbols_in(written), symbols_in(other)
    if ours ^ theirs == {"s", "t"} and len(ours) < 4 and ours.isdisjoint(data.sheet.signals):
        in_time, in_s = (written, other) if "t" in ours else (other, written)
        if agree(data.worked_out("laplace", in_time), in_s):
            yield "transform", written


def coefficient(data: Data, name: str, written: Value) -> Found:
    """a1 is that of s, or the first after the leading one. Zero and one are met by chance."""
    index = int(name[-1])
    for p in data.stated_polynomials()[:1] if written not in (ZERO, ONE) else ():
        yield from (("coefficient", p[k]) for k in (index, p.degree - index) if 0 <= k < p.degree)


def second_order(data: Data, name: str, written: Value) -> Found:
    """The textbook's formulas, in the stated figures or in those of the latest transfer function."""
    if not isinstance(written, Scalar) or written in (ZERO, ONE):
        return
    zeta, omega = data.named(DAMPING), data.named(FREQUENCY)
    formulas = _from_the_figures(data, name) + _from_the_poles(name, zeta, omega)
    for G in data.functions()[:1]:
        p = Poly.of(G.denominator, "s").monic()
        if p.degree == 2 and p[0]:
            zeta, omega = p[1] / (sqrt(p[0]) * 2), sqrt(p[0])
            formulas += _from_the_poles(name, zeta, omega)
            formulas += _for_name(name, {DAMPING: [literal(zeta)], FREQUENCY: [literal(omega)]})
    for formula in formulas:
        with suppress(MathError):
            yield "second-order", data.sheet.evaluate(formula)


def _from_the_poles(name: str, damping: Value, frequency: Value) -> list[Term]:
    if not _is_number(damping) or not _is_number(frequency):
        return []
    zeta, omega = literal(damping), literal(frequency)
    damped = omega * call("sqrt", term(1) - zeta * zeta)
    overshoot = call("exp", -const("pi") * zeta * omega / damped)
    formulas = {
        SETTLING: [term(n) / (zeta * omega * 10) for n in _SETTLING_RULES],
        PEAK: [const("pi") / damped],
        DAMPED: [damped],
        OVERSHOOT: [overshoot, overshoot * 100],
    }
    return _for_name(name, formulas)


def _from_the_figures(data: Data, name: str) -> list[Term]:
    """The damping for an overshoot, and the frequency for a settling time."""
    overshoot, settling, zeta = data.named(OVERSHOOT), data.named(SETTLING), data.named(DAMPING)
    formulas = {}
    if _is_number(overshoot):
        logs = [call("log", x) for x in (literal(overshoot), literal(overshoot) / 100)]
        formulas[DAMPING] = [-x / call("sqrt", const("pi") * const("pi") + x * x) for x in logs]
    if _is_number(settling) and _is_number(zeta):
        formulas[FREQUENCY] = [term(n) / (literal(zeta) * literal(settling) * 10) for n in _SETTLING_RULES]
    return _for_name(name, formulas)


def _for_name(name: str, formulas: dict[str, list[Term]]) -> list[Term]:
    return [x for pattern, found in formulas.items() if re.fullmatch(pattern, name) for x in found]


def _is_number(value: Value) -> bool:
    return isinstance(value, Scalar) and not value.symbols
