"""The goal of the task about a block diagram."""

from __future__ import annotations

from ..._base.terms import call, matrix, ref, sym, term
from ..notation import I, block, inv, listed, same
from ..posed import defined
from ..values import names
from .setting import Claims, Goal, Setting


def _blocks(g: Setting) -> Claims:
    """The equations are x = Mx + Nu, so the signals are (I - M)^-1 N u."""
    signals, blocks = defined(g.question, "signals"), defined(g.question, "blocks")
    inputs, outputs = (names(g.question.givens[name]) for name in ("inputs", "outputs"))
    sides = block(ref("signals"), 0, len(signals), 1, 2)
    if blocks:
        values = block(ref("blocks"), 0, len(blocks), 1, 2)
        sides = call("evaluated", sides, listed(*map(sym, blocks)), values)
    x, u = (matrix([sym(name)] for name in group) for group in (signals, inputs))
    every = [sym(name) for name in (*signals, *inputs)]
    M, N = (
        call("evaluated", call("jacobian", sides, by), listed(*every), listed(*[term(0)] * len(every)))
        for by in (x, u)
    )
    picked = matrix([int(name == output) for name in signals] for output in outputs)
    yield same(sides, M * x + N * u)
    yield same(picked * x, matrix([sym(name)] for name in outputs))
    yield same(g["G"], picked * inv(I - M) * N)


GOALS: dict[tuple[str, str], Goal] = {("blocks", "solved"): _blocks}
