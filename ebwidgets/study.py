"""The one piece of mutable state: inputs in, a result out."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Self

from traitlets import HasTraits, TraitError, TraitType
from traitlets.utils.bunch import Bunch

from .core.basics.arguments import choice, fraction, positive
from .core.basics.errors import EstimationError
from .core.data.base import Data
from .core.estimate import Estimate
from .core.inference.losses import Loss, as_loss
from .core.models.figures import FIGURES, METHODS
from .core.models.registry import default_prior, model_of
from .core.priors.conjugate import Prior
from .drafts import Draft
from .snapshot import DEFAULTS, INPUTS, Snapshot, usual_mission

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Path = str | os.PathLike[str]


class SettingError(EstimationError, TraitError):
    """A value that a study's trait cannot take."""


def _checked(value: Any, valid: object, wanted: str) -> Any:
    if not valid:
        raise EstimationError(f"{wanted}, not {type(value).__name__}.")
    return value


_CHECKS: dict[str, Callable[[Any], Any]] = {
    "data": lambda x: _checked(x, isinstance(x, Data | None), "data must be test data, such as read_data gives"),
    "prior": lambda x: x if x is None or model_of(x) else None,
    "method": lambda x: choice("method", x, METHODS),
    "loss": lambda x: x if as_loss(x) else None,
    "level": lambda x: fraction("level", x),
    "mission_time": lambda x: None if x is None else positive("mission_time", x),
    "two_sided": lambda x: _checked(x, isinstance(x, bool), "two_sided must be True or False"),
    "quantity": lambda x: choice("quantity", x, FIGURES),
    "life_reliability": lambda x: fraction("life_reliability", x),
}


