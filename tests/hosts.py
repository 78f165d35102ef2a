"""Real Jupyter servers on loopback and real browsers, for the browser tests, the benchmarks and the screenshots."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

COMMANDS = {"chromium": ("chromium", "chromium-browser", "google-chrome"), "firefox": ("firefox-esr", "firefox")}
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
}
TOKEN = "ebwidgets-tests"
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


def launch(playwright, name, **options):
    """The browser that the setting names, or one on PATH, or else Playwright's own."""
    found = next(filter(None, map(shutil.which, COMMANDS[name])), None)
    path = os.environ.get(f"EBWIDGETS_{name.upper()}") or found
    if name == "chromium":
        return playwright.chromium.launch(executable_path=path, args=FLAGS, **options)
    return playwright.firefox.launch(executable_path=path, channel="moz-firefox" if path else None, **options)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = launch(playwright, "chromium")
        yield browser
        browser.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(command, home, **environment):
    """Run a server whose command has {port} in it, and give its address."""
    home, port = Path(home), free_port()
    for name, values in SETTINGS.items():
        path = home / "settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    folders = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_RUNTIME_DIR": "run",
    }
    folders |= {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_DATA_DIR": "data", "IPYTHONDIR": "ipython"}
    environment = {**os.environ, **{name: str(home / folder) for name, folder in folders.items()}, **environment}
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(
            [str(x).format(port=port) for x in command], stdout=log, stderr=log, env=environment, cwd=home
        )
    try:
        wait_until(lambda: server.poll() is not None or is_listening(port))
        assert server.poll() is None, (home / "server.log").read_text()
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


def wait_until(condition):
    end = time.monotonic() + 90
    while not condition():
        if time.monotonic() > end:
            raise TimeoutError("It did not happen in 90 s.")
        time.sleep(0.1)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def server_options(app="LabApp"):
    exposed = f"--{app}.expose_app_in_browser=True"
    return [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port={port}",
        f"--IdentityProvider.token={TOKEN}",
        exposed,
    ]


def lab(home, python=sys.executable, **environment):
    """JupyterLab as `ebwidgets lab` starts it, with the notebooks in home/work."""
    return serving([python, "-m", "ebwidgets", "lab", Path(home) / "work", *server_options()], home, **environment)


def write_notebook(path, *cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)), metadata={"kernelspec": kernel}),
        path,
    )


class Notebook:
    """A notebook open in a page."""

    def __init__(self, browser, url, size=(1366, 768), context=None, **options):
        """With another's `context`, it is a second tab of the same browser."""
        self.context = context or browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        self.page, self.errors = self.context.new_page(), []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(f"{url}{'&' if '?' in url else '?'}token={TOKEN}")

    def connected(self):
        """ "Run All" is dropped without a word until then."""
        ready = f"{KERNEL}?.connectionStatus == 'connected' && {KERNEL}.status == 'idle'"
        self.page.wait_for_function(ready, timeout=90_000)
        return self

    def command(self, name, **arguments):
        self.page.evaluate(
            "([name, args]) => jupyterapp.commands.execute(name, args).then(() => null)", [name, arguments]
        )

    def run_all(self):
        self.connected().page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft?.())")
        self.command("notebook:run-all-cells")
        self.page.locator(".eb-root .eb-control > *").first.wait_for(timeout=90_000)
        return self

    def theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.wait_for_selector(f"body[data-jp-theme-name='JupyterLab {name}']", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def python(self, code):
        """Run code in the notebook's kernel, and give what it prints."""
        script = f"""async code => {{
            const future = {KERNEL}.requestExecute({{code}});
            let text = "";
            future.onIOPub = ({{content}}) => {{ text += content.text ?? content.evalue ?? ""; }};
            await future.done;
            return text;
        }}"""
        return self.page.evaluate(script, code).strip()

    def keep_busy(self, seconds):
        """As a running cell would."""
        self.page.evaluate(f"void {KERNEL}.requestExecute({{code: 'import time; time.sleep({seconds})'}})")

    def close(self):
        self.page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
        self.context.close()
