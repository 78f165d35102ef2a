"""The layers, the public surface, and the examples in docstrings and docs."""

import ast
import doctest
import graphlib
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest
from ipywidgets import VBox
from traitlets import HasTraits
from traitlets.config import Config

import ebwidgets as eb
from ebwidgets import teaching
from ebwidgets.core.basics.notes import Note
from ebwidgets.core.models.registry import MODELS

ROOT = Path(__file__).parents[1]
LAYERS = [
    "_version",
    "core",
    "datasets",
    "locking",
    "snapshot",
    "review",
    "present",
    "reading",
    "editing",
    "state",
    "io",
    "study",
    "widgets",
    "teaching",
    "launch",
    "cli",
]
CORE = ["basics", "numerics", "data", "priors", "inference", "models", "estimate", "decisions"]
BARRED = {
    "core": {"traitlets", "ipywidgets", "pathlib", "os", "io"},
    "present": {"traitlets", "ipywidgets", "bqplot", "matplotlib"},
}
MODULES = [x.name for x in pkgutil.walk_packages(eb.__path__, "ebwidgets.") if not x.name.endswith("__main__")]


def imported(name):
    module = importlib.import_module(name)
    for node in ast.walk(ast.parse(Path(module.__file__).read_text())):
        if isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), module.__package__)
            yield from (f"{source}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def rank(parts):
    return LAYERS.index(parts[1]), CORE.index(parts[2]) if parts[1] == "core" and len(parts) > 2 else 0


@pytest.mark.parametrize("name", MODULES)
def test_imports_point_one_way(name):
    own = name.split(".")
    for parts in imported(name):
        assert parts[0] not in BARRED.get(own[1], ())
        assert parts[0] != "ebwidgets" or rank(parts) <= rank(own), parts


def test_no_modules_import_each_other():
    def module_of(parts):
        return ".".join(parts if ".".join(parts) in MODULES else parts[:-1])

    graph = {name: {module_of(parts) for parts in imported(name) if parts[0] == "ebwidgets"} for name in MODULES}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(MODULES)


def test_a_script_loads_no_widgets_or_pandas():
    script = "import sys, ebwidgets as eb; print(eb.estimate(eb.datasets.load('engine'))); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert not {"traitlets", "pandas", "matplotlib", "scipy.stats"} & set(loaded)


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs/api.md").read_text()
    for module in (eb, importlib.import_module("ebwidgets.teaching")):
        for name in module.__all__:
            assert getattr(module, name).__doc__
            assert re.search(rf"`(\w+\.)?{name}\b", reference), name


@pytest.mark.parametrize(
    "name", [name for name in MODULES if ">>> " in Path(importlib.util.find_spec(name).origin).read_text()]
)
def test_docstring_examples(name):
    failed, tried = doctest.testmod(importlib.import_module(name))
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_docs_have_working_examples_and_links(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, scope = page.read_text(), {"eb": eb, "c": Config()}  # A hub gives its settings file `c`.
    for kind, block in re.findall(r"```(python|pycon)\n(.*?)```", text, re.DOTALL):
        if kind == "python":
            exec(block, scope)
        else:
            test = doctest.DocTestParser().get_doctest(block, {}, page.name, None, 0)
            test.globs = scope
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / link).exists(), link


def public_objects():
    data = [eb.datasets.load(name) for name in eb.datasets.names()] + [eb.LifeTest.type_ii([5], 3)]
    fit = eb.estimate(data[0])
    values = [*(model.prior_type() for model in MODELS.values()), eb.Uniform(0, 1), eb.Linear(0, 9, 1), eb.LinexLoss(1)]
    results = [fit, fit.loss, fit.limits("mtbf"), fit.posterior, eb.plan(eb.GammaPrior(), mtbf=9), Note("inexact", "")]
    pair = eb.Study(data[0]), eb.Study(data[0])
    results += [eb.compare(fit, fit), eb.series(fit, fit), eb.forecast(fit, 9)]
    needed = {"StudyComparison": pair, "SystemDiagram": [eb.series(*pair)]}
    widgets = [
        getattr(eb, name)(*needed.get(name, ()))
        for name in eb.__all__
        if issubclass(type(getattr(eb, name)), type(VBox)) and name != "Study"
    ]
    lesson = teaching.exercises(1)
    lessons = [teaching.Simulator(), teaching.Worksheet(lesson), lesson[0], lesson[0].question(1)]
    return [
        *data,
        *values,
        *results,
        eb.Study(),
        eb.DataError(),
        eb.EstimationError(),
        *widgets,
        *lessons,
        eb.datasets,
        teaching,
    ]


def test_tab_completion_shows_only_what_the_reference_lists():
    listed = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs/api.md").read_text()))))
    for thing in public_objects():
        inherited = {name for base in type(thing).__mro__ if "ebwidgets" not in base.__module__ for name in dir(base)}
        if isinstance(thing, HasTraits):
            inherited |= set(dir(VBox() if isinstance(thing, VBox) else HasTraits()))
        assert {name for name in dir(thing) if not name.startswith("_")} - inherited <= listed, type(thing)
        if isinstance(thing, VBox):
            thing.close()
