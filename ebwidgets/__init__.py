"""Bayesian reliability studies with few failures or none. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import datasets
from ._version import __version__
from .core.basics.errors import DataError, EstimationError
from .core.data.accelerated import AcceleratedTest
from .core.data.groups import GroupedTest
from .core.data.records import LifeTest
from .core.data.steps import StepStressTest
from .core.data.trials import PassFailTest
from .core.decisions.coverage import operating_characteristics
from .core.decisions.plans import plan
from .core.decisions.sensitivity import sensitivity
from .core.decisions.together.comparison import compare
from .core.decisions.together.forecasts import forecast
from .core.decisions.together.systems import k_of_n, parallel, series
from .core.estimate import estimate
from .core.inference.losses import GeneralEntropyLoss, LinexLoss, WeightedLoss
from .core.models.accelerated.prior import AcceleratedPrior
from .core.models.families.lognormal import LognormalPrior
from .core.models.families.weibull import WeibullPrior
from .core.models.step_stress import StepStressPrior
from .core.priors.conjugate import BetaPrior, GammaPrior
from .core.priors.hyperpriors import Between, Decreasing, Increasing, Linear, LogUniform, Uniform

if TYPE_CHECKING:
    from .reading.reader import read_data
    from .study import Study
    from .widgets.credible_limit_plot import CoveragePlot, CredibleLimitPlot, SensitivityPlot
    from .widgets.dashboard import Dashboard
    from .widgets.data_editor import DataEditor
    from .widgets.demonstration_planner import DemonstrationPlanner
    from .widgets.estimator_panel import EstimatorPanel
    from .widgets.fleet_forecast import FleetForecast
    from .widgets.prior_picker import PriorPicker
    from .widgets.study_comparison import StudyComparison
    from .widgets.system_diagram import SystemDiagram

__all__ = [
    "AcceleratedPrior",
    "AcceleratedTest",
    "BetaPrior",
    "Between",
    "CoveragePlot",
    "CredibleLimitPlot",
    "Dashboard",
    "DataEditor",
    "DataError",
    "Decreasing",
    "DemonstrationPlanner",
    "EstimationError",
    "EstimatorPanel",
    "FleetForecast",
    "GammaPrior",
    "GeneralEntropyLoss",
    "GroupedTest",
    "Increasing",
    "LifeTest",
    "Linear",
    "LinexLoss",
    "LogUniform",
    "LognormalPrior",
    "PassFailTest",
    "PriorPicker",
    "SensitivityPlot",
    "StepStressPrior",
    "StepStressTest",
    "Study",
    "StudyComparison",
    "SystemDiagram",
    "Uniform",
    "WeibullPrior",
    "WeightedLoss",
    "__version__",
    "compare",
    "datasets",
    "estimate",
    "forecast",
    "k_of_n",
    "operating_characteristics",
    "parallel",
    "plan",
    "read_data",
    "sensitivity",
    "series",
]

# These load on first use, so that a script pays for neither widgets nor pandas.
_LAZY = {
    "read_data": "reading.reader",
    "Study": "study",
    "CoveragePlot": "widgets.credible_limit_plot",
    "CredibleLimitPlot": "widgets.credible_limit_plot",
    "SensitivityPlot": "widgets.credible_limit_plot",
    "Dashboard": "widgets.dashboard",
    "DataEditor": "widgets.data_editor",
    "DemonstrationPlanner": "widgets.demonstration_planner",
    "EstimatorPanel": "widgets.estimator_panel",
    "FleetForecast": "widgets.fleet_forecast",
    "PriorPicker": "widgets.prior_picker",
    "StudyComparison": "widgets.study_comparison",
    "SystemDiagram": "widgets.system_diagram",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "teaching":
            return import_module(".teaching", __name__)
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
