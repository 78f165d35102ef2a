"""The `ebwidgets` command."""

import argparse
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from . import launch
from ._version import __version__
from .core.basics.errors import DataError, EstimationError
from .core.basics.rate_units import RATE_UNITS
from .core.data.accelerated import StressedData
from .core.data.base import Data
from .core.data.groups import FAILED_AT
from .core.data.stress import LAWS
from .core.inference.losses import NAMED_LOSSES
from .core.models.figures import FIGURES, METHODS
from .core.models.registry import MODELS, accelerated_model, at_one_stress, default_model, model_of
from .core.priors.conjugate import Prior, with_settings
from .core.priors.hyperpriors import Between, Parameter

if TYPE_CHECKING:
    from .study import Study

_READING = (
    "use_stress",
    "decimal",
    "time_unit",
    "replacement",
    "failed_at",
    "law",
    "stress_unit",
    "steps",
    "ignore",
    "as_of",
    "day_first",
    "units",
    "end_time",
    "sheet",
    "encoding",
)
_FOLDER = Path("ebwidgets-notebooks")
_PARAMETERS = ("shape", "coefficient")
_SETTINGS = ("method", "loss", "level", "mission_time", "two_sided", "quantity", "rate_unit", "title", "author")


def _column(text: str) -> tuple[str, str]:
    role, equals, name = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as ROLE=NAME, such as time=Hours, or for --where as NAME=VALUE")
    return role, name


def _add_report(report: argparse.ArgumentParser) -> None:
    report.add_argument("file", type=Path, help="a table of test data, or a saved study")
    report.add_argument("-o", "--output", type=Path, help="write a report (.html) or the results (.csv, .xlsx) here")
    report.add_argument("--model", choices=MODELS, help="with that model's default prior")
    report.add_argument("--shape", type=float, help="a known shape, of Weibull life unless --model says otherwise")
    report.add_argument("--coefficient", type=float, help="of an accelerated test, such as an activation energy in eV")
    for name in _PARAMETERS:
        words = f"a {name} that is probably (95%%) in this range"
        report.add_argument(f"--{name}-between", type=float, nargs=2, metavar=("LOW", "HIGH"), help=words)
    report.add_argument("--method", choices=METHODS, help="e-bayes, with a default prior; mle is the data alone")
    report.add_argument("--loss", choices=NAMED_LOSSES)
    report.add_argument("--level", type=float, help="such as 0.9")
    report.add_argument("--mission-time", type=float, help="by default, the middle test time")
    report.add_argument("--two-sided", action="store_true", default=None)
    report.add_argument("--quantity", choices=FIGURES, help="the figure in the first sentence")
    report.add_argument("--rate-unit", choices=RATE_UNITS, metavar="UNIT", help="FIT, 'per million h' or '%% a year'")
    report.add_argument("--requirement", type=float, help="what that figure must meet, in the unit that it is shown in")
    report.add_argument("--title")
    report.add_argument("--author")
    reading = report.add_argument_group("reading a table")
    reading.add_argument("--failed-code", action="append", help="a code for a failure; repeat it for several")
    reading.add_argument("--none-failed", action="store_const", const=[], dest="failed_code", help="no code is one")
    reading.add_argument("--where", type=_column, action="append", metavar="NAME=VALUE", help="read only those rows")
    reading.add_argument("--ignore", action="append", metavar="NAME", help="leave a column out")
    reading.add_argument("--as-of", metavar="YYYY-MM-DD", help="up to when units with no end date ran")
    reading.add_argument("--day-first", action=argparse.BooleanOptionalAction, help="1/2/2024 is in February")
    reading.add_argument("--units", type=int, help="at the start, for read-outs or a list of failures only")
    reading.add_argument("--end-time", type=float, help="reached by units or systems with no row for their end")
    reading.add_argument("--column", type=_column, action="append", metavar="ROLE=NAME", help="such as time=Hours")
    reading.add_argument("--decimal", choices=(".", ","), metavar="MARK")
    reading.add_argument("--replacement", action="store_true", default=None, help="failed units were replaced")
    reading.add_argument("--failed-at", choices=(*FAILED_AT, "stated"), help="when the failures that were found came")
    reading.add_argument("--use-stress", type=float)
    reading.add_argument("--law", choices=LAWS)
    reading.add_argument(
        "--steps", action=argparse.BooleanOptionalAction, help="units went through the stresses in steps"
    )
    for name in ("--stress-unit", "--time-unit", "--sheet", "--encoding"):
        reading.add_argument(name)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ebwidgets", description="Bayesian reliability studies with few failures or none."
    )
    parser.add_argument("--version", action="version", version=f"ebwidgets {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab", help="open the notebooks in JupyterLab", epilog="Other options go to JupyterLab.", allow_abbrev=False
    )
    lab.add_argument("folder", nargs="?", type=Path, help=f"default: {_FOLDER}")
    commands.add_parser("app", help="serve the dashboard as a web page", epilog="Other options go to Voilà.")
    _add_report(commands.add_parser("report", help="print the results for a file, or write a report"))
    key = commands.add_parser("key", help="write a worked answer key for a class")
    key.add_argument("names", type=Path, help="a text file with a student's name or number on each line")
    key.add_argument("--lesson", type=int, action="append", help="repeat it for several; by default, all of them")
    key.add_argument("-o", "--output", type=Path, default=Path("key.html"), help="default: key.html")
    mark = commands.add_parser("mark", help="mark a folder of handed-in answers, without running any code in them")
    mark.add_argument("folder", type=Path, help="of the worksheets' downloads, or of notebooks")
    mark.add_argument("-o", "--output", type=Path, default=Path("marks.xlsx"), help="default: marks.xlsx; or a .csv")
    binder = commands.add_parser("binder", help="print the Binder links for this clone's GitHub remote")
    binder.add_argument("--remote", default="origin")
    return parser


