"""The Laplace or z transform of a signal, term by term."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.atoms import POWER
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ZERO, Scalar, rational, symbol, total
from ..._algebra.transforms import delayed_parts, ratio
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, ref, sym
from ..._kernel.notation import entry, same, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..._values.present import scaled
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.transform_rules import Table

k, z, t = map(sym, "kzt")
_HIGHEST_JOINED = 3  # degree of a denominator over which the terms are put together


def solve(d: Derivation) -> Answers:
    f = _samples(d) if d.has("h") else ref("f")
    table = Table(d, is_sequence=d.discrete or d.has("h"))
    values: Matrix = d[f]
    try:
        value = d[table.of(f)]
    except Undecided:
        raise Unanswerable(
            "f",
            f"the table covers sums of powers of {d.t.data} times exponentials, sines, cosines and unit steps"
            + ("; write a^t as exp(t*log(a))" if _has_powers(values) and not d.discrete else ""),
        ) from None
    is_single = values.shape == (1, 1)
    if is_single:
        f = d.let(
            applied("f_d" if d.has("h") else "f", table.time),
            entry(f, 0, 0),
            name="signal",
            level=Level.HIDDEN,
        )
    else:
        d.say("entry-by-entry")
    forms = [[_transformed(d, table, x, is_single) for x in row] for row in values.entries]
    form = forms[0][0] if is_single else matrix(forms)
    wants_decimals = d.question.decimal and any(x.frame.exponential for x in value)
    is_joined = is_single and (form.op == "add" or wants_decimals) and _is_short(value[0, 0], table.variable)
    F = d.let(
        applied("F", table.variable),
        table.of(f),
        "laplace-result",
        name="F",
        before=(form,) if is_joined and form.op == "add" else (),
        after=() if is_joined else (form,),
        about={"summed": form.op == "add"},
        level=Level.ANSWER,
        look=Look.BOX | Look.NO_NUMBERS | (Look.ALWAYS_BEFORE if is_joined else Look.AS_AFTER),
        marks=2,
        slips=table.slips_in(form) if is_single else {},
    )
    if is_single:
        _check(d, table, f, F)
    return {"F": F}


def _has_powers(f: Matrix) -> bool:
    return any(atom.kind == POWER for x in f for atom in x.atoms)


def _samples(d: Derivation) -> Term:
    if d.discrete:
        raise Unanswerable("h", "h samples a function of t, but f is a sequence already")
    if "k" in d.question.symbols:
        raise Unanswerable("f", "k counts the samples; rename the parameter")
    time = literal(d[ref("h")] * symbol("k"))
    formula = call("sampled", ref("f"), ref("h"))
    about = {"time": time}
    typed, after = d.question.typed.get("f"), tuple[Term, ...]()
    if typed and any(map(functions.has_steps, d[ref("f")])):  # its value has pulses in place of the steps
        after = (typed.rewrite({t: time}.get),)
    look = Look.AS_AFTER if after else Look.PLAIN
    return d.let(
        applied("f_d", k),
        formula,
        "laplace-samples",
        name="samples",
        after=after,
        about=about,
        look=look,
        marks=1,
    )


def _is_short(F: Scalar, variable: Term) -> bool:
    if F.symbols != {variable.data} or any(delayed_parts(F, variable.data)):
        return False
    return 0 < ratio(F, variable.data)[1].degree <= _HIGHEST_JOINED


def _transformed(d: Derivation, table: Table, f: Scalar, is_single: bool) -> Term:
    """The working for one signal, and its transform as a sum of forms from the table."""
    pieces = functions.switched(f) if not table.is_sequence else _delayed_sequences(d, f, is_single)
    terms = {start: table.terms(g) for start, g in pieces.items()}
    if is_single and ZERO in terms and (typed := _rearranged(d, pieces, len(terms[ZERO]))):
        written = add(*(scaled(table.factor(c), table.written(x)) for c, x in terms[ZERO]))
        d.aside("laplace-expanded", same(typed, written), look=Look.CLAIMS)
    found, first_step = [], next(filter(None, pieces), None)
    for start, g in pieces.items():
        if start == first_step:
            d.say("laplace-steps")
        if start:
            found.append(table.delayed(g, start, terms[start]))
        else:
            found.append(table.summed(terms[start]))
    return add(*found)


def _rearranged(d: Derivation, pieces: dict[Scalar, Scalar], count: int) -> Term | None:
    """The undelayed part of f, if it was typed as a square, say, and not as so many terms of the table."""
    typed = d.question.typed.get("f")
    if not typed or d.has("h"):
        return None
    parts = typed.args if typed.op == "add" else (typed,)
    if not any(pieces):
        return ref("signal") if len(parts) != count else None
    early = [x for x in parts if all(y.op != "heaviside" for y in x.walk())]
    is_rearranged = early and len(early) != count and functions.equal(scalar(d[add(*early)]), pieces[ZERO])
    return add(*early) if is_rearranged else None


def _delayed_sequences(d: Derivation, f: Scalar, is_single: bool) -> dict[Scalar, Scalar]:
    """Like `switched`. The value has pulses in place of steps, so those are read from f as it was typed."""
    typed = d.question.typed.get("f") if is_single else None
    if d.has("h") and is_single:
        period, pieces = d[ref("h")], dict[Scalar, Scalar]()
        for start, g in functions.switched(d[entry(ref("f"), 0, 0)]).items():
            count = rational((start / period).q.ceil()) if start else ZERO
            late = functions.substitute(g, {"t": (symbol("k") + count) * period - start})
            pieces[count] = pieces.get(count, ZERO) + late
        return {count: g for count, g in pieces.items() if g}
    if typed and any(x.op == "heaviside" for x in typed.walk()):
        marked = typed.rewrite(lambda x: x.rewrite({k: t}.get) if x.op == "heaviside" else None)
        found = functions.switched(scalar(d[marked]))
        if all(start.integer is not None for start in found):
            pieces = {n: functions.substitute(g, {"k": symbol("k") + n}) for n, g in found.items()}
            whole = total(d[_started(g, n)] for n, g in pieces.items())
            if functions.equal(whole, f):
                return pieces
    return {ZERO: f} if f else {}


def _started(g: Scalar, count: Scalar) -> Term:
    """The sequence g, delayed by so many steps."""
    return subs(literal(g), k, k - literal(count)) * call("heaviside", k - literal(count))


def _check(d: Derivation, table: Table, f: Term, F: Term) -> None:
    if any(functions.switched(d[f])) or not d[f]:
        return
    s = table.variable
    whole = F if table.is_sequence else s * F
    start = call("at_infinity", whole, s)
    about = {"start": start, "scaled": whole, "sequence": table.is_sequence}
    d.claim("laplace-check", same(subs(f, table.time, 0), start), about=about, look=Look.CHECK)
