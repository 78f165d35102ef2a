"""How much testing demonstrates a goal."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..basics.arguments import choice, fraction, positive, whole
from ..basics.arrays import Array, Numbers, floats, plain
from ..basics.errors import Cure, EstimationError
from ..basics.formats import brief, chance, counted, number, percent
from ..basics.notes import Note
from ..data.base import Data, groups_of, has_time
from ..data.groups import GroupedTest
from ..estimate import estimate
from ..models.figures import EXACT_METHODS, METHODS
from ..models.life.curves import Curve, PowerCurve
from ..models.life.further_test import NO_SURVIVORS, FurtherTest
from ..models.pass_fail import Trials
from ..models.registry import model_of, with_defaults
from ..numerics.roots import root
from ..priors.conjugate import Prior, conjugate_of

_MOST_UNITS = 10**12


@dataclass(frozen=True)
class Goal:
    """The arguments of `plan`, checked."""

    prior: Prior
    mtbf: float | None
    reliability: float | None
    at: float | None
    level: float
    failures: int
    method: str
    data: Data | None

    @property
    def quantity(self) -> str:
        return "mtbf" if self.mtbf else "reliability"

    @property
    def value(self) -> float:
        """The MTBF or the reliability, whichever was given."""
        return self.mtbf or self.reliability or 0.0


@dataclass(frozen=True, repr=False)
class Plan:
    """What `plan` returns.

    Attributes
    ----------
    total_time : float or None
        For a life model. With a shape, it is the total if each unit runs for the reference time.
    units : int or None
        For the pass/fail model.
    """

    total_time: float | None
    units: int | None
    _goal: Goal = field(compare=False)
    _curve: Curve = field(default=PowerCurve(), compare=False)

    @property
    def failures(self) -> int:
        """The most failures with which the test passes."""
        return self._goal.failures

    @cached_property
    def classical(self) -> "Plan":
        """The plan for the same goal with no prior."""
        return self if self._goal.method == "mle" else plan_for(replace(self._goal, method="mle"))

    def duration(self, units: ArrayLike) -> Numbers:
        """How long each of so many units must run. If units age, a failed unit's time counts for nothing."""
        if self.total_time is None:
            raise EstimationError("In a pass/fail plan, every unit runs for the mission time.")
        curve = self._curve
        has_constant_rate = isinstance(curve, PowerCurve) and curve.shape == 1
        running = floats(units) - (0 if has_constant_rate else self.failures)
        if not (running >= 1).all():
            raise EstimationError(
                "units must be 1 or more and, with a Weibull or other shape, exceed the failures.", "units"
            )
        if isinstance(curve, PowerCurve):
            return plain(curve.time(self.total_time / running))
        times = [_run_time(self._goal, curve, survivors) if self.total_time else 0 for survivors in running.flat]
        return plain(floats(times).reshape(running.shape))

    def pass_probability(self, truth: ArrayLike) -> Numbers:
        """The chance of passing, when the MTBF or the reliability that the goal names is in truth `truth`."""
        truth = floats(truth)
        if not ((truth > 0) & (truth <= (1 if self._goal.mtbf is None else np.inf))).all():
            raise EstimationError("truth must be an MTBF above 0, or a reliability up to 1, as the goal is.", "truth")
        if self.already_met:
            return plain(np.ones(truth.shape))
        if self.units is not None:
            return plain(floats(special.betainc(self.units - self.failures, self.failures + 1, truth)))
        assert self.total_time is not None
        return plain(floats(special.pdtr(self.failures, _rate(self._goal, self._curve, truth) * self.total_time)))

    @property
    def consumer_risk(self) -> float:
        """The chance that a product which only just meets the goal passes."""
        return float(self.pass_probability(self._goal.value))

    @property
    def already_met(self) -> bool:
        """Whether the goal is met before any unit of this test has survived."""
        return self.total_time == 0 or self.units == self.failures

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        goal = self._goal
        if not self.already_met:
            test = "this further test" if goal.data else "this test"
            risk = f"A product that only just meets the goal passes {test} {chance(self.consumer_risk)} of the time."
            return (Note("consumer-risk", risk),)
        if self.classical.already_met:
            return (Note("already-met", "The data in hand already meet the goal, even with no prior."),)
        alone = goal.data is None or plan_for(replace(goal, data=None)).already_met
        source = "The prior alone already meets" if alone else "With the prior's help, the data already meet"
        caveat = f"That is no demonstration: with no prior it takes {amount_of(self.classical)}."
        return (Note("prior-decides", f"{source} the goal. {caveat}"),)

    def __repr__(self) -> str:
        kind = f"{percent(self._goal.level)} {METHODS[self._goal.method].limit}"
        classical = "" if self._goal.method == "mle" else f" The classical plan needs {amount_of(self.classical)}."
        return " ".join(
            self.notes
            if self.already_met
            else (f"{amount_of(self)} with {allowance(self.failures)} ({kind}).{classical}", *self.notes)
        )


