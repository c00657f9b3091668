"""The options of a part that the engine solves: its answer, and wrong values that look like it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from .._algebra.facts import NEGATIVE
from .._algebra.functions import conjugate
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar, rational
from .._algebra.truth import FALSE, TRUE, compare
from .._base.errors import Faults, MathError, bad_input, no_such
from .._base.terms import ref
from .._catalog import TASKS
from .._kernel.check import assumptions
from .._kernel.evaluate import Evaluator
from .._kernel.record import Homework, Part
from .._kernel.values import Value, entrywise, paired, scalars_in, symbols_in
from .._marking.comparing.values import agree
from .._marking.key import Key, lookup_form
from .._marking.verdicts.slips import SIGNS, Replay
from .._syntax.choices import TRUE_FALSE, Choice
from .._values.names import has_named
from .dice import Dice
from .effort import final_answers

_COUNTS = ("rank", "degree", "unstable_roots", "boundary_roots", "system_type")
_NEVER_NEGATIVE = (
    "P Pc Pe W bandwidth cost crossover delay_margin energy gain gain_margin h2 hinf indices level "
    "lower_gain_margin magnitude margin peak_frequency radius sizes"
).split()
_MOST_STEP = 8  # by which a near miss may be off


def offer_choices(homework: Homework) -> Homework:
    """Fills in the options of each part with `choices`, and of each claim that is true or false."""
    faults = Faults()
    for problem in homework.problems:
        for part in problem.parts:
            if not part.question or part.status == "failed":
                continue
            with faults, assumptions(part.question):
                if part.choice:
                    name = (homework.headings.get("version"), problem.id, part.label)
                    part.choice = _offered(part, part.choice, name)
                elif part.question.task == TRUE_FALSE:
                    part.choice = _true_or_false(part.answer_values().get("truth"))
    faults.raise_any()
    return homework


def _true_or_false(value: Value, answer: str = "") -> Choice | None:
    return Choice(TRUE_FALSE, right=int(value == FALSE), answer=answer) if value in (TRUE, FALSE) else None


def _asked(part: Part, choice: Choice) -> str:
    assert part.question
    if part.status == "impossible":
        raise bad_input(choice.place, "what this part asks is impossible, so it has no answer to offer")
    names = [choice.answer] if choice.answer else list(part.question.ask or final_answers(part))
    if len(names) != 1:
        raise bad_input(choice.place, f"'choices' needs an 'ask' with one of {', '.join(part.answers)}")
    if names[0] not in part.answers:
        raise bad_input(choice.place, f"this part has {no_such('answer', names[0], part.answers)}")
    return names[0]


def _offered(part: Part, choice: Choice, name: tuple[object, ...]) -> Choice:
    answer, key = _asked(part, choice), Key(part)
    step = part.answers[answer]
    true = key.values[step]
    if either := _true_or_false(true, answer):
        return either
    if not isinstance(true, Scalar | Matrix | tuple) or not list(scalars_in(true)):
        raise bad_input(choice.place, f"{answer} is no number, list or matrix here, so it has no options")
    if not key.is_unique(step) and len(part.answers.keys() & TASKS[key.question.task].not_unique) > 1:
        raise bad_input(choice.place, f"{answer} is not unique, so no other option can be proved wrong")
    options = [(true, "")]
    for value, slip in _candidates(key, answer):
        with suppress(MathError):
            is_new = not any(_are_alike(lookup_form(x), lookup_form(value)) for x, _ in options)
            is_plausible = _could_be(answer, value, true) or not _could_be(answer, true, true)
            if is_new and is_plausible and not _is_valid(key, step, value):
                options.append((value, slip))
        if len(options) == choice.count:
            break
    else:
        raise bad_input(choice.place, f"only {len(options)} options were found for {answer}; ask for fewer")
    order = Dice(*name, *map(repr, scalars_in(true))).shuffled(range(choice.count))
    values, slips = zip(*(options[i] for i in order))
    return replace(choice, right=order.index(0), answer=answer, values=values, slips=slips)


def _are_alike(a: Value, b: Value) -> bool:
    """Equal, or within one part in a hundred, so that their decimals might not tell them apart."""
    pairs = paired(a, b)
    if pairs is None or any(x.symbols or y.symbols for x, y in pairs):
        return bool(agree(a, b))
    gaps = ((x - y) * conjugate(x - y) * 100**2 - x * conjugate(x) for x, y in pairs if x != y)
    return bool(agree(a, b)) or all(compare(gap, NEGATIVE) == TRUE for gap in gaps)


def _could_be(answer: str, value: Value, true: Value) -> bool:
    """Whether a value has what every such answer has, so that it cannot be ruled out at a glance."""
    is_square = isinstance(true, Matrix) and true.rows == true.cols
    if answer in _NEVER_NEGATIVE:
        if is_square and true == true.T and value != value.T:
            return False
        entries = [value[i, i] for i in range(value.rows)] if is_square else scalars_in(value)
        return all(compare(x, NEGATIVE) != TRUE for x in entries)
    for x, real in zip(scalars_in(value), scalars_in(true)):
        for s in real.symbols & {"s", "z"}:
            if s in real.denominator.symbols and s not in x.denominator.symbols:
                return False
            if answer.endswith("polynomial"):
                return Poly.of(x, s).coefficients[-1] == Poly.of(real, s).coefficients[-1]
    return True


def _is_valid(key: Key, step: str, value: Value) -> bool:
    """Whether a value meets the goal too, as another basis or another gain may."""
    return bool(key.accepts(key.values, key.steps[step], value) or key.accepts_together({step: value}))


def _candidates(key: Key, answer: str) -> Iterator[tuple[Value, str]]:
    """One value for each known slip, then the slips' other values, then near misses."""
    step = key.part.answers[answer]
    true = key.values[step]
    if answer in _COUNTS and isinstance(true, Scalar) and true.integer is not None:
        count = true.integer
        most = key.question.sizes[0] or count + _MOST_STEP
        counts = sorted(range(most + _MOST_STEP), key=lambda n: (n > most, abs(n - count)))
        yield from ((rational(n), "") for n in counts)
        return
    slips: list[tuple[Value, str]] = []
    if not has_named(x for value in key.values.values() for x in scalars_in(value)):
        replay = Replay(Evaluator(key.values), lambda x: key.formulas(x) if x in key.steps else [], key)
        slips = [(value, kind) for kind, value in replay(ref(step)) if _looks_like(value, true)]
    kinds = ["sign" if kind in SIGNS else kind for _, kind in slips]
    yield from (slip for i, slip in enumerate(slips) if kinds.index(kinds[i]) == i)
    yield from slips
    yield from ((value, "") for value in _near_misses(true) if _looks_like(value, true, strictly=False))


