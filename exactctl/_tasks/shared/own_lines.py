"""An author's own lines as steps: each definition worked, and each claim proved."""

from __future__ import annotations

import math
from dataclasses import replace

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar, symbol
from ..._algebra.truth import FALSE, TRUE
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, add, applied, call, const, literal, ref, sym, term
from ..._kernel.general.context import Context
from ..._kernel.general.proofs import enter, links
from ..._kernel.lines import (
    CLAIMS,
    Instruction,
    at_point,
    counterexample,
    exactly,
    resting_on,
    spans_like,
    with_steps,
)
from ..._kernel.notation import same
from ..._kernel.record import Level, Look, Step
from ..._kernel.values import Identity, Value, symbols_in
from ..._proofs.deciding import decide
from ..._syntax import source
from ..._values.present import Presenter
from ..derivation import Answers, Derivation
from .equation_solving import solve_equations
from .functions import WORKED, is_in_blocks, multiplied_factors, named, worked
from .lyapunov_equation import leading_minors
from .partial_fractions import partial_fractions


def work_lines(d: Derivation) -> Answers:
    """The step of each name that the lines define. Raises MathError at a claim that is not proved."""
    lines, answers = d.question.lines, Answers()
    d.reserved = {name for line in lines for name in line.names}
    context, needed = Context(), resting_on(lines, d.question.ask, CLAIMS)
    worked_lines: list[tuple[Instruction, range]] = []
    for typed in (line for line in lines if line.kind != "decide"):
        line, first = replace(typed, terms=tuple(with_steps(x, answers) for x in typed.terms)), len(d.steps)
        try:
            answers |= _work(d, line, context)
        except MathError as error:
            raise MathError(f"line {line.number}, {line.text}: {error}") from None
        for step in d.steps[first:] if line.names and needed.isdisjoint(line.names) else ():
            step.marks = 0
        worked_lines.append((typed, range(first, len(d.steps))))
    if d.question.is_narrowed:
        _hide_spare_lines(d, worked_lines)
    if d.question.task == "calculate":
        _set_off(d, answers)
    return answers


def _work(d: Derivation, line: Instruction, context: Context) -> Answers:
    if line.is_range:
        return {line.names[0]: _range(d, line)}
    if line.kind == "define":
        answer = _define(d, line)
        if line.is_basis and d[answer].cols:
            _leave_open(d.step_of(answer), line.terms[0])
        return {line.names[0]: answer}
    if line.kind == "solve":
        return solve_equations(d, line.names, line.terms)
    if line.kind == "claim":
        _prove(d, line)
    elif line.kind == "general":
        _prove_in_general(d, line, context)
    elif line.kind == "plot":
        _plot(d, line.terms[0])
    else:
        d.say("own-words", about={"words": line.text})
    return {}


def _hide_spare_lines(d: Derivation, worked_lines: list[tuple[Instruction, range]]) -> None:
    """A line that nothing asked, claimed or drawn needs is left out, with the sentences that lead to it."""
    needed = resting_on(d.question.lines, d.question.ask, (*CLAIMS, "plot"))
    used: set[str] = set()  # by the steps that stay, which may share their working with a spare line
    is_spare = False
    for line, positions in reversed(worked_lines):
        steps = [d.steps[i] for i in positions]
        if line.kind != "text":
            is_shared = any(step.name in used for step in steps)
            is_spare = bool(line.names) and needed.isdisjoint(line.names) and not is_shared
        for step in steps:
            if is_spare:
                step.level = Level.HIDDEN
            else:
                used |= {name for claim in step.all_claims() for name in claim.names("ref")}


def _set_off(d: Derivation, answers: Answers) -> None:
    """Box what was asked, with at least half of the marks. If nothing was, the claims are the answer."""
    by_name = {step.name: step for step in d.steps}
    for name, unit in d.question.units.items():
        by_name[answers[name].data].unit = unit
    asked = [by_name[answers[name].data] for name in d.question.ask]
    rest = sum(step.marks for step in d.steps if not any(step is x for x in asked))
    for step in asked:
        step.marks = max(2, math.ceil(rest / len(asked)))
    d.box(*(ref(step.name) for step in asked))
    for step in (step for step in asked if step.key == "range-found"):  # its sentence is the answer
        step.look = Look.QUIET | Look.VERDICT
    for step in () if asked else d.steps:
        if step.key in ("claim-holds", "in-general"):
            step.level = Level.ANSWER
        sides = (side for claim in step.claims for side in claim.args if step.key == "claim-holds")
        if sum(line.kind == "claim" for line in d.question.lines) == 1:
            d.box(*[side for side in sides if side.op == "ref" and side.data in by_name][:1])


