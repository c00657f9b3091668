"""Hankel singular values, a balanced realization, and its truncation."""

from __future__ import annotations

from ..._algebra.scalar import ONE, Scalar
from ..._algebra.structure import is_diagonal
from ..._algebra.truth import FALSE, Truth
from ..._base.terms import Term, add, applied, call, equalities, literal, matrix, mul, ref, sym, term
from ..._kernel.notation import (
    I,
    block,
    charpoly,
    det,
    entry,
    eq,
    eye,
    inv,
    ne,
    negation,
    provided,
    same,
    stable,
)
from ..._kernel.record import Level, Look
from ..._kernel.values import condition
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import BY_HAND, determinant, dot, is_triangular
from ..shared.eigenvalues import characteristic
from ..shared.lyapunov_equation import solve_lyapunov
from ..shared.principal_axes import (
    Working,
    eigenvectors,
    end_in_decimals,
    goes_on_in_decimals,
    in_decimals,
    in_decimals_throughout,
    look_of,
    multiplied_out,
    plainer_root,
    square_roots,
    written_out,
)
from ..shared.quantities import rounded
from ..shared.similarity import forward
from ..shared.stability import decide_stability
from ..shared.working import page_rounds

A, B, C, D = map(ref, "ABCD")
_MOST_KEPT = 3  # states, of a reduced model whose transfer function is written
_WORKING_OF_A_GRAMIAN = (
    "lyapunov-unknown lyapunov-product lyapunov-transposed lyapunov-equations in-turn in-turn-back".split()
)


def solve(d: Derivation) -> Answers:
    r = d[ref("order")].integer if d.has("order") else d.n
    if r is None or r > d.n:
        raise Unanswerable("order", f"the order must be a whole number from 1 to {d.n}, the number of states")
    where = _require_stability(d)
    P = _gramian(d, "P", A, B)
    if d.n > 1 and d[A] == d[A].T and d[B] == d[C].T:
        about = {"row_name": "row-observability-gramian"}
        Q = d.let("Q", P, "balance-symmetric", about=about, look=Look.BOX, marks=2, spellings="Wo")
    else:
        Q = _gramian(d, "Q", A.T, C.T)
    is_balanced = d.n > 1 and _is_balanced(d, P, Q)
    sigmas, values = _read_off(d, P) if is_balanced else _hankel_values(d, P, Q, where)
    Sigma = d.let("Sigma", call("diag", values), level=Level.HIDDEN)
    if is_balanced:
        back = into = d.let("T", eye(d.n), "balance-unchanged", look=Look.VALUE, marks=2)
        whole = {name: d.let(f"{name}bar", ref(name), marks=1) for name in "ABC"}
    else:
        back, into = _coordinates(d, sigmas, Sigma, ref("product"), Q, where)
        whole = _transformed(d, back, into)
    model = _truncated(d, whole, r) if r < d.n else whole
    if goes_on_in_decimals(d, back):
        end_in_decimals(d, [into, *whole.values(), *model.values()])
    level = Level.ANSWER if any(d[D]) else Level.HIDDEN
    direct = d.let("D_r" if r < d.n else "Dbar", D, level=level, look=Look.BOX)
    if r < d.n and r <= _MOST_KEPT and d.m == d.p == 1 and not d.question.symbols - {d.s.data}:
        _transfer_function(d, model, r)
    T, bound = back if forward(d) else into, _bound(d, sigmas, r)
    d.box(values, T, *whole.values(), *model.values())
    is_long = d.n > 2 and not d.question.symbols - {d.s.data} and goes_on_in_decimals(d, back)
    if is_long:
        _leave_out_repeats(d)
    if not is_balanced:
        claims = same(into * P * into.T, Sigma), same(back.T * Q * back, Sigma)
        is_worked = not is_long and multiplied_out(d, *(claim.args[0] for claim in claims))
        d.aside(
            "balance-check",
            *claims,
            about={"worked": is_worked},
            look=Look.PLAIN if is_worked else Look.CHECK,
        )
    return {"hankel_values": values, "T": T, **model, "D": direct, "bound": bound}


def _leave_out_repeats(d: Derivation) -> None:
    """Past two states in decimals, the Gramians and the later axes are given without their working."""
    for step in d.steps:
        if step.key in _WORKING_OF_A_GRAMIAN or (step.key == "axes-shifted" and step.about["index"] > 1):
            step.level = Level.HIDDEN
        elif step.key in ("lyapunov-solved", "axes-null", "balance-scaled"):
            step.about = step.about | {"in_short": True}
        if step.symbol and step.symbol.op == "sym" and step.symbol.data.startswith("t_"):
            step.look |= Look.QUIET


def _is_balanced(d: Derivation, P: Term, Q: Term) -> bool:
    are_falling = (d.holds(call("ge", entry(P, i, i), entry(P, i + 1, i + 1))) for i in range(d.n - 1))
    return d[P] == d[Q] and is_diagonal(d[P]) and all(are_falling)


