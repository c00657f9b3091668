"""A typed transfer function as a plain formula: tf, zpk and pade written out, and dead time taken off."""

from __future__ import annotations

from collections.abc import Callable
from math import comb, perm

from .._algebra import atoms, functions
from .._algebra.facts import NONNEGATIVE
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, ZERO, Scalar, rational, symbol
from .._algebra.signs import is_complex
from .._algebra.transforms import ratio
from .._algebra.truth import FALSE, compare, realness
from .._base import limits
from .._base.errors import MathError
from .._base.terms import Term, literal, mul, sym, term
from .._kernel.typed_models import confirm_model
from .._kernel.values import Value, items, matrix, same, same_bag, scalar, scalars_in, whole

Evaluate = Callable[[Term], Value]
_FORMS = {
    "tf": "tf(numerator, denominator), each a list of coefficients",
    "zpk": "zpk(zeros, poles, gain)",
    "pade": "pade(delay, degree)",
}


def written_out(formula: Term, evaluate: Evaluate, variable: str) -> Term:
    """Common factors stay in. As in MATLAB, a last argument for the sampling period makes it one in z."""

    def model(x: Term) -> Term | None:
        if x.op not in _FORMS:
            return None
        needed = 3 if x.op == "zpk" else 2
        if not needed <= len(x.args) <= needed + (0 if x.op == "pade" else 1):
            raise MathError(f"write {_FORMS[x.op]}", x.at)
        values = [evaluate(y) for y in x.args]
        name = "z" if values[needed:] and scalar(values[needed]) else variable
        written = _model(x.op, values, name)
        confirm_model(x.op, values, scalar(evaluate(written)), variable)
        return written

    return formula.rewrite(model)


def _model(form: str, values: list[Value], name: str) -> Term:
    if form == "pade":
        return _pade(scalar(values[0]), whole(values[1]))
    if form == "tf":
        above, below = (Poly(reversed(items(value))).expression(name) for value in values[:2])
        return literal(above) / literal(below)
    gain = [] if scalar(values[2]) == ONE else [literal(scalar(values[2]))]
    zeros, poles = (_factors(items(value), name) for value in values[:2])
    return mul(*gain, *zeros) / mul(*poles) if poles else mul(*gain, *zeros)


def _factors(roots: tuple[Scalar, ...], name: str) -> list[Term]:
    """One for each real root, and one for each complex pair."""
    if not same_bag(roots, tuple(map(functions.conjugate, roots))):
        raise MathError("a complex zero or pole needs its conjugate; a pair is written -1 ± 2j")
    s, left, found = symbol(name), list(roots), []
    while left:
        root = left.pop(0)
        factor = s - root
        if is_complex(root):
            partner = next(x for x in left if functions.equal(x, functions.conjugate(root)))
            left.remove(partner)
            factor *= s - partner
        found.append(factor)
    return [literal(factor) ** found.count(factor) for factor in dict.fromkeys(found)]


def _pade(delay: Scalar, n: int) -> Term:
    """Padé's approximation of e^(-Ts), of degree n over n, with a monic denominator."""
    if n > limits.STATES:
        raise MathError(f"this degree is past the limit of {limits.STATES}")
    if not n or not delay:
        return term(1)
    below = Poly(rational(comb(n, k), perm(2 * n, k)) * delay**k for k in range(n + 1)).monic()
    return literal(below.mirrored().expression("s")) / literal(below.expression("s"))


def _delays(value: Value) -> list[atoms.Atom]:
    return [a for x in scalars_in(value) for a in x.atoms if a.kind == atoms.EXP and "s" in a.symbols]


def _without_exponentials(formula: Term, evaluate: Evaluate) -> Term:
    """Each exponential in s gives way to its value at s = 0."""

    def is_exponential(x: Term) -> bool:
        return x.op in ("exp", "pow") and bool(_delays(evaluate(x))) and not _delays(evaluate(x.args[0]))

    def undelayed(x: Term) -> Term | None:
        if is_exponential(x):
            constant = functions.substitute(scalar(evaluate(x)), {"s": ZERO})
            return term(1) if constant == ONE else literal(constant)
        if x.op == "mul":
            return mul(*(y for arg in x.args if (y := arg.rewrite(undelayed)) != term(1)))
        return None

    return formula.rewrite(undelayed)


def without_dead_time(formula: Term, evaluate: Evaluate) -> tuple[Term, Scalar]:
    """G_0 and T, for a G that is G_0(s) e^(-Ts). T is 0 where G has no dead time."""
    G = evaluate(formula)
    if not _delays(G):
        return formula, ZERO
    plain = _without_exponentials(formula, evaluate)
    G, G_0 = matrix(G), matrix(evaluate(plain))
    factor = next((x / y for x, y in zip(G, G_0) if y), ONE)
    delay = -functions.derivative(factor, "s") / factor if factor else ZERO
    if _delays(G_0) or "s" in delay.symbols or not same(G, G_0 * functions.exp(-delay * symbol("s"))):
        raise MathError(
            "dead time must be one factor e^(-Ts) of all of it; or write pade(T, n) for each delay"
        )
    if realness(delay) == FALSE or compare(delay, NONNEGATIVE) == FALSE:
        raise MathError("a dead time T cannot be negative; write its factor as exp(-T*s)")
    return plain, delay


def in_steady_state(formula: Term, evaluate: Evaluate) -> Term:
    """G without the dead times of its entries, if that leaves G(0) as it is; and else G."""
    G = evaluate(formula)
    if not _delays(G):
        return formula
    plain = _without_exponentials(formula, evaluate)
    if matrix(evaluate(plain)).symbols - {"s"}:  # a special case would restate G without them
        return formula
    for x, y in zip(matrix(G), matrix(evaluate(plain))):
        factor = x / y if y else ONE
        delay = -functions.derivative(factor, "s") / factor if factor else ZERO
        is_delayed = "s" not in delay.symbols and same(x, y * functions.exp(-delay * symbol("s")))
        if not is_delayed or compare(delay, NONNEGATIVE) == FALSE:
            return formula
        if not functions.substitute(y.denominator, {"s": ZERO}):
            return formula
    return plain


def is_improper(formula: Term, evaluate: Evaluate) -> bool:
    """Of a G in s, for general values of its parameters."""
    plain, _ = without_dead_time(written_out(formula, evaluate, "s"), evaluate)
    return any(
        above.degree > below.degree for above, below in (ratio(x, "s") for x in matrix(evaluate(plain)))
    )


def without_gain(formula: Term, evaluate: Evaluate) -> Term:
    """G, for the open loop of a root locus that was typed as K G."""
    loop, gain = matrix(evaluate(formula)), sym("K")
    if "K" not in loop.symbols:
        return formula
    G = loop.map(lambda x: x / symbol("K"))
    if "K" in G.symbols:
        raise MathError(
            "K must be a factor of the whole loop; write the closed-loop polynomial as D + K N, and give N/D"
        )

    def dropped(x: Term) -> Term | None:
        if x.op == "mul" and gain in x.args:
            return mul(*(y.rewrite(dropped) for y in x.args if y != gain))
        return term(1) if x == gain else None

    plain = formula.rewrite(dropped)
    return plain if same(matrix(evaluate(plain)), G) else literal(G)
