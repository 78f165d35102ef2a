"""The figures printed in the papers' tables, and how to compute each again."""

from importlib.resources import files
from typing import Any

import pandas as pd

from ..core.data.base import Data
from ..core.data.groups import GroupedTest
from ..core.estimate import estimate
from ..core.models.step_stress import StepStressPrior
from ..core.priors.conjugate import BetaPrior, GammaPrior, Prior
from ..core.priors.hyperpriors import SHAPES, Hyperprior, Linear, Uniform
from . import load


def _hyperprior(row: Any, low: float) -> Hyperprior:
    return Linear(low, row.c, root=1) if row.hyperprior == "b-minus-1" else SHAPES[row.hyperprior.title()](low, row.c)


def _setting(row: Any) -> tuple[Data, Prior, str]:
    if row.paper == "hu2015":
        return load("voltage"), StepStressPrior(acceleration=Uniform(100, 150)), "squared"
    if row.paper == "entropy":
        return load("components"), GammaPrior(Uniform(0, 1), _hyperprior(row, 0)), "entropy"
    if row.paper == "jiang2024":
        data = GroupedTest([1], [row.survivors]) if pd.isna(row.at) else load("engine")
        return data, BetaPrior(_hyperprior(row, 1)), "squared"
    return (
        GroupedTest([row.total_time], 1, row.failures, replacement=True),
        GammaPrior(1, _hyperprior(row, 0)),
        "squared",
    )


def _computed(row: Any) -> float:
    data, prior, loss = _setting(row)
    fit, at = estimate(data, prior, row.method, loss), 1 if pd.isna(row.at) else row.at
    if row.quantity == "reliability_lower":
        return float(fit.limits("reliability", row.level, "lower", at).lower)
    return float(fit.value(row.quantity, at if row.quantity == "reliability" else None))


def recomputed() -> pd.DataFrame:
    """Each `printed` figure, an independent `exact` value, and what ebwidgets has `computed` just now."""
    with files(__package__).joinpath("papers.csv").open("rb") as file:
        table = pd.read_csv(file, dtype={"table": str})
    return table.assign(computed=[_computed(row) for row in table.itertuples()])
