"""Checking a saved solution again."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from .._catalog.theorems import IDENTITIES, THEOREMS
from .requests import FileRequest
from .workers import run

SAVED_BYTES = 200_000_000  # the largest file that is read


@dataclass(frozen=True)
class Verified:
    """Each part has its `problem`, `label`, `verdict`, `message`, `steps` and `short_steps`."""

    parts: list[dict[str, Any]]

    @property
    def rejected(self) -> int:
        return sum(part["verdict"] == "rejected" for part in self.parts)

    @property
    def steps(self) -> int:
        return sum(part["steps"] for part in self.parts)

    @property
    def short_steps(self) -> int:
        return sum(part["short_steps"] for part in self.parts)

    @property
    def passed(self) -> bool:
        return self.steps + self.short_steps > 0 and not self.rejected

    def closing_line(self) -> str:
        if self.rejected:
            return f"{self.rejected} of {len(self.parts)} parts rejected."
        if self.short_steps:
            return f"{self.steps} of {self.steps + self.short_steps} steps proved exactly."
        if self.steps:
            return f"All {self.steps} steps proved exactly."
        return "There is nothing to check."

    def text(self) -> str:
        lines = []
        for part in self.parts:
            line = f"{part['problem']} ({part['label']}): {part['verdict']}"
            lines.append(f"{line}: {part['message']}" if part["message"] else line)
        return "\n".join([*lines, self.closing_line()]) + "\n"


def verify(request: FileRequest) -> Verified:
    return run(_verify, request)


def _verify(request: FileRequest) -> Verified:
    from .._kernel import verify as kernel

    outcomes = kernel.verify(
        request.file.content, request.file.name, request.seconds, _statements, _deduction
    )
    return Verified([asdict(outcome) for outcome in outcomes])


def _statements(theorem: str) -> list[list[dict[str, Any]]]:
    """The kernel's view of the library, which it may not import."""
    from .._proofs.library import statements_of
    from .._values.proofs import save_lines

    if theorem in IDENTITIES:
        return list(map(save_lines, statements_of(theorem)))
    return [[]] if theorem in THEOREMS else []  # no statement of this language is that of another


def _deduction(data: dict[str, Any]) -> tuple[str, int, int]:
    """The kernel checks such a proof with the library and the search, which it may not import."""
    from .._proofs.deductions import verify_saved

    return verify_saved(data)
