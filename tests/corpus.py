"""Small problems that between them use every task, choice and convention, each solved once.

    for name in corpus.NAMES:
        corpus.text(name)      # a problem file with one problem
        corpus.homework(name)  # its solution; shared, so leave it unchanged
        corpus.saved(name)     # a fresh copy of its JSON

A new task or choice needs an entry here, and then gets every generic test.
"""

import json
from functools import cache

from exactctl._render import documents
from exactctl._solving.run import solve_text

PLANT = "A: [-1 1; 0 -2], B: [1; 1], C: [1 0]"
HIDDEN = "A: [-1 -1 1; 0 -2 -1; 0 0 -3], B: [2; 1; 0], C: [1 -1 2]"
CUBIC = "A: [0 1 0; 0 0 1; -1 -2 -3], B: [0; 0; 1]"
SAMPLED = "A: [1/2 1; 0 0], B: [0; 1], C: [1 0], time: discrete"
TWO_INPUTS = "A: [1 0 0; 0 1 0; 0 0 -2], B: [1 0; 1 1; 0 1]"
OTHER_CONVENTIONS = "{feedback: positive, companion: top, coordinates: z = Tx}"


def _problem(*parts, assume="", conventions=""):
    head = [f"    assume: [{assume}]"] * bool(assume) + [f"    conventions: {conventions}"] * bool(
        conventions
    )
    return "\n".join([*head, "    parts:", *(f"      - {{task: {part}}}" for part in parts)])


