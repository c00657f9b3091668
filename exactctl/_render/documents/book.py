"""What stands before the first chapter of the book of theorems."""

from __future__ import annotations

from ..._kernel.record import Homework
from ..templates import sentences
from .page import Block, Paragraph, plain_sentence


def front(homework: Homework) -> dict[str, object]:
    """The title, the preface and the contents, as the layouts name them."""
    from ..._kernel.logic.deduction import Deduction

    proofs = [part.proof for part in homework.parts() if isinstance(part.proof, Deduction)]
    counts = {
        "deduced": len(proofs),
        "identities": len(homework.problems) - len(proofs),
        "facts": len({name for x in proofs for name, entry in x.used.items() if entry.kind == "fact"}),
        "untried": len({name for x in proofs for name in x.untried}),
    }
    preface = [plain_sentence(f"book-{key}", "note", **counts) for key in ("checked", "built-in", "facts")]
    starts = [(i, x.chapter) for i, x in enumerate(homework.problems, 1) if x.chapter]
    ends = [i - 1 for i, _ in starts[1:]] + [len(homework.problems)]
    contents: list[Block] = [
        Paragraph([sentences().text("book-chapter", first=first, last=last)], "note", [f"{chapter}."])
        for (first, chapter), last in zip(starts, ends)
    ]
    return {"title": [sentences().text("book-title")], "preface": preface, "contents": contents}