def _read_off(d: Derivation, P: Term) -> tuple[list[Term], Term]:
    """The Hankel values of a realization that is balanced already, and their column."""
    sigmas = [
        d.let(d.fresh(f"sigma_{i + 1}"), entry(P, i, i), "" if i else "balance-already", look=Look.VALUE)
        for i in range(d.n)
    ]
    about = {"single": False}
    return sigmas, d.let(
        d.fresh("sigma"),
        matrix(zip(sigmas)),
        "axes-values",
        name="hankel_values",
        about=about,
        look=Look.VALUE,
        marks=3,
    )


def _hankel_values(d: Derivation, P: Term, Q: Term, where: Truth) -> tuple[list[Term], Term]:
    """Whole numbers keep their fractions up to the characteristic polynomial, whose roots may be rounded."""
    product = d.let(None, P * Q, "balance-product", name="product", marks=1, **written_out(d, P * Q))
    start, size = len(d.steps), dot(literal(d[det(P)]), literal(d[det(Q)]))
    found = square_roots(d, product, "balance-roots", "hankel_values", where, size)
    d.steps[-1].look |= Look.NO_FRACTIONS
    for i, step in enumerate(d.steps[start:], start):
        if step.formula and step.formula.op == "charpoly":
            step.written = step.formula  # χ is that of A
            keeps_fractions = not d.question.decimal and not page_rounds(d, d[charpoly(A, d.s)])
            for earlier in d.steps[: i + 1] if keeps_fractions else ():
                earlier.look |= Look.IN_FRACTIONS
    return found


def _coordinates(
    d: Derivation, sigmas: list[Term], Sigma: Term, product: Term, Q: Term, where: Truth
) -> tuple[Term, Term]:
    """The matrices that take the balanced state to the given one, and the given one to the balanced."""
    if d.n == 1:
        scale = _length(d, sigmas[0], Q, where)
        axes = matrix([[scale]])
    else:
        axes = matrix([_scaled(d, eigenvectors(d, product, sigmas, "v", Q), sigmas, Q, where)])
    symbols = [sym("T"), inv(sym("T"))]
    names = ["T", "T_inverse"]
    if not forward(d):
        symbols, names = symbols[::-1], names[::-1]
    look = _look(d, axes) | Look.NO_NUMBERS
    working = Working(before=(), look=look)
    if d.n == 1:  # written as a number, without the brackets of its matrix
        lines = (scale, *written_out(d, scale)["before"])
        working = Working(before=lines, look=look | Look.VALUE | Look.BY_HAND)
    back = d.let(
        symbols[0], axes, "balance-basis", name=names[0], about={"axis": symbols[0]}, marks=1, **working
    )
    if d.n == 1:
        into = d.let(symbols[1], inv(back), name=names[1], look=look | Look.VALUE)
    else:
        inverse = inv(Sigma) * back.T * Q
        into = d.let(symbols[1], inverse, "balance-inverse", name=names[1], **written_out(d, inverse, look))
    return back, into


def _transformed(d: Derivation, back: Term, into: Term) -> Answers:
    look = _look(d, back) | Look.NO_NUMBERS
    return {
        "A": d.let(
            "Abar", into * A * back, "balance-model", marks=1, **written_out(d, into * A * back, look)
        ),
        "B": d.let("Bbar", into * B, marks=1, **written_out(d, into * B, look)),
        "C": d.let("Cbar", C * back, marks=1, **written_out(d, C * back, look)),
    }


def _transfer_function(d: Derivation, model: Answers, r: int) -> None:
    """That of the reduced model, with its coefficients by the Faddeev-LeVerrier recursion."""
    F, G, H = model.values()
    above: list[Scalar] = []
    below, N = [ONE], d[eye(r)]
    for k in range(1, r + 1):
        above.append((d[H] @ N @ d[G])[0, 0])
        below.append(-d[call("trace", F * literal(N))] / k)
        N = d[F] @ N + d[eye(r)] * below[-1]
    if not any(above):
        return
    direct, shifted = d[D][0, 0], d.s * I - F
    formula = H * G / (d.s - F) if r == 1 else H * call("adj", shifted) * G / det(shifted)
    if d.holds(call("lt", literal(next(x for x in above if x)), 0)):
        fraction = -(_polynomial(d, [-x for x in above]) / _polynomial(d, below))
    else:
        fraction = _polynomial(d, above) / _polynomial(d, below)
    written = add(fraction, *([literal(direct)] if direct else []))
    line = equalities(applied("G_r", d.s), add(formula, *([sym("D_r")] if direct else [])), written)
    d.aside("balance-reduced", same(fraction, formula), about={"displayed": [line]})


def _polynomial(d: Derivation, coefficients: list[Scalar]) -> Term:
    """By falling powers, with the irrational coefficients rounded."""
    terms = []
    for power, c in enumerate(reversed(coefficients)):
        is_negative = d.holds(call("lt", literal(c), 0))
        size = -c if is_negative else c
        factors = [] if size == 1 and power else [rounded(size)]
        piece = mul(*factors, *([d.s**power] if power else []))
        terms += [-piece if is_negative else piece] if c else []
    return add(*reversed(terms))


