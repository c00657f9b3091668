"""The core tasks."""

from .writing import CUBIC, HIDDEN, OTHER_CONVENTIONS, PLANT, SAMPLED, TWO_INPUTS, problem

UNTYPABLE = ("charpoly-cubic", "expm-cubic", "riccati-cubic", "riccati-named", "riccati-named-discrete")
PROBLEMS = {
    "controllability-varying": problem("controllability, A: [0 1; 0 0], B: [0; t]"),
    "charpoly": problem("charpoly, A: [2 1 0; 0 2 0; 0 0 2]"),
    "charpoly-parameter": problem("charpoly, A: [0 a; 0 0]"),
    "charpoly-cubic": problem("charpoly, A: [0 1 0; 0 0 1; -1 -2 -3]"),
    "charpoly-discrete": problem("charpoly, A: [0 1; 1 1], time: discrete"),
    **{
        f"expm-{method}-{kind}": problem(f"expm, method: {method}, A: {A}")
        for method in ("cayley-hamilton", "laplace", "jordan", "series")
        for kind, A in (("complex", "[0 1; -5 -2]"), ("defective", "[0 1 0; 0 0 1; -2 -5 -4]"))
    },
    "expm-cubic": problem("expm, A: [0 1 0; 0 0 1; -1 -2 -3]"),
    "expm-parameter": problem("expm, A: [a 1; 0 -1]"),
    "expm-oscillator": problem("expm, method: laplace, A: [0 omega; -omega 0]", assume="omega > 0"),
    "controllability": problem(f"controllability, {HIDDEN}"),
    "controllability-parameter": problem("controllability, A: [-1 0; 0 lambda], B: [1; 1]"),
    "controllability-named-case": problem("controllability, A: [1 0; 0 k^3 + k], B: [1; 1]"),
    "controllability-discrete": problem("controllability, A: [1 1; 0 0], B: [1; 0], time: discrete"),
    "controllability-inputs": problem(f"controllability, {TWO_INPUTS}"),
    "observability": problem(f"observability, {HIDDEN}"),
    "observability-circuit": problem(
        "observability, A: [0 1/C; -1/I -R/I], C: [0 1]", assume="C > 0, I > 0, R > 0"
    ),
    "pbh": problem(f"pbh, {HIDDEN}"),
    "pbh-input-only": problem("pbh, A: [0 1; -1 0], B: [0; 1]"),
    "pbh-parameter": problem("pbh, A: [-1 1; 0 2], C: [k 1]"),
    **{
        f"form-{form}{suffix}": problem(f"canonical-form, form: {form}, {PLANT}", conventions=conventions)
        for form in ("controllable", "observable", "modal")
        for suffix, conventions in (("", ""), ("-conventions", OTHER_CONVENTIONS))
    },
    "form-modal-complex": problem("canonical-form, form: modal, A: [0 1; -5 -2], B: [0; 1]"),
    "form-inputs": problem(f"canonical-form, {TWO_INPUTS}"),
    "form-impossible": problem(f"canonical-form, {HIDDEN}"),
    **{
        f"place-{method}{suffix}": problem(
            f"place, method: {method}, {PLANT}, poles: [-2+j, -2-j]", conventions=conventions
        )
        for method in ("ackermann", "ccf", "matching")
        for suffix, conventions in (("", ""), ("-conventions", OTHER_CONVENTIONS))
    },
    "place-polynomial": problem(f"place, {PLANT}, polynomial: s^2 + 7s + 12"),
    "place-deadbeat": problem("place, A: [1 0.1; 0 1], B: [0; 1], time: discrete, poles: [0, 0]"),
    "place-inputs": problem(f"place, {TWO_INPUTS}, poles: [-1 ± 2j, -3]"),
    "place-parameter": problem("place, A: [0 1; 0 0], B: [0; k], poles: [-1, -2]"),
    "place-partial": problem(f"place, {HIDDEN}, poles: [-4, -5]"),
    "place-impossible": problem(f"place, {HIDDEN}, poles: [-4, -5, -6]"),
    "place-then-use": problem(
        "place, A: [0 1; 0 0], B: [0; k], poles: [-1, -2]",
        "gramian, A: a.closed_loop, C: a.K, of: observability",
    ),
    "gramian": problem(f"gramian, {PLANT}"),
    "gramian-observability": problem(f"gramian, of: observability, {PLANT}"),
    "gramian-finite": problem(f"gramian, {PLANT}, horizon: 1"),
    "gramian-symbolic": problem("gramian, A: [0 1; 0 0], B: [0; 1], horizon: T"),
    "gramian-hidden-unstable": problem("gramian, A: diag(-1, 2), B: [1; 0]"),
    "gramian-conditional": problem("gramian, A: a, B: 1"),
    "gramian-impossible": problem("gramian, A: diag(-1, 2), B: [1; 1]"),
    "gramian-discrete": problem(f"gramian, {SAMPLED}"),
    "gramian-steps": problem(f"gramian, {SAMPLED}, horizon: 3"),
    "gramian-steps-symbolic": problem(f"gramian, {SAMPLED}, horizon: N"),
    **{
        f"kalman-{of}": problem(f"kalman-decomposition, of: {of}, {HIDDEN}")
        for of in ("both", "controllability", "observability")
    },
    "kalman-conventions": problem(f"kalman-decomposition, {HIDDEN}", conventions=OTHER_CONVENTIONS),
    "kalman-parameter": problem("kalman-decomposition, A: [-1 0; 0 a], B: [1; 1], C: [1 0]"),
    "riccati-scalar": problem("riccati, A: 1, B: 1, Q: 3, R: 1"),
    "riccati-symbolic": problem("riccati, A: a, B: b, Q: q, R: r", assume="b != 0, q > 0, r > 0"),
    "riccati-entrywise": problem("riccati, A: [0 1; 0 0], B: [0; 1], Q: eye(2), R: 1"),
    "riccati-cubic": problem(f"riccati, {CUBIC}, Q: eye(3), R: 1"),
    "riccati-inputs": problem("riccati, A: diag(0, 1), B: eye(2), Q: diag(1, 3), R: eye(2)"),
    "riccati-discrete-scalar": problem("riccati, A: 1, B: 1, Q: 1, R: 1, time: discrete"),
    "riccati-discrete": problem("riccati, A: [1 1; 0 1], B: [0; 1], Q: eye(2), R: 1, time: discrete"),
    "riccati-named": problem("riccati, A: [0 1 0; 2 0 1; 1 -1 3], B: [1 0; 1 1; 0 2], Q: eye(3), R: eye(2)"),
    "riccati-named-discrete": problem(f"riccati, {CUBIC}, Q: eye(3), R: 1, time: discrete"),
    "riccati-on-axis": problem("riccati, A: [0 1; -1 0], B: [0; 1], Q: zeros(2), R: 1"),
    "riccati-unstabilizable": problem("riccati, A: diag(1, -1), B: [0; 1], Q: eye(2), R: 1"),
    "null-controllable-subspace": problem(
        "controllability, subspace: null-controllable, A: [2 1; 0 0], B: [0; 0], time: discrete"
    ),
    "unreconstructible-subspace": problem(
        "observability, subspace: unreconstructible, A: [2 0; 1 3], C: [1 0], time: discrete"
    ),
}
