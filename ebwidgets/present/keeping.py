"""An earlier state of the study, in grey behind the present one."""

from dataclasses import replace

from ..snapshot import Snapshot
from .answer import headline
from .basis import model_in_words, prior_in_words
from .chart import LINE_STYLES, Chart

_LABELS = {"solid": "Kept estimate", "dashed": "Kept limit"}


def with_kept(chart: Chart, kept: Chart) -> Chart:
    """The kept chart's own curves go first, if its axes mean the same."""
    if (kept.x.label, kept.y.label) != (chart.x.label, chart.y.label):
        return chart
    own = (one for one in kept.series if one.colour == "blue" and one.style in LINE_STYLES and one.top is None)
    curves = [one._replace(label=one.label and _LABELS.get(one.style, "Kept"), colour="grey") for one in own]
    # Probability paper spans decades, and would shrink what is being looked at.
    y = chart.y if chart.y.kind == "paper" else chart.y.taking_in(one.y for one in curves)
    return replace(chart, y=y, series=[*curves, *chart.series])


def kept_in_words(kept: Snapshot) -> str:
    prior = "" if kept.method == "mle" else f" Prior: {prior_in_words(kept)}."
    return f"Kept: {headline(kept)} {model_in_words(kept)}.{prior}"
