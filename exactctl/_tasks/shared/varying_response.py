"""The response of a model whose matrices depend on time, by variation of constants."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ZERO
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, ref, sym
from ..._kernel.goals.motion import has_switches, jump, signal
from ..._kernel.notation import integral, same, series, subs
from ..._kernel.posed import varying
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Unanswerable
from .flow import Flow
from .forced_response import is_driven, is_impulse, output
from .pulses import pulse_heights
from .varying import Transition, antiderivative, between_limits, given_at, require_finite, transition

A, B, C, D, X0 = map(ref, ("A", "B", "C", "D", "x0"))
_WORKED = 8  # samples, after which the rest are only listed


def varying_response(d: Derivation) -> Answers:
    _require_fit(d)
    driven, started, name = is_driven(d), any(d[X0]), f"x({d.t.data})"
    dummy = sym(d.fresh("i", "l") if d.discrete else d.fresh("tau", "sigma", "theta"))
    d.say("varying-response", about={"driven": driven, "started": started, "dummy": dummy})
    Phi = transition(d)
    if driven and started:
        free = d.let(applied("x_free", d.t), Phi(d.t) * X0, "response-free", marks=1, spellings="xzi xh")
        rest = _forced(d, Phi, dummy, applied("x_forced", d.t))
        x = d.let(name, free + rest, "response-sum", look=Look.NO_NUMBERS, marks=2)
    elif driven:
        x = _forced(d, Phi, dummy, name)
    else:
        x = d.let(name, Phi(d.t) * X0, "response-free", marks=2)
    answers = {"x": x}
    if d.has("C"):
        answers["y"] = output(d, x, f"y({d.t.data})", "response-output", marks=1)
    d.box(*answers.values())
    if not has_switches(d.question):
        start, drive = X0 + jump(d.question), [B * signal(d.question)] if driven else []
        d.claim(
            "response-check",
            same(subs(x, d.t, 0), start),
            same(Flow(d.discrete).advanced(x), add(A * x, *drive)),
            about={"driven": driven, "struck": is_impulse(d), "start": start},
            look=Look.CHECK,
        )
    d.figure("response", answers)
    return answers


def _require_fit(d: Derivation) -> None:
    if d.option("method") == "laplace" and d.question.fixed & {"method"}:
        raise Unanswerable("method", "transforms need constant matrices; leave the method out")
    for name in varying(d.question):
        if any(functions.pulses(x)[1] or (name == "A" and functions.has_steps(x)) for x in d[ref(name)]):
            raise Undecided(f"no closed form was found, since {name} holds a pulse or a step")
    if has_switches(d.question) and "A" in varying(d.question):
        raise Undecided("a unit step after t = 0 needs a constant A")
    require_finite(d)


def _forced(d: Derivation, Phi: Transition, dummy: Term, name: Term | str) -> Term:
    """The state that the input alone brings about."""
    if is_impulse(d):
        kick = given_at(d, "B", 0) if d.m == 1 else given_at(d, "B", 0) * matrix([[1]] * d.m)
        return d.let(name, Phi(d.t) * kick, "varying-impulse", marks=2, spellings="xzs")
    u: Matrix = d[signal(d.question)]
    if isinstance(d.question.givens["u"], str):
        d.aside("varying-input", about={"signal": literal(u)})
    if d.discrete:
        formula = add(*_summed(d, Phi, dummy, u.map(lambda x: functions.pulses(x)[0])), *_pulsed(d, Phi))
        return d.let(name, formula, "varying-summed", look=Look.VALUE, marks=2, spellings="xzs")
    if has_switches(d.question):
        formula = _switched(d, Phi, dummy)
        return d.let(name, formula, "superposition-sum", look=Look.NO_NUMBERS, marks=2, spellings="xzs")
    then = d.let(applied("u", dummy), subs(literal(u), d.t, dummy), level=Level.HIDDEN)
    product = Phi(d.t, dummy) * given_at(d, "B", dummy) * then
    effect = d.let(applied(d.fresh("f", "g"), dummy), product, "varying-integrand", name="integrand", marks=1)
    formula = between_limits(d, antiderivative(d, effect, dummy), dummy, d.t)
    return d.let(name, formula, "accumulate-limits", marks=2, spellings="xzs")


def _summed(d: Derivation, Phi: Transition, i: Term, u: Matrix) -> list[Term]:
    """The sum for an input without pulses. With a constant A it is counted back from the latest step."""
    if not any(u):
        return []
    k = d.t
    step, carried = (k - 1 - i, Phi(i)) if Phi.is_constant else (i, Phi(k, i + 1))
    then = d.let(applied("u", step), subs(literal(u), k, step), level=Level.HIDDEN)
    effect = d.let(None, carried * given_at(d, "B", step) * then, "varying-summand", marks=1)
    try:
        d[total := series(effect, i, 0, k - 1)]
    except Undecided:
        raise Undecided("this needs a sum with no elementary form that is known") from None
    return [total]


def _pulsed(d: Derivation, Phi: Transition) -> list[Term]:
    """A pulse starts a free motion one step later, whose earlier values are cancelled by pulses."""
    k, pieces = d.t, []
    for step, heights in pulse_heights(d).items():
        formula = Phi(k, step + 1) * given_at(d, "B", step) * literal(heights)
        x = d.let(None, formula, "varying-pulse", about={"step": step}, marks=1)
        pieces += [x, *(-(call("delta", k - i) * subs(x, k, i)) for i in range(step + 1))]
    return pieces


def _switched(d: Derivation, Phi: Transition, dummy: Term) -> Term:
    """Each piece of Bu has the response that it would have from t = 0, delayed."""
    t, terms = d.t, []
    split = [functions.switched(x) for x in d[B * signal(d.question)]]
    starts = {start for x in split for start in x}
    for i, start in enumerate(sorted(starts, key=lambda x: (functions.approximate(x).real, x.key)), 1):
        piece = literal(Matrix([x.get(start, ZERO)] for x in split))
        formula = integral(Phi(t, dummy) * literal(d[subs(piece, t, dummy)]), dummy, 0, t)
        name = applied(f"{d.fresh('w_1', 'v_1')[0]}_{i}", t)
        own = d.let(name, formula, "varying-piece", about={"start": literal(start), "piece": piece}, marks=1)
        since = t - literal(start)
        terms.append(subs(own, t, since) * call("heaviside", since) if start else own)
    return add(*terms)


def varying_samples(d: Derivation, count: int, answers: Answers) -> Term:
    """The first values, from the closed form."""
    letter = "y" if d.has("C") else "x"
    return d.let(
        matrix([[applied(letter, i) for i in range(count)]]) if count <= _WORKED else applied(letter, d.t),
        matrix([[subs(answers[letter], d.t, i) for i in range(count)]]),
        "samples-listed",
        name="first_samples",
        about={"last": count - 1, "further": count > _WORKED},
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE | Look.PARAGRAPH,
        marks=2,
    )
