"""What reading a document yields."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto


class Kind(Enum):
    CLAIM = auto()  # a relation, or a chain of them
    DECLARATION = auto()  # let or assume
    ASSIGNMENT = auto()  # in code, where = gives a value and claims nothing
    SIMULATION = auto()  # code that is not followed; the text lists the names that it changes
    LIST = auto()  # values after a word, as in "the poles are -1 and -2"
    LABELLED = auto()  # a number that the words before it call by the name of an answer
    ROW = auto()  # of a Routh table


@dataclass
class Statement:
    text: str
    line: int
    kind: Kind = Kind.CLAIM
    tex: bool = False
    lead: str = ""  # the words of its sentence before it, with § for each formula
    trail: str = ""  # the words that follow it at once
    preamble: str = ""  # the last words between it and the statement before, in lower case
    after_words: bool = False  # prose stands between it and the statement before
    is_cut_off: bool = False  # so does maths that is no statement
    may_start_earlier: bool = False  # other maths touches it, across a dollar
    may_end_later: bool = False  # so, or a unit follows in words
    first_step: int = 0  # the n of a range k >= n that follows it
    is_implied: bool = False  # an arrow stands before it
    is_alternative: bool = False  # the word "or" does


class Scope(IntEnum):
    """What a heading starts."""

    PART = 1  # which keeps the names of its problem
    SECTION = 2  # which may be a part or a new problem
    PROBLEM = 3


@dataclass(frozen=True)
class Heading:
    title: str
    scope: Scope
    item: int = 0  # its number, if it is an item of a numbered list and has no label of its own


@dataclass
class Line:
    """A line, with those that complete its statements."""

    number: int
    text: str = ""
    statements: list[Statement] = field(default_factory=list)
    prose: str = ""  # its words, with § for each formula
    headings: list[Heading] = field(default_factory=list)
    dashed: bool = False  # a dash before it was taken for a bullet, though no list stands round it
