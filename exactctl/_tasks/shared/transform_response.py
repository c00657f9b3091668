"""The response of a transfer function from rest, by partial fractions and with no state on the page."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import has_formal_roots
from ..._algebra.transforms import ratio
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, ref, term
from ..._kernel.goals.motion import DELAY, arriving, is_delayed, jump, signal
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import charpoly, entry, exp, same, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..._values.names import has_named
from ..derivation import Answers, Derivation
from .delayed_transforms import delayed_inverse, inverse_operator, transformed_back
from .factor_by_factor import in_monic_factors
from .flow import Flow
from .forced_response import final_value, is_driven, is_impulse
from .partial_fractions import round_if_untidy
from .pulses import delayed_pulses, in_two_pieces
from .sample_delay import delay_steps, shift_back, without_delay
from .state_response import input_transforms

A, B, C, D, X0 = map(ref, ("A", "B", "C", "D", "x0"))


def suits_transform(d: Derivation) -> bool:
    """Whether the data is a transfer function at rest, with an input and poles that the table covers."""
    origin = d.question.origin and d.question.origin.question
    is_released = d.question.keeps_released_steps and not is_delayed(d.question)
    if not origin or is_released or not is_driven(d) or any(d[X0]):
        return False
    if "x" in d.question.ask or not d.has("C") or (is_impulse(d) and any(d[D])):
        return False
    try:
        U = d[_input_transform(d)]
    except (MathError, Undecided):
        return False
    if not _is_single(d):
        is_given = "G" in origin.givens and "C" in d.question.supplied
        if not is_given or d.has("samples") or is_delayed(d.question):
            return False
        return all(_has_table_poles(d, Y) for Y in d[transfer(A, B, C, D, d.s)] @ U)
    if delay_steps(d, _plant(d)):
        return True
    is_wanted = "G" in origin.givens or d.option("method") == "laplace" or d.has("samples")
    if not is_wanted or "C" not in d.question.supplied or not _plant(d):
        return False
    return _has_table_poles(d, _plant(d) * U)


def _is_single(d: Derivation) -> bool:
    return (d.m, d.p) == (1, 1)


def _has_table_poles(d: Derivation, Y: Scalar) -> bool:
    below = Poly.of(Y.denominator, d.s.data)
    return not (below.symbols and has_formal_roots(below))


def _plant(d: Derivation) -> Scalar:
    return scalar(d[transfer(A, B, C, D, d.s)])


def _input_transform(d: Derivation) -> Term:
    """A scalar for a single channel, and else a column."""
    if not _is_single(d):
        return input_transforms(d)
    u = entry(signal(d.question), 0, 0)
    return term(1) if is_impulse(d) else call("ztrans" if d.discrete else "laplace", u, d.t, d.s)


def transform_response(d: Derivation) -> Answers:
    if is_delayed(d.question):
        return _with_delays(d)
    x = _hidden_state(d)
    output = C * x + D * signal(d.question)
    plant = _plant(d) if _is_single(d) else d[transfer(A, B, C, D, d.s)]
    G = d.let("G(s)", literal(plant), name="plant", level=Level.HIDDEN)
    if not _is_single(d):
        y = _output_by_output(d, G, output)
    elif steps := delay_steps(d, _plant(d)):
        y = _delayed(d, output, steps)
    elif pulses := delayed_pulses(d):
        y = _superposed(d, G, output, {delay: height[0, 0] for delay, height in pulses.items()})
    else:
        y = _by_fractions(d, G, output)
    d.figure("response", {"y": y})
    return {"x": x, "y": y}


def _with_delays(d: Derivation) -> Answers:
    """Dead time, and the steps of the input, are factors e^(-Ts) of the output's transform."""
    lag = exp(-(DELAY * d.s)) if d.has("delay") else term(1)
    states = call("resolvent_adjugate", A, d.s) * B * _input_transform(d) * lag / charpoly(A, d.s)
    x = d.let(applied("x", d.t), call("ilaplace", literal(d[states]), d.s, d.t), name="x", level=Level.HIDDEN)
    G = d.let("G_0(s)" if d.has("delay") else "G(s)", literal(_plant(d)), name="plant", level=Level.HIDDEN)
    look = Look.VALUE | Look.STATELESS
    U = d.let("U(s)", _input_transform(d), "response-transform", look=look, marks=1, spellings="U")
    Y = d.let("Y(s)", G * lag * U, "response-product", look=Look.NO_NUMBERS, marks=1, spellings="Y")
    round_if_untidy(d, d[Y])
    formula, slips = delayed_inverse(d, Y, "y")
    y = d.let(
        "y(t)",
        formula,
        "inverse-shifted",
        value=d[C * x + D * arriving(d.question)],
        level=Level.ANSWER,
        look=Look.BOX | Look.NO_NUMBERS | (Look.DECIMALS if has_named(d[x]) else Look.PLAIN),
        marks=2,
        slips=slips,
    )
    final_value(d, subs(G, d.s, 0), ratio(d[G], "s")[1].expression("s"), "y")
    d.figure("response", {"y": y})
    return {"x": x, "y": y}


def _hidden_state(d: Derivation) -> Term:
    states = call("resolvent_adjugate", A, d.s) * B * _input_transform(d) / charpoly(A, d.s)
    return d.choose(
        applied("x", d.t),
        d[states].map(lambda X: d[call(inverse_operator(d), literal(X), d.s, d.t)]),
        lambda x: [
            same(subs(x, d.t, 0), X0 + jump(d.question)),
            same(Flow(d.discrete).advanced(x), A * x + B * signal(d.question)),
        ],
        level=Level.HIDDEN,
    )


