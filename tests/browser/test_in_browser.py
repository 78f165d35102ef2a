"""The widgets at work in a real JupyterLab."""

import json
import re
import sys

import bearing_cage
import hosts
import pytest
from playwright.sync_api import expect
from screen import ENGINE, Screen, in_both_browsers

import ebwidgets as eb
from ebwidgets.teaching import exercises

SLOW_OBSERVER = "import time\nchanges = []\nstudy.observe(lambda _: changes.append(time.sleep(0.3)), 'prior')"


def test_the_bearing_cage_against_8000_hours(run, tmp_path):
    screen = Screen(run(name="start.ipynb"))
    screen.upload("Upload", bearing_cage.FILE)
    screen.says("6 failures in 1,703 units")
    screen["Figure"].select_option(label="B10 life")
    screen.type("Required", "8,000")
    expect(screen.answer).to_have_text("B10 life is at least 2,445 h (90% classical lower limit).")
    expect(screen.root.locator(".eb-verdict")).to_have_text("✕ Not shown")
    screen.says("Weibull life, with a fitted shape of 2.04")
    screen.button("See what matters").click()
    screen.says("matters most: the limit runs from")
    screen.check_accessible()
    assert screen.download("PNG").startswith(b"\x89PNG")
    (tmp_path / "report.html").write_bytes(screen.download("Report"))
    printed = screen.page.context.new_page()
    printed.goto((tmp_path / "report.html").as_uri())
    assert len(re.findall(rb"/Type /Page\b", printed.pdf(prefer_css_page_size=True))) <= 3


@in_both_browsers
def test_22_survivors_against_a_requirement_and_the_plan_that_shows_it(run):
    screen = Screen(run(name="start.ipynb"))
    screen.begin("Few or no failures")
    screen.type_row("Time (h), row 1", "1000", "22", "0")
    screen.type("Required", "0.95")
    expect(screen.answer).to_contain_text("at least 0.900 (90% classical")
    screen.says("It takes 23 more units for 1,000 h each")
    screen.button("Plan more tests").click()
    screen.says("To show 0.95 at 1,000 h (90% classical), test 23 more units")
    screen.tab("Data")
    screen.type_row("Time (h), row 2", "1000", "23", "0")
    expect(screen.root.locator(".eb-verdict")).to_have_text("✓ Shown")


def test_the_engines_as_in_their_paper(run):
    screen = Screen(run("eb.Dashboard(eb.Study())"))
    screen.begin("Engines, no failures")
    screen.says("Prior: Jiang and Feng 2024, uniform")
    expect(screen.answer).to_have_text("Reliability at 1,050 h is at least 0.946 (90% M-Bayesian lower limit).")
    screen.type("Mission time (h)", "1850")
    screen["Usual levels"].select_option("95")
    expect(screen.answer).to_contain_text("at least 0.780 (95% M-Bayesian")
    expect(screen.root.locator(".eb-beside")).to_have_text("Data alone 0.472")


@pytest.mark.parametrize(("locale", "thousand", "fraction"), [("en-US", "1,200", "1.250"), ("de-DE", "1.200", "1,250")])
def test_a_typed_separator_is_read_by_the_locale_and_echoed(run, locale, thousand, fraction):
    screen = Screen(notebook := run(ENGINE, locale=locale))
    screen.type("Time (h), row 1", fraction)
    screen.type("Mission time (h)", thousand)
    expect(screen.answer).to_contain_text("at 1,200 h")
    expect(screen["Mission time (h)"]).to_have_value("1200")
    assert notebook.python("print(study.data.time[0])") == "1.25"


def test_51_fit_by_mouse_and_keys(run):
    screen = Screen(run(ENGINE))
    screen.begin("An accelerated test")
    screen.type_row("Stress (°C), row 1", "125", "1000", "231", "0")
    screen.type("Use stress", "55")
    screen.button("State it").click()
    screen.button("It is known").click()
    expect(screen["Activation energy (eV)"]).to_be_focused()
    screen.page.keyboard.type("0.7\n")
    screen["Usual levels"].select_option("60")
    expect(screen.answer).to_contain_text("Failure rate at 55 °C is at most 51.1 FIT (60% classical upper limit).")


