"""The charts that a study offers, by name."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..core.basics.arguments import choice
from ..core.basics.errors import EstimationError
from ..core.basics.jobs import Job, finished
from ..core.data.records import LifeTest
from ..core.decisions.sensitivity import shape_variants
from ..snapshot import Snapshot
from . import densities, limits, probability, stress, trust
from .chart import Chart

Options = dict[str, dict[str, str]]
"""For each option, the label of each value. The first value is the default."""


class View(NamedTuple):
    label: str
    build: Callable[[Snapshot, Mapping[str, str]], Chart | Job[Chart]]
    applies: Callable[[Snapshot], bool] = lambda _: True
    options: Callable[[Snapshot], Options] = lambda _: {}


def _comparisons(**extra: str) -> Callable[[Snapshot], Options]:
    def options(snapshot: Snapshot) -> Options:
        shapes = {"shapes": "Hyperprior shapes"} if snapshot.method != "mle" and shape_variants(snapshot.prior) else {}
        return {"compare": {"": "Data alone", **shapes, "methods": "Methods", **extra}}

    return options


def _sweeps(snapshot: Snapshot) -> Options:
    theta = {snapshot.model.theta: snapshot.model.figure(snapshot.model.theta).label} if snapshot.model.theta else {}
    return {"over": {"prior": "The prior", "methods": "Prior and method", **theta}}


def _stepped(snapshot: Snapshot) -> bool:
    return snapshot.model.theta == "acceleration"


def _has_ages(snapshot: Snapshot) -> bool:
    return snapshot.model.theta == "shape" or (
        snapshot.model.name == "exponential" and isinstance(snapshot.data, LifeTest)
    )


_COVERAGE = {
    "show": {"coverage": "Coverage", "bias": "Bias", "rmse": "RMSE"},
    "compare": {"": "Data alone", "methods": "Methods"},
}
_DRAWS = {
    f"{name} {kind}": f"{symbol} {kind}"
    for name, symbol in (("failure_rate", "λ₀"), ("acceleration", "α"))
    for kind in ("histogram", "trace")
}
VIEWS = {
    "reliability": View("Reliability", limits.over_time, options=_comparisons(levels="Levels")),
    "probability": View("Weibull plot", probability.probability_chart, _has_ages),
    "life-stress": View("Life", stress.life_chart, _stepped),
    "steps": View("Steps", stress.profile_chart, _stepped),
    "level": View("By level", limits.by_level, options=_comparisons(times="Times")),
    "posterior": View("Posterior", densities.posterior_chart),
    "gibbs": View("Gibbs", stress.gibbs_chart, _stepped, lambda _: {"show": _DRAWS}),
    "sensitivity": View("Sensitivity", trust.sensitivity_chart, options=_sweeps),
    "coverage": View("Coverage", trust.coverage_chart, lambda snapshot: not _stepped(snapshot), lambda _: _COVERAGE),
}


def offered(snapshot: Snapshot) -> dict[str, str]:
    return {name: view.label for name, view in VIEWS.items() if view.applies(snapshot)}


def job(snapshot: Snapshot, name: str, options: Mapping[str, str]) -> Job[Chart]:
    view = VIEWS[choice("view", name, offered(snapshot))]
    known = view.options(snapshot)
    for option, value in options.items():
        if option not in known:
            raise EstimationError(f"The {name} view has no option {option!r}.", option)
        choice(option, value, known[option])
    if snapshot.failure and name != "steps":
        raise EstimationError(snapshot.error)
    built = view.build(snapshot, options)
    return built if isinstance(built, Chart) else (yield from built)


def chart(snapshot: Snapshot, name: str, options: Mapping[str, str]) -> Chart:
    return finished(job(snapshot, name, options))
