"""The widgets that pool, compare, combine, forecast and assure."""

import gc
import random
import re
from pathlib import Path

import bearing_cage
import pytest
from driving import act_at_random, answer, chart, field, paste, press, text, use
from ipywidgets.widgets.widget import _instances
from scipy import stats

import ebwidgets as eb
from ebwidgets.core.basics.formats import chance, probability
from ebwidgets.core.decisions.together.systems import gate_of
from ebwidgets.present.together.diagram import BLOCK_HEIGHT, BLOCK_WIDTH, laid_out

TWO_DESIGNS = b"Design,Hours,Result\nA,100,failed\nA,250,failed\nA,400,running\nB,380,failed\nB,900,running\n"


def running(title, failures, hours=10_000, unit="h"):
    data = eb.GroupedTest([hours / 10], 10, failures, replacement=True, time_unit=unit)
    return eb.Study(data, method="mle", title=title)


def with_jeffreys(study):
    return eb.estimate(study.data, eb.GammaPrior.jeffreys(), "bayes")


@pytest.fixture
def opened():
    widgets = []
    yield lambda widget: widgets.append(widget) or widget
    for widget in widgets:
        widget.close()


def test_a_comparison_follows_both_studies(opened):
    old, new = running("Old", 9), running("New", 3)
    widget = opened(eb.StudyComparison(old, new))
    for failures in (3, 12):
        new.data = running("", failures).data
        # With equal times, the first's share of the two rates is a beta variable.
        assert answer(widget).endswith(f"at 1,000 h is {chance(stats.beta(9.5, failures + 0.5).sf(0.5))}")
    assert "neither is shown to be better" in text(widget)
    assert "Both are classical studies, so they join with Jeffreys' prior." in text(widget)
    assert [series.label for series in chart(widget).series if series.label][:2] == ["Old", "New"]


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (lambda: running("New", 3, unit="cycles"), "cycles"),
        (lambda: eb.Study(title="New"), "New: "),
        (lambda: eb.Study(eb.GroupedTest([10], 5), eb.BetaPrior(), title="New"), "New: "),
    ],
)
def test_a_part_that_cannot_join_is_named(opened, second, said):
    for widget in (
        eb.StudyComparison(running("Old", 9), second(), at=1000),
        eb.SystemDiagram(eb.series(running("Old", 9), second()), at=1000),
    ):
        assert answer(opened(widget)) == "No result."
        assert said in text(widget)
        with pytest.raises(eb.EstimationError, match=said):
            widget.plot()


@pytest.mark.parametrize(
    ("key", "typed"), [("at", "-1"), ("at", "x"), ("level", "100"), ("required", "2"), ("survivors", "0.5")]
)
def test_a_bad_setting_is_marked_and_kept(opened, key, typed):
    widget = opened(eb.SystemDiagram(eb.series(running("A", 1), running("B", 2))))
    use(widget, f"asked:{key}", typed)
    marks = field(widget, f"asked:{key}")
    assert (answer(widget), marks["value"], marks["aria-invalid"]) == ("No result.", typed, "true")


def test_editing_a_part_moves_the_system(opened):
    pump, seal = running("Pump", 4), running("Seal", 1)
    widget = opened(eb.SystemDiagram(eb.series(eb.parallel(pump, pump), seal), at=200, requirement=0.9))

    def expected():
        one, other = with_jeffreys(pump), with_jeffreys(seal)
        limit = eb.series(eb.parallel(one, one), other).limits("reliability", 0.9, "lower", at=200).lower
        return f"System reliability at 200 h is at least {probability(limit, 3, 'down')} "

    assert answer(widget).startswith(expected())
    assert "is shown." in text(widget)
    assert "Seal contributes most" in text(widget)
    use(widget, "edit", "0")
    use(widget, "cell:0,2", "40")
    assert pump.data.total_failures == 40
    assert answer(widget).startswith(expected())
    assert "is refuted" in text(widget)
    assert "Pump contributes most" in text(widget)


def test_further_testing_is_what_a_longer_test_would_give(opened):
    seal, pump = running("Seal", 0, hours=2000), running("Pump", 60, hours=100_000)
    widget = opened(eb.SystemDiagram(eb.series(seal, pump), at=100))
    use(widget, "asked:survivors", "30")
    assert "Pump contributes most to failure" in text(widget)
    promised = re.search(r"Testing Seal helps most: 30 more units for 100 h.*?about (0\.\d+)", text(widget))[1]
    seal.data = running("", 0, hours=5000).data
    assert float(re.search(r"least (\S+)", answer(widget))[1]) == pytest.approx(float(promised), abs=0.0011)


