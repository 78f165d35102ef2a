"""The study file: versioned JSON in which each value is the public call that makes it."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .._version import __version__
from ..core.basics.arrays import floats
from ..core.basics.errors import Cure, DataError
from ..core.basics.values import Value, arguments_of, call_of
from ..core.data.base import Data, with_reading
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..core.inference.losses import NAMED_LOSSES, GeneralEntropyLoss, LinexLoss, NamedLoss, WeightedLoss
from ..core.models.registry import MODELS
from ..core.priors.conjugate import ConjugatePrior, origin_of, stated_call, with_origin
from ..core.priors.hyperpriors import SHAPES
from ..core.priors.past_tests import PastTests
from ..drafts import Draft
from ..editing.checks import check_draft
from ..editing.layouts import LAYOUTS
from ..editing.sheet import Sheet
from ..snapshot import DEFAULTS, INPUTS

FORMAT = "ebwidgets-study"
VERSION = 1


def _sheet(layout: str, columns: list[list[float | None]], texts: list[list[Any]], settings: dict[str, Any]) -> Sheet:
    numbers, typed = tuple(map(floats, columns)), {(row, column): text for row, column, text in texts}
    sheet = Sheet(LAYOUTS[layout], numbers, typed, settings)
    expected = sheet.layout.settings
    if (
        {column.shape for column in numbers} != {(len(sheet),)}
        or len(numbers) != len(sheet.layout.columns)
        or not all(
            r in range(len(sheet)) and c in range(len(numbers)) and isinstance(x, str) for (r, c), x in typed.items()
        )
        or {name: type(x) for name, x in settings.items()} != {name: type(x) for name, x in expected.items()}
    ):
        raise ValueError("a table's cells or settings do not fit its layout")
    return sheet


_CLASSES: tuple[type, ...] = (
    GroupedTest,
    LifeTest,
    StepStressTest,
    WeightedLoss,
    GeneralEntropyLoss,
    LinexLoss,
    *SHAPES.values(),
)
_MAKERS: dict[str, Callable[..., Any]] = {
    **{kind.__name__: kind for kind in (*_CLASSES, *(model.prior_type for model in MODELS.values()))},
    "LifeTest.type_ii": LifeTest.type_ii,
    "Sheet": _sheet,
    # The first release wrote a loss that was taken from an estimate like this.
    **{f"_{name.title()}": partial(str, name) for name in NAMED_LOSSES},
}
_ORIGINS = {
    "GammaPrior.jeffreys": set(),
    "GammaPrior.from_mtbf": {"median", "low", "level"},
    "GammaPrior.from_history": {"failures", "total_time", "method"},
    "BetaPrior.jeffreys": set(),
    "BetaPrior.from_reliability": {"median", "low", "level"},
    "BetaPrior.from_history": {"failures", "units", "method"},
}


def _encoded(value: object) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Sheet):
        columns = [[None if x != x else x for x in column.tolist()] for column in value.numbers]
        texts = [[*cell, text] for cell, text in sorted(value.texts.items())]
        return {
            "type": "Sheet",
            "layout": value.layout.name,
            "columns": columns,
            "texts": texts,
            "settings": value.settings,
        }
    if isinstance(value, NamedLoss):
        return str(value)
    assert isinstance(value, Value | Data)
    encoded = {"type": call_of(value).constructor, **arguments_of(value)}
    stated = stated_call(value) if isinstance(value, ConjugatePrior) else None
    if stated:
        encoded["stated"] = {"by": stated.constructor, **stated.arguments}
    if isinstance(value, Data) and value.reading:
        encoded["reading"] = value.reading
    return encoded


def _decoded(entries: dict[str, Any]) -> Any:
    if "type" not in entries:
        return entries
    stated, reading = entries.pop("stated", None), entries.pop("reading", None)
    value = _MAKERS[entries.pop("type")](**entries)
    if stated is not None:
        # The saved a and b stand, and the statement is only checked: a refit could differ in its last digits.
        by = stated.pop("by")
        if set(stated) != _ORIGINS[by] or not by.startswith(type(value).__name__):
            raise ValueError(f"{by} has the wrong arguments")
        checked = getattr(value, by.split(".")[1])(**(stated | ({"method": "pooled"} if "method" in stated else {})))
        origin = origin_of(checked)
        assert origin is not None
        with_origin(value, origin._replace(method=stated["method"]) if isinstance(origin, PastTests) else origin)
    return value if reading is None else with_reading(value, str(reading))


def dumps(given: Mapping[str, Any], drafts: Mapping[str, Draft]) -> bytes:
    kept = {name: draft._asdict() for name, draft in drafts.items() if _says_more(name, draft)}
    entries = {"format": FORMAT, "version": VERSION, "written_by": f"ebwidgets {__version__}", **given, "drafts": kept}
    lines = (f' "{name}": {json.dumps(x, default=_encoded, allow_nan=False)}' for name, x in entries.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _says_more(name: str, draft: Draft) -> bool:
    """A valid table with no blank row says nothing that the data do not."""
    return name != "data" or bool(draft.problem) or not draft.fields["sheet"].filled().all()


def damaged(cause: str) -> DataError:
    return DataError(
        f"The study file is damaged: {cause.rstrip('.')}.", cure="Open an earlier copy, or mend that entry."
    )


def is_study(raw: bytes) -> bool:
    return raw[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


def loads(raw: bytes) -> tuple[dict[str, Any], dict[str, Draft]]:
    """A study's inputs and drafts."""
    try:
        entries = json.loads(raw) if is_study(raw) else {}
    except (ValueError, RecursionError) as error:
        raise damaged(f"it is not complete JSON ({error})") from None
    if entries.get("format") != FORMAT:
        raise DataError(
            "This is not a study saved by ebwidgets.",
            cure=Cure("Upload a table of data as data.", "For a table of data, use read_data."),
        )
    if (version := entries.get("version")) != VERSION:
        if isinstance(version, int) and version > VERSION:
            raise DataError(
                f"A newer ebwidgets saved this study, in format version {version}.", cure="Upgrade to open it."
            )
        raise damaged(f"its version is {version!r}")
    if missing := [name for name in (*INPUTS, "drafts") if name not in entries]:
        raise damaged(f"it has no entry {missing[0]!r}")
    try:
        inputs = {name: _walked(entries[name]) for name in DEFAULTS}
        drafts = {name: check_draft(name, Draft(**_walked(draft))) for name, draft in entries["drafts"].items()}
    except (ValueError, TypeError, AttributeError, IndexError, OverflowError, RecursionError) as error:
        raise damaged(str(error)) from None
    except KeyError as error:
        raise damaged(f"{error} is missing or unknown") from None
    return inputs, drafts


def _walked(value: Any) -> Any:
    return _decoded({name: _walked(entry) for name, entry in value.items()}) if isinstance(value, dict) else value
