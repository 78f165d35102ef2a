"""Strategies for whole studies."""

from hypothesis import strategies as st
from oracles import log_uniform

import ebwidgets as eb


def inspected(unit, last_good, entered):
    last_good, entered = (ages and [age and age * unit for age in ages] for ages in (last_good, entered))
    return eb.LifeTest(
        [unit, 2 * unit, 2 * unit, 3 * unit], [1, 1, 1, 0], [1, 2, 1, 9], last_good=last_good, entered=entered
    )


times = log_uniform(1e-2, 1e6)
units = st.sampled_from(["h", "cycles", "=1+1", "<img src=x>", "a\"b'\\", "轮", "$x^$"])
data = st.one_of(
    st.sampled_from(eb.datasets.names()).map(eb.datasets.load),
    st.builds(
        eb.GroupedTest,
        st.lists(times, min_size=1, max_size=30),
        st.integers(3, 99),
        st.integers(0, 2),
        replacement=st.booleans(),
        time_unit=units,
    ),
    st.builds(
        eb.LifeTest,
        st.lists(times, min_size=2, max_size=2),
        st.lists(st.booleans(), min_size=2, max_size=2),
        st.integers(1, 9),
        time_unit=units,
    ),
    st.builds(
        eb.LifeTest.type_ii,
        st.lists(times, min_size=1, max_size=4),
        st.integers(4, 9),
        replacement=st.booleans(),
        time_unit=units,
    ),
    st.builds(
        eb.GroupedTest, st.lists(times, min_size=1, max_size=4), st.just(9), st.just(2), failed_at=st.just("unknown")
    ),
    st.builds(eb.PassFailTest, st.integers(3, 99) | st.just([5, 8]), st.integers(0, 2)),
    st.builds(inspected, times, st.sampled_from([None, [0, 0.5, 2, None]]), st.sampled_from([None, [0, 1, 1.5, 2]])),
    st.just(eb.StepStressTest(9, [85, 125], None, [[4.5], [2, 7]], use_stress=40, law="arrhenius", stress_unit="°C")),
    st.just(eb.StepStressTest(9, [2, 3], [500, 90], [[], [20]], use_stress=-1, law="exponential")),
)
parameters = log_uniform(0.1, 50) | st.builds(
    lambda shape, x: shape(x, 3 * x), st.sampled_from([eb.Uniform, eb.Decreasing, eb.LogUniform]), log_uniform(0.1, 50)
)
gammas = st.builds(eb.GammaPrior, parameters, parameters)
priors = st.one_of(
    gammas,
    st.builds(eb.BetaPrior, parameters, parameters),
    st.builds(eb.WeibullPrior, gammas, st.sampled_from([2, eb.Uniform(1, 4)]), reference_time=st.none() | times),
    st.builds(
        eb.LognormalPrior, gammas, st.sampled_from([0.5, eb.Between(0.3, 1, 0.9)]), reference_time=st.none() | times
    ),
    st.builds(eb.StepStressPrior, gammas, parameters),
    st.sampled_from(
        [
            None,
            eb.GammaPrior.jeffreys(),
            eb.GammaPrior(1, eb.Linear(0, 50, 1)),
            eb.GammaPrior.from_mtbf(600, 250),
            eb.GammaPrior.from_history([0, 9, 2], [100, 200, 300], method="moments"),
            eb.BetaPrior.from_reliability(0.95, 0.8),
            eb.BetaPrior.from_history([0, 9, 2], 30),
        ]
    ),
)
studies = st.builds(
    eb.Study,
    data,
    priors,
    st.sampled_from(["mle", "bayes", "e-bayes", "hierarchical"]),
    st.sampled_from(["squared", "squared", "entropy", eb.LinexLoss(3), eb.WeightedLoss(1)]),
    st.floats(0.5, 0.999),
    st.none() | times,
    two_sided=st.booleans(),
    quantity=st.sampled_from(["reliability", "mtbf", "failure_rate", "reliable_life", "slope", "shape"]),
)
