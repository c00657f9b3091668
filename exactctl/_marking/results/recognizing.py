"""The verdict on a bare result, if it is one that its name suggests."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress

from ..._algebra.functions import substitute
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar, symbol
from ..._base.errors import MathError
from ..._kernel.values import Value, paired, symbols_in
from ..comparing.rounding import is_rounded
from ..comparing.values import agree, distance, is_telling
from ..equations.solutions import Condition, distinct_roots_of, solves
from ..findings import Judgement, Remark
from ..sheet import own_name
from ..sides.side import Side
from ..verdicts.doubts import is_unworked, outline
from . import functions, loops, matrices
from .data import LARGEST, Data, Found
from .functions import DAMPED, DAMPING, FREQUENCY, OVERSHOOT, PEAK, SETTLING

_NEAR = 0.05  # the relative difference beyond which rounding is not tried
_FUNCTION = r"[GHTWPSM]\w*"
_KINDS: list[tuple[str, Callable[[Data, str, Value], Found]]] = [
    (_FUNCTION, functions.transfer_function),
    (_FUNCTION, functions.closed_loop),
    (r"\w+", functions.transform),
    (r"(?:a|alpha|beta)\d", functions.coefficient),
    ("|".join((DAMPING, FREQUENCY, OVERSHOOT, SETTLING, PEAK, DAMPED)), functions.second_order),
    (loops.CROSSOVER, loops.crossover),
    (loops.PHASE_MARGIN, loops.phase_margin),
    (loops.GAIN_MARGIN, loops.gain_margin),
    (loops.LIMITING_GAIN, loops.limiting_gain),
    (loops.ERROR_CONSTANT, loops.error_constant),
    (loops.ERROR, loops.steady_error),
    (loops.CENTROID, loops.centroid),
    ("[PZN]", loops.nyquist_count),
    (r"[BC]\w+", matrices.of_a_realization),
    ("[ABC]", matrices.of_the_equations),
    (r"(?:var)?[Pp]hi\w*", matrices.transition),
    (r"(?:[vpqwe]|xi|nu)\w{0,2}", matrices.eigenvector),
    (r"[PQTVMS]\w*", matrices.modal_matrix),
    ("P", matrices.lyapunov),
    (r"[AJD]\w*|Lambda", matrices.canonical_form),
    (r"[A-Z]\w*'?", matrices.row_reduced),
    (r"[KLFG]\w*", matrices.gain),
]


def result(data: Data, name: str, side: Side) -> Judgement | None:
    """The verdict on name = side. To copy an earlier value of the name is to show nothing."""
    if not isinstance(side.true, Scalar | Matrix):
        return None
    sheet = data.sheet
    for reference in (x for x in data.references if own_name(x) == name and sheet.true[x] == side.true):
        own = sheet.definitions[reference]
        is_rewritten = own.source and side.source and outline(own.source) != outline(side.source)
        if is_rewritten and side.symbols and is_telling(side.true) and is_unworked(side):
            return Judgement("correct", [Remark("is-rewriting", {"line": own.line})])
        return None
    for candidates in (kind for pattern, kind in _KINDS if re.fullmatch(pattern, name)):
        with suppress(MathError):
            for kind, value in candidates(data, name, side.true):
                if verdict := _compared(data, value, side):
                    return Judgement(verdict, [Remark(f"is-{kind}")])
    return _root(data, name, side) if re.fullmatch(r"[pzs]\d|s", name) and not side.symbols else None


def _compared(data: Data, value: Value, side: Side) -> str | None:
    pairs = paired(value, side.true)
    if not pairs or symbols_in(value) != side.symbols or any(distance(x, y) > _NEAR for x, y in pairs):
        return None
    if agree(value, side.true):
        return "correct"
    has_decimals = any("." in x.data for x in side.term.walk() if x.op == "num")
    return "rounded" if has_decimals and is_rounded(value, side.term, data.sheet.evaluate) else None


def _root(data: Data, name: str, side: Side) -> Judgement | None:
    """p1 is a pole of the latest transfer function, z1 a zero, and s either, or a root of a polynomial."""
    options = []
    for G in data.functions()[:1]:
        options += [("pole", G.denominator)] if name[0] != "z" else []
        options += [("zero", G.numerator)] if name[0] != "p" else []
    if name[0] != "z":
        options += [("root", p.expression("s")) for p in data.stated_polynomials()[:1]]
    for kind, x in options:
        p = distinct_roots_of(x, "s") if x.symbols == {"s"} else None
        if p and p.degree <= LARGEST and (found := solves(data.sheet, Condition("s", 0, p), side)):
            return Judgement(found.verdict, [Remark(f"is-{kind}")])
    return None


def characteristic_equation(data: Data, gap: Scalar) -> Judgement | None:
    """The verdict if gap = 0 is that of a matrix or a loop above."""
    variables = gap.symbols & {"s", "z", "lambda"}
    if len(variables) != 1 or gap.denominator.symbols:
        return None
    written = substitute(gap, {min(variables): symbol("s")})
    ratios = (p / written for p in data.characteristic_polynomials())
    if Poly.of(written, "s").degree > 1 and any(x and "s" not in x.symbols for x in ratios):
        return Judgement("correct", [Remark("is-characteristic")])
    return None


def realization(data: Data) -> Judgement | None:
    """The verdict on the equation that completes a model, if that has a transfer function above."""
    if data.functions() and data.signals.latest_output() in data.functions():
        return Judgement("correct", [Remark("is-realization")])
    return None
