"""The model and its prior."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..core.basics.errors import DataError, EstimationError, in_words
from ..core.basics.values import arguments_of
from ..core.models.model import Argument
from ..core.models.registry import MODELS, with_defaults
from ..core.priors.conjugate import Prior, origin_of
from ..core.priors.hyperpriors import SHAPES
from ..core.priors.past_tests import FITS, PastTests, Pool
from ..drafts import Draft
from ..editing.priors import ends, example_history, fields_of, parameters_of, prior_from
from ..editing.sheet import Sheet
from ..present import priors
from ..present.densities import prior_chart
from ..present.markup import Node, el
from ..study import Study
from . import fields, table
from .base import InputWidget
from .chart_view import ChartView, legend
from .control import Control
from .switching import to_model

_SHAPES = {"Fixed": "Fixed", **{name: name.replace("LogU", "Log-u") for name in SHAPES}}
_ENDS = {"value": "value", "low": "from", "high": "to", "root": "root"}
_MODES = {
    "own": "Your own values",
    "belief": "A belief in words",
    "history": "From past tests",
    "jeffreys": "Jeffreys' prior",
}


class PriorPicker(InputWidget):
    """The model and its prior: by preset, by slider, by a belief in words, or from past tests.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.

    Attributes
    ----------
    value : prior
        A trait. While the form has a fault, it keeps the last valid prior.
    """

    css_class = "eb-prior-picker"
    input_name = "prior"

    def __init__(self, study: Study | None = None, **traits: Any) -> None:
        super().__init__(study, **traits)
        self._table, self._history = table.Table("Past tests", 6), table.History[Sheet]()
        self._picture, self._foot = self._own(ChartView(128)), self._own(Control())
        self._drawn: object = None
        self._derived: tuple[Prior, dict[str, Any]] | None = None
        self.children = [self._control, self._picture, self._foot]
        self._start()

    @property
    def _draft(self) -> Draft:
        if draft := self.study.drafts.get("prior"):
            return draft
        if self._derived is None or self._derived[0] is not self.study.prior:
            self._derived = self.study.prior, fields_of(self.study.prior)
        return Draft(self._derived[1])

    def _apply(self, **changes: Any) -> None:
        typed = {**self._draft.fields, **changes}
        try:
            prior = with_defaults(prior_from(typed), self.study.data)
        except (DataError, EstimationError) as error:
            place = "" if isinstance(error, DataError) else "pool" if isinstance(error.cure, Pool) else error.place.name
            said = in_words(error) if place == "pool" else str(error)
            self.study.edit(
                {"prior": Draft(typed, f"Past tests: {said}" if isinstance(error, DataError) else said, place)}
            )
        else:
            if typed.get("reference_time") == "":
                typed["reference_time"] = fields_of(prior)["reference_time"]
            self.study.edit({"prior": Draft(typed)}, prior=prior)

    def _presets(self) -> dict[str, Prior]:
        own = {k: v for k, v in arguments_of(self.study.prior).items() if k == "reference_time"}
        return {name: replace(x, **own) for name, x in MODELS[self.study.snapshot.model.name].presets.items()}

    def _start_from(self, source: str) -> None:
        typed = self._draft.fields
        if preset := self._presets().get(source):
            self._apply(**{key: x for key, x in fields_of(preset).items() if key not in ("history", "median", "low")})
        elif source == "own" and typed["mode"] != "own":
            self._apply(**{key: x for key, x in fields_of(self.study.prior).items() if "." in key}, mode="own")
        else:
            self._apply(mode=source)

    def handle(self, key: str, value: Any) -> None:
        if key == "model":
            drafts, inputs = to_model(self.study, value, self.study.data)
            self._history = table.History()
            self.study.edit(drafts, **inputs)
        elif key == "source":
            self._start_from(value)
        elif key.partition(":")[0] in table.KEYS:
            self._apply(history=self._table.edited(self._draft.fields["history"], key, value))
        elif key in ("undo", "redo"):
            self._apply(history=self._history.step(key) or self._draft.fields["history"])
        elif key == "clear":
            self._apply(history=Sheet.of(self._draft.fields["history"].layout, {}))
        elif key == "example":
            self._apply(history=example_history(self._draft.fields["model"]))
        else:
            self._apply(**{key: value})

    def _parameter(self, spec: Argument, draft: Draft) -> Node:
        label, shape = spec.label.format(self.study.snapshot.time_unit), draft.fields[f"{spec.name}.shape"]
        numbers = (
            fields.entry(
                key := f"{spec.name}.{end}",
                _ENDS[end],
                draft.fields[key],
                None if end == "root" else spec.span,
                faulty=draft.place,
                name=label if end == "value" else f"{label}, {_ENDS[end]}",
            )
            for end in ends(shape)
        )
        shapes = fields.select(f"{spec.name}.shape", label, _SHAPES, shape, name=f"{label}, hyperprior", cls="eb-long")
        return fields.form(shapes, *numbers, cls="eb-group", key=spec.name)

    def _own_values(self, draft: Draft) -> list[Node | None]:
        typed, unit = draft.fields, self.study.snapshot.time_unit
        form: list[Node | None] = [self._parameter(spec, draft) for spec in parameters_of(MODELS[typed["model"]])]
        if "reference_time" in typed:
            label = f"Reference time, t₀ ({unit})"
            form.append(
                fields.form(
                    fields.entry("reference_time", label, typed["reference_time"], faulty=draft.place, cls="eb-long")
                )
            )
        if "family" in typed:
            families = {"beta": "Beta(a, b)", "gamma": "Gamma(a, b)"}
            form.insert(
                1,
                fields.form(
                    fields.select("family", "Prior on the rate in use", families, typed["family"], cls="eb-long"),
                    key="family",
                ),
            )
        return form

    def _belief(self, draft: Draft) -> list[Node | None]:
        belief, snapshot = MODELS[draft.fields["model"]].belief, self.study.snapshot
        assert belief is not None
        step = 0.001 if snapshot.model.counts_units else None
        rows = [(x.name, x.label.format(snapshot.time_unit), x.span, step) for x in (belief.median, belief.low)]
        return [
            fields.form(
                el("p", label),
                fields.entry(key, "", draft.fields[key], span, step, faulty=draft.place, name=label),
                cls="eb-group",
                key=key,
            )
            for key, label, span, step in (*rows, ("sureness", "How sure that it is above that (%)", (55, 99), 1))
        ]

    def _past_tests(self, draft: Draft) -> list[Node | None]:
        sheet = draft.fields["history"]
        self._history.record(sheet, len(sheet))
        faults = table.faults_in(lambda: prior_from(draft.fields)) if draft.problem else {}
        return [
            *self._table.markup(sheet, self.study.snapshot.time_unit, faults),
            fields.row(
                fields.select(
                    "fit", "Fit by", {x: x.title().replace("Pooled", "Pooling") for x in FITS}, draft.fields["fit"]
                ),
                *self._history.buttons()[:1],
                fields.button("clear", "Clear") if sheet.filled().any() else fields.button("example", "Example"),
                cls="eb-tight",
            ),
        ]

    def _header(self, typed: Mapping[str, Any]) -> Node:
        presets = self._presets()
        modes = _MODES if MODELS[typed["model"]].belief else {"own": _MODES["own"]}
        preset = next((name for name, prior in presets.items() if prior == self.study.prior), "own")
        source = preset if typed["mode"] == "own" else typed["mode"]
        return fields.form(
            fields.select(
                "model", "Model", {name: x.label for name, x in MODELS.items()}, typed["model"], cls="eb-wide"
            ),
            fields.select("source", "Prior", {**{name: name for name in presets}, **modes}, source, cls="eb-wide"),
            key="header",
        )

    def _follow(self) -> None:
        # Filled in once, so that editing the data does not move the prior.
        prior = with_defaults(self.study.prior, self.study.data)
        if "prior" not in self.study.drafts and prior != self.study.prior:
            self.study.prior = prior
        else:
            super()._follow()

    def refresh(self) -> None:
        draft, snapshot = self._draft, self.study.snapshot
        body = {"own": self._own_values, "belief": self._belief, "history": self._past_tests}.get(draft.fields["mode"])
        said = f"{priors.worth(snapshot.prior, snapshot.time_unit)} {priors.stated(snapshot.prior, snapshot.time_unit)}"
        pool = (
            fields.row(fields.button("fit", "Pool them", "pooled", cls="eb-primary")) if draft.place == "pool" else None
        )
        self._control.show(
            self._header(draft.fields),
            *(body(draft) if body else ()),
            fields.problem(self._message or draft.problem),
            pool,
            None if draft.problem else el("p", said.strip(), cls="eb-group", data_id="worth"),
        )
        if (
            state := (
                snapshot.prior,
                snapshot.method == "bayes",
                snapshot.time_unit,
                draft.problem,
                draft.fields["mode"],
            )
        ) != self._drawn:
            self._drawn = state
            self._draw_picture(draft)

    def _draw_picture(self, draft: Draft) -> None:
        try:
            if draft.problem:
                raise EstimationError("No prior to draw.")
            from_history = isinstance(origin_of(self.study.prior), PastTests)
            chart = (priors.shrinkage_chart if from_history else prior_chart)(self.study.snapshot)
        except EstimationError as error:
            self._picture.blank(str(error))
            self._foot.show()
        else:
            self._picture.draw(chart)
            self._foot.show(
                legend(chart) if any(one.label for one in chart.series) else None, fields.remark(chart.caption)
            )
