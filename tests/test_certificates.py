"""Each certificate refuses a wrong proposal, and each certified operator passes its result through one."""

import ast
import importlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from traceback import extract_tb
from unittest import mock

import pytest
from spoiling import spoiled

import exactctl
from exactctl._algebra.facts import POSITIVE, knowing
from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import ONE, PI_VALUE, symbol
from exactctl._base.errors import Rejected
from exactctl._base.terms import call
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.operators.registry import OPERATORS, Trust
from exactctl._kernel.values import INFINITY
from exactctl._syntax import source

KERNEL = Path(exactctl.__file__).parent / "_kernel"


def value(text):
    return Evaluator()(source.read(text))


def instead(text):
    return lambda _: value(text)


def always(result):
    return lambda _: result


def doubled(x):
    return x * 2


def negated(x):
    return -x


def without_the_last(found):
    return list(found)[:-1]


def with_a_repeat(found):
    return [*found, found[0]]


def with_a_further_factor(p):
    return p * Poly([ONE * 7, ONE])


def with_values_doubled(paths):
    return [path._replace(values={name: x * 2 for name, x in path.values.items()}) for path in paths]


def with_roots_moved(roots):
    return [replace(root, value=root.value + 1) for root in roots]


def concluding(verdict):
    return lambda findings: replace(findings, verdict=verdict)


DIRECT = "_search.direct_method.findings"
M, FLAT, TRUE = "[[0, 1], [-2, -3]]", "[[1, 2], [2, 4]]", "1 < 2"
LOOP = f"1/(s*(s + 1)*(s + 2)), s, {TRUE}"
LAG = f"2/(s + 1), s, {TRUE}"
RESONANT, TWO_ROOTS = "1/(s**2 + s + 1), s", "(x - 1)*(x - 4), x, s, 0"
SPECTRUM, SOLUTIONS = "_kernel.operators.analysis.spectrum", "_kernel.operators.nonlinear.real_solutions"
BAND_ROOTS, FLOW = "_kernel.operators.frequency.band_roots", "_search.motion.matrix_function"

PLANE, RESOLVENT = "_algebra.costs.feasible_plane", "_algebra.linear.resolvent"

