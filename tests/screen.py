"""Using a widget in a browser, by mouse and keyboard."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

ENGINE = 'study = eb.Study(eb.datasets.load("engine"), eb.BetaPrior())\nboard = eb.Dashboard(study)\nboard'
_COPY_FROM = """text => {
    const box = document.body.appendChild(Object.assign(document.createElement("textarea"), {value: text}));
    box.style = "position: fixed; top: 0";
    box.focus();
    box.select();
    return box;
}"""

in_both_browsers = pytest.mark.parametrize("browser", ["chromium", "firefox"], indirect=True)


class Screen:
    def __init__(self, notebook, root=".eb-dashboard", index=0):
        self.page, self.root = notebook.page, notebook.page.locator(root).nth(index)
        self.answer = self.root.locator(".eb-answer")

    def __getitem__(self, label):
        return self.root.get_by_label(label, exact=True)

    def tab(self, name):
        self.root.get_by_role("tab", name=name, exact=True).click()

    def view(self, name):
        self["More plots"].select_option(label=name)

    def begin(self, job):
        self.button("New").click()
        self.root.get_by_role("button", name=job).click()
        expect(self.button("New")).to_have_attribute("aria-pressed", "false")

    def type_row(self, first_cell, *texts):
        self[first_cell].click()
        for text in texts:
            self.page.keyboard.type(text)
            self.page.keyboard.press("Tab")

    def hover(self, across):
        box = self.root.locator(".eb-credible-limit-plot .eb-plot-area").bounding_box()
        self.page.mouse.move(box["x"] + across * box["width"], box["y"] + box["height"] / 2)

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def type(self, label, text):
        self[label].fill(text)
        self[label].press("Enter")

    def paste(self, target, text):
        source = self.page.evaluate_handle(_COPY_FROM, text)
        self.page.keyboard.press("Control+c")
        source.evaluate("box => box.remove()")
        target.click()
        self.page.keyboard.press("Control+v")

    def upload(self, button, content, name="data.csv"):
        with self.page.expect_file_chooser() as chooser:
            self.button(button).click()
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def download(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        return download.value.path().read_bytes()

    def drag(self, target, start, distance):
        target.scroll_into_view_if_needed()
        box = target.bounding_box()
        x, y = box["x"] + start * box["width"], box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + distance, y, steps=60)
        self.page.mouse.up()

    def dots(self, colour):
        return self.root.locator(f".eb-credible-limit-plot .dot[style*='{colour}']")

    def says(self, text):
        expect(self.root).to_contain_text(text)

    def check_accessible(self):
        expect(self.root.locator("progress")).to_have_count(0)
        found = Axe().run(self.page, context=".eb-root").response["violations"]
        assert [(x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")] == []
