"""Substitutes for earlier results, for those who did not reach them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from .._algebra.functions import substitute
from .._algebra.matrix import Matrix, eye
from .._algebra.rates import rate
from .._algebra.scalar import Scalar, rational, symbol
from .._base.errors import InputError, MathError, bad_input
from .._kernel.record import Part, Problem, Question
from .._kernel.values import Value, entrywise, scalars_in, variable
from .._solving.answering import solve_question
from .._solving.references import references, with_answers
from .._solving.run import solve_part
from .._syntax.problems import ProblemSpec
from .._tasks.derivation import Unanswerable
from .._values.names import has_named
from .effort import case_of, effort_of, final_answers
from .examfile import Fallbacks, typed

_NO_ANSWER = (InputError, Unanswerable, MathError, KeyError)


def typed_substitutes(spec: ProblemSpec, solved: Problem) -> Fallbacks:
    """What takes the place of each `fallback: true`."""
    if not any(part.fallback is True for part in spec.parts):
        return {}
    own = {part.label for part in spec.parts if isinstance(part.fallback, dict)}
    return {
        label: {name: typed(x) for name, x in substitutes(spec, solved, label, names).items()}
        for label, names in _wanted(spec, solved).items()
        if label not in own
    }


def _wanted(spec: ProblemSpec, solved: Problem) -> dict[str, list[str]]:
    """By part, the earlier answers that it needs substitutes for. The flag may stand on either part."""
    parts = {part.label: part for part in solved.parts}
    flagged = {part.label for part in spec.parts if part.fallback is True}
    needs = {part.label: sorted(set().union(*references(spec, part, parts).values())) for part in spec.parts}
    sources = {label for label in flagged if not needs[label]}  # flagged for the parts that use them
    found = {}
    for label, names in needs.items():
        chosen = [name for name in names if label in flagged or name.partition(".")[0] in sources]
        models = {name.partition(".")[0] for name in chosen}
        gains = [name for name, model in _designs(parts, label).items() if model in models]
        if chosen and not parts[label].choice:
            found[label] = sorted({*chosen, *gains})
    used = found.keys() | {name.partition(".")[0] for names in found.values() for name in names}
    if idle := next((part for part in spec.parts if part.label in flagged - used), None):
        raise bad_input(
            idle.place, "'fallback' is for a part that uses an earlier answer, by b.K or by 'system'"
        )
    return found


def _designs(parts: dict[str, Part], label: str) -> dict[str, str]:
    """The gains that a part takes over, each with the part whose model it was designed for."""
    question, found = parts[label].question, {}
    for name in question.sources.values() if question else ():
        design = parts[name.partition(".")[0]].question
        if design and design.system:
            found[name] = design.system
    return found


def _answers(questions: dict[str, Question], designs: dict[str, str]) -> dict[str, dict[str, Value]]:
    """By part, the answers to these questions. Where a model is changed, its gains are designed anew."""
    found: dict[str, dict[str, Value]] = {}
    for label, question in questions.items():
        if question.system in found and any(name.startswith(f"{label}.") for name in designs):
            model = found[question.system]
            changes = {x: model[x] for x in "ABCD" if x in model and x in question.givens}
            question = replace(question, givens=question.givens | changes)
        found[label] = solve_question(question, label, {}, checked=False).answer_values()
    return found


def substitutes(spec: ProblemSpec, solved: Problem, label: str, names: list[str]) -> dict[str, Value]:
    """Answers to a neighbouring question, so that they are as friendly as the real ones."""
    parts = {part.label: part for part in solved.parts}
    real, own = parts[label], next(part for part in spec.parts if part.label == label)
    found: list[tuple[tuple[bool, bool, int], dict[str, Value]]] = []  # each with what speaks against it
    for values in _whole_first(_other_answers(parts, label, names)):
        fractions = _has_fractions(values)
        if fractions and any(against[:2] == (False, False) for against, _ in found):
            break
        try:
            outcome = solve_part(spec, own, with_answers(dict(parts), values), {}, checked=False)
        except _NO_ANSWER:
            continue
        if _serves(values, parts, outcome, real):
            # The steps are left out, since the real solution may take some over from earlier parts.
            is_other_case, work = case_of(outcome)[:-1] != case_of(real)[:-1], effort_of(outcome).work
            found.append(((is_other_case, fractions, work), values))
            if not is_other_case and not fractions and work <= 1.5 * effort_of(real).work:
                break
    if not found:
        raise bad_input(
            own.place,
            f"no substitute for {names[0]} was found; give one, as in fallback: {{{names[0]}: ...}}",
        )
    return min(found, key=lambda pair: pair[0])[1]


def _other_answers(parts: dict[str, Part], label: str, names: list[str]) -> Iterator[dict[str, Value]]:
    """For each neighbouring question that has an answer, what these names come to."""
    sources = [x for x in parts if any(name.startswith(f"{x}.") for name in names)]
    for questions in zip(*(_neighbours(parts[source].question) for source in sources)):
        try:
            others = _answers(dict(zip(sources, questions)), _designs(parts, label))
            yield {name: others[name.partition(".")[0]][name.partition(".")[2]] for name in names}
        except _NO_ANSWER:
            continue


def _has_fractions(values: dict[str, Value]) -> bool:
    return any(c.q != 1 for value in values.values() for x in scalars_in(value) for c, _ in x.terms())


def _whole_first(options: Iterator[dict[str, Value]]) -> Iterator[dict[str, Value]]:
    """Like a stable sort, but it draws no option before that is needed."""
    with_fractions = []
    for values in options:
        if _has_fractions(values):
            with_fractions.append(values)
        else:
            yield values
    yield from with_fractions


def _serves(values: dict[str, Value], parts: dict[str, Part], outcome: Part, real: Part) -> bool:
    """Whether substitutes give nothing away, can be typed, and lead to the same kind of outcome."""
    true = {name: parts[name.partition(".")[0]].answer_values()[name.partition(".")[2]] for name in values}
    # The B, C and D of a canonical form may be the same for every system, and so give nothing away.
    differs = all(values[name] != true[name] or name[-2:] in (".B", ".C", ".D") for name in values)
    typable = not has_named(x for value in values.values() for x in scalars_in(value))
    alike = outcome.status == real.status and (
        final_answers(outcome) != final_answers(real)
        or not any(list(scalars_in(x)) for x in final_answers(real).values())
    )
    return differs and typable and alike


def _paces(states: list[str], factor: Scalar) -> dict[str, Scalar]:
    """Each derivative over the factor to its order. That multiplies every pole by the factor."""
    orders: dict[str, int] = {}
    for name in sorted(states, key=len):
        orders[rate(name)] = orders.get(name, 0) + 1
    return {name: symbol(name) / factor**order for name, order in orders.items()}


def _neighbours(question: Question | None) -> Iterator[Question]:
    """The question with its design data changed a little, and after that with its model changed."""
    assert question
    givens, s = question.givens, question.variable
    if question.lines:  # nothing tells its design data from its model
        for factor in (2, 3, -1):
            for name in (name for name, x in givens.items() if isinstance(x, Scalar | Matrix)):
                yield replace(question, givens=givens | {name: givens[name] * factor})
        for shift in (1, 2):  # a gain on a transfer function may leave its equations without a solution
            for name in (name for name, x in givens.items() if isinstance(x, Scalar) and s in x.symbols):
                shifted = substitute(givens[name], {s: symbol(s) + shift})
                yield replace(question, givens=givens | {name: shifted})
        return
    unit = rational(1, 4) if question.discrete else rational(1)
    for step in (unit, unit * 2, -unit):
        changes: dict[str, Value] = {}
        for name, value in givens.items():
            if name == "poles":
                changes[name] = entrywise((-step).__add__, value)
            elif name == "polynomial":
                changes[name] = substitute(value, {s: symbol(s) + step})
            elif name in ("Q", "horizon") and isinstance(value, Matrix | Scalar):
                changes[name] = value * 4 if step == unit else value * 2
        if not changes and "A" in givens:
            changes["A"] = givens["A"] - eye(givens["A"].rows) * step
        elif not changes and "G" in givens:
            moved = partial(substitute, values={s: symbol(s) + step})
            changes = {name: givens[name].map(moved) for name in ("G", "G_denominator")}
        elif not changes and "signals" in givens:
            moved = partial(substitute, values={s: symbol(s) + step})
            changes = {name: givens[name].map(moved) for name in ("signals", "blocks") if name in givens}
        elif not changes and "ode" in givens:  # the same motion, at another pace
            paces = _paces(list(map(variable, givens["states"])), step * step + 1)
            changes["ode"] = givens["ode"].map(partial(substitute, values=paces))
        yield replace(question, givens=givens | changes, typed={})
    if "A" in givens:
        doubled = {name: givens[name] * 2 for name in "BC" if name in givens}
        for factor in (2, -1):
            yield replace(question, givens=givens | {"A": givens["A"] * factor} | doubled)
    if "poles" in givens and not question.discrete:  # one of these may give a gain in whole numbers
        for shift in (3, 4, 5):
            moved_poles = entrywise(rational(-shift).__add__, givens["poles"])
            yield replace(question, givens=givens | {"poles": moved_poles}, typed={})
