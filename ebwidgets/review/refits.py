"""The notes that cost a second fit: whether the data speak against the model, and whether a range decides."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..core.basics.errors import EstimationError
from ..core.basics.formats import brief, given
from ..core.basics.notes import Note
from ..core.decisions.families import best_fit, can_be_compared
from ..core.models.registry import at_one_stress
from ..core.priors.conjugate import settings_of, with_settings
from ..core.priors.hyperpriors import Hyperprior, LogUniform, Uniform, is_hard_range
from ..snapshot import Snapshot
from .advice import Advice, Remedy
from .alternatives import ANY_SHAPE, in_family, limit_if_any, shaped_models, with_a_shape
from .requirement import has_uncertain_shape
from .risk import same_figure, times_as_bad

_GAIN_AT_1_PERCENT, _GAIN_AT_10_PERCENT = 3.317, 1.353
"""Halves of the points of χ² with one degree of freedom."""
_GAIN_OF_ANOTHER_FAMILY = 3
_WORSE = 1.5
_MOVED = 1.2
_POSSIBLE_SHAPES = 0.05, 50


def on_misfit(snapshot: Snapshot) -> Iterator[Advice]:
    data, model = snapshot.checked_data(), snapshot.model
    if not can_be_compared(data, model) or not data.total_failures:
        return
    own = best_fit(data, snapshot.prior).log_likelihood
    if own is None:
        return
    freed = [in_family(snapshot, other) for other in shaped_models(model)]
    fits = {each: best_fit(data, each.prior) for each in freed}
    gains = {each: fit.log_likelihood - own for each, fit in fits.items() if fit.log_likelihood is not None}
    nested = next((each for each in gains if each.model is with_a_shape(model)), None)
    if nested and not has_uncertain_shape(snapshot) and _rejects(snapshot, nested, gains[nested]):
        better = nested
    elif gains and max(gains.values()) > _GAIN_OF_ANOTHER_FAMILY:
        better = max(gains, key=gains.__getitem__)
    else:
        return
    yield _misfit(snapshot, better, fits[better].shape or math.nan)


def _rejects(snapshot: Snapshot, freed: Snapshot, gain: float) -> bool:
    """A likelihood-ratio test, which is quicker to reject where the answer is at stake."""
    if gain > _GAIN_AT_1_PERCENT or gain <= _GAIN_AT_10_PERCENT:
        return gain > _GAIN_AT_1_PERCENT
    own, other = limit_if_any(snapshot), limit_if_any(freed)
    return own is not None and other is not None and times_as_bad(snapshot.shown, other, own) > _WORSE


def _misfit(snapshot: Snapshot, better: Snapshot, shape: float) -> Advice:
    own, life = settings_of(snapshot.prior).get("shape"), at_one_stress(better.model).label
    assumed = "a constant rate" if own is None else f"a shape of {given(own)}" if isinstance(own, float) else ""
    text = (
        f"The data speak against {assumed or at_one_stress(snapshot.model).label}. "
        f"They suggest {life} with a shape of {brief(shape, 2)}"
    )
    limit = limit_if_any(better) if same_figure(better, snapshot) else None
    text += "." if limit is None else f", under which the limit is {better.limit_in_words(limit)}."
    return Advice(Note("model-misfit", text), (Remedy(f"Fit {life}", {"prior": better.prior}),))


def _widened(name: str, hard: Hyperprior) -> Hyperprior:
    """Twice as wide in logs. A range from 0 only doubles its end."""
    if not hard.low:
        return Uniform(0, 2 * hard.high)
    factor = math.sqrt(hard.high / hard.low)
    least, most = _POSSIBLE_SHAPES if name == "shape" else (0, math.inf)
    ends = {"low": max(hard.low / factor, least), "high": min(hard.high * factor, most)}
    return replace(hard, **ends) if isinstance(hard, Uniform | LogUniform) else Uniform(**ends)


def on_ranges(snapshot: Snapshot) -> Iterator[Advice]:
    limit, settings = limit_if_any(snapshot), settings_of(snapshot.prior)
    if snapshot.method == "mle" or limit is None or not snapshot.model.family:
        return
    for name in (each.name for each in snapshot.model.parameters if is_hard_range(settings[each.name])):
        hard = settings[name]
        wider = limit_if_any(snapshot.under(with_settings(snapshot.prior, **{name: _widened(name, hard)})))
        if wider is None or 0.8 <= times_as_bad(snapshot.shown, wider, limit) <= _MOVED:
            continue
        noun = "shape" if name == "shape" else snapshot.figures[name].label.lower()
        text = (
            f"The range for the {noun}, {given(hard.low)} to {given(hard.high)}, decides this answer: "
            f"one twice as wide gives {snapshot.limit_in_words(wider)}."
        )
        remedy = Remedy("State what is known", page="Model")
        with suppress(EstimationError):
            text += f" The data suggest {brief(snapshot.estimate('mle').value(name), 2)}."
            if name == "shape" and hard != ANY_SHAPE:
                remedy = Remedy("Leave it to the data", {"prior": with_settings(snapshot.prior, shape=ANY_SHAPE)})
        yield Advice(Note("range-decides", text), (remedy,))
