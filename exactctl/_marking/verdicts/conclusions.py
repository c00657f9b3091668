"""Conclusions in words. One that is plainly stated gets a verdict, and a hedge gets none."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..._algebra.direct_method import VERDICTS
from ..._algebra.scalar import rational
from ..._algebra.truth import FALSE, TRUE, truth
from ..._base.terms import ref
from ..._kernel.record import Step
from ..._kernel.values import INFINITY, WORDS, Value
from ..comparing.carrying import Reading
from ..comparing.chains import carried
from ..findings import Evidence, Judgement, Remark
from ..sheet import Sheet

IMPOSSIBLE = "?impossible"  # what the evidence of that conclusion is filed under
_DOES_NOT = r"impossible|not possible|no such|(?:does|do)\s?n[o']t (?:exist|converge)|diverges"
_CANNOT = r"(?:can\s?not|can't) (?:\w+ ){0,2}(?:place|move|assign|stabili[sz]e|transform|put|brought|exist)"
_THERE_IS_NO = (
    r"no (?:\w+ ){0,2}(?:solution|gain|feedback|gramian|form|equilibrium|realization|observer|input)\b"
)
_IS_UNFIT = "infeasible|improper|unbounded|out of reach|not (?:unique|reachable|an equilibrium)"
_IMPOSSIBLE = re.compile(f"{_DOES_NOT}|{_CANNOT}|{_THERE_IS_NO}|{_IS_UNFIT}")

_UNSURE = "not sure|unsure|maybe|perhaps|probably|possibly|might|may|could|would|should|seems?|guess|whether"
_CONDITIONAL = r"either|if|iff|unless|when|whenever|provided|suppose|assum\w+"
_TO_DO = r"need\w*|want\w*|must|show that|determine|to (?:show|check|see|prove|be|make)|check that"
_DISOWNED = r"(?:do|did|can)\s?n[o']t (?:know|tell|say|show|think)|(?:false|not true) that"
_QUALIFIED = r"\bor (?:not|un\w+)|\w+ble (?:for|only|as long)\b"
_QUESTION = r"^\s*(?:is|are) (?:it|the|this)\b"
_HEDGE = re.compile(
    rf"\b(?:{_UNSURE}|{_CONDITIONAL}|{_TO_DO}|{_DISOWNED}|for § ?$)\b|\?|{_QUALIFIED}|{_QUESTION}"
)
_OTHER_SUBJECT = re.compile(
    r"\b(?:modes?|eigenvalues?|poles?|roots?|states?|sub\w+|part|block|open|plant|without"
    r"|reduced|minimal|remaining|new|dual|augmented|modified|other)\b"
)
_OPENING = r"(?:^\s*|[,:;]\s+|\b(?:is|are|isn't|s|so|hence|thus|therefore|but|and|yes|no)\s+)"
_FILLER = r"(?:(?:also|indeed|thus|therefore|hence|then|still|clearly|only|both|completely|fully|§)\s+){0,3}"
_DENIAL = r"(?P<denial>(?:not|neither|nor)\s+(?:(?:complete|ful)ly\s+)?|un|non-?)?"
_NOT_BEFORE_A_NOUN = (
    r"\b(?!\s+(?:one\b|realization(?= :| is)|form|"
    r"canonical|modes?|subspace|part|system\s+\w+s\b|poles?|eigen|roots?|states?\b))"
)
_SYNONYMS = {
    "controllable": "controllable|reachable",
    "is_minimal": "minimal",
    "diagonalizable": "diagonali[sz]able",
}
_KINDS = "asymptotically exponentially marginally neutrally critically lyapunov internally locally".split()
_STABLE = f"(?P<denial>not |n't |un)?(?P<kind>(?:{'|'.join(_KINDS)}) |bibo[- ])?(?P<late>un)?stable"
_SENSE = r"(?P<sense> in the sense of lyapunov| i\.?s\.?l)"
_STABILITY = re.compile(rf"{_STABLE}{_SENSE}?{_NOT_BEFORE_A_NOUN}|(?P<word>marginal|inconclusive)\b")
_NUMBERS = {"no": 0, "zero": 0, "one": 1, "a": 1, "two": 2, "three": 3, "four": 4}
_SIGN_CHANGES = "sign changes?|changes? of sign"
_UNSTABLE_ROOTS = r"(?:unstable|rhp) (?:roots?|poles?)|(?:roots?|poles?) (?:\w+ ){0,3}(?:right|rhp|outside)"
_COUNT = re.compile(rf"\b({'|'.join(_NUMBERS)}|\d) (?:{_SIGN_CHANGES}|{_UNSTABLE_ROOTS})")
_UNBOUNDED = re.compile(r"\b(?:infinite|unbounded|without bound|diverges)")
_NO_ERROR = re.compile(r"\b(?:zero|no) (?:steady[- ]state )?error|\berror is zero")
_TRUE_OR_FALSE = re.compile(
    r"(?:^(?:so |hence |answer : )?|\b(?:claim|statement|it|this) is )(?P<denial>not )?(?P<word>true|false)\b"
)
_KIND_OF_REST = re.compile(r"(?<!not a )\b(node|focus|spiral|saddle|centre|center|degenerate(?! node))\b")
_KINDS_OF_REST = {"spiral": "focus", "center": "centre"}
_OF_THE_ORIGIN = re.compile(
    r"(?P<denial>(?:not|n't) (?:\w+ )?)?\b"
    r"(?:(?P<everywhere>globally (?:asymptotically|exponentially) stable|gas"
    r"|asymptotically stable (?:globally|in the large))|(?P<locally>(?:asymptotically|exponentially) stable)"
    r"|(?P<weakly>stable)|(?P<open>inconclusive|no conclusion))\b"
)
_UNSTABLE = re.compile(r"(?<!not )(?<!n't )\bunstable\b")
_VERDICTS = dict(zip(("open", "weakly", "locally", "everywhere"), VERDICTS))
_ALL_KINDS = frozenset({"stable", "marginal", "unstable"})


class Conclusions:
    def __init__(self, sheet: Sheet, carry_to: Callable[[Step], Reading | None]) -> None:
        self.sheet, self.key, self.carry_to = sheet, sheet.key, carry_to
        self.kinds: list[str] = []  # of stability, as they were stated
        self.rests: list[str] = []  # the kinds of equilibria, likewise
        self.possible = _ALL_KINDS  # those that the latest such statement left open

    def __call__(self, prose: str) -> Judgement | None:
        if not self.key or not prose.strip(" §,.:;"):
            return None
        verdicts = []
        for sentence in re.split(r" \.| ;(?= [A-Z])", prose):
            sentence = " ".join(sentence.lower().replace("’", "'").split())
            is_plain = not _HEDGE.search(sentence)
            if self.key.part.status == "impossible" and is_plain and _IMPOSSIBLE.search(sentence):
                self.sheet.evidence.append(Evidence(IMPOSSIBLE, self.sheet.line, "correct", True))
                verdicts.append(Judgement("correct"))
            for clause in re.split(r", (?:and )?(?=so |hence |thus |therefore )| (?=so |hence )", sentence):
                is_consequence = clause != sentence and clause.startswith(("so ", "hence "))
                is_firm = is_consequence and not _HEDGE.search(clause) and "if" not in sentence.split()
                if is_plain or is_firm:
                    verdicts += filter(None, (self.judged(*said) for said in self.stated(clause)))
        return sum(verdicts[1:], verdicts[0]) if verdicts else None

    def stated(self, clause: str) -> Iterator[tuple[str, Value, bool]]:
        """Each answer that the clause gives, with its value, and whether it is surely about that answer."""
        assert self.key
        answers = self.key.part.answers
        subject = re.split(r"\b(?:is|are)\b", clause)[0] if re.search(r"\b(?:is|are)\b", clause) else ""
        is_about_it = not _OTHER_SUBJECT.search(subject)
        for name, step in answers.items():
            if self.key.values[step] in (TRUE, FALSE) and not name.endswith("stable"):
                word = _SYNONYMS.get(name) or name.replace("_", "[- ]").replace("z", "[sz]")
                for match in re.finditer(
                    rf"(?:{_OPENING}|(?=nor )){_FILLER}{_DENIAL}(?:{word}){_NOT_BEFORE_A_NOUN}", clause
                ):
                    yield step, truth(not match["denial"] and "n't" not in match[0]), is_about_it
        if "truth" in answers and (said := _TRUE_OR_FALSE.search(clause)):
            yield answers["truth"], truth((said["word"] == "true") != bool(said["denial"])), True
        if "ramp_error" in answers and "ramp" in clause and _UNBOUNDED.search(clause):
            yield answers["ramp_error"], INFINITY, False
        if "step_error" in answers and "step" in clause and _NO_ERROR.search(clause):
            yield answers["step_error"], rational(0), False
        if "system_type" in answers and (kind := re.search(r"\btype[- ](\d|zero|one|two)\b", clause)):
            yield answers["system_type"], _number(kind[1]), False
        if "unstable_roots" in answers and (count := _COUNT.search(clause)):
            yield answers["unstable_roots"], _number(count[1]), "sign" not in count[0]
        if "kinds" in answers:
            yield from self.stated_kinds(clause)
        if "Vdot" in answers:
            yield from self.stated_of_the_origin(clause)
            return
        is_loop = self.key.question.task in ("stability", "routh", "jury") or "loop" in subject
        for match in _STABILITY.finditer(clause):
            yield from self.stated_stability(match, is_about_it and is_loop)

    def stated_kinds(self, clause: str) -> Iterator[tuple[str, Value, bool]]:
        """The kinds of equilibria, once as many have been named as there are."""
        assert self.key
        step = self.key.part.answers["kinds"]
        said = [_KINDS_OF_REST.get(word, word) for word in _KIND_OF_REST.findall(clause)]
        self.rests += said
        true = self.key.values[step]
        if said and isinstance(true, tuple) and len(self.rests) >= len(true):
            yield step, tuple(self.rests[-len(true) :]), False

    def stated_of_the_origin(self, clause: str) -> Iterator[tuple[str, Value, bool]]:
        """A verdict of the direct method. A weaker one than the strongest is true, but is not the answer."""
        assert self.key
        step = self.key.part.answers["verdict"]
        true = self.key.values[step]
        for match in _OF_THE_ORIGIN.finditer(clause):
            said = _VERDICTS[match.lastgroup or ""]
            is_weaker = true in VERDICTS and 0 < VERDICTS.index(said) < VERDICTS.index(true)
            if true and not match["denial"] and not is_weaker:
                yield step, said, True
        is_repelling = any(x.key == "direct-repels" for x in self.key.part.steps)
        if is_repelling and _UNSTABLE.search(clause):  # which says more than that the test is inconclusive
            yield step, true, True

    def stated_stability(self, match: re.Match[str], is_sure: bool) -> Iterator[tuple[str, Value, bool]]:
        """As `stated`, for one phrase such as "not asymptotically stable"."""
        assert self.key
        answers, kind = self.key.part.answers, (match["kind"] or "").strip(" -")
        is_denied = bool(match["denial"]) != bool(match["late"])
        if kind == "bibo":
            if "bibo_stable" in answers:
                yield answers["bibo_stable"], truth(not is_denied), is_sure
            return
        if match["word"] or kind in ("marginally", "neutrally", "critically"):
            kinds = frozenset({match["word"] or "marginal"})
        elif kind == "lyapunov" or match["sense"]:
            kinds = frozenset({"stable", "marginal"})
        else:
            kinds = frozenset({"stable"})
        if is_denied:
            kinds = (
                frozenset({"unstable"}) if "un" in (match["denial"], match["late"]) else _ALL_KINDS - kinds
            )
        true = self.key.values.get(answers.get("verdict", ""))
        # Books differ on whether a marginal system is called stable.
        is_loose = not kind and not match["word"] and true == "marginal"
        if len(kinds) == 1 or "stable" not in kinds:
            for name in ("stable", "internally_stable"):
                if self.key.values.get(answers.get(name, "")) in (TRUE, FALSE):
                    yield answers[name], truth("stable" in kinds), is_sure and not is_loose
        if len(kinds) == 1:
            self.kinds += kinds
        words = self.key.values.get(answers.get("verdicts", ""))
        if isinstance(true, str) and true in WORDS:
            if said := self.narrowed(kinds):
                yield answers["verdict"], said, is_sure and not is_loose
        elif isinstance(words, tuple) and len(self.kinds) >= len(words):
            yield answers["verdicts"], tuple(self.kinds[-len(words) :]), False

    def narrowed(self, kinds: frozenset[str]) -> str | None:
        """Stable in the sense of Lyapunov, and not asymptotically: together these say marginal."""
        earlier, self.possible = self.possible, kinds
        left = kinds if len(kinds) == 1 else kinds & earlier
        return min(left) if len(left) == 1 else None

    def judged(self, step: str, said: Value, is_sure: bool) -> Judgement | None:
        """The verdict on saying this of a step. A falsehood gets none unless it `is_sure` to be meant."""
        assert self.key
        sheet = self.sheet
        verdict = Judgement("correct")
        if said != sheet.true[step]:
            readings = [*sheet.readings(ref(step)), self.carry_to(self.key.steps[step])]
            reading = next((x for x in readings if x and x.value == said and x.wrong), None)
            if not reading and not is_sure:
                return None
            verdict = carried(reading) if reading else Judgement("wrong", [Remark("wrong-conclusion")])
        sheet.evidence.append(Evidence(step, sheet.line, verdict.verdict, True, said))
        return verdict


def _number(word: str) -> Value:
    return rational(int(_NUMBERS.get(word, word)))
