"""The algebraic Riccati equation: by its roots, entry by entry, or through the Hamiltonian matrix."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._algebra.matrix import Matrix
from .._algebra.scalar import symbol
from .._algebra.truth import FALSE, TRUE, Truth, witness
from .._errors import MathError
from .._kernel.goals.core import scalar_riccati, stabilizing
from .._kernel.notation import (
    charpoly,
    generic,
    hidden_polynomial,
    inv,
    negation,
    provided,
    real,
    same,
    stable,
)
from .._kernel.record import Level
from .._terms import Term, call, literal, matrix, ref, sym
from .arithmetic import in_factors
from .controllability import hidden_modes
from .derivation import Answers, Derivation, Impossible, Unanswerable, in_unknowns
from .entrywise import solve_in_turn
from .hamiltonian import by_stable_factor, rule_out
from .lyapunov import SymmetricUnknown
from .placement import closed_loop
from .sides import INPUT

A, B = ref("A"), ref("B")
_FINAL: dict[str, Any] = {"level": Level.ANSWER, "look": "box", "marks": 2}
_ENTRYWISE_STATES = 3


@dataclass(frozen=True)
class Equation:
    d: Derivation
    Q: Term
    R: Term

    def gain(self, P: Term) -> Term:
        return inv(self.R + B.T * P * B) * B.T * P * A if self.d.discrete else inv(self.R) * B.T * P

    def residual(self, P: Term) -> Term:
        return scalar_riccati(self.d.question, P, self.Q, self.R)

    def stabilizes(self, P: Matrix) -> Truth:
        try:
            return FALSE if self.d[real(literal(P))] == FALSE else self.d[self.claim(literal(P))]
        except MathError:
            return FALSE

    def claim(self, P: Term) -> Term:
        return stabilizing(self.d.evaluate, self.d.s, P, self.gain(P), self.Q, self.R)


def riccati(d: Derivation) -> Answers:
    equation = Equation(d, _symmetric(d, "Q"), _symmetric(d, "R"))
    if not d.discrete and d[call("invertible", equation.R)] == FALSE:
        raise Unanswerable("R", "R is singular, but in continuous time the equation needs its inverse")
    answers = _scalar(d, equation) if d.n == 1 else {}
    if "P" not in answers:
        _needs_stabilizable(d, answers)
        P = _entry_by_entry(d, equation) if 1 < d.n <= _ENTRYWISE_STATES else None
        answers["P"] = P or by_stable_factor(
            d, equation.Q, equation.R, rule_out(d, equation.Q, equation.R, answers)
        )
    _check(d, equation, answers["P"])
    return answers


def _symmetric(d: Derivation, name: str) -> Term:
    M = ref(name)
    return M if d.holds(same(M, M.T)) else d.let(f"{name}_s", (M + M.T) / 2, "symmetric-part", weight=M)


def _needs_stabilizable(d: Derivation, answers: Answers) -> None:
    hidden = hidden_polynomial(A, B, d.s)
    if d[stable(generic(hidden), d.s)] == FALSE:
        d.say("riccati-needs-stabilizable")
        modes = d.let(None, call("distinct_roots", d.call(hidden_modes, INPUT), d.s), level=Level.HIDDEN)
        proof = provided(negation(stable(hidden, d.s)))
        d.claim("not-stabilizable", proof, level=Level.ANSWER, look="verdict", modes=modes, marks=2)
        raise Impossible(**answers)


def _best(options: list[Truth]) -> int | None:
    """The candidate that always stabilizes, or else one that does for ordinary positive parameters."""
    if TRUE in options:
        return options.index(TRUE)
    seeds = [(point.seed, i) for i, option in enumerate(options) if (point := witness(option))]
    return min(seeds)[1] if seeds else None


def _scalar(d: Derivation, equation: Equation) -> Answers:
    name = d.fresh("P", "p")
    side = d[equation.residual(literal(symbol(name)))][0, 0]
    if not side:
        return {}
    left = d.let(None, equation.residual(literal(symbol(name))), level=Level.HIDDEN)
    cleared = side.numerator if name in side.denominator.symbols else side
    quadratic = in_unknowns(cleared, {name: sym(name)})
    found = d.let(
        name,
        call("real_roots", call("numerator", left), literal(symbol(name))),
        "scalar-riccati",
        name="roots",
        look="value",
        marks=2,
        quadratic=call("eq", quadratic, 0),
        cleared=cleared != side,
    )
    roots = [Matrix([[root]]) for root in d[found]]
    outcomes = [equation.stabilizes(root) for root in roots]
    for root, outcome in zip(roots, outcomes):
        pole = d.let(None, A - B * equation.gain(literal(root)), level=Level.HIDDEN)
        d.say(
            "scalar-root",
            root=literal(root),
            pole=pole,
            stable=literal(outcome),
            first=root is roots[0],
            look="paragraph",
            marks=1,
        )
    if (best := _best(outcomes)) is None:
        return {"roots": found}
    P = d.choose("P", roots[best], lambda P: [same(equation.residual(P), 0)], "scalar-chosen", **_FINAL)
    return {"P": P, "roots": found}


def _entry_by_entry(d: Derivation, equation: Equation) -> Term | None:
    if d.discrete and (d[B].cols > 1 or d.n > 2):
        return None
    unknown = SymmetricUnknown(d, "p", d.n)
    entries = unknown.entries(d[equation.residual(literal(unknown.matrix))])
    sides = [x.numerator if x.denominator.symbols & set(unknown.names) else x for x in entries]
    paths, outcomes = [], []
    for path in solve_in_turn(sides, unknown.names):
        paths.append(path)
        outcomes.append(
            equation.stabilizes(Matrix(unknown.arranged([path.values[name] for name in unknown.names])))
        )
        if outcomes[-1] == TRUE:
            break
    if (best := _best(outcomes)) is None:
        return None
    path, equations = paths[best], unknown.equations(sides)
    *found, _ = d.unknowns(unknown.names, [path.values[name] for name in unknown.names], equations, "entries")
    by_name = dict(zip(unknown.names, found))
    labels = [f"({i + 1},{j + 1})" for i, j in unknown.spots]
    d.claim(
        "riccati-entries",
        *equations(*found),
        look="claims",
        marks=2,
        unknown=literal(unknown.matrix),
        labels=[label for label, x in zip(labels, sides) if x],
        cleared=sides != entries,
    )
    for move in path.moves:
        about = {
            "label": labels[move.equation],
            "unknown": by_name[move.name],
            "marks": 1,
            "first": move is path.moves[0],
            "look": "paragraph",
        }
        if move.formula is not None:
            d.claim("entry-eliminated", same(by_name[move.name], in_unknowns(move.formula, by_name)), **about)
        else:
            d.claim(
                "entry-solved",
                same(in_unknowns(move.reduced, by_name), 0),
                roots=literal(move.roots),
                **about,
            )
    return d.let("P", matrix(unknown.arranged(found)), "riccati-assembled", **_FINAL | {"look": "box value"})


def _check(d: Derivation, equation: Equation, P: Term) -> None:
    d.claim("", same(equation.residual(P), 0), level=Level.HIDDEN)
    negative = d.option("feedback") == "negative"
    K = d.let(
        "K",
        equation.gain(P) if negative else -equation.gain(P),
        "riccati-check",
        look="check no-numbers decimals",
    )
    chi = d[charpoly(closed_loop(d, A, B, K), d.s)]
    plain = not any(atom.degree for atom in chi.atoms)
    d.let(
        None,
        charpoly(closed_loop(d, A, B, K), d.s),
        "riccati-closed-loop",
        value=chi,
        look="decimals",
        after=in_factors(d, chi) if plain else (),
    )
    d.claim("riccati-stable", provided(equation.claim(P)))
    d.figure("poles", plant=A, closed=closed_loop(d, A, B, K))
