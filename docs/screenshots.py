"""Remakes docs/images from a real JupyterLab. It needs the test extras and Chromium."""

import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests"))

import bearing_cage  # noqa: E402
import hosts  # noqa: E402

CELL = 'import ebwidgets as eb\neb.Dashboard(eb.Study(eb.datasets.load("engine"), eb.BetaPrior(), title="Engines"))'
TWO_DESIGNS = b"""Sample,Design,Cycles,Result,Remarks
H1,Old,21400,Broke,at the pin
H2,Old,33950,Broke,
H3,Old,60000,Run-out,
H4,New,48800,Broke,weld
H5,New,60000,Run-out,
H6,New,60000,Run-out,
"""


def take(notebook):
    board = notebook.page.locator(".eb-dashboard")

    def shot(name, *tabs):
        for tab in tabs:
            board.get_by_role("tab", name=tab, exact=True).click()
        notebook.page.mouse.move(0, 0)
        notebook.page.wait_for_timeout(2000)
        box = board.bounding_box()
        clip = {"x": box["x"] - 8, "y": box["y"] - 2, "width": box["width"] + 10, "height": box["height"] + 2}
        notebook.page.screenshot(path=DOCS / "images" / f"{name}.png", clip=clip)

    def choose(label, value):
        board.get_by_label(label, exact=True).select_option(value)

    def upload(name, content):
        with notebook.page.expect_file_chooser() as chooser:
            board.get_by_role("button", name="Upload").click()
        chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})

    def enter(label, text):
        board.get_by_label(label, exact=True).fill(text)
        board.get_by_label(label, exact=True).press("Enter")

    shot("dashboard", "Prior")
    choose("More plots", "coverage")
    shot("plan", "Plan")
    board.get_by_role("tab", name="Data").click()
    choose("Example", "nist-weibull")
    shot("weibull", "Weibull plot")
    choose("Example", "device-a")
    shot("accelerated", "Model", "Lognormal plot")
    board.get_by_role("tab", name="Data").click()
    choose("Example", "electronics")
    board.get_by_label("Failures, row 2").fill("4")
    shot("bad-cell", "Reliability")
    board.get_by_role("button", name="Undo").click()
    upload("hinges.csv", TWO_DESIGNS)
    shot("preview")
    board.get_by_role("button", name="Cancel").click()
    board.get_by_role("tab", name="Prior").click()
    choose("Prior", "history")
    board.get_by_role("button", name="Example").click()
    shot("past-tests", "Posterior")
    board.get_by_role("tab", name="Data").click()
    upload("cages.csv", bearing_cage.FILE)
    board.get_by_text("a fitted shape").wait_for()
    choose("Figure", "reliable_life")
    enter("Title", "Bearing cage")
    enter("Required", "8000")
    shot("verdict", "Model", "What matters")
    notebook.theme("Dark")
    board.get_by_role("tab", name="Data").click()
    choose("Example", "voltage")
    board.get_by_label("More", exact=True).check()
    choose("Sides", "two")
    shot("step-stress", "Life")


def take_example(browser, address, name, image):
    notebook = hosts.Notebook(browser, f"{address}/lab/workspaces/{name}/tree/example-{name}.ipynb", size=(1366, 1000))
    notebook.run_all().page.wait_for_timeout(3000)
    notebook.page.locator(".eb-root").first.screenshot(path=DOCS / "images" / f"{image}.png")
    notebook.close()


with tempfile.TemporaryDirectory() as home, hosts.lab(home) as address, hosts.chromium() as browser:
    hosts.write_notebook(Path(home) / "work/shots.ipynb", CELL)
    for name, image in {"compare": "comparison", "system": "system", "forecast": "forecast"}.items():
        take_example(browser, address, name, image)
    notebook = hosts.Notebook(browser, f"{address}/lab/tree/shots.ipynb", size=(1366, 1200))
    take(notebook.run_all())
    notebook.close()
