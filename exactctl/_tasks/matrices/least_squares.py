"""The least-squares solution of least norm, its residual, and the pseudoinverse."""

from __future__ import annotations

from ..._algebra.truth import FALSE, realness
from ..._base.terms import Term, add, call, equalities, literal, mul, ref, term
from ..._kernel.notation import det, ne, provided, rank, same
from ..._kernel.record import Look, Measure
from ..._kernel.values import scalars_in
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import BY_HAND, by_hand, determinant, inverse, terminates
from ..shared.principal_axes import in_decimals_throughout
from ..shared.subspaces import echelon_form, pseudoinverse
from ..shared.working import worked

M, b = ref("M"), ref("b")
_PINV = call("pinv", M)
_MOST_SQUARES = 8  # whose sum is written out


def solve(d: Derivation) -> Answers:
    (rows, cols), r = d[M].shape, d.count(rank(M))
    if d[b].rows != rows:
        raise Unanswerable(
            "b", f"b needs an entry for each row of M, which is {d[M].size}, but has {d[b].rows}"
        )
    if _is_complex(d, M):
        d.say("least-squares-complex")
        X, x = _by_pseudoinverse(d)
    elif r < min(rows, cols):
        is_reduced = bool(r) and by_hand(d[M])
        if is_reduced:
            d.aside("least-squares-rank")
            d.call(echelon_form, M)
        d.say("least-squares-deficient", about={"rank": r, "reduced": is_reduced})
        X, x = _by_pseudoinverse(d)
    elif rows > cols:
        X, x = _by_normal_equations(d)
    else:
        X, x = _exactly(d)
    error = d.let(d.fresh("r", "v"), M * x - b, "least-squares-error", name="error", marks=1)
    _in_decimals(d, [X, x, error])
    residual = _norm(d, error)
    d.box(X, x, residual)
    d.step_of(X).spellings = "M^+"
    if any(d[error]):
        product = _adjoint(d, M) * error
        sides = (product, *_with_residual(d, error), literal(d[product]))
        about = {"displayed": [equalities(*sides)]}
        d.aside("least-squares-check", same(product, 0), about=about, look=Look.CHECK)
    else:
        d.aside("least-squares-check-inverse", same(M * X * M, M), look=Look.CHECK)
    return {"x": x, "residual": residual, "pinv": X}


def _in_decimals(d: Derivation, results: list[Term]) -> None:
    """Decimal data leave no fraction on the page, and the rounded numbers are still put in."""
    if not d.question.decimal or d.question.symbols or max(d[M].shape) > _MOST_SQUARES:
        return
    for step in d.steps:
        if step.formula and step.formula.op in ("mul", "add") and ref(step.name) in results:
            step.before = (in_decimals_throughout(d, _dividing_last(d, step.formula)),)
            step.look |= Look.NO_FRACTIONS | Look.BY_HAND


def _dividing_last(d: Derivation, product: Term) -> Term:
    """With the adjugate in place of an inverse that is rounded, whose errors the product would magnify."""
    for step in d.steps:
        undone = ref(step.name)
        if undone not in product.args or not step.formula or not step.symbol or step.symbol.op != "inv":
            continue
        X = step.symbol.args[0]
        if d[X].rows >= BY_HAND or all(map(terminates, d[undone])):
            break
        above = [] if d[X].rows == 1 else [literal(d[call("adj", X)])]
        factors = [y for x in product.args for y in (above if x == undone else [x])]
        below = literal(d[det(X)])
        return mul(*factors) / below if d[product].shape == (1, 1) else mul(term(1) / below, *factors)
    return product


def _with_residual(d: Derivation, error: Term) -> tuple[Term, ...]:
    """The product of the check, with its numbers put in."""
    if max(d[M].shape) > _MOST_SQUARES:
        return ()
    is_rounded = d.question.decimal and not d.question.symbols
    numbers = in_decimals_throughout(d, error) if is_rounded else literal(d[error])
    return (literal(d[_adjoint(d, M)]) * numbers,)


def _is_complex(d: Derivation, X: Term) -> bool:
    """By its values: sines and cosines are real, though they are held as complex exponentials."""
    return FALSE in map(realness, scalars_in(d[X]))


def _adjoint(d: Derivation, X: Term) -> Term:
    return call("conj", X).T if _is_complex(d, X) else X.T


def _norm(d: Derivation, error: Term) -> Term:
    is_exact, square = not any(d[error]), _adjoint(d, error) * error
    if not is_exact and 1 < d[error].rows <= _MOST_SQUARES:
        sizes = (call("abs", x) if _is_complex(d, x) else x for x in map(literal, d[error]))
        squares = add(*(x**2 for x in sizes))
        worked(d, "least-squares-squares", (square, squares))
    return d.let(
        None,
        call("norm", error),
        "least-squares-residual",
        name="residual",
        before=() if is_exact else (call("sqrt", literal(d[square][0, 0])),),
        about={"exact": is_exact},
        look=Look.DECIMALS,
        measure=Measure.NUMBER,
        marks=1,
        slips={"residual-squared": square},
    )


def _invertible(d: Derivation, X: Term, key: str) -> Term:
    """The inverse, after the determinant that shows that there is one."""
    look = Look.NONZERO if d.holds(ne(det(X), 0)) else Look.PLAIN
    if d[X].rows == 1 and look == Look.NONZERO:
        d.aside("least-squares-number", ne(det(X), 0), about={"number": X})
    else:
        determinant(d, X, key, claims=lambda x: [provided(ne(x, 0))], look=look)
    return inverse(d, X)


def _solution(d: Derivation, formula: Term, key: str, slips: dict[str, Term] | None = None) -> Term:
    return d.let(d.fresh("x", "xhat"), formula, key, name="x", marks=3, spellings="xhat xls", slips=slips)


def _by_normal_equations(d: Derivation) -> tuple[Term, Term]:
    gram = d.let(None, M.T * M, "least-squares-normal", name="gram", marks=1)
    right = d.let(None, M.T * b, name="right", marks=1)
    undone = _invertible(d, gram, "least-squares-columns")
    x = _solution(d, undone * right, "least-squares-unique", {"normal-not-inverted": gram * right})
    return d.let(_PINV, undone * M.T, "least-squares-left", name="pinv", marks=2), x


def _exactly(d: Derivation) -> tuple[Term, Term]:
    """The rows are independent, so Mx = b has solutions."""
    if d[M].rows == d[M].cols:
        undone = _invertible(d, M, "least-squares-square")
        X = d.let(_PINV, undone, "least-squares-inverse", name="pinv", marks=1)
    else:
        gram = d.let(None, M * M.T, "least-squares-wide", name="gram", marks=1)
        undone = _invertible(d, gram, "least-squares-rows")
        X = d.let(_PINV, M.T * undone, "least-squares-right", name="pinv", marks=2)
    return X, _solution(d, X * b, "least-squares-solution")


def _by_pseudoinverse(d: Derivation) -> tuple[Term, Term]:
    X = pseudoinverse(d, M)
    return X, _solution(d, X * b, "least-squares-solution")
