import pickle

import pytest

import ebwidgets as eb

NONE_FAILED = eb.LifeTest([1000], False, 10)
WEARING = eb.LifeTest([880, 910, 950, 990, 1010], True)


@pytest.mark.parametrize(
    ("source", "kind", "words"),
    [
        (lambda: eb.estimate(NONE_FAILED, method="mle"), "no-failures", "Quote the limit"),
        (lambda: eb.estimate(NONE_FAILED, eb.GammaPrior(1, 5e4)), "prior-decides", "mostly on the prior"),
        (lambda: eb.estimate(NONE_FAILED, eb.GammaPrior(1, 2e3)), "prior-adds", "2,000 h"),
        (lambda: eb.estimate(NONE_FAILED, method="bayes"), "hyperprior-mean", "b = 0.5"),
        (lambda: eb.estimate(NONE_FAILED, eb.WeibullPrior()), "range-decides", "0.5 to 5"),
        (lambda: eb.estimate(WEARING), "model-misfit", "wear-out"),
        (lambda: eb.plan(eb.BetaPrior(), reliability=0.9), "consumer-risk", "39%"),
    ],
)
def test_a_note_is_a_sentence_with_a_kind(source, kind, words):
    (note,) = pickle.loads(pickle.dumps(source().notes))
    assert (isinstance(note, str), note.kind, words in note) == (True, kind, True)
