"""The goal of `discretize`. It speaks of states, also where the working is with G alone."""

from __future__ import annotations

from ..._algebra.linear import characteristic
from ..._algebra.poly import Poly
from ..._algebra.spectrum import has_formal_roots
from ..._algebra.transforms import ratio
from ..._base.errors import Rejected
from ..._base.terms import Term, call, const, literal, ref, sym, term
from ..evaluate import Evaluator
from ..notation import (
    I,
    charpoly,
    entry,
    eq,
    exp,
    eye,
    from_roots,
    gt,
    integral,
    inv,
    invertible,
    lt,
    negation,
    provided,
    same,
    subs,
    t,
)
from ..record import Question
from ..values import whole
from .setting import A, B, C, Claims, D, Setting, transfer

h, s, z, DELAY, PREWARP = ref("h"), sym("s"), sym("z"), ref("delay"), ref("prewarp")
WARPED = PREWARP / call("tan", PREWARP * h / 2)  # in the place of 2/h
HOLDS, RULES = ("zoh", "foh"), ("euler", "backward", "tustin")
_MOST_PERIODS = 12  # that are tried for a dead time in letters


def is_held_formally(question: Question) -> bool:
    """Whether a hold leads to exponentials of roots that have no closed form in the parameters."""
    if question.options["method"] not in HOLDS or not (A := question.givens["A"]).symbols:
        return False
    return has_formal_roots(Poly(characteristic(A)))


def continuous_plant(question: Question) -> Term:
    return ref("G") if "G" in question.givens else transfer(A, B, C, D, s)


def period(question: Question) -> Term:
    """What a rule has in the place of h."""
    return term(2) / WARPED if "prewarp" in question.givens else h


def rule(method: str, step: Term) -> Term:
    """What stands for s."""
    if method == "tustin":
        return term(2) / step * ((z - 1) / (z + 1))
    return (z - 1) / (step * z if method == "backward" else step)


def pivot(method: str, step: Term) -> Term:
    """What an implicit rule has to invert."""
    return I - (step / 2 if method == "tustin" else step) * A


def by_rule(method: str, step: Term, M: Term) -> dict[str, Term]:
    """The model, where M is the inverse of the pivot."""
    if method == "euler":
        return {"A": I + step * A, "B": step * B, "C": C, "D": D}
    if method == "backward":
        return {"A": M, "B": step * M * B, "C": C * M, "D": D + step * C * M * B}
    return {"A": M * (I + step / 2 * A), "B": step * M * B, "C": C * M, "D": D + step / 2 * C * M * B}


def delay_in_periods(question: Question, value: Evaluator) -> int | None:
    """The least whole number of periods that covers the dead time, if the assumptions tell it."""
    if "delay" not in question.givens:
        return 0
    if not value(DELAY / h).symbols:
        return whole(value(-call("floor", -DELAY / h)))
    has_feedthrough = any(question.givens.get("D", ())) and question.options["method"] == "zoh"
    true = value(const("true"))
    for count in range(1, _MOST_PERIODS + 1):
        above = call("gt" if has_feedthrough else "ge", DELAY, (count - 1) * h)
        if value(above) == true and value(call("le", DELAY, count * h)) == true:
            return count
    return None


def _flow(n: int, time: Term) -> Term:
    return subs(exp(A * t), t, time) * eye(n)


def _step_effect(time: Term) -> Term:
    return integral(exp(A * t) * B, t, 0, time)


def _ramp_effect(time: Term) -> Term:
    """Of an input that rises by 1 in a period."""
    return integral(exp(A * t) * B * (time - t), t, 0, time) / h


