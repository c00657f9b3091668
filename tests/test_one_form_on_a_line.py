"""A result keeps to one form of number, and a page says what each line is."""

from pathlib import Path

import pytest

from exactctl._cli import main

PLANT = "task: integral-action, A: -2, B: 1, C: 3, poles: [-3, -4]"
CASES = [
    (
        "task: steer, time: discrete, A: [0.5 1; 0 0.2], B: [0; 1], target: [1; 2], horizon: 3",
        "-0.152 0.9933",
    ),
    (
        "task: discretize, A: [0 1; -3 -4], B: [0; 2], C: [1 0], h: 0.5, method: tustin",
        "0.05714(z + 1)^2/((z - 0.6)(z - 0.1429))",
    ),
    ("task: frequency-response, G: 2/((s + 1)(s + 4)), w: 2", "-π/2 rad (-90°)"),
    ("task: margins, G: 0.05/((z - 1)(z - 0.5)(z - 0.25)(z + 0.35))", "+ 2.982), Im("),
    (f"{PLANT}, method: matching", "-4, by matching coefficients, for"),
    (f"{PLANT}, method: ccf", "-4, through the controllable canonical form, for"),
]


@pytest.mark.parametrize(("part", "expected"), CASES)
def test_the_page_reads(part: str, expected: str, tmp_path: Path) -> None:
    problem, page = tmp_path / "problem.yaml", tmp_path / "page.txt"
    problem.write_text(f"problems:\n  - parts:\n      - {{{part}}}\n", "utf-8")
    main(["solve", str(problem), "-o", str(page)])
    assert expected in " ".join(page.read_text("utf-8").split())


def test_superposition_is_of_inputs_that_vary(capsys: pytest.CaptureFixture[str]) -> None:
    main(["prove", "superposition"])
    assert "which may vary with time" in " ".join(capsys.readouterr().out.split())
