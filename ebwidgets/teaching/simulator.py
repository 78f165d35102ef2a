"""A product with a hidden reliability, to test one unit at a time."""

import numpy as np

from ..core.basics.arguments import fraction, whole
from ..core.basics.arrays import Array
from ..core.basics.errors import EstimationError, in_words
from ..core.basics.formats import counted, given, probability
from ..core.basics.jobs import Job
from ..core.priors.conjugate import BetaPrior
from ..present.answer import answer
from ..present.markup import el
from ..study import Study, keeper_of
from ..widgets import fields
from ..widgets.actions import Action
from ..widgets.base import StudyWidget
from ..widgets.chart_markup import legend
from ..widgets.chart_view import ChartView
from ..widgets.control import Control
from .experiment import Outcomes, progress_chart, repeats_chart, trial

_REPEATS = 100
_MOST_MARKS = 120


class TestUnits(Action, key="test"):
    value: str


class Reveal(Action, key="reveal"):
    pass


class Repeat(Action, key="repeat"):
    pass


class StartAgain(Action, key="reset"):
    pass


class Simulator(StudyWidget):
    """Test units of a product whose true reliability is hidden. Its tests take the place of the study's data.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, with no data and `BetaPrior()`. Units are tested to its mission time.
    truth : float, optional
        By default a secret draw from 0.7 to 0.98.
    seed : int, optional
        The same seed gives the same product and the same failures.

    Examples
    --------
    >>> simulator = Simulator(truth=0.9, seed=1)
    >>> simulator.test(10)
    >>> simulator.study.data.total_units, simulator.reveal()
    (10, 0.9)
    >>> simulator.close()
    """

    _css_class = "eb-simulator"
    _actions = (TestUnits, Reveal, Repeat, StartAgain)

    def __init__(
        self, study: Study | None = None, *, truth: float | None = None, seed: int | None = None, **traits: object
    ) -> None:
        if isinstance(study, Study) and study.data is not None and keeper_of(study):
            cause = "This study is kept in a file, and the simulator would erase its data there."
            raise EstimationError(cause, "study", "Give the simulator a study of its own.")
        self._fixed_truth = None if truth is None else fraction("truth", truth)
        self._random = np.random.default_rng(seed)
        super().__init__(study or Study(None, BetaPrior()), **traits)
        self._chart, self._foot = self._own(ChartView(220)), self._own(Control())
        self._drawn: object = None
        self._outcomes = Outcomes(self._state.snapshot)
        self.children = [self._control, self._chart, self._foot]
        self.reset()

    def reset(self) -> None:
        """Start again with no tests and, unless the truth was given, a new product."""
        self._truth = self._fixed_truth or round(self._random.uniform(0.7, 0.98), 2)
        self._failed, self._revealed = np.zeros(0, bool), False
        self._repeats: Array | None = None
        self.study.update(data=None, mission_time=self.study.mission_time)

    def test(self, units: int = 1) -> None:
        """Test some more units."""
        self._failed = np.append(self._failed, self._random.random(whole("units", units, 1)) > self._truth)
        self._repeats = None
        self.study.data = trial(self._state.snapshot, len(self._failed), int(self._failed.sum()))

    def reveal(self) -> float:
        """Show the true reliability, and return it."""
        self._revealed = True
        self._draw()
        return self._truth

    def repeat(self) -> None:
        """Run the whole test so far a hundred times more, and show which limits miss the truth."""
        if not len(self._failed):
            raise EstimationError("Test some units first, to set the size of the test.")
        self._repeats = self._random.binomial(len(self._failed), 1 - self._truth, _REPEATS)
        self.reveal()

    def _handle(self, action: Action) -> None:
        match action:
            case TestUnits(units):
                self.test(int(units))
            case Reveal():
                self.reveal()
            case Repeat():
                self.repeat()
            case StartAgain():
                self.reset()

    def _build(self) -> Job[None]:
        snapshot, units = self._state.snapshot, len(self._failed)
        if any(
            x != getattr(self._outcomes.snapshot, k)
            for k, x in snapshot.inputs().items()
            if k not in ("data", "quantity")
        ):
            self._outcomes = Outcomes(snapshot)
        try:
            if not units:
                raise EstimationError("The limit will be drawn here, unit by unit.")
            if snapshot.problem:
                raise EstimationError(snapshot.problem)
            if self._repeats is None:
                job = progress_chart(self._outcomes, self._failed, self._truth if self._revealed else None)
            else:
                job = repeats_chart(self._outcomes, units, self._repeats, self._truth)
            self._chart.draw((yield from job))
        except EstimationError as error:
            self._chart.blank(in_words(error))

    def _refresh(self) -> None:
        snapshot, failed = self._state.snapshot, self._failed
        wanted = snapshot, self._revealed, id(self._repeats)
        if wanted != self._drawn:
            self._drawn, self._job = wanted, self._build()
        self._advance()
        time = f"{given(snapshot.mission_time)} {snapshot.time_unit}"
        truth = f"The truth is {probability(self._truth)}." if self._revealed else "The truth is hidden."
        said = answer(snapshot)[0] if len(failed) else f"Will a unit last {time}? Test some and see."
        tally = f"{counted(len(failed), 'unit')} tested, {counted(failed.sum(), 'failure')}. {truth}"
        marks = (el("span", "✗" if x else "●", cls="eb-failed" if x else None) for x in failed[-_MOST_MARKS:])
        self._control.show(
            el(
                "p",
                el("strong", said),
                el("span", tally, cls="eb-muted"),
                cls="eb-answer",
                role="status",
                data_id="said",
            ),
            fields.row(
                fields.button(TestUnits("1"), "Test one", cls="eb-primary"),
                fields.button(TestUnits("10"), "Test ten", cls="eb-primary"),
                fields.button(Reveal(), "Reveal", disabled=self._revealed),
                fields.button(Repeat(), "Repeat 100 times", disabled=not len(failed)),
                fields.button(StartAgain(), "Start again"),
                fields.progress(self._progress),
                cls="eb-tight",
            ),
            el("p", *marks, cls="eb-units", aria_hidden="true", data_id="units"),
            fields.problem(self._message),
            legend(self._chart.chart),
        )
        chart = None if self._job else self._chart.chart
        self._foot.show(el("p", chart.caption, role="status") if chart and chart.caption else None)