def _in_fractions(d: Derivation, G: Term, U: Term) -> tuple[tuple[Term, ...], tuple[Term, ...], Look]:
    """How GU is shown: a denominator that was given as z - 1/3 is not turned into 3z - 1."""
    origin = d.question.origin and d.question.origin.question
    given = origin.givens.get("G_denominator") if origin else None
    if given is None or d.question.decimal or d[G * U].symbols != {d.s.data} or len(d[G * U].atoms) > 1:
        return (), (), Look.PLAIN
    *lower, lead = Poly.of(scalar(given), d.s.data).coefficients
    if lead != 1 or all(c.integer is not None for c in lower):
        return (), (), Look.PLAIN
    product = Term("mul", (in_monic_factors(d, G), literal(d[U])), "dot")
    return (product,), (in_monic_factors(d, G * U),), Look.NO_NUMBERS | Look.AS_AFTER


def _by_fractions(d: Derivation, G: Term, output: Term) -> Term:
    look = Look.VALUE | Look.STATELESS
    U = d.let("U(s)", _input_transform(d), "response-transform", look=look, marks=1, spellings="U")
    before, after, look = _in_fractions(d, G, U)
    Y = d.let(
        "Y(s)", G * U, "response-product", before=before, after=after, look=look, marks=1, spellings="Y"
    )
    round_if_untidy(d, d[Y])
    y = d.let(
        f"y({d.t.data})",
        transformed_back(d, Y),
        "response-transformed-back",
        value=d[output],
        about={"struck": is_impulse(d)},
        level=Level.ANSWER,
        look=Look.BOX | (Look.DECIMALS if has_named(d[output]) else Look.PLAIN),
        marks=2,
        slips={} if is_impulse(d) else {"input-left-out": matrix([[call(inverse_operator(d), G, d.s, d.t)]])},
    )
    final_value(d, subs(G, d.s, int(d.discrete)), ratio(d[G], d.s.data)[1].expression(d.s.data), "y")
    start = call("at_infinity", Y if d.discrete else d.s * Y, d.s)
    d.claim("response-initial-value", same(subs(y, d.t, 0), start), about={"start": start}, look=Look.CHECK)
    return y


def _output_by_output(d: Derivation, G: Term, output: Term) -> Term:
    look = Look.VALUE | Look.STATELESS
    U = d.let("U(s)", _input_transform(d), "response-transform", look=look, marks=1, spellings="U")
    Y = d.let("Y(s)", G * U, name="Y", level=Level.HIDDEN)
    d.say("response-rows")
    struck = {"struck": is_impulse(d)}
    for i in range(d.p):
        row = add(*(literal(d[G][i, j]) * literal(u) for j, u in enumerate(d[U]) if u and d[G][i, j]))
        about = {"number": i + 1, "alone": d.p == 1}
        own = d.let(f"Y_{i + 1}(s)", row, "response-row", about=about, look=Look.PARAGRAPH, marks=1)
        round_if_untidy(d, d[own])
        if d[own] and d[own] not in list(d[Y])[:i]:
            back = transformed_back(d, own)
            if d.p > 1:
                name = applied(f"y_{i + 1}", d.t)
                d.let(name, back, "response-transformed-back", about=struck, look=Look.VALUE, marks=1)
    y = d.let(
        f"y({d.t.data})",
        call(inverse_operator(d), Y, d.s, d.t),
        "inverse-together" if d.p > 1 else "response-transformed-back",
        value=d[output],
        about=struck,
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE,
        marks=1,
    )
    final_value(d, subs(G, d.s, int(d.discrete)), d[charpoly(A, d.s)], "y")
    return y


def _superposed(d: Derivation, G: Term, output: Term, pulses: dict[int, Scalar]) -> Term:
    """Each pulse of the input starts a copy of the pulse response."""
    k, letter, end = d.t, d.fresh("g", "h"), max(pulses) + 1
    copies = add(*(literal(height) * applied(letter, k - delay) for delay, height in pulses.items()))
    d.say("pulses-copies", about={"copies": copies, "pulse": applied(letter, k)}, look=Look.STATELESS)
    g = d.let(
        applied(letter, k),
        transformed_back(d, G),
        "response-transformed-back",
        about={"struck": False},
        look=Look.NO_NUMBERS,
        marks=2,
    )

    samples = [D, *(C * A**i * B for i in range(end))]  # of g, which these give without its roots
    first = [add(*(literal(c) * samples[i - j] for j, c in pulses.items() if j <= i)) for i in range(end)]
    rest = add(*(literal(c) * subs(g, k, k + (end - j)) for j, c in pulses.items()))
    y = d.let(applied("y", k), output, level=Level.HIDDEN)
    in_two_pieces(d, "y", y, first, rest)
    return y


def _delayed(d: Derivation, output: Term, steps: int) -> Term:
    k, G = d.t, without_delay(d, _plant(d), steps, marks=1)
    U = d.let("U(s)", _input_transform(d), "delay-input", look=Look.VALUE, marks=1, spellings="U")
    Y = d.let("Y_0(s)", G * U, "delay-output", marks=1, spellings="Y_0")
    round_if_untidy(d, d[Y])
    early = d.let(
        applied("y_0", k),
        transformed_back(d, Y),
        "response-transformed-back",
        about={"struck": False},
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE,
        marks=2,
    )
    y = d.let(applied("y", k), output, level=Level.HIDDEN)
    shift_back(d, y, early, steps, level=Level.ANSWER, look=Look.VERDICT)
    return y
