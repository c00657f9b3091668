"""Block diagrams: their transfer functions, their pictures, and their place in `check` and `exam`."""

import random
import re
from functools import partial

import control
import numpy as np
import pytest
import sympy as sp
from pages import page

import exactctl
from exactctl._base.errors import InputError
from exactctl._cli import main
from exactctl._marking.assignment import Assignment
from exactctl._marking.submission import check_text
from exactctl._render.documents import feedback
from exactctl._render.documents.writing import solution
from exactctl._render.figures.diagram.network import LEFT, RIGHT, Network
from exactctl._render.figures.diagram.placing import Placing
from exactctl._render.figures.diagram.routing import Routing, cell_of
from exactctl._solving.run import solve_text
from exactctl._syntax.maths import parse
from exactctl._syntax.wiring import wiring

TWO_LOOPS = "x = G1*(r - H1*x), y = G2*(x - H2*y) + G3*r"


def problem(signals, given="", inputs="r", more=""):
    part = f"task: blocks, signals: [{signals}], inputs: [{inputs}], outputs: y, {more}"
    return f"problems: [{{given: {{{given}}}, parts: [{{{part}}}]}}]"


def random_equations(dice, count, gain):
    """A chain from r, with some further branches."""
    names = [f"x{i}" for i in range(count)]
    terms = {x: [(source, gain())] for source, x in zip(["r", *names], names)}
    for source in ["d", *dice.choices(names, k=dice.randint(1, 3))]:
        terms[dice.choice(names)].append((source, gain()))
    return terms


@pytest.mark.parametrize("method", ["elimination", "mason"])
def test_against_python_control(method):
    dice = random.Random(18)
    for _ in range(4):
        terms = random_equations(dice, 4, lambda: (dice.randint(-300, 300) / 100, dice.randint(1, 400) / 100))
        signals, parts = [], []
        for x, row in terms.items():
            signals.append(f"{x} = " + " + ".join(f"({k})*{y}/(s + {p})" for y, (k, p) in row))
            own = [f"{x}_{i}" for i in range(len(row))]
            parts += [control.tf(k, [1, p], inputs=y, outputs=to) for to, (y, (k, p)) in zip(own, row)]
            parts.append(control.summing_junction(own, x))
        found = exactctl.solve("blocks", signals=signals, inputs="r, d", outputs="x3, x1", method=method)
        expected = control.interconnect(parts, inplist=["r", "d"], outlist=["x3", "x1"])(0.3 + 0.7j)
        assert np.allclose(np.array(found.answers["G"].subs("s", 0.3 + 0.7j), dtype=complex), expected)


def test_mason_lists_what_a_course_does():
    page = solution(
        solve_text(problem(TWO_LOOPS, "G1: 1/s, H1: 2", more="method: mason"), "file"), "text", "full"
    )
    for line in ("L_1 = -G1 H1", "Δ = 1 - (L_1 + L_2) + L_1 L_2", "P_2 = G3", "Δ_2 = 1 - L_1 = 1 + G1 H1"):
        assert line in page
    assert page.index("(1 + G1 H1)(1 + G2 H2)") < page.index("With the values of the blocks put in")


@pytest.mark.parametrize(
    ("signals", "given", "G"),
    [
        ("y(s) = G1G2*(r(s) - y(s))", "G1: 2, G2: 1/s", "2/(s + 2)"),
        ("y = G*(r - K*y)", "K: 3, G: K/s", "3/(s + 9)"),
        ("y = G*(r - y)", "G: 'tf([1], [1 -2], 0.1)'", "1/(z - 1)"),
        ("z = r - y, y = z/s", "", "1/(s + 1)"),
        ("x = x + r - y, y = y + x", "", "1"),
        ("x = r, y = y/s", "", "0"),
    ],
)
def test_ways_to_write_a_diagram(signals, given, G):
    saved = solution(solve_text(problem(signals, given), "file"), "json", "full")
    assert sp.cancel(sp.S(re.search(r'"answers": {\s*"G": "(.*?)"', saved)[1]) - sp.S(G)) == 0


@pytest.mark.parametrize(
    ("signals", "message"),
    [
        ("y = r*y", "not linear"),
        ("y = r - Ky", "holds no signal"),
        ("y = r + y", "do not fix the signals"),
        ("y = r, y = 2r", "two equations"),
        ("x = r", "no signal 'y'"),
        ("y = r/s + r/z", "both s and z"),
        ("e = r - y, y = e^(-2s)*e", "pade"),
    ],
)
def test_bad_diagrams(signals, message):
    with pytest.raises(InputError, match=message):
        solve_text(problem(signals), "file")


def laid_out(signals, inputs, outputs):
    sides = {x.args[0].data: x.args[1] for x in map(parse, signals.split(","))}
    wires = {name: wiring(side, {*sides, *inputs}) for name, side in sides.items()}
    network = Network(wires, inputs, outputs)
    return network, Routing(network.nodes, Placing(network).feeds())


def test_the_textbook_arrangement():
    network, routing = laid_out("e = r - H*y, u = C*e + F*r, y = P*(u + d)", ["r", "d"], ["y"])
    r, d, y = (network.by_name[x] for x in "rdy")
    H, C, F, P = (next(x for x in network.nodes if x.gain and x.gain.data == name) for name in "HCFP")
    assert r.row == C.row == y.row and r.column < C.column < P.column
    assert max(F.row, d.row) < r.row < H.row
    assert (F.facing, H.facing, len(routing.dots())) == (RIGHT, LEFT, 2)


