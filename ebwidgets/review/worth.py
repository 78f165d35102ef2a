"""What a prior bought: the further testing without failure by which the data alone would give the same limit."""

import math

from ..core.basics.formats import brief, counted
from ..core.decisions.plans import plan
from ..core.estimate import fit_of
from ..core.models.figures import RATES
from ..snapshot import Snapshot
from .alternatives import limit_if_any
from .risk import about_a_risk


def bought(snapshot: Snapshot) -> str:
    """Such as "23 more units". Empty if the prior gains nothing, or there is no classical limit to gain on."""
    judged = about_a_risk(snapshot)
    limit, alone = limit_if_any(judged), limit_if_any(judged, "mle")
    if limit is None or alone is None:
        return ""
    if judged.model.counts_units:
        return _units(judged, limit) if alone < limit < 1 else ""
    # With the same failures, a limit on the hazard falls in proportion to the units that ran.
    more = (_hazard_ratio(judged, limit, alone) - 1) * judged.checked_data().total_time
    is_notable = 0.005 * judged.checked_data().total_time < more < math.inf
    return f"{brief(float(f'{more:.2g}'))} {judged.time_unit} more" if is_notable else ""


def _units(snapshot: Snapshot, limit: float) -> str:
    survivors, failures = fit_of(snapshot.estimate()).counts(snapshot.mission_time)
    if limit > 1 - 1e-9:
        return ""
    needed = plan(snapshot.prior, reliability=limit, level=snapshot.confidence, failures=int(failures), method="mle")
    more = (needed.units or 0) - survivors - failures
    return counted(more, "more unit") if more > 0 else ""


def _hazard_ratio(snapshot: Snapshot, limit: float, alone: float) -> float:
    """The classical limit on the cumulative hazard, over the Bayesian one."""
    if snapshot.shown in RATES:
        return alone / limit if limit else math.inf
    if snapshot.shown != "reliability":
        if not snapshot.model.has_reference_time or not 0 < limit < math.inf:
            return limit / alone if alone else math.inf
        at_that_life = (snapshot.estimate(method) for method in (snapshot.method, "mle"))
        limit, alone = (x.limits("reliability", snapshot.confidence, "lower", limit).lower for x in at_that_life)
    return math.log(alone) / math.log(limit) if alone > 0 and 0 < limit < 1 else math.inf
