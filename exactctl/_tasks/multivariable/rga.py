"""The relative gain array, and the pairing of inputs with outputs that it suggests."""

from __future__ import annotations

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import rational
from ..._base.terms import Term, add, applied, call, const, literal, matrix, term
from ..._kernel.goals.matrices import is_finite
from ..._kernel.goals.multivariable import (
    MOST_PAIRED,
    Pairing,
    pairing_of_two,
    positive_pairings,
    relative_gains,
)
from ..._kernel.goals.setting import sized
from ..._kernel.notation import det, entry, gt, inv, lt, ne, negation, provided, same
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Impossible
from ..shared.arithmetic import by_hand, determinant, dot, inverse
from ..shared.at_frequency import has_pole, point, require_square, transfer_matrix, value_at_frequency

_MOST_LISTED = 6  # pairings
_LARGE = 10  # a relative gain that calls for a warning
_PAIRING = Term("word", data="pairing")


def solve(d: Derivation) -> Answers:
    require_square(d)
    G, symbol = transfer_matrix(d), d.fresh("Lambda")
    if _has_dead_times(d):
        d.say("rga-undelayed")
    if has_pole(d, G):
        d.say("rga-limit", about={"point": point(d)})
        gains = _array(d, G, f"{symbol}(s)")
        if has_pole(d, gains):
            _impossible(d, "rga-unbounded", negation(is_finite(d.evaluate, d.question, gains)))
        gains = value_at_frequency(d, gains, symbol, "rga-limit-value")
        d.steps[-1].look |= Look.VALUE
    else:
        gains = _array(d, value_at_frequency(d, G, None), symbol)
    d.box(gains)
    answers = {"rga": gains}
    if d[gains].symbols and d.m == 2:
        formula, about = pairing_of_two(d.evaluate, gains), {"complex": _is_complex(d, gains)}
        answers["pairing"] = d.let(
            "pairing", formula, "rga-cases", about=about, look=Look.VALUE, marks=2, written=_PAIRING
        )
        d.box(answers["pairing"])
    elif d[gains].symbols or d.m > MOST_PAIRED:
        d.say("rga-unpaired", about={"large": d.m > MOST_PAIRED, "most": MOST_PAIRED}, level=Level.ANSWER)
    else:
        answers["pairing"] = _pairing(d, gains)
    ones = call("ones", d.m, 1)
    summands = [literal(x) for x in d[gains].entries[0] if x]
    first_row = add(*summands) if len(summands) > 1 and not d[gains].symbols else None
    claims = same(gains * ones, ones), same(gains.T * ones, ones)
    d.aside("rga-check", *claims, about={"first_row": first_row}, look=Look.CHECK)
    return answers


def _has_dead_times(d: Derivation) -> bool:
    """They are only in G as it was typed, which is taken without them in steady state."""
    typed = d.question.typed.get("G")
    return typed is not None and any(
        x.op in ("exp", "pow") and "s" in x.args[-1].names("sym") for x in typed.walk()
    )


def _is_complex(d: Derivation, X: Term) -> bool:
    return bool(d[X] != d[call("re", X)])


def _impossible(d: Derivation, key: str, claim: Term) -> None:
    d.claim(key, claim, about={"point": point(d)}, level=Level.ANSWER, look=Look.VERDICT, marks=1)
    raise Impossible


def _array(d: Derivation, G: Term, symbol: str) -> Term:
    """Each entry of G times the entry of its inverse in the mirrored place."""
    if d.holds(same(det(G), 0)):
        _impossible(d, "rga-singular", same(determinant(d, G, "rga-determinant", marks=1), 0))
    look = Look.NONZERO if d.holds(ne(det(G), 0)) else Look.PLAIN
    rounded_too = Look.BY_HAND if d.m == 3 and not _is_complex(d, G) and not d[G].symbols else Look.PLAIN
    determinant(d, G, "rga-determinant", look=look | rounded_too, marks=1)
    if look == Look.PLAIN and not d[G].symbols & {d.s.data}:
        d.aside("rga-regular", provided(ne(det(G), 0)))
    # Dividing decimals by a determinant in letters would take both to another scale.
    below = d[det(G)]
    undivided = d.question.decimal and below.size > 1 and bool(below.symbols) and below.denominator == 1
    undone = inverse(d, G, undivided=undivided)
    mirrored = (d[undone] * below if undivided else d[undone]).T
    products = matrix(
        (dot(literal(x), literal(mirrored[i, j])) for j, x in enumerate(row))
        for i, row in enumerate(d[G].entries)
    )
    if undivided:
        products = term(1) / literal(below) * products
    return d.let(
        symbol,
        relative_gains(G).rewrite({inv(G): undone}.get),
        "rga-array",
        before=(products,) if d.m in (2, 3) and by_hand(d[undone]) else (),
        about={"matrix": G, "inverse": undone},
        look=Look.VALUE | Look.DECIMALS | rounded_too,
        marks=3,
        spellings="RGA",
        slips={"rga-not-transposed": call("times", G, undone), "rga-matrix-product": G * undone.T},
    )


def _pairing(d: Derivation, gains: Term) -> Term:
    allowed = positive_pairings(d.evaluate, d[gains])
    if not allowed:
        look = Look.QUIET | Look.VERDICT
        return d.let("pairing", const("none"), "rga-no-pairing", level=Level.ANSWER, look=look, marks=2)
    distances = d[call("abs", gains - call("ones", d.m))]
    costs = {x: literal(d[add(*(literal(distances[spot]) for spot in enumerate(x)))]) for x in allowed}
    best = allowed[0]
    for other in allowed:
        best = other if d.holds(lt(costs[other], costs[best])) else best
    is_listed = 1 < len(allowed) <= _MOST_LISTED
    d.say(
        "rga-rule",
        about={"count": len(allowed), "listed": is_listed, "complex": _is_complex(d, gains)},
    )
    for pairing in allowed if is_listed else ():
        paired = [literal(d[gains][spot]) for spot in enumerate(pairing)]
        formula = add(*(call("abs", x - 1) for x in paired))
        head = applied("J", *(j + 1 for j in pairing))
        d.aside("", same(formula, costs[pairing]), about={"heads": (head,)}, look=Look.DECIMALS)
    tied = sum(d.holds(same(cost, costs[best])) for cost in costs.values()) > 1
    are_positive = [gt(call("re", entry(gains, *spot)), 0) for spot in enumerate(best)]
    chosen = d.choose(
        "pairing",
        _row(best),
        lambda x: [sized(x, 1, d.m), *are_positive],
        "rga-pairing",
        about={"inputs_paired": [j + 1 for j in best], "tied": tied},
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
    )
    d.steps[-1].written = _PAIRING
    if any(d.holds(large := gt(call("re", entry(gains, *spot)), _LARGE)) for spot in enumerate(best)):
        d.aside("rga-large", large)
    return chosen


def _row(pairing: Pairing) -> Matrix:
    return Matrix([[rational(j + 1) for j in pairing]])
