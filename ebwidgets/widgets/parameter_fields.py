"""A number or a hyperprior, as fields."""

from ..core.models.model import Argument
from ..core.priors.hyperpriors import SHAPES
from ..editing.drafts import Draft
from ..editing.prior_form import FITTED, FIXED, FROM_DATA, PriorForm
from ..present.markup import Node
from . import fields
from .actions import Action

_SHAPE_LABELS = {
    FROM_DATA: "From the data",
    FITTED: "Fitted to the data",
    FIXED: "Fixed",
    **{name: name.replace("LogU", "Log-u") for name in SHAPES},
    "Between": "Probably between",
}
_BOX_LABELS = {"value": "value", "low": "from", "high": "to", "root": "root", "level": "sure (%)"}


class EnterParameter(Action, key="{parameter}.{box}"):
    parameter: str
    box: str
    """A field of `ParameterForm`."""
    value: str


def parameter(argument: Argument, draft: Draft[PriorForm], time_unit: str, *, is_fitted: bool = False) -> Node:
    label, typed = argument.label.replace("{}", time_unit), draft.form.parameters[argument.name]
    boxes = [
        fields.entry(
            EnterParameter(argument.name, box, text),
            _BOX_LABELS[box],
            None if box in ("root", "level") else argument.span,
            faulty=draft.faulty_field,
            name=label if box == "value" else f"{label}, {_BOX_LABELS[box]}",
            takes_focus=box in ("value", "low") and not any(typed.boxes.values()),
        )
        for box, text in typed.boxes.items()
        if not is_fitted
    ]
    applies = {
        "Between": argument not in draft.form.model.hyperparameters,
        FROM_DATA: argument.may_be_open,
        FITTED: argument.name == "shape",
    }
    offered = {name: text for name, text in _SHAPE_LABELS.items() if applies.get(name, True)}
    chosen = EnterParameter(argument.name, "shape", FITTED if is_fitted else typed.shape)
    shapes = fields.select(chosen, label, offered, name=f"{label}, hyperprior", cls="eb-long")
    return fields.form(shapes, *boxes, cls="eb-group", key=argument.name)
