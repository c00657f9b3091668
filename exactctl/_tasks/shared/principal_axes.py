"""The square roots of a matrix's eigenvalues in falling order, and orthogonal eigenvectors for them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cmp_to_key
from typing import TypedDict

from ..._algebra import linear
from ..._algebra.atoms import RADICAL
from ..._algebra.functions import conjugate, sqrt
from ..._algebra.matrix import Matrix, eye
from ..._algebra.scalar import J_ATOM, ONE, Scalar
from ..._algebra.signs import is_complex
from ..._algebra.structure import is_diagonal
from ..._algebra.truth import TRUE, Truth, assuming
from ..._base.errors import Undecided
from ..._base.terms import Term, add, call, literal, matrix, ref, sym
from ..._kernel.goals.matrices import adjoint
from ..._kernel.notation import I, charpoly, det, entry, listed, ne, provided, roots, same
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar, scalars_in, symbols_in
from ..._values.names import has_named, has_nested_roots
from ..._values.present import Presenter
from ..derivation import About, Derivation
from .arithmetic import BY_HAND, by_hand, expansion, terminates
from .eigenvalues import characteristic, eigenvalues
from .quantities import is_turned, rounded, with_decimals
from .working import worked

_MOST_BITS = 16  # of the numbers in a surd that stays exact
_LARGEST_WHOLE = 99  # in a direction that has surds, or comes of decimal data
_LARGEST_WRITTEN = 4  # rows or columns, of a matrix that is put into a product


class Working(TypedDict):
    before: tuple[Term, ...]
    look: Look


def plainer_root(d: Derivation, root: Term, where: Truth) -> Scalar | None:
    """The value of a square root, if a condition makes it simpler, as a > 0 does that of a²."""
    square, value = d[root.args[0]], d[root]
    with assuming(where):
        plainer = sqrt(scalar(square))
    return None if plainer == value else plainer


def _root(
    d: Derivation,
    symbol: str | None,
    formula: Term,
    key: str,
    where: Truth,
    about: About | None = None,
    look: Look = Look.PLAIN,
    slips: dict[str, Term] | None = None,
) -> Term:
    if where == TRUE or formula.op != "sqrt" or (value := plainer_root(d, formula, where)) is None:
        return d.let(symbol, formula, key, about=about, look=look, slips=slips)

    def claims(x: Term) -> list[Term]:
        return [same(x**2, formula.args[0]), provided(call("ge", x, 0))]

    return d.choose(symbol or formula, value, claims, key, about=about)


def square_roots(
    d: Derivation, S: Term, key: str, name: str, where: Truth = TRUE, determinant: Term | None = None
) -> tuple[list[Term], Term]:
    """The steps for σ_1, σ_2 and so on, and for their column. No eigenvalue of S may be negative.

    The roots are simplified by `where`, a condition that the answers need anyway. `determinant` is a shorter
    way to that of S.
    """
    squares = d[roots(charpoly(S, d.s), d.s)]
    if any(x.symbols and has_named([x]) for x in squares):
        raise Undecided("the eigenvalues have no closed form in the parameters; give these values")
    if len(squares) == 1:
        formulas, key = [call("sqrt", S)], "axes-single"
    elif len(squares) == 2 and any(atom.kind == RADICAL and atom.symbols for atom in squares[0].atoms):
        formulas, key = _by_sum_and_difference(d, S, where), "axes-halves"
    elif is_diagonal(d[S]):
        diagonal = listed(*(entry(S, i, i) for i in range(d[S].rows)))
        values = d.let("lambda", diagonal, "axes-diagonal", name="eigenvalues", look=Look.VALUE, marks=1)
        formulas = [call("sqrt", x) for x in _falling(d, values)]
    else:
        _cubic_by_invariants(d, S, determinant)
        formulas = [call("sqrt", x) for x in _falling(d, d.call(eigenvalues, S))]
    sigmas = [
        _root(
            d,
            d.fresh(f"sigma_{i + 1}"),
            formula,
            "" if i else key,
            where,
            look=in_decimals(d, S),
            slips={"singular-squared": formula**2},
        )
        for i, formula in enumerate(formulas)
    ]
    for larger, smaller in itertools.pairwise(sigmas):
        if not d.holds(claim := call("ge", larger**2, smaller**2)):
            d.aside("axes-order", provided(claim))
    column = d.let(
        d.fresh("sigma"),
        matrix(zip(sigmas)),
        "axes-values",
        name=name,
        about={"single": len(sigmas) == 1},
        look=Look.VALUE | in_decimals(d, S) | (Look.DECIMAL_PART if has_named(squares) else Look.PLAIN),
        marks=2,
        slips={"singular-squared": matrix([x**2] for x in sigmas)},
    )
    return sigmas, column


def keeps_all_digits(d: Derivation, X: Matrix) -> bool:
    """Whether it is 3 by 3 in decimals that end. Its minors may cancel the digits that rounding leaves."""
    is_usual = d.question.decimal and d.question.style.numbers == "auto"
    return is_usual and X.shape == (3, 3) and all(map(terminates, X))


def in_all_digits(formula: Term) -> Term:
    """With its values written out, so that the page does not round them."""
    return formula.rewrite(lambda x: Presenter(decimal=True)(x.data) if x.op == "value" else None)


def _cubic_by_invariants(d: Derivation, S: Term, determinant: Term | None) -> None:
    """The characteristic polynomial of 3 by 3 fractions or decimals, which no one expands with s in it."""
    X: Matrix = d[S]
    if X.rows != 3 or X.symbols or not by_hand(X) or all(x.integer is not None for x in X):
        return
    m = sym(d.fresh("m", "mu"))
    minors = add(
        *(det(literal(X.take(pair, pair))) for pair in map(list, itertools.combinations(range(3), 2)))
    )
    lines = [
        (call("trace", S), add(*(literal(X[i, i]) for i in range(3)))),
        (m, minors),
        (det(S), determinant or expansion(X)[-1]),
    ]
    if keeps_all_digits(d, X):
        lines = [(head, in_all_digits(formula)) for head, formula in lines]
    about = {
        "matrix": S,
        "trace": lines[0][0],
        "minors": m,
        "size": det(S),
        "of_product": determinant is not None,
    }
    worked(d, "axes-cubic", *lines, about=about)
    chi = d.call(characteristic, S)
    step = d.step_of(chi)
    step.before, step.key = (), "axes-cubic-found"


def _falling(d: Derivation, values: Term) -> list[Term]:
    """The entries of a list. Two whose order depends on the parameters stay as they are."""

    def order(first: Term, second: Term) -> int:
        return int(d.holds(call("ge", second, first))) - int(d.holds(call("ge", first, second)))

    return sorted((entry(values, 0, i) for i in range(len(d[values]))), key=cmp_to_key(order))


def _by_sum_and_difference(d: Derivation, S: Term, where: Truth) -> list[Term]:
    """Two values with no root under a root, from (σ_1 ± σ_2)² = tr S ± 2 √(det S)."""
    trace = d.let(None, call("trace", S), "axes-invariants", about={"matrix": S})
    product = _root(d, None, call("sqrt", det(S)), "", where)
    plus = _root(
        d, d.fresh("alpha"), call("sqrt", trace + 2 * product), "axes-sum", where, about={"matrix": S}
    )
    minus = _root(d, d.fresh("beta"), call("sqrt", trace - 2 * product), "", where)
    return [(plus + minus) / 2, (plus - minus) / 2]


def in_decimals(d: Derivation, x: Term) -> Look:
    """Decimals go beside a value, unless it has parameters."""
    return Look.PLAIN if symbols_in(d[x]) else Look.DECIMALS


def look_of(d: Derivation, formula: Term) -> Look:
    """Roots of parameters under further roots say less than the formula that they come from."""
    value = list(scalars_in(d[formula]))
    return Look.FORMULA if symbols_in(d[formula]) and has_nested_roots(value) else in_decimals(d, formula)


def is_rounded(d: Derivation, x: Term) -> bool:
    """Whether work by hand goes on from the decimals of this value."""
    if symbols_in(d[x]) or d.question.style.numbers == "exact":
        return False
    found = list(scalars_in(d[x]))
    is_untidy = any(J_ATOM in y.atoms and len(y.atoms) > 1 and y.size > 2 for y in found)
    return has_nested_roots(found) or has_named(found) or is_untidy


def goes_on_in_decimals(d: Derivation, x: Term) -> bool:
    """Like `is_rounded`; but decimal data round every surd, so that no product has both kinds."""
    if d.question.decimal and d.question.style.numbers != "exact" and not symbols_in(d[x]):
        return any(y.q is None for y in scalars_in(d[x]))
    return is_rounded(d, x)


def written_out(d: Derivation, formula: Term, look: Look = Look.PLAIN) -> Working:
    """The keywords of a step whose matrices are written out, in decimals if the result is rounded."""
    values = {name: d[ref(name)] for name in formula.names("ref")}
    if any(
        symbols_in(x) or (isinstance(x, Matrix) and max(x.shape) > _LARGEST_WRITTEN) for x in values.values()
    ):
        return {"before": (), "look": look}
    if any(goes_on_in_decimals(d, x) for x in (*map(ref, values), formula)):
        numbers = in_decimals_throughout(d, formula)
    else:
        numbers = formula.rewrite(lambda x: literal(d[x]) if x.op == "ref" or is_turned(x) else None)
    if numbers.op == "mul" and all(not isinstance(x, Matrix) or x.shape == (1, 1) for x in values.values()):
        numbers = Term("mul", numbers.args, "dot")  # each number keeps its place and its sign
    return {"before": (numbers,), "look": look | Look.BY_HAND}


def multiplied_out(d: Derivation, *products: Term) -> bool:
    """Opens a check with these products in numbers. False, with no step, if they are unfit for it."""
    workings = [written_out(d, x, in_decimals(d, x) | Look.NO_NUMBERS) for x in products]
    if not workings or not all(working["before"] for working in workings):
        return False
    workings[0]["look"] |= Look.CHECK
    for i, (product, working) in enumerate(zip(products, workings)):
        d.let(None, product, "" if i else "products-check", name="multiplied", **working)
    if any(goes_on_in_decimals(d, ref(name)) for x in products for name in x.names("ref")):
        end_in_decimals(d, [ref(step.name) for step in d.steps[-len(products) :]])
    return True


def in_decimals_throughout(d: Derivation, formula: Term) -> Term:
    """The formula with its values put in. Beside rounded numbers, fractions are decimals too."""

    def number(x: Scalar) -> Term:
        is_fraction = x.q is not None and x.integer is None and d.question.style.numbers != "exact"
        return Term("in_short", (literal(x),), "decimals") if is_fraction else rounded(x)

    def value(x: Term) -> Term | None:
        if x.op != "ref" and not is_turned(x):
            return None
        rows = d[x].entries if isinstance(d[x], Matrix) else [[d[x]]]
        return (
            matrix(map(number, row) for row in rows) if len(rows) * len(rows[0]) > 1 else number(rows[0][0])
        )

    return formula.rewrite(value)


def end_in_decimals(d: Derivation, results: list[Term]) -> None:
    """Rounded numbers lead to decimals, and not back to surds."""
    for step in d.steps:
        if ref(step.name) in results:
            step.after, step.look = (with_decimals(d, ref(step.name)),), step.look | Look.AS_AFTER


def simplest(d: Derivation, vector: Matrix) -> Matrix:
    """The multiple that a person would write: in small whole numbers, or else with a leading 1."""
    if not has_named(vector):
        vector = linear.primitive(vector)
        largest = max(abs(c) for x in vector for c in x.coefficients())
        is_plain = vector.domain is not None and not d.question.decimal
        if vector.symbols or is_plain or (largest <= _LARGEST_WHOLE and not is_rounded(d, literal(vector))):
            return vector
    return vector * linear.rationalized(ONE / next(x for x in vector if x))


def fit_for_decimals(d: Derivation, vector: Matrix) -> Matrix:
    """With a leading ±1 if the page rounds its surds, which hides the fractions that were cleared."""
    is_decimal = d.question.decimal or any(Look.DECIMAL_PART in step.look for step in d.steps)
    has_surds = any(atom.kind == RADICAL and atom != J_ATOM for x in vector for atom in x.atoms)
    if not (is_decimal and has_surds) or vector.symbols or d.question.style.numbers == "exact":
        return vector
    first = next(x for x in vector if x)
    if is_complex(first):  # dividing by it would turn the unit vector
        return vector
    size = -first if d.holds(call("lt", literal(first), 0)) else first
    return vector * linear.rationalized(ONE / size)


def _in_whole_numbers(d: Derivation, row: Matrix) -> Matrix:
    """The simplest multiple, if its entries are in rational ratios."""
    first = next(x for x in row if x)
    ratios = row * (ONE / first) if first.symbols else row
    return simplest(d, ratios) if all(x.q is not None for x in ratios) else row


def independent_equations(d: Derivation, N: Matrix, letter: str) -> list[Term]:
    """Those rows of Nx = 0 that do not follow from the ones above, written out."""
    unknowns = [sym(d.fresh(f"{letter}_{j + 1}")) for j in range(N.cols)]
    rows = [N.T.column(i) for i in linear.pivots(N.T)]
    rows = [_in_whole_numbers(d, row) for row in rows]
    return [call("eq", add(*(literal(c) * x for c, x in zip(row, unknowns) if c)), 0) for row in rows]


def _orthogonal_basis(d: Derivation, N: Matrix, weight: Matrix) -> list[Matrix]:
    """Of the null space, by Gram-Schmidt in the inner product x'Wy."""

    def inner(x: Matrix, y: Matrix) -> Scalar:
        return (x.T.map(conjugate) @ weight @ y)[0, 0]

    found: list[Matrix] = []
    for column in linear.null_space(N).columns():
        for earlier in found:
            column -= earlier * (inner(earlier, column) / inner(earlier, earlier))
        found.append(fit_for_decimals(d, simplest(d, column)))
    return found


