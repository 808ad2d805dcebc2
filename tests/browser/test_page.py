"""The HTML report in headless Chromium."""

import csv
import io
import os
import re
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from common import EXAMPLE, CommandTest
from names import AWKWARD, awkward_graph, labelled_graphml, random_labelled, spelt_out, unquoted
from shapes import adder, edge_list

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
LABELS = "--vertex-label", "colour", "--edge-label", "bond"


def find(program):
    path = shutil.which(program)
    if not path:
        raise RuntimeError(f"{program} is not on PATH; run make setup test-browser")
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

    def open(self, graph=None, width=1280, extraction=(), report=()):
        if not graph:
            graph = self.bugge("synth", "lattice", "--vertices", 900, "--rewire", 0.1).stdout
        model = self.extract(graph, *extraction)
        self.bugge("report", model, "-o", "page.html", *report)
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

    def ids(self, table):
        return self.each(f"#{table}_table tbody tr", "+e.id.split('_')[1]")

    def look_up(self, name):
        self.browser.execute_script(
            "const field = document.getElementById('name');"
            "field.value = arguments[0]; field.dispatchEvent(new Event('input'))",
            name,
        )
        return self.value("document.getElementById('found').textContent")

    def test_rules_come_by_bits_saved_and_every_column_sorts_both_ways(self):
        rules = self.json("rules", self.open(), "--json", "--at", "best", "--sort", "bits")["rules"]
        self.assertEqual(self.ids("rule"), [rule["id"] for rule in rules])
        later = self.ids("later")
        keys = ["id", "evidence", "bits_saved", "frequency", "literal", "edits", "size"]
        buttons = self.browser.find_elements(By.CSS_SELECTOR, "#rule_table button")
        for button, key in zip(buttons, keys, strict=True):
            for sign in (1, -1) if key == "id" else (-1, 1):
                button.click()
                order = sorted(rules, key=lambda rule: (sign * round(rule[key]), rule["id"]))
                self.assertEqual(self.ids("rule"), [rule["id"] for rule in order])
        self.assertEqual(self.ids("later"), later)

    def test_the_two_tables_share_out_the_steps(self):
        model = self.open()
        figures = "[...e.querySelectorAll('[data-value]')].map(cell => +cell.dataset.value)"
        rows = self.each("tbody tr", figures)
        for rule in self.json("rules", model, "--json")["rules"]:
            sums = [sum(column) for column in zip(*(row for row in rows if row[0] == rule["id"]))]
            keys = "bits_saved", "frequency", "literal", "edits"
            self.assertEqual(sums[2:6], [rule[key] for key in keys])
        self.assertFalse(self.browser.find_element(By.ID, "later_table").is_displayed())
        past, marker = self.each("#past, #minimum", "e.getBoundingClientRect().toJSON()")
        self.assertAlmostEqual(past["left"], marker["left"] + marker["width"] / 2, delta=1)

    def test_a_grammar_that_saves_nothing_says_so_and_still_shows_its_rules(self):
        self.open(EXAMPLE)
        self.assertIn("saves nothing", self.browser.find_element(By.ID, "verdict").text)
        self.assertIn("--objective evidence", self.browser.find_element(By.ID, "evidence").text)
        self.assertEqual(self.ids("rule"), [])
        self.assertTrue(self.browser.find_element(By.ID, "later_0").is_displayed())

    def test_a_model_that_sought_evidence_leads_with_it_over_all_its_steps(self):
        graph = self.bugge("synth", "planted", "--vertices", 400, "--rule-edges", 10).stdout
        model = self.open(graph, extraction=("--objective", "evidence"))
        rules = self.json("rules", model, "--json", "--sort", "evidence")["rules"]
        self.assertEqual(self.ids("rule"), [rule["id"] for rule in rules])
        self.assertEqual(self.each("[aria-sort]", "e.textContent"), ["Evidence"])
        self.assertEqual(self.each("#finding, #later, #length, .warning", "e.id"), [])
        bits = self.json("info", model, "--json")["evidence"]["bits"]
        self.assertIn(f"{bits:,.0f} bits of", self.browser.find_element(By.ID, "evidence").text)
        self.assertNotIn("shortest", self.look_up("0"))

    def test_further_rules_open(self):
        rings = [(k, copy, v) for k in range(2, 9) for copy in range(20) for v in range(k)]
        graph = "".join(f"r{k}_{c}_{v} r{k}_{c}_{(v + 1) % k}\n" for k, c, v in rings)
        stars = "".join(f"s{k}_{c} s{k}_{c}_{v}\n" for k, c, v in rings)
        self.open(graph + stars, extraction=("--kmax", 8))
        rows = self.browser.find_elements(By.CSS_SELECTOR, "#rule_table tbody tr")
        label = self.browser.find_element(By.CSS_SELECTOR, "#rule_table label")
        hidden = [row for row in rows if not row.is_displayed()]
        self.assertRegex(label.text, f"Show {len(hidden)} more rule")
        label.click()
        self.assertTrue(all(row.is_displayed() for row in rows))

    def test_a_vertex_has_the_group_and_first_step_that_the_command_lists(self):
        model = self.open()
        listed = self.bugge("groups", model, "--format", "csv").stdout
        rows = list(csv.DictReader(io.StringIO(listed)))
        tried = rows[::13] + [row for row in rows if not row["step"]][:3]
        self.assertEqual({bool(row["step"]) for row in tried}, {False, True})
        for row in tried:
            text = self.look_up(row["name"])
            if not row["step"]:
                self.assertIn("it stands alone", text)
                continue
            self.assertIn(f"step {row['step']}, rule {row['rule']} as ", text)
            self.assertIn(f"group of {row['group_size']}, which goes by {row['group']}.", text)
            others = re.search(r"joining: (.*?)( and \d+ more)?\.", text)[1].split(", ")
            members = {other["name"] for other in rows if other["group"] == row["group"]}
            self.assertLessEqual(set(others), members - {row["name"]})
            self.assertEqual(len(set(others)), min(len(members) - 1, 40))
        self.assertNotIn("has room", text)

    def test_a_vertex_of_a_collection_names_its_graph_and_class(self):
        self.write("classes", "p <b>\n")
        self.open("a b p\nb c p\na b q\n", extraction=("--graph", 3, "--classes", "classes"))
        for name in "p:a", "p:b", "p:c":
            self.assertIn(f"{name}, in graph p of class <b>First", self.look_up(name))
        self.assertIn("q:b, in graph qFirst", self.look_up("q:b"))

    def test_part_of_a_name_leads_to_the_vertex_and_on_to_its_rule(self):
        self.open("Ann Bob\nAnnie Bob\nCy Bob\n" + "".join(f"x{i} y{i}\n" for i in range(50)))
        self.assertIn("No vertex", self.look_up("zed"))
        self.look_up("")
        self.browser.find_element(By.ID, "name").send_keys("ann")
        self.assertEqual(sorted(self.each("#found button", "e.textContent")), ["Ann", "Annie"])
        self.browser.find_element(By.XPATH, "//button[text()='Annie']").click()
        self.assertEqual(self.each("#found h3", "e.textContent"), ["Annie"])
        link = self.browser.find_element(By.CSS_SELECTOR, "#found a")
        link.click()
        row = self.browser.find_element(By.CSS_SELECTOR, "tr:target")
        self.assertTrue(row.is_displayed())
        self.assertEqual(link.text, "rule " + row.get_attribute("id").split("_")[1])

    def test_a_graph_too_large_for_the_page_says_what_is_missing(self):
        names = [f"{i}{'x' * 200}" for i in range(30000)]
        self.open(edge_list(zip(names[::2], names[1::2])))
        self.assertLess((self.folder / "page.html").stat().st_size, 5_000_000)
        first = self.value("JSON.parse(derivation.textContent).steps[0][2]")
        self.assertRegex(self.look_up(first), r"group of 2.*room for [\d,]+ of 30,000 vertices")

    def test_labels_stay_text_and_keep_to_their_pictures(self):
        self.open(labelled_graphml(*random_labelled(1, AWKWARD, AWKWARD)), extraction=LABELS)
        self.assertEqual(self.each("script, img", "e.tagName"), ["SCRIPT"] * 2)
        keys = self.each(".key text", "e.textContent")
        for i, label in enumerate(AWKWARD):
            self.assertIn(spelt_out(label), keys)
            self.assertIn(f"v{i}, labelled {spelt_out(label)}", self.look_up(f"v{i}"))
        spare = "e.ownerSVGElement.viewBox.baseVal.width - e.getBBox().x - e.getBBox().width"
        self.assertGreaterEqual(min(self.each("#later_table .key text", spare)), 0)

    def test_the_legend_has_the_colours_of_the_pictures(self):
        graph = labelled_graphml(*random_labelled(1, ["oak", "elm"], ["near", "far"]))
        self.open(graph, extraction=LABELS)
        swatch = "getComputedStyle(e.previousSibling)"
        legend = self.each(".legend span bdi", f"[e.textContent, {swatch}.backgroundColor]")
        paint = f"{swatch}[e.previousSibling.tagName === `path` ? `stroke` : `fill`]"
        self.assertEqual(
            set(map(tuple, self.each(".key text", f"[e.textContent, {paint}]"))),
            set(map(tuple, legend)),
        )
        self.assertLessEqual({"oak", "elm", "near", "far"}, set(dict(legend)))

    def test_the_marker_is_at_the_lowest_point_of_the_curve(self):
        best = self.json("info", self.open(), "--json")["bits"]["best"]
        curve, marker = self.each("polyline, #minimum", "e.getBoundingClientRect().toJSON()")
        self.assertAlmostEqual(marker["top"] + marker["height"] / 2, curve["bottom"], delta=2)
        self.assertGreater(curve["height"], 50)
        self.assertIn(f"shortest: {best:,} bits", self.each("#chart text", "e.textContent"))

    def test_nothing_sticks_out_at_any_width(self):
        labelled = labelled_graphml(*random_labelled(1, AWKWARD, AWKWARD))
        for width in (340, 800, 1100, 1600):
            for graph, extraction in (None, ()), (awkward_graph(), ()), (labelled, LABELS):
                self.open(graph, width, extraction, ("--significance", "--samples", 2))
                self.look_up("1")
                self.assertLessEqual(self.value("document.documentElement.scrollWidth"), width)
                for box in self.each("#chart text", "e.getBoundingClientRect().toJSON()"):
                    self.assertTrue(0 <= box["left"] and box["right"] <= width, box)

    def test_a_rule_s_setting_is_beside_it_and_leads_to_its_structure(self):
        for width in 1280, 340:
            self.open(adder(100), width, ("--kmax", 8))
            cells = "#rule_table tbody tr:first-child "
            rule, setting = self.each(cells + "svg", "e.getBoundingClientRect().toJSON()")
            self.assertTrue(setting["left"] >= rule["right"] or setting["top"] >= rule["bottom"])
            self.assertGreater(setting["width"], 150)
            self.assertLessEqual(self.value("document.documentElement.scrollWidth"), width)
            for mark in self.each(cells + ":is(.part, .cut)", "e.getBoundingClientRect().toJSON()"):
                self.assertTrue(setting["left"] <= mark["left"] < mark["right"] <= setting["right"])
            self.browser.find_element(By.CSS_SELECTOR, cells + ".setting a").click()
            self.assertIn("10 vertices", self.browser.find_element(By.CSS_SELECTOR, ":target").text)

    def test_more_examples_open(self):
        self.open()
        example = self.browser.find_element(By.CSS_SELECTOR, ".examples > details .use")
        self.assertFalse(example.is_displayed())
        self.browser.find_element(By.CSS_SELECTOR, ".examples > details > summary").click()
        self.assertRegex(example.text, r"^Step \d+: a = \d+")

    def test_names_stay_text(self):
        for name in AWKWARD:
            self.open(awkward_graph([name, "plain"]))
            self.assertEqual(self.browser.title, "model.bugge")
            self.assertIn(spelt_out(name), self.look_up("plain"))
            self.assertEqual(self.each("script, img", "e.tagName"), ["SCRIPT"] * 2)
            self.assertIn(spelt_out(name), unquoted(self.each(".use", "e.textContent")))
