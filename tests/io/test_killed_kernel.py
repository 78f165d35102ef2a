"""A kernel that is killed as it works leaves a whole study, at most two seconds old."""

import os
import random
import signal
import time
from pathlib import Path

from jupyter_client import KernelManager

import ebwidgets as eb

EDITS, KILLS = 200, 6
START = """
import sys, ebwidgets as eb
sys.path.insert(0, {tests!r})
from driving import use
rows = 20_000  # So that a kill may land within a save.
study = eb.Study.keep({path!r}, eb.GroupedTest(range(1, rows + 1), [1] * rows), eb.GammaPrior(1, 1), "bayes")
editor = eb.DataEditor(study)
"""


def test_kills_at_random_moments_of_200_edits(tmp_path):
    rng, path = random.Random(0), tmp_path / "study.json"
    # Each stretch between kills lasts over two seconds, or a file that was never saved again would pass.
    ends = [(kill + 1) * EDITS // KILLS - rng.randrange(4) for kill in range(KILLS - 1)] + [EDITS]
    for first, last in zip([0, *ends], ends, strict=False):
        kernel = KernelManager()
        kernel.start_kernel(env={**os.environ, "IPYTHONDIR": str(tmp_path / "ipython")})
        client, done_at = kernel.client(), {}
        client.start_channels()
        try:
            client.wait_for_ready(90)
            code = START.format(tests=str(Path(__file__).parents[1]), path=str(path))
            assert client.execute(code, reply=True, timeout=90)["content"]["status"] == "ok"
            for edit in range(first + 1, last + 1):
                reply = client.execute(f"use(editor, 'cell:0,1', '{1 + edit}')", reply=True, timeout=90)
                assert reply["content"]["status"] == "ok"
                done_at[edit] = time.monotonic()
                time.sleep(rng.uniform(0.05, 0.15))
            kernel.signal_kernel(getattr(signal, "SIGKILL", signal.SIGTERM))
            killed_at = time.monotonic()
        finally:
            client.stop_channels()
            kernel.shutdown_kernel(now=True)
        last_saved = eb.Study.load(path).data.units[0] - 1
        assert first < last_saved <= last
        assert all(killed_at - when <= 2 for edit, when in done_at.items() if edit > last_saved)
    assert not list(tmp_path.glob("*copy*"))
