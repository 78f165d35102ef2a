"""Values computed elsewhere: the papers' tables, independent cases and handbooks."""

import json
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import ebwidgets as eb
from ebwidgets.core.priors.conjugate import means_of
from ebwidgets.datasets.papers import recomputed

FILES = [Path(__file__).parents[1] / "data" / name for name in ("cases.jsonl", "life.jsonl", "accelerated.jsonl")]
CASES = [json.loads(line) for path in FILES for line in path.read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=[f"{case['topic']}-{i}" for i, case in enumerate(CASES)])
def test_independent_case(case):
    assert eval(case["call"], {"eb": eb, "pd": pd}) == approx(case["exact"], rel=case["rtol"], abs=0)


def test_every_figure_in_the_papers():
    figures = recomputed()
    allowed = figures.paper.map(lambda paper: 1e-6 if paper == "hu2015" else 1e-8)
    assert len(figures) == 593
    assert figures[~((figures.computed / figures.exact - 1).abs() <= allowed)].empty


def test_nist_handbook():
    """NIST/SEMATECH e-Handbook of Statistical Methods, sections 8.4.5.1, 8.2.5 and 8.4.1.3."""

    def mtbf(failures, *ask):
        return eb.estimate(eb.GroupedTest([800], 1, failures, replacement=True), method="mle").limits("mtbf", *ask)

    assert tuple(mtbf(2, 0.9)) == approx((127, 2251), abs=0.6)
    assert mtbf(0, 0.95, "lower").lower == approx(267, abs=0.5)
    assert means_of(eb.GammaPrior.from_mtbf(600, 250)) == approx((2.863, 1522.46), rel=2e-4)
    weibull = eb.estimate(eb.datasets.load("nist-weibull"), eb.WeibullPrior(), "mle")
    assert (weibull.shape, weibull.scale) == approx((1.7208, 606.528), rel=3e-5)
