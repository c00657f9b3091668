"""The singular value decomposition of a matrix, or of G at a frequency."""

from __future__ import annotations

from ..._algebra.functions import imaginary_part, real_part
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex
from ..._algebra.structure import is_diagonal
from ..._base.terms import Term, add, call, const, literal, matrix, ref, term
from ..._kernel.goals.matrices import adjoint, is_finite
from ..._kernel.notation import negation, provided, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import BY_HAND
from ..shared.at_frequency import has_pole, point, transfer_matrix, value_at_frequency
from ..shared.principal_axes import (
    eigenvectors,
    end_in_decimals,
    in_all_digits,
    in_decimals,
    in_decimals_throughout,
    is_rounded,
    keeps_all_digits,
    look_of,
    multiplied_out,
    null_vectors,
    square_roots,
)
from ..shared.quantities import rounded, with_decimals

_MOST_SQUARES = 6  # whose sum is written out


def solve(d: Derivation) -> Answers:
    M = ref("M") if d.has("M") else _frequency_response(d)
    rows, cols = d[M].shape
    # A wide matrix is decomposed through its adjoint, which has the smaller product.
    is_wide, other = rows < cols, adjoint(d.evaluate, M)
    X, X_adjoint = (other, M) if is_wide else (M, other)
    first, second = "uv" if is_wide else "vu"
    about = {"wide": is_wide, "square": rows == cols, "product": X_adjoint * X, "letter": first.upper()}
    gram = d.let(None, X_adjoint * X, "svd-gram", name="gram", about=about, marks=1)
    if keeps_all_digits(d, d[gram]):
        d.steps[-1].after = (in_all_digits(literal(d[gram])),)
        d.steps[-1].look |= Look.AS_AFTER
    sigmas, values = square_roots(d, gram, "svd-roots", "singular_values")
    condition = _condition(d, sigmas)
    if is_diagonal(d[gram]):
        own = eigenvectors(d, gram, sigmas, first)
    else:
        own = _unit_vectors(d, eigenvectors(d, gram, sigmas, "q"), first, 1)
    images = [
        _image(d, f"{second}_{i + 1}", X, sigma, vector, "" if i else "svd-images")
        for i, (sigma, vector) in enumerate(zip(sigmas, own))
        if d[sigma]
    ]
    if (known := len(images)) < max(rows, cols):
        about = {"matrix": X_adjoint, "letter": second.upper()}
        rest = null_vectors(d, X_adjoint, "p", known + 1, "svd-complete", about)
        images += _unit_vectors(d, rest, second, known + 1)
    left, right = (own, images) if is_wide else (images, own)
    U = d.let(
        "U", matrix([left]), "svd-assembled", look=look_of(d, matrix([left])) | Look.NO_NUMBERS, marks=1
    )
    diagonal = matrix([sigmas[i] if i == j else 0 for j in range(cols)] for i in range(rows))
    Sigma = d.let("Sigma", diagonal, look=Look.VALUE | in_decimals(d, values), spellings="S")
    V = d.let("V", matrix([right]), look=look_of(d, matrix([right])) | Look.NO_NUMBERS, marks=1)
    if look_of(d, matrix([own])) == Look.FORMULA:
        entries = _over_lengths(d, X, sigmas, own, images)
        for whole, columns in ((U, left), (V, right)):
            _end_in(d, whole, matrix(zip(*(entries[x] for x in columns))))
        for image in images:
            _end_in(d, image, matrix(zip(entries[image])))
    d.box(values, condition, U, V)
    is_worked = multiplied_out(d, M * V, U * Sigma)
    V_adjoint = V.T if other == M.T else call("conj", V).T
    about = {"whole": U * Sigma * V_adjoint, "worked": is_worked}
    d.aside("svd-check", same(M * V, U * Sigma), about=about, look=Look.PLAIN if is_worked else Look.CHECK)
    return {"singular_values": values, "U": U, "V": V, "condition": condition}


def _over_lengths(
    d: Derivation, X: Term, sigmas: list[Term], own: list[Term], images: list[Term]
) -> dict[Term, list[Term]]:
    """The entries of each singular vector over the symbol of its length, which has roots under a root."""
    formulas = {ref(step.name): step.formula for step in d.steps}
    entries = {x: list(map(literal, d[x])) for x in (*own, *images)}
    for vector, sigma, image in zip(own, sigmas, images):
        if (formula := formulas[vector]) and formula.op == "div":
            q, length = formula.args
            entries[vector] = [_over(x, length) for x in d[q]]
            if d[sigma]:
                entries[image] = [_over(x, sigma * length) for x in d[X * q]]
    return entries


