import base64
import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import studies
from driving import field, text, use
from hypothesis import given, settings
from hypothesis import strategies as st

import ebwidgets as eb
from ebwidgets.cli import main
from ebwidgets.core.priors.conjugate import means_of
from ebwidgets.io import exports, study_file
from ebwidgets.study import state_of

SAMPLE = Path(__file__).parents[1] / "data/study-version-1.json"


def saved(study):
    return study_file.dumps(state_of(study).given, state_of(study).drafts)


@given(studies.studies)
def test_save_then_load_changes_nothing(study):
    again = eb.Study.load(io.BytesIO(saved(study)))
    assert state_of(again).snapshot.inputs() == state_of(study).snapshot.inputs()
    assert (saved(again), again.to_code(), repr(again)) == (saved(study), study.to_code(), repr(study))


@given(studies.studies)
def test_code_rebuilds_the_study(study):
    exec(study.to_code(), scope := {"print": repr})
    assert state_of(scope["study"]).snapshot.inputs() == state_of(study).snapshot.inputs()


def test_version_one_opens_whole():
    study = eb.Study.load(SAMPLE)
    board = eb.Dashboard(study)
    assert (field(board, "cell:1,0")["value"], field(board, "level")["value"], study.result) == ("9OO", "lots", None)
    use(board, "cell:1,0", "680")
    use(board, "level", "95")
    assert study.data == eb.datasets.load("electronics")
    assert (study.method, study.loss, study.mission_time, study.two_sided) == (
        "hierarchical",
        eb.LinexLoss(10),
        500,
        True,
    )
    assert means_of(study.prior) == pytest.approx((0.8227, 1261.6), rel=1e-3)
    use(board, "tab", "Prior")
    assert field(board, "cell:0,1")["value"] == "94300"
    use(board, "tab", "Model")
    use(board, "model", "pass-fail")
    assert study.prior == eb.BetaPrior(eb.Uniform(1, 9))
    use(board, "tab", "Plan")
    assert "0.8 at 500 h" in text(board)
    board.close()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda raw: raw[:200], "damaged: it is not complete JSON"),
        (lambda raw: raw.replace('"version": 1', '"version": 99'), "newer ebwidgets"),
        (lambda raw: raw.replace("LinexLoss", "os.system"), "damaged"),
        (lambda raw: raw.replace('"hierarchical"', '"magic"'), "damaged: method must be"),
        (lambda raw: "time,units\n1,2", "not a study"),
    ],
)
def test_bad_study_files(change, words):
    with pytest.raises(eb.DataError, match=words):
        eb.Study.load(io.StringIO(change(SAMPLE.read_text())))


@settings(max_examples=200)
@given(st.data())
def test_a_changed_entry_opens_or_is_refused(draw):
    parent = entries = json.loads(SAMPLE.read_text())
    while True:
        key = draw.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not (isinstance(parent[key], dict | list) and parent[key]) or draw.draw(st.integers(0, 5)) == 5:
            break
        parent = parent[key]
    parent[key] = draw.draw(st.sampled_from([None, -1, 1e300, "x", [], {}, [[1]], True]))
    try:
        study = eb.Study.load(io.StringIO(json.dumps(entries)))
    except eb.DataError:
        return
    board = eb.Dashboard(study)
    for tab in ("Prior", "Plan"):
        use(board, "tab", tab)
    assert "fault of its own" not in text(board)
    board.close()


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "study.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match=r"study\.json"):
        eb.Study().save(path)
    assert [x.read_text() for x in tmp_path.iterdir()] == ["old"]


@given(studies.data, st.sampled_from([".csv", ".xlsx"]))
def test_exported_data_read_back(data, suffix):
    again = eb.read_data(io.BytesIO(exports.exported(state_of(eb.Study(data)).snapshot, "data", suffix)))
    assert (type(again), again.time_unit, again.total_units) == (type(data), data.time_unit, data.total_units)
    assert getattr(again, "failed_at", None) == getattr(data, "failed_at", None)
    assert (again.total_time, again.total_failures) == pytest.approx((data.total_time, data.total_failures), rel=1e-14)


