"""The closed loop from the reference, with an integrator and a feedforward gain."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.terms import Term, matrix, ref
from ..._kernel.notation import I, block, charpoly, eye, invertible, same, subs
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import in_factors, inverse
from ..shared.compensator import KI, B, C, D, K, applied_gain, augmented, dc, is_direct, rest_matrix, zeros
from ..shared.pole_placement import closed_loop
from ..shared.stability import stability_verdict
from ..shared.transfer_function import from_model
from ..shared.working import numbers


def solve(d: Derivation) -> Answers:
    n, p, direct = d.n, d.p, is_direct(d)
    answers = {} if d.has("feedforward") else {"N": _feedforward(d)}
    N = answers.get("N", ref("feedforward"))
    with d.unmarked():
        plant, inputs = augmented(d, "integral-plant")
    gain = d.let("K_a", matrix([[K, KI]]), "reference-gains", cuts=((), (n,)))
    seen = matrix([[C, zeros(p, p)]])
    model = {
        "A": closed_loop(d, plant, inputs, gain),
        "B": matrix([[B * N], [D * N - eye(p) if direct else -eye(p)]]),
        "C": seen + applied_gain(d, D * gain) if direct else seen,
        "D": D * N if direct else zeros(p, p),
    }
    for name, formula in model.items():
        answers[name] = d.let(
            f"{name}_cl",
            formula,
            "reference-model" if name == "A" else "",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=int(name in "AB"),
        )
    answers["G"] = G = from_model(d, answers["A"], answers["B"], answers["C"], answers["D"], "G")
    formula = charpoly(answers["A"], d.s)
    answers["polynomial"] = chi = d.let(
        "chi(s)", formula, "reference-polynomial", after=in_factors(d, d[formula]), marks=1
    )
    d.box(G, chi)
    answers["stable"] = stability_verdict(d, chi, "separation-stable")
    if d.holds(answers["stable"]):
        zero = _added_zero(d, N)
        about = {"zero": zero, "cancels": bool(zero and d.holds(same(subs(chi, d.s, zero), 0)))}
        d.claim("reference-dc", same(subs(G, d.s, dc(d)), I), about=about, look=Look.CHECK)
    d.figure("reference-step", {name: answers[name] for name in "ABCD"})
    return answers


def _feedforward(d: Derivation) -> Term:
    n, m, p = d.n, d.m, d.p
    S = rest_matrix(d, "reference-rest")
    if m != p or d[invertible(S)] == FALSE:
        raise Unanswerable("B", "no single steady state and input give y = r; give the gain as feedforward")
    unit = matrix([[zeros(n, p)], [eye(p)]])
    rest = d.let("X", inverse(d, S) * unit, "tracking-solved", look=Look.NO_NUMBERS, cuts=((n,), ()), marks=1)
    Nx = d.let("N_x", block(rest, 0, n, 0, p), "tracking-parts", look=Look.VALUE)
    Nu = d.let("N_u", block(rest, n, n + m, 0, p), look=Look.VALUE)
    moved = d.question.signed(K * Nx)
    slips = {"no-steady-input": moved}
    return d.let("N", Nu + moved, "reference-gain", level=Level.ANSWER, look=Look.BOX, marks=2, slips=slips)


def _added_zero(d: Derivation, N: Term) -> Term | None:
    """Where the two ways from r to u cancel, in a single loop without parameters."""
    if not d.m == d.p == 1 or d[N].symbols or not any(d[N]):
        return None
    zero = numbers(d, dc(d) - d.question.signed(KI) / N)
    d.aside("", same(N * (zero - dc(d)) + d.question.signed(KI), 0), level=Level.HIDDEN)
    return zero
