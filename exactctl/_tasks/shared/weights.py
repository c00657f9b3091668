"""From the weights of a cost or the covariances of noise to a Riccati equation, and its hypotheses."""

from __future__ import annotations

from ..._algebra.truth import FALSE, TRUE, witness
from ..._base.errors import MathError
from ..._base.terms import Term, call, ref, sym
from ..._kernel.goals.regulators import BW, bryson, joint_weight, semidefinite
from ..._kernel.goals.riccati import Riccati, symmetric
from ..._kernel.notation import generic, gt, hidden_polynomial, inv, negation, provided, same, stable
from ..._kernel.record import Level, Look
from ..derivation import Derivation, Unanswerable
from .compensator import A, B, C, D, is_direct
from .duality import rank_test
from .hamiltonian import pair_of
from .riccati_equation import stabilizing_solution, symmetric_weight
from .unweighted import detectability_test


def control_equation(d: Derivation) -> Riccati:
    """The regulator's Riccati equation, from weights on the state or on the output."""
    Q, R = _weight(d, "Q", "x_max"), _weight(d, "R", "u_max")
    N = ref("cross") if d.has("cross") and any(d[ref("cross")]) else None
    if d.question.options.get("weights") == "output":
        on_y, direct = Q, is_direct(d)
        Q = d.let("Q_x", C.T * on_y * C, "lqr-output-weight", about={"direct": direct}, marks=1)
        if direct:
            R = d.let("R_u", R + D.T * on_y * D, marks=1)
            N = d.let("N_x", C.T * on_y * D + N if N else C.T * on_y * D, marks=1)
    if d[semidefinite(R) if d.discrete else gt(R, 0)] == FALSE:
        kind = "semidefinite" if d.discrete else "definite"
        raise Unanswerable("R", f"R must be positive {kind}, or else the cost may have no minimum")
    return Riccati(A, B, Q, R, d.discrete, N)


def _weight(d: Derivation, name: str, bounds: str) -> Term:
    """The given weight, or that of Bryson's rule."""
    if d.has(name):
        return symmetric_weight(d, name)
    slips = {"bryson-unsquared": inv(call("diag", ref(bounds)))}
    key = "lqr-bryson" if name == "Q" or d.has("Q") else ""
    return d.let(name, bryson(ref(bounds)), key, marks=1, slips=slips)


def symmetric_part(d: Derivation, name: str, symbol: str) -> Term:
    """A covariance or a final weight, which must be semidefinite."""
    M = ref(name)
    if not d.holds(same(M, M.T)):
        M = d.let(symbol, symmetric(M), "lqr-symmetric-part", about={"matrix": M})
    if d[semidefinite(M)] == FALSE:
        raise Unanswerable(name, f"{name} must be positive semidefinite")
    return M


def estimation_equation(d: Derivation) -> Riccati:
    """The filter's Riccati equation, as the dual of a regulator's."""
    Qw, Rv = _covariance(d, "Q_w", "Ro"), _covariance(d, "R_v", "Qo")
    if not d.discrete and d[gt(Rv, 0)] == FALSE:
        raise Unanswerable("Rv", "in continuous time Rv must be positive definite")
    if d[BW] != d[call("eye", d.n)]:
        Qw = d.let("W", BW * Qw * BW.T, "kalman-process-noise", marks=1)
    return Riccati(A.T, C.T, Qw, Rv, d.discrete, dual=True)


def _covariance(d: Derivation, symbol: str, weight: str) -> Term:
    """The given covariance, or the inverse of an observer's weight."""
    name = symbol.replace("_", "")
    if d.has(name):
        return symmetric_part(d, name, f"{symbol}s")
    M = symmetric_part(d, weight, f"{weight[0]}_os")
    if d[gt(M, 0)] == FALSE:
        raise Unanswerable(weight, f"{weight} must be positive definite")
    key = "kalman-observer-weights" if weight == "Ro" or d.has("Qw") else ""
    return d.let(symbol, inv(M), key, marks=1, slips={"weight-as-covariance": M})


def require_pivot(d: Derivation, equation: Riccati, P: Term) -> None:
    """Refuses data for which the matrix that the gain inverts is not positive definite."""
    if d[gt(equation.pivot(P), 0)] != FALSE:
        return
    if equation.dual:
        raise Unanswerable("Rv", "CPC' + Rv is singular, so the gain of the filter is not determined")
    raise Unanswerable("R", "R + B'PB is not positive definite, so no single input is the best")


def steady_solution(d: Derivation, equation: Riccati) -> Term:
    """The hypotheses, and then the stabilizing solution; or that of an earlier part with the same data."""
    e = equation
    return d.call(_steady_solution, e.A, e.B, e.Q, e.R, e.cross, e.dual)


def _steady_solution(d: Derivation, A: Term, B: Term, Q: Term, R: Term, N: Term | None, dual: bool) -> Term:
    equation = Riccati(A, B, Q, R, d.discrete, N, dual)
    _hypotheses(d, equation)
    d.say("lqr-equation", about={"dual": dual, "left": equation.residual(sym("P"))}, look=Look.PARAGRAPH)
    P = stabilizing_solution(d, equation, Look.DECIMALS, weight="Rv" if dual else "R")
    require_pivot(d, equation, P)
    return P


def _tested(d: Derivation, test: Term) -> Term | None:
    """A claim that states the outcome of a test; None if the parameters leave it out of reach."""
    try:
        outcome = d[test]
    except MathError:
        return None
    if outcome in (TRUE, FALSE):
        return test if outcome == TRUE else negation(test)
    return provided(test) if witness(outcome) else None


def _hypotheses(d: Derivation, equation: Riccati) -> None:
    """States whether the pair is stabilizable, the weights definite and the cost detectable."""
    pair, dual, s = pair_of(equation), equation.dual, d.s
    hidden = hidden_polynomial(equation.A, equation.B, s)
    if d[stable(generic(hidden), s)] == FALSE:
        return
    d.say("lqr-hypotheses", about={"dual": dual})
    if d.n == 1 and not d.question.keeps_released_steps:
        d.aside("lqr-one-state", about={"dual": dual})
        d.let(f"W_{pair.side.subscript}", pair.B, level=Level.HIDDEN)  # for a hand derivation that writes it
    else:
        rank_test(d, pair.side, pair.A, pair.B)
    if claim := _tested(d, stable(hidden, s)):
        d.claim(
            "lqr-stabilizable",
            claim,
            about={"dual": dual, "full": d.holds(same(hidden, 1)), "hidden": generic(hidden)},
        )
    weights = [_tested(d, gt(equation.R, 0)), _tested(d, semidefinite(joint_weight(equation)))]
    if not weights[0] or not weights[1]:
        return
    definite, signed = (claim.op != "not" for claim in weights if claim)
    about = {"dual": dual, "Q": equation.Q, "R": equation.R, "crossed": bool(equation.cross)}
    about["strict"] = not equation.cross and d.holds(gt(equation.Q, 0))
    if about["strict"]:
        weights[1] = gt(equation.Q, 0)
    d.claim("lqr-definite", weights[0], weights[1], about=about | {"definite": definite, "signed": signed})
    if signed and (definite or not equation.cross):
        F, Q = equation.uncrossed()
        if claim := _tested(d, stable(hidden_polynomial(F.T, Q, s), s)):
            about |= {"seen": claim.op != "not", "F": F.T if dual else F, "Q": Q}
            d.claim("lqr-detectable", claim, about={**about, **detectability_test(d, equation)})
