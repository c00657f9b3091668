"""The Laplace or z transform of a signal, term by term."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.atoms import POWER
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ZERO, Scalar, rational, symbol, total
from ..._algebra.transforms import delayed_parts, ratio, without_impulses
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, mul, ref, sym, term
from ..._kernel.notation import entry, same, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..._values.minus_signs import negated, scaled
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.transform_rules import Signal, Table

k, z, t = map(sym, "kzt")
_HIGHEST_JOINED = 3  # degree of a denominator over which the terms are put together
_MOST_TERMS = 2  # above the line, if they have parameters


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
            + (", or times one impulse" if _holds(d.question.typed.get("f", f), "dirac") else "")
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
    is_delayed = table.is_sequence and table.delays == 1 and form.op == "mul" and not _has_sum_of_forms(form)
    is_joined = is_single and (form.op == "add" or wants_decimals) and _is_short(value[0, 0], table.variable)
    is_joined |= is_single and is_delayed
    F = d.let(
        applied("F", table.variable),
        table.of(f),
        "laplace-result",
        name="F",
        before=(_unrounded(form),) if is_joined and form.op == "add" else (),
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


def _unrounded(form: Term) -> Term:
    """An exact result does not come from rounded terms."""
    return form.rewrite(lambda x: x.args[0] if x.op == "in_short" else None)


def _has_sum_of_forms(form: Term) -> bool:
    return any(x.op == "add" for x in form.args)


def _has_powers(f: Matrix) -> bool:
    return any(atom.kind == POWER for x in f for atom in x.atoms)


def _samples(d: Derivation) -> Term:
    if d.discrete:
        raise Unanswerable("h", "h samples a function of t, but f is a sequence already")
    if any(functions.impulses(x)[1] for x in d[ref("f")]):
        raise Unanswerable("f", "an impulse has no value to sample; leave out h, or the impulse")
    if "k" in d.question.symbols:
        raise Unanswerable("f", "k counts the samples; rename the parameter")
    period = d[ref("h")]
    time = k * literal(period) if period.atom and period.symbols else literal(period * symbol("k"))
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
    if variable.data not in F.symbols or any(delayed_parts(F, variable.data)):
        return False
    if F.symbols != {variable.data} and F.numerator.size > _MOST_TERMS:
        return False
    return 0 < ratio(F, variable.data)[1].degree <= _HIGHEST_JOINED


def _transformed(d: Derivation, table: Table, f: Scalar, is_single: bool) -> Term:
    """The working for one signal, and its transform as a sum of forms from the table."""
    f, impulses = functions.impulses(f)
    struck = [table.impulse(factor, time) for time, factor in impulses.items()]
    pieces = functions.switched(f) if not table.is_sequence else _delayed_sequences(d, f, is_single)
    terms = {start: table.terms(g) for start, g in pieces.items()}
    if is_single and ZERO in terms and (typed := _rearranged(d, pieces, len(terms[ZERO]))):
        written = add(*(scaled(table.factor(c), table.written(x)) for c, x in terms[ZERO]))
        ops = {x.op for x in d.question.typed["f"].walk()}
        source = d.question.typed["f"] if typed.op == "ref" else typed
        plain = {d[table.written(Signal(wave=x.wave, frequency=x.frequency))] for _, x in terms[ZERO]}
        phases = [x for x in _angle_sums(d, table, source) if _waves(d, x.args[1]) & plain]
        waves = _waves(d, source) - {d[x.args[0]] for x in phases}
        about = {"hyperbolic": bool(ops & {"sinh", "cosh"}), "waves": not waves <= plain}
        if phases:
            d.aside("laplace-phase", *phases, look=Look.CLAIMS)
        d.aside("laplace-expanded", same(typed, written), about=about, look=Look.CLAIMS)
    found, first_step = struck, next(filter(None, pieces), None)
    for start, g in pieces.items():
        if start == first_step:
            d.say("laplace-steps")
        if start:
            found.append(table.delayed(g, start, terms[start], _advanced(d, table, g, start)))
        else:
            found.append(table.summed(terms[start]))
    return _positive_first(add(*found))


def _waves(d: Derivation, x: Term) -> set[Scalar]:
    return {d[y] for y in x.walk() if y.op in ("sin", "cos")}


def _angle_sums(d: Derivation, table: Table, typed: Term) -> list[Term]:
    """The addition formula for each sine or cosine whose phase is a number."""
    claims, time = [], table.time
    for wave in dict.fromkeys(x for x in typed.walk() if x.op in ("sin", "cos")):
        whole = scalar(d[wave.args[0]])
        phase = functions.substitute(whole, {time.data: ZERO})
        if not phase or phase.symbols or phase == whole:
            continue
        is_lag = phase.content() < 0
        x, y = literal(whole - phase), literal(-phase if is_lag else phase)
        first = call("cos", y) * call(wave.op, x)
        second = call("sin", y) * call("cos" if wave.op == "sin" else "sin", x)
        claims.append(same(wave, first + second if (wave.op == "sin") != is_lag else first - second))
    return claims


def _positive_first(form: Term) -> Term:
    if form.op != "add":
        return form
    i = next((i for i, x in enumerate(form.args) if x.op != "neg"), 0)
    return add(form.args[i], *form.args[:i], *form.args[i + 1 :])


def _holds(x: Term, *ops: str) -> bool:
    return any(y.op in ops for y in x.walk())


def _switched_on(x: Term, step: Term) -> Term | None:
    """The factor of one unit step in a typed formula; None if the step is not there."""
    if x == step:
        return term(1)
    found = [_switched_on(y, step) for y in x.args]
    if not any(found):
        return None
    if x.op == "add":
        return add(*filter(None, found))
    if x.op == "neg":
        return negated(found[0] or x)
    parts = [new or old for new, old in zip(found, x.args)]
    if x.op != "mul":
        return Term(x.op, tuple(parts), x.data)
    sizes = [y.args[0] if y.op == "neg" else y for y in parts]
    product = mul(*(y for y in sizes if y != term(1)))
    return -product if sum(y.op == "neg" for y in parts) % 2 else product


def _advanced(d: Derivation, table: Table, g: Scalar, start: Scalar) -> Term | None:
    """What the step multiplies, with t + T put for t; None if that was typed in t - T already."""
    typed, time = d.question.typed.get("f"), table.time
    if not typed or d.has("h"):
        return None
    since = d[time] - start
    step = next((x for x in typed.walk() if x.op == "heaviside" and d[x.args[0]] == since), None)
    factor = _switched_on(typed, step) if step else None
    if not factor or _holds(factor, "heaviside", "dirac", "matrix"):
        return None
    shifted = [x for x in factor.walk() if x.op == "add" and d[x] == since]
    if sum(x == time for x in factor.walk()) <= len(shifted):
        return None
    found = factor.rewrite(({time: time + literal(start)} | dict.fromkeys(shifted, time)).get)
    return found if functions.equal(scalar(d[found]), g) else None


def _rearranged(d: Derivation, pieces: dict[Scalar, Scalar], count: int) -> Term | None:
    """The undelayed part of f, if it was typed as a square, say, and not as so many terms of the table."""
    typed = d.question.typed.get("f")
    if not typed or d.has("h"):
        return None
    parts = typed.args if typed.op == "add" else (typed,)
    if not any(pieces) and not _holds(typed, "dirac"):
        return ref("signal") if len(parts) != count or not all(map(_is_one_term, parts)) else None
    early = [x for x in parts if not _holds(x, "heaviside", "dirac")]
    is_rearranged = len(early) != count or not all(map(_is_one_term, early))
    is_whole = early and is_rearranged and functions.equal(scalar(d[add(*early)]), pieces[ZERO])
    return add(*early) if is_whole else None


def _is_one_term(x: Term) -> bool:
    """Whether it is typed as the table has it: with one sine or cosine at most, and no sum in the time."""
    waves = [y for y in x.walk() if y.op in ("sin", "cos", "sinh", "cosh") and y.names("sym") & {"t", "k"}]
    is_raised = any(y.op == "pow" and y.args[0] in waves for y in x.walk())
    has_sum = not _holds(x, "delta") and any(y.op == "add" and y.names("sym") & {"t", "k"} for y in x.walk())
    return len(waves) < 2 and not is_raised and not has_sum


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
    if typed and _holds(typed, "heaviside"):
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
    regular, impulses = functions.impulses(d[f])
    if not regular:
        return
    s = table.variable
    if impulses or any(functions.switched(regular)):
        _check_jumps(d, regular, F, struck=bool(impulses))
        return
    whole = F if table.is_sequence else s * F
    start = call("at_infinity", whole, s)
    about = {"start": start, "scaled": whole, "sequence": table.is_sequence}
    d.claim("laplace-check", same(subs(f, table.time, 0), start), about=about, look=Look.CHECK)


def _check_jumps(d: Derivation, f: Scalar, F: Term, *, struck: bool) -> None:
    """The initial value theorem, at each time at which a term starts."""
    parts, s = delayed_parts(without_impulses(d[F], "s"), "s"), sym("s")
    claims, jumps = [], []
    for start, g in functions.switched(f).items():
        jump = subs(literal(g), t, 0)
        claims.append(same(jump, call("at_infinity", s * literal(parts.get(start, ZERO)), s)))
        jumps.append((literal(start), literal(d[jump])))
    about: dict[str, object] = {"jumps": jumps, "struck": struck, "delayed": any(functions.switched(f))}
    about["continuous"] = not any(d[jump] for _, jump in jumps)
    d.claim("laplace-check-jumps", *claims, about=about, look=Look.CHECK)
