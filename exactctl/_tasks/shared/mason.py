"""Mason's rule: the loops, those that do not touch, the determinant, the paths and their cofactors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from ..._algebra.scalar import ZERO, Scalar
from ..._base.terms import Term, add, literal, mul, sym, term
from ..._kernel.record import Look
from ..derivation import About, Unanswerable
from .signal_flow import Route, SignalFlow, Transfer, gain_of, passed

_MOST_ROUTES, _MOST_SETS = 30, 200
Sets = list[list[tuple[int, ...]]]  # of loops by their numbers: single ones, pairs, and so on
_MOST_TERMS = 6  # above or below the line of the result
_TOO_MANY = "this diagram has too many paths or loops to list; use method: elimination"


def _listed(routes: Iterable[Route]) -> list[Route]:
    found = list(islice(routes, _MOST_ROUTES + 1))
    if len(found) > _MOST_ROUTES:
        raise Unanswerable("method", _TOO_MANY)
    return found


def _apart(loops: Sequence[Route], among: Sequence[int]) -> Sets:
    """The single loops, the pairs that do not touch, the triples, and so on."""
    sets: list[tuple[int, ...]] = [(i,) for i in among]
    found = []
    while sets:
        if len(sets) > _MOST_SETS:
            raise Unanswerable("method", _TOO_MANY)
        found.append(sets)
        sets = [
            (*group, j)
            for group in sets
            for j in among
            if j > group[-1] and all(passed(loops[i]).isdisjoint(passed(loops[j])) for i in group)
        ]
    return found


def _determinant(gains: Sequence[Term], sets: Sets) -> Term:
    """1 - (the loops) + (the pairs) - ..."""
    sums = [add(*(mul(*(gains[i] for i in group)) for group in groups)) for groups in sets]
    return add(term(1), *(x if size % 2 == 0 else -x for size, x in enumerate(sums, 1)))


class Mason:
    """Records the loops and the determinant, which all the transfer functions share."""

    def __init__(self, flow: SignalFlow) -> None:
        self.flow, self.d, self.count = flow, flow.d, 0
        self.loops = sorted(_listed(flow.loops()), key=len)
        self.in_names = [literal(self.d[gain_of(loop)]) for loop in self.loops]
        self.letters = {
            x: self._letter(x, other) for x, other in (("L", "ell"), ("P", "M"), ("Delta", "Lambda"))
        }
        about = {name: sym(f"{x}_k") for name, x in self.letters.items()}
        about["determinant"] = sym(self.letters["Delta"])
        self.d.say("mason-rule", about=about | {"count": len(self.loops)}, look=Look.PARAGRAPH)
        numbers = range(1, len(self.loops) + 1)
        self.gains = [self._gain("L", i, loop, numbers) for i, loop in zip(numbers, self.loops)]
        sets = _apart(self.loops, range(len(self.loops)))
        groups = [[mul(*(self.gains[i] for i in group)) for group in groups] for groups in sets[1:]]
        slips = {"loop-sign": add(term(1), *self.gains)} if self.gains else {}
        if groups:
            slips["non-touching"] = _determinant(self.gains, sets[:1])
        name = self.letters["Delta"]
        self.determinant, self.determinant_in_names = self._sum(
            name, sets, "mason-determinant", {"groups": groups}, name, slips
        )

    def _letter(self, usual: str, other: str) -> str:
        """The usual one, unless a block or a signal has it with a number."""
        taken = {x.rstrip("0123456789_") for x in self.d.question.symbols if x[-1].isdigit() or x == "Delta"}
        return other if usual in taken else usual

    def _spellings(self, kind: str, numbers: range) -> str:
        """A writer numbers them at will, and may even take parallel branches as one."""
        flow = self.flow
        has_parallels = len({(x.source, x.target) for x in flow.branches}) < len(flow.branches)
        if has_parallels or (kind != "L" and len(flow.inputs) * len(flow.outputs) > 1):
            return ""
        return " ".join(f"{self.letters[kind]}{i}" for i in numbers)

    def _gain(self, kind: str, number: int, route: Route, numbers: range) -> Term:
        """Of a loop or a path."""
        flow, name, gain = self.flow, f"{self.letters[kind]}_{number}", gain_of(route)
        in_order = flow.in_letters and self.d.s.data not in self.d[gain].symbols
        gain = flow.written(self.d[gain]) if in_order else flow.named(gain)
        spellings = self._spellings(kind, numbers)
        return self.d.let(
            sym(name) if spellings else None,
            gain,
            "mason-loop" if kind == "L" else "mason-path",
            name=name,
            about={"signals": [sym(route[0].source), *(sym(branch.target) for branch in route)]},
            written=sym(name),
            after=(gain,) if flow.in_letters else (),
            look=Look.PARAGRAPH | Look.NO_NUMBERS | (Look.AS_AFTER if flow.in_letters else Look.PLAIN),
            marks=1,
            spellings=spellings,
            slips={"branch-sign": -gain} if any(branch.sign < 0 for branch in route) else {},
        )

    def _sum(
        self, name: str, sets: Sets, key: str, about: About, spellings: str, slips: dict[str, Term]
    ) -> tuple[Term, Scalar]:
        """The determinant or a cofactor, and its value in the names of the blocks."""
        in_names = self.d[_determinant(self.in_names, sets)]
        in_letters = self.flow.in_letters and sets
        step = self.d.let(
            sym(name) if spellings else None,
            _determinant(self.gains, sets),
            key,
            name=name,
            about={"count": len(self.loops), **about},
            written=sym(name),
            after=(self.flow.expanded(in_names),) if in_letters else (),
            look=Look.AS_AFTER | Look.NO_NUMBERS if in_letters else Look.PLAIN,
            marks=2 if sets else 0,
            spellings=spellings,
            slips=slips,
        )
        return step, in_names

    def transfer(self, source: str, target: str) -> Transfer:
        """Lists the paths with their cofactors."""
        paths = sorted(_listed(self.flow.routes(source, target)), key=len, reverse=True)
        about = {"source": sym(source), "target": sym(target), "count": len(paths)}
        self.d.say("mason-paths", about=about, look=Look.PARAGRAPH)
        products, above, numbers = [], ZERO, range(1, len(paths) + 1)
        for path in paths:
            self.count += 1
            gain = self._gain("P", self.count, path, numbers)
            free = [i for i, loop in enumerate(self.loops) if passed(loop).isdisjoint(passed(path))]
            cofactor, in_names = self._sum(
                f"{self.letters['Delta']}_{self.count}",
                _apart(self.loops, free),
                "mason-cofactor",
                {"free": [self.gains[i] for i in free], "path": gain},
                self._spellings("Delta", numbers),
                {"cofactor": term(1)} if free else {},
            )
            products.append(gain * cofactor)
            above += self.d[gain_of(path)] * in_names
        rule = add(*products) / self.determinant if paths else term(0)
        is_long = paths and self.flow.in_letters and self.determinant_in_names.size > _MOST_TERMS
        short = self.flow.written(above) / self.determinant if is_long else None
        if is_long and above.size > _MOST_TERMS:  # a fraction could not break over lines
            short = term(1) / self.determinant * self.flow.written(above)
        return Transfer(source, target, above / self.determinant_in_names, rule, short)
