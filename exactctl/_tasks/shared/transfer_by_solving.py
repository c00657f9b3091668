"""The transfer function from the solution of (sI - A)z = B, with no inverse."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import symbol
from ..._base.terms import Term, applied, call, literal, matrix, ref, sym
from ..._kernel.notation import I, block, entry, inv, same
from ..._kernel.record import Level, Look
from ..derivation import Derivation, in_unknowns
from .arithmetic import BY_HAND, row_reduce
from .transfer_function import plain

A, B, C, D = map(ref, "ABCD")


def by_solving(d: Derivation) -> Term:
    s, n = d.s, d.n
    letter = d.fresh("w", "v") if d.discrete else d.fresh("z", "w")
    d.say("transfer-by-solving", about={"unknown": sym(letter), "direct": any(d[D])})
    pencil = d.let(None, s * I - A, "transfer-pencil", look=Look.VALUE, marks=1)
    Z = d.let(None, inv(pencil) * B, level=Level.HIDDEN)
    if d.m == 1 and n <= BY_HAND:
        _by_substitution(d, pencil, Z, letter)
    elif n <= BY_HAND:
        row_reduce(d, d.let(None, matrix([[pencil, B]]), "transfer-augmented", cuts=((), (n,))))
    z = d.let(
        letter,
        block(Z, 0, n, 0, d.m),
        "transfer-solution",
        claims=lambda z: [same(pencil * z, B)],
        look=Look.VALUE,
        marks=2,
    )
    formula = C * z + D if any(d[D]) else C * z
    G = d.let(
        applied("G", s),
        formula,
        "transfer-from-solution",
        name="G",
        value=d[plain(d, call("lowest_terms", formula, s))],
        marks=2,
        spellings="G",
    )
    d.share("transfer function", A, B, C, G)
    return G


def _by_substitution(d: Derivation, pencil: Term, Z: Term, letter: str) -> None:
    """Each time the shortest equation gives one unknown, by its simplest coefficient."""
    names = [d.fresh(f"{letter}_{i + 1}") for i in range(d.n)] if d.n > 1 else [letter]
    shown, known = {x: sym(x) for x in names}, {x: entry(Z, i, 0) for i, x in enumerate(names)}
    column = Matrix([symbol(x)] for x in names)
    rows = {i: (d[pencil].take([i]), d[B][i, 0]) for i in range(d.n)}

    def equation(i: int, unknowns: dict[str, Term]) -> Term:
        return same(in_unknowns((rows[i][0] @ column)[0, 0], unknowns), literal(rows[i][1]))

    displayed = [equation(i, shown) for i in rows]
    d.aside("transfer-rows", *(equation(i, known) for i in rows), about={"displayed": displayed})
    while rows and d.n > 1:
        spots = ((i, j) for i, (row, _) in rows.items() for j, c in enumerate(row) if c)
        i, j = min(spots, key=lambda x: (sum(map(bool, rows[x[0]][0])), bool(rows[x[0]][0][0, x[1]].symbols)))
        about = {"row": i + 1, "reduced": equation(i, shown) if equation(i, shown) != displayed[i] else None}
        row, right = rows.pop(i)
        solved = symbol(names[j]) + (right - (row @ column)[0, 0]) / row[0, j]
        about["result"] = call("eq", sym(names[j]), in_unknowns(solved, shown))
        d.aside("transfer-row-gives", same(known[names[j]], in_unknowns(solved, known)), about=about)
        for other, (left, side) in rows.items():
            ratio = left[0, j] / row[0, j]
            rows[other] = left - row * ratio, side - right * ratio
