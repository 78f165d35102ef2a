"""All the widgets, under the answer."""

from IPython.display import display
from ipywidgets import HBox, VBox

from ..core.data.base import times_of
from ..io import exports, study_file
from ..present.answer import answer
from ..present.markup import Node, el
from ..study import Study
from . import fields, table
from .actions import Action, Upload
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


class ChooseTab(Action, key="tab"):
    value: str


class GoToTab(ChooseTab, key="go-to"):
    pass


class TogglePanel(Action, key="panel"):
    value: str


class OpenStudy(Action, key="open"):
    value: Upload


class Download(Action, key="download"):
    value: str
    """The name of the file."""


class Dashboard(StudyWidget):
    """The answer in a sentence, over the data, the prior, the plan, the plots and the methods.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    """

    _css_class = "eb-dashboard"
    _actions = (ChooseTab, GoToTab, TogglePanel, OpenStudy, Download)

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._tab_bar, self._pages = self._own(Control(self._receive)), dict[str, StudyWidget]()
        self._tab, self._panel = "Data", ""
        self._inputs = VBox(_dom_classes=("eb-inputs",))
        outputs = VBox([CredibleLimitPlot(self.study), EstimatorPanel(self.study)], _dom_classes=("eb-outputs",))
        self.children = [self._control, self._own(HBox([self._inputs, outputs], _dom_classes=("eb-columns",)))]
        self._open(self._tab)
        self._draw()

    def _open(self, tab: str) -> None:
        """A page is made when it is first opened, and leaves the screen when another is."""
        self._tab = tab
        if tab not in self._pages:
            self._pages[tab] = self._own(_TABS[tab](self.study))
        for name, page in self._pages.items():
            page._set_on_screen(name == tab)
        self._inputs.children = [self._tab_bar, self._pages[tab]]

    def _file(self, name: str) -> bytes:
        state = self._state
        if name == "study.json":
            return study_file.dumps(state.given, state.drafts)
        if name == "study.py":
            return self.study.to_code().encode()
        if name == "report.html":
            from ..io import report  # It brings in matplotlib.

            return report.html(state)
        kind, dot, ending = name.partition(".")
        return exports.exported(state.snapshot, kind, dot + ending)

    def _handle(self, action: Action) -> None:
        match action:
            case ChooseTab(tab):
                self._open(tab)
            case TogglePanel(panel):
                self._panel = "" if self._panel == panel else panel
            case OpenStudy(upload):
                self._state.reopen(*study_file.loads(table.content(upload)))
            case Download(name):
                self._control.download(name, self._file(name))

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
            return fields.row(*(fields.button(Download(name), name) for name in _EXPORTS), cls="eb-box eb-tight")
        if self._panel != "Code":
            return None
        short = self.study.data is None or len(times_of(self.study.data)) < _MOST_ROWS_AS_CODE
        code = self.study.to_code() if short else "# The data are too long to show here. Download the code."
        download = fields.row(fields.button(Download("study.py"), "Download study.py"))
        return fields.form(el("pre", code, tabindex=0), download, cls="eb-box", key="code")

    def _cure(self) -> Node | None:
        failure = self._state.snapshot.failure
        if failure and failure.place.name == "coefficient" and self._tab != "Prior":
            return fields.button(GoToTab("Prior"), "State it", cls="eb-primary")
        return None

    def _refresh(self) -> None:
        headline, classical = answer(self._state.snapshot)
        cls = "eb-answer eb-withdrawn" if self.study.error else "eb-answer"
        buttons = fields.row(
            fields.upload(OpenStudy(Upload()), "Open", ".json"),
            fields.button(Download("study.json"), "Save", title="Download the study, to open later"),
            fields.button(Download("report.html"), "Report", title="Download a printable report"),
            *(fields.button(TogglePanel(x), x, aria_pressed=str(self._panel == x).lower()) for x in ("Export", "Code")),
            cls="eb-tight",
        )
        said = el(
            "p", el("strong", headline), el("span", classical, cls="eb-muted"), self._cure(), cls=cls, role="status"
        )
        self._control.show(
            el("div", said, buttons, cls="eb-head", data_id="head"), fields.problem(self._message), self._opened_panel()
        )
        self._tab_bar.show(fields.tabs(ChooseTab, "Inputs", {name: name for name in _TABS}, self._tab))