def null_vectors(
    d: Derivation, N: Term, letter: str, first: int, key: str, about: About, weight: Term | None = None
) -> list[Term]:
    """Steps for orthogonal solutions of Nx = 0, numbered from `first`."""
    found: list[Term] = []

    def claims(x: Term) -> Iterator[Term]:
        yield from (same(N * x, 0), provided(ne(x, 0)))
        for earlier in found:
            yield same(adjoint(d.evaluate, earlier) * (weight * x if weight else x), 0)

    vectors = _orthogonal_basis(d, d[N], d[weight] if weight else eye(d[N].cols))
    is_plain = d[N].domain is not None and not (d.question.decimal and d[N].cols > BY_HAND)
    equations = independent_equations(d, d[N], "x") if is_plain else []
    about = {**about, "count": len(vectors), "weight": weight, "equations": equations, "is_direction": True}
    about["first"] = first
    about["is_pair"] = d[N].shape == (2, 2) and bool(d[N][0, 1])
    about["leads_with_one"] = bool(vectors) and vectors[0][0, 0] == 1
    for i, vector in enumerate(vectors):
        symbol = d.fresh(f"{letter}_{first + i}")
        found.append(
            d.choose(symbol, vector, claims, "" if i else key, about=about, look=in_decimals(d, N), marks=1)
        )
    end_in_decimals(d, [x for x in found if is_rounded(d, x)])
    return found


