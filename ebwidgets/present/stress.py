"""Charts of a step-stress test."""

from collections.abc import Mapping

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import EstimationError
from ..core.basics.formats import brief, counted
from ..core.data.base import times_of
from ..core.data.steps import StepStressTest, steps_of
from ..core.estimate import fit_of
from ..core.models.figures import METHODS
from ..core.numerics.interpolation import interpolated
from ..snapshot import Snapshot
from .answer import limit_name
from .chart import PALETTE, Chart, Scale, Series, horizontal, stairs, vertical
from .limits import data_alone, lines

_MOST_POINTS = 300


def _steps(snapshot: Snapshot) -> tuple[StepStressTest, str]:
    data = snapshot.checked_data()
    if not isinstance(data, StepStressTest):
        raise EstimationError("This view needs a step-stress test.")
    return data, f"Stress ({data.stress_unit})" if data.stress_unit else "Stress"


def profile_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    data, label = _steps(snapshot)
    edges = np.append(0, times_of(data))
    times = np.concatenate([start + step for start, step in zip(edges, data.failure_times, strict=False)])
    every = slice(None, None, len(times) // _MOST_POINTS + 1)
    x = Scale.around(f"Time since the start ({data.time_unit})", [edges])
    series = [
        Series("Stress", *stairs(edges, data.stress)),
        Series("Failure", times[every], np.repeat(data.stress, steps_of(data).failures)[every], "orange", "points"),
        horizontal("Use stress", data.use_stress, x),
    ]
    margin = (data.stress[-1] - data.use_stress) / 20
    caption = f"Failures in each step: {', '.join(map(str, steps_of(data).failures))}."
    return Chart(x, Scale.around(label, [data.use_stress - margin, data.stress + margin], count=5), series, caption)


def life_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    data, label = _steps(snapshot)
    stress = np.linspace(data.use_stress, data.stress[-1], 25)
    confidence = floats([snapshot.confidence])

    def curve(method: str, upper: bool | None) -> Array:
        fit = fit_of(snapshot.drawn(method))

        def logs(at: Array) -> Array:
            life = fit.value("life", at) if upper is None else fit.limit("life", confidence, upper, at)
            return floats(np.log(life.value))

        with np.errstate(all="ignore"):
            return floats(np.exp(interpolated(logs, stress, 0.01, size=9)))

    sides = (False, True) if snapshot.two_sided else (False,)
    middle, limits = curve(snapshot.method, None), [curve(snapshot.method, upper) for upper in sides]
    name = "MLE" if snapshot.method == "mle" else f"{METHODS[snapshot.method].label} median"
    series = [
        Series("", stress, limits[0], top=limits[1] if snapshot.two_sided else middle),
        Series(name, stress, middle),
        *lines(limit_name(snapshot, snapshot.method, "mtbf"), stress, limits, "blue", "dashed"),
        *data_alone(snapshot, stress, lambda method: [curve(method, upper) for upper in sides]),
    ]
    seen = steps_of(data).failures > 0
    own = steps_of(data).time_on_test[seen] / steps_of(data).failures[seen]
    series.append(Series("Each step's own", data.stress[seen], own, "orange", "points"))
    y = Scale.around(f"Mean life ({data.time_unit})", [one.y for one in series], "log", 5)
    caption = "" if seen.all() else f"{counted((~seen).sum(), 'step')} had no failure, and so no point."
    return Chart(
        Scale.around(label, [stress], count=8), y, [*series, vertical("Use stress", data.use_stress, y)], caption
    )


def gibbs_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    snapshot.checked_data()
    if "gibbs" not in snapshot.estimates:
        raise EstimationError("Run the sampler to see its draws beside the exact posterior.")
    fit = fit_of(snapshot.estimate("gibbs"))
    name, _, kind = options.get("show", "failure_rate histogram").partition(" ")
    if name not in fit.draws:
        raise EstimationError("α is fixed, so it has no draws.")
    draws, found = fit.draws[name], fit.diagnostics[name]
    ends = np.quantile(draws, [0.0005, 0.9995])
    scale = Scale.around(
        snapshot.model.figures[name].heading(snapshot.time_unit), [np.maximum(ends, ends[1] / 1e12)], "log", 5
    )
    caption = f"R-hat {found.r_hat:.3f}; {brief(min(found.ess, draws.size))} effective draws of {draws.size:,}."
    if kind == "trace":
        index = np.arange(0, draws.shape[1], draws.shape[1] // _MOST_POINTS + 1)
        series = [
            Series(f"Chain {i + 1}", floats(index), chain[index], PALETTE[i]) for i, chain in enumerate(draws[:5])
        ]
        return Chart(Scale("Draw", 0, draws.shape[1]), scale, series, caption)
    edges = np.geomspace(max(ends[0], ends[1] / 1e12), ends[1], 41)
    x, heights = stairs(edges, np.histogram(draws, edges)[0] / draws.size / np.log(edges[1] / edges[0]))
    exact = _exact_density(snapshot, name, edges)
    series = [
        Series("", x, 0 * x, top=heights),
        Series("Draws", x, heights),
        Series("Exact", *exact, "orange", "dashed"),
    ]
    return Chart(scale, Scale.around("Density of the log", [0, heights, exact[1]], count=4), series, caption)


def _exact_density(snapshot: Snapshot, name: str, x: Array) -> tuple[Array, Array]:
    """Of the log of the figure."""
    if name != snapshot.model.prior_is_on:
        return fit_of(snapshot.estimate("hierarchical")).parameter_density()
    posterior = snapshot.drawn("hierarchical").posterior
    assert posterior is not None
    return x, posterior.pdf(x) * x