@in_both_browsers
def test_typing_pasting_and_a_bad_cell(run):
    screen = Screen(notebook := run(name="start.ipynb"))
    expect(screen.answer).to_contain_text("at least 0.946")
    screen.type_row("Time (h), row 10", "2000", "6", "0")
    screen.says("38 units, 0 failures")
    expect(screen["Time (h), row 11"]).to_be_focused()
    for key in ("ArrowUp", "ArrowRight", "x", "Enter"):
        screen.page.keyboard.press(key)
    expect(screen["Units, row 10"]).to_have_attribute("aria-invalid", "true")
    screen.says("Row 10, units: 'x' is not a number")
    screen.page.keyboard.press("Control+z")
    expect(screen["Units, row 10"]).to_have_value("6")
    screen.paste(screen["Units, row 1"], "10\t1\n20\t0\n")
    screen.says("62 units, 1 failure")
    screen.page.keyboard.press("Control+Delete")
    screen.says("52 units, 0 failures")
    screen.type("Required", "0.95")
    screen.says("✓ Shown")
    assert notebook.python("print(study.data.total_units, label.value)") == "52 The requirement is shown."


@in_both_browsers
def test_dragging(run):
    screen = Screen(notebook := run(ENGINE, SLOW_OBSERVER))
    screen.tab("Prior")
    line = screen.root.locator(".eb-credible-limit-plot .curve path.line").first
    expect(screen["Prior survivors, a, to"]).to_have_value("6")
    before = line.get_attribute("d")
    screen.drag(screen["Prior survivors, a, to, slider"], 0.28, 300)
    expect(screen.answer).to_contain_text("at least 0.99")
    screen.says("like 500 survivors")
    expect(line).not_to_have_attribute("d", before)
    high, changes = notebook.python("print(study.prior.a.high, len(changes))").split()
    assert float(high) == 1000
    assert int(changes) < 20  # Of 44 positions: the rest were merged, not queued.
    screen.drag(screen.dots("--eb-text"), 0.5, -150)
    expect(screen.answer).to_contain_text(re.compile(r"Reliability at [5-7]\d0 h"))
    screen.hover(0.5)
    expect(screen.root.locator(".eb-readout")).to_contain_text("90% classical lower limit: 0.891")


@in_both_browsers
def test_keyboard_alone(run):
    screen = Screen(run(ENGINE))
    for tab in ("Data", "Model"):
        screen.root.get_by_role("tab", name=tab).press("ArrowRight")
    screen["Prior survivors, a, to, slider"].press("End")
    expect(screen["Prior survivors, a, to"]).to_have_value("1000")
    screen["Method"].press("ArrowDown")
    expect(screen.answer).to_contain_text("hierarchical")
    screen["More"].press("Space")
    screen["Formula"].press("Space")
    screen.root.locator(".eb-credible-limit-plot .eb-plot-area").press("ArrowRight")
    expect(screen.root.locator(".eb-readout")).to_contain_text("hierarchical Bayesian lower limit: 0.99")
    screen.says("Beta(a + s, b + e)")
    screen.button("Code").press("x")  # JupyterLab's key to cut a cell.
    screen.button("Code").press("Enter")
    screen.says("a=eb.Uniform(1, 1000)")


def test_both_themes_and_a_narrow_cell(run):
    screen = Screen(notebook := run(ENGINE))
    colours = []
    for theme in ("Dark", "Light"):
        notebook.theme(theme)
        for tab in ("Data", "Plan", "Model", "Prior"):
            screen.tab(tab)
            expect(screen.root.get_by_role("tab", name=tab)).to_have_attribute("aria-selected", "true")
            screen.check_accessible()
        colours.append(
            screen.root.locator("path.line").last.evaluate("x => getComputedStyle(x).getPropertyValue('--eb-blue')")
        )
    assert colours[0] != colours[1]
    assert screen.root.bounding_box()["height"] < 640
    # The plot wraps out of view, where bqplot does not resize it, and the cell then narrows further.
    screen.page.set_viewport_size({"width": 900, "height": 500})
    expect(screen.root.locator(".eb-credible-limit-plot .bqplot")).not_to_be_in_viewport()
    screen.page.set_viewport_size({"width": 780, "height": 500})
    screen.page.wait_for_function(
        "[...document.querySelectorAll('.eb-root')].every(x => x.scrollWidth <= x.clientWidth + 1)"
    )
    assert (
        screen.root.locator(".eb-outputs").bounding_box()["x"] == screen.root.locator(".eb-inputs").bounding_box()["x"]
    )