_PROBLEMS = {
    "charpoly": _problem("charpoly, A: [2 1 0; 0 2 0; 0 0 2]"),
    "charpoly-parameter": _problem("charpoly, A: [0 a; 0 0]"),
    "charpoly-cubic": _problem("charpoly, A: [0 1 0; 0 0 1; -1 -2 -3]"),
    "charpoly-discrete": _problem("charpoly, A: [0 1; 1 1], time: discrete"),
    **{
        f"expm-{method}-{kind}": _problem(f"expm, method: {method}, A: {A}")
        for method in ("cayley-hamilton", "laplace", "jordan", "series")
        for kind, A in (("complex", "[0 1; -5 -2]"), ("defective", "[0 1 0; 0 0 1; -2 -5 -4]"))
    },
    "expm-cubic": _problem("expm, A: [0 1 0; 0 0 1; -1 -2 -3]"),
    "expm-parameter": _problem("expm, A: [a 1; 0 -1]"),
    "expm-oscillator": _problem("expm, method: laplace, A: [0 omega; -omega 0]", assume="omega > 0"),
    "controllability": _problem(f"controllability, {HIDDEN}"),
    "controllability-parameter": _problem("controllability, A: [-1 0; 0 lambda], B: [1; 1]"),
    "controllability-named-case": _problem("controllability, A: [1 0; 0 k^3 + k], B: [1; 1]"),
    "controllability-discrete": _problem("controllability, A: [1 1; 0 0], B: [1; 0], time: discrete"),
    "controllability-inputs": _problem(f"controllability, {TWO_INPUTS}"),
    "observability": _problem(f"observability, {HIDDEN}"),
    "observability-circuit": _problem(
        "observability, A: [0 1/C; -1/I -R/I], C: [0 1]", assume="C > 0, I > 0, R > 0"
    ),
    "pbh": _problem(f"pbh, {HIDDEN}"),
    "pbh-input-only": _problem("pbh, A: [0 1; -1 0], B: [0; 1]"),
    "pbh-parameter": _problem("pbh, A: [-1 1; 0 2], C: [k 1]"),
    **{
        f"form-{form}{suffix}": _problem(f"canonical-form, form: {form}, {PLANT}", conventions=conventions)
        for form in ("controllable", "observable", "modal")
        for suffix, conventions in (("", ""), ("-conventions", OTHER_CONVENTIONS))
    },
    "form-modal-complex": _problem("canonical-form, form: modal, A: [0 1; -5 -2], B: [0; 1]"),
    "form-inputs": _problem(f"canonical-form, {TWO_INPUTS}"),
    "form-impossible": _problem(f"canonical-form, {HIDDEN}"),
    **{
        f"place-{method}{suffix}": _problem(
            f"place, method: {method}, {PLANT}, poles: [-2+j, -2-j]", conventions=conventions
        )
        for method in ("ackermann", "ccf", "matching")
        for suffix, conventions in (("", ""), ("-conventions", OTHER_CONVENTIONS))
    },
    "place-polynomial": _problem(f"place, {PLANT}, polynomial: s^2 + 7s + 12"),
    "place-deadbeat": _problem("place, A: [1 0.1; 0 1], B: [0; 1], time: discrete, poles: [0, 0]"),
    "place-inputs": _problem(f"place, {TWO_INPUTS}, poles: [-1 ± 2j, -3]"),
    "place-parameter": _problem("place, A: [0 1; 0 0], B: [0; k], poles: [-1, -2]"),
    "place-partial": _problem(f"place, {HIDDEN}, poles: [-4, -5]"),
    "place-impossible": _problem(f"place, {HIDDEN}, poles: [-4, -5, -6]"),
    "place-then-use": _problem(
        "place, A: [0 1; 0 0], B: [0; k], poles: [-1, -2]",
        "gramian, A: a.closed_loop, C: a.K, of: observability",
    ),
    "gramian": _problem(f"gramian, {PLANT}"),
    "gramian-observability": _problem(f"gramian, of: observability, {PLANT}"),
    "gramian-finite": _problem(f"gramian, {PLANT}, horizon: 1"),
    "gramian-symbolic": _problem("gramian, A: [0 1; 0 0], B: [0; 1], horizon: T"),
    "gramian-hidden-unstable": _problem("gramian, A: diag(-1, 2), B: [1; 0]"),
    "gramian-conditional": _problem("gramian, A: a, B: 1"),
    "gramian-impossible": _problem("gramian, A: diag(-1, 2), B: [1; 1]"),
    "gramian-discrete": _problem(f"gramian, {SAMPLED}"),
    "gramian-steps": _problem(f"gramian, {SAMPLED}, horizon: 3"),
    "gramian-steps-symbolic": _problem(f"gramian, {SAMPLED}, horizon: N"),
    **{
        f"kalman-{of}": _problem(f"kalman-decomposition, of: {of}, {HIDDEN}")
        for of in ("both", "controllability", "observability")
    },
    "kalman-conventions": _problem(f"kalman-decomposition, {HIDDEN}", conventions=OTHER_CONVENTIONS),
    "kalman-parameter": _problem("kalman-decomposition, A: [-1 0; 0 a], B: [1; 1], C: [1 0]"),
    "riccati-scalar": _problem("riccati, A: 1, B: 1, Q: 3, R: 1"),
    "riccati-symbolic": _problem("riccati, A: a, B: b, Q: q, R: r", assume="b != 0, q > 0, r > 0"),
    "riccati-entrywise": _problem("riccati, A: [0 1; 0 0], B: [0; 1], Q: eye(2), R: 1"),
    "riccati-cubic": _problem(f"riccati, {CUBIC}, Q: eye(3), R: 1"),
    "riccati-inputs": _problem("riccati, A: diag(0, 1), B: eye(2), Q: diag(1, 3), R: eye(2)"),
    "riccati-discrete-scalar": _problem("riccati, A: 1, B: 1, Q: 1, R: 1, time: discrete"),
    "riccati-discrete": _problem("riccati, A: [1 1; 0 1], B: [0; 1], Q: eye(2), R: 1, time: discrete"),
    "riccati-on-axis": _problem("riccati, A: [0 1; -1 0], B: [0; 1], Q: zeros(2), R: 1"),
    "riccati-unstabilizable": _problem("riccati, A: diag(1, -1), B: [0; 1], Q: eye(2), R: 1"),
}
NAMES = tuple(_PROBLEMS)


def text(name):
    return f"problems:\n  - id: {name}\n{_PROBLEMS[name]}\n"


@cache
def homework(name):
    return solve_text(text(name), f"{name}.yaml")


def parts(name):
    """Its parts, and their special cases at every depth."""
    found = homework(name).parts()
    for part in found:
        found += [case for _, case in part.cases]
    return found


@cache
def document(name, form, detail="full"):
    return documents.solution(homework(name), form, detail)


def saved(name):
    return json.loads(document(name, "json"))