@pytest.mark.parametrize("seed", range(20))
def test_no_blocks_overlap(seed):
    rng, fit = random.Random(seed), with_jeffreys(running("", 1))

    def grown(depth):
        parts = [grown(depth - 1) if depth and rng.random() < 0.4 else fit for _ in range(rng.randint(2, 8))]
        return eb.k_of_n(rng.choice([1, 2, len(parts), len(parts)]), *parts)

    figure = laid_out(gate_of(grown(2)))
    for index, (left, top, _) in enumerate(figure.blocks):
        assert 0 <= left <= figure.width - BLOCK_WIDTH
        assert 0 <= top <= figure.height - BLOCK_HEIGHT
        assert all(abs(left - x) > BLOCK_WIDTH or abs(top - y) > BLOCK_HEIGHT for x, y, _ in figure.blocks[:index])


def test_the_cages_forecast(opened):
    widget = opened(eb.FleetForecast(eb.Study(bearing_cage.DATA, eb.WeibullPrior(), "mle"), horizon=300))
    assert "would expect 5.06" in text(widget)  # Meeker, Escobar and Pascual's figure.
    assert "joins with Jeffreys' prior" in text(widget)
    use(widget, "horizon", "3000")
    assert "5,050 h is 2.5 times the age of the oldest unit" in text(widget)


def test_spares_for_an_uploaded_fleet_are_saved_with_the_study(opened, tmp_path):
    study = running("Fan", 2)
    widget = opened(eb.FleetForecast(study, horizon=50))
    use(widget, "fleet", "own")
    assert "There are no units" in text(widget)
    use(widget, "upload-table", b"Site;Age (h);Units\nNorth;10,5;300\nSouth;2000;100\n")
    use(widget, "chance", "99")
    spares = stats.nbinom(2.5, 10_000 / (10_000 + 400 * 50)).ppf(0.99)
    assert f"For a 99% chance of not running out, {spares:.0f} spares are needed." in text(widget)
    use(widget, "cell:1,1", "many")
    study.save(tmp_path / "fan.json")
    again = opened(eb.FleetForecast(eb.Study.load(tmp_path / "fan.json")))
    assert (answer(again), field(again, "cell:1,1")["value"]) == ("No result.", "many")
    use(again, "cell:1,1", "100")
    assert f"{spares:.0f} spares are needed" in text(again)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"Age (days),Units\n5,3\n", "is in days, and the study is in h"),
        (b"Age,Status\n5,failed\n9,running\n", "Give only the units that are working now"),
        (b"Age,Number in service\n500,100\n1500,50\n", "“Number in service” would not be read"),
        (b"Age,Units,Time unit\n5,3,days\n", "is in days, and the study is in h"),
        (b"Age;Units\n1.500;3\n", "“1.500” can be read in two ways"),
        (b"Site,Units\nNorth,3\n", "No column is headed"),
    ],
)
def test_a_fleet_is_not_misread(opened, content, said):
    widget = opened(eb.FleetForecast(running("Fan", 2), counts=7))
    use(widget, "upload-table", content)
    assert said in text(widget)
    assert "Among 7 units" in answer(widget)


def test_a_horizon_that_pass_fail_cannot_reach(opened):
    widget = opened(eb.FleetForecast(eb.Study(eb.GroupedTest([100], 9), eb.BetaPrior()), counts=5, horizon=101))
    assert answer(widget) == "No result."
    assert "100 h" in text(widget)


def test_uploaded_past_tests_are_pooled(opened):
    study = running("New", 0)
    picker = opened(eb.PriorPicker(study))
    use(picker, "source", "history")
    use(picker, "upload-table", b"Lot,Total time (h),Failures\nA,9000,0\nB,12000,4\nC,11000,9\n")
    assert study.prior == eb.GammaPrior.from_history([0, 4, 9], [9000, 12000, 11000], method="hierarchical")
    assert study.method == "hierarchical"
    assert list(chart(picker).y.names) == ["New", "Test 3", "Test 2", "Test 1"]
    paste(picker, 0, 0, "Units\tHours\tFailures\n10\t500\t1")
    assert "“Units” would not be read" in text(picker)


def test_a_file_with_two_designs_leads_to_their_comparison(board, study):
    use(board, "upload", TWO_DESIGNS)
    press(board, "Compare the two")
    press(board, "Read")
    assert answer(board).startswith("The chance that Design B is more reliable than Design A")
    assert "2 failures in 3 units" in text(board)
    assert "1 failure in 2 units" in text(board)
    press(board, "Back to the first")
    assert (study.title, study.data.total_time) == ("Design A", 750)


def test_the_planner_assures_from_data_that_it_may_not_count(opened):
    planner = opened(eb.DemonstrationPlanner(eb.Study(eb.PassFailTest(60, 3), method="mle"), reliability=0.9))
    use(planner, "count_data", False)
    for failures, units in enumerate((22, 38, 52)):
        ours, theirs = stats.betabinom(units, 3.5, 57.5).cdf(failures), stats.binom(units, 0.1).cdf(failures)
        assert f"{failures} {units} {chance(ours)} {chance(theirs)}" in text(planner)


