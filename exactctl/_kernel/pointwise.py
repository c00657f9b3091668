"""Conditions and cases, tested at sample values of the parameters.

The values are put into the operands, and the operator is run again. Without parameters it takes another
path, which needs no reasoning about signs and ends in its certificate. The two results must agree.
"""

from __future__ import annotations

from collections.abc import Iterable

from .._algebra.balls import Point, enclose
from .._algebra.facts import knowing
from .._algebra.matrix import Matrix
from .._algebra.points import at_point, is_true_at, moved
from .._algebra.poly import Poly
from .._algebra.scalar import PI_VALUE, Scalar
from .._algebra.truth import FALSE, Truth, branches_of, truth
from .._base.errors import MathError, Rejected
from .certificates.evidence import has_parameters, noting
from .evaluate import Application
from .operators.registry import OPERATORS
from .samples import Samples
from .values import Value, entrywise, paired, scalars_in, symbols_in

# With parameters, the certificates of these searches are put off until here.
SEARCHES = frozenset(
    """verdict bibo_stable phase bandwidth gain_margin lower_gain_margin phase_margin crossover delay_margin
    peak_gain peak_power peak_frequency solutions least_value
    phase_crossover unstable_poles encirclements axis_crossings stable_with_delay""".split()
)
_CONDITIONS = frozenset(
    """and or not eq ne lt le gt ge invertible rank divides stable touches_axis hidden_polynomial
    minimal_polynomial linear_verdict proper bounded gain_at order_of_zero instability least
    attraction_radius equilibrium_verdict""".split()
)
_GENERIC = ("solutions", "least_value")  # their results are not meant for special values
_MOST_SEARCHES = 16


def testable(applied: Iterable[Application]) -> list[Application]:
    distinct = {id(x): x for x in applied if x.op in SEARCHES or x.op in _CONDITIONS}
    return [x for x in distinct.values() if has_parameters(*x.args)]


def confirmations(application: Application, samples: Samples) -> int:
    """At how many points the result is confirmed. Raises Rejected if it is wrong at one."""
    points = samples.ordinary if application.op in _GENERIC else samples.every()
    if application.op in SEARCHES:
        points = points[:_MOST_SEARCHES]
    outcomes = [_agrees_at(application, point) for point in points]
    if False in outcomes:
        raise Rejected(f"the result of '{application.op}' is wrong at a sample value of the parameters")
    return outcomes.count(True)


def _agrees_at(application: Application, point: Point) -> bool | None:
    """None where the operator has no value, or where its operands lose their form."""
    operands = application.args
    own = {name for x in operands for name in _as_names(x)}
    parameters = frozenset().union(*map(symbols_in, operands)) - own
    if application.op == "phase":
        w = abs(point["w"])
        point = moved(point, "w", 3 * w / (1 + w) if "z" in own else w)  # in discrete time, below pi
    try:
        with knowing((), only=True), noting([]):
            args = [_at(x, point, parameters) for x in operands]
            if application.op in SEARCHES and FALSE in args:  # the loop is not stable there
                return None
            if not all(_keeps_its_form(x, y, point, own & {"s", "z"}) for x, y in zip(operands, args)):
                return None
            again = OPERATORS[application.op].function(*args)
            general = _branch(application.result, point)
            if application.op == "phase" and general is not None and again is not None:
                return _alike_but_for_turns(general, again, point)
            return _alike(general, again, point, application.op in _GENERIC)
    except MathError:
        return None


def _as_names(x: Value) -> tuple[str, ...]:
    if isinstance(x, tuple):
        return tuple(item for item in x if isinstance(item, str))
    return (x,) if isinstance(x, str) else ()


def _branch(value: Value, point: Point) -> Value:
    found = next(x for where, x in branches_of(value) if is_true_at(where, point))
    return truth(is_true_at(found, point)) if isinstance(found, Truth) else found


def _at(value: Value, point: Point, parameters: frozenset[str]) -> Value:
    value = _branch(value, point)
    if not symbols_in(value):
        return value
    return entrywise(lambda x: at_point(x, point, parameters), value)


def _keeps_its_form(before: Value, after: Value, point: Point, variables: set[str]) -> bool:
    """No degree may drop and nothing cancel, since a transfer function is taken in generic lowest terms."""

    def degrees(x: Scalar) -> list[int]:
        return [Poly.of(side, name).degree for name in variables for side in (x.numerator, x.denominator)]

    pairs = zip(scalars_in(_branch(before, point)), scalars_in(after))
    return all(degrees(x) == degrees(y) for x, y in pairs if x.symbols & variables)


def _alike(general: Value, particular: Value, point: Point, any_order: bool) -> bool:
    if any_order and isinstance(general, Matrix) and general.shape == particular.shape:
        rows = [(a, b) for a in general.entries for b in particular.entries if _alike(a, b, point, False)]
        return len(rows) >= general.rows
    if isinstance(general, Truth | str | None) or isinstance(particular, Truth | str | None):
        return bool(type(general) is type(particular) and general == particular)
    pairs = paired(general, particular)
    return pairs is not None and all(enclose(x, point).overlaps(enclose(y, point)) for x, y in pairs)


def _alike_but_for_turns(general: Value, particular: Value, point: Point) -> bool:
    """Whether a negative gain starts at pi or at -pi may change with the parameters."""
    pairs = paired(general, particular) or ()
    turns = [(enclose(x, point) - enclose(y, point)) / enclose(PI_VALUE * 2) for x, y in pairs]
    return bool(turns) and all(turn.contains_integer() for turn in turns)
