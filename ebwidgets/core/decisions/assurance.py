"""The chance of passing a planned test, under what is believed before it."""

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..data.base import has_time, longest_time
from ..estimate import estimate, fit_of
from ..inference.bayesian import Bayesian
from ..inference.nodes import Nodes
from ..inference.updates import NoData
from ..inference.whole import ON_ITS_LINK
from ..models.pass_fail import Trials
from ..numerics.distributions import Gamma
from ..numerics.scores import FINE_SCORES, Quantiles, weights_of
from ..priors.conjugate import conjugate_of, with_settings
from .goal import Goal


def _method(goal: Goal) -> str:
    """A classical plan has no use for its prior, but its chance of passing has."""
    return "hierarchical" if goal.method == "mle" else goal.method


def _mean(chances: Array) -> float:
    return float(weights_of(FINE_SCORES) @ chances)


def of_units(goal: Goal, units: int) -> float:
    """Data bear on a mission only if some unit was tested for that long."""
    data, prior = goal.data, conjugate_of(goal.prior)
    at = goal.at or (longest_time(data) if data else 1.0)
    if data is not None and (not has_time(data) or at <= longest_time(data)):
        known = fit_of(estimate(data, prior, _method(goal))).log_hazard_quantiles(at)
    else:
        known = Trials(prior, _method(goal), floats([0]), floats([0])).log_hazard_quantiles()
    reliability = np.exp(-np.exp(Quantiles(known.value).fine))
    return _mean(special.betainc(units - goal.failures, goal.failures + 1, reliability))


def _log_hazard_of_a_run(goal: Goal, run: float) -> Array | None:
    """Its quantiles, for a run that brings a unit to the reference time. None if the belief is improper."""
    if goal.data is None:
        prior = conjugate_of(goal.prior)
        if prior.b == 0:
            return None
        log_rates = Bayesian(Nodes(_method(goal), prior, NoData(Gamma))).quantiles(ON_ITS_LINK).value
        return floats(log_rates + np.log(goal.curve.reference_time))
    stated = {"reference_stress": goal.oven.stresses.reference} if goal.oven else {}
    try:
        fit = fit_of(estimate(goal.data, with_settings(goal.prior, **stated), _method(goal)))
    except EstimationError:
        return None
    return (fit.at_stress(goal.setting.stress) if goal.setting else fit).log_hazard_quantiles(run).value


def of_time(goal: Goal, total_time: float) -> float | None:
    run = goal.curve.reference_time / goal.speed_in_test
    known = _log_hazard_of_a_run(goal, run)
    if known is None:
        return None
    return _mean(special.pdtr(goal.failures, np.exp(Quantiles(known).fine) * total_time / run))
