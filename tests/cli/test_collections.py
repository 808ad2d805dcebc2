"""What the commands show and write of a collection."""

import csv
import io

from common import CommandTest

# Three paths, a graph of one vertex, and a graph of none.
PATHS = "".join(f"{g},a,b\n{g},b,c\n" for g in ("p", "q", "=r"))
EDGES = f"mol,source,target\n{PATHS}s,a,\nt,,\n"
CLASSES = {"p": "-1", "q": "=on", "=r": None, "s": "-1", "t": "=on"}


class Collections(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("y.csv", "mol,y\n" + "".join(f"{g},{y}\n" for g, y in CLASSES.items() if y))
        self.model = self.extract(EDGES, "--graph", "mol", "--classes", "y.csv")

    def table(self, *arguments):
        text = self.bugge(*arguments, "--format", "csv").stdout
        return list(csv.DictReader(io.StringIO(text)))

    def members(self, model):
        whole = self.json("export", model)
        graph_of = {v: whole["graphs"][g] for v, g in zip(whole["vertices"], whole["graph_of"])}
        return list(zip(whole["graphs"], whole["classes"])), graph_of

    def test_info_and_export_have_the_graphs_and_classes(self):
        shown = self.bugge("info", self.model).stdout
        self.assertIn("Made of   5 graphs in 2 classes (1 in none)\n", shown)
        for path, classes in (self.model, 2), (self.write("e.csv", EDGES), 0):
            found = self.json("info", path, "--json", "--graph", "mol")
            self.assertEqual((found["graphs"], found["classes"]), (5, classes))
        graphs, graph_of = self.members(self.model)
        self.assertEqual(graphs, list(CLASSES.items()))
        self.assertEqual(len(graph_of), 10)
        self.assertEqual(graph_of, {name: name.split(":")[0] for name in graph_of})

    def test_any_other_model_has_nothing_of_it(self):
        model = self.extract("a b\n", name="plain.bugge")
        self.assertNotIn(b"coll", model.read_bytes())
        self.assertNotIn("graphs", self.json("export", model))
        self.assertNotIn("graph", self.table("groups", model)[0])

    def test_groups_name_the_graph(self):
        for row in self.json("groups", self.model, "--json")["vertices"]:
            graph = row["name"].split(":")[0]
            self.assertEqual((row["graph"], row["class"]), (graph, CLASSES[graph]))
        cells = {(row["graph"], row["class"]) for row in self.table("groups", self.model)}
        self.assertEqual(cells, {("p", "-1"), ("q", "'=on"), ("'=r", ""), ("s", "-1")})
        self.assertRegex(self.bugge("groups", self.model).stdout, r"(?m)^q:a .* q +=on$")
        drawn = self.bugge("groups", self.model, "--output-format", "gml").stdout
        self.assertRegex(drawn, r'label "s:a" .* graph "s" class "-1" \]')

    def test_occurrences_name_the_graph(self):
        command = "rules", self.model, "--occurrences", 0, "--at", "end"
        uses = self.json(*command, "--json")["occurrences"]
        self.assertEqual({use["graph"] for use in uses}, {"p", "q", "=r"})
        for use in uses:
            self.assertEqual(use["graph"], use["into"][:-2])
            self.assertEqual(use["class"], CLASSES[use["graph"]])
        cells = {(row["graph"], row["class"]) for row in self.table(*command)}
        self.assertEqual(cells, {("p", "-1"), ("q", "'=on"), ("'=r", "")})
        for form in "text", "dot", "svg":
            self.assertIn(" in graph p (class -1)", self.bugge(*command, "--format", form).stdout)

    def test_decode_writes_what_the_same_flags_read(self):
        for kind in "tsv", "csv":
            flags = "--graph", "g", "--classes", f"c.{kind}"
            self.bugge("decode", self.model, *flags, "-o", f"e.{kind}")
            self.bugge("extract", f"e.{kind}", *flags, "-o", "again.bugge")
            self.assertEqual(self.members("again.bugge"), self.members(self.model))

    def test_classes_read_back_when_graphs_are_named_like_their_heading_or_classes(self):
        self.write("y", "# bugge class table\ngraph\tclass\nclass\tgraph\n")
        self.write("e", "source,target,g\na,b,graph\na,c,class\n")
        self.bugge("extract", "e", "--graph", "g", "--classes", "y", "-o", "m")
        flags = "--graph", "g", "--classes", "c.csv"
        self.bugge("decode", "m", *flags, "-o", "e.csv")
        self.bugge("extract", "e.csv", *flags, "-o", "again")
        found = self.json("match", "again", "--json")
        self.assertEqual(found["graphs"], ["graph", "class"])
        self.assertEqual(found["classes"], ["class", "graph"])

    def test_decode_says_what_it_leaves_out_and_overwrites_no_input(self):
        self.assertIn("--graph COL and --classes FILE", self.bugge("decode", self.model).stderr)
        self.assertIn("add --classes", self.bugge("decode", self.model, "--graph", "g").stderr)
        for flag in "-o", "--vertex-table":
            self.refused(2, "--classes another", "decode", self.model, "--classes", "x", flag, "x")
        self.write("m", self.model.read_bytes())
        self.refused(2, "is also an input", "decode", "m", "--classes", "m")
        self.write("y", "p 1\n")
        self.refused(2, "is also an input", "info", "-", "--classes", "y", "-o", "y", input=EDGES)

    def test_a_null_graph_is_written_with_the_graphs_that_it_was_read_with(self):
        drawn = self.bugge("null", "er", "-", "--graph", "mol", input=EDGES).stdout
        found = self.json("info", "-", "--graph", "mol", "--json", input=drawn)
        self.assertEqual((found["graphs"], found["vertices"], found["edges"]), (5, 10, 6))

    def test_a_ranking_offers_to_keep_the_graphs_apart(self):
        self.assertIn("--each-graph", self.bugge("interesting", self.model).stderr)
        apart = self.bugge("interesting", self.model, "--each-graph")
        self.assertNotIn("--each-graph", apart.stderr)

    def test_redrawing_joins_no_two_graphs(self):
        paths = "".join(f"{v} {v + 1} {g}\n" for g in range(20) for v in range(5))
        model = self.extract(paths, "--graph", 3, "--objective", "evidence", "--kmin=8", "--kmax=8")
        lines = self.bugge("generate", model).stdout.splitlines()
        edges = [[int(end) for end in line.split("\t")] for line in lines if line[0] != "#"]
        self.assertEqual(len(edges), 100)
        self.assertTrue(all(source // 6 == target // 6 for source, target in edges))
        self.assertTrue(any(target != source + 1 for source, target in edges))

    def test_a_molecule_file_is_refused_with_the_lines_that_read_it(self):
        for name, reader in ("x.smi", "SmilesMolSupplier"), ("x.sdf", "SDMolSupplier"):
            done = self.refused(1, "bugge.extract(molecules)", "info", self.write(name, "CCO\n"))
            self.assertIn(f"molecules = [m for m in Chem.{reader}(path", done.stderr)
