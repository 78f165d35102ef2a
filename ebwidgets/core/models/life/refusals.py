"""Life data that can give no answer, and why."""

import numpy as np

from ...basics.errors import Cure, EstimationError, Place
from ...basics.formats import given
from ...data.base import Data, Records, records_of
from ...data.groups import failed_at_start
from ...data.records import LifeTest
from ...priors.conjugate import GammaPrior, means_of
from ...priors.hyperpriors import range_of


def no_time_on_test(data: Data) -> EstimationError:
    cause = "The total time on test is 0, since no unit is known to have run."
    advice = "Enter the failure times, one record for each unit"
    if not failed_at_start(data):
        return EstimationError(cause, "data", Cure(f"{advice}.", f"{advice} (LifeTest)."))
    exact = "Or say that they came at unknown times"
    in_code = f"{advice} (LifeTest). {exact} (failed_at='unknown'), and use a prior that has some test time."
    return EstimationError(cause, "data", Cure(f"{advice}. {exact}, and use a prior that has some test time.", in_code))


def require_some_survival(data: Data, prior: GammaPrior, method: str) -> None:
    """If every unit failed before its first look, the likelihood rises for ever with the rate."""
    if data.total_time > 0:
        return
    if not records_of(data).inspected.any():
        raise EstimationError("The total time on test is 0.", "data", "Enter a time above 0.")
    cause = "From row 1 on, every unit failed before its first inspection"
    if method == "mle":
        cure = "Add a unit that was seen working, or use a Bayesian method with a prior that has some test time."
        raise EstimationError(f"{cause}, so the likelihood has no maximum.", "method", cure)
    least_prior_time = means_of(prior)[1] if method == "bayes" else range_of(prior.b)[0]
    if least_prior_time == 0:
        cure = "Give the prior some test time: keep b above 0."
        raise EstimationError(f"{cause}, so with b down to 0 the posterior is improper.", "prior", cure)


def require_finite_shape(records: Records, cure: Cure) -> None:
    """If all failures can have come at one age that no unit outlived, the likelihood never falls as the slope rises."""
    if not records.failed.any():
        raise EstimationError("The MLE has no finite shape, since there are no failures.", "method", cure)
    first_failure = records.time[records.failed].min()
    if records.last_good.max() > first_failure:
        return
    cause = "every failure is at the longest time"
    if records.inspected.any():
        cause = f"every failure can have come at {given(first_failure)}, and no unit was seen working later"
    raise EstimationError(f"The MLE has no finite shape, since {cause}.", "method", cure)


def too_far_from_the_data() -> EstimationError:
    return EstimationError("The reference time is too far from the data.", "reference_time", "Move it nearer.")


def require_no_failure_at_zero(data: Data, label: str) -> None:
    rows = np.flatnonzero(data.failed & (data.time == 0)).tolist() if isinstance(data, LifeTest) else []
    if rows:
        raise EstimationError(
            f"Row {rows[0] + 1} is a failure at time 0, which a {label} cannot have.",
            Place("time", rows[0]),
            "Correct its time, or leave it out as dead on arrival.",
        )