def _define(d: Derivation, line: Instruction) -> Term:
    (name,), first = line.names, len(d.steps)
    formula = worked(d, line.terms[0])
    head = _head(line, d[formula])
    last = d.steps[-1] if len(d.steps) > first else None
    d.reserved.discard(name)
    if last and formula == ref(last.name) and _can_be_renamed(last) and not line.form:
        return _renamed(d, last, name, head)
    after = _in_form(d, formula, line.form)
    look = WORKED | Look.AS_AFTER if after else WORKED
    if is_in_blocks(d, formula):
        look = Look.NO_NUMBERS | Look.DECIMALS
    is_repeated = formula.op == "ref" and last is not None
    key = "own-hence" if is_repeated else ""
    step = d.let(head, formula, key, name=name, after=after, look=look, marks=1)
    if (is_repeated or (formula.op == "matrix" and not formula.names("ref"))) and not after:
        d.steps[-1].look |= Look.VALUE
    return step


def _range(d: Derivation, line: Instruction) -> Term:
    """The inequalities with their sides worked out and in factors, and then where they all hold."""
    links = [worked_link(d, x) if _holds_values(x) else x for x in line.terms[0].args]
    stated = [Term(x.op, tuple(literal(d[y]) if y.names("ref") else y for y in x.args)) for x in links]
    d.say("range-wanted", about={"displayed": stated})
    gaps = [(x.op, d[x.args[0] - x.args[1]]) for x in links]
    curved = [(op, gap) for op, gap in gaps if isinstance(gap, Scalar) and _has_factors(gap)]
    factored = [(op, gap, _in_form(d, literal(gap), "factor")[0]) for op, gap in curved]
    if factored:
        claims = (same(literal(gap), product) for _, gap, product in factored)
        d.claim("range-factored", *claims, about={"displayed": [call(op, x, 0) for op, _, x in factored]})
    (name,) = line.names
    d.reserved.discard(name)
    value, formula = d[line.terms[0]], Term("and", tuple(links))
    about = {"always": value == TRUE, "never": value == FALSE, "condition": literal(value)}
    return d.let(None, formula, "range-found", name=name, about=about, look=Look.QUIET, marks=1)


def _holds_values(link: Term) -> bool:
    return any(x.op in ("ref", "matrix") for x in link.walk())


def _has_factors(x: Scalar) -> bool:
    return bool(x) and sum(power for side in _sides(x) for f, power in side.factors()[1] if f.symbols) > 1


def _leave_open(step: Step, basis: Term) -> None:
    """Make the step a choice, so that another basis earns its marks too."""
    step.stands_for, step.formula = step.formula, None
    step.claims = tuple(spans_like(ref(step.name), basis))


def _head(line: Instruction, value: Value) -> Term | None:
    """A function of s, z or time is written with its variable."""
    variables = symbols_in(value) & ({"k"} if line.terms[0].op == "iztrans" else {"s", "z", "t"})
    is_function = line.head and not line.head.args and len(variables) == 1
    return applied(line.names[0], sym(min(variables))) if is_function else line.head


def _can_be_renamed(step: Step) -> bool:
    is_displayed = not step.look & (Look.QUIET | Look.CLAIMS) and step.key not in ("rank", "eigenvalues")
    return is_displayed and not step.recalled and step.level < Level.HIDDEN


def _renamed(d: Derivation, step: Step, name: str, head: Term | None) -> Term:
    """The last step of a function's working is the definition itself. Its own name stays, out of sight."""
    hidden = Step(name=step.name, value=step.value, formula=step.formula, claims=step.claims, symbol=head)
    hidden.level = Level.HIDDEN
    own = replace(step, name=name, symbol=head, claims=(), level=Level.BRIEF, marks=max(step.marks, 1))
    own.look |= Look.DECIMALS
    if step.formula is None:
        own.formula, own.look = ref(step.name), own.look | Look.VALUE
    if step.symbol and step.symbol.op not in ("sym", "apply"):
        own.stands_for = step.symbol
    d.values[name], d.steps[-1:] = step.value, [hidden, own]
    return ref(name)


def _in_form(d: Derivation, formula: Term, form: str) -> tuple[Term, ...]:
    value = d[formula]
    if not form or not isinstance(value, Scalar) or not value.symbols:
        return ()
    if form == "apart":
        variable = min(value.symbols & {"s", "z"} or value.symbols)
        return (partial_fractions(d, formula, variable).whole,)
    above, below = (multiplied_factors(x) if form == "factor" else _expanded(x) for x in _sides(value))
    return (above if below == term(1) or value.denominator == 1 else above / below,)


