"""The HTML report in headless Chromium."""

import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from common import CommandTest
from names import AWKWARD, awkward_graph, spelt_out, unquoted

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


def find(program):
    path = shutil.which(program)
    if not path:
        raise RuntimeError(f"{program} is not on PATH; run make setup-dev")
    return path


class PageTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = find("chromium")
        # Chromium refuses to start its sandbox as root.
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(find("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, graph=None, width=1280):
        if not graph:
            graph = self.bugge("synth", "lattice", "--vertices", 900, "--rewire", 0.1).stdout
        model = self.extract(graph)
        self.bugge("report", model, "-o", "page.html")
        metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.browser.get((self.folder / "page.html").as_uri())
        return model

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.value("performance.getEntriesByType('resource').length"), 0)

    def value(self, expression):
        return self.browser.execute_script("return " + expression)

    def each(self, selector, expression):
        return self.value(f"[...document.querySelectorAll('{selector}')].map(e => {expression})")

    def test_every_column_sorts_both_ways(self):
        rules = self.json("rules", self.open(), "--json")["rules"]
        self.assertEqual(self.each("tbody tr", "+e.id.slice(5)"), [rule["id"] for rule in rules])
        keys = ["id", "size", "frequency", "share", "edits", "bits_saved"]
        buttons = self.browser.find_elements(By.TAG_NAME, "button")
        for button, key in zip(buttons, keys, strict=True):
            for sign in (1, -1) if key == "id" else (-1, 1):
                button.click()
                order = sorted(rules, key=lambda rule: (sign * rule[key], rule["id"]))
                self.assertEqual(self.each("tbody tr", "+e.id.slice(5)"), [r["id"] for r in order])

    def test_the_marker_is_at_the_lowest_point_of_the_curve(self):
        best = self.json("info", self.open(), "--json")["bits"]["best"]
        curve, marker = self.each("polyline, #minimum", "e.getBoundingClientRect().toJSON()")
        self.assertAlmostEqual(marker["top"] + marker["height"] / 2, curve["bottom"], delta=2)
        self.assertGreater(curve["height"], 50)
        self.assertIn(f"minimum: {best:,} bits", self.each("#chart text", "e.textContent"))

    def test_nothing_sticks_out_at_any_width(self):
        for width in (340, 800, 1100, 1600):
            for graph in (None, awkward_graph()):
                self.open(graph, width)
                self.assertLessEqual(self.value("document.documentElement.scrollWidth"), width)
                for box in self.each("#chart text", "e.getBoundingClientRect().toJSON()"):
                    self.assertTrue(0 <= box["left"] and box["right"] <= width, box)

    def test_more_examples_open(self):
        self.open()
        example = self.browser.find_element(By.CSS_SELECTOR, "details .use")
        self.assertFalse(example.is_displayed())
        self.browser.find_element(By.TAG_NAME, "summary").click()
        self.assertRegex(example.text, r"^Step \d+: a = \d+")

    def test_names_stay_text(self):
        for name in AWKWARD:
            self.open(awkward_graph([name, "plain"]))
            self.assertEqual(self.browser.title, "model.bugge")
            self.assertEqual(self.each("script, img", "e.tagName"), ["SCRIPT"])
            self.assertIn(spelt_out(name), unquoted(self.each(".use", "e.textContent")))