def test_empirical_bayes(run):
    screen = Screen(run(ENGINE))
    screen["Example"].select_option("electronics")
    screen.tab("Prior")
    screen["Prior"].select_option("history")
    screen.paste(screen["Failures, row 1"], "3\t1000\n3\t1000\n4\t1000")
    screen.says("Learnt from 3 past tests")
    screen["Fit by"].select_option("likelihood")
    screen.button("Pool them").click()
    screen.says("Like 10.5 failures in 3,000 h")
    screen.type("Failures, row 3", "20")
    screen["Fit by"].select_option("moments")
    screen.says(f"in {eb.GammaPrior.from_history([3, 3, 20], 1000, method='moments').b:.3g} h")
    screen["More"].check()
    screen["Loss"].select_option("entropy")
    expect(screen.root.locator(".eb-prior-picker .dot")).to_have_count(7)


def test_step_stress(run):
    screen = Screen(run(ENGINE))
    screen["Example"].select_option("voltage")
    expect(screen.answer).to_contain_text("in use (28 V)")
    screen.type("Failure times (h) since the step began, row 1", "1200")
    screen.says("longer than its step")
    screen.button("Undo").click()
    screen.tab("Life")
    screen.says("Each step's own")
    ticks = screen.root.locator(".eb-credible-limit-plot .axis").last.locator(".tick text")
    for use_stress, labels in (("15", ["1e3", "1e5", "1e7", "1e9"]), ("28", ["1e3", "1e4", "1e5", "1e6"])):
        screen.type("Use stress", use_stress)
        screen.page.wait_for_timeout(1000)  # Wrong labels would come a frame after the right ones.
        expect(ticks).to_have_text(labels)
    screen.view("Gibbs")
    screen.button("Run").click()
    expect(screen.root.locator("progress")).to_be_visible()
    screen.says("effective draws of 20,000")
    screen["Show"].select_option("acceleration trace")
    screen.says("Chain 4")
    screen.check_accessible()


def test_weibull(run):
    screen = Screen(run(ENGINE))
    screen["Example"].select_option("nist-weibull")
    screen["Figure"].select_option("shape")
    screen.tab("Weibull plot")
    expect(screen.root.get_by_role("row", name="MLE")).to_contain_text("1.72")
    expect(screen.dots("--eb-orange")).to_have_count(10 + 1)  # The failures, and a tick for the survivors.
    expect(
        screen.root.locator(".eb-credible-limit-plot .tick text").filter(has_text=re.compile("^(100|10%)$"))
    ).to_have_count(2)


def test_from_a_belief_to_a_plan(run):
    screen = Screen(run('eb.Dashboard(eb.Study(None, eb.GammaPrior(), "bayes"))'))
    screen.tab("Prior")
    screen["Prior"].select_option("belief")
    screen.says("Like 2.86 failures in 1,523 h")
    screen.tab("Plan")
    screen["Kind of goal"].select_option("mtbf")
    screen.says("an MTBF of 10,000 h")
    screen.type("Goal", "500")
    screen.says(f"test {int(eb.plan(eb.GammaPrior.from_mtbf(600, 250), mtbf=500).total_time) + 1:,} h in all")