def test_a_control_character_in_a_unit_leaves_the_plots_readable(tmp_path):
    eb.Study(eb.GroupedTest([800], 5, time_unit="h\x0b\x01")).report(tmp_path / "report.html")
    plots = re.findall(r'data:image/svg\+xml;base64,([^"]*)', (tmp_path / "report.html").read_text())
    assert {ElementTree.fromstring(base64.b64decode(plot)).tag.rpartition("}")[2] for plot in plots} == {"svg"}


def test_full_width_signs_are_guarded_too(tmp_path):
    eb.Study(eb.GroupedTest([800], 1, time_unit="＝1+1")).export(tmp_path / "r.csv")
    cells = [cell for row in csv.reader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()) for cell in row]
    assert {cell[0] for cell in cells if cell.endswith("＝1+1") and " " not in cell} == {"'"}


def test_text_is_never_a_formula(tmp_path):
    study = eb.Study(eb.GroupedTest([800], 1, time_unit="=1+1"), two_sided=True)
    for name in ("r.csv", "r.xlsx"):
        study.export(tmp_path / name)
    cells = [cell for row in csv.reader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()) for cell in row]
    assert {"'=1+1", "unbounded"} <= set(cells)
    assert not any(cell.startswith("=") for cell in cells)
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").active
    assert {cell.data_type for row in sheet for cell in row if cell.value == "=1+1"} == {"s"}


@pytest.mark.parametrize(
    ("data", "prior"),
    [
        (eb.GroupedTest([800], 5, time_unit="<script>$小时^$"), eb.BetaPrior()),
        (eb.GroupedTest([800], 1), eb.GammaPrior.jeffreys()),
        (eb.datasets.load("voltage"), None),
        (eb.datasets.load("nist-weibull"), eb.WeibullPrior()),
    ],
)
def test_report(data, prior, tmp_path):
    study = eb.Study(data, prior)
    study.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert all(
        words in page
        for words in ("M-Bayesian lower limit", "classical", "What matters", "Assumptions", eb.__version__)
    )
    assert {link[:19] for link in re.findall(r'(?:src|href)="([^"]*)', page)} == {"data:image/svg+xml;"}
    assert "<script" not in page


def test_a_plot_needs_no_browser():
    study = eb.Study(eb.datasets.load("engine"), eb.BetaPrior())
    assert study.plot().axes[0].lines[0].get_ydata()[-1] == pytest.approx(study.result.reliability(1850), rel=1e-5)


def test_a_loss_taken_from_an_estimate_can_be_saved():
    data = eb.datasets.load("electronics")
    study = eb.Study(data, loss=eb.estimate(data, loss="entropy").loss)
    as_first_released = saved(study).replace(b'"entropy"', b'{"type": "_Entropy"}')
    assert [eb.Study.load(io.BytesIO(raw)).loss for raw in (saved(study), as_first_released)] == ["entropy"] * 2
    assert 'loss="entropy"' in study.to_code()


def test_a_study_may_be_larger_than_a_table(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("ebwidgets.reading.sources.LARGEST_FILE", 2000)
    study, path = eb.Study(eb.LifeTest(range(1, 1001), False)), tmp_path / "study.json"
    study.save(path)
    study.export(tmp_path / "data.csv", "data")
    for source in (path, path.read_bytes(), io.StringIO(path.read_text())):
        assert eb.Study.load(source).data == study.data
    assert (main(["report", str(path)]), "1,000 units" in capsys.readouterr().out) == (0, True)
    board = eb.Dashboard()
    use(board, "open", path.read_bytes())
    assert board.study.data == study.data
    board.close()
    for read in (eb.read_data, eb.Study.load):
        with pytest.raises(eb.DataError, match="larger than"):
            read(tmp_path / "data.csv")


def test_a_subclass_is_saved_as_its_parent_or_not_at_all(tmp_path):
    class Records(eb.LifeTest):
        def source(self):
            return "The rig"

    class Belief(eb.GammaPrior):
        pass

    class Padded(eb.LifeTest):
        def __eq__(self, other):
            return True

    study, path = eb.Study(Records([5, 9], [1, 0]), Belief.from_mtbf(600, 250)), tmp_path / "study.json"
    study.save(path)
    with pytest.raises(eb.DataError, match="A Padded could not be opened again"):
        eb.Study(Padded([5, 9], [1, 0])).save(path)
    assert repr(eb.Study.load(path)) == repr(study)
