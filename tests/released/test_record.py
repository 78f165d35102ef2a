"""The guard of both promises: what a release gave, every later one gives. README.md says how to change it."""

import json
from pathlib import Path

import outcomes
import pytest


def recorded(name):
    paths = sorted(Path(__file__).parent.glob(f"*/{name}.jsonl"))
    return [json.loads(line) for path in paths for line in path.read_text(encoding="utf-8").splitlines()]


def to_within_rounding(expected):
    """Two machines, or two versions of scipy, can differ in the last digits of a quadrature or a search."""
    if isinstance(expected, dict):
        return {name: to_within_rounding(entry) for name, entry in expected.items()}
    if isinstance(expected, list):
        return [to_within_rounding(entry) for entry in expected]
    if not isinstance(expected, float):
        return expected
    size = 1 - expected if 0.5 < expected <= 1 else abs(expected)
    return pytest.approx(expected, rel=0, abs=1e-7 * size + 4e-16 * abs(expected) + 1e-17)


@pytest.mark.parametrize("case", recorded("programs"), ids=lambda case: case["kind"])
def test_a_program_gives_what_it_gave(case):
    assert outcomes.outcome(case["program"]) == to_within_rounding(case["gave"]), case["program"]


@pytest.mark.parametrize("case", recorded("studies"))
def test_a_saved_study_opens_whole(case):
    found = outcomes.opened(case["file"])
    assert (found["says"], found["code"]) == (case["says"], case["code"])
    assert found["saves"] == {name: entry for name, entry in case["file"].items() if name != "written_by"}
