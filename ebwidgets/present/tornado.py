"""The chart of what matters: a bar for each assumption, over the limits to which it can lead."""

from collections.abc import Mapping

from ..core.basics.arrays import floats
from ..core.basics.errors import EstimationError
from ..core.basics.formats import sentence_case
from ..core.basics.jobs import Job
from ..review.assumptions import Assumption, assumptions
from ..review.risk import about_a_risk, times_as_bad
from ..snapshot import Snapshot
from .chart import Chart, Scale, Series, named_rows, vertical
from .goal_marks import GOAL_COLOUR

_HARDLY = 1.1


def _name(snapshot: Snapshot, assumption: Assumption) -> str:
    is_comparison = assumption.name == "method" and snapshot.method == "mle"
    return "Bayesian, to compare" if is_comparison else sentence_case(assumption.name)


def _verdict(snapshot: Snapshot, found: list[Assumption]) -> str:
    largest = found[0]
    if largest.swing < _HARDLY:
        return f"No assumption moves the risk by a tenth. The {largest.name} moves it most."
    best, worst = (f"{snapshot.limit_in_words(end.limit)} with {end.words}" for end in (largest.best, largest.worst))
    said = f"The {largest.name} matters most: the limit runs from {worst} to {best}."
    if largest.name == "method" and snapshot.method == "mle":
        said += " The Bayesian one is only a comparison."
    required = snapshot.required
    if required is None:
        return said

    def meets(limit: float) -> bool:
        return times_as_bad(snapshot.shown, limit, required) <= 1

    assumed = (each for each in found if each.name != "method" or snapshot.method != "mle")
    deciding = [each.name for each in assumed if meets(each.best.limit) != meets(each.worst.limit)]
    if deciding:
        return f"{said} Whether the requirement is shown turns on the {' and the '.join(deciding)}."
    return (
        f"{said} The requirement is shown under {'each' if meets(snapshot.limit()) else 'none'} of these assumptions."
    )


def tornado_chart(study: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    snapshot = about_a_risk(study)
    found = yield from assumptions(snapshot)
    if not found:
        raise EstimationError("No other assumption gives an answer on these data.")
    factor, own = snapshot.figure.factor, snapshot.limit()
    y = named_rows("Assumption", [_name(snapshot, each) for each in reversed(found)])
    series = []
    for row, each in enumerate(reversed(found)):
        for end, colour in ((each.worst, "orange"), (each.best, "blue")):
            said = ["", f"{snapshot.limit_in_words(end.limit)} with {end.words}"]
            series.append(Series("", floats([own, end.limit]) * factor, floats([row, row]), colour, "bar", names=said))
    none = floats([])
    series += [Series("Worse", none, none, "orange", "bar"), Series("Better", none, none, "blue", "bar")]
    series.append(vertical("This study", own * factor, y))
    if snapshot.required is not None:
        series.append(vertical("Required", snapshot.required * factor, y)._replace(colour=GOAL_COLOUR, style="dashed"))
    x = Scale.around(
        f"Limit: {snapshot.heading}", [one.x for one in series], "log" if snapshot.figure.unit else "linear"
    )
    return Chart(x, y, series, _verdict(snapshot, found))
