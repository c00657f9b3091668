"""The Kalman filter's recursion on given samples."""

from __future__ import annotations

from ..._algebra.matrix import Matrix, hstack
from ..._base.terms import Term, add, literal, matrix
from ..._kernel.goals.regulators import X0, U, Y, input_at, sample
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import I, entry, inv, same
from ..._kernel.posed import varying
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import BY_HAND
from ..shared.compensator import A, B, C, D, is_direct
from ..shared.finite_horizon import recursion_table
from ..shared.varying_filter import noise_at
from ..shared.weights import estimation_equation, require_pivot, symmetric_part
from ..shared.working import numbers

_WORKED_SAMPLES = 3  # of a longer record, the first two are worked and the table has the rest
_SHOWN_SAMPLES = 5  # up to so many are all worked on the page, though marked as above


def solve(d: Derivation) -> Answers:
    equation, count = estimation_equation(d), d[Y].cols
    _require_inputs(d, count)
    x, P = X0, symmetric_part(d, "P0", "P_s")
    driven = input_at(d.question, 0) is not None
    d.say(
        "kalman-recursion",
        about={"W": equation.Q, "R": equation.R, "driven": driven, "direct": driven and is_direct(d)},
        look=Look.PLAIN
        if d.question.symbols - set("k" if varying(d.question) else "")
        else Look.ROUNDED_PART,
    )
    if varying(d.question):
        d.aside("kalman-varying")
    inputs = [_input(d, k) if k < count - 1 or is_direct(d) else None for k in range(count)]
    rows, estimates, covariances = [], [], []
    for k in range(count):
        shown = k < 2 or count <= _WORKED_SAMPLES
        level, marks = Level.BRIEF if shown or count <= _SHOWN_SAMPLES else Level.HIDDEN, int(shown)
        if k:
            u = inputs[k - 1]
            x = d.let(
                f"xbar_{k}",
                A * x + B * u if u else A * x,
                "kalman-predict",
                about={"k": k},
                level=level,
                marks=marks,
            )
            slips = {"no-process-noise": A * P * A.T}
            W = noise_at(d, "Qw", equation.Q, k - 1)
            P = d.let(f"Pbar_{k}", A * P * A.T + W, level=level, marks=marks, slips=slips)
        before = [x, P]
        now = equation._replace(R=noise_at(d, "Rv", equation.R, k))
        L, x, P = _update(d, now, k, x, P, inputs[k] if is_direct(d) else None, level, marks)
        rows.append((k, [*before, L, x, P] if d.n == 1 else [L, x, P]))
        estimates.append(x)
        covariances.append(P)
    if count > 1:
        heads = ["L_k", "xhat_k", "Phat_k"]
        if d.n == 1:
            heads = ["xbar_k", "Pbar_k", *heads]
        recursion_table(d, "kalman-table", heads, rows)
    kept = I - L * C
    joseph = kept * before[1] * kept.T + L * now.R * L.T
    terms = _joseph_terms(d, kept, before[1], L, now.R)
    answers = {
        "P": d.let(
            "P",
            joseph,
            "kalman-joseph",
            claims=lambda x: [same(x, P)],
            before=terms,
            about={"last": P},
            level=Level.ANSWER,
            look=Look.BOX | Look.DECIMALS | (Look.PLAIN if d.n == 1 and not terms else Look.NO_NUMBERS),
            marks=1,
        ),
        "L": d.let(
            "L",
            L,
            "kalman-last",
            level=Level.ANSWER,
            look=Look.BOX | Look.NO_NUMBERS | Look.DECIMALS,
            marks=1,
        ),
        "estimates": d.let(
            "Xhat",
            matrix([estimates]),
            name="estimates",
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE | Look.DECIMALS,
            marks=1,
        ),
    }
    variances = hstack([Matrix([d[M][i, i]] for i in range(d.n)) for M in covariances])
    d.figure("filter-estimates", {"estimates": answers["estimates"], "variances": literal(variances)})
    return answers


def _joseph_terms(d: Derivation, kept: Term, P: Term, L: Term, R: Term) -> tuple[Term, ...]:
    if d.n > 2 or d[P].symbols or d[L].symbols:
        return ()
    if d.n == d.p == 1:
        pairs = ((kept, P), (L, R))
        return (add(*(Term("mul", (entry(M, 0, 0) ** 2, entry(X, 0, 0)), "dot") for M, X in pairs)),)
    return (add(*(numbers(d, M) * numbers(d, X) * numbers(d, M.T) for M, X in ((kept, P), (L, R)))),)


def _require_inputs(d: Derivation, count: int) -> None:
    if input_at(d.question, 0) is None:
        return
    if not d.has("B"):
        raise Unanswerable("u", "an input needs B")
    least = count if is_direct(d) else count - 1
    if d[U].cols not in (1, least, count):
        raise Unanswerable("u", f"y has {count} samples, so u needs {count} columns, or one that is held")


def _input(d: Derivation, k: int) -> Term | None:
    u = input_at(d.question, k)
    return d.let(f"u_{k}", u, level=Level.HIDDEN) if u else None


def _corrected(d: Derivation, x: Term, L: Term, y: Term, innovation: Term) -> tuple[Term, ...]:
    """The update in numbers. The innovation is the measurement less its prediction, even if that is zero."""
    if d.n > BY_HAND or d.p > 1 or any(d[M].symbols for M in (x, L, innovation)):
        return ()
    measured, predicted = (literal(d[M][0, 0]) for M in (y, y - innovation))
    return (Term("add", (numbers(d, x), numbers(d, L) * Term("add", (measured, -predicted)))),)


def _update(
    d: Derivation, equation: Riccati, k: int, x: Term, P: Term, u: Term | None, level: Level, marks: int
) -> tuple[Term, Term, Term]:
    """The gain, the estimate and its covariance."""
    require_pivot(d, equation, P)
    y = d.let(f"y_{k}", sample(Y, d.p, k), level=Level.HIDDEN)
    S = d.let(
        f"S_{k}", C * P * C.T + equation.R, "kalman-update", about={"k": k, "y": y}, level=level, marks=marks
    )
    L = d.let(
        f"L_{k}", P * C.T * inv(S), level=level, marks=marks, slips={"predictor-gain": A * P * C.T * inv(S)}
    )
    innovation = y - C * x - D * u if u else y - C * x
    working = _corrected(d, x, L, y, innovation)
    look = Look.NO_NUMBERS if working else Look.PLAIN
    x = d.let(f"xhat_{k}", x + L * innovation, before=working, level=level, look=look, marks=marks)
    return L, x, d.let(f"Phat_{k}", (I - L * C) * P, level=level, marks=marks)
