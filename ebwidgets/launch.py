"""Starting JupyterLab and Voilà, and the links that start them on Binder."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

_HERE = Path(__file__).parent
# A wheel carries the notebooks inside the package, and a checkout has them beside it.
NOTEBOOKS = _HERE / "notebooks" if (_HERE / "notebooks").is_dir() else _HERE.parent / "notebooks"


class LaunchError(Exception):
    pass


def copy_notebooks(folder: Path) -> None:
    """Add the notebooks that the folder lacks. One that is there may hold someone's work."""
    folder.mkdir(parents=True, exist_ok=True)
    for notebook in NOTEBOOKS.glob("*.ipynb"):
        if not os.path.lexists(folder / notebook.name):
            shutil.copyfile(notebook, folder / notebook.name)


def _become(module: str, *arguments: str) -> NoReturn:
    command = [sys.executable, "-m", module, *arguments]
    sys.stdout.flush()
    if os.name == "nt":  # Its exec leaves the server running behind a returned prompt.
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


def lab(folder: Path, options: list[str]) -> NoReturn:
    copy_notebooks(folder := folder.expanduser().resolve())
    print(f"The notebooks are in {folder}")
    start = "--LabApp.default_url=/lab/tree/start.ipynb"
    _become("jupyterlab", f"--ServerApp.root_dir={folder}", start, *options)


def app(options: list[str]) -> NoReturn:
    if find_spec("voila") is None:
        raise LaunchError("The app needs Voilà. From the project's folder, run: python -m pip install '.[app]'")
    address = [] if any(option.startswith("--Voila.ip") for option in options) else ["--Voila.ip=127.0.0.1"]
    _become("voila", str(NOTEBOOKS / "app.ipynb"), *address, *options)


def binder_links(remote: str) -> str:
    found = subprocess.run(["git", "remote", "get-url", "--", remote], capture_output=True, text=True, check=False)
    if found.returncode:
        raise LaunchError(f"This folder has no git remote called {remote!r}. Push the project to GitHub first.")
    pattern = r"(?:\w+://)?(?:[^@/]+@)?(?:www\.|ssh\.)?github\.com(?::\d+)?[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?"
    if not (match := re.fullmatch(pattern, found.stdout.strip(), re.IGNORECASE)):
        raise LaunchError(f"The remote {remote!r} is not on GitHub. Name one that is, with --remote.")
    base = f"https://mybinder.org/v2/gh/{match[1]}/HEAD?urlpath="
    lessons, page = f"{base}lab/tree/notebooks/start.ipynb", f"{base}voila%2Frender%2Fnotebooks%2Fapp.ipynb"
    return f"Lessons: {lessons}\nApp:     {page}\nBadge:   [![Binder](https://mybinder.org/badge_logo.svg)]({lessons})"
