"""Cutting a solution down to the answers that are asked for.

No step is taken out, so the kernel checks the whole and later parts can use any answer. The steps that
the asked answers do not need are hidden and lose their marks.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from .._algebra.facts import knowing
from .._algebra.truth import TRUE, all_of, facts_of
from .._base.terms import Term, ref
from .._kernel.check import assumptions, defined_where
from .._kernel.record import ANSWER_FOLLOWS, ASKED_ANSWER, Level, Look, Part, Step

_SET_OFF = Look.BOX | Look.VERDICT
# Some answers have a formula that starts from the givens, and so does not name their working.
# These rest on other answers or steps, which are shown too.
_RESTS_ON = {
    "charpoly": {"minimal_polynomial": "eigenvalues"},
    "controllability": dict.fromkeys(
        ("stabilizable", "basis", "uncontrollable_modes", "null_controllable"), "rank"
    ),
    "observability": dict.fromkeys(("detectable", "basis", "unobservable_modes"), "rank"),
    "pbh": {
        **dict.fromkeys(
            ("controllable", "stabilizable", "uncontrollable_modes"), "eigenvalues uncontrollable_modes"
        ),
        **dict.fromkeys(("observable", "detectable", "unobservable_modes"), "eigenvalues unobservable_modes"),
    },
    "kalman-decomposition": {"sizes": "T"},
    "linearize": {"x_eq": "f", "u_eq": "f"},
    "equilibria": {"verdicts": "verdict", "kinds": "verdict"},
    "minimal": {"degree": "A", "is_minimal": "A"},
    "eigen": dict.fromkeys(("diagonalizable", "T", "J"), "eigenvalues"),
    "stability": {"verdict": "stable"},
    "pid": dict.fromkeys(("kp", "ki", "kd"), "kp ki kd"),
    "margins": {
        "gain_margin": "internally_stable",
        "lower_gain_margin": "gain_margin",
        "phase_margin": "internally_stable crossover",
        "delay_margin": "internally_stable phase_margin crossover",
        "gain_margin_db": "internally_stable",
        "phase_crossover": "internally_stable",
    },
    "root-locus": dict.fromkeys(("breakaway", "crossings", "crossing_gains"), "polynomial"),
    "bode": {"corners": "gain integrators", "slopes": "gain corners"},
    "nyquist": {"N": "crossings", "Z": "crossings", "stable": "crossings P N Z"},
    "step-info": {
        "peak_time": "final_value",
        **dict.fromkeys(("rise_time", "settling_time"), "final_value y"),
    },
    "norm": {"h2": "stable"},
    "small-gain": {"gain": "stable", "guaranteed": "stable"},
}
# And these come out of the working that leads up to another answer, which itself is not shown.
_WORKED_WITH = {
    "expm": {"alpha": "Phi"},
    "routh": dict.fromkeys(("stable", "boundary_roots"), "unstable_roots"),
    "jury": dict.fromkeys(("stable", "boundary_roots"), "unstable_roots"),
    "pid": dict.fromkeys(("kp", "ki", "kd"), "polynomial"),
    "norm": {"peak_frequency": "hinf"},
    "frequency-response": dict.fromkeys(("phase", "phase_degrees", "value"), "magnitude"),
}


def narrow(part: Part) -> None:
    """A calculation stays whole, and so does a proof that the request is impossible."""
    assert part.question
    if part.status != "solved" or not part.asked or part.question.lines:
        return
    asked = set(part.asked.values())
    if part.question.ask:
        others = set(part.answers.values()) - asked
        kept = _needed(part, asked, others)
        _part_sentences(part, kept)
        _narrow_conditions(part, kept)
        for i, step in enumerate(part.steps):
            if i not in kept:
                step.level, step.marks, step.look = Level.HIDDEN, 0, step.look & ~_SET_OFF
            elif step.look & _SET_OFF and not _spoken_of(step) & asked:
                step.level, step.look = max(step.level, Level.BRIEF), step.look & ~_SET_OFF
    for name, source in part.asked.items():
        step = next(x for x in part.steps if x.name == source)
        step.unit = part.question.units.get(name, "")
        if part.question.ask:
            _set_off(part, name, step)
        elif step.unit and not _is_displayed(step):
            _state(part, name, marks=0)


def _narrow_conditions(part: Part, kept: set[int]) -> None:
    """An answer that is left out need not be defined, as a zero at -b/a need not for G = (a s + b)/s."""
    question = part.question
    assert question
    if part.conditions == TRUE or not part.verification:
        return
    shown = {part.steps[i].name for i in kept}
    values = [x for name, x in part.answer_values().items() if part.answers[name] in shown]
    with assumptions(question):
        needs = all_of([part.verification.provided, defined_where(question, values)])
    with knowing(facts_of(question.assume), only=True):
        part.asked_conditions = all_of([question.inherited, needs])


def _terms(about: object) -> Iterator[Term]:
    if isinstance(about, Term):
        yield about
    elif isinstance(about, tuple | list):
        for item in about:
            yield from _terms(item)


def _mentions(step: Step) -> set[str]:
    return {name for term in _terms(list(step.about.values())) for name in term.names("ref")}


def _uses(step: Step) -> set[str]:
    return _mentions(step) | {name for claim in step.all_claims() for name in claim.names("ref")}


def _spoken_of(step: Step) -> set[str]:
    return {step.name} if step.name else _mentions(step)


def _support(steps: list[Step], names: Iterable[str]) -> set[str]:
    """These names, and all that they rest on."""
    found = set(names)
    for step in reversed(steps):
        if step.name in found:
            found |= _uses(step)
    return found


def _listed(table: dict[str, dict[str, str]], part: Part, answers: Iterable[str]) -> set[str]:
    """The steps that a table gives for these answers, with their numbered namesakes."""
    assert part.question
    row = table.get(part.question.task, {})
    names = {part.answers.get(x, x) for answer in answers for x in row.get(answer, "").split()}
    return {x.name for x in part.steps if x.name in names or re.sub(r"_\d+$", "", x.name) in names}


def _needed(part: Part, asked: set[str], others: set[str]) -> set[int]:
    """The positions of the steps to show.

    Working that no answer's formula names, such as a test of rank, goes with the next step that one does.
    """
    steps, leading = part.steps, _listed(_WORKED_WITH, part, part.asked)
    needed = _support(steps, asked | _listed(_RESTS_ON, part, part.asked))
    foreign = _listed(_RESTS_ON, part, part.answers) - needed
    linked = needed | _support(steps, others | foreign)
    closing = _closing(steps)
    kept: set[int] = set()
    is_wanted = False
    for i, step in reversed(list(enumerate(steps))):
        if step.name in linked:
            is_wanted = step.name in needed or step.name in leading
            is_kept = step.name in needed
        elif not step.name and (step.look & _SET_OFF or _mentions(step) & foreign):
            is_kept = False
        else:
            is_kept = is_wanted and i not in closing and Look.FIGURE not in step.look
        if is_kept or step.name in needed:
            kept.add(i)
            needed |= _uses(step)
    unshown = {step.name for step in steps if step.name} - needed
    for i, step in enumerate(steps):
        is_verdict = not step.name and bool(step.look & _SET_OFF)
        if is_verdict and _mentions(step) & asked and not _mentions(step) & others & unshown:
            kept.add(i)
        if Look.FIGURE in step.look and not _support(steps, _mentions(step)) & others & unshown:
            kept.add(i)
    in_check = _support(steps, {name for i in closing for name in _uses(steps[i])})
    if in_check & asked and not in_check & others & unshown:
        kept |= closing
    return kept


def _part_sentences(part: Part, kept: set[int]) -> None:
    """An answer gets a sentence of its own if the one that it shares speaks of answers that are left out."""
    names = {step: name for name, step in part.answers.items()}
    runs: list[list[int]] = [[]]
    for i, step in enumerate(part.steps):
        if step.key and step.level < Level.HIDDEN:
            runs.append([])
        if _is_displayed(step) and step.name in names and not step.recalled:
            runs[-1].append(i)
    for run in (run for run in runs if not kept.issuperset(run)):
        for step in (part.steps[i] for i in run if i in kept):
            step.key, step.about = ANSWER_FOLLOWS, step.about | {"answer": names[step.name]}


def _closing(steps: list[Step]) -> set[int]:
    """The positions of the closing check, which runs on while no step has marks."""
    start = next((i for i, step in enumerate(steps) if Look.CHECK in step.look), len(steps))
    found = set()
    for i, step in enumerate(steps[start:], start):
        if step.marks or step.look & (_SET_OFF | Look.FIGURE):
            break
        found.add(i)
    return found


def _is_displayed(step: Step) -> bool:
    return step.level < Level.HIDDEN and not step.look & (Look.QUIET | Look.CLAIMS)


def _set_off(part: Part, name: str, step: Step) -> None:
    """Makes sure that an asked answer stands out, and earns a mark."""
    shown = [x for x in part.steps if x.level < Level.HIDDEN]
    set_off = [
        x for x in shown if Look.VERDICT in x.look or (Look.BOX in x.look and Look.QUIET not in x.look)
    ]
    verdicts = [x for x in set_off if step.name in _spoken_of(x)]
    if _is_displayed(step) and Look.VERDICT not in step.look:
        step.level, step.look = Level.ANSWER, step.look & ~Look.CHECK | Look.BOX
        step.marks = step.marks or 1
    elif verdicts and not step.unit:
        verdicts[-1].marks = verdicts[-1].marks or 1
    else:
        has_marks = any(x.marks for x in verdicts) or (step.marks and step.formula is None)
        _state(part, name, marks=0 if has_marks else 1)


def _state(part: Part, name: str, marks: int) -> None:
    """Adds a sentence that gives an answer which the working has no display for."""
    about = {"name": name, "answer": ref(part.answers[name])}
    part.steps.append(Step(ASKED_ANSWER, about=about, level=Level.ANSWER, look=Look.VERDICT, marks=marks))
