"""The likelihood of an accelerated test, in which the coefficient is still free."""

from ...data.accelerated import AcceleratedTest, StressedData, stressed_records, with_failures_at_no_time
from ...data.base import Records, has_records
from ...data.groups import failed_at_start
from ...data.memory import remembered
from ...data.steps import StepStressTest
from ...inference.likelihood import Likelihood
from ...priors.hyperpriors import Hyperprior, Parameter
from ..family import Family
from ..life.clock import Clock, ConstantStresses, StressSteps
from ..life.likelihood import life_likelihood
from .prior import Stresses


def drops_failure_times(data: StressedData, family: Family, shape: Parameter) -> bool:
    """Whether failures count for no time: by a group's convention, or at a constant rate since they were replaced."""
    if not isinstance(data, AcceleratedTest) or not family.proportional_hazards or isinstance(shape, Hyperprior):
        return False
    return failed_at_start(data.test) or (shape == 1 and not has_records(data.test))


def records_on_clock(data: StressedData, stresses: Stresses, drops_times: bool) -> tuple[Records, Clock]:
    if drops_times and isinstance(data, AcceleratedTest):
        records, rows = with_failures_at_no_time(data)
    else:
        records, rows = stressed_records(data)
    offsets = stresses.offset(data.stress)
    if isinstance(data, StepStressTest):
        return records, StressSteps(offsets, data.duration, rows)
    return records, ConstantStresses(offsets[rows])


def accelerated_likelihood(
    data: StressedData, stresses: Stresses, family: Family, reference_time: float, drops_times: bool
) -> Likelihood:
    """It is kept, with what it has worked out, while a prior's slider moves."""

    def build() -> Likelihood:
        records, clock = records_on_clock(data, stresses, drops_times)
        return life_likelihood(family, clock, records, reference_time)

    key = type(family), family.proportional_hazards, reference_time, stresses.reference, drops_times
    return remembered(data, key, build)