@pytest.mark.parametrize(
    ("signals", "inputs", "outputs", "crossings"),
    [
        ("e = r - y, a = G1*(e + H1*b), b = G2*(a - H2*y), y = G3*b", "r", "y", 0),
        ("e = r - y, u = K1*e + K2*s*e + K3*e/s, y = P*u", "r", "y", 0),
        ("a = b/s, b = c/s, c = (r - 6a - 11b - 6c)/s, y = 2a + 5b + 3c", "r", "y", 0),
        ("u = Q*(r - f), y = P*u + d, f = y - M*u", "rd", "y", 0),
        ("u = C*(r - y) - F*d, y = P*u + W*d", "rd", "y", 0),
        ("u = C1*(p - x), v = C2*(q - y), x = A*u + B*v, y = C*u + D*v", "pq", "xy", 1),
    ],
)
def test_few_crossings(signals, inputs, outputs, crossings):
    _, routing = laid_out(signals, list(inputs), list(outputs))
    assert sum(len(x) > 1 for cell, x in routing.ways.items() if cell not in routing.nodes) == crossings


def test_each_wire_joins_its_ends_and_touches_nothing_else():
    dice = random.Random(5)
    for _ in range(25):
        terms = random_equations(dice, dice.randint(1, 5), lambda: dice.choice(["+ G*", "- H*", "+ ", "- "]))
        signals = ",".join(f"{x} = K*(" + " ".join(g + y for y, g in row) + ")" for x, row in terms.items())
        network, routing = laid_out(signals, ["r", "d"], [list(terms)[-1]])
        reached = {node: {cell_of(node)} for node in network.nodes}
        assert set(routing.paths) == set(network.feeds())
        for feed, path in routing.paths.items():
            assert path[0] in reached[feed.source] and path[-1] == cell_of(feed.target)
            assert routing.nodes.keys().isdisjoint(path[1:-1])
            reached[feed.source].update(path[:-1])
        for wires in routing.ways.values():
            assert sum(map(len, wires.values())) == len(set().union(*wires.values()))


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        (
            problem("e = r - y, y = G*e", "G: 2/s"),
            "E(s) = R(s) - Y(s) | correct\n(1 + G) y = G r | correct\nY/R = G/(1 - G) | wrong",
        ),
        (
            problem(TWO_LOOPS, more="method: mason"),
            "L1 = -G2 H2 | correct\nL2 = -G1 H1 | correct\nP1 = G3 | correct\n"
            "Δ_1 = 1 | wrong\nΔ = 1 - L1 - L2 | wrong",
        ),
        (
            problem("y = (2(r - y) + d)/s", inputs="r, d"),
            "Y(s)/R(s) = 2/(s + 2) | correct\ny/d = 2/(s + 2) | wrong",
        ),
    ],
)
def test_hand_work(text, marked):
    lines, verdicts = zip(*(line.split(" | ") for line in marked.splitlines()))
    wording = partial(feedback.wording, hints=False)
    findings = check_text("\n".join(lines), "work", Assignment(text, "file"), wording, 20).findings
    assert tuple(x.verdict for x in findings) == verdicts


@pytest.mark.parametrize(("form", "is_drawn"), [("html", True), ("text", False), ("json", False)])
def test_a_question_sheet_has_the_picture_or_the_equations(form, is_drawn):
    sheet = solution(solve_text(problem("y = (r - y)/s"), "file"), form, "questions")
    assert ("<figure><img" in sheet, "r - y" in sheet) == (is_drawn, not is_drawn)


def test_a_paper_has_the_picture_and_gives_no_answer_away(tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTCTL_DEBUG", "1")
    (tmp_path / "exam.yaml").write_text(
        """problems:
  - vary: {p: [700, 701]}
    given: {H: a.G}
    parts:
      - {task: blocks, signals: [y = 50(r - y)/(s + p)], inputs: r, outputs: y}
      - {task: stability, system: a}
      - {task: blocks, signals: [y = (r - H*y)/s], inputs: r, outputs: y}
""",
        "utf-8",
    )
    arguments = ["exam", str(tmp_path / "exam.yaml"), "-o", str(tmp_path), "--versions", "1"]
    assert main([*arguments, "--format", "markdown"]) == 0
    paper, key = ((tmp_path / f"{x}-1.md").read_text("utf-8") for x in ("paper", "key"))
    assert paper.count(".svg") == 2 and "r - y" not in paper and "r - y" in key
    assert not re.search(r"s \+ 75[01]", paper) and re.search(r"s \+ 75[01]", key)


@pytest.mark.parametrize(
    ("plant", "matrix"),
    [
        ("2/(5s + 1)", "(1/(5s^2 + (2Kp + 1) s + 2Ki)) [2Kp s + 2Ki, 2s]"),
        ("2.5/(s + 0.3)", "(1/(s^2 + (2.5Kp + 0.3) s + 2.5Ki)) [2.5Kp s + 2.5Ki, 2.5s]"),
    ],
)
def test_a_transfer_matrix_keeps_the_denominator_of_its_entries(plant, matrix):
    signals = f"u = (Kp + Ki/s)*(r - y), y = {plant}*(u + d)"
    assert matrix in page(f'blocks, signals: "{signals}", inputs: [r, d], outputs: y')


def test_a_denominator_in_letters_starts_with_one_before_a_transfer_matrix():
    text = page('blocks, signals: "y = 2*G*(C*(r - y) - 3*H*y + d) - P*y", inputs: [r, d], outputs: y')
    assert "(1/(1 + P + 2CG + 6GH)) [2CG" in text
