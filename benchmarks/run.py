"""Measures each row beside its peer. It needs the `benchmark` extra. Name some groups to run only those."""

import sys

import estimators
import life_data
import loading
import sliders
import together

GROUPS = (
    estimators.limits,
    estimators.wide_hyperpriors,
    estimators.pymc,
    estimators.surpyval,
    life_data.censored,
    life_data.accelerated,
    life_data.growth,
    together.pooling,
    together.forecasts,
    together.systems,
    loading.reading,
    loading.importing,
    sliders.python,
    sliders.views,
    sliders.browser,
)

if __name__ == "__main__":
    groups = {group.__name__: group for group in GROUPS}
    if not set(sys.argv[1:]) <= set(groups):
        sys.exit(f"The groups are {', '.join(groups)}.")
    print("| Work | ebwidgets | Peer | Ratio | |\n|---|---|---|---|---|")
    for name in sys.argv[1:] or groups:
        for row in groups[name]():
            print(row, flush=True)