# An operator, its operands, the function that proposes its result, and what goes wrong with that.
FAULTS = [
    ("care", "0, 1, 4, 1", "_kernel.operators.design.solve_in_turn", with_values_doubled),
    ("inv", M, "_algebra.linear.inverse", doubled),
    ("rank", M, "_algebra.parametric.rank", instead("1")),
    ("rank", FLAT, "_algebra.parametric.rank", instead("2")),
    ("rank", FLAT, "_algebra.parametric.rank", instead("0")),
    ("rank", "[[1, a], [a, a**2]]", "_algebra.parametric.rank", instead("2")),
    ("pinv", FLAT, "_kernel.operators.arrays.inverse", doubled),
    ("orth", M, "_kernel.operators.arrays._frobenius", doubled),
    ("orth", FLAT, "_algebra.linear.rank", doubled),
    ("gcd", "s**2 - 1, s**2 + s", "_kernel.operators.arrays._euclid", always((Poly([ONE]), ONE))),
    (
        "gcd",
        "s**2 - 1, s**2 + s",
        "_kernel.operators.arrays._euclid",
        always((Poly([-ONE, ONE * 0, ONE]), ONE)),
    ),
    ("null", FLAT, "_algebra.linear.null_space", spoiled),
    ("null", "[[1, 2, 3]]", "_algebra.linear.null_space", lambda N: N.take(cols=[0])),
    ("floor", "sqrt(5)", "_kernel.operators.numbers.sharp", lambda ball: ball + 3),
    ("pow", f"{M}, k", FLOW, doubled),
    ("pow", f"{M}, k", FLOW, instead("eye(2)")),
    ("exp", M, FLOW, doubled),
    ("exp", M, FLOW, instead("eye(2)")),
    ("lyapunov", f"{M}, eye(2), s", "_search.motion.lyapunov", spoiled),
    ("lyap", f"{M}, 1", "_search.motion.lyapunov", spoiled),
    ("dlyap", "1/2, 1", "_search.motion.lyapunov", spoiled),
    ("integral", "t*exp(t), t, 0, 1", "_search.motion.antiderivative", doubled),
    ("sum", "k*2**k, k, 0, n", "_search.motion.antidifference", doubled),
    ("ilaplace", "1/(s + 2)", "_kernel.operators.transforms.inverse_laplace", doubled),
    ("final_value", "1/(s*(s + 2)), s", "_kernel.operators.transforms.final_value", doubled),
    ("final_value", "1/(s*(s + 2)), s", "_kernel.operators.transforms.final_value", always(None)),
    ("final_value", "z/(z + 1), z", "_kernel.operators.transforms.final_value", instead("0")),
    ("iztrans", "z/(z - 2)", "_kernel.operators.transforms.inverse_z_transform", doubled),
    ("place", f"{M}, [[0], [1]], [-3, -4]", "_kernel.operators.design.inverse", doubled),
    # Roots
    ("roots", "s**2 - 2, s", SPECTRUM, without_the_last),
    ("roots", "s**2 - 2, s", SPECTRUM, lambda roots: [roots[0], roots[0]]),
    ("distinct_roots", "s**2 - 2, s", SPECTRUM, with_roots_moved),
    ("real_roots", "s**2 - 2, s", SPECTRUM, with_roots_moved),
    ("eig", M, SPECTRUM, with_roots_moved),
    ("roots_of", "[1, 3, 2]", SPECTRUM, with_roots_moved),
    ("zeros_of", "(s + 1)/(s + 2)", SPECTRUM, with_roots_moved),
    ("poles_of", "(s + 1)/(s + 2)", SPECTRUM, with_roots_moved),
    # Stability
    ("stable", "s**2 + s + 1, s", "_algebra.stability.is_stable", spoiled),
    ("verdict", f"{M}, s", "_search.boundaries.verdict", spoiled),
    ("verdict", "[[0, 1], [0, 0]], s", "_search.boundaries.verdict", always("marginal")),
    ("verdict", "eye(2), z", "_search.boundaries.verdict", always("unstable")),
    ("bibo_stable", "diag(-1, 1), [[1], [0]], [[1, 1]], s", "_search.boundaries.is_bibo_stable", spoiled),
    ("linear_verdict", "s**2 + 1, s", "_kernel.operators.nonlinear.is_stable", spoiled),
    ("equilibrium_verdict", "s**2 + 1, s", "_kernel.operators.nonlinear.is_stable", spoiled),
    ("minimal_polynomial", "[[2, 1], [0, 2]], s", "_algebra.parametric.adjugate_divisor", instead("s - 2")),
    ("minimal_polynomial", "2*eye(2), s", "_algebra.parametric.adjugate_divisor", instead("1")),
    ("instability", "(s - 1)*(s - 2), s", "_kernel.operators.loops.spectrum", without_the_last),
    ("direct_verdict", "[-x + x**3], x**2, [x], s", DIRECT, concluding("globally asymptotically stable")),
    ("direct_verdict", "[y, -x], x**2 + y**2, [x, y], s", DIRECT, concluding("asymptotically stable")),
    ("direct_verdict", "[-x + x**3], x**2, [x], s", DIRECT, concluding("stable")),
    ("direct_verdict", "[-x], x**2, [x], s", DIRECT, concluding("inconclusive")),
    ("direct_verdict", "[-x], x**2, [x], s", DIRECT, concluding("asymptotically stable")),
    ("direct_verdict", "[-x], x**2, [x], s", DIRECT, lambda x: replace(x, falling=x.positive)),
    ("direct_verdict", "[-x], x**2, [x], s", "_algebra.direct_method.derivative", doubled),
    # Equations and least values
    ("explicit", "2*xdot - x, [x]", "_kernel.operators.nonlinear.inverse", doubled),
    ("solutions", "[x**3 - x], [x]", SOLUTIONS, without_the_last),
    ("solutions", "[x**3 - x], [x]", SOLUTIONS, with_a_repeat),
    ("solutions", "[x**2 - 4], [x]", SOLUTIONS, lambda found: [{"x": p["x"] + 1} for p in found]),
    ("solutions", "[sin(x)], [x]", SOLUTIONS, lambda found: [{"x": p["x"] * 2} for p in found]),
    ("least_value", "x**4 - 2*x**2, [0], [x]", SOLUTIONS, without_the_last),
    ("feasible_plane", "[x + y - 1], [x, y]", PLANE, always(None)),
    (
        "feasible_plane",
        "[x + y - 1], [x, y]",
        PLANE,
        always({"x": ONE, "y": ONE}),
    ),
    # Transfer functions
    (
        "transfer",
        f"{M}, [[0], [1]], [[1, 0]], 0, s",
        "_algebra.linear.resolvent",
        lambda x: (x[0], x[1][::-1]),
    ),
    ("gain_at", "1/(s + 2), s, 0", "_algebra.truth.piecewise", spoiled),
    ("order_of_zero", "s/(s + 2), s, 0", "_algebra.truth.piecewise", instead("0")),
    ("order_of_zero", "s/(s + 2), s, 0", "_algebra.truth.piecewise", instead("2")),
    ("pole_polynomial", "1/(s + 2), s", "_kernel.operators.transfer._lcm", with_a_further_factor),
    ("pole_polynomial", "1/(s + 2), s", "_kernel.operators.transfer._lcm", always(Poly([ONE]))),
    (
        "zero_polynomial",
        "s/(s + 2), s + 2, s",
        "_kernel.operators.transfer.reduce",
        always(Poly([ONE])),
    ),
    # Frequency responses
    ("band_root", TWO_ROOTS, BAND_ROOTS, without_the_last),
    ("band_root", TWO_ROOTS, BAND_ROOTS, lambda found: found[::-1]),
    ("band_root", "x*(x + 1), x, z, 0", BAND_ROOTS, without_the_last),
    ("gain_margin", f"1/(2*z), z, {TRUE}", BAND_ROOTS, always([(None, ONE / 2)])),
    ("magnitude", f"{RESONANT}, 2", "_search.angles.magnitude", doubled),
    ("magnitude", f"{RESONANT}, 2", "_search.angles.magnitude", negated),
    ("magnitude", "1/(s + 1), s, w", "_search.angles.magnitude", negated),
    ("phase", f"{RESONANT}, 2", "_search.angles.phase", negated),
    ("phase", f"{RESONANT}, 2", "_search.angles.phase", lambda angle: angle + PI_VALUE),
    ("angle_from_minus_one", "2/(s + 1), s, 3", "_search.angles.lag", lambda angle: angle + PI_VALUE * 2),
    ("bandwidth", RESONANT, "_search.peaks.bandwidth", negated),
    ("bandwidth", RESONANT, "_search.peaks.bandwidth", instead("1/2")),
    ("bandwidth", RESONANT, "_search.peaks.bandwidth", doubled),
    ("bandwidth", RESONANT, "_search.peaks.bandwidth", always(None)),
    ("bandwidth", "s/(s + 1), s", "_search.peaks.bandwidth", instead("1")),
    # Margins
    ("gain_margin", LOOP, "_search.margins.gain_limit", always(INFINITY)),
    ("gain_margin", LOOP, "_search.margins.gain_limit", instead("5")),
    ("lower_gain_margin", f"2/(s - 1), s, {TRUE}", "_search.margins.gain_limit", instead("0")),
    ("phase_margin", LAG, "_search.margins.crossovers", without_the_last),
    ("phase_margin", LAG, "_search.margins.phase_margin", always(INFINITY)),
    ("phase_margin", LAG, "_search.margins.phase_margin", instead("60")),
    ("crossover", LAG, "_search.margins.phase_margin", always(None)),
    ("crossover", LAG, "_search.margins.phase_margin", doubled),
    ("delay_margin", LAG, "_search.margins.delay_margin", always(INFINITY)),
    ("delay_margin", LAG, "_search.margins.delay_margin", doubled),
    ("delay_margin", f"(2*s + 1)/(s + 2), s, {TRUE}", "_search.margins.delay_margin", instead("1")),
    ("phase_crossover", LOOP, "_search.margins.phase_crossover", doubled),
    ("gain_crossovers", "2/(s + 1), s", "_search.margins.crossovers", without_the_last),
    ("critical_gains", "1/(s + 1)**3, s, 0", "_search.margins.critical_points", without_the_last),
    ("critical_gains", "1/s, s, 1", "_search.dead_time.phase_crossovers", lambda found: (found[0] * 5,)),
    ("critical_frequencies", "2/s, s, 1", "_search.dead_time.phase_crossovers", lambda found: found[:1]),
    # Nyquist plots
    ("unstable_poles", "s - 1, s", "_search.contour.unstable_poles", doubled),
    ("encirclements", "2/(s - 1), s, 0", "_search.contour.encirclements", negated),
    ("encirclements", "2/s, s, 1", "_search.dead_time.encirclements", doubled),
    ("stable_with_delay", "2/s, s, 1", "_search.dead_time.is_stable", always(True)),
    ("axis_crossings", "1/(s + 1)**3, s, 0", "_search.contour.places", without_the_last),
    # Step responses
    ("reaching_time", "1/(s + 1), s, 1/2", "_search.transients.first_time", doubled),
    ("reaching_time", "1/(2*z - 1), z, 4/5", "_search.transients.first_time", doubled),
    ("settling_time", f"{RESONANT}, 1/50", "_search.transients.settling_time", instead("0")),
    ("peak_time", RESONANT, "_search.transients.peak_time", lambda time: time * 3),
    ("overshoot", RESONANT, "_search.transients.peak_time", always(None)),
    # Norms
    ("peak_gain", RESONANT, "_search.peaks.peaks", lambda found: [(c, x, p * 2) for c, x, p in found]),
    ("peak_power", RESONANT, "_search.peaks.peaks", lambda found: [x for x in found if x[2] != ONE * 4 / 3]),
    ("peak_frequency", "s/(s + 1), s", "_search.peaks.peaks", lambda found: [x for x in found if not x[2]]),
    ("peak_power", "1/(s + 1), s", "_search.peaks.peaks", lambda found: [(found[0][0], -ONE / 2, ONE * 2)]),
    (
        "peak_power",
        "1/(2*z - 1), z",
        "_search.peaks.peaks",
        lambda found: [(c, None, p) for c, _, p in found],
    ),
    ("largest_root_at", "(p - 1)*(p - x), p, x, 4", "_search.peaks.largest_of", instead("1")),
    ("largest_root_at", "(p - 1)*(p - x), p, x, 4", "_search.peaks.largest_of", instead("5")),
    ("mean_power", RESONANT, "_search.peaks.with_real_part", lambda p: p + p),
]


