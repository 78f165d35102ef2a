"""Checks the recipe as far as can be done with no Docker engine: `python binder/check.py`.

It needs the `benchmark` extra. No image is built.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import hosts  # noqa: E402
from playwright.sync_api import expect  # noqa: E402

BASE_IMAGE = ["jupyterlab==4.4.9", "ipykernel==7.0.1", "notebook==7.4.7", "ipywidgets==8.1.7"]


def build(home):
    """Take repo2docker's steps in a virtual environment, on a clone."""
    clone, python = home / "clone", home / "venv/bin/python"
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    recipe = subprocess.run(
        [sys.executable, "-m", "repo2docker", "--no-build", clone], capture_output=True, text=True, check=True
    )
    assert all(
        step in recipe.stdout + recipe.stderr for step in ("python=3.11", "binder/requirements.txt", "binder/postBuild")
    )
    subprocess.run([sys.executable, "-m", "venv", home / "venv"], check=True)
    for wanted in (BASE_IMAGE, ["-r", "binder/requirements.txt"]):
        subprocess.run([python, "-m", "pip", "install", "--quiet", *wanted], cwd=clone, check=True)
    subprocess.run(["bash", "-c", f"source {home}/venv/bin/activate && binder/postBuild"], cwd=clone, check=True)
    installed = subprocess.run(
        [python, "-m", "pip", "freeze"], capture_output=True, text=True, check=True
    ).stdout.split()
    assert set(BASE_IMAGE) <= set(installed)
    return [python, "-m", "jupyterlab", f"--ServerApp.root_dir={clone}", *hosts.server_options()]


with (
    tempfile.TemporaryDirectory() as folder,
    hosts.serving(build(Path(folder)), folder) as address,
    hosts.chromium() as browser,
):
    for name, path in (("The start notebook", "/"), ("The app", "/voila/render/notebooks/app.ipynb")):
        notebook = hosts.Notebook(browser, address + path)
        if path == "/":
            notebook.run_all()
        board = notebook.page.locator(".eb-dashboard")
        expect(board).to_contain_text("at least 0.946", timeout=90_000)
        board.get_by_label("Level (%)").fill("80")
        notebook.page.keyboard.press("Enter")
        expect(board.locator(".eb-legend")).to_contain_text("80% M-Bayesian")
        expect(board.locator(".bqplot .tick").first).to_be_attached()
        print(f"{name} renders and responds.")
