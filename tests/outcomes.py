"""Run a one-line program on the public API, and reduce what it gives to JSON.

Nothing here is internal to the package, so that any release can run it.
"""

import contextlib
import io
import json
import math
import re
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import ebwidgets as eb
from ebwidgets.cli import main
from ebwidgets.teaching import exercises

FILES = Path(__file__).parent / "data/files"


def written(write, name):
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder) / name)
        return path.read_text(encoding="utf-8-sig")


def saved(study):
    entries = json.loads(written(study.save, "study.json"))
    del entries["written_by"]
    return entries


def changed(study, **inputs):
    study.update(**inputs)
    return study


def read(source, **options):
    data = eb.read_data(FILES / source if "\n" not in source else io.StringIO(source), **options)
    return [repr(data), data.to_frame()]


def exported(study, table):
    text = written(lambda path: study.export(path, table), "table.csv")
    return pd.read_csv(io.StringIO(text.replace(",unbounded,", ",inf,")))


def report(study):
    """Its words, without the pictures, the style and the date."""
    page = re.sub(r"<(style|footer)>.*?</\1>", "", written(study.report, "report.html"), flags=re.DOTALL)
    return re.sub(r"(<[^>]*>\s*)+", " | ", re.sub(r"\d{4}-\d\d-\d\d", "", page))


def plotted(study, view, **options):
    """The labels, and the middle point of each line to the accuracy of a picture."""
    figure = study.plot(view, **options)
    (axes,) = figure.axes
    middles = [line.get_xydata()[len(line.get_xydata()) // 2 :][:1] for line in axes.lines]
    labels = [text.get_text() for legend in figure.legends for text in legend.get_texts()]
    points = " ".join(f"{number:.4g}" for middle in middles for number in middle.ravel())
    return [axes.get_xlabel(), axes.get_ylabel(), figure.get_supxlabel(), labels, points]


def command(name, options=""):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        status = main(["report", str(FILES / name), *options.split()])
    return [status, printed.getvalue()]


def as_json(value):
    if isinstance(value, pd.DataFrame):
        return as_json({**value.to_dict("split"), **value.attrs})
    if isinstance(value, np.ndarray | np.generic):
        return as_json(value.tolist())
    if isinstance(value, dict):
        return {name: as_json(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(entry) for entry in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else repr(value)
    return value if isinstance(value, str | int | None) else repr(value)


def outcome(program):
    helpers = (saved, changed, read, exported, report, plotted, command, exercises)
    scope = {"eb": eb, "io": io, "load": eb.datasets.load, **{helper.__name__: helper for helper in helpers}}
    try:
        return as_json(eval(program, scope))
    except (eb.DataError, eb.EstimationError) as error:
        return {"raises": "DataError" if isinstance(error, eb.DataError) else "EstimationError", "says": str(error)}


def opened(entries):
    """What a saved study says when it is opened, and what it saves again."""
    study = eb.Study.load(io.StringIO(json.dumps(entries)))
    return {"says": repr(study), "code": study.to_code(), "saves": saved(study)}
