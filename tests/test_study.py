import pytest
import traitlets

import ebwidgets as eb

ENGINE = eb.datasets.load("engine")


def test_an_observer_never_sees_a_half_changed_study():
    study, seen = eb.Study(ENGINE), []
    study.observe(
        lambda change: seen.append((change.name, study.result.method, study.level)), ["method", "level", "result"]
    )
    study.update(method="mle", level=0.8)
    assert seen == [(name, "mle", 0.8) for name in ("method", "level", "result")]


def test_result_and_error_take_turns():
    study = eb.Study()
    assert study.result is None
    assert "no data" in study.error
    study.data = eb.datasets.load("voltage")
    assert (study.prior, study.error, study.result.method) == (eb.StepStressPrior(), "", "e-bayes")
    study.prior = eb.GammaPrior()
    assert study.result is None
    assert "StepStressPrior" in study.error


@pytest.mark.parametrize(
    "inputs", [{"level": 90}, {"method": "x"}, {"mission_time": -1}, {"prior": 3}, {"data": [1]}, {"loss": "x"}]
)
def test_a_bad_setting_is_refused_and_changes_nothing(inputs):
    study = eb.Study(ENGINE)
    before = study.result
    with pytest.raises(traitlets.TraitError):
        setattr(study, *inputs.popitem())
    assert study.result is before


def test_the_result_is_read_only():
    with pytest.raises(traitlets.TraitError):
        eb.Study().result = None


def test_studies_can_be_linked_and_held():
    first, second = eb.Study(ENGINE), eb.Study(ENGINE)
    traitlets.link((first, "level"), (second, "level"))
    with second.hold_trait_notifications():
        second.level, second.method = 0.8, "mle"
    assert (first.level, second.result.method) == (0.8, "mle")