@cache
def refusal(number):
    """The file and line of the certificate that refuses this fault. Without the fault, none does."""
    op, operands, proposer, spoil = FAULTS[number]
    term = call(op, *source.read(f"list({operands})").args)
    Evaluator()(term)
    module, name = f"exactctl.{proposer}".rsplit(".", 1)
    propose = getattr(importlib.import_module(module), name)
    faulty = mock.patch(f"{module}.{name}", lambda *args, **options: spoil(propose(*args, **options)))
    # Results are remembered by what is known, so a fact of its own keeps this run apart from all others.
    apart = knowing([(symbol(f"fault{number}"), POSITIVE)])
    with faulty, apart, pytest.raises(Rejected, match="did not pass its check") as caught:
        Evaluator()(term)
    return place_of(caught)


def place_of(caught):
    caller = extract_tb(caught.tb)[-2]
    return Path(caller.filename), caller.lineno


def refusal_of_an_unstable_loop():
    """The loop is said to be stable, and is not. A pole does reach the axis at the gain 2."""
    with pytest.raises(Rejected, match="gain margin") as caught:
        value(f"gain_margin(1/(2*s - 2), s, {TRUE})")
    return place_of(caught)


@pytest.mark.parametrize("number", range(len(FAULTS)), ids=[fault[0] for fault in FAULTS])
def test_a_wrong_proposal_is_refused_by_the_kernel(number):
    assert refusal(number)[0].is_relative_to(KERNEL)


def test_every_certified_operator_has_a_fault():
    certified = {name for name, operator in OPERATORS.items() if operator.trust == Trust.CERTIFIED}
    assert certified - {fault[0] for fault in FAULTS} == set()


def test_every_certificate_refuses_some_fault():
    certificates = {
        (path, node.lineno)
        for path in KERNEL.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "certify"
    }
    assert certificates == {*map(refusal, range(len(FAULTS))), refusal_of_an_unstable_loop()}