def _study(options: argparse.Namespace) -> "Study":
    from .io import study_file
    from .reading.questions import Topic, Unsettled, listed
    from .reading.reader import read_data
    from .study import Study

    raw = study_file.content(options.file)
    if study_file.is_study(raw):
        return Study.load(raw)
    where: dict[str | int, list[str]] = {}
    for name, value in options.where or ():
        where.setdefault(name, []).append(value)
    codes = options.failed_code[0] if len(options.failed_code or ()) == 1 else options.failed_code
    others = {name: getattr(options, name) for name in _READING}
    try:
        data = read_data(raw, columns=dict(options.column or ()), where=where, failed_code=codes, **others)
    except Unsettled as error:
        question = error.cure
        flag = "--column ROLE=NAME" if question.topic is Topic.COLUMNS else f"--{question.topic.replace('_', '-')}"
        choices = (f"{_typed(_as_flags(choice.arguments))} ({choice.in_a_sentence})" for choice in question.choices)
        raise DataError(error.cause, error.place, f"Settle it with{listed([flag, *choices])}.") from None
    if options.method is None and sys.stderr.isatty():
        print("This uses a default prior. For the data alone, add --method mle.", file=sys.stderr)
    return Study(data)


def _typed(words: Iterator[str]) -> str:
    """As this system's shell needs them quoted."""
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def _as_flags(arguments: Mapping[str, object]) -> Iterator[str]:
    """Arguments of `read_data`, as the command takes them."""
    for name, value in arguments.items():
        flag = "--column" if name == "columns" else f"--{name.replace('_', '-')}"
        if isinstance(value, bool):
            yield flag if value else flag.replace("--", "--no-")
        elif value == []:
            yield "--none-failed"
        elif isinstance(value, Mapping):
            yield from (word for key, entry in value.items() for word in (flag, f"{key}={entry}"))
        else:
            yield from (
                word for entry in (value if isinstance(value, list) else [value]) for word in (flag, str(entry))
            )


def _stated(options: argparse.Namespace) -> dict[str, Parameter]:
    """The model parameters that the options state."""
    stated = {}
    for name in _PARAMETERS:
        known, between = getattr(options, name), getattr(options, f"{name}_between")
        if known is not None and between:
            raise EstimationError(f"--{name} and --{name}-between both state the {name}.", name, "Leave one out.")
        if known is not None or between:
            stated[name] = Between(*between) if between else known
    return stated


