import os
import re
import shutil
from contextlib import ExitStack
from functools import cache

import hosts
import pytest
from playwright.sync_api import Error, expect, sync_playwright

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def download_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture
def downloaded(download_folder):
    """The contents of this test's downloads, oldest first. Firefox does not tell Playwright of them."""
    earlier = set(download_folder.iterdir())

    def downloaded():
        files = {path for path in download_folder.iterdir() if path.suffix not in (".part", ".crdownload")} - earlier
        return [content for path in sorted(files, key=os.path.getmtime) if (content := path.read_bytes())]

    return downloaded


@pytest.fixture(scope="module")
def launch(download_folder):
    """Playwright runs an event loop, which must end before another file's tests start their own."""
    with sync_playwright() as playwright, ExitStack() as browsers:
        yield cache(lambda name: browsers.enter_context(hosts.launch(playwright, name, downloads_path=download_folder)))


@pytest.fixture
def browser(launch, request):
    name = getattr(request, "param", "chromium")
    try:
        return launch(name)
    except Error:
        if os.environ.get("CI"):
            raise
        pytest.skip(f"No {name}. Install it, or run `playwright install {name}`, or set EBWIDGETS_{name.upper()}.")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with hosts.lab(home := tmp_path_factory.mktemp("lab")) as address:
        yield address, home / "work"


@pytest.fixture
def folder(lab, request):
    """The test's own, in JupyterLab's."""
    (path := lab[1] / re.sub(r"\W", "_", request.node.name)).mkdir()
    return path


@pytest.fixture
def run(browser, lab, folder):
    """Open some cells, or one of the project's notebooks, in JupyterLab and run them."""
    opened = []

    def run(*cells, name="cells.ipynb", **options):
        if cells:
            hosts.write_notebook(folder / name, "import ebwidgets as eb", *cells)
        else:
            shutil.copy(folder.parent / name, folder)
        url = f"{lab[0]}/lab/workspaces/{folder.name}/tree/{folder.name}/{name}?reset"
        opened.append(hosts.Notebook(browser, url, **options))
        return opened[-1].run_all()

    yield run
    errors = [error for notebook in opened for error in notebook.errors]
    for notebook in opened:
        notebook.close()
    assert not errors
