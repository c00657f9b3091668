"""The zeros and poles of a square transfer matrix, with their input and output directions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from ..._algebra import linear
from ..._algebra.functions import conjugate
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly, taylor
from ..._algebra.scalar import Scalar
from ..._algebra.signs import is_complex, never_zero
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.zero import is_zero
from ..._base.errors import Undecided
from ..._base.terms import Term, applied, call, literal, matrix, ref
from ..._kernel.goals.matrices import adjoint
from ..._kernel.goals.multivariable import in_short_form, is_in_range, over_one_denominator
from ..._kernel.notation import det, distinct_roots, ne, provided, rank, same, subs
from ..._kernel.record import Level, Look
from ..._values.decimals import has_irrational
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import in_factors, inverse, terminates
from ..shared.at_frequency import require_square, transfer_matrix
from ..shared.principal_axes import (
    end_in_decimals,
    fit_for_decimals,
    goes_on_in_decimals,
    in_decimals,
    independent_equations,
    simplest,
)
from ..shared.transfer_function import poles_by_minors

Pair = tuple[Term, Term]  # an input direction and an output direction


def solve(d: Derivation) -> Answers:
    require_square(d)
    G = transfer_matrix(d)
    if d.holds(same(det(G), 0)):
        reason = "det G is identically 0, so a zero has no direction of its own"
        raise Unanswerable(
            "G" if d.has("G") else "A", f"{reason}; transfer-function finds the poles and zeros"
        )
    if d.question.decimal and _has_time_constants(d) and _has_short_poles(d, G):
        d.let(G, G, "directions-monic", name="monic", look=Look.VALUE)
    pole_polynomial = poles_by_minors(d, G)
    _end_in_factors(d)
    formula = call("zero_polynomial", G, pole_polynomial, d.s)
    zero_polynomial = d.let(
        "n(s)",
        formula,
        "directions-zero-polynomial",
        after=in_factors(d, d[formula]),
        look=Look.ROUNDED_PART,
        about={"numerator": literal(d[call("lowest_terms", det(G) * pole_polynomial, d.s)])},
        marks=1,
    )
    _end_in_factors(d)
    zeros = d.let(None, distinct_roots(zero_polynomial, d.s), name="zeros", level=Level.HIDDEN)
    poles = d.let(None, distinct_roots(pole_polynomial, d.s), name="poles", level=Level.HIDDEN)
    if any(x.symbols and has_named([x]) for x in (*d[zeros], *d[poles])):
        raise Undecided("the poles or zeros have no closed form in the parameters; give these values")
    repeated = [("zero", *x) for x in _repeated(d, zero_polynomial, zeros)]
    repeated += [("pole", *x) for x in _repeated(d, pole_polynomial, poles)]
    about = {"zeros": zeros, "poles": poles, "repeated": repeated}
    d.say("directions-roots", about=about, level=Level.ANSWER, look=Look.VERDICT, marks=2)
    is_untidy = not d.question.symbols - {d.s.data} and any(map(_is_untidy, (*d[zeros], *d[poles])))
    if is_untidy and not d.question.decimal:  # exact as far as the roots, and from there on in decimals
        for step in d.steps[: -1 if has_named((*d[zeros], *d[poles])) else None]:
            step.look |= Look.IN_FRACTIONS
        d.steps[-1].look |= Look.DECIMAL_PART | Look.NO_FRACTIONS
    of_zeros = _for_each(d, G, zeros, "z", _at_zero)
    answers = {"zeros": zeros, **_gathered(d, of_zeros, zeros, "z", "")}
    of_poles = _for_each(d, G, poles, "p", _at_pole)
    answers |= {"poles": poles, **_gathered(d, of_poles, poles, "p", "pole_")}
    vectors = [x for pair in (*of_zeros, *of_poles) for x in pair]
    vectors += [x for name, x in answers.items() if name.endswith("directions")]
    if d.question.decimal:
        end_in_decimals(d, [x for x in vectors if goes_on_in_decimals(d, x)])
    elif is_untidy and d.question.style.numbers != "exact":
        end_in_decimals(d, [x for x in vectors if any(map(has_irrational, d[x]))])
    _check(d, G, pole_polynomial, zero_polynomial)
    d.figure("pole-zero", {"poles": pole_polynomial, "zeros": zero_polynomial})
    return answers


def _is_untidy(root: Scalar) -> bool:
    """Whether no one would put it into G exactly, as (√22 - 9)/59."""
    return has_named([root]) or (has_irrational(root) and root.size > 1)


def _has_time_constants(d: Derivation) -> bool:
    """Whether G was typed over a denominator that is not monic, such as 5s + 1."""
    typed = d.question.typed.get("G")
    quotients = [x for x in typed.walk() if x.op == "div" and not x.names("ref")] if typed else []
    below = (d[x.args[1]] for x in quotients)
    lines = [Poly.of(x, d.s.data) for x in below if isinstance(x, Scalar) and not x.denominator.symbols]
    return any(p.degree > 0 and p[p.degree] != 1 for p in lines)


def _has_short_poles(d: Derivation, G: Term) -> bool:
    """Otherwise the page keeps the time constants."""
    factors = (f for x in d[G] for f, _ in irreducible_factors(Poly.of(x.denominator, d.s.data).monic()))
    return all(terminates(c) for f in factors for c in f.coefficients)


def _end_in_factors(d: Derivation) -> None:
    """Only the roots of the last polynomial are needed, so it is not multiplied out."""
    if d.steps[-1].after:
        d.steps[-1].look |= Look.AS_AFTER


def _repeated(d: Derivation, polynomial: Term, distinct: Term) -> list[tuple[list[Term], int]]:
    """For each multiplicity above 1, the roots that have it."""
    if Poly.of(d[polynomial], d.s.data).degree == len(d[distinct]):
        return []
    counts: Counter[Scalar] = Counter(d[call("roots", polynomial, d.s)])
    return [
        ([literal(d[in_short_form(x)]) for x in counts if counts[x] == count], count)
        for count in sorted(set(counts.values()) - {1})
    ]


def _check(d: Derivation, G: Term, poles: Term, zeros: Term) -> None:
    """The determinant is a constant times n(s)/p(s)."""
    gain = d[call("lowest_terms", det(G) * poles / zeros, d.s)]
    is_negative = gain.content() < 0
    size = literal(-gain if is_negative else gain) * zeros / poles
    look = Look.CHECK if d.question.decimal else Look.CHECK | Look.IN_FRACTIONS
    d.aside("directions-check", same(det(G), -size if is_negative else size), look=look)


def _symbols(d: Derivation, letter: str, index: int) -> tuple[str, str]:
    """The only zero or pole needs no number."""
    script = f"{letter}{index}" if len(d[ref("zeros" if letter == "z" else "poles")]) > 1 else letter
    return d.fresh(f"u_{script}"), d.fresh(f"y_{script}")


def _for_each(
    d: Derivation, G: Term, roots: Term, letter: str, find: Callable[[Derivation, Term, Scalar, int], Pair]
) -> list[Pair]:
    """The directions of each root. Those of a conjugate root are the conjugates."""
    found: dict[Scalar, Pair] = {}
    for index, root in enumerate(d[roots], 1):
        twin = found.get(conjugate(root)) if is_complex(root) else None
        if not twin:
            found[root] = find(d, G, root, index)
            continue
        inner, outer = _symbols(d, letter, index)
        about = {"root": _written(d, root), "zero": letter == "z"}
        u = d.let(inner, call("conj", twin[0]), "directions-conjugate", about=about)
        found[root] = u, d.let(outer, call("conj", twin[1]))
    return list(found.values())


def _has_complex(d: Derivation) -> bool:
    """Whether some direction may be complex, so that the page needs the conjugate transpose."""
    return any(is_complex(x) for name in ("zeros", "poles") for x in d[ref(name)])


def _written(d: Derivation, root: Scalar) -> Term:
    return call("eq", d.s, literal(d[in_short_form(root)]))


def _at_zero(d: Derivation, G: Term, zero: Scalar, index: int) -> Pair:
    point, (inner, outer) = literal(d[in_short_form(zero)]), _symbols(d, "z", index)
    about = {"root": _written(d, zero), "first": index == 1, "complex": _has_complex(d)}
    if d.holds(same(subs(over_one_denominator(d.evaluate, G, d.s)[1], d.s, point), 0)):
        is_first = all(step.key != "directions-coincident" for step in d.steps)
        d.say("directions-coincident" if is_first else "directions-coincident-too", about=about)
        undone = d.call(_inverse, G)
        R = _residue(d, undone, zero, f"Q_{index}", "directions-inverse-residue")
        u = _column(d, inner, R, "directions-inverse-column")
        return u, _column(d, outer, adjoint(d.evaluate, R), "")
    head = applied("G", point) if d[point].q is not None else d.fresh(f"G_{index}")
    value = d.let(head, subs(G, d.s, point), "directions-zero", about=about, look=Look.VALUE, marks=1)
    u = _null_vector(d, inner, value, "directions-input")
    return u, _null_vector(d, outer, adjoint(d.evaluate, value), "directions-output")


def _inverse(d: Derivation, G: Term) -> Term:
    """Its determinant was shown among the minors."""
    start = len(d.steps)
    with d.unmarked():
        undone = inverse(d, G)
    for step in (x for x in d.steps[start:] if x.formula == det(G)):
        step.level = Level.HIDDEN
    return undone


def _null_vector(d: Derivation, symbol: str, X: Term, key: str) -> Term:
    basis: Matrix = linear.null_space(d[X])
    equations = independent_equations(d, d[X], symbol[0])
    return d.choose(
        symbol,
        fit_for_decimals(d, simplest(d, basis.column(0))),
        lambda x: [same(X * x, 0), provided(ne(x, 0))],
        key,
        about={"matrix": X, "equations": equations, "free": basis.cols, "is_direction": True},
        look=in_decimals(d, X),
        marks=1,
        spellings=symbol,
    )


def _at_pole(d: Derivation, G: Term, pole: Scalar, index: int) -> Pair:
    inner, outer = _symbols(d, "p", index)
    R = _residue(d, G, pole, f"R_{index}", "directions-pole", first=index == 1)
    y = _column(d, outer, R, "directions-column")
    return _column(d, inner, adjoint(d.evaluate, R), ""), y


def _residue(d: Derivation, G: Term, pole: Scalar, symbol: str, key: str, *, first: bool = False) -> Term:
    """The coefficient of the highest power of 1/(s - pole) in G."""
    N, below = over_one_denominator(d.evaluate, G, d.s)
    point, line = literal(d[in_short_form(pole)]), Poly.of(d[below], d.s.data)
    order, slope = next(
        (k, c) for k, c in enumerate(taylor(line, d[point], line.degree + 1)) if not is_zero(c)
    )
    factor = (literal(d[d.s - point]) if d[point].q is not None else d.s - point) ** order
    about = {"root": _written(d, pole), "order": order, "scaled": factor * G, "first": first}
    about["complex"] = _has_complex(d)
    formula = subs(N, d.s, point) / literal(slope)
    return d.let(d.fresh(symbol), formula, key, about=about, look=Look.VALUE, marks=1)


def _column(d: Derivation, symbol: str, R: Term, key: str) -> Term:
    """The simplest multiple of a column that is not zero."""
    columns = [x for x in d[R].columns() if not all(map(is_zero, x))]
    best = next((x for x in columns if any(map(never_zero, x))), columns[0])
    count = d.count(rank(R))
    about = {"matrix": R, "adjoint": adjoint(d.evaluate, R), "rank": count, "is_full": 1 < count == d.m}
    return d.choose(
        symbol,
        fit_for_decimals(d, simplest(d, best)),
        lambda x: [is_in_range(x, R), provided(ne(x, 0))],
        key,
        about=about | {"is_direction": True},
        look=in_decimals(d, R),
        spellings=symbol,
    )


def _gathered(d: Derivation, pairs: list[Pair], roots: Term, letter: str, prefix: str) -> Answers:
    """The directions side by side, in the order of the roots."""
    found = {}
    order = [literal(d[in_short_form(x)]) for x in d[roots]]
    for side, name in enumerate((f"{prefix}input_directions", f"{prefix}output_directions")):
        symbol = d.fresh(f"{'UY'[side]}_{letter}")
        if not pairs:
            found[name] = d.let(symbol, call("zeros", d.m, 0), name=name, level=Level.HIDDEN)
            continue
        slips = {"directions-exchanged": matrix([[pair[1 - side] for pair in pairs]])}
        if len(pairs) == 1:  # it is boxed where it was found
            found[name] = pairs[0][side]
            step = d.step_of(found[name])
            step.marks, step.slips, step.spellings = 2, slips, f"{symbol} {symbol.lower()} {symbol.lower()}1"
            d.box(found[name])
            continue
        found[name] = d.let(
            symbol,
            matrix([[pair[side] for pair in pairs]]),
            "" if side else "directions-gathered",
            name=name,
            about={"order": order, "zero": letter == "z"},
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE,
            marks=1,
            slips=slips,
        )
    return found
