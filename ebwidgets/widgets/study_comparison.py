"""Two studies side by side."""

from ..core.basics.errors import Refusal
from ..present.together.comparison import ComparisonFinding
from ..study import Study
from . import fields
from .several import EditStudy, SeveralStudies


class StudyComparison(SeveralStudies):
    """Both curves, the chance that the second product is the better, and limits on the ratio of their risks.

    Parameters
    ----------
    first, second : Study
        A classical one joins with Jeffreys' prior.
    at, level : float, optional
        To start from. By default, the shorter of their mission times, and the first one's level.
    """

    _css_class = "eb-study-comparison"

    def __init__(
        self, first: Study, second: Study, *, at: float | None = None, level: float | None = None, **traits: object
    ) -> None:
        if not (isinstance(first, Study) and isinstance(second, Study)) or first is second:
            raise TypeError("StudyComparison takes two different studies, as in StudyComparison(Study(a), Study(b)).")
        super().__init__([first, second], at, level, **traits)
        self._draw()

    def _find(self) -> ComparisonFinding:
        return ComparisonFinding(self._joined, *self._time_and_level())

    def _refresh(self) -> None:
        outcome = self._outcome
        self._catch_up_with(outcome)
        edits = (
            fields.button(EditStudy(str(index)), f"Edit {part.name}", cls="eb-clipped", **self._edit_marks(index))
            for index, part in enumerate(self._joined)
        )
        card = self._card(*self._settings(), fields.row(*edits, cls="eb-tight eb-push"))
        self._control.show(card, fields.problem(self._message))
        self._draw_chart_bar()
        caption = fields.remark(self._chart.chart.caption if self._chart.chart else "")
        self._below.show(caption, None if isinstance(outcome, Refusal) else outcome.table())
        self.children = [self._control, *self._editing_part(), self._bar, self._chart, self._below]
