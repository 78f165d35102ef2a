"""The settings of the analysis, and the methods side by side."""

from typing import Any

from ..core.basics.arguments import fraction, positive
from ..core.basics.errors import EstimationError
from ..core.basics.formats import editable
from ..core.data.base import longest_time
from ..core.inference.losses import NAMED_LOSSES, GeneralEntropyLoss, LinexLoss, Loss, WeightedLoss
from ..core.models.figures import METHODS
from ..drafts import Draft
from ..editing import typed
from ..present import answer
from ..present.chart import Scale
from ..present.formulas import formulas
from ..present.markup import Node
from ..snapshot import usual_mission
from ..study import Study
from . import fields
from .base import StudyWidget

_LOSSES: dict[str, tuple[str, Any, str, str]] = {
    "weighted": ("Weighted", WeightedLoss, "l", "1"),
    "general": ("General entropy", GeneralEntropyLoss, "q", "0.5"),
    "linex": ("LINEX", LinexLoss, "k", "10"),
}
"""Those with a constant: label, class, the constant's name, and a value to start from."""


def _loss_fields(loss: str | Loss) -> dict[str, str]:
    for name, (_, kind, constant, _) in _LOSSES.items():
        if isinstance(loss, kind):
            return {"loss": name, "constant": editable(getattr(loss, constant))}
    return {"loss": next(name for name, x in NAMED_LOSSES.items() if loss in (name, x)), "constant": ""}


def _value(name: str, texts: dict[str, str]) -> Any:
    if name == "level":
        return typed.percentage(texts, name, "Level")
    if name == "mission_time":
        return positive("The mission time", typed.number(texts, name, "Mission time"))
    if name == "life_reliability":
        return fraction("The reliability", typed.number(texts, name, "Reliability"))
    if texts["loss"] not in _LOSSES:
        return texts["loss"]
    _, kind, constant, _ = _LOSSES[texts["loss"]]
    return kind(typed.number(texts, "constant", constant))


class EstimatorPanel(StudyWidget):
    """The method, loss, level and mission time, with every method's estimate and limits.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    """

    css_class = "eb-estimator-panel"

    def __init__(self, study: Study | None = None, **traits: Any) -> None:
        super().__init__(study, **traits)
        self._shows = {"digits": False, "formula": False}
        self.children = [self._control]
        self._draw()

    def _texts(self) -> dict[str, str]:
        study = self.study
        texts = {name: editable(getattr(study, name)) for name in ("mission_time", "life_reliability")}
        texts |= {"level": typed.as_percentage(study.level), **_loss_fields(study.loss)}
        return texts | {key: x for draft in self._faulty() for key, x in draft.fields.items()}

    def _faulty(self) -> list[Draft]:
        names = ("level", "mission_time", "life_reliability", "loss")
        return [self.study.drafts[name] for name in names if name in self.study.drafts]

    def handle(self, key: str, value: Any) -> None:
        if key in self._shows:
            self._shows[key] = value
        elif key in ("method", "quantity", "two_sided"):
            self.study.update(**{key: value == "two" if key == "two_sided" else value})
        elif key == "loss":
            self._type("loss", {"loss": value, "constant": _LOSSES[value][3] if value in _LOSSES else ""}, "constant")
        elif key == "constant":
            self._type("loss", {"loss": self._texts()["loss"], key: value}, key)
        else:
            self._type(key, {key: value}, key)

    def _type(self, name: str, texts: dict[str, str], place: str) -> None:
        try:
            value = _value(name, texts)
        except EstimationError as error:
            self.study.edit({name: Draft(texts, str(error), place)})
        else:
            self.study.update(**{name: value})

    def _mission_span(self) -> tuple[tuple[float, float], float]:
        data = self.study.data
        longest = max(longest_time(data) if data else 0, usual_mission(data))
        high = longest if self.study.snapshot.model.counts_units else Scale.around("", [0, 2 * longest]).high
        step = float(f"1e{int(f'{high / 100:e}'.split('e')[1])}")
        return (step, high), step

    def _controls(self) -> list[Node]:
        snapshot, texts = self.study.snapshot, self._texts()
        places = {draft.place for draft in self._faulty()}
        places |= {"mission_time"} if snapshot.failure and snapshot.failure.place.name == "at" else set()

        def entry(key: str, label: str, *slider: Any, cls: str = "") -> Node:
            return fields.entry(key, label, texts[key], *slider, faulty=key if key in places else "", cls=cls)

        losses = {name: name.title() for name in NAMED_LOSSES} | {name: x[0] for name, x in _LOSSES.items()}
        has_loss = snapshot.method != "mle" or snapshot.loss != "squared" or "constant" in places
        methods = {name: METHODS[name].label for name in (*answer.methods_shown(snapshot), snapshot.method)}
        figures = {name: snapshot.model.figures[name].label for name in snapshot.model.figures}
        has_life = snapshot.shown == "reliable_life" or "life_reliability" in places
        return [
            fields.row(
                fields.select("method", "Method", methods, snapshot.method),
                fields.select("loss", "Loss", losses, texts["loss"]) if has_loss else None,
                entry("constant", _LOSSES[texts["loss"]][2], cls="eb-short") if texts["loss"] in _LOSSES else None,
                entry("level", "Level (%)", cls="eb-short"),
                fields.select(
                    "two_sided",
                    "",
                    {"one": "One-sided", "two": "Two-sided"},
                    "two" if snapshot.two_sided else "one",
                    name="Sides",
                ),
            ),
            fields.row(
                fields.select("quantity", "Figure", figures, snapshot.shown) if len(figures) > 1 else None,
                entry("life_reliability", "at reliability", cls="eb-short") if has_life else None,
                entry("mission_time", f"Mission time ({snapshot.time_unit})", *self._mission_span()),
                fields.checkbox("digits", "Digits", self._shows["digits"]),
                fields.checkbox("formula", "Formula", self._shows["formula"]),
            ),
        ]

    def refresh(self) -> None:
        snapshot = self.study.snapshot
        unexplained = snapshot.problem or snapshot.data is None
        self._control.show(
            *self._controls(),
            answer.methods_table(snapshot, 8 if self._shows["digits"] else 3),
            fields.problem(self._message),
            fields.problem(snapshot.error if unexplained else "", "withdrawn"),
            answer.notes(snapshot.result.notes if snapshot.result else ()),
            formulas(snapshot) if self._shows["formula"] else None,
        )