def _is_untidy(d: Derivation, x: Scalar) -> bool:
    """Whether an eigenvalue is an irrational number whose eigenvector would be too long to keep exact."""
    if x.symbols or x.q is not None:
        return False
    numbers = [*x.coefficients(), *(c for atom in x.atoms for y in atom.args for c in y.coefficients())]
    is_long = any(c.height_bits() > _MOST_BITS for c in numbers)
    return is_long or d.question.decimal or has_named([x]) or bool(x.frame.exponential)


def _coordinate_axes(d: Derivation, S: Term, sigmas: list[Term], letter: str) -> list[Term]:
    """The eigenvectors of a diagonal matrix, in the order of the σ²."""
    places, found = list(range(d[S].rows)), list[Term]()
    for i, sigma in enumerate(sigmas):
        place = next(j for j in places if d.holds(same(entry(S, j, j), sigma**2)))
        places.remove(place)

        def claims(x: Term, sigma: Term = sigma) -> list[Term]:
            return [same(S * x, sigma**2 * x)]

        symbol, axis = d.fresh(f"{letter}_{i + 1}"), eye(d[S].rows).column(place)
        key = "" if i else "axes-coordinate"
        found.append(d.choose(symbol, axis, claims, key, about={"is_direction": True}, marks=1))
    return found


def eigenvectors(
    d: Derivation, S: Term, sigmas: list[Term], letter: str, weight: Term | None = None
) -> list[Term]:
    """One for each σ². Those of a repeated value are orthogonal, with the weight if there is one."""
    if is_diagonal(d[S]) and d[S].rows > 1 and (weight is None or is_diagonal(d[weight])):
        return _coordinate_axes(d, S, sigmas, letter)
    found: list[Term] = []
    while len(found) < len(sigmas):
        sigma = sigmas[len(found)]
        written = S - sigma**2 * I
        level = Level.HIDDEN if d[S].rows == 1 else Level.BRIEF
        formula = call("named", written) if _is_untidy(d, d[sigma**2]) else written
        about = {"index": len(found) + 1, "square": sigma**2}
        N = d.let(written, formula, "axes-shifted", about=about, level=level, look=Look.VALUE)
        vectors = null_vectors(d, N, letter, len(found) + 1, "axes-null", {"single": d[S].rows == 1}, weight)
        if not vectors:
            raise Undecided("an eigenvector could not be found")
        found += vectors
    return found
