"""A candidate value function, tested in the Hamilton-Jacobi-Bellman equation."""

from __future__ import annotations

from collections.abc import Iterable

from ..._algebra.scalar import ONE, ZERO, Scalar
from ..._algebra.truth import FALSE
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, add, call, literal, matrix, mul, ref, sym
from ..._kernel.goals.models import inputs, states
from ..._kernel.goals.optimization import COST, at, everywhere, hamiltonian, jacobian
from ..._kernel.notation import both, charpoly, entry, gt, inv, listed, provided, same, stable, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import INFINITY, scalar, symbols_in
from ..derivation import Answers, Derivation, Unanswerable, in_unknowns
from ..shared.equations_of_motion import first_order, introduce, state_letter
from ..shared.quadratic_value import as_a_check, quadratic_value
from ..shared.working import is_short, numbers


def solve(d: Derivation) -> Answers:
    motion, V = introduce(d), entry(ref("value"), 0, 0)
    if d.has("terminal") and d[ref("horizon")] == INFINITY:
        raise Unanswerable("terminal", "a terminal cost needs a horizon")
    if d.has("value") and (moved := sorted(d[V].symbols & set(motion.inputs))):
        raise Unanswerable("value", f"a value function cannot depend on the input {moved[0]}")
    try:
        f = first_order(d, restated=False)
    except MathError as error:
        raise Unanswerable("ode", str(error)) from None
    d.say("hjb-equation", about={"function": f, "state": sym(state_letter(d))})
    found = {} if d.has("value") else quadratic_value(d, f)
    if found:
        V = found["V"]
        d.say("value-tested", look=Look.PARAGRAPH)
    start, slope = len(d.steps), None
    if not d.discrete:
        slope = d.let(
            _by("V", state_letter(d)), jacobian(V, states), "hjb-gradient", name="gradient", marks=1
        )
    formula = hamiltonian(d.question, f, V, slope)
    if slope:
        ahead = add(
            *(Term("mul", (literal(x), literal(y)), "dot") for x, y in zip(d[slope], d[f]) if x and y)
        )
    else:
        ahead = _at_next_state(d, subs(V, d.t, d.t + 1), dict(zip(motion.states, map(literal, d[f]))))
    before = (numbers(d, COST) + ahead,)
    H = d.let(
        "H",
        formula,
        "hjb-hamiltonian",
        before=before,
        after=(_by_powers(scalar(d[formula]), motion.inputs),),
        look=Look.VALUE | Look.ALWAYS_BEFORE | Look.AS_AFTER,
        marks=1,
    )
    u = _minimizer(d, H, {*motion.states, d.question.time}, set(motion.inputs))
    before = (numbers(d, at(COST, inputs, u)) + numbers(d, at(H - COST, inputs, u)),)
    is_plain = not d[H].denominator.symbols and sum(x.size for x in d[u]) <= 2 and d[H].size <= 6
    if is_plain:
        before = (_without_ones(in_unknowns(d[H], dict(zip(motion.inputs, map(literal, d[u]))))),)
    key = "hjb-put-in" if is_plain else "hjb-least"
    least = d.let(
        "H_min", at(H, inputs, u), key, before=before, look=Look.ALWAYS_BEFORE, marks=1, spellings="H_min"
    )
    change = -V if d.discrete else d.let(_by("V", "t"), call("partial", V, d.t), name="rate", look=Look.VALUE)
    look = Look.BOX | Look.NO_NUMBERS
    if d.discrete:
        look |= Look.VALUE
    residual = d.let(
        d.fresh("r", "rho"),
        least + change,
        "hjb-residual",
        name="residual",
        level=Level.ANSWER,
        look=look,
        marks=2,
        spellings=d.fresh("r", "rho"),
    )
    met = [d.let(None, everywhere(d.question, residual), name="met", level=Level.HIDDEN)]
    if d.question.givens["horizon"] != INFINITY:
        last = subs(V, d.t, ref("horizon"))
        gap = last - entry(ref("terminal"), 0, 0) if d.has("terminal") else last
        gap = d.let(None, gap, name="gap", level=Level.HIDDEN)
        d.say("hjb-terminal", about={"gap": gap, "final": ref("horizon")})
        met.append(d.let(None, everywhere(d.question, gap), name="ends", level=Level.HIDDEN))
    solves = d.let(None, both(*met), name="solves", level=Level.HIDDEN)
    d.say(
        "hjb-verdict",
        about={"solves": solves, "met": met[0], "ends": len(met) > 1},
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    if d.holds(solves):
        d.say("hjb-verified", about={"ends": len(met) > 1})
        if len(met) == 1:
            _closed_loop(d, at(f, inputs, u), V, set(motion.states))
    elif found and d[solves] == FALSE:
        d.say("value-none", level=Level.ANSWER)
    if found:
        as_a_check(d, start, found["P"], u, residual)
    return {"u": u, "residual": residual, "solves": solves, **found}


def _closed_loop(d: Derivation, f: Term, V: Term, names: set[str]) -> None:
    """Whether V tends to 0 under the minimizing input, for a linear loop and a polynomial V, in numbers."""
    if not (d[f].symbols | d[V].symbols) <= names or d[V].denominator.symbols:
        return
    M, origin = jacobian(f, states), literal((ZERO,) * len(names))
    if d[M].symbols or (d.n > 1 and any(x.q is None for x in d[M])) or not is_short(d, M):
        return
    if any(atom.symbols and atom.key not in names for atom in d[V].atoms):
        return
    claims = [same(at(f, states, origin), 0), same(at(V, states, origin), 0)]
    if not all(map(d.holds, claims)):
        return
    chi = charpoly(M, d.s)
    settles = d.holds(stable(chi, d.s))
    if settles:
        claims.append(stable(chi, d.s))
    about = {"loop": literal(d[f]), "polynomial": literal(d[chi]), "settles": settles}
    d.aside("hjb-closed-loop", *claims, about=about, level=Level.ANSWER)


def _at_next_state(d: Derivation, V: Term, next_state: dict[str, Term]) -> Term:
    """V with the next state put in; left unexpanded if V is a polynomial in the states."""
    inner = [atom for atom in d[V].atoms if atom.key not in next_state]
    if any(x.symbols & set(next_state) for x in (*inner, d[V].denominator)):
        return numbers(d, at(V, states, listed(*next_state.values())))
    return in_unknowns(d[V], next_state)


def _without_ones(x: Term) -> Term:
    """A sum of products, with no coefficient 1 written."""
    pieces = x.args if x.op == "add" else (x,)
    return add(*(mul(*y.args[1:]) if y.op == "mul" and y.args[0] == literal(ONE) else y for y in pieces))


def _by_powers(x: Scalar, names: Iterable[str]) -> Term:
    """With one coefficient for each power of the inputs."""
    return in_unknowns(x, {name: sym(name) for name in names})


def _by(function: str, variable: str) -> Term:
    """The symbol of a partial derivative."""
    return call("partial", sym(function), sym(variable))


def _minimizer(d: Derivation, H: Term, moving: set[str], driving: set[str]) -> Term:
    """The input that minimizes a Hamiltonian that is quadratic in it."""
    formula = jacobian(H, inputs)
    row = [_by_powers(x, driving) for x in d[formula]]
    written = matrix([row]) if len(row) > 1 else row[0]
    slope = d.let(
        _by("H", "u"), formula, "hjb-stationary", name="slope", after=(written,), look=Look.AS_AFTER, marks=1
    )
    curvature = jacobian(slope, inputs)
    if d[curvature].symbols & driving:
        raise Undecided("the minimizing input is found only where the Hamiltonian is quadratic in it")
    if d[gt(curvature, 0)] == FALSE:
        raise Unanswerable("cost", "the Hamiltonian has no least value; the cost must grow with every input")
    if symbols_in(d[gt(curvature, 0)]) & moving:
        raise Undecided("the Hamiltonian was not shown to have a least value at every state")
    name = d.fresh("R", "M") if d.has("value") else "H_uu"
    curvature = d.let(
        "H_uu",
        curvature,
        "hjb-curvature",
        name=name,
        spellings=name,
        about={"scalar": len(driving) == 1},
        claims=lambda R: [provided(gt(R, 0))],
    )
    formula = -(inv(curvature) * at(slope, inputs, literal((ZERO,) * len(driving))).T)
    return d.let(
        "u_opt",
        formula,
        "hjb-input",
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE,
        marks=2,
        spellings="u ustar",
    )
