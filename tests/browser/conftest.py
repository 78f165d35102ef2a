import os
import re

import hosts
import pytest
from playwright.sync_api import Error, expect

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    started = False
    try:
        with hosts.chromium() as browser:
            started = True
            yield browser
    except Error:
        if started or os.environ.get("CI"):
            raise
        pytest.skip("No Chromium. Install it, or run `playwright install chromium`, or set EBWIDGETS_CHROMIUM.")


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with hosts.lab(home := tmp_path_factory.mktemp("lab")) as address:
        yield address, home / "work"


@pytest.fixture
def run(browser, lab, request):
    """Open some cells, or one of the project's notebooks, in JupyterLab and run them."""
    opened = []

    def run(*cells, name=None, **options):
        (address, folder), workspace = lab, re.sub(r"\W", "_", request.node.name)
        if cells:
            hosts.write_notebook(folder / (name := f"{workspace}.ipynb"), "import ebwidgets as eb", *cells)
        opened.append(hosts.Notebook(browser, f"{address}/lab/workspaces/{workspace}/tree/{name}?reset", **options))
        return opened[-1].run_all()

    yield run
    errors = [error for notebook in opened for error in notebook.errors]
    for notebook in opened:
        notebook.close()
    assert not errors
