import pytest

import ebwidgets as eb


@pytest.fixture
def study():
    return eb.Study(eb.datasets.load("engine"), eb.BetaPrior())


@pytest.fixture
def board(study):
    yield (widget := eb.Dashboard(study))
    widget.close()
