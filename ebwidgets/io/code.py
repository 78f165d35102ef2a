"""Python that rebuilds a study."""

import inspect
import textwrap
from functools import reduce
from importlib import import_module
from typing import Any

import numpy as np

from ..core.basics.formats import editable
from ..core.basics.values import Value, call_of
from ..core.data.base import Data
from ..core.inference.losses import NamedLoss
from ..core.priors.conjugate import ConjugatePrior, stated_call
from ..datasets import EXAMPLES
from ..snapshot import DEFAULTS, Snapshot

_WIDTH = 100


def _call(constructor: str, arguments: dict[str, Any], indent: str) -> str:
    maker: Any = reduce(getattr, constructor.split("."), import_module(__name__.split(".")[0]))
    parameters = inspect.signature(maker).parameters
    # A prior's numbers are spelled out even at their defaults, since they are what a reader looks for.
    needless = {
        name
        for name, value in arguments.items()
        if isinstance(value, str | bool | None) and parameters[name].default == value and name != "method"
    }
    label = "" if set(arguments) <= {"low", "high"} else "{}="
    parts = [label.format(name) + source(x, indent + "    ") for name, x in arguments.items() if name not in needless]
    return _bracketed(f"eb.{constructor}(", parts, ")", indent)


def _bracketed(opening: str, parts: list[str], closing: str, indent: str) -> str:
    line = f"{opening}{', '.join(parts)}{closing}"
    if len(indent + line) <= _WIDTH - 15 and "\n" not in line:
        return line
    return "".join([f"{opening}\n", *(f"{indent}    {part},\n" for part in parts), indent, closing])


def source(value: Any, indent: str = "") -> str:
    """An expression for a value. Text goes through repr, so it stays text."""
    if isinstance(value, Data) and (name := next((n for n, x in EXAMPLES.items() if x.data == value), None)):
        return f"eb.datasets.load({source(name)})"
    if isinstance(value, NamedLoss):
        return source(str(value))
    stated = stated_call(value) if isinstance(value, ConjugatePrior) else None
    if stated:
        return _call(*stated, indent)
    if isinstance(value, Value | Data):
        return _call(*call_of(value), indent)
    if isinstance(value, np.ndarray | list):
        items = [source(x, indent + "    ") for x in (value.tolist() if isinstance(value, np.ndarray) else value)]
        if not any(item.startswith("[") for item in items) and len(", ".join(items)) > _WIDTH - 30:
            items = [line.rstrip(",") for line in textwrap.wrap(", ".join(items), _WIDTH - 12, break_on_hyphens=False)]
            return "".join(["[\n", *(f"{indent}    {line},\n" for line in items), indent, "]"])
        return _bracketed("[", items, "]", indent)
    if isinstance(value, str) and not {'"', "'"} & set(value):
        return f'"{repr(value)[1:-1]}"'
    return editable(value) if isinstance(value, float) else repr(value)


def study_code(snapshot: Snapshot) -> str:
    settings = {
        name: x for name, x in snapshot.inputs().items() if name not in ("data", "prior") and x != DEFAULTS[name]
    }
    arguments = ["data", "prior", *(f"{name}={source(value)}" for name, value in settings.items())]
    caveat = "# Something typed is not yet valid, and is left out.\n" if snapshot.problem else ""
    return (
        f"{caveat}import ebwidgets as eb\n\n"
        f"data = {source(snapshot.data)}\n"
        f"prior = {source(snapshot.prior)}\n"
        f"study = {_bracketed('eb.Study(', arguments, ')', '')}\n"
        "print(study)  # In a notebook: eb.Dashboard(study)\n"
    )