def amount_of(test: Plan, unit: str = "") -> str:
    """A plan's size in words."""
    data = test._goal.data
    if test.total_time is None:
        return counted(test.units or 0, "more unit" if data else "unit")
    time = number(test.total_time, 4, "up")
    return f"{time} {data.time_unit} more" if data else f"{time} {unit or 'time units'}"


def truth_to_pass(test: Plan, probability: float) -> float:
    """The inverse of `Plan.pass_probability`."""
    if test.units is not None:
        return float(special.betaincinv(test.units - test.failures, test.failures + 1, probability))
    rate = special.gammainccinv(test.failures + 1, probability) / test.total_time
    return float(test._curve.figure(test._goal.quantity, rate, floats(test._goal.at)))


def allowance(failures: int) -> str:
    return f"at most {counted(failures, 'failure')}" if failures else "no failures"


def _rate(goal: Goal, curve: Curve, value: ArrayLike) -> Array:
    """The rate at which the figure that the goal names has this value."""
    with np.errstate(all="ignore"):
        return curve.rate_for(goal.quantity, floats(value), floats(goal.at))


def _margin(goal: Goal, curve: Curve, survivors: float, run_time: float) -> float:
    """How far the upper limit on the rate is under the goal's, in logs, after a test."""
    test = FurtherTest(curve, conjugate_of(goal.prior), goal.method, goal.level, goal.failures, goal.data)
    return float(np.log(_rate(goal, curve, goal.value) / max(test.upper_rate(survivors, run_time), 1e-300)))


def _enough(log_margin: Callable[[float], float], guess: float) -> float:
    """The least amount with a margin of 0. `log_margin` takes its log."""
    log_amount = root(log_margin, math.log(guess))
    if log_amount is None:
        raise EstimationError("No amount of testing meets this goal under this prior.")
    # Rounded up by more than the quadrature's error, so that the plan, when run, does meet the goal.
    return math.exp(log_amount) * (1 + 1e-8)


def _run_time(goal: Goal, curve: Curve, survivors: float) -> float:
    def margin(log_time: float) -> float:
        return _margin(goal, curve, survivors, math.exp(log_time))

    with np.errstate(all="ignore"):
        return _enough(margin, curve.reference_time * 1.001)


def _time_plan(goal: Goal) -> Plan:
    if goal.mtbf is None and goal.at is None:
        raise EstimationError("A reliability goal needs its mission time.", "at", "Give it as at=…")
    curve = model_of(goal.prior).known_curve(with_defaults(goal.prior, goal.data), goal.at)
    target, run_time = float(_rate(goal, curve, goal.value)), curve.reference_time
    if not 1e-200 < target * run_time < 1e200:
        cause = "With this shape, the goal says nothing of a test that runs for the reference time."
        raise EstimationError(cause, goal.quantity, "Move the reference time nearer, or state another goal.")

    def margin(log_time: float) -> float:
        return _margin(goal, curve, math.exp(log_time) / run_time, run_time)

    is_fresh = goal.data is None or not goal.data.total_time
    if _margin(goal, curve, 1e-12 / (target * run_time) if is_fresh else NO_SURVIVORS, run_time) >= 0:
        return Plan(0.0, None, goal, curve)
    failures = goal.failures + (goal.data.total_failures if goal.data else 0)
    return Plan(_enough(margin, (failures + 2) / target), None, goal, curve)


