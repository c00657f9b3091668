"""The test of Popov, Belevitch and Hautus, eigenvalue by eigenvalue."""

from __future__ import annotations

from ..._algebra import atoms, linear
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import Eigenvalue
from ..._algebra.truth import Cases
from ..._base.terms import Term, literal, ref
from ..._kernel.notation import (
    I,
    ctrb,
    det,
    distinct_roots,
    eq,
    generic,
    ne,
    provided,
    rank,
    same,
    same_bag,
    stable,
)
from ..._kernel.record import Level
from ..._values.legibility import has_untidy_surd
from ..derivation import Answers, Derivation
from ..shared.arithmetic import by_hand, row_reduce
from ..shared.duality import INPUT, OUTPUT, Side
from ..shared.eigenvalues import distinct
from ..shared.hidden_modes import hidden_by_cases, modes_verdict

A = ref("A")


def solve(d: Derivation) -> Answers:
    found = distinct(d, A)
    answers: Answers = {}
    for side in (side for side in (INPUT, OUTPUT) if d.has(side.given)):
        d.say("pbh", about={"dual": side.dual, "n": d.n})
        lost = [x for root in found if _stands_for_itself(root) for x in _test(d, side, root, found)]
        exact, (full_name, weak_name, modes_name) = hidden_by_cases(d, side, None), side.words
        modes = d.let(
            None,
            distinct_roots(generic(exact), d.s),
            name=modes_name,
            claims=lambda modes, lost=lost: [same_bag(modes, literal(tuple(lost)))],
            level=Level.HIDDEN,
        )
        full = d.let(None, eq(rank(ctrb(*side.pair)), d.n), name=full_name, level=Level.HIDDEN)
        weak = d.let(None, stable(exact, d.s), name=weak_name, level=Level.HIDDEN)
        modes_verdict(d, side, full, weak, modes)
        answers |= {modes_name: modes, full_name: full, weak_name: weak}
    return answers


def _stands_for_itself(root: Eigenvalue) -> bool:
    """A conjugate, or a further root of the same irreducible factor, gives the same rank."""
    atom = root.value.atom
    return not atom.index if atom and atom.kind == atoms.ROOT else root.side >= 0


def _is_rounded(d: Derivation, M: Term, root: Eigenvalue) -> bool:
    """Whether the page has the matrix in decimals, in which row operations leave no exact zeros."""
    is_free = d.question.decimal and not d.question.keeps_released_steps
    return is_free and by_hand(d[M]) and not d[M].symbols and has_untidy_surd(root.value)


def _show_minor(d: Derivation, side: Side, M: Term) -> None:
    lines = linear.pivots(d[side.turned(M)])
    minor = det(side.turned(literal(d[side.turned(M)].take(cols=lines))))
    about = {"dual": side.dual, "lines": [i + 1 for i in lines], "minor": literal(d[minor])}
    d.aside("pbh-minor", ne(minor, 0), about=about)


def _test(d: Derivation, side: Side, root: Eigenvalue, found: list[Eigenvalue]) -> list[Scalar]:
    """The modes that this eigenvalue's test shows to be hidden."""
    value, B, atom = literal(root.value), ref(side.given), root.value.atom
    family = bool(atom and atom.kind == atoms.ROOT)
    cuts = ((d.n,), ()) if side.dual else ((), (d.n,))
    M = d.let(
        None,
        side.stacked([value * I - A, B]),
        "pbh-matrix",
        about={"root": value, "paired": bool(root.side), "family": family},
        cuts=cuts,
    )
    if _is_rounded(d, M, root) and d.count(rank(M)) == d.n:
        _show_minor(d, side, M)
    elif by_hand(d[M]) and d.n > 1:
        row_reduce(d, M, reduced=False)
    exact = not any(a.degree and a.symbols for a in root.value.atoms)
    count = d.let(None, rank(M) if exact else generic(rank(M)), level=Level.HIDDEN)
    drops = d.count(count) < d.n
    d.say(
        "pbh-rank",
        about={"rank": count, "drops": drops, "varies": isinstance(d[count], Cases), "dual": side.dual},
        marks=1,
    )
    if not drops:
        return []
    vector = linear.null_space(d[side.turned(M).T]).column(0)
    d.choose(
        "v" if side.dual else "w",
        vector if side.dual else vector.T,
        lambda w: [same(side.times(w, A), value * w), same(side.times(w, B), 0), provided(ne(w, 0))],
        "pbh-witness",
        about={"dual": side.dual},
    )
    if atom and family:
        return [other.value for other in found if (a := other.value.atom) and a.args == atom.args]
    return [other.value for other in found[found.index(root) :][: 1 + root.side]]