def _prior(options: argparse.Namespace, current: Prior, data: Data | None) -> Prior:
    """A model that is named starts from its default prior, unless it is the study's own already."""
    stated, model = _stated(options), MODELS[options.model] if options.model else model_of(current)
    is_accelerated = (
        model.is_accelerated or "coefficient" in stated or bool(model.family and isinstance(data, StressedData))
    )
    if "coefficient" in stated and not isinstance(data, StressedData):
        raise EstimationError("--coefficient is for an accelerated test.", "coefficient", "Give --use-stress too.")
    shaped = [x.name for x in MODELS.values() if x.has_shape and not x.is_accelerated]
    model = at_one_stress(model)
    if "shape" in stated and model.name not in shaped:
        if options.model:
            raise EstimationError(f"--shape belongs to --model {' or '.join(shaped)}.", "shape", "Leave one out.")
        model, is_accelerated = MODELS[shaped[0]], isinstance(data, StressedData)
    if is_accelerated:
        if options.model and not model.family:
            raise EstimationError(f"The {model.name} model has no coefficient.", "coefficient", "Leave one out.")
        model = accelerated_model(model if model.family else default_model(None))
    return with_settings(current if model is model_of(current) else model.default_prior(), **stated)


def _report(options: argparse.Namespace) -> None:
    from .present.answer import plain_text
    from .present.families import can_compare, comparison_text
    from .study import state_of

    study, output = _study(options), options.output
    prior = _prior(options, study.prior, study.data)
    settings = {name: getattr(options, name) for name in _SETTINGS if getattr(options, name) is not None}
    if options.quantity not in (None, study.quantity):
        settings["requirement"] = None  # A saved one was a value of the other figure.
    study.update(**settings, **({} if prior is study.prior else {"prior": prior}))
    if options.requirement is not None:
        study.requirement = options.requirement / state_of(study).snapshot.figure.factor
    model = model_of(prior)
    if options.quantity and options.quantity not in model.figures:
        raise EstimationError(f"The {model.name} model has no {options.quantity}.", "quantity", "Choose another.")
    is_a_plan = study.data is None and output is not None and output.suffix.lower() not in (".csv", ".xlsx")
    if study.error and not is_a_plan:
        raise EstimationError(study.error)
    if output is None:
        snapshot = state_of(study).snapshot
        print(plain_text(snapshot))
        if can_compare(snapshot) and study.data.total_failures:
            print(f"\n{comparison_text(snapshot)}")
    elif output.exists() and output.samefile(options.file):
        raise DataError("The output would overwrite the input.", "output", "Choose another name.")
    else:
        write = study.export if output.suffix.lower() in (".csv", ".xlsx") else study.report
        write(output)
        print(f"Wrote {output}")


def main(arguments: Sequence[str] | None = None) -> int:
    parser, words = _parser(), list(sys.argv[1:] if arguments is None else arguments)
    # From the first option on, only the server knows which words are values, as 8899 is in "--port 8899".
    own = len(words)
    if words[:1] in (["lab"], ["app"]) and not {"-h", "--help"} & set(words):
        own = next((i for i, word in enumerate(words) if word.startswith("-")), own)
    options = parser.parse_args(words[:own])
    if hasattr(sys.stdout, "reconfigure"):
        # Windows would write a file or a pipe in a code page that lacks most letters.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    try:
        if options.command == "report":
            _report(options)
        elif options.command in ("key", "mark"):
            from .teaching import commands  # It brings in the widgets.

            if options.command == "key":
                print(commands.write_key(options.names, options.lesson, options.output))
            else:
                print(commands.write_marks(options.folder, options.output))
        elif options.command == "binder":
            print(launch.binder_links(options.remote))
        elif options.command == "lab":
            folder, others = (options.folder, words[own:]) if options.folder else launch.folder_among(words[own:])
            launch.lab(folder or _FOLDER, others)
        else:
            launch.app(words[own:])
    except BrokenPipeError:  # Its reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (DataError, EstimationError, launch.LaunchError, OSError) as error:
        print(f"ebwidgets: {error}", file=sys.stderr)
        return 1
    return 0
