import os

import pytest
from hypothesis import HealthCheck, Phase, settings
from outside import BUILT_IN_MODELS, OUTSIDE_MODELS

from ebwidgets.core.models.registry import MODELS

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # For the workers and their kernels, which share the cores.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
LONGEST = ("test_stateful", "test_notebooks")


@pytest.fixture(autouse=True)
def _only_built_in_models():
    """A test that registers a model leaves the next one as it found it."""
    yield
    MODELS.clear()
    MODELS.update(BUILT_IN_MODELS)


@pytest.fixture
def outside_models():
    MODELS.update(OUTSIDE_MODELS)


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: (item.path.parent.name != "browser", item.path.stem not in LONGEST))
