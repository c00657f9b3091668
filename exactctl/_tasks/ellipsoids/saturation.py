"""The largest level set of a Lyapunov function in which no input saturates."""

from __future__ import annotations

from ..._algebra.truth import FALSE, Cases
from ..._base.terms import Term, call, const, literal, sym
from ..._kernel.goals.ellipsoids import U_MAX, K, Q, definite, fed_back, radius_of_attraction
from ..._kernel.goals.setting import A, B
from ..._kernel.notation import block, entry, gt, negation, provided, same, stable
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY
from ..derivation import Answers, Derivation, Impossible, Unanswerable, in_unknowns
from ..shared.arithmetic import BY_HAND, inverse
from ..shared.eigenvalues import characteristic, has_plain_roots
from ..shared.lyapunov_equation import leading_minors, lyapunov_matrix, require_symmetric_weight
from ..shared.working import unstable_roots, vector


def solve(d: Derivation) -> Answers:
    require_symmetric_weight(d)
    if d[call("ge", Q, 0)] == FALSE:
        raise Unanswerable("Q", "Q must be positive semidefinite, or the ellipsoid need not be invariant")
    F = d.let("A_c", fed_back(d.question, A, B * K), "saturation-loop", marks=1, spellings="Acl AK")
    chi = characteristic(d, F, key="saturation-polynomial")
    decays = stable(chi, d.s)
    if d[decays] == FALSE:
        d.claim(
            "saturation-unstable",
            negation(decays),
            about={"poles": literal(unstable_roots(d, chi))},
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=2,
        )
        raise Impossible
    readable = d[chi].symbols == {d.s.data} and has_plain_roots(d, chi)
    poles = call("roots", chi, d.s) if readable else None
    repeats = d.n if poles and d.n <= 3 and len(set(d[poles])) == 1 else 1
    if repeats > 1:
        poles = call("distinct_roots", chi, d.s)
    d.claim("saturation-stable", provided(decays), about={"poles": poles, "repeats": repeats})
    P = lyapunov_matrix(d, F)
    if d[bounded := definite(d.question, d.evaluate, P, F, Q)] == FALSE:
        raise Unanswerable("Q", "this Q gives a singular P, and so no ellipsoid; take a positive definite Q")
    if not d.holds(gt(Q, 0)):
        leading_minors(d, P, "lyapunov-minors")
    d.claim(
        "saturation-invariant", provided(bounded), about={"c": sym(_letter(d)), "strict": d.holds(gt(Q, 0))}
    )
    if not any(d[K]):
        answers = {
            "P": P,
            "level": d.let(
                _letter(d), const("oo"), "saturation-never", level=Level.ANSWER, look=Look.BOX, marks=2
            ),
        }
    else:
        P_inverse = inverse(d, P)
        answers = {"P": P, "level": _level(d, P, P_inverse)}
        if d.n < BY_HAND:
            _written_out(d, P, answers["level"])
        if d.n == 2:
            d.figure("ellipse", {"shape": answers["level"] * P_inverse, "closed": F, "u": K, "u_max": U_MAX})
    if d.n == 1:
        formula = radius_of_attraction(d.question, d.evaluate)
        kind = "global" if d[formula] == INFINITY else "finite"
        if isinstance(d[formula], Cases):
            kind = "cases"
        r = d.fresh("r", "rho")
        look = Look.BOX | Look.VALUE if kind == "cases" else Look.BOX
        answers["radius"] = d.let(
            r,
            formula,
            "saturation-radius",
            about={"kind": kind},
            level=Level.ANSWER,
            look=look,
            marks=2,
            spellings=f"{r} radius",
        )
    return answers


def _written_out(d: Derivation, P: Term, level: Term) -> None:
    x = vector(d, "x", d.n)
    form = entry(x.T * P * x, 0, 0)
    written = in_unknowns(d[form], {name: sym(name) for name in d[x].symbols})
    if d.n > 2:  # too long for a sentence
        about = {"heads": (sym("x").T * P * sym("x"),), "level": level}
        d.aside("saturation-long-set", same(form, written), about=about, look=Look.PARAGRAPH)
        return
    d.aside(
        "saturation-set", same(form, written), about={"form": written, "level": level}, look=Look.PARAGRAPH
    )


def _letter(d: Derivation) -> str:
    return d.fresh("c", "gamma")


def _level(d: Derivation, P: Term, P_inverse: Term) -> Term:
    def level(k: Term, i: int) -> tuple[Term, dict[str, Term]]:
        """The formula for the level at which input i, with the gain k, reaches its limit; and its slips."""
        limit, spread = entry(U_MAX, i, 0), d.let(None, k * P_inverse * k.T, marks=1)
        slips = {
            "level-not-inverted": limit**2 / entry(k * P * k.T, 0, 0),
            "level-not-squared": limit / entry(spread, 0, 0),
        }
        return limit**2 / entry(spread, 0, 0), slips

    if d.m == 1:
        formula, slips = level(K, 0)
        return d.let(
            _letter(d),
            formula,
            "saturation-level",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
            spellings=f"{_letter(d)} level",
            slips=slips,
        )
    levels = []
    for i in (i for i in range(d.m) if any(d[K].entries[i])):
        k = d.let(
            f"K_{i + 1}",
            block(K, i, i + 1, 0, d.n),
            "saturation-row",
            about={"index": i + 1},
            look=Look.VALUE,
        )
        formula, slips = level(k, i)
        levels.append(d.let(f"{_letter(d)}_{i + 1}", formula, marks=1, slips=slips))
    return d.let(
        _letter(d),
        call("least", *levels),
        "saturation-least",
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
        spellings=f"{_letter(d)} level",
    )
