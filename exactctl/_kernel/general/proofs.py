"""The record of a general proof, and its check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..._algebra import words
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.signs import never_zero
from ..._algebra.truth import assuming
from ..._algebra.words import Word, Words
from ..._base.errors import MathError, Rejected
from ..._base.terms import Term, call, const
from .context import Context, Declaration, Unjustified
from .grids import Grid, Size
from .reasons import DEFINITE, SEMIDEFINITE, definiteness


@dataclass(frozen=True)
class Use:
    """One term of a certificate: a hypothesis between two products, in one block of the difference."""

    spot: tuple[int, int]
    factor: Scalar
    left: Word
    hypothesis: str
    right: Word


@dataclass
class Line:
    """`kind` is let, assume, define, claim (to be proved later), step, text, show or cite."""

    kind: str
    declaration: Declaration | None = None
    formula: Term | None = None  # for a claim or a step, a chain
    text: str = ""
    certificates: list[list[Use]] = field(default_factory=list)  # one for each link of the chain


@dataclass
class Proof:
    theorem: str
    title: str
    statement: list[Line]
    argument: list[Line]


def links(chain: Term) -> Iterator[Term]:
    """Each relation of a chain, between its two neighbours."""
    return (Term(op, pair) for op, pair in zip(chain.data, zip(chain.args, chain.args[1:])))


def difference(context: Context, claim: Term) -> tuple[Grid, Term | None]:
    """What must vanish, and a matrix that this shows to be invertible.

    M^-1 = N needs no reason for its inverse: for a square M it is the claim MN = I.
    """
    left, right = claim.args
    try:
        return context.grid(left - right), None
    except Unjustified as error:
        M = error.matrix
        other = [y for x, y in ((left, right), (right, left)) if x in (call("inv", M), M**-1)]
        if not other:
            raise
        return context.grid(M * other[0] - const("I")), M


def hypothesis(context: Context, label: str, word: Word = ()) -> Grid:
    """By its label. The label "scalar" says that this 1 by 1 product equals its transpose."""
    if label != "scalar":
        return context.hypotheses[label]
    M = context.word(word)
    if M.shape != (ONE, ONE):
        raise Rejected("a product that is not 1 by 1 was taken for its transpose")
    return M + context.transposed(M).scaled(-ONE)


def scalar_label(word: Word) -> str:
    return "scalar " + " ".join(word)


def _used(context: Context, use: Use, place: Grid) -> Words:
    """The value of one use without its factor. Adding it to the zero at its `place` checks its sizes."""
    if use.hypothesis.startswith("scalar "):
        own = hypothesis(context, "scalar", tuple(use.hypothesis.split(" ")[1:]))
    else:
        own = context.hypotheses[use.hypothesis]
    found = Grid((Size(own.rows[0].value),), (Size(own.cols[0].value),), own.cells)
    found = context.word(use.left) @ found if use.left else found
    found = found @ context.word(use.right) if use.right else found
    return (place + found).cells[0][0]


def certifies(context: Context, gap: Grid, certificate: list[Use]) -> bool:
    """Whether the hypotheses, multiplied out with sizes that fit, add up to the difference."""
    given = {f for *_, x in gap.spots() for c in x.values() for f, _ in c.denominator.factors()[1]}
    divided = {f for use in certificate for f, _ in use.factor.denominator.factors()[1]} - given
    with assuming(context.scalars):
        if not all(f.symbols <= {"s", "z"} or never_zero(f) for f in divided):
            return False
    for i, j, x in gap.spots():
        place = Grid(gap.rows[i : i + 1], gap.cols[j : j + 1], (({},),))
        try:
            terms = [
                words.scaled(_used(context, use, place), -use.factor)
                for use in certificate
                if use.spot == (i, j)
            ]
        except (MathError, KeyError):
            return False
        if words.plus(x, *terms):
            return False
    return True


def is_ordered(context: Context, claim: Term) -> bool:
    """Whether an inequality follows by the rules for definite matrices."""
    left, right = claim.args if claim.op in ("gt", "ge") else claim.args[::-1]
    with assuming(context.scalars):
        return definiteness(context, left - right) >= (DEFINITE if claim.op in ("gt", "lt") else SEMIDEFINITE)


def accept(context: Context, claim: Term, certificate: list[Use]) -> bool:
    """Check one link. An inverse that it shows to exist is known from then on."""
    if claim.op != "eq":
        return claim.op in ("gt", "ge", "lt", "le") and is_ordered(context, claim)
    gap, inverted = difference(context, claim)
    if not certifies(context, gap, certificate):
        return False
    if inverted:
        context.assume(call("invertible", inverted))
    return True


def enter(context: Context, line: Line) -> None:
    """Adds a declaration, a hypothesis or a definition to the context."""
    if line.declaration:
        context.declare(line.declaration)
    elif line.formula and line.kind == "assume":
        context.assume(line.formula)
    elif line.formula and line.kind == "define":
        context.define(line.formula.args[0].data, line.formula.args[1])


def check_steps(lines: Iterable[Line], noun: str = "step") -> int:
    """The number of links whose certificates hold. Raises Rejected at the first that does not."""
    context, count = Context(), 0
    try:
        for line in lines:
            enter(context, line)
            if line.kind == "step" and line.formula:
                for link, certificate in zip(links(line.formula), line.certificates, strict=True):
                    count += 1
                    if not accept(context, link, certificate):
                        raise Rejected(f"{noun} {count} does not hold")
    except (MathError, ValueError) as error:
        raise Rejected(f"after {noun} {count}: {error}") from None
    return count


def check_proof(proof: Proof) -> int:
    """The number of links that were proved. Each link of each claim must be a stretch of a step."""
    count = check_steps([*proof.statement, *proof.argument])
    _names_keep_their_meaning([*proof.statement, *proof.argument])
    if any(x.kind == "assume" or (x.declaration and x.declaration.properties) for x in proof.argument):
        raise Rejected("a hypothesis stands inside the proof")
    shown = [line.formula for line in proof.argument if line.kind == "step" and line.formula]
    claims = [line.formula for line in proof.statement if line.kind == "claim" and line.formula]
    if not claims or not all(any(_shows(step, x) for step in shown) for c in claims for x in links(c)):
        raise Rejected("a claim of the theorem is not what any step shows")
    return count


def _names_keep_their_meaning(lines: list[Line]) -> None:
    """A name that was used as a parameter is not declared or defined later."""
    used = set[str]()
    for line in lines:
        defined = line.formula.args[0].data if line.formula and line.kind == "define" else None
        name = line.declaration.name if line.declaration else defined
        if name in used:
            raise Rejected(f"{name} is given a meaning after it was used")
        if line.formula:
            used |= line.formula.names("sym")


def _shows(step: Term, link: Term) -> bool:
    """Whether a stretch of the step's chain leads from the left side to the right, by that relation."""
    starts, ends = ([i for i, x in enumerate(step.args) if x == side] for side in link.args)
    return any(i < j and {*step.data[i:j], "eq"} == {link.op, "eq"} for i in starts for j in ends)
