"""All equilibria of a nonlinear model, each judged by its linearization."""

from __future__ import annotations

import itertools
import math

from ..._algebra import atoms
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.signs import never_zero
from ..._algebra.truth import branches_of
from ..._base.terms import Term, call, literal, matrix, sym
from ..._kernel.goals.models import F, Motion, held_values, kind_of, symbols
from ..._kernel.notation import block, charpoly, det, listed, real, roots
from ..._kernel.record import Level, Look
from ..._search.solutions import NotIsolated
from ..derivation import Answers, Derivation, Unanswerable
from ..shared import rest_points
from ..shared.arithmetic import is_triangular
from ..shared.eigenvalues import characteristic, has_plain_roots
from ..shared.equations_of_motion import column, first_order, introduce, is_explicit, jacobian, state_letter
from ..shared.stability import decide_stability

_MOST_CASES = 30


def solve(d: Derivation) -> Answers:
    motion = introduce(d)
    values = held_values(motion)
    if moving := next((x for x in values if x in motion.states and x not in motion.positions), None):
        raise Unanswerable("at", f"{moving} is a derivative, which an equilibrium fixes; leave it out")
    f = first_order(d) if is_explicit(d, motion) else None
    free, conditions = [x for x in motion.positions if x not in values], motion.at_rest(F, values)
    try:
        found = d.let(None, call("solutions", conditions, symbols(free)), level=Level.HIDDEN)
    except NotIsolated as error:
        raise Unanswerable("ode", f"the equilibria are not isolated: {error}; fix it under 'at'") from None
    count, whole = d[found].rows, motion.at_rest(column(motion.states), values)
    turning = any(a.kind == atoms.EXP and a.symbols & set(free) for x in d[conditions] for a in x.atoms)
    held = [call("eq", sym(name), literal(x)) for name, x in values.items()]
    rates = _written_rates(d, f) if f and not d.discrete else {}
    at_rest = [rates.get(-x) or rates.get(x) or rest_points.vanishing(x) for x in d[conditions] if x]
    lines = rest_points.working([x for x in d[conditions] if x], free, d[found], decimal=d.question.decimal)
    d.say(
        "equilibria-rest",
        about={"at_rest": at_rest, "held": held, "count": count, "turning": turning, "worked": bool(lines)},
        marks=1,
    )
    if lines:
        rest_points.show(d, lines)
        d.aside("equilibria-found", about={"count": count})
    points = [
        d.let(
            _point_name(d, i),
            call("evaluated", whole, symbols(free), block(found, i, i + 1, 0, len(free))),
            marks=1,
        )
        for i in range(count)
    ]
    if d[conditions].symbols - set(free) and not _always_apart(d, list(d[conditions]), free, points):
        _say_where_they_exist(d, points)
    slope = (
        jacobian(d, f, d.fresh("f", "f_0"), motion.states, "x", "equilibria-jacobian")
        if f and count
        else None
    )
    inputs = matrix([literal(values[x])] for x in motion.inputs) if motion.inputs else None
    slopes, verdicts = [], []
    for i, x in enumerate(points):
        slopes.append(_linearized(d, motion, i, x, inputs, slope))
        verdicts.append(_judge(d, slopes[-1]))
        if d.n == 2:
            _explain_kind(d, slopes[-1])
    table = matrix([x.T] for x in points) if points else call("zeros", 0, d.n)
    answers = {
        "equilibria": d.let(None, table, name="equilibria", level=Level.HIDDEN),
        "verdicts": d.let(
            None, listed(*verdicts) if points else literal(()), name="verdicts", level=Level.HIDDEN
        ),
    }
    d.say(
        "equilibria-verdicts",
        about={"points": points, "verdicts": verdicts, "said": [_word(d, x) for x in verdicts]},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    if d.n == 2:
        answers |= _kinds(d, points, slopes, verdicts)
    if f and points and "kinds" in answers and not d[answers["equilibria"]].symbols:
        fixed = call("evaluated", f, symbols(motion.inputs), inputs) if inputs else f
        drawn = {"f": fixed, "states": symbols(motion.states), "points": answers["equilibria"]}
        d.figure("phase-portrait", drawn | {name: answers[name] for name in ("kinds", "verdicts")})
    return answers


def _always_apart(d: Derivation, conditions: list[Scalar], free: list[str], points: list[Term]) -> bool:
    """Whether one polynomial keeps its degree, and has that many distinct real roots, for all parameters."""
    if (
        len(conditions) != 1
        or len(free) != 1
        or any(atom.kind != atoms.SYMBOL for atom in conditions[0].atoms)
    ):
        return False
    p = Poly.of(conditions[0].numerator, free[0])
    if (
        p.degree != len(points)
        or not never_zero(p[p.degree])
        or conditions[0].denominator.symbols & set(free)
    ):
        return False
    apart = (any(map(never_zero, d[x - y])) for x, y in itertools.combinations(points, 2))
    return all(apart) and all(d.holds(real(x)) for x in points)


def _say_where_they_exist(d: Derivation, points: list[Term]) -> None:
    """With parameters some points may not be real, and at special values there may be more."""
    doubtful = [x for x in points if not d.holds(real(x))]
    where = [literal(d[real(x)]) for x in doubtful]
    d.aside("equilibria-in-general", about={"points": doubtful, "where": where})


def _kind(d: Derivation, A: Term) -> Term:
    return kind_of(call("trace", A), det(A), d.discrete)


def _explain_kind(d: Derivation, A: Term) -> None:
    """From the eigenvalues; with parameters, from their sum and their product."""
    trace, product = call("trace", A), det(A)
    numbers = {"trace": trace, "product": product, "gap": trace**2 - 4 * product}
    about = {name: literal(d[x]) for name, x in numbers.items()}
    d.aside("equilibria-kind", about={**about, "said": _word(d, _kind(d, A)), "general": bool(d[A].symbols)})


def _kinds(d: Derivation, points: list[Term], slopes: list[Term], verdicts: list[Term]) -> Answers:
    """Where the parameters leave too many cases for one list, each kind is only said."""
    kinds = [d.let(None, _kind(d, A), name="kind", level=Level.HIDDEN) for A in slopes]
    found = {}
    if math.prod(len(branches_of(d[x])) for x in kinds) <= _MOST_CASES:
        found["kinds"] = d.let(
            None, listed(*kinds) if kinds else literal(()), name="kinds", level=Level.HIDDEN
        )
    if points:
        said = {"said": [_word(d, x) for x in kinds], "stable": [_word(d, x) for x in verdicts]}
        shown = {"points": points, "kinds": kinds, "listed": found.get("kinds"), **said}
        d.say("equilibria-kinds", about=shown, level=Level.ANSWER, look=Look.VERDICT)
    return found


def _word(d: Derivation, verdict: Term) -> str:
    """The verdict, or nothing where it depends on parameters."""
    value = d[verdict]
    return value if isinstance(value, str) else ""


def _point_name(d: Derivation, i: int) -> Term:
    return sym(d.fresh(f"{state_letter(d)}bar_{i + 1}"))


def _by_table(d: Derivation, chi: Term) -> None:
    """Routh's or Jury's test, unless an earlier equilibrium had this polynomial."""
    about = {"polynomial": literal(d[chi])}
    if any(step.key == "equilibria-by-table" and step.about == about for step in d.steps):
        return
    d.say("equilibria-by-table", about=about)
    with d.unmarked():
        decide_stability(d, chi)


def _linearized(
    d: Derivation, motion: Motion, i: int, x: Term, held: Term | None, slope: Term | None
) -> Term:
    formula = motion.near(slope, x, held) if slope else motion.slopes(x, held)[1]
    return d.let(
        f"A_{i + 1}", formula, "equilibria-at", about={"point": x}, look=Look.VALUE | Look.PARAGRAPH, marks=1
    )


def _judge(d: Derivation, A: Term) -> Term:
    """The verdict of the linearization at one equilibrium."""
    is_read_off = is_triangular(d[A]) and not d.question.keeps_released_steps
    chi = charpoly(A, d.s) if d.n == 1 or is_read_off else characteristic(d, A, None, "")
    modes = d.let(None, roots(chi, d.s), name="modes", level=Level.HIDDEN)
    verdict = d.let(None, call("equilibrium_verdict", chi, d.s), name="verdict", level=Level.HIDDEN)
    if d[chi].symbols == {d.s.data} and not d.question.keeps_released_steps and not has_plain_roots(d, chi):
        _by_table(d, chi)
    about = {
        "modes": modes,
        "verdict": verdict,
        "said": _word(d, verdict),
        "triangular": is_read_off and d.n > 1,
    }
    if not d[A].symbols:
        about["beyond"], about["on"] = (
            d.count(call(x, chi, d.s)) for x in ("unstable_roots", "boundary_roots")
        )
    d.say("equilibria-slope" if d.n == 1 and about["said"] else "equilibria-modes", about=about)
    return verdict


def _written_rates(d: Derivation, f: Term) -> dict[Scalar, Term]:
    """For each entry of f that is a sum or a product, the equation that it vanishes, as f is written."""
    forms = d.step_of(f).after
    is_typed = forms and forms[0].op == "matrix"
    rows = [row.args[0] for row in forms[0].args] if is_typed else list(map(literal, d[f]))
    return {value: call("eq", row, 0) for value, row in zip(d[f], rows) if value.size > 1}