def each_widget(name):
    first, second = running(name, 5), running("Second", 1)
    return first, [
        eb.StudyComparison(first, second),
        eb.SystemDiagram(eb.k_of_n(2, first, second, second)),
        eb.FleetForecast(first, horizon=100),
    ]


def test_reports_and_summaries_hold_the_answers_and_keep_text_as_text(opened, tmp_path):
    study, widgets = each_widget("<script>$x^$")
    study.report(tmp_path / "study.html")
    whole = (tmp_path / "study.html").read_text()
    for widget in map(opened, widgets):
        widget.report(tmp_path / "own.html")
        value = widget._finding().headline.value
        assert value in answer(widget)
        for page in (whole, (tmp_path / "own.html").read_text(), widget._repr_mimebundle_()["text/html"]):
            assert (value in page, "<img" in page, "<script" in page) == (True, True, False)


def test_closing_frees_everything():
    gc.collect()
    before = set(_instances)
    _, widgets = each_widget("First")
    use(widgets[0], "edit", "1")
    for widget in widgets:
        widget.close()
    assert set(_instances) == before


@pytest.mark.parametrize("kind", range(3))
def test_random_use_never_meets_a_fault_or_shows_an_old_answer(opened, kind):
    def fresh():
        return list(map(opened, each_widget("First")[1]))[kind]

    widget, rng, answered = fresh(), random.Random(kind), 0
    for _ in range(120):
        if answer(widget) == "No result." and rng.random() < 0.5:
            widget = fresh()
        act_at_random(widget, rng)
        shown, widget._found = answer(widget), None
        widget._draw()
        assert answer(widget) == shown
        answered += shown != "No result."
    assert answered > 40


def test_a_saved_pooled_prior_and_forecast_open_whole(opened):
    study = eb.Study.load(Path(__file__).parents[1] / "data/study-version-2-pooled.json")
    assert study.prior == eb.GammaPrior.from_history([0, 4, 1, 9], [9000, 12000, 15000, 11000], method="hierarchical")
    spares = eb.forecast(study.result, 500, counts=40, replacement=True).limits(0.99, "upper").upper
    assert f"For a 99% chance of not running out, {spares:.0f} spares are needed." in text(
        opened(eb.FleetForecast(study))
    )


def test_past_trials_of_other_lengths_are_not_counted_as_missions(opened, tmp_path):
    picker = opened(eb.PriorPicker(study := eb.Study(eb.GroupedTest([1000], 12), eb.BetaPrior(), "mle")))
    use(picker, "source", "history")
    use(picker, "upload-table", b"Lot,Units,Test hours,Failures\nL1,20,100,0\nL2,37,50,1\n")
    assert "“Test hours” would not be read" in text(picker)
    use(picker, "upload-table", b"Lot,Units,Failures\n1,20,0\n2,37,1\n")
    study.report(tmp_path / "report.html")
    assert re.search(r"(?s)whole mission.*<td>37</td>", (tmp_path / "report.html").read_text())


@pytest.mark.parametrize(("failures", "said"), [(6, "Weibull life"), (4, "a constant rate is assumed")])
@pytest.mark.parametrize("order", [1, -1])
def test_both_designs_choose_the_model(board, order, failures, said):
    first = [*(f"A,{300 * (index + 1)},failed" for index in range(failures)), "A,2500,running"]
    second = ["B,1450,failed", "B,1900,failed", *["B,2500,running"] * 5]
    use(board, "upload", "\n".join(["Design,Hours,Result", *(first + second)[::order]]).encode())
    press(board, "Compare the two")
    press(board, "Read")
    assert text(board).count(said) == 2


def test_a_system_says_when_only_the_prior_shows_it(opened, tmp_path):
    valve = eb.Study(eb.PassFailTest(12), method="mle", title="Valve")
    widget = opened(eb.SystemDiagram(eb.series(valve, running("Chip", 0, hours=1e8)), at=800, requirement=0.88))
    widget.report(tmp_path / "report.html")
    for page in (text(widget), (tmp_path / "report.html").read_text()):
        assert "Shown only with the prior" in page
        assert f"the data on Valve alone would hold it to {0.1 ** (1 / 12):.3f}" in page


def test_each_comparison_has_its_section_and_a_cell_run_again_adds_none(opened, tmp_path):
    first = running("A", 1)
    for name in "BCC":
        opened(eb.StudyComparison(first, running(name, 2)))
    first.report(tmp_path / "report.html")
    assert re.findall(r"The chance that (\w) is more", (tmp_path / "report.html").read_text()) == ["B", "C"]


def test_a_forecast_keeps_the_doubts_of_its_study(board, study, opened):
    use(board, "upload", b"Hours,Status\n820,F\n2000,S\n")
    assert "a constant rate is assumed" in text(opened(eb.FleetForecast(study)))
    assert "a constant rate is assumed" in study.notes[0]
    with pytest.raises(eb.EstimationError, match="only for a constant rate"):
        eb.FleetForecast(eb.Study(bearing_cage.DATA, eb.WeibullPrior()), replacement=True)
