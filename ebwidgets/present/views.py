"""The charts that a study offers, by name."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import partial
from typing import NamedTuple

from ..core.basics.arguments import choice
from ..core.basics.errors import EstimationError
from ..core.basics.jobs import Job, finished
from ..core.data.base import has_time
from ..core.data.steps import StepStressTest
from ..core.decisions.sensitivity import shape_variants
from ..snapshot import Snapshot
from . import accelerated, densities, families, limits, probability, stress, trust
from .chart import Chart
from .tornado import tornado_chart

Build = Callable[[Snapshot, Mapping[str, str]], Chart | Job[Chart]]
Options = dict[str, dict[str, str]]
"""For each option, the label of each value. The first value is the default."""


def _always(snapshot: Snapshot) -> bool:
    return True


def _never(snapshot: Snapshot) -> bool:
    return False


def _is_bayesian(snapshot: Snapshot) -> bool:
    return snapshot.method != "mle"


def _no_options(snapshot: Snapshot) -> Options:
    return {}


class View(NamedTuple):
    label: str
    """With {} for the family of the probability paper."""
    build: Build
    applies: Callable[[Snapshot], bool] = _always
    options: Callable[[Snapshot], Options] = _no_options
    has_tab: Callable[[Snapshot], bool] = _always
    """The others are under "More"."""


def _has_time(snapshot: Snapshot) -> bool:
    return has_time(snapshot.data)


def _has_paper(snapshot: Snapshot) -> bool:
    return snapshot.model.paper(snapshot.data) is not None


def _has_stress(snapshot: Snapshot) -> bool:
    return snapshot.model.takes_steps


def _has_steps(snapshot: Snapshot) -> bool:
    return isinstance(snapshot.data, StepStressTest) if snapshot.model.is_accelerated else snapshot.model.takes_steps


def _either(plain: Build, if_accelerated: Build) -> Build:
    return lambda snapshot, options: (if_accelerated if snapshot.model.is_accelerated else plain)(snapshot, options)


def _is_at_use_stress(snapshot: Snapshot) -> bool:
    return not snapshot.model.takes_steps


def _has_sampler(snapshot: Snapshot) -> bool:
    return "gibbs" in snapshot.model.methods


def _comparisons(snapshot: Snapshot, **more: str) -> Options:
    shapes = {"shapes": "Hyperprior shapes"} if snapshot.method != "mle" and shape_variants(snapshot.prior) else {}
    return {
        "compare": {"": "Nothing" if snapshot.method == "mle" else "Data alone", **shapes, "methods": "Methods", **more}
    }


def _level_comparisons(snapshot: Snapshot) -> Options:
    return _comparisons(snapshot, times="Times") if has_time(snapshot.data) else _comparisons(snapshot)


def _sweeps(snapshot: Snapshot) -> Options:
    parameters = {each.name: snapshot.figures[each.name].label for each in snapshot.model.parameters}
    return {"over": {"prior": "The prior", "methods": "Prior and method", **parameters}}


def _coverage_options(snapshot: Snapshot) -> Options:
    shown = {"coverage": "Coverage", "bias": "Bias", "rmse": "RMSE"}
    return {"show": shown, "compare": {"": "Data alone", "methods": "Methods"}}


def _draws(snapshot: Snapshot) -> Options:
    model = snapshot.model
    symbols = {model.prior_is_on: model.formulas.symbol}
    symbols |= {each.name: each.label.split()[-1] for each in model.parameters}
    kinds = ("histogram", "trace")
    return {"show": {f"{name} {kind}": f"{symbol} {kind}" for name, symbol in symbols.items() for kind in kinds}}


VIEWS = {
    "reliability": View("Reliability", limits.over_time, _has_time, options=partial(_comparisons, levels="Levels")),
    "probability": View("{} plot", _either(probability.probability_chart, accelerated.probability_chart), _has_paper),
    "assumptions": View("What matters", tornado_chart),
    "families": View("Families", families.families_chart, families.can_compare, has_tab=_never),
    "life-stress": View("Life", _either(stress.life_chart, accelerated.life_chart), _has_stress),
    "steps": View("Steps", stress.profile_chart, _has_steps),
    "level": View("By level", limits.by_level, options=_level_comparisons, has_tab=_never),
    "posterior": View("Posterior", densities.posterior_chart, has_tab=_is_bayesian),
    "gibbs": View("Gibbs", stress.gibbs_chart, _has_sampler, _draws, _never),
    "sensitivity": View("Sensitivity", trust.sensitivity_chart, options=_sweeps, has_tab=_never),
    "coverage": View("Coverage", trust.coverage_chart, _is_at_use_stress, _coverage_options, _never),
}


def offered(snapshot: Snapshot) -> dict[str, str]:
    """The label of each view that applies."""
    paper = snapshot.model.paper(snapshot.data)
    return {name: view.label.format(paper and paper.label) for name, view in VIEWS.items() if view.applies(snapshot)}


def job(snapshot: Snapshot, name: str, options: Mapping[str, str]) -> Job[Chart]:
    view = VIEWS[choice("view", name, offered(snapshot))]
    known = view.options(snapshot)
    for option, value in options.items():
        if option not in known:
            raise EstimationError(f"The {name} view has no option {option!r}.", option)
        choice(option, value, known[option])
    if snapshot.failure and name != "steps":
        raise copy(snapshot.failure)
    built = view.build(snapshot, options)
    return built if isinstance(built, Chart) else (yield from built)


def chart(snapshot: Snapshot, name: str, options: Mapping[str, str]) -> Chart:
    return finished(job(snapshot, name, options))
