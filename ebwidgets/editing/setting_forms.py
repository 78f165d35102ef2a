"""The settings of an analysis that are typed: the loss, the level, the times and the requirement."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

from ..core.basics.arguments import fraction, positive
from ..core.basics.errors import EstimationError, restated
from ..core.basics.formats import editable
from ..core.inference.losses import GeneralEntropyLoss, LinexLoss, Loss, WeightedLoss
from ..snapshot import Snapshot
from . import typed

NumberSetting = Literal["level", "mission_time", "life_reliability"]
NUMBER_SETTINGS: tuple[NumberSetting, ...] = ("level", "mission_time", "life_reliability")


def setting_from(name: NumberSetting, text: str) -> float:
    try:
        if name == "level":
            return typed.percentage(text, name, "Level")
        if name == "mission_time":
            return positive("The mission time", typed.number(text, name, "Mission time"))
        return fraction("The reliability", typed.number(text, name, "Reliability"))
    except EstimationError as error:
        raise restated(error, place=name) from None


def without_unit(text: str, unit: str) -> str:
    """People type "8000 h" into a box that is already in hours. Any other unit stays, and is refused."""
    bare = text.strip().removesuffix(unit).strip()
    return text if typed.fault_in(bare) else bare


def requirement_from(text: str, snapshot: Snapshot) -> float | None:
    """It is typed in the unit that the figure is shown in. A reliability can be a percentage."""
    figure = snapshot.figure
    if not text.strip():
        return None
    if figure.high == 1 and text.strip().endswith("%"):
        return typed.percentage(text, "requirement", "Required")
    value = (
        typed.number(without_unit(text, figure.unit_in(snapshot.time_unit)), "requirement", "Required") / figure.factor
    )
    if not figure.low < value < figure.high:
        cure = "Type one such as 0.95, or 95%." if figure.high == 1 else "Type one above 0."
        cause = f"Required: {text.strip()} is not a possible {figure.label.lower()}."
        raise EstimationError(cause, "requirement", cure)
    return value


def text_of_requirement(snapshot: Snapshot) -> str:
    required = snapshot.required
    return "" if required is None else editable(float(f"{required * snapshot.figure.factor:.12g}"))


def text_of_setting(name: NumberSetting, value: float) -> str:
    return typed.as_percentage(value) if name == "level" else editable(value)


class LossWithConstant(NamedTuple):
    label: str
    kind: type[WeightedLoss | GeneralEntropyLoss | LinexLoss]
    symbol: str
    start: str


LOSSES_WITH_CONSTANT = {
    "weighted": LossWithConstant("Weighted", WeightedLoss, "l", "1"),
    "general": LossWithConstant("General entropy", GeneralEntropyLoss, "q", "0.5"),
    "linex": LossWithConstant("LINEX", LinexLoss, "k", "10"),
}


@dataclass(frozen=True)
class LossForm:
    name: str
    constant: str = ""

    @classmethod
    def of(cls, loss: str | Loss) -> Self:
        for name, entry in LOSSES_WITH_CONSTANT.items():
            if isinstance(loss, entry.kind):
                return cls(name, editable(getattr(loss, entry.symbol)))
        return cls(str(loss))

    @classmethod
    def starting(cls, name: str) -> Self:
        return cls(name, LOSSES_WITH_CONSTANT[name].start if name in LOSSES_WITH_CONSTANT else "")

    def loss(self) -> str | Loss:
        if self.name not in LOSSES_WITH_CONSTANT:
            return self.name
        entry = LOSSES_WITH_CONSTANT[self.name]
        try:
            return entry.kind(typed.number(self.constant, "constant", entry.symbol))
        except EstimationError as error:
            raise restated(error, place="constant") from None
