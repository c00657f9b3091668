"""Which givens a task can be asked about. A goal speaks only of those."""

from __future__ import annotations

from dataclasses import replace

from .._algebra import atoms
from .._algebra.facts import NONNEGATIVE, POSITIVE
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly, numerator_over
from .._algebra.rates import rate
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, TRUE, all_of, compare, negation, realness, witness
from .._base import limits
from .._base.errors import MathError, Rejected
from .._catalog import OTHER_MODELS, TASKS, Input
from .._catalog.signature import DELAY
from .record import Question
from .values import INFINITY, Value, names, scalars_in, symbols_in

_TYPES = {"roots": tuple, "names": tuple, "polynomial": Scalar, "horizon": Scalar, "scalar": Scalar}
_IN_THE_STATES = ("equations", "expressions", "names", "point")
_BELOW = "_denominator"


def option_of(question: Question, name: str) -> Input | None:
    """The input that a given is, or whose denominators it holds."""
    if question.lines:
        return Input(name, "matrix", "a name in the lines")
    if name == DELAY.name and TASKS[question.task].takes_delay and not question.discrete:
        return DELAY
    known = {i.name: i for i in OTHER_MODELS if "ode" in question.givens} | TASKS[question.task].all_inputs
    found = known.get(name.removesuffix(_BELOW))
    return found if found and (found.name == name or found.kind == "transfer") else None


def defined(question: Question, given: str) -> tuple[str, ...]:
    """The names on the left of some definitions."""
    return names(question.givens[given].column(0)) if given in question.givens else ()


def _holding_time(question: Question) -> tuple[list[str], tuple[str, ...]]:
    """The givens that hold t, or in discrete time k, and the matrices among them that may vary."""
    inputs = TASKS[question.task].all_inputs
    holders = [name for name, value in question.givens.items() if question.time in symbols_in(value)]
    return holders, tuple(x for x in holders if (i := inputs.get(x)) and i.varies and i.kind == "matrix")


def counts_steps(question: Question) -> bool:
    """Whether a k that the task does not reserve is to be taken for the step.

    It is a parameter if it is declared, if it also stands in A or in an input that cannot vary, or if there
    is no run of steps for it to count. A task that has the option `k_is` must be told.
    """
    if question.options.get("k_is", "step") != "step":
        return False
    if question.lines or not question.discrete or question.givens.keys().isdisjoint(("horizon", "y")):
        return False
    holders, found = _holding_time(question)
    is_parameter = "k" in symbols_in(question.assume) or "A" in holders or not set(found).issuperset(holders)
    return bool(found) and not is_parameter


def varying(question: Question) -> tuple[str, ...]:
    """The given matrices that depend on time. A record says under the option `k` that this is the step."""
    if question.lines:
        return ()
    is_time = not question.discrete or question.task in ("transition", "response")
    is_time = is_time or (question.options.get("k") == "step" and counts_steps(question))
    return _holding_time(question)[1] if is_time else ()


def variables(question: Question) -> frozenset[str]:
    """The symbols that are no parameters."""
    if question.lines:
        operators = {x.op for line in question.lines for term in line.terms for x in term.walk()}
        counts = question.discrete or operators & {"ztrans", "iztrans"}
        return frozenset("sztk" if counts else "szt")
    task = TASKS[question.task]
    lists = ("states", "inputs", "variables", "unknowns")
    listed = [x for name in lists for x in names(question.givens.get(name, ()))]
    listed += [x for name in ("signals", "blocks") for x in defined(question, name)]
    reserved = (x for x in task.reserves if x != "k" or question.discrete)
    signals = (question.givens.get(i.name) for i in task.inputs if i.varies and i.kind != "matrix")
    is_timed = varying(question) or any(question.time in symbols_in(x) for x in signals)
    own = ["s", question.variable]
    if "t" not in symbols_in(question.givens.get("horizon")):
        own.append("t")
    if is_timed and task.name != "gramian":
        own.append(question.time)
    return frozenset((*own, *reserved, *listed, *map(rate, listed)))


def forbidden(question: Question, name: str) -> tuple[str, str] | None:
    """A variable that this given must not hold, and what it stands for."""
    option, reserved = option_of(question, name), TASKS[question.task].reserves
    assert option
    banned = dict.fromkeys(("s", question.variable), "the variable of the polynomials") | {"t": "time"}
    banned |= {x: "a variable of the answer" for x in reserved if x != "k" or question.discrete}
    if option.kind in ("polynomial", "transfer", "transform", "definitions"):
        del banned[question.variable]
    if name in reserved:  # as in `w: w`
        banned.pop(name, None)
    if option.kind in _IN_THE_STATES:
        own = symbols_in(question.givens.get("states")) | symbols_in(question.givens.get("variables")) - {"t"}
        banned = {x: what for x, what in banned.items() if x not in own}
    if name == "ode" and question.discrete:
        banned["k"] = "time"
    timed = any("t" in symbols_in(question.givens.get(x)) for x in "BC")
    is_declared = question.discrete and option.kind == "matrix" and "k" in symbols_in(question.assume)
    if (option.varies and not is_declared) or (
        name == "horizon" and question.task == "gramian" and not timed
    ):
        banned.pop(question.time if option.varies else "t", None)
    return min(
        ((x, what) for x, what in banned.items() if x in symbols_in(question.givens[name])), default=None
    )