def test_upload_download_and_reopen(run):
    screen = Screen(run(ENGINE))
    screen.upload("Upload", b"")
    screen.says("The file is empty")
    for _ in range(2):
        screen.upload("Upload", "Zeit [h];Status\n120,5;1\n410;2".encode("utf-16"))
        screen["1"].check()
        screen.button("Read").click()
        screen.says("2 units, 1 failure, 530.5 h")
    assert b"What matters" in screen.download("Report")
    screen.type("Time (h), row 2", "<b>half")
    screen.says("'<b>half' is not a number")
    saved = screen.download("Save")
    screen.upload("Upload", b"hours,status\n" + b"1234.5,S\n" * 1_300_000)
    screen.says("1,300,000 units")
    screen.upload("Open", saved, "study.json")
    expect(screen["Time (h), row 2"]).to_have_value("<b>half")


def test_reload_one_widget_twice_and_two_studies(run):
    notebook = run(ENGINE, "board", "eb.Dashboard()")
    first, again, other = (Screen(notebook, index=index) for index in range(3))
    expect(other.answer).to_contain_text("at least 0.946")
    first.type("Units, row 9", "40")
    again.says("68 units")
    again.type("Level (%)", "80")
    expect(first.answer).to_contain_text("(80%")
    expect(other.answer).to_contain_text("at least 0.946 (90%")
    notebook.command("docmanager:save")
    notebook.page.goto(notebook.page.url.partition("?")[0])
    notebook.connected()
    first.says("68 units")
    first.type("Units, row 1", "4")
    again.says("69 units")
    expect(notebook.page.locator(".eb-static").first).to_be_hidden()
    notebook.page.evaluate(f"{hosts.KERNEL}.restart()")
    notebook.page.reload()
    expect(notebook.page.locator(".eb-static").first).to_contain_text("Reliability at 1,050 h", use_inner_text=True)
    expect(notebook.page.locator(".eb-static").first).to_be_visible()
    notebook.errors.clear()  # JupyterLab logs the widgets that it cannot find.


def test_simulator_and_exercise(run):
    notebook = run(name="1-no-failures.ipynb")
    simulator, sheet = Screen(notebook, ".eb-simulator"), Screen(notebook, ".eb-worksheet")
    expect(sheet.root).to_contain_text("1d")
    expect(notebook.page.locator(".jp-Cell").first).to_have_class(re.compile("jp-mod-active"))
    expect(notebook.page.get_by_role("heading", name="1. No failures")).to_be_in_viewport()
    small = simulator.answer.bounding_box()["height"]
    notebook.page.get_by_label("Large type").check()
    expect(notebook.page.locator(".eb-large-type")).to_have_count(1)
    assert simulator.answer.bounding_box()["height"] > 1.3 * small
    simulator.button("Test ten").click()
    simulator.button("Test one").click()
    simulator.says("11 units tested")
    simulator.button("Repeat 100 times").click()
    simulator.says("limits missed the truth")
    sheet.type("Your name or number", "17")
    question = exercises(1)[1].question(17)
    sheet.type("Answer to 1b", str(1 / question.answer))
    sheet.says("That is the failure rate")
    sheet["Answer to 1b"].fill(str(round(question.answer)))
    sheet.button("Check 1b").click()
    sheet.says("1 of 4 right")
    assert f"17,1b,{round(question.answer)}.0,True".encode() in sheet.download("Download answers")
    sheet.check_accessible()
    # JupyterLab asks for an attached picture by its name before it looks it up.
    notebook.errors[:] = [error for error in notebook.errors if "ERR_UNKNOWN_URL_SCHEME" not in error]


@pytest.mark.parametrize("host", ["app", "notebook"])
def test_other_hosts(host, browser, tmp_path):
    hosts.write_notebook(tmp_path / "study.ipynb", "import ebwidgets as eb\neb.Dashboard()")
    commands = {
        "app": (["ebwidgets", "app", "--no-browser", "--port={port}"], "/"),
        "notebook": (["notebook", *hosts.server_options("JupyterNotebookApp")], "/notebooks/study.ipynb"),
    }
    command, path = commands[host]
    with hosts.serving([sys.executable, "-m", *command], tmp_path) as address:
        notebook = hosts.Notebook(browser, address + path)
        if host == "notebook":
            notebook.run_all()
        screen = Screen(notebook)
        expect(screen.answer).to_contain_text("at least 0.946", timeout=90_000)
        screen.type("Level (%)", "80")
        expect(screen.answer).to_contain_text("(80%")
        expect(screen.root.locator(".bqplot .tick").first).to_be_attached()
        assert json.loads(screen.download("Save"))["level"] == 0.8
        assert ("import ebwidgets" in notebook.page.inner_text("body")) == (host == "notebook")
        notebook.context.close()


