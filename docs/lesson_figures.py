"""Redraws the pictures in the lessons. Each is an attachment of its cell, so that it shows with no kernel."""

import base64
import io
import re
from pathlib import Path

import nbformat
import numpy as np
from PIL import Image
from scipy import stats

import ebwidgets as eb
from ebwidgets.io.figures import drawn, png
from ebwidgets.present.chart import Chart, Scale, Series, horizontal, vertical
from ebwidgets.present.forest import forest_chart
from ebwidgets.study import state_of
from ebwidgets.teaching.catalogue.project import supplier

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
COLOURS, STYLES = ("blue", "orange", "green", "purple"), ("solid", "dashed", "dash_dotted", "dotted")


def chance_scale(label):
    return Scale(label, 0, 1, "percent", 5)


def all_survive():
    x, y, reliability = Scale("True reliability", 0.5, 1), chance_scale("Chance"), np.linspace(0.5, 1, 101)
    limit = vertical("The 90% lower limit", 0.1**0.1, y)._replace(colour="orange", style="dashed")
    return Chart(x, y, [Series("All ten survive", reliability, reliability**10), limit, horizontal("10%", 0.1, x)])


def three_curves():
    return eb.Study(eb.GroupedTest([1000], 5, 1), eb.BetaPrior(9, 1), "bayes").plot("posterior")


def upper_end():
    ends, data = np.linspace(2, 100, 40), eb.PassFailTest(20)

    def limits(method):
        fits = (eb.estimate(data, eb.BetaPrior(eb.Uniform(1, end), 1), method) for end in ends)
        return np.array([fit.limits("reliability", 0.9, "lower").lower for fit in fits])

    methods = {"E-Bayes": "e-bayes", "Hierarchical": "hierarchical", "Classical": "mle"}
    series = [Series(name, ends, limits(methods[name]), COLOURS[i], STYLES[i]) for i, name in enumerate(methods)]
    return Chart(Scale("Upper end of the range for a", 0, 100), Scale("90% lower limit", 0.88, 0.98), series)


def estimates():
    data, rates = eb.GroupedTest([4000], 1, 1, replacement=True), np.linspace(0, 15, 151)
    y, density = Scale("Relative density", 0, 1.05), stats.gamma(2, scale=1e4 / 4500).pdf(rates)
    series = [Series("Posterior", rates, density / density.max(), "grey")]
    for index, loss in enumerate(("entropy", "absolute", "squared", "precautionary")):
        rate = 1e4 * eb.estimate(data, eb.GammaPrior(1, 500), "bayes", loss).failure_rate
        series.append(vertical(loss.title(), rate, y)._replace(colour=COLOURS[index], style=STYLES[index]))
    return Chart(Scale("Failures per 10,000 h", 0, 15), y, series)


def coverage():
    return eb.Study(eb.GroupedTest([1000], 4), eb.BetaPrior()).plot("coverage")


def forest():
    pumps = eb.datasets.load("pumps")
    return forest_chart(
        state_of(eb.Study(None, eb.GammaPrior.from_history(pumps.failures, 1000 * pumps.time))).snapshot
    )


def life_stress():
    return eb.Study(eb.datasets.load("voltage"), method="hierarchical", two_sided=True).plot("life-stress")


def on_weibull_paper(data, **settings):
    return eb.Study(data, eb.WeibullPrior(), "mle", **settings).plot("probability")


def plans():
    truth, y = np.linspace(0.85, 1, 101), chance_scale("Chance of passing")
    tests = [eb.plan(eb.BetaPrior(), reliability=0.9, failures=failures, method="mle") for failures in range(3)]
    series = [
        Series(f"{test.units} units, {i} may fail", truth, test.pass_probability(truth), COLOURS[i], STYLES[i])
        for i, test in enumerate(tests)
    ]
    return Chart(Scale("True reliability", 0.85, 1), y, [*series, vertical("Goal", 0.9, y)])


def energy():
    oven = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")
    x, energies = Scale("Activation energy (eV)", 0.5, 0.9), np.linspace(0.5, 0.9, 41)
    fits = (eb.estimate(oven, eb.AcceleratedPrior(coefficient=each), "mle") for each in energies)
    limits = np.array([1e9 * fit.limits("failure_rate", 0.9, "upper").upper for fit in fits])
    series = [Series("90% upper limit", energies, limits), horizontal("Required", 150, x)]
    return Chart(x, Scale("Failure rate at 55 °C (FIT)", 0, 500), series)


def two_pumps():
    rates = np.linspace(0, 10, 201)
    series = [
        Series(name, rates, stats.gamma(failures + 0.5, scale=1 / 2).pdf(rates), COLOURS[i], STYLES[i])
        for i, (name, failures) in enumerate({"New pump": 3, "Old pump": 9}.items())
    ]
    return Chart(Scale("Failures per 10,000 h", 0, 10), Scale("Density", 0, 0.5), series)


DRAWINGS = {
    "all-survive": all_survive,
    "three-curves": three_curves,
    "upper-end": upper_end,
    "estimates": estimates,
    "coverage": coverage,
    "forest": forest,
    "life-stress": life_stress,
    "paper": lambda: on_weibull_paper(eb.datasets.load("nist-weibull"), mission_time=100, two_sided=True),
    "plans": plans,
    "cracks": lambda: on_weibull_paper(eb.datasets.load("turbine-cracks")),
    "energy": energy,
    "two-pumps": two_pumps,
    "actuators": lambda: on_weibull_paper(supplier("B"), mission_time=1000),
}


def attachment(name):
    """With few colours, which makes it a third of the size."""
    drawing = DRAWINGS[name]()
    image = Image.open(io.BytesIO(png(drawn(drawing) if isinstance(drawing, Chart) else drawing, dpi=100)))
    image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(raw := io.BytesIO(), "png", optimize=True)
    return {"image/png": base64.b64encode(raw.getvalue()).decode()}


for path in NOTEBOOKS.glob("[0-9]*.ipynb"):
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        if names := re.findall(r"\(attachment:([\w-]+)\.png\)", cell.source):
            cell.attachments = {f"{name}.png": attachment(name) for name in names}
    nbformat.write(notebook, path)
