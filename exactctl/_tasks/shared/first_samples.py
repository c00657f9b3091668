"""The first values of a discrete response, one step at a time."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._algebra.signs import signs
from ..._base import limits
from ..._base.terms import Term, add, applied, literal, matrix, ref
from ..._kernel.goals.motion import signal
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import entry, same, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Unanswerable
from .difference_equation import are_rounded, difference_equation, in_decimals
from .forced_response import is_driven

A, B, C, D, X0 = map(ref, ("A", "B", "C", "D", "x0"))
_MARKED = 3  # samples, whose working earns points
_WORKED = 8  # samples, after which the rest are only listed


def sample_count(d: Derivation) -> int:
    if not d.discrete:
        raise Unanswerable("samples", "samples are those of a model in discrete time; discretize it first")
    count = d[ref("samples")].integer
    if not count or count > limits.STATES:
        raise Unanswerable("samples", f"samples is a whole number, up to the limit of {limits.STATES}")
    return int(count)


def first_samples(d: Derivation, count: int, answers: Answers) -> Term:
    letter = "y" if d.has("C") else "x"
    is_stateless = any(Look.STATELESS in step.look for step in d.steps)
    found = _by_recursion(d, count) if is_stateless else _by_states(d, count)
    heads = [applied(letter, i) for i in range(count)]
    plain = (matrix([[literal(d[x]) for x in found]]),) if is_stateless and count <= _WORKED else ()
    listed = d.let(
        matrix([heads]) if count <= _WORKED else applied(letter, d.t),
        matrix([found]),
        "samples-listed",
        name="first_samples",
        after=plain,
        about={"last": count - 1, "further": count > _WORKED},
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE | (Look.AS_AFTER if plain else Look.PLAIN),
        marks=2,
    )
    closed, last = answers[letter], min(count, _WORKED) - 1
    if d[closed].rows == 1 and not has_named(d[closed]):
        at_last = entry(subs(closed, d.t, last), 0, 0)
        about = {"count": last, "sample": at_last}
        d.claim("samples-check", same(at_last, entry(listed, 0, last)), about=about, look=Look.CHECK)
    return listed


def _level(i: int) -> Level:
    return Level.BRIEF if i < _WORKED else Level.HIDDEN


def _by_recursion(d: Derivation, count: int) -> list[Term]:
    recursion = difference_equation(d, scalar(d[transfer(A, B, C, D, d.s)]))
    inputs = [scalar(d[subs(signal(d.question), d.t, i)]) for i in range(count)]
    d.say("samples-recursion", about={"values": list(map(literal, inputs[:_WORKED]))})
    outputs: list[Scalar] = []
    found = []
    is_rounded = are_rounded(d, [*recursion.outputs.values(), *recursion.inputs.values()])
    for now in range(count):
        pairs = [(c, outputs[now - i]) for i, c in recursion.outputs.items() if i <= now]
        pairs += [(c, inputs[now - i]) for i, c in recursion.inputs.items() if i <= now]
        formula = add(*(_product(c, x, is_rounded=is_rounded) for c, x in pairs if x))
        found.append(
            d.let(applied("y", now), formula, name=f"y_at_{now}", level=_level(now), look=Look.NO_NUMBERS)
        )
        d.steps[-1].marks = int(now < _MARKED and bool(d[formula]))
        outputs.append(d[found[-1]])
    return found


def _product(c: Scalar, x: Scalar, *, is_rounded: bool) -> Term:
    if (c.q is not None and c.q < 0) or (is_rounded and signs(c) == {-1}):
        return -_product(-c, x, is_rounded=is_rounded)
    weight = in_decimals(c) if is_rounded else literal(c)
    return literal(x) if c == 1 else Term("mul", (weight, literal(x)), "dot")


def _by_states(d: Derivation, count: int) -> list[Term]:
    driven = is_driven(d)
    d.say(
        "samples-states",
        about={"driven": driven, "direct": driven and d.has("C") and any(d[D])},
        look=Look.PARAGRAPH,
    )
    state, found = X0, []
    for i in range(count):
        u = literal(d[subs(signal(d.question), d.t, i)]) if driven else None
        found.append(state)
        if d.has("C"):
            seen = C * state + D * u if u and any(d[D]) else C * state
            found[-1] = d.let(applied("y", i), seen, name=f"y_at_{i}", level=_level(i), look=Look.NO_NUMBERS)
        if i + 1 < count:
            moved = A * state + B * u if u else A * state
            state = d.let(
                applied("x", i + 1), moved, name=f"x_at_{i + 1}", level=_level(i + 1), look=Look.VALUE
            )
    return found
