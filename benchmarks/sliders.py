"""Following a slider: in Python alone, and from key press to redrawn plot in JupyterLab."""

import sys
import tempfile
from pathlib import Path

import life_data
import numpy as np
from timing import Row, timed

import ebwidgets as eb
from ebwidgets.study import state_of

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import hosts

MODELS = {
    "engine": ("BetaPrior", "a.high", 6),
    "electronics": ("GammaPrior", "a.value", 1),
    "nist-weibull": ("WeibullPrior", "a.value", 1),
    "voltage": ("StepStressPrior", "b.high", 50),
}
HARDER = {
    "turbine-cracks": "eb.WeibullPrior()",
    "alloy-fatigue": "eb.LognormalPrior()",
    "device-a": "eb.AcceleratedPrior(eb.WeibullPrior(), eb.Between(0.4, 0.8))",
}
"""Inspected, lognormal and accelerated data."""
EMPTY_CALLBACK = """
import bqplot as bq, ipywidgets, numpy as np
x, slider = np.linspace(0, 1, 41), ipywidgets.FloatSlider(1, max=100)
line = bq.Lines(x=x, y=x, scales={"x": bq.LinearScale(), "y": bq.LinearScale(min=0, max=1)})
slider.observe(lambda change: setattr(line, "y", x**change.new), "value")
ipywidgets.VBox([slider, bq.Figure(marks=[line], axes=[bq.Axis(scale=line.scales["x"])])], _dom_classes=["plot"])
"""
# From a key press to the frame after the plot's first change, and to the frame after the output's last.
WATCH = """([plot, whole]) => {
    document.addEventListener("keydown", (event) => (window.lap = {start: event.timeStamp}), true);
    const mark = (selector, options, record) => new MutationObserver(() => requestAnimationFrame(() =>
        window.lap && record(performance.now() - lap.start))).observe(document.querySelector(selector), options);
    mark(plot, {subtree: true, attributeFilter: ["d"]}, (time) => (lap.plot ??= time));
    mark(whole, {subtree: true, attributes: true, characterData: true}, (time) => (lap.all = time));
}"""


def _studies():
    """Each with the field of its prior to change, and that field's value."""
    for name, (prior, key, start) in MODELS.items():
        yield name, eb.Study(eb.datasets.load(name), getattr(eb, prior)()), key, start
    for make in (life_data.exact, life_data.inspected, life_data.late):
        for prior in (eb.WeibullPrior(), eb.LognormalPrior()):
            yield f"30 {make.__name__} rows, {type(prior).__name__}", eb.Study(make(30), prior), "a.value", 1
    for life in (eb.GammaPrior(), eb.WeibullPrior(), eb.LognormalPrior()):
        study = eb.Study(eb.datasets.load("device-a"), eb.AcceleratedPrior(life, eb.Between(0.4, 0.8)))
        yield f"device-a, {type(life).__name__}", study, "coefficient.high", 0.8


def python():
    for name, study, key, start in _studies():
        board = eb.Dashboard(study)
        tab = "Model" if key.startswith("coefficient") else "Prior"
        board._receive("tab", tab)
        board.children[1]._control.is_shown = True  # As in a browser, the card's costly notes wait for a pause.
        picker, times = board._pages[tab], []
        for value in start * np.random.default_rng().uniform(1, 2, 40):
            ours, _ = timed(picker._receive, key, str(value))
            peer, limit = timed(
                lambda s: eb.estimate(s.data, s.prior).limits("reliability", 0.9, "lower", s.mission_time), study
            )
            assert state_of(study).snapshot.statement().lower == limit.lower
            times.append((ours, peer))
        board.close()
        budget = 0.1 if isinstance(study.prior, eb.AcceleratedPrior) else 0.05
        yield Row(
            f"Python for one prior change, {name}, beside one bare limit", *np.median(times, axis=0), budget=budget
        )


def _laps(browser, address, folder, name, cell, prepare):
    hosts.write_notebook(folder / f"{name}.ipynb", cell)
    notebook = hosts.Notebook(browser, f"{address}/lab/workspaces/{name}/tree/{name}.ipynb?reset").connected()
    notebook.command("notebook:run-all-cells")
    slider, selectors = prepare(page := notebook.page)
    page.wait_for_timeout(2000)
    page.evaluate(WATCH, selectors)
    slider.focus()
    laps = []
    for _ in range(43):
        page.keyboard.press("ArrowRight")
        page.wait_for_timeout(450)
        laps.append(page.evaluate("[lap.plot, lap.all]"))
    notebook.close()
    return np.array([lap for lap in laps[3:] if lap[0]]).T / 1000


def browser():
    with tempfile.TemporaryDirectory() as home, hosts.lab(home) as address, hosts.chromium() as chromium:
        place = chromium, address, Path(home) / "work"
        floor, _ = _laps(
            *place, "empty", EMPTY_CALLBACK, lambda page: (page.locator(".noUi-handle"), [".plot .bqplot", ".plot"])
        )
        cases = {name: (f"eb.{prior}()", key) for name, (prior, key, _) in MODELS.items()}
        for name, (prior, key) in (cases | {name: (prior, "a.value") for name, prior in HARDER.items()}).items():

            def prepare(page, key=key):
                page.get_by_role("tab", name="Prior").click()
                return page.locator(f"[type=range][data-key='{key}']"), [
                    ".eb-credible-limit-plot .bqplot",
                    ".eb-dashboard",
                ]

            cell = f"import ebwidgets as eb\neb.Dashboard(eb.Study(eb.datasets.load({name!r}), {prior}))"
            plot, everything = _laps(*place, name, cell, prepare)
            assert len(plot) > 30
            settled = f"all settled in {1000 * np.median(everything):.0f} ms"
            work = f"Slider to plot, {name}, beside an empty bqplot callback"
            yield Row(
                f"{work}: median",
                np.median(plot),
                np.median(floor),
                within=2.5 if name in HARDER else 1.5,
                remark=settled,
            )
            if name not in HARDER:
                yield Row(f"{work}: p95", np.quantile(plot, 0.95), np.quantile(floor, 0.95), within=2.5)


def views():
    from ebwidgets.present import views

    for name, (prior, *_) in MODELS.items():
        times = {}
        for level in np.random.default_rng().uniform(0.85, 0.95, 5):
            chosen = eb.WeibullPrior(shape=2) if name == "nist-weibull" else getattr(eb, prior)()
            bare, study = timed(lambda n=name, p=chosen, x=level: eb.Study(eb.datasets.load(n), p, level=x))
            for view in views.offered(state_of(study).snapshot).keys() - {"gibbs"}:
                times.setdefault(view, []).append(timed(views.chart, state_of(study).snapshot, view, {})[0])
            if name != "voltage":
                times.setdefault("plan", []).append(timed(lambda s=study: eb.DemonstrationPlanner(s).close())[0])
        slowest = max(times, key=lambda view: np.median(times[view]))
        yield Row(
            f"The slowest view of {name} ({slowest}), beside one bare limit",
            np.median(times[slowest]),
            bare,
            budget=0.3,
        )
