"""The settings of an analysis that are typed: the loss, the level, the mission time and the life's reliability."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

from ..core.basics.arguments import fraction, positive
from ..core.basics.errors import EstimationError, restated
from ..core.basics.formats import editable
from ..core.inference.losses import GeneralEntropyLoss, LinexLoss, Loss, WeightedLoss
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
