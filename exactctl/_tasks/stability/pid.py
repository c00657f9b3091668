"""PID control: gains by matching coefficients, the closed loop, and the sampled law."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..._algebra import linear
from ..._algebra.matrix import Matrix, hstack
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, applied, call, literal, mul, ref, sym, term
from ..._kernel.goals.core import wanted_polynomial
from ..._kernel.goals.stability import (
    GAINS,
    given_gain,
    is_design,
    out_of_reach,
    pid_columns,
    pid_denominator,
    pid_law,
    pid_loop,
    pid_terms,
    plant,
)
from ..._kernel.notation import degree, eq, negation, same
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import BY_HAND, dot, in_factors
from ..shared.compensator import A, B, C, is_direct
from ..shared.eigenvalues import characteristic
from ..shared.pole_placement import wanted_step
from ..shared.stability import decide_stability
from ..shared.stability_tables import shown
from ..shared.working import solved_in_turn


def solve(d: Derivation) -> Answers:
    question = d.question
    above, below = _plant(d)
    letters = {name: sym(d.fresh(f"k_{name[1]}", f"K_{name[1]}")) for name in GAINS}
    d.say("pid-law", about={"law": pid_law(question, letters, sampled=d.discrete)})
    if is_design(question):
        gains = _design(d, letters)
    else:
        gains = {x: d.let(None, given_gain(question, x), name=f"gain_{x}", level=Level.HIDDEN) for x in GAINS}
    designed_in_z = is_design(question) and d.discrete and not question.keeps_released_steps
    controller = _sampled(d, gains) if designed_in_z else None
    polynomial = _closed_loop(d, gains, above, below)
    look = Look.QUIET if is_design(question) else Look.VERDICT | Look.QUIET  # a design ends with its check
    decays = decide_stability(d, polynomial, "pid-verdict", level=Level.ANSWER, look=look)
    answers = gains | {"polynomial": polynomial, "stable": decays}
    if d.has("h") or d.discrete:
        answers["controller"] = controller or _sampled(d, gains)
    d.figure("roots", {"polynomial": polynomial})
    return answers


def _plant(d: Derivation) -> tuple[Term, Term]:
    source = "B" if d.m != 1 else "C"
    if d.has("G"):
        source = "G"
    if (d.m, d.p) != (1, 1):
        raise Unanswerable(source, "a PID controller needs a plant with one input and one output")
    G, denominator = plant(d.question)
    if d.count(degree(G * denominator, d.s) if d[G] else term(0)) > d.count(degree(denominator, d.s)):
        raise Unanswerable(source, "the plant must be proper")
    if not d.has("G") and 1 < d.n <= BY_HAND and not d.question.keeps_released_steps:
        _by_adjugate(d)
    top, bottom = (applied(d.fresh(*letters), d.s) for letters in ("bnN", "adM"))
    below = d.let(
        bottom, denominator, "pid-plant", name="denominator", about={"plant": top / bottom}, look=Look.VALUE
    )
    return d.let(top, G * below, name="numerator", look=Look.VALUE, spellings=top.data), below


def _by_adjugate(d: Derivation) -> None:
    """The denominator and the numerator of a plant in state space."""
    with d.unmarked():
        below = characteristic(d, A, None, "pid-model")
    above = C * d.let(None, call("resolvent_adjugate", A, d.s)) * B
    d.let(None, above + ref("D") * below if is_direct(d) else above)


def _design(d: Derivation, letters: dict[str, Term]) -> Answers:
    """The gains that give the wanted polynomial, by matching coefficients."""
    question, names = d.question, pid_terms(d.question)
    wanted = wanted_step(d, wanted_polynomial(question), question.givens.get("poles", ()))
    columns = pid_columns(question, d.count)
    M, a, p = (d[x] for x in columns)
    rows = [i for i in range(M.rows) if any(M.take([i])) or a[i, 0] or p[i, 0]]

    def sides(gains: list[Term]) -> dict[int, Term]:
        return {i: _sum([*zip(M.entries[i], gains), (a[i, 0], term(1))]) for i in rows}

    def equations(*gains: Term) -> Iterator[tuple[Term, Term]]:
        left = sides(list(gains))
        top = next(i for i in rows if p[i, 0])
        fixed = not any(M.take([top])) and a[top, 0] == 1
        return ((left[i], _sum([(p[i, 0], term(1) if fixed else left[top])])) for i in rows if i != top)

    unknown = [letters[name] for name in names]
    loop = add(*(x * d.s ** (M.rows - 1 - i) for i, x in sides(unknown).items()))
    least = d.count(degree(pid_denominator(question) * ref("denominator"), d.s))
    too_few = d.count(degree(wanted, d.s)) < least
    too_many = not any(M.take([top := next(i for i in rows if p[i, 0])])) and not a[top, 0]
    own = pid_denominator(question)
    law = own * pid_law(
        question, {x: letters[x] if x in names else term(0) for x in GAINS}, sampled=d.discrete
    )
    cleared = add(_times(d, own, ref("denominator")), _times(d, law, ref("numerator")))
    if d[own] == 1 == d[ref("numerator")] and d[ref("denominator")].size == 1:  # nothing to multiply out
        line = eq(ref("denominator") + sym("G_c") * ref("numerator"), loop)
        d.claim("pid-cleared", same(cleared, loop), about={"own": own, "displayed": [line]})
    else:
        d.claim("pid-cleared", same(cleared, loop), about={"own": own}, look=Look.CLAIMS)
    d.say("pid-loop", about={"loop": loop}, level=Level.HIDDEN, marks=1)
    found = None if too_few else _solution(M, a, p)
    if found is None:
        if not too_few and not too_many:
            d.say("pid-unmatched", about={"equations": [eq(*pair) for pair in equations(*unknown)]})
            _contradiction(d, equations, unknown)
        d.claim(
            "pid-impossible",
            out_of_reach(question, *columns),
            about={"too_few": too_few, "too_many": too_many, "least": least},
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=1,
        )
        raise Impossible

    def claims(*gains: Term) -> list[Term]:
        return [same(*pair) for pair in equations(*gains)]

    *values, _ = d.unknowns([x.data for x in unknown], found, claims, "gains")
    monic = not any(M.take([top])) and a[top, 0] == 1
    d.claim("pid-match", *claims(*values), about={"monic": monic}, look=Look.CLAIMS, marks=1)
    spare = linear.rank(hstack([p, M])) <= M.cols
    if not spare:
        _eliminate(d, list(equations(*unknown)), [x.data for x in unknown], found)
    d.say("pid-solved", *values, about={"spare": spare}, level=Level.ANSWER, look=Look.BOX, marks=1)
    law = pid_law(question, {x: term(0) for x in GAINS} | dict(zip(names, values)), sampled=False)
    if not d.discrete:
        pieces = [shown(d, x) for x in law.args if d[x]]
        d.let(
            applied("G_c", d.s),
            law,
            "pid-written",
            name="law",
            spellings="Gc",
            before=(add(*pieces),),
            look=Look.VALUE | Look.ALWAYS_BEFORE,
        )
    absent = {
        x: d.let(letters[x], term(0), name=f"gain_{x}", level=Level.HIDDEN) for x in GAINS if x not in names
    }
    return dict(zip(names, values)) | absent


def _contradiction(
    d: Derivation, equations: Callable[..., Iterator[tuple[Term, Term]]], unknown: list[Term]
) -> None:
    """Where some of the equations fix the gains, the working that shows another to fail."""

    def residuals(gains: Iterable[Term]) -> Matrix:
        return Matrix([d[left - right]] for left, right in equations(*gains))

    written = [eq(*pair) for pair in equations(*unknown)]
    if len(written) <= len(unknown):
        return
    offset = residuals(term(0) for _ in unknown)
    slopes = hstack([residuals(term(int(x == y)) for y in unknown) - offset for x in unknown])
    if offset.symbols or slopes.symbols or len(rows := linear.pivots(slopes.T)) < len(unknown):
        return
    gains = [literal(x) for x in linear.solve(slopes.take(rows), -offset.take(rows)) or ()]
    filled = list(equations(*gains))
    failed = next((i for i, x in enumerate(residuals(gains)) if x), None)
    if failed is None:
        return
    about = {
        "used": [written[i] for i in rows],
        "gains": [eq(*pair) for pair in zip(unknown, gains)],
        "failed": written[failed],
        "sides": [literal(d[x]) for x in filled[failed]],
    }
    claims = [*(same(*filled[i]) for i in rows), negation(same(*filled[failed]))]
    d.aside("pid-contradiction", *claims, about=about)


def _eliminate(d: Derivation, pairs: list[tuple[Term, Term]], names: list[str], gains: list[Scalar]) -> None:
    """The working that solves the equations in numbers, unless each has only one gain."""
    sides = [d[left - right] for left, right in pairs]
    if d.question.keeps_released_steps or len(sides) != len(names):
        return
    if any(len(x.symbols) > 1 for x in sides) and all(x.symbols <= set(names) for x in sides):
        solution = literal(Matrix([x] for x in gains))
        solved_in_turn(d, sides, names, solution, [eq(*pair) for pair in pairs])


def _sum(pairs: list[tuple[Scalar, Term]]) -> Term:
    return add(*(literal(c) * x for c, x in pairs if c))


def _times(d: Derivation, a: Term, b: Term) -> Term:
    """The product of two values as it is written, without a factor 1."""
    if d[a] == 1 or d[b] == 1:
        return shown(d, b if d[a] == 1 else a)
    return dot(shown(d, a), shown(d, b))


def _solution(M: Matrix, a: Matrix, p: Matrix) -> list[Scalar] | None:
    """Gains x with a + Mx = cp and c not zero. A gain that is left free is zero if it can be."""
    system = hstack([-p, M])
    if (first := linear.solve(system, -a)) is None:
        return None
    options = (first, *(first + x for x in linear.null_space(system).columns()))
    return next((list(x)[1:] for x in options if not is_zero(x[0, 0])), None)


def _closed_loop(d: Derivation, gains: Answers, above: Term, below: Term) -> Term:
    question, design = d.question, is_design(d.question)
    loop, own = pid_loop(question, gains), pid_denominator(question)
    if Poly.of(d[loop], d.s.data).degree < d.count(degree(own * below, d.s)):
        culprit = next(name for name in reversed(GAINS) if question.givens.get(name))
        raise Unanswerable(culprit, "with these gains the loop is not well posed: 1 + GK tends to zero")
    top = own * pid_law(question, gains, sampled=d.discrete)
    worked = add(_times(d, own, below), _times(d, top, above))
    formula = call("monic", own * below + top * above, d.s)
    lead = Poly.of(d[loop], d.s.data).coefficients[-1]
    return d.let(
        "chi(s)",
        formula,
        "pid-check" if design else "pid-closed",
        name="closed_polynomial",
        before=(worked / literal(lead) if lead != 1 else worked,),
        after=in_factors(d, d[formula]),
        level=Level.BRIEF if design else Level.ANSWER,
        look=Look.VALUE | Look.ALWAYS_BEFORE | (Look.CHECK if design else Look.BOX),
        marks=int(not design),
        slips={"feedback-sign": call("monic", own * below - top * above, d.s)},
    )


def _without_ones(x: Term) -> Term | None:
    """A product without its factors of 1."""
    if x.op != "mul":
        return None
    return mul(*(y.rewrite(_without_ones) for y in x.args if y not in (term(1), literal(ONE))))


def _sampled(d: Derivation, gains: Answers) -> Term:
    """The controller in z, and its difference equation."""
    z, k, h = sym("z"), sym("k"), ref("h") if d.has("h") else term(1)
    kp, ki, kd = (gains[name] for name in GAINS)
    formula = pid_law(d.question, gains, sampled=True)
    worked = formula.rewrite(lambda x: literal(d[x]) if x.op == "ref" else None).rewrite(_without_ones)
    controller = d.let(
        applied("G_c", z),
        formula,
        "pid-sampled",
        name="controller",
        before=(worked,),
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX | Look.ALWAYS_BEFORE | Look.PARAGRAPH,
        marks=1,
        spellings="Gc",
    )
    sums = "ki" in pid_terms(d.question)
    formulas = [kp + ki * h + kd / h, -kp - 2 * kd / h, kd / h] if sums else [kp + kd / h, -(kd / h)]
    weights = [d.let(d.fresh(f"q_{i}", f"w_{i}"), x, level=Level.HIDDEN) for i, x in enumerate(formulas)]
    cleared = controller * (term(1) - z**-1) if sums else controller
    errors = [(d[x], applied("e", k - i if i else k)) for i, x in enumerate(weights)]
    earlier = [applied("u", k - 1)] if sums else []
    rule = eq(applied("u", k), add(*earlier, _sum(errors)))
    claim = same(cleared, add(*(x * z**-i for i, x in enumerate(weights))))
    d.claim("pid-update", claim, about={"rule": rule, "sums": sums}, level=Level.ANSWER, marks=1)
    return controller
