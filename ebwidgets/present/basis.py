"""What an answer rests on, in words: its model, its data and its prior."""

from ..core.basics.formats import brief, counted, given
from ..core.data.accelerated import StressedData
from ..core.estimate import fit_of
from ..core.models.fit import failures_in_words
from ..core.models.registry import at_one_stress
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import Jeffreys, conjugate_of, origin_of, settings_of
from ..core.priors.hyperpriors import Between
from ..core.priors.past_tests import PastTests
from ..review.alternatives import ANY_SHAPE
from ..review.presets import is_placeholder, preset_of
from ..review.support import FLAT_RATE
from ..snapshot import Snapshot

_ORIGINS = {Belief: "your belief", PastTests: "past tests", Jeffreys: "Jeffreys'"}


def model_in_words(snapshot: Snapshot) -> str:
    """Such as "Weibull life, with a fitted shape of 2.0"."""
    label, shape = at_one_stress(snapshot.model).label, settings_of(snapshot.prior).get("shape")
    if snapshot.model.counts_units:
        return f"{label}, with no assumption about ageing"
    if shape is None:
        return f"{label}, with a constant rate"
    if isinstance(shape, float):
        return f"{label}, with the shape taken as {given(shape)}"
    if shape == ANY_SHAPE and snapshot.method != "mle" and not snapshot.checked_data().total_failures:
        return f"{label}, with an unknown shape, which no failure bears on"
    if snapshot.method == "mle" or shape == ANY_SHAPE:
        return f"{label}, with a fitted shape of {snapshot.estimate().shape:.2f}"
    span = f"{'probably' if isinstance(shape, Between) else 'between'} {given(shape.low)} "
    return f"{label}, with a shape {span}{'to' if isinstance(shape, Between) else 'and'} {given(shape.high)}"


def data_in_words(snapshot: Snapshot) -> str:
    """Those that bear on the answer."""
    data = snapshot.checked_data()
    if snapshot.model.counts_units or isinstance(data, StressedData):
        return fit_of(snapshot.estimate()).evidence(snapshot.mission_time)
    units = f"{counted(data.total_units, 'unit')} and {brief(data.total_time, 4)} {data.time_unit}"
    return f"{failures_in_words(data.total_failures)} in {units}"


def prior_in_words(snapshot: Snapshot) -> str:
    """Where it came from."""
    conjugate = conjugate_of(snapshot.prior)
    if is_placeholder(snapshot.prior, snapshot.data):
        return "a starting belief"
    if conjugate == FLAT_RATE:
        return "flat on the rate"
    return _ORIGINS.get(type(origin_of(conjugate))) or preset_of(snapshot.prior, snapshot.data) or "your own values"
