"""The verdict on one equals sign of a chain."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from ..._algebra.functions import substitute
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ZERO, Scalar, rational, symbol
from ..._algebra.zero import is_zero
from ..._base.errors import Undecided
from ..._kernel.values import scalars_in
from ..._syntax.hand.calculus import Foreign
from ..._syntax.hand.spellings import DECIBELS
from ..._syntax.lexer import APART
from ..comparing.carrying import Reading, earliest
from ..comparing.chains import Chain, Outcome, carried
from ..comparing.misprints import are_of_one_shape, differ_by_a_misprint
from ..comparing.undeclared import LetterEquations
from ..comparing.values import agree, differences, is_telling, is_unmistakable, shaped_like
from ..findings import Judgement, Remark, defined, unchecked
from ..key import Shift
from ..naming.defining import Definer
from ..naming.unknowns import Unknowns
from ..reading.statements import Statement
from ..sides.side import Side
from ..symbols import FREE
from . import doubts
from .assumptions import doubt_numbers
from .diagnosis import diagnosis

_WHOLE_WITH_UNIT = re.compile(rf"[-−]?\d*[1-9](?:[\s~{APART}]|\\[,;: ])*(?:%|{re.escape(DECIBELS)})")
_DIGIT = re.compile(r"[-−]?[2-9]\s*°?")
_FOR_SOME_TIMES = re.compile(r"(?:for|when|if|from|before|until|otherwise)\b")
_NEVER_WHOLE = ("log", "log10", "atan", "asin", "acos", "arg")
_LATEST_SIDES = 5  # that a long chain keeps, beside its first three


class Linker:
    def __init__(self, definer: Definer, unknowns: Unknowns) -> None:
        self.definer, self.unknowns = definer, unknowns
        self.sheet, self.key, self.links = definer.sheet, definer.key, definer.links
        self.naming, self.equations = definer.naming, definer.equations
        self.letters = LetterEquations(self.sheet)

    def equality(self, chain: Chain, side: Side, statement: Statement, *, roughly: bool) -> Judgement:
        """The verdict on the link from a chain to this side, which then joins the chain."""
        is_whole = _WHOLE_WITH_UNIT.fullmatch(side.text)  # these are rounded without saying so
        is_level_or_angle = any(x.op in _NEVER_WHOLE for x in chain.run[-1].term.walk())
        is_digit = is_level_or_angle and _DIGIT.fullmatch(side.text)  # as in 20 log 2 = 6
        found = self.proved(chain, side, roughly=roughly or bool(is_whole or is_digit))
        if found is None and statement.first_step and _agrees_from(chain, side, statement.first_step):
            if not _is_zero_before(chain.run[-1], statement.first_step):
                return unchecked("one-piece")
            found = Judgement("correct"), None
        if found is None and self.is_one_piece(chain, side, statement):
            return unchecked("one-piece")
        if found is None and (verdict := self.without_accusing(chain, side, statement, roughly=roughly)):
            return verdict
        if found is None:
            wrong = earliest(chain.strayed.wrong if chain.strayed else frozenset()) | {self.sheet.line}
            found = diagnosis(self.links, chain, side), Reading(side.true, wrong)
            self.unknowns.note_slip(chain, side)
            self.note_other_data(chain.run[0], side)
            if _is_copy_with_slips(chain.run[-1], side):
                self.bear_out(chain)
            elif not self.key and not found[0].slip and not isinstance(side.true, Matrix):
                for own in (chain.run[-1], side):
                    doubt_numbers(self.sheet, own, Remark("guess-after-slip", {"line": self.sheet.line}))
        verdict, strayed = found
        if verdict.verdict in ("correct", "rounded"):
            self.confirm_names(chain, side)
        if self.key and side.term.op == "ref" and side.term.data in self.key.answers - {*chain.steps}:
            chain.steps.append(side.term.data)
        if strayed and side.has_value:
            for earlier in (x for x in chain.run if x.has_value):
                written = replace(strayed, value=shaped_like(earlier.true, strayed.value))
                self.sheet.note(earlier.term, earlier.true, written)
            if chain.named:
                self.sheet.written[chain.named] = strayed
        if chain.run[-1] is not side:
            chain.run.append(side)
        del chain.run[3:-_LATEST_SIDES]
        chain.strayed = strayed
        return verdict

    def note_other_data(self, given: Side, side: Side) -> None:
        """Note a line that gives quite another value for a given."""
        is_given = self.key and given.term.op == "ref" and given.term.data in self.key.givens
        if is_given and side.has_value and len(differences(given.true, side.true)) > 1:
            self.sheet.swapped.append(self.sheet.line)

    def confirm_names(self, chain: Chain, side: Side) -> None:
        """A right result that is not met by chance settles what the names before it mean in this part."""
        for name in side.term.names("ref").union(*(x.term.names("ref") for x in chain.run), [chain.named]):
            if name in self.sheet.definitions:
                self.sheet.definitions[name].last_fitted = self.sheet.line
        if not side.has_names:
            self.sheet.confirmed |= {x.source: self.sheet.part for x in chain.run if x.source}
        if side.has_value and not side.has_names and is_telling(side.true):
            self.bear_out(chain)

    def bear_out(self, chain: Chain) -> None:
        """What the names of the chain were taken for is no longer a guess in this part."""
        names = {chain.named}.union(*(x.term.names("ref") for x in chain.run))
        for name in names & self.sheet.definitions.keys():
            self.sheet.definitions[name].borne_out = self.sheet.part
        for earlier in chain.run:
            earlier.guess = None

    def proved(self, chain: Chain, side: Side, *, roughly: bool) -> Outcome | None:
        """The outcome if the link holds: as it is, after earlier slips, or from an earlier side."""
        found = (
            self.links.equal(chain, side, roughly=roughly)
            or self.along_the_record(chain, side)
            or self.by_the_shift(chain, side)
            or self.unknowns.follows(chain, side)
        )
        if found:
            return found
        last = chain.run[-1]
        is_plain = last.has_value and side.has_value and not (last.has_names or last.guess or side.guess)
        if is_plain and last.symbols == side.symbols <= FREE and doubts.is_unworked(last):
            return None  # whatever came before, this step is the writer's own arithmetic
        for earlier in reversed(chain.earlier):
            if found := self.links.equal(Chain([earlier]), side, roughly=roughly):
                chain.run, chain.strayed = [earlier], None
                return found
        return None

    def along_the_record(self, chain: Chain, side: Side) -> Outcome | None:
        """The search among readings is bounded, so the one that the record leads to is always tried."""
        steps = [self.key.steps[name] for name in chain.steps] if self.key and side.has_value else []
        for found in filter(None, map(self.naming.carry_to, steps)):
            if agree(found.value, side.true):
                return carried(found), found
        return None

    def by_the_shift(self, chain: Chain, side: Side) -> Outcome | None:
        """y(k) = y_0(k - 3) is right: a sequence is zero before it starts, though its formula is not."""
        shift = self.shift_of(chain, side)
        is_shifted = shift and shift.early in side.term.names("ref") and agree(shift.formula, side.true)
        return (Judgement("correct"), None) if is_shifted else None

    def is_one_piece(self, chain: Chain, side: Side, statement: Statement) -> bool:
        """Whether it gives a delayed sequence before or after its start, with words that say for which k."""
        shift = self.shift_of(chain, side) if _FOR_SOME_TIMES.match(statement.trail) else None
        return bool(shift and any(agree(piece, side.true) for piece in (ZERO, shift.formula)))

    def shift_of(self, chain: Chain, side: Side) -> Shift | None:
        shift = self.key.shift if self.key and side.has_value else None
        return shift if shift and shift.late in chain.steps else None

    def without_accusing(
        self, chain: Chain, side: Side, statement: Statement, *, roughly: bool
    ) -> Judgement | None:
        """The verdict on a link that does not hold, unless it is to be called wrong."""
        if not chain.run[-1].has_value or chain.run[-1].symbols != side.symbols:
            for earlier in chain.earlier:
                if earlier.has_value and earlier.symbols == side.symbols:
                    chain.run, chain.strayed = [earlier], None
        last = chain.run[-1]
        if doubts.is_of_the_key(chain) and not last.has_value:
            chain.run = chain.run[:1]
            last = chain.run[0]
        verdict = self.definer.names_a_side(chain, side, statement) or self.without_values(chain, side)
        if not verdict and last.has_value and side.has_value:
            is_of_formulas = last.symbols or side.symbols or side.has_names
            if roughly and is_of_formulas and not doubts.is_of_the_key(chain):
                verdict = defined("approximation")
            elif not (
                doubts.is_meant_as_identity(self.sheet, chain, side)
                or doubts.is_inverse_transform(last, side, statement)
                or self.is_misprint(chain, side)
            ):
                verdict = self.equations.equation(chain, side, statement)
                if chain.links and last.symbols == side.symbols and verdict.verdict == "defined":
                    verdict = unchecked("no-identity")
        verdict = verdict or doubts.doubt(self.links, chain, side, statement)
        if verdict and verdict.verdict == "unchecked":
            self.doubt_name(chain)
        if verdict:
            self.go_on_from(chain, side)
        return verdict

    def doubt_name(self, chain: Chain) -> None:
        """The writer has a value for this name that we could not match, so ours may not be the one meant."""
        first = chain.run[0].term
        own = self.sheet.definitions.get(chain.named or (first.data if first.op == "ref" else ""))
        if own and not own.guess:
            own.guess, own.borne_out = Remark("guess-definition", {"line": self.sheet.line}), -1

    def is_misprint(self, chain: Chain, side: Side) -> bool:
        """Whether what looks like an equation to be solved is an identity with one digit or sign out."""
        last = chain.run[-1]
        is_unworked = last.symbols <= FREE and any(map(doubts.is_unworked, (last, side)))
        are_waves = all(isinstance(x.true, Scalar) and x.true.frame.exponential for x in (last, side))
        is_step = chain.links > 0 or last.has_names or is_unworked or are_waves
        if are_waves and not chain.links and are_of_one_shape(last.term, side.term):
            return False  # cos 2t = cos t asks where two curves cross
        is_zero = side.term.op == "num" and not side.true
        is_alike = last.symbols == side.symbols and not is_zero
        return is_step and is_alike and differ_by_a_misprint(self.sheet, last, side)

    def without_values(self, chain: Chain, side: Side) -> Judgement | None:
        """The verdict where a side holds unknown matrices, or notation that gets no value."""
        last = chain.run[-1]
        if last.is_unread:
            return defined()
        for own, other in ((side, last), (last, side)):
            if isinstance(own.fault, Foreign | Undecided):
                is_result = other.has_value and other.has_names and other.symbols <= {"s", "t", "z"}
                is_result |= other.has_value and not other.symbols and "is not known" in str(own.fault)
                has_claim = is_result or (chain.links > 0 and own is side)
                return doubts.undecided(own.fault) if has_claim else defined("foreign", reason=str(own.fault))
        if not (last.is_abstract or side.is_abstract):
            return None
        if not (last.fault or side.fault) and self.letters.implies(last.term, side.term):
            return Judgement("correct")
        if chain.links and last.is_abstract and side.is_abstract and side.symbols == last.symbols:
            return unchecked("in-unknown-matrices")
        self.definer.name_expression(last, side)
        return defined("of-unknown-matrices")

    def go_on_from(self, chain: Chain, side: Side) -> None:
        """After a link that was not judged, the next side may go on from this one or an earlier one."""
        if side.fault:
            return
        first, last = chain.run[0], chain.run[-1]
        if doubts.is_of_the_key(chain) and first.has_value and side.symbols - first.symbols:
            chain.earlier = [*chain.earlier[-3:], side]
            return
        chain.earlier = [*chain.earlier[-3:], first] if last is first else [*chain.earlier[-3:], first, last]
        if chain.named and (renamed := self.definer.take_better_value(chain.named, chain.run[0], side)):
            chain.named = renamed
            chain.steps = self.definer.steps_of(side)
        elif side.symbols != chain.run[0].symbols:
            chain.steps = []
        chain.run, chain.strayed = [side], None


def _agrees_from(chain: Chain, side: Side, first_step: int) -> bool:
    """As 0.5^(k - 1) for k >= 1 does with a sequence that is 0 at first."""
    values = [x.true for x in (chain.run[-1], side) if x.has_value and isinstance(x.true, Matrix | Scalar)]
    if len(values) < 2:
        return False
    later = partial(substitute, values={"k": symbol("k") + first_step})
    return agree(*(x.map(later) if isinstance(x, Matrix) else later(x) for x in values))


def _is_zero_before(side: Side, first_step: int) -> bool:
    entries = scalars_in(side.true)
    return all(is_zero(substitute(x, {"k": rational(k)})) for x in entries for k in range(first_step))


def _is_copy_with_slips(true: Side, written: Side) -> bool:
    """A matrix that is right in so many entries was worked out from the very data that we took."""
    is_result = isinstance(written.true, Matrix) and true.has_value and not written.has_names
    return is_result and is_telling(written.true) and is_unmistakable(true.true, written.true)