def well_posed(question: Question) -> None:
    """Raises Rejected unless the task has just the givens that it needs, each of its kind and size."""
    task, givens = TASKS[question.task], question.givens
    if task.has_lines:
        _well_formed(question)
        return
    if task.time not in ("", question.options["time"]):
        raise Rejected(f"{task.name} is a task in {task.time} time")
    wanted, missing, clashes = task.wanted(question.options, lambda name: 0 if name in givens else None)
    missing += [i.name for i in wanted if i.name not in givens and (i.shape[:1] != "m" or "B" in givens)]
    missing += [i.name + _BELOW for i in wanted if i.kind == "transfer" and i.name + _BELOW not in givens]
    missing += [name for name in ("states", "inputs") if "ode" in givens and name not in givens]
    if missing or clashes:
        need = missing[0] if missing else " or ".join(clashes[0]) + ", not both"
        raise Rejected(f"{task.name} needs the given {need}")
    sizes = {"1": 1} | dict(zip("a", [sum(question.sizes[::2])]))
    for name, value in givens.items():
        option = option_of(question, name)
        if not option or (option not in (*wanted, DELAY) and option.kind != "names" and name not in "ABCD"):
            raise Rejected(f"{task.name} takes no given '{name}'")
        if not _fits(question, option, value, sizes) or forbidden(question, name):
            raise Rejected(f"the given '{name}' is not of the kind or size that {task.name} needs")


def _well_formed(question: Question) -> None:
    """A name has one meaning, and only a true-or-false question decides a claim."""
    named = [*question.givens, *(name for line in question.lines for name in line.names)]
    if len(set(named)) < len(named):
        raise Rejected("a name has two values")
    known = set(question.givens)
    for line in question.lines:
        if unknown := {name for term in line.terms for name in term.names("ref")} - known:
            raise Rejected(f"a line uses '{min(unknown)}', which nothing before it defines")
        known.update(line.names)
    if sum(line.kind == "decide" for line in question.lines) != (question.task == "true-false"):
        raise Rejected(f"these are not the lines of {question.task}")


def _fits(question: Question, wanted: Input, value: Value, sizes: dict[str, int]) -> bool:
    """`sizes` gathers n, m and p from the matrices seen so far."""
    if isinstance(value, str):
        return value in wanted.words or (
            wanted.kind == "horizon" and value == INFINITY and not wanted.required
        )
    if not isinstance(value, _TYPES.get(wanted.kind, Matrix)) or any(x[0] == "_" for x in symbols_in(value)):
        return False
    entries = list(scalars_in(value))
    is_real = wanted.kind != "roots" and not wanted.is_complex
    if is_real and any(realness(x) == FALSE for x in entries if x.q is None):
        return False
    if wanted.kind == "names":
        return all(x.atom and x.atom.kind == atoms.SYMBOL for x in entries) and len(set(entries)) == len(
            entries
        )
    if wanted.kind == "definitions" and isinstance(value, Matrix):
        return value.cols == 2 and _fits(
            question, replace(wanted, kind="names"), tuple(value.column(0)), sizes
        )
    if wanted.kind == "transfer" and not _is_ratio(question, wanted.name):
        return False
    least = 0 if TASKS[question.task].stateless else 1
    if isinstance(value, Matrix) and not all(
        least <= size <= limits.STATES and (letter == "*" or sizes.setdefault(letter, size) == size)
        for letter, size in zip(wanted.shape_under(question.options), value.shape)
    ):
        return False
    if wanted.kind == "horizon" and question.discrete and not symbols_in(value):
        return 0 < (entries[0].integer or 0) <= limits.EXPONENT
    if wanted.kind not in ("horizon", "bounds") and not wanted.sign:
        return True
    steps = wanted.kind == "horizon" and question.discrete
    allowed = NONNEGATIVE if steps or wanted.sign == "nonnegative" else POSITIVE
    signed = all_of(compare(x - 1 if steps else x, allowed) for x in entries)
    return signed == TRUE or witness(all_of([question.assume, negation(signed)])) is None


def _is_ratio(question: Question, name: str) -> bool:
    """Whether the denominators are monic polynomials that clear the entries."""
    G, below = question.givens[name], question.givens[name + _BELOW]
    try:
        denominators = [Poly.of(d, question.variable) for d in below]
        for x, p in zip(G, denominators):
            numerator_over(x, p, question.variable)
    except MathError:
        return False
    return G.shape == below.shape and all(p[p.degree] == 1 for p in denominators)
