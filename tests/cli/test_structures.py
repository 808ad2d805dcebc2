"""bugge structures, and what the report and the sheets of pictures show of them."""

import csv
import io
import re
from xml.etree import ElementTree

import networkx

from common import EXAMPLE, CommandTest
from names import AWKWARD, labelled_graphml, spelt_out
from pictures import SVG, drawn_by_dot, texts
from shapes import FUSED, SLICE, adder, edge_list, planted


def has_shape(structure, edges, kind=networkx.Graph):
    return networkx.is_isomorphic(kind([tuple(edge) for edge in structure["edges"]]), kind(edges))


class StructuresTest(CommandTest):
    def found(self, graph, *extraction, options=()):
        self.model = self.extract(graph, "--kmax", 8, *extraction)
        return self.json("structures", self.model, "--json", *options)["structures"]

    def shown(self, form, *options):
        return self.bugge("structures", self.model, "--format", form, *options).stdout

    def test_several_planted_shapes_come_out_whole_and_nothing_else_does(self):
        graphs = networkx.petersen_graph(), networkx.ladder_graph(9)
        shapes = [FUSED] + [list(graph.edges) for graph in graphs]
        for objective in "pcr", "bits", "evidence":
            found = self.found(planted(shapes), "--grammar", "undirected", "--objective", objective)
            self.assertEqual([item["id"] for item in found], [0, 1, 2], objective)
            for kind, shape in enumerate(shapes):
                (item,) = [item for item in found if has_shape(item, shape)]
                owners = [{name.rsplit("_", 1)[0] for name in copy} for copy in item["copies"]]
                self.assertCountEqual(owners, [{f"{kind}_{copy}"} for copy in range(40)])

    def test_a_row_yields_to_its_unit_but_a_shape_with_equal_halves_stays(self):
        for bits in 20, 300:
            (item,) = self.found(adder(bits))
            self.assertEqual((item["size"], len(item["edges"])), (10, 14))
            self.assertGreaterEqual(len(item["copies"]), bits - 1)
        barbell = list(networkx.barbell_graph(5, 0).edges)
        (item,) = self.found(planted([barbell]), "--grammar", "undirected")
        self.assertTrue(has_shape(item, barbell))

    def test_most_vertices_bounds_the_size_and_may_be_64(self):
        grid = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(8, 8)).edges
        graph = planted([list(grid)], copies=12)
        for most in 3, 9, 32:
            found = self.found(graph, "--grammar", "undirected", options=("--most-vertices", most))
            self.assertEqual([item for item in found if item["size"] > most], [])
            self.assertTrue(found or most == 3)
        best = self.json("structures", self.model, "--json", "--most-vertices", 64)["structures"][0]
        self.assertTrue(has_shape(best, list(grid)))
        sheet = ElementTree.fromstring(self.shown("svg", "--most-vertices", 64, "--only", 0))
        self.assertEqual(len(list(sheet.iter(SVG + "circle"))), 64)
        self.refused(2, "from 3 to 64", "structures", self.model, "--most-vertices", 65)

    def test_chance_gives_no_structure(self):
        graphs = [networkx.gnm_random_graph(2000, edges, seed=edges) for edges in (1500, 3000)]
        graphs += [networkx.barabasi_albert_graph(2000, m, seed=m) for m in (1, 3)]
        for graph in graphs + [networkx.star_graph(5000), networkx.cycle_graph(500)]:
            self.assertEqual(self.found(edge_list(graph.edges), "--grammar", "undirected"), [])
        self.assertIn("No structure was found", self.shown("text"))
        self.assertIn("No structure was found", self.shown("svg"))
        self.refused(1, "no structure 0", "structures", self.model, "--occurrences", 0)

    def test_a_model_without_steps_or_edges(self):
        for graph in EXAMPLE, "a a\nb b\n":
            self.assertEqual(self.found(graph, "--stop", "best"), [])

    def test_every_format_shows_the_same_structures(self):
        found = self.found(planted([FUSED, SLICE[:-1]]))
        self.assertEqual([item["bits"] for item in found], sorted(i["bits"] for i in found)[::-1])
        rows = list(csv.DictReader(io.StringIO(self.shown("csv"))))
        sheet = ElementTree.fromstring(self.shown("svg")).findall(SVG + "svg")
        graphs = drawn_by_dot(self.shown("dot"))
        blocks = self.shown("text").split("\n\n")
        self.assertEqual(len(found), 2)
        for item, row, picture, graph, text in zip(found, rows, sheet, graphs, blocks, strict=True):
            self.assertEqual(row["edges"].split(), [f"{p}->{q}" for p, q in item["edges"]])
            self.assertEqual(row["rules"].split(), [str(rule) for rule in item["rules"]])
            self.assertEqual(int(row["copies"]), len(item["copies"]))
            self.assertEqual(picture.get("id"), f"structure_{item['id']}")
            self.assertEqual(texts(picture), [str(p) for p in range(item["size"])])
            lines = [part for part in graph.iter(SVG + "g") if part.get("class") == "edge"]
            self.assertEqual(len(lines), len(item["edges"]))
            self.assertIn(f"  shape  {item['text']}\n", text)
            self.assertIn(f"0 = {item['copies'][0][0]}, 1 = {item['copies'][0][1]},", text)

    def test_top_only_and_occurrences_choose(self):
        first, second = self.found(planted([FUSED, SLICE[:-1]]))
        for options, wanted in (("--top", 1), [first]), (("--only", 1), [second]):
            self.assertEqual(self.json("structures", self.model, "--json", *options)["structures"],
                             wanted)
        rows = list(csv.reader(io.StringIO(self.shown("csv", "--occurrences", 1))))
        self.assertEqual(rows[1:], [["1", str(c), str(p), name]
                                    for c, copy in enumerate(second["copies"])
                                    for p, name in enumerate(copy)])
        self.assertEqual(self.shown("text", "--occurrences", 1).count("  copy  "), 40)
        self.refused(1, "no structure 2", "structures", self.model, "--only", "0,2")
        self.refused(2, "takes structure ids", "structures", self.model, "--only", "x")
        self.refused(2, "--only", "structures", self.model, "--only", 0, "--occurrences", 0)

    def test_a_time_limit_gives_a_whole_document_that_says_so(self):
        self.found(adder(3000))
        done = self.json("structures", self.model, "--json", "--time-limit", 1e-6, status=3)
        self.assertEqual((done["complete"], done["structures"]), (False, []))

    def test_awkward_names_and_labels_stay_text(self):
        size = len(AWKWARD)
        vertices = {f"v{c}_{p}": AWKWARD[p] for c in range(6) for p in range(size)}
        edges = [(f"v{c}_{p}", f"v{c}_{(p + 1) % size}", AWKWARD[p])
                 for c in range(6) for p in range(size)]
        (item,) = self.found(labelled_graphml(vertices, edges), "--vertex-label", "colour",
                             "--edge-label", "bond", options=("--most-vertices", 64))
        self.assertCountEqual(item["labels"], AWKWARD)
        self.assertCountEqual(item["edge_labels"], [[label] for label in AWKWARD])
        keys = texts(ElementTree.fromstring(self.shown("svg", "--most-vertices", 64)))
        for label in AWKWARD:
            self.assertIn(spelt_out(label), keys)
        self.assertEqual(len(drawn_by_dot(self.shown("dot", "--most-vertices", 64))), 1)
        self.assertNotIn("\x1b", self.shown("text", "--most-vertices", 64))

    def test_the_report_shows_a_rule_inside_its_structure_with_the_edges_that_it_cuts(self):
        self.found(adder(100))
        page = self.bugge("report", self.model, "-o", "-").stdout
        rule = self.json("rules", self.model, "--json", "--sort", "bits")["rules"][0]
        row = re.search(rf'<tr id="rule_{rule["id"]}">.*', page)[0]
        picture = ElementTree.fromstring(re.search(r"<figure>(<svg.*</svg>)", row)[1])
        self.assertIn('<a href="#structure_0">', row)
        self.assertIn('<figure id="structure_0">', page)
        self.assertEqual(len(list(picture.iter("circle"))), 10)
        letters = [text.text for text in picture.iter("text")]
        self.assertCountEqual(letters, "abcdefgh"[:rule["size"]])
        cuts = picture.findall(".//*[@class='cut']")
        self.assertEqual(len(cuts), rule["edits"] / rule["frequency"])

    def test_a_sheet_of_very_many_rules_says_what_it_leaves_out(self):
        vertices = {f"v{v}": f"k{v}" for v in range(460)}
        edges = [(f"v{v}", f"v{v + 1}", "e") for v in range(0, 460, 2)]
        model = self.extract(labelled_graphml(vertices, edges), "--vertex-label", "colour")
        for options, count in ((), 200), (("--top", 230), 230):
            done = self.bugge("rules", model, "--format", "svg", *options)
            self.assertEqual(len(ElementTree.fromstring(done.stdout).findall(SVG + "svg")), count)
            for output in done.stdout, done.stderr:
                self.assertEqual("--top 230 draws them all" in output, not options)
