"""The families from outside the package that the tests run. They are registered only for a test that asks."""

from importlib import import_module

from ebwidgets.core.models.registry import MODELS

MODULES = ["loglogistic"]

BUILT_IN_MODELS = dict(MODELS)
for module in MODULES:
    import_module(module)
OUTSIDE_MODELS = {name: MODELS.pop(name) for name in list(MODELS) if name not in BUILT_IN_MODELS}
