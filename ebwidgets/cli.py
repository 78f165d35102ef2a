"""The `ebwidgets` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from . import launch
from ._version import __version__
from .core.basics.errors import DataError, EstimationError
from .core.data.groups import FAILED_AT
from .core.data.stress import LAWS
from .core.inference.losses import NAMED_LOSSES
from .core.models.figures import FIGURES, METHODS
from .core.models.registry import MODELS, model_of
from .core.priors.conjugate import Prior, with_settings
from .core.priors.hyperpriors import Between

if TYPE_CHECKING:
    from .study import Study

_READING = (
    "failed_code",
    "use_stress",
    "decimal",
    "time_unit",
    "replacement",
    "failed_at",
    "law",
    "stress_unit",
    "sheet",
    "encoding",
)
_SETTINGS = ("method", "loss", "level", "mission_time", "two_sided", "quantity")


def _column(text: str) -> tuple[str, str]:
    role, equals, name = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as ROLE=NAME, such as time=Hours")
    return role, name


def _add_report(report: argparse.ArgumentParser) -> None:
    report.add_argument("file", type=Path, help="a table of test data, or a saved study")
    report.add_argument("-o", "--output", type=Path, help="write a report (.html) or the results (.csv, .xlsx) here")
    report.add_argument("--model", choices=MODELS, help="with that model's default prior")
    report.add_argument("--shape", type=float, help="a known shape, of Weibull life unless --model says otherwise")
    report.add_argument(
        "--shape-between",
        type=float,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="a shape that is probably (95%%) in this range",
    )
    report.add_argument("--method", choices=METHODS)
    report.add_argument("--loss", choices=NAMED_LOSSES)
    report.add_argument("--level", type=float, help="such as 0.9")
    report.add_argument("--mission-time", type=float, help="by default, the middle test time")
    report.add_argument("--two-sided", action="store_true", default=None)
    report.add_argument("--quantity", choices=FIGURES, help="the figure in the first sentence")
    reading = report.add_argument_group("reading a table")
    reading.add_argument("--failed-code", help="the status code for a failure")
    reading.add_argument("--column", type=_column, action="append", metavar="ROLE=NAME", help="such as time=Hours")
    reading.add_argument("--decimal", choices=".,", metavar="MARK")
    reading.add_argument("--replacement", action="store_true", default=None, help="failed units were replaced")
    reading.add_argument("--failed-at", choices=FAILED_AT, help="when the failures in a group came")
    reading.add_argument("--use-stress", type=float)
    reading.add_argument("--law", choices=LAWS)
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
    lab.add_argument("folder", nargs="?", type=Path, default=Path("ebwidgets-notebooks"), help="default: %(default)s")
    commands.add_parser("app", help="serve the dashboard as a web page", epilog="Other options go to Voilà.")
    _add_report(commands.add_parser("report", help="print the results for a file, or write a report"))
    binder = commands.add_parser("binder", help="print the Binder links for this clone's GitHub remote")
    binder.add_argument("--remote", default="origin")
    return parser


def _study(options: argparse.Namespace) -> "Study":
    from .io import study_file
    from .reading import sources
    from .reading.questions import Topic, Unsettled
    from .reading.reader import read_data
    from .study import Study

    raw = sources.content(options.file)
    if study_file.is_study(raw):
        return Study.load(raw)
    try:
        return Study(read_data(raw, columns=dict(options.column or ()), **{x: getattr(options, x) for x in _READING}))
    except Unsettled as error:
        topic = error.cure.topic
        flag = "--column ROLE=NAME" if topic is Topic.COLUMNS else f"--{topic.replace('_', '-')}"
        raise DataError(error.cause, error.place, f"Settle it with {flag}.") from None


def _prior(options: argparse.Namespace, current: Prior) -> Prior:
    """A model that is named starts from its default prior, unless it is the study's own already."""
    shaped = [name for name, model in MODELS.items() if model.family and model.family.has_shape]
    name = options.model or model_of(current).name
    if options.shape is not None and options.shape_between:
        raise EstimationError("--shape and --shape-between both state the shape.", "shape", "Leave one out.")
    shape = Between(*options.shape_between) if options.shape_between else options.shape
    if shape is not None and name not in shaped:
        if options.model:
            raise EstimationError(f"--shape belongs to --model {' or '.join(shaped)}.", "shape", "Leave one out.")
        name = shaped[0]
    prior = current if name == model_of(current).name else MODELS[name].default_prior()
    return prior if shape is None else with_settings(prior, shape=shape)


def _report(options: argparse.Namespace) -> None:
    from .present.answer import plain_text
    from .present.families import can_compare, comparison_text
    from .study import state_of

    study, output = _study(options), options.output
    prior = _prior(options, study.prior)
    settings = {name: getattr(options, name) for name in _SETTINGS if getattr(options, name) is not None}
    study.update(**settings, **({} if prior is study.prior else {"prior": prior}))
    model = model_of(prior)
    if options.quantity and options.quantity not in model.figures:
        raise EstimationError(f"The {model.name} model has no {options.quantity}.", "quantity", "Choose another.")
    if study.error:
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
    # Everything from the first option on is the server's, so that "--port 8899" is not taken for a folder.
    own = len(words)
    if words[:1] in (["lab"], ["app"]) and not {"-h", "--help"} & set(words):
        own = next((i for i, word in enumerate(words) if word.startswith("-")), own)
    options = parser.parse_args(words[:own])
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        if options.command == "report":
            _report(options)
        elif options.command == "binder":
            print(launch.binder_links(options.remote))
        elif options.command == "lab":
            launch.lab(options.folder, words[own:])
        else:
            launch.app(words[own:])
    except (DataError, EstimationError, launch.LaunchError, OSError) as error:
        print(f"ebwidgets: {error}", file=sys.stderr)
        return 1
    return 0
