"""Reading long files, and starting up."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Row, timed

import ebwidgets as eb


def _reading_times(rows, path, **other_columns):
    random, times = np.random.default_rng(), []
    for _ in range(5):
        status = np.where(random.random(rows) < 0.01, "F", "S")
        hours = random.exponential(1000, rows).round(2)
        pd.DataFrame({**other_columns, "hours": hours, "status": status}).to_csv(path, index=False)
        peer, frame = timed(pd.read_csv, path)
        ours, rate = timed(lambda: eb.estimate(eb.read_data(path)).failure_rate)
        np.testing.assert_allclose(rate, ((frame.status == "F").sum() + 1) / frame.hours.sum(), rtol=1e-7)
        times.append((ours, peer))
    return np.median(times, axis=0)


def reading():
    with tempfile.TemporaryDirectory() as folder:
        small, large = (_reading_times(rows, Path(folder) / "records.csv") for rows in (100_000, 1_000_000))
        named = _reading_times(1_000_000, Path(folder) / "records.csv", serial=[f"SN{i}" for i in range(1_000_000)])
    yield Row("Reading and estimating 1,000,000 records, beside `read_csv`", *large, within=2.5)
    yield Row("The same, beside ten times our own 100,000", large[0], 10 * small[0], within=1.3)
    yield Row("A million records with serial numbers, beside `read_csv`", *named, within=2.5)


def importing():
    scripts = "import ebwidgets as eb; eb.estimate(eb.datasets.load('electronics')).mtbf", "import numpy, scipy.special"
    times = [[timed(subprocess.check_call, [sys.executable, "-c", script])[0] for script in scripts] for _ in range(12)]
    yield Row("Import and first estimate, beside numpy and scipy.special", *np.median(times[1:], axis=0), within=1.5)
