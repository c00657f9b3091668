"""How the data of a question is written."""

from __future__ import annotations

from ..._algebra.functions import has_steps
from ..._algebra.matrix import Matrix
from ..._algebra.rates import rate, rates
from ..._algebra.scalar import symbol
from ..._algebra.truth import Truth
from ..._base.terms import Term, applied, call, literal, matrix, ref, sym, term
from ..._kernel.posed import option_of, varying
from ..._kernel.record import Question
from ..._kernel.values import names, scalars_in, symbols_in
from ..._values.fractions import as_written
from ..maths.layout import Link
from ..maths.measures import with_unit
from ..maths.notation import Notation
from .calculation import function_symbols
from .page import Equation
from .typed_numbers import hidden_arithmetic, restated

_IN_THE_SENTENCE = ("roots", "polynomial", "horizon", "names")
_G_0 = applied("G_0", sym("s"))  # without its dead time


def symbols_of(question: Question) -> dict[str, Term]:
    """The givens that formulas write by more than their name."""
    if question.lines:
        return function_symbols(question)
    found = {}
    for name, value in question.givens.items():
        option = option_of(question, name)
        if not option or option.name != name:
            continue
        if name == "G" and _has_dead_time(question):
            found[name] = _G_0
        elif name in varying(question) or (option.kind == "signal" and option.is_transformed):
            found[name] = applied(option.symbol or name, sym(question.time))
        elif option.kind in ("transfer", "transform"):
            found[name] = applied(option.symbol or name, sym(question.variable))
        elif option.kind in _IN_THE_SENTENCE or isinstance(value, str):
            found[name] = literal(value)
        elif option.symbol:
            found[name] = sym(option.symbol)
    return found


def has_constant_k(question: Question) -> bool:
    """Whether a matrix that was typed for a discrete model holds a k that is not the step."""
    if not question.discrete or question.lines or varying(question):
        return False
    typed = (name for name in question.givens if name not in question.supplied and not question.system)
    matrices = (name for name in typed if (option := option_of(question, name)) and option.kind == "matrix")
    return any("k" in symbols_in(question.givens[name]) for name in matrices)


def has_unit_step(question: Question) -> bool:
    """Whether the data is written with one."""
    typed = any(x.op == "heaviside" for formula in question.typed.values() for x in formula.walk())
    return typed or any(has_steps(x) for value in question.givens.values() for x in scalars_in(value))


def _has_dead_time(question: Question) -> bool:
    return "delay" in question.givens or question.is_undelayed


def _with_dead_time(write: Notation, question: Question) -> Equation:
    """G as it was given, and with the names that its two factors have in the working."""
    source = question.origin.question if question.origin and question.origin.question else question
    plain = source.typed.get("G") or as_written(source.givens["G"], source.givens["G_denominator"], "s")
    given = plain * call("exp", literal(-question.givens["delay"] * symbol("s")))
    named = _G_0 * call("exp", -(sym("T_d") * sym("s")))
    return Equation(applied("G", sym("s")), [Link("eq", [write(given)]), Link("eq", [write(named)])])


def later_values(question: Question) -> dict[str, Term]:
    """In discrete time the symbol qdot is written q(k + 1)."""
    if not question.discrete or "ode" not in question.givens:
        return {}
    listed = names(question.givens["states"]) + names(question.givens["inputs"])
    bases = (x for x in listed if x not in map(rate, listed))
    return {
        later: applied(x, sym("k") + i)
        for x in bases
        for i, later in enumerate(rates(x, len(listed) + 1))
        if i
    }


def outputs_its_y(question: Question) -> bool:
    """Whether the output is a variable that is itself called y, so that no equation need define it."""
    source = question.origin.question if question.origin and question.origin.question else question
    return "ode" in source.givens and list(source.givens.get("outputs", ())) == [symbol("y")]


def stated(write: Notation, question: Question, name: str) -> list[Equation]:
    """The displays of one given. Defaults have none, and nor has what the question's sentence says."""
    option, value, typed = option_of(question, name), question.givens[name], question.typed.get(name)
    if question.lines:
        forms = [write(typed)] if typed else write.forms(value)
        return [] if isinstance(value, Truth) else [Equation(write(ref(name)), [Link("eq", forms)])]
    if name == "delay":
        return [_with_dead_time(write, question)]
    if name == "G" and _has_dead_time(question):
        return []
    if not option or option.name != name or option.kind in _IN_THE_SENTENCE or name in question.implied:
        return []
    if isinstance(value, str) or (name == "D" and not any(value)) or value == symbol(name):
        return []
    if isinstance(value, Matrix) and 0 in value.shape:
        return []
    head = symbols_of(question).get(name, sym(name))
    if option.is_transformed:
        return [Equation(head, [Link("eq", [write(typed)] if typed else write.forms(value))])]
    if option.kind == "transfer":
        written = typed or as_written(value, question.givens[f"{name}_denominator"], question.variable)
        forms = write.forms(written.data) if written.op == "value" else [write(written)]
        return [Equation(head, [Link("eq", forms)])]
    if option.kind == "definitions":
        pairs = [x.args for x in typed.args] if typed else [tuple(map(literal, row)) for row in value.entries]
        return [Equation(write(a), [Link("eq", [write(b)])]) for a, b in pairs]
    if option.kind == "equations":
        sides = [x.args for x in typed.args] if typed else [(literal(x), term(0)) for x in value]
        now = {sym(x.data): applied(x.data, sym("k")) for x in write.shifted.values()}
        return [
            Equation(write(a.rewrite(now.get)), [Link("eq", [write(b.rewrite(now.get))])]) for a, b in sides
        ]
    if name == "outputs" and outputs_its_y(question):
        return []
    if option.kind == "expressions":
        cells = typed.args if typed else tuple(map(literal, value))
        return [Equation(head, [Link("eq", [write(cells[0] if len(cells) == 1 else matrix(zip(cells)))])])]
    if option.kind == "point":
        return []
    if option.in_degrees and not value.symbols:
        return [Equation(head, [Link("eq", [with_unit(write.value(value), "°")])])]
    if option.kind == "signal" and value.cols == 1 and (name, question.task) != ("y", "kalman-filter"):
        head = applied(head.data, sym(question.time))
    if arithmetic := hidden_arithmetic(write, question, name):
        return restated(write, head, value if isinstance(value, Matrix) else Matrix([[value]]), arithmetic)
    return [Equation(head, [Link("eq", write.forms(value))])]
