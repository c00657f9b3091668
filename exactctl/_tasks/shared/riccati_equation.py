"""The algebraic Riccati equation: by its roots, entry by entry, or through the Hamiltonian matrix."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import symbol
from ..._algebra.truth import FALSE, TRUE, Truth, witness
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, matrix, ref, sym
from ..._kernel.goals.riccati import Riccati, symmetric
from ..._kernel.notation import charpoly, generic, hidden_polynomial, negation, provided, real, same, stable
from ..._kernel.record import Level, Look
from ..._search.substitution import solve_in_turn
from ..derivation import About, Answers, Derivation, Impossible, Unanswerable, in_unknowns
from .arithmetic import in_factors
from .eigenvalues import has_plain_roots
from .hamiltonian import by_named_entries, by_stable_factor, pair_of, rule_out
from .hidden_modes import hidden_modes_of
from .lyapunov_equation import SymmetricUnknown
from .return_difference import by_return_difference, suits_return_difference
from .riccati_diagonal import state_by_state
from .riccati_working import (
    both_signs,
    deciding_need,
    in_real_factors,
    quadratic_formula,
    scalar_pole,
    scalar_side,
    show_loop,
    show_terms,
    stability_needs,
    tidy_quadratic,
)
from .unweighted import needs_weight
from .working import is_short, numbers, worked

_ENTRYWISE_STATES = 3


def stabilizing_solution(
    d: Derivation,
    equation: Riccati,
    look: Look = Look.PLAIN,
    *,
    weight: str = "R",
    answers: Answers | None = None,
) -> Term:
    """P, or else the proof that there is none. `stable_loop` then shows that it stabilizes.

    `weight` names the given behind R. With one state, `answers` receives the `roots`.
    """
    if not d.discrete and d[call("invertible", equation.R)] == FALSE:
        raise Unanswerable(
            weight, f"{weight} is singular, but in continuous time the equation needs its inverse"
        )
    n = d[equation.A].rows
    P = _scalar(d, equation, look, {} if answers is None else answers) if n == 1 else None
    if not P:
        _needs_stabilizable(d, equation, answers or {})
        needs_weight(d, equation, answers or {})
        P = state_by_state(d, equation, look) if n > 1 else None
        if not P and 1 < n <= _ENTRYWISE_STATES:
            P = _entry_by_entry(d, equation, look)
        if not P and suits_return_difference(d, equation):
            P = by_return_difference(d, equation, look)
        P = P or by_named_entries(d, equation, look)
        P = P or by_stable_factor(d, equation, rule_out(d, equation, answers or {}), look)
    if (solves := same(equation.residual(P), 0)) not in d.steps[-1].claims:
        d.claim("", solves, level=Level.HIDDEN)
    return P


def symmetric_weight(d: Derivation, name: str) -> Term:
    """The given weight, or the step for its symmetric part."""
    M = ref(name)
    return (
        M
        if d.holds(same(M, M.T))
        else d.let(f"{name}_s", symmetric(M), "symmetric-part", about={"weight": M})
    )


def _stabilizes(d: Derivation, equation: Riccati, P: Matrix) -> Truth:
    """The condition under which a candidate is real and stabilizes the loop."""
    try:
        return FALSE if d[real(literal(P))] == FALSE else d[equation.stabilizing(d.evaluate, literal(P))]
    except MathError:
        return FALSE


def _needs_stabilizable(d: Derivation, equation: Riccati, answers: Answers) -> None:
    """Ends the derivation as impossible if a hidden mode is unstable."""
    hidden, dual = hidden_polynomial(equation.A, equation.B, d.s), equation.dual
    if d[stable(generic(hidden), d.s)] == FALSE:
        d.say("riccati-needs-stabilizable", about={"dual": dual})
        found = hidden_modes_of(d, pair_of(equation))
        modes = d.let(None, call("distinct_roots", found, d.s), level=Level.HIDDEN)
        proof = provided(negation(stable(hidden, d.s)))
        d.claim(
            "not-stabilizable",
            proof,
            about={"modes": modes, "dual": dual},
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=2,
        )
        raise Impossible(**answers)


def _best(options: list[Truth]) -> int | None:
    """The candidate that always stabilizes, or else one that does for ordinary positive parameters."""
    if TRUE in options:
        return options.index(TRUE)
    seeds = [(point.seed, i) for i, option in enumerate(options) if (point := witness(option))]
    return min(seeds)[1] if seeds else None


def _scalar(d: Derivation, equation: Riccati, look: Look, answers: Answers) -> Term | None:
    """With one state: the root of a quadratic that stabilizes, or None."""
    name = d.fresh("P", "p")
    side = d[equation.residual(literal(symbol(name)))][0, 0]
    if not side:
        return None
    left = d.let(None, equation.residual(literal(symbol(name))), level=Level.HIDDEN)
    cleared = side.numerator if name in side.denominator.symbols else side
    quadratic, factors = tidy_quadratic(Poly.of(cleared, name), name)
    filled = scalar_side(d, equation, sym(name)) if d[equation.B].cols == 1 else None
    by_formula = quadratic_formula(Poly.of(cleared, name))
    checks = [same(in_unknowns(cleared, {name: x}), 0) for x in both_signs(by_formula)]
    checks += [same(factors, quadratic)] if factors else []
    found = answers["roots"] = d.let(
        name,
        call("real_roots", call("numerator", left), literal(symbol(name))),
        "scalar-riccati",
        name="roots",
        claims=lambda _: [same(filled, left), *checks] if filled else checks,
        about={
            "quadratic": call("eq", quadratic, 0),
            "factors": factors,
            "cleared": cleared != side,
            "filled": filled,
            "linear": Poly.of(cleared, name).degree < 2,
            "by_formula": by_formula,
        },
        look=Look.VALUE,
        marks=2,
    )
    roots = [Matrix([[root]]) for root in d[found]]
    outcomes = [_stabilizes(d, equation, root) for root in roots]
    loop = equation.A - equation.B * equation.gain(literal(symbol(name)))
    for root, outcome in zip(roots, outcomes):
        pole = d.let(None, equation.A - equation.B * equation.gain(literal(root)), level=Level.HIDDEN)
        d.claim(
            "scalar-root",
            same(loop, numbers(d, loop)),
            about={
                "root": literal(root),
                "pole": pole,
                "loop": scalar_pole(equation),
                "in_numbers": numbers(d, loop),
                "dual": equation.dual,
                "stable": literal(outcome),
                "first": root is roots[0],
            },
            look=Look.PARAGRAPH,
            marks=1,
        )
    if (best := _best(outcomes)) is None:
        return None
    return d.choose(
        "P", roots[best], lambda P: [same(equation.residual(P), 0)], "scalar-chosen", look=look, marks=2
    )


def _entry_by_entry(d: Derivation, equation: Riccati, look: Look) -> Term | None:
    """P by solving for one entry at a time, or None where hand work would not get there."""
    n, inputs = d[equation.B].shape
    if d.discrete and (inputs > 1 or n > 2):
        return None
    unknown = SymmetricUnknown(d, "p", n)
    entries = unknown.entries(d[equation.residual(literal(unknown.matrix))])
    sides = [x.numerator if x.denominator.symbols & set(unknown.names) else x for x in entries]
    paths, outcomes = [], []
    for path in solve_in_turn(sides, unknown.names):
        paths.append(path)
        outcomes.append(
            _stabilizes(d, equation, Matrix(unknown.arranged([path.values[name] for name in unknown.names])))
        )
        if outcomes[-1] == TRUE:
            break
    if (best := _best(outcomes)) is None:
        return None
    path, equations = paths[best], unknown.equations(sides)
    *found, _ = d.unknowns(unknown.names, [path.values[name] for name in unknown.names], equations, "entries")
    by_name = dict(zip(unknown.names, found))
    labels = unknown.labels
    show_terms(d, equation, unknown)
    d.claim(
        "riccati-entries",
        *equations(*found),
        about={
            "unknown": literal(unknown.matrix),
            "labels": [label for label, x in zip(labels, sides) if x],
            "cleared": sides != entries,
        },
        look=Look.CLAIMS,
        marks=2,
    )
    needs = stability_needs(d, equation, unknown)
    reasons = [deciding_need(d, needs, path, move) for move in path.moves]
    if any(reason and reason[0][0] == "gt" for reason in reasons):
        show_loop(d, equation, unknown)
    for move, reason in zip(path.moves, reasons):
        if move.formula is not None:
            d.claim(
                "entry-eliminated",
                same(by_name[move.name], in_unknowns(move.formula, by_name)),
                about={
                    "label": labels[move.equation],
                    "unknown": by_name[move.name],
                    "first": move is path.moves[0],
                },
                look=Look.PARAGRAPH,
                marks=1,
            )
        else:
            factored = in_real_factors(move)
            by_formula = quadratic_formula(Poly.of(move.reduced, move.name)) if d.question.decimal else None
            (relation, needed), broken = reason or (("", None), [])
            d.claim(
                "entry-solved",
                same(in_unknowns(move.reduced, by_name), 0),
                *broken,
                *(same(in_unknowns(move.reduced, {move.name: x}), 0) for x in both_signs(by_formula)),
                *([same(factored, literal(move.reduced))] if factored else []),
                about={
                    "factored": factored,
                    "by_formula": by_formula,
                    "need": None if needed is None else call(relation, in_unknowns(needed, by_name), 0),
                    "by_loop": relation == "gt",
                    "roots": literal(move.roots),
                    "label": labels[move.equation],
                    "unknown": by_name[move.name],
                    "first": move is path.moves[0],
                },
                look=Look.PARAGRAPH,
                marks=1,
            )
    if back := [move for move in reversed(path.moves) if move.formula is not None]:
        results = [call("eq", sym(move.name), literal(path.values[move.name])) for move in back]
        if is_short(d, *found):
            d.aside("in-turn-back", about={"results": results})
    return d.let("P", matrix(unknown.arranged(found)), "riccati-assembled", look=look | Look.VALUE, marks=2)


def stable_loop(d: Derivation, equation: Riccati, P: Term, closed: Term) -> Term:
    """The polynomial of the loop that the gain of P closes, and the claim that it is stable."""
    chi = d[charpoly(closed, d.s)]
    plain = not any(atom.degree or atom.source for atom in chi.atoms)
    polynomial = d.let(
        None,
        charpoly(closed, d.s),
        "riccati-closed-loop",
        value=chi,
        after=in_factors(d, chi) if plain else (),
        about={"dual": equation.dual, "found_from": P},
        look=Look.DECIMALS,
    )
    d.share("error" if equation.dual else "closed loop", closed)
    d.claim("riccati-stable", provided(equation.stabilizing(d.evaluate, P)), about=_poles(d, polynomial, P))
    return polynomial


def confirm_poles(d: Derivation, equation: Riccati, P: Term, closed: Term) -> None:
    """The same as unmarked working."""
    chi = charpoly(closed, d.s)
    worked(d, "riccati-confirmed", (chi, chi), about={"dual": equation.dual}, look=Look.VALUE | Look.DECIMALS)
    d.aside("riccati-stable", provided(equation.stabilizing(d.evaluate, P)), about=_poles(d, chi, P))


def _poles(d: Derivation, chi: Term, P: Term) -> About:
    readable = d[chi].symbols == {d.s.data} and is_short(d, chi) and has_plain_roots(d, chi)
    poles = call("roots", chi, d.s)
    if not (readable and is_short(d, poles)):
        return {"poles": None, "order": d[P].rows}
    if d[P].rows == 2 and len(set(d[poles])) == 1:
        poles = call("distinct_roots", chi, d.s)
    return {"poles": poles, "order": d[P].rows, "solution": P}
