"""What can be done when a study has no answer."""

from ..core.basics.formats import given
from ..core.data.base import longest_time
from ..snapshot import Snapshot
from .advice import Remedy
from .requirement import has_uncertain_shape

_CHECK_THE_DATA = Remedy("Check the data", page="Data")
_CURES = {
    "coefficient": Remedy("State it", page="Model"),
    "shape": Remedy("Check the shape", page="Model"),
    "prior": Remedy("Check the prior", page="Prior"),
    "reference_time": Remedy("Check the prior", page="Prior"),
    "loss": Remedy("Use squared loss", {"loss": "squared"}),
    "level": Remedy("Use 90%", {"level": 0.9}),
    "requirement": Remedy("Clear it", {"requirement": None}),
    "time": _CHECK_THE_DATA,
    "use_stress": _CHECK_THE_DATA,
}
"""By the place of the refusal."""
_ANOTHER_MODEL = Remedy("Choose another model", page="Model")


def cures_for(snapshot: Snapshot) -> tuple[Remedy, ...]:
    """For a refusal of the estimate. What was typed badly is mended where it was typed."""
    if snapshot.failure is None or snapshot.data is None or snapshot.problem:
        return ()
    place = snapshot.failure.place.name
    if place == "method" and snapshot.method == "mle":
        model = Remedy("State a shape", page="Model") if has_uncertain_shape(snapshot) else _ANOTHER_MODEL
        return model, Remedy("Add a prior", page="Prior")
    if place == "method":
        return (Remedy("Compute it exactly", {"method": "hierarchical"}),)
    if place == "at":
        longest = longest_time(snapshot.data)
        return (Remedy(f"Ask at {given(longest)} {snapshot.time_unit}", {"mission_time": longest}),)
    return (_CHECK_THE_DATA, _ANOTHER_MODEL) if place == "data" else (_CURES.get(place, _ANOTHER_MODEL),)
