"""All the widgets, under the answer."""

from typing import Any

from IPython.display import display
from ipywidgets import HBox, VBox

from ..core.data.base import times_of
from ..core.models.registry import with_defaults
from ..io import exports, study_file
from ..present.answer import answer
from ..present.markup import Node, el
from ..study import Study
from . import fields, table
from .base import StudyWidget
from .control import Control
from .credible_limit_plot import CredibleLimitPlot
from .data_editor import DataEditor
from .demonstration_planner import DemonstrationPlanner
from .estimator_panel import EstimatorPanel
from .prior_picker import PriorPicker

_TABS = {"Data": DataEditor, "Prior": PriorPicker, "Plan": DemonstrationPlanner}
_EXPORTS = ("data.csv", "data.xlsx", "results.csv", "results.xlsx")
_MOST_ROWS_AS_CODE = 600
_STATIC = "This is the study as it was when the cell ran. Run the cell for the live dashboard."


class Dashboard(StudyWidget):
    """The answer in a sentence, over the data, the prior, the plan, the plots and the methods.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    """

    css_class = "eb-dashboard"

    def __init__(self, study: Study | None = None, **traits: Any) -> None:
        super().__init__(study, **traits)
        self._tab_bar, self._pages = self._own(Control(self.act)), dict[str, StudyWidget]()
        self._tab, self._panel = "Data", ""
        self._inputs = VBox(_dom_classes=("eb-inputs",))
        outputs = VBox([CredibleLimitPlot(self.study), EstimatorPanel(self.study)], _dom_classes=("eb-outputs",))
        self.children = [self._control, self._own(HBox([self._inputs, outputs], _dom_classes=("eb-columns",)))]
        # As the picker would, though it is not made until its tab is opened.
        if (prior := with_defaults(self.study.prior, self.study.data)) != self.study.prior:
            self.study.prior = prior
        self._open(self._tab)
        self._draw()

    def _open(self, tab: str) -> None:
        """A page is made when it is first opened, and leaves the screen when another is."""
        self._tab = tab
        if tab not in self._pages:
            self._pages[tab] = self._own(_TABS[tab](self.study))
        for name, page in self._pages.items():
            page.set_on_screen(name == tab)
        self._inputs.children = [self._tab_bar, self._pages[tab]]

    def _file(self, name: str) -> bytes:
        study = self.study
        if name == "study.json":
            return study_file.dumps(study.given, study.drafts)
        if name == "study.py":
            return study.to_code().encode()
        if name == "report.html":
            from ..io import report  # It brings in matplotlib.

            return report.html(study.snapshot, study.drafts)
        kind, dot, ending = name.partition(".")
        return exports.exported(study.snapshot, kind, dot + ending)

    def handle(self, key: str, value: Any) -> None:
        if key == "tab":
            self._open(value)
        elif key == "panel":
            self._panel = "" if self._panel == value else value
        elif key == "open":
            self.study.reopen(table.content(value))
        else:
            self._control.download(value, self._file(value))

    def _ipython_display_(self) -> None:
        """A viewer that knows widgets but has no kernel ignores their fallback, so the summary is its own output.

        The stylesheet, which loads only with a live widget, hides it.
        """
        bundle = self._repr_mimebundle_()
        summary = bundle.pop("text/html")
        display(bundle, raw=True)
        display({"text/html": f'<div class="eb-static">{summary}<p><em>{_STATIC}</em></p></div>'}, raw=True)

    def _opened_panel(self) -> Node | None:
        if self._panel == "Export":
            return fields.row(*(fields.button("download", name, name) for name in _EXPORTS), cls="eb-box eb-tight")
        if self._panel != "Code":
            return None
        short = self.study.data is None or len(times_of(self.study.data)) < _MOST_ROWS_AS_CODE
        code = self.study.to_code() if short else "# The data are too long to show here. Download the code."
        download = fields.row(fields.button("download", "Download study.py", "study.py"))
        return fields.form(el("pre", code, tabindex=0), download, cls="eb-box", key="code")

    def refresh(self) -> None:
        headline, classical = answer(self.study.snapshot)
        cls = "eb-answer eb-withdrawn" if self.study.error else "eb-answer"
        buttons = fields.row(
            fields.upload("open", "Open", ".json"),
            fields.button("download", "Save", "study.json", title="Download the study, to open later"),
            fields.button("download", "Report", "report.html", title="Download a printable report"),
            *(fields.button("panel", x, x, aria_pressed=str(self._panel == x).lower()) for x in ("Export", "Code")),
            cls="eb-tight",
        )
        said = el("p", el("strong", headline), el("span", classical, cls="eb-muted"), cls=cls, role="status")
        self._control.show(
            el("div", said, buttons, cls="eb-head", data_id="head"), fields.problem(self._message), self._opened_panel()
        )
        self._tab_bar.show(fields.tabs("tab", "Inputs", {name: name for name in _TABS}, self._tab))
