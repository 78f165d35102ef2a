"""A family that is defined outside the package works everywhere, with no change to the package."""

import io
import subprocess
import sys
from pathlib import Path

import loglogistic
import numpy as np
import pytest
from driving import chart, field, text, use
from loglogistic import LogLogisticPrior

import ebwidgets as eb
from ebwidgets.cli import main
from ebwidgets.core.models.family import LifePrior
from ebwidgets.core.models.life.model import LifeModel
from ebwidgets.core.models.registry import MODELS, register
from ebwidgets.editing.drafts import Drafts
from ebwidgets.io import study_file
from ebwidgets.snapshot import Inputs

pytestmark = pytest.mark.usefixtures("outside_models")
NIST = eb.datasets.load("nist-weibull")


def test_it_is_short_and_is_the_one_in_the_docs():
    source = Path(loglogistic.__file__).read_text()
    assert len(source.splitlines()) < 50
    assert source in (Path(__file__).parents[1] / "docs/families.md").read_text()


def test_in_the_dashboard():
    board = eb.Dashboard(study := eb.Study(NIST, quantity="reliable_life"))
    use(board, "tab", "Model")
    use(board, "model", "log-logistic")
    use(board, "shape.high", "4")
    use(board, "settings", True)
    use(board, "formula", True)
    assert study.prior == LogLogisticPrior(shape=eb.Uniform(0.5, 4), reference_time=500)
    limit = eb.estimate(NIST, study.prior).limits("reliable_life", 0.9, "lower", at=0.9).lower
    assert all(words in text(board) for words in (f"at least {int(limit)} h", "Log-logistic plot", "1 + (t/α)ᵏ"))
    for view in ("level", "posterior", "sensitivity", "probability"):
        use(board, "view", view)
        assert chart(board) is not None, view
    use(board, "shape.high", "400")
    assert (field(board, "shape.low")["aria-invalid"], study.result) == ("true", None)
    board.close()


def test_its_fit_is_straight_on_its_own_paper():
    line = eb.Study(NIST, LogLogisticPrior(), "mle").plot("probability").axes[0].lines[0]
    assert np.ptp(np.diff(line.get_ydata()) / np.diff(line.get_xdata())) < 1e-9


def test_report_save_load_and_code(tmp_path):
    study = eb.Study(NIST, LogLogisticPrior(shape=2), "hierarchical")
    picker = eb.PriorPicker(study)
    use(picker, "a.value", "2")
    study.report(tmp_path / "report.html")
    assert "Log-logistic life, with the shape taken as 2" in (tmp_path / "report.html").read_text()
    study.save(tmp_path / "study.json")
    again = eb.Study.load(tmp_path / "study.json")
    assert (again.prior, repr(again)) == (study.prior, repr(study))
    ran = subprocess.run(
        [sys.executable, "-c", study.to_code()],
        cwd=Path(__file__).parent,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert ran.stdout.strip() == repr(study)
    picker.close()


def test_on_the_command_line(capsys):
    table = Path(__file__).parent / "data/files/records-fs.csv"
    assert main(["report", str(table), "--model", "log-logistic", "--shape", "2"]) == 0
    assert "LogLogisticPrior(" in capsys.readouterr().out


def test_a_study_says_which_family_it_lacks():
    saved = study_file.dumps(Inputs(NIST, LogLogisticPrior()), Drafts())
    del MODELS["log-logistic"]
    with pytest.raises(eb.DataError, match=r"uses a LogLogisticPrior.*Import the module"):
        eb.Study.load(io.BytesIO(saved))


def test_it_cannot_take_the_place_of_a_built_in_model():
    with pytest.raises(ValueError, match="weibull model has that name"):
        register(LifeModel(loglogistic.LogLogistic(), eb.WeibullPrior))


@pytest.mark.parametrize("function", ["standard_value", "log_hazard", "log_mean"])
def test_a_slip_in_a_function_is_refused(function):
    slipped = type("Slipped", (loglogistic.LogLogistic,), {function: lambda self, x: x})
    with pytest.raises(ValueError, match=f"{function} is not"):
        register(LifeModel(slipped(), LogLogisticPrior))


def test_a_prior_that_is_no_dataclass_is_refused():
    class ForgetfulPrior(LifePrior):
        shape = eb.Uniform(1, 2)

    with pytest.raises(eb.EstimationError, match="Call register"):
        eb.estimate(NIST, ForgetfulPrior())
    with pytest.raises(ValueError, match="ignores its default shape"):
        register(LifeModel(loglogistic.LogLogistic(), ForgetfulPrior))


def test_running_its_cell_again_leaves_earlier_priors_working():
    study = eb.Study(NIST, LogLogisticPrior())
    exec(Path(loglogistic.__file__).read_text(), {"__name__": "__main__"})
    study.method = "mle"
    assert study.error == ""