def _sides(x: Scalar) -> tuple[Scalar, Scalar]:
    return x.numerator, x.denominator


def _expanded(x: Scalar) -> Term:
    """Term by term, so that no common factor is taken out."""
    name = min(x.symbols & {"s", "z"} or x.symbols, default="")
    pairs = x.collect(lambda atom: atom.key == name)
    pairs.sort(key=lambda pair: -sum(pair[0].values()))
    powers = (literal(c * symbol(name) ** sum(m.values())) if m else literal(c) for m, c in pairs)
    return add(*powers)


def worked_link(d: Derivation, link: Term) -> Term:
    """The link between steps for its sides, where those need any working."""
    if link.op == "ref":
        return link
    within = tuple(line.text for line in d.question.lines)
    left, right = (d.call(_side, x, within) if _needs_work(x) else x for x in link.args)
    gap = d[left - right] if link.op in ("gt", "lt") else None
    if isinstance(gap, Matrix) and gap.rows > 1 and d.holds(same(literal(gap), literal(gap.T))):
        larger, smaller = (left, right) if link.op == "gt" else (right, left)
        leading_minors(d, named(d, larger if smaller == term(0) else larger - smaller), "own-minors")
    return Term(link.op, (left, right))


def _needs_work(x: Term) -> bool:
    if x.op == "mul" and len(x.args) > 1 and not x.names("sym") and const("I") not in x.args:
        return True
    return bool(x.args) and not all(
        y.op in ("num", "neg", "matrix", "row", "value", "const", "mul", "sym") for y in x.walk()
    )


def _side(d: Derivation, x: Term, within: tuple[str, ...]) -> Term:
    """It is worked once `within` the same lines. Another part could not use the letters of its working."""
    formula = worked(d, x)
    return formula if formula.op == "ref" else d.let(None, formula, look=WORKED, marks=1)


def _prove(d: Derivation, line: Instruction) -> None:
    for link in line.terms:
        if not d.holds(exactly(link)):
            raise MathError(_why_not(d, link))
    first = len(d.steps)
    shown = [worked_link(d, link) for link in line.terms]
    is_marked = any(step.marks for step in d.steps[first:])
    d.claim("claim-holds", *map(exactly, shown), about={"links": line.terms}, marks=int(not is_marked))


def _why_not(d: Derivation, link: Term) -> str:
    point = counterexample(link, d.evaluate, d.question.assume)
    if point is None:
        raise Undecided("this was not proved, and no counterexample was found; it may need an 'assume'")
    left, right = (_quoted(d[at_point(x, point)]) for x in link.args)
    where = ", ".join(f"{name} = {_quoted(x)}" for name, x in point.items())
    return (
        f"this is false{f' at {where}' if where else ''}: the left side is {left}, and the right side {right}"
    )


def _quoted(value: Value) -> str:
    """As it could be typed."""
    if isinstance(value, Matrix) and value.shape == (1, 1):
        return _quoted(value[0, 0])
    if isinstance(value, Matrix):
        return "[" + "; ".join(", ".join(map(_quoted, row)) for row in value.entries) + "]"
    if isinstance(value, Identity):
        return "I" if value.factor == 1 else f"({_quoted(value.factor)})*I"
    return source.write(Presenter()(value), "j", marked=False).replace("**", "^")


def _prove_in_general(d: Derivation, line: Instruction, context: Context) -> None:
    """The certificates go into the line, where the kernel looks for them."""
    general = line.general
    assert general
    enter(context, general)
    if general.kind == "step" and general.formula:
        general.certificates = []
        for link in links(general.formula):
            decision = decide(context, link)
            if example := decision.counterexample:
                values = {**example.matrices, **example.numbers}
                shown = (f"{name} = {_quoted(values[name])}" for name in sorted(values))
                raise MathError(f"this is false for {', '.join(shown)}")
            if decision.certificate is None:
                raise Undecided("this was not proved, and no counterexample was found; add a step between")
            general.certificates.append(decision.certificate)
    d.say("in-general", about={"line": general}, marks=int(general.kind == "step"))


def _plot(d: Derivation, formula: Term) -> None:
    value = d[formula]
    held = symbols_in(value)
    if not isinstance(value, Scalar | Matrix) or len(held) != 1:
        letters = f", not of {' and '.join(sorted(held))}" if held else ""
        raise MathError(f"only a function of one variable can be drawn{letters}")
    d.figure("own-bode" if held & {"s", "z"} else "own-curve", {"function": formula})