def held(method: str, n: int, ahead: Term | None = None) -> dict[str, Term]:
    """The exact model, with its output read so long after each sample."""
    Phi = _flow(n, h)
    model = {"A": Phi, "B": _step_effect(h), "C": C, "D": D}
    if ahead:
        model |= {"C": C * _flow(n, ahead), "D": D + C * _step_effect(ahead)}
    if method == "foh":
        model["B"] += (Phi - I) * _ramp_effect(h)
        model["D"] += model["C"] * _ramp_effect(h)
    if method == "foh" and ahead:
        model["D"] += (z - 1) * (C * _ramp_effect(ahead) + ahead / h * D)
    return model


def held_transfer(method: str, n: int, ahead: Term | None) -> Term:
    if n:
        return transfer(*held(method, n, ahead).values(), z)
    return D + (z - 1) * ahead / h * D if ahead and method == "foh" else D


def order_at_origin(p: Poly) -> int:
    return next(i for i, c in enumerate(p.coefficients) if c)


def moved_roots(p: Poly) -> Term:
    """The monic polynomial with the root e^(rh) for each root r."""
    if not p.degree:
        return term(1)
    companion = literal(p.monic().companion())
    return charpoly(subs(exp(companion * t), t, h) * eye(p.degree), z)


def _matched(g: Setting, G_d: Term) -> Claims:
    """The two agree at low frequencies, where z - 1 is hs: in their DC gain, or else in their first term."""
    G = entry(continuous_plant(g.question), 0, 0)
    if not g.value(G):
        yield same(G_d, 0)
        return
    above, below = ratio(g.value(G), "s")
    zeros, poles = order_at_origin(above), order_at_origin(below)
    top, bottom = moved_roots(Poly(above.coefficients[zeros:])), moved_roots(Poly(below.coefficients[poles:]))
    gain = literal(above[zeros] / below[poles]) * ((z - 1) / h) ** (zeros - poles)
    yield same(G_d * bottom * subs(top, z, 1), gain * top * subs(bottom, z, 1))
    yield provided(negation(eq(subs(top, z, 1) * subs(bottom, z, 1), 0)))


def discretize(g: Setting) -> Claims:
    method, step, count = g.option("method"), period(g.question), delay_in_periods(g.question, g.value)
    if count is None:
        raise Rejected("the dead time is not known to lie between two samples")
    ahead = count * h - DELAY if g.has("delay") and g.value(count * h - DELAY) else None
    if (ahead and method not in HOLDS) or (g.has("prewarp") and method != "tustin"):
        raise Rejected("this method does not fit these givens")
    if g.has("prewarp"):
        yield from (provided(lt(PREWARP * h, const("pi"))), provided(gt(PREWARP, 0)))
    new = {"A": A, "B": B, "C": C, "D": D}
    if g.n and method in RULES:
        yield from [provided(invertible(pivot(method, step)))] if method != "euler" else ()
        new = by_rule(method, step, inv(pivot(method, step)))
    elif g.n:
        new = held(method, g.n)
    if g.has("A") and not g.has("delay") and method != "matched":
        yield from (same(g[name], formula) for name, formula in new.items() if g.has(name))
    if "poles" in g.answers:
        yield same(from_roots(g["poles"], z), charpoly(new["A"], z))
    if (
        g.has("A")
        and "A" in g.answers
        and "G" not in g.answers
        and (not g.has("D") or is_held_formally(g.question))
    ):
        return
    undelayed = g["G"] * z**count if count else g["G"]
    if method == "matched":
        yield from _matched(g, undelayed)
    elif method in HOLDS:
        yield same(undelayed, held_transfer(method, g.n, ahead))
    elif g.has("A"):
        yield same(undelayed, transfer(*new.values(), z))
    else:  # an improper G has no states, so the rule is undone
        back = {
            "euler": step * s + 1,
            "backward": inv(-step * s + 1),
            "tustin": (s * step + 2) / (-s * step + 2),
        }
        yield same(subs(undelayed, z, back[method]), ref("G"))


def no_discrete_model(g: Setting) -> Claims:
    if g.option("method") in ("backward", "tustin") and g.has("A"):
        yield negation(invertible(pivot(g.option("method"), period(g.question))))