def _end_in(d: Derivation, result: Term, form: Term) -> None:
    """In place of its bare formula."""
    step = d.step_of(result)
    if Look.FORMULA in step.look:
        step.after, step.look = (form,), step.look & ~Look.FORMULA | Look.NO_NUMBERS | Look.AS_AFTER


def _over(x: Scalar, length: Term) -> Term:
    if x.size == 1 and x.content() < 0:
        return -_over(-x, length)
    return literal(x) / length if x else term(0)


def _image(d: Derivation, symbol: str, X: Term, sigma: Term, vector: Term, key: str) -> Term:
    """Xv/σ. A vector with roots under roots is put in by its decimals."""
    before, look = tuple[Term, ...](), look_of(d, vector)
    if is_rounded(d, vector):
        before = (term(1) / with_decimals(d, sigma) * literal(d[X]) * with_decimals(d, vector),)
        look |= Look.NO_NUMBERS | Look.BY_HAND
    return d.let(
        d.fresh(symbol),
        term(1) / sigma * X * vector,
        key,
        before=before,
        about={"wide": symbol.startswith("v"), "matrix": X},
        look=look,
        marks=1,
        slips={"svd-unscaled": X * vector},
    )


def _frequency_response(d: Derivation) -> Term:
    if not d.has("w"):
        raise Unanswerable("w", "svd of a system needs the frequency w; for a constant matrix give M")
    G = transfer_matrix(d)
    if has_pole(d, G):
        below = d.let(None, subs(call("denominators", G, d.s), d.s, point(d)), level=Level.HIDDEN)
        d.say("svd-denominators", about={"point": point(d), "values": below})
        claim = provided(negation(is_finite(d.evaluate, d.question, G)))
        d.claim("svd-pole", claim, about={"point": point(d)}, level=Level.ANSWER, look=Look.VERDICT, marks=1)
        raise Impossible
    return value_at_frequency(d, G, "M")


def _condition(d: Derivation, sigmas: list[Term]) -> Term:
    largest, least, symbol = sigmas[0], sigmas[-1], d.fresh("kappa", "gamma")
    if not d[least]:
        return d.let(symbol, const("oo"), "svd-singular", name="condition", marks=1)
    return d.let(
        symbol,
        largest / least,
        "svd-condition",
        name="condition",
        before=_put_in(d, largest, least),
        look=Look.ALWAYS_BEFORE,
        measure=Measure.NUMBER,
        marks=1,
        spellings="cond gamma",
        slips={"condition-squared": (largest / least) ** 2, "condition-inverted": least / largest},
    )


def _put_in(d: Derivation, largest: Term, least: Term) -> tuple[Term, ...]:
    if d[largest].symbols or d[least].symbols:
        return ()
    if d[largest].size == d[least].size == 1 and not any(is_rounded(d, x) for x in (largest, least)):
        return (literal(d[largest]) / literal(d[least]),)
    return (in_decimals_throughout(d, largest / least),)


def _root_of_squares(d: Derivation, vector: Term) -> tuple[Term, ...]:
    """The length with its numbers put in. A complex entry gives the squares of its two parts."""
    parts = [
        y for x in d[vector] for y in ((real_part(x), imaginary_part(x)) if is_complex(x) else (x,)) if y
    ]
    if not 1 < len(parts) <= _MOST_SQUARES:
        return ()
    written = rounded if is_rounded(d, vector) else literal
    return (call("sqrt", add(*(written(x) ** 2 for x in parts))),)


def _unit_vectors(d: Derivation, vectors: list[Term], letter: str, first: int) -> list[Term]:
    about = {"several": len(vectors) > 1}
    lengths = [
        d.let(
            None,
            call("norm", vector),
            "" if i else "svd-lengths",
            before=_root_of_squares(d, vector),
            about=about,
            look=in_decimals(d, vector) | Look.BY_HAND,
        )
        for i, vector in enumerate(vectors)
    ]
    end_in_decimals(d, [length for length, vector in zip(lengths, vectors) if is_rounded(d, vector)])
    has_letters = any(d[x].symbols for x in vectors)
    # Many long ones stand only in the factor that they make up.
    are_many = len(vectors) > 2 and d[vectors[0]].rows > BY_HAND and d.question.decimal and not has_letters
    return [
        d.let(
            d.fresh(f"{letter}_{first + i}"),
            vector if d[length] == 1 else vector / length,
            "" if i else "svd-unit",
            about=about | {"already": all(d[x] == 1 for x in lengths)},
            look=Look.FORMULA if are_many else look_of(d, length),
        )
        for i, (vector, length) in enumerate(zip(vectors, lengths))
    ]