def _look(d: Derivation, formula: Term) -> Look:
    """With one state even a root of a root is short enough to read."""
    return in_decimals(d, formula) if d.n == 1 else look_of(d, formula)


def _require_stability(d: Derivation) -> Truth:
    """Returns the condition on the parameters."""
    chi = d.call(characteristic, A)
    if d.n > 1 and is_triangular(d[A]) and d.steps[-1].after:  # only its roots are needed
        d.steps[-1].look |= Look.AS_AFTER
    with d.unmarked():
        verdict = decide_stability(d, chi, "balance-stable")
    if d[verdict] == FALSE:
        claim = negation(stable(chi, d.s))
        d.claim("balance-unstable", claim, level=Level.ANSWER, look=Look.VERDICT, marks=1)
        raise Impossible
    return condition(d[verdict])


def _gramian(d: Derivation, name: str, F: Term, G: Term) -> Term:
    """With the determinant that shows whether every state is reached, or seen."""
    is_dual = name == "Q"
    about = {"dual": is_dual}
    with d.unmarked():
        source = d.let(None, G * G.T, "balance-gramian", name="source", about=about)
        slips = {"lyapunov-transposed": call("lyapunov", F.T, source, d.s)}
        W = solve_lyapunov(d, name, F, source, look=Look.BOX, slips=slips)
    solved = d.steps[-1]
    solved.marks, solved.spellings = 2, "Wo" if is_dual else "Wc"
    solved.about["row_name"] = "row-observability-gramian" if is_dual else "row-controllability-gramian"
    if d.holds(same(det(W), 0)):
        determinant(d, W, "balance-determinant")
        d.claim(
            "balance-not-minimal", eq(det(W), 0), about=about, level=Level.ANSWER, look=Look.VERDICT, marks=1
        )
        raise Impossible
    if d.n == 1:
        size = d.let(None, det(W), level=Level.HIDDEN)
    else:
        look = Look.BY_HAND if d.n < BY_HAND and not d[W].symbols else Look.PLAIN
        size = determinant(d, W, "balance-determinant", look=look)
    d.aside("balance-regular", provided(ne(size, 0)), about={**about, "single": d.n == 1})
    return W


def _length(d: Derivation, sigma: Term, energy: Term, where: Truth) -> Term:
    scale = call("sqrt", sigma / energy)
    plainer = plainer_root(d, scale, where)
    return scale if plainer is None else literal(plainer)


def _scaled(d: Derivation, vectors: list[Term], sigmas: list[Term], Q: Term, where: Truth) -> list[Term]:
    """Each eigenvector t, at the length for which t'Q t is its Hankel value."""
    energies = [
        d.let(
            None,
            v.T * Q * v,
            "" if i else "balance-energies",
            **written_out(d, v.T * Q * v, in_decimals(d, v.T * Q * v) | Look.NO_NUMBERS),
        )
        for i, v in enumerate(vectors)
    ]
    axes = []
    for i, (sigma, energy, v) in enumerate(zip(sigmas, energies, vectors)):
        scale = _length(d, sigma, energy, where)
        look, key = _look(d, scale) | Look.NO_NUMBERS, "" if i else "balance-scaled"
        axes.append(d.let(d.fresh(f"t_{i + 1}"), scale * v, key, **written_out(d, scale * v, look)))
    return axes


def _truncated(d: Derivation, model: Answers, r: int) -> Answers:
    sizes = {"A": (r, r), "B": (r, d.m), "C": (d.p, r)}
    return {
        name: d.let(
            f"{name}_r",
            block(model[name], 0, rows, 0, cols),
            "balance-truncated" if name == "A" else "",
            about={"kept": r, "dropped": d.n - r},
            look=Look.VALUE | in_decimals(d, model[name]),
            marks=1,
        )
        for name, (rows, cols) in sizes.items()
    }


def _bound(d: Derivation, sigmas: list[Term], r: int) -> Term:
    symbol = d.fresh("epsilon", "delta")
    if r == d.n:
        return d.let(symbol, term(0), "balance-whole", name="bound", look=Look.QUIET)
    dropped = add(*sigmas[r:])
    is_named = has_named([d[x] for x in sigmas[r:]]) and not d.question.symbols
    return d.let(
        symbol,
        2 * dropped,
        "balance-bound",
        name="bound",
        before=(in_decimals_throughout(d, 2 * dropped),) if is_named else (),
        about={"tied": d.holds(same(sigmas[r - 1], sigmas[r]))},
        level=Level.ANSWER,
        look=Look.BOX | in_decimals(d, dropped) | (Look.BY_HAND if is_named else Look.PLAIN),
        marks=1,
        slips={"bound-halved": dropped},
    )