class _Held(TraitType[Any, Any]):
    """A trait that lives in the snapshot, so that an observer never sees a half-changed study."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return getattr(obj.snapshot, str(self.name))

    def set(self, obj: Any, value: Any) -> None:
        if not self.read_only:
            obj.update(**{str(self.name): value})


class Study(HasTraits):
    """Data, a prior and the settings of an analysis, and the result that follows from them.

    Every parameter is also a trait that can be set, observed and linked.

    Parameters
    ----------
    data, prior, method, loss
        As for `estimate`. Until a prior is given, it is the default for the data.
    level : float
    mission_time : float, optional
        The time at which reliability is stated. Until it is given, it is the middle test time.
    two_sided : bool
        Otherwise the limit is the pessimistic one: the upper for a failure rate, and the lower for the rest.
    quantity : str
        The figure in the answer, such as "mtbf".
    life_reliability : float
        The reliability at which "reliable_life" is stated.

    Attributes
    ----------
    result : Estimate or None
        A read-only trait. It is None exactly when there is an error.
    error : str
        A read-only trait: a sentence, or "".

    Examples
    --------
    >>> import ebwidgets as eb
    >>> study = eb.Study(eb.datasets.load("engine"), eb.BetaPrior())
    >>> study.mission_time = 5000
    >>> study.result, study.error[:30]
    (None, 'No unit was tested to 5,000 h,')
    """

    data = _Held()
    prior = _Held()
    method = _Held()
    loss = _Held()
    level = _Held()
    mission_time = _Held()
    two_sided = _Held()
    quantity = _Held()
    life_reliability = _Held()
    result = _Held(read_only=True)
    error = _Held(read_only=True)

    snapshot: Snapshot
    drafts: Mapping[str, Draft]

    def __init__(
        self,
        data: Data | None = None,
        prior: Prior | None = None,
        method: str = "e-bayes",
        loss: str | Loss = "squared",
        level: float = 0.9,
        mission_time: float | None = None,
        *,
        two_sided: bool = False,
        quantity: str = "reliability",
        life_reliability: float = 0.9,
    ) -> None:
        super().__init__()
        self._given, self.drafts = dict(DEFAULTS), {}
        self._watchers: list[Callable[[], None]] = []
        self.snapshot = Snapshot(**{**DEFAULTS, "prior": default_prior(None), "mission_time": usual_mission(None)})
        given = (data, prior, method, loss, level, mission_time, two_sided, quantity, life_reliability)
        self.update(**dict(zip(INPUTS, given, strict=True)))

    def update(self, **inputs: Any) -> None:
        """Set several traits at once, with one recomputation."""
        self.edit({}, **inputs)

    def edit(self, drafts: Mapping[str, Draft | None], sampled: Estimate | None = None, /, **inputs: Any) -> None:
        """Internal: set inputs together with what was typed for them. Setting an input drops its old draft."""
        if unknown := set(inputs) - set(INPUTS):
            raise SettingError(f"A study has no input {min(unknown)!r}.", min(unknown), f"It has {', '.join(INPUTS)}.")
        try:
            given = self._given | {name: _CHECKS[name](value) for name, value in inputs.items()}
        except EstimationError as error:
            raise SettingError(error.cause, error.place, error.cure) from None
        merged = {**self.drafts, **dict.fromkeys(inputs), **drafts}
        kept = {name: draft for name, draft in merged.items() if draft is not None}
        old, new = self.snapshot, self._next(given, kept, inputs)
        if sampled:
            new = replace(new, estimates={**new.estimates, sampled.method: sampled})
        outputs = {"result": new.result, "error": new.error}
        self._given, self.drafts, self.snapshot = given, kept, new
        for watcher in tuple(self._watchers):
            watcher()
        for name, value in (new.inputs() | outputs).items():
            # An observer may have changed the study again, and then its news is the newer.
            if value != getattr(old, name) and value == getattr(self, name):
                self.notify_change(Bunch(name=name, old=getattr(old, name), new=value, owner=self, type="change"))

    def _next(self, given: dict[str, Any], drafts: Mapping[str, Draft], changed: Mapping[str, Any]) -> Snapshot:
        old, values = self.snapshot, dict(given)
        # While the table has a fault there are no data, and what follows the data stays as it was.
        follow = given["data"] is not None and (
            given["data"] is not old.data or bool({"prior", "mission_time"} & set(changed))
        )
        if given["prior"] is None:
            values["prior"] = default_prior(given["data"]) if follow or "prior" in changed else old.prior
        if given["mission_time"] is None:
            values["mission_time"] = usual_mission(given["data"]) if follow else old.mission_time
        problem = next((drafts[name].problem for name in INPUTS if name in drafts and drafts[name].problem), "")
        same = values["data"] is old.data and (values["prior"], values["loss"]) == (old.prior, old.loss)
        if same and problem == old.problem and values["prior"] is old.prior and values == old.inputs():
            return old
        return Snapshot(**values, problem=problem, estimates=old.estimates if same else {})

    def watch(self, watcher: Callable[[], None]) -> Callable[[], None]:
        """Internal: call `watcher` after every edit. The function returned stops that."""
        self._watchers.append(watcher)
        return lambda: self._watchers.remove(watcher)

    @property
    def given(self) -> dict[str, Any]:
        """Internal: the inputs, with None for those that follow the data."""
        return dict(self._given)

    def to_code(self) -> str:
        """Python that rebuilds this study."""
        from .io.code import study_code

        return study_code(self.snapshot)

    def save(self, path: Path) -> None:
        """Write the study as JSON, with anything that is typed but not yet valid."""
        from .io import study_file, writing

        writing.write(path, study_file.dumps(self._given, self.drafts))

    @classmethod
    def load(cls, path: Any) -> Self:
        """Open a saved study, from a path or a file object. A damaged or newer file raises `DataError`."""
        study = cls()
        study.reopen(path)
        return study

    def reopen(self, source: Any) -> None:
        """Internal: become the saved study, or stay as it is if that cannot be read."""
        from .io import study_file
        from .reading import sources

        inputs, drafts = study_file.loads(sources.content(source))
        try:
            self.edit({**dict.fromkeys(self.drafts), **drafts}, **inputs)
        except SettingError as error:
            raise study_file.damaged(str(error)) from None

    def report(self, path: Path) -> None:
        """Write a report as one printable HTML file."""
        from .io import report, writing

        if (ending := PurePath(path).suffix.lower()) not in ("", ".html", ".htm"):
            raise EstimationError(
                f"A report is HTML, not {ending}.", cure="Name it .html, and print it from a browser."
            )
        writing.write(path, report.html(self.snapshot, self.drafts))

    def export(self, path: Path, table: str = "results") -> None:
        """Write the "results" or the "data" to a .csv or .xlsx file."""
        from .io import exports, writing

        writing.write(path, exports.exported(self.snapshot, table, PurePath(path).suffix))

    def to_frame(self) -> "pd.DataFrame":
        """Every figure under every method, with limits. A method that has no result gives its reason."""
        from .io.exports import results_frame

        return results_frame(self.snapshot)

    def plot(self, view: str = "reliability", **options: str) -> "Figure":
        """A view of `CredibleLimitPlot` as a matplotlib figure."""
        from .io.figures import drawn
        from .present.views import chart

        return drawn(chart(self.snapshot, view, options))

    def __repr__(self) -> str:
        from .present.answer import answer

        return f"<Study: {' '.join(answer(self.snapshot))}>"

    def _repr_html_(self) -> str:
        from .present.answer import static_summary

        return static_summary(self.snapshot)
