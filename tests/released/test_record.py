"""The guard of both promises: what a release gave, every later one gives. README.md says how to change it."""

import json
import re
from pathlib import Path

import outcomes
import pytest

WORD = r"[-+]?\d[\d.,]*\d|\w+"


def recorded(name):
    paths = sorted(Path(__file__).parent.glob(f"*/{name}.jsonl"))
    return [json.loads(line) for path in paths for line in path.read_text(encoding="utf-8").splitlines()]


CORRECTIONS = (Path(__file__).parent / "corrections.jsonl").read_text(encoding="utf-8").splitlines()
CORRECTED = {line["program"]: line["gives"] for line in map(json.loads, CORRECTIONS)}


class WordsInOrder:
    """A text may gain words, as a list of choices or a report does. It may not lose or change any."""

    def __init__(self, text):
        self.text = text

    def __eq__(self, other):
        words = iter(re.findall(WORD, other)) if isinstance(other, str) else None
        return words is not None and all(word in words for word in re.findall(WORD, self.text))

    def __repr__(self):
        return repr(self.text)


def assert_holds(found, recorded, where):
    if isinstance(recorded, dict):
        assert isinstance(found, dict), f"{where} gives {found}"
        for name, entry in recorded.items():
            if name == "version":  # Of a study file, which rises with its format.
                continue
            assert name in found, f"{where} gives {found}"
            assert_holds(found[name], entry, where)
    elif isinstance(recorded, list):
        assert isinstance(found, list), f"{where} gives {found}"
        assert len(found) == len(recorded), f"{where} gives {found}"
        for found_entry, entry in zip(found, recorded, strict=True):
            assert_holds(found_entry, entry, where)
    elif isinstance(recorded, float):
        # Two machines, or two versions of scipy, can differ in the last digits of a quadrature or a search.
        size = 1 - recorded if 0.5 < recorded <= 1 else abs(recorded)
        assert found == pytest.approx(recorded, rel=0, abs=1e-7 * size + 4e-16 * abs(recorded) + 1e-17), where
    else:
        assert found == (WordsInOrder(recorded) if isinstance(recorded, str) and " " in recorded else recorded), where


@pytest.mark.parametrize("case", recorded("programs"), ids=lambda case: case["kind"])
def test_a_program_gives_what_it_gave(case):
    program = case["program"]
    assert_holds(outcomes.outcome(program), CORRECTED.get(program, case["gave"]), program)


@pytest.mark.parametrize("case", recorded("studies"))
def test_a_saved_study_opens_whole(case):
    found = outcomes.opened(case["file"])
    assert (found["says"], found["code"]) == (WordsInOrder(case["says"]), case["code"])
    kept = {name: entry for name, entry in case["file"].items() if name != "written_by"}
    assert_holds(found["saves"], kept, "Saving it again")
