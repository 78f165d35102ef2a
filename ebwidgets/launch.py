"""Starting JupyterLab and Voilà, and the links that start them on Binder."""

import os
import re
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tornado.web import RequestHandler

_HERE = Path(__file__).parent
# A wheel carries the notebooks inside the package, and a checkout has them beside it.
NOTEBOOKS = _HERE / "notebooks" if (_HERE / "notebooks").is_dir() else _HERE.parent / "notebooks"
_CULLING = {"cull_idle_timeout": 3600, "cull_interval": 60, "cull_connected": True}
"""Of the app's kernels, in seconds. The browser has the work, and offers it back."""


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
        _run_to_its_end(command)
    os.execv(sys.executable, command)


def _run_to_its_end(command: list[str]) -> NoReturn:
    """Ctrl+C reaches the server too. If it also stopped this process, the server would be killed mid-shutdown."""
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def folder_among(options: list[str]) -> tuple[Path | None, list[str]]:
    """The first word that is neither an option, nor its value, nor a file to open; and the other words."""
    for index, word in enumerate(options):
        before = options[index - 1] if index else ""
        is_file = word.endswith(".ipynb") or Path(word).is_file()
        if not (word.startswith("-") or is_file or _takes_a_value(before)):
            return Path(word), options[:index] + options[index + 1 :]
    return None, options


def _takes_a_value(option: str) -> bool:
    if not option.startswith("-") or "=" in option:
        return False
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    return option.lstrip("-") not in {"", *LabApp.flags, *serverapp.flags}


def lab(folder: Path, options: list[str]) -> NoReturn:
    copy_notebooks(folder := folder.expanduser().resolve())
    print(f"The notebooks are in {folder}")
    start = "--LabApp.default_url=/lab/tree/start.ipynb"
    _become("jupyterlab", f"--ServerApp.root_dir={folder}", start, *options)


def _set_xsrf_cookie(request: "RequestHandler", **_: object) -> None:
    """A page that closes asks Voilà to stop its kernel, and is refused without this cookie. Reading it sets it."""
    request.xsrf_token  # noqa: B018


def app(options: list[str]) -> None:
    if find_spec("voila") is None:
        raise LaunchError('The app needs Voilà. In the folder of the project, run: python -m pip install ".[app]"')
    from tornado.ioloop import PeriodicCallback
    from traitlets.config import Config
    from voila.app import Voila

    address = [] if any(option.startswith("--Voila.ip") for option in options) else ["--Voila.ip=127.0.0.1"]
    server = Voila.instance(config=Config(MappingKernelManager=_CULLING))
    server.initialize([str(NOTEBOOKS / "app.ipynb"), *address, *options])
    settings = server.voila_configuration
    if not (settings.prelaunch_hook or settings.preheat_kernel):  # Voilà takes no hook beside preheated kernels.
        settings.prelaunch_hook = _set_xsrf_cookie
    PeriodicCallback(lambda: None, 500).start()  # On Windows, Ctrl+C does not wake an idle server.
    server.start()


def binder_links(remote: str) -> str:
    command = ["git", "remote", "get-url", "--", remote]
    found = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if found.returncode:
        raise LaunchError(f"This folder has no git remote called {remote!r}. Push the project to GitHub first.")
    pattern = r"(?:\w+://)?(?:[^@/]+@)?(?:www\.|ssh\.)?github\.com(?::\d+)?[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?"
    if not (match := re.fullmatch(pattern, found.stdout.strip(), re.IGNORECASE)):
        raise LaunchError(f"The remote {remote!r} is not on GitHub. Name one that is, with --remote.")
    base = f"https://mybinder.org/v2/gh/{match[1]}/HEAD?urlpath="
    lessons, page = f"{base}lab/tree/notebooks/start.ipynb", f"{base}voila%2Frender%2Fnotebooks%2Fapp.ipynb"
    return f"Lessons: {lessons}\nApp:     {page}\nBadge:   [![Binder](https://mybinder.org/badge_logo.svg)]({lessons})"
