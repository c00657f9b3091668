"""The algebraic Riccati equation of any pair, and the claims that it is solved or has no solution."""

from __future__ import annotations

from typing import NamedTuple

from ..._algebra.truth import FALSE, TRUE
from ..._base.terms import Term, call, matrix, sym, term
from ..evaluate import Evaluator
from ..notation import (
    block,
    both,
    charpoly,
    eye,
    generic,
    hidden_polynomial,
    inv,
    invertible,
    negation,
    provided,
    real,
    same,
    stable,
)
from .setting import Claims


def symmetric(M: Term) -> Term:
    return (M + M.T) / 2


class Riccati(NamedTuple):
    """The equation of the cost x'Qx + 2x'Nu + u'Ru, for symmetric Q and R; `cross` is N.

    That of an estimator has A' and C' for A and B, and is `dual`, which changes only its wording.
    """

    A: Term
    B: Term
    Q: Term
    R: Term
    discrete: bool
    cross: Term | None = None
    dual: bool = False

    @property
    def s(self) -> Term:
        return sym("z" if self.discrete else "s")

    def pivot(self, P: Term) -> Term:
        return self.R + self.B.T * P * self.B if self.discrete else self.R

    def gain(self, P: Term) -> Term:
        """K of u = -Kx."""
        pull = self.B.T * P * self.A if self.discrete else self.B.T * P
        return inv(self.pivot(P)) * (pull + self.cross.T if self.cross else pull)

    def _times_gain(self, M: Term, P: Term) -> Term:
        """The gain is worked out first, since its entries may have short names."""
        return Term("mul", (M, self.gain(P)))

    def residual(self, P: Term) -> Term:
        A, B = self.A, self.B
        drift, push = (A.T * P * A - P, A.T * P * B) if self.discrete else (A.T * P + P * A, P * B)
        return drift - self._times_gain(push + self.cross if self.cross else push, P) + self.Q

    def uncrossed(self) -> tuple[Term, Term]:
        """A and Q of the same problem with no cross term, which needs the inverse of R."""
        if not self.cross:
            return self.A, self.Q
        shift = inv(self.R) * self.cross.T
        return self.A - self.B * shift, self.Q - self.cross * shift

    def hamiltonian(self) -> Term:
        A, Q = self.uncrossed()
        return matrix([[A, -(self.B * inv(self.R) * self.B.T)], [-Q, -A.T]])

    def pencil(self, n: int) -> tuple[Term, Term]:
        """M and N of the discrete problem, on state, costate and input."""
        A, B = self.A, self.B
        right, below = (-self.cross, self.cross.T) if self.cross else (term(0), term(0))
        M = matrix([[A, 0, B], [-self.Q, eye(n), right], [below, 0, self.R]])
        return M, matrix([[eye(n), 0, term(0) * B], [0, A.T, 0], [0, -B.T, 0]])

    def cayley(self, n: int) -> Term:
        """The Hamiltonian matrix that s = (z - 1)/(z + 1) makes of the pencil."""
        M, N = self.pencil(n)
        return block(inv(M + N) * (M - N), 0, 2 * n, 0, 2 * n)

    def stabilizing(self, value: Evaluator, P: Term) -> Term:
        """The claim that a solution P is real and stabilizes.

        Where parameters leave the poles in doubt, a semidefinite P is a Lyapunov function of the closed
        loop, given a definite R and a semidefinite Q that sees every unstable mode.
        """
        s, (A, Q) = self.s, self.uncrossed()
        poles = both(real(P), stable(charpoly(self.A - self._times_gain(self.B, P), s), s))
        if value(poles) in (TRUE, FALSE) or value(call("gt", self.R, 0)) != TRUE:
            return poles
        weights = both(call("ge", Q, 0), call("gt", self.R, 0), stable(hidden_polynomial(A.T, Q, s), s))
        lyapunov = both(real(P), call("ge", P, 0), weights)
        return lyapunov if value(weights) == TRUE and value(lyapunov) in (TRUE, FALSE) else poles

    def solved_by(self, value: Evaluator, P: Term) -> Claims:
        yield from (provided(invertible(self.pivot(P))), same(self.residual(P), 0), same(P, P.T))
        yield provided(self.stabilizing(value, P))

    def unsolvable(self, value: Evaluator) -> Claims:
        """The modes of a closed loop are those that cannot move, and half of those of the Hamiltonian."""
        hidden, n, s = hidden_polynomial(self.A, self.B, self.s), value(self.A).rows, sym("s")
        stuck = negation(stable(hidden, self.s))
        if value(stuck) != FALSE and value(negation(stable(generic(hidden), self.s))) != FALSE:
            yield provided(stuck)
            return
        M, N = self.pencil(n)
        if self.discrete and value(invertible(M + N)) == FALSE:
            yield negation(invertible(M + N))
            return
        H = self.cayley(n) if self.discrete else self.hamiltonian()
        yield provided(call("touches_axis", charpoly(H, s), s))