def _unit_plan(goal: Goal) -> Plan:
    if goal.reliability is None:
        raise EstimationError(
            "The pass/fail model has no MTBF.",
            "mtbf",
            cure=Cure("Give a reliability, or use a life model.", "Give a reliability, or use a GammaPrior."),
        )
    reliability, failures = goal.reliability, goal.failures

    def meets(survivors: int) -> bool:
        if goal.data is None:
            trials = Trials(conjugate_of(goal.prior), goal.method, floats([survivors]), floats([failures]))
            return bool(trials.limit(floats([goal.level]), False).value[0] >= reliability)
        time, units, failed = groups_of(goal.data)
        at = goal.at if goal.at and has_time(goal.data) else float(time.max())
        rows = np.append(time > 0, survivors + failures > 0)
        columns = np.append(time, at), np.append(units, survivors + failures), np.append(failed, failures)
        combined = GroupedTest(*(column[rows] for column in columns))
        if at > combined.time.max():
            return False
        limits = estimate(combined, goal.prior, goal.method).limits("reliability", goal.level, "lower", at)
        return bool(limits.lower >= reliability)

    return Plan(None, _least(meets) + failures, goal)


def _least(meets: Callable[[int], bool]) -> int:
    low, high = -1, 0
    while not meets(high):
        low, high = high, 8 * high + 8
        if high > _MOST_UNITS:
            raise EstimationError(f"This goal needs more than {brief(low, 1)} units.", "reliability", cure="Lower it.")
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return high


def plan_for(goal: Goal) -> Plan:
    with np.errstate(all="ignore"):
        return (_unit_plan if model_of(goal.prior).counts_units else _time_plan)(goal)


def plan(
    prior: Prior,
    *,
    mtbf: float | None = None,
    reliability: float | None = None,
    at: float | None = None,
    level: float = 0.9,
    failures: int = 0,
    method: str = "e-bayes",
    data: Data | None = None,
) -> Plan:
    """The least testing whose one-sided limit meets a goal, if `failures` failures occur in it.

    Parameters
    ----------
    prior : GammaPrior, BetaPrior, or a WeibullPrior or LognormalPrior with a fixed shape
    mtbf, reliability : float
        The goal. Give one of them.
    at : float, optional
        The mission time of a reliability goal. For pass/fail data it defaults to the last test time.
    level : float
    failures : int
        The most failures with which the test still passes.
    method : {"mle", "bayes", "e-bayes", "hierarchical"}
    data : optional
        Testing already done. The plan, and its failures, then come on top of it.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> test = eb.plan(eb.BetaPrior(), reliability=0.9)
    >>> test.units, test.classical.units, round(test.consumer_risk, 2)
    (9, 22, 0.39)
    """
    if (mtbf is None) == (reliability is None):
        raise EstimationError("Give one goal: either mtbf or reliability.", "reliability")
    if not isinstance(data, Data | None):
        raise EstimationError(
            "data must be test data.", "data", cure="For a file or a DataFrame, call read_data first."
        )
    goal = Goal(
        prior,
        None if mtbf is None else positive("mtbf", mtbf),
        None if reliability is None else fraction("reliability", reliability),
        None if at is None else positive("at", at),
        fraction("level", level),
        whole("failures", failures),
        choice("method", method, EXACT_METHODS),
        data,
    )
    return plan_for(goal)