def test_an_inspection_table_is_typed_mended_and_drawn(run):
    screen = Screen(run(ENGINE))
    screen.begin("Life or field records")
    screen["Layout"].select_option("inspections")
    screen.type_row("Last good (h), row 1", "0", "168", "F", "1", "600", "500", "F", "3", "", "1000", "S", "20")
    expect(screen["Last good (h), row 2"]).to_have_attribute("aria-invalid", "true")
    screen.says("Row 2, last good: 600 is after")
    screen.type("Last good (h), row 2", "168")
    screen.says("4 failures came between inspections")
    expect(screen.dots("orange")).to_have_count(2 + 1)
    screen.view("Families")
    screen.says("Lognormal")
    screen.check_accessible()


@in_both_browsers
def test_rows_typed_ahead_of_a_busy_kernel_land_in_their_own_cells(run):
    screen = Screen(notebook := run(ENGINE))
    screen["Time (h), row 10"].click()
    notebook.keep_busy(2)
    for row in range(1, 6):  # They run onto the next page.
        for text in (f"{row}0009", "Backspace", "Tab", "10", "Tab", "0", "Tab"):
            (screen.page.keyboard.press if text.isalpha() else screen.page.keyboard.type)(text)
    screen.says("82 units, 0 failures")
    assert notebook.python("print(study.data.time[9:].tolist())") == str([1000.0 * row for row in range(1, 6)])


def test_typing_replaces_a_default_that_arrives_in_the_focused_cell(run):
    screen = Screen(notebook := run(ENGINE))
    screen.begin("Life or field records")
    notebook.keep_busy(1)
    screen.type_row("Time (h), row 1", "500", "F")
    expect(screen["Count, row 1"]).to_be_focused()
    expect(screen["Count, row 1"]).to_have_value("1")
    screen.page.keyboard.type("3")
    expect(screen["Count, row 1"]).to_have_value("3")


@in_both_browsers
def test_lines_are_dashed_as_in_their_legend(run):
    screen = Screen(run(ENGINE))
    expect(screen.root.locator(".bqplot .tick").first).to_be_attached()
    dashes = "paths => paths.filter(x => x.getAttribute('d')).map(x => getComputedStyle(x).strokeDasharray)"
    lines, legend = (set(screen.root.locator(x).evaluate_all(dashes)) for x in ("path.line", ".eb-legend path"))
    assert lines == legend == {"none", "6px, 4px", "2px, 3px", "7px, 3px, 2px, 3px"}


def test_a_system_follows_its_parts(run):
    screen = Screen(run(name="example-system.ipynb"), ".eb-system-diagram")
    expect(screen.answer).to_contain_text("at least 0.820")
    screen.root.get_by_role("button", name="Valve").press("Enter")
    screen.type("Units, row 1", "75")
    expect(screen.answer).to_contain_text("at least 0.879")
    screen.says("Shown, but see the notes")
    screen.check_accessible()
    assert b"at least 0.879" in screen.download("Report")


def test_two_designs_are_compared_and_a_fleet_is_forecast(run):
    notebook = run(ENGINE, "eb.FleetForecast(study)")
    screen, fleet = Screen(notebook), Screen(notebook, ".eb-fleet-forecast")
    screen.upload("Upload", b"Design,Hours,Result\nA,100,failed\nA,400,running\nB,380,failed\nB,900,running\n")
    screen.button("Compare the two").click()
    screen.button("Read").click()
    expect(screen.answer).to_contain_text("Design B is more reliable than Design A")
    fleet["In service"].select_option("own")
    fleet.type_row("Age now (h), row 1", "0", "250")
    expect(fleet.answer).to_contain_text("Among 250 units")
    screen.check_accessible()