def _looks_like(value: Value, true: Value, *, strictly: bool = True) -> bool:
    """Of the answer's shape and symbols, and with numbers that would not give it away."""
    if not isinstance(value, type(true)) or paired(true, value) is None:
        return False
    if getattr(value, "shape", None) != getattr(true, "shape", None) or symbols_in(value) != symbols_in(true):
        return False
    if not any(scalars_in(value)):
        return False
    own, real = ([c for x in scalars_in(v) for c, _ in x.terms()] for v in (value, true))
    if all(c.q == 1 for c in real) and any(c.q != 1 for c in own):
        return False
    largest = [max((max(abs(c.p), c.q) for c in numbers), default=1) for numbers in (own, real)]
    return not strictly or (len(own) <= 2 * len(real) + 1 and largest[0] <= 10 * largest[1] + 10)


def _near_misses(true: Value) -> Iterator[Value]:
    """The answer with a sign, a factor or a term amiss. Complex roots stay in pairs."""
    if isinstance(true, Matrix) and max(true.shape) > 1:
        for i, j in ((0, true.cols - 1), (true.rows - 1, 0)):
            rows = [list(row) for row in true.entries]
            rows[i][j] = -rows[i][j]
            yield Matrix(rows)
    if isinstance(true, Matrix) and true.rows == true.cols > 1:
        yield Matrix.build(true.rows, true.rows, lambda i, j: true[i, j] if i == j else -true[i, j])
    for factor in (rational(-1), rational(2), rational(1, 2)):
        yield entrywise(factor.__mul__, true)
    for size in range(1, _MOST_STEP + 1):
        for step in (rational(size), rational(-size)):
            yield entrywise(partial(_with_numerator_off, step), true)
    for size in range(3, _MOST_STEP + 1):
        yield entrywise(rational(size).__mul__, true)


def _with_numerator_off(step: Scalar, x: Scalar) -> Scalar:
    return x + step / x.denominator
