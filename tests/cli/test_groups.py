"""Which input vertices a contracted vertex stands for, and the graph between them."""

import csv
import io
import itertools

import igraph
import networkx
import pandas
from common import CommandTest


class Groups(CommandTest):
    def setUp(self):
        super().setUp()
        self.bugge("synth", "rings", "--vertices", 90, "--strays", 9, "-o", "g")
        self.summary = self.json("extract", "g", "--kmax", 4, "-o", "m", "--json")

    def rows(self, *flags):
        return self.json("groups", "m", "--json", *flags)["vertices"]

    def test_groups_are_those_that_the_exported_steps_make(self):
        model = self.json("export", "m")
        names = model["vertices"]
        held = {v: [v] for v in range(len(names))}
        first = {}
        for number, step in enumerate(model["steps"][:12]):
            for position, member in enumerate(step["members"]):
                first.setdefault(member, (number, step["rule"], position))
            held[step["into"]] = [v for member in step["members"] for v in held.pop(member)]
        expected = {
            names[v]: (names[group], len(members), *first.get(v, [None] * 3))
            for group, members in held.items()
            for v in members
        }
        found = {row["name"]: tuple(row.values())[1:] for row in self.rows("--at", 12)}
        self.assertEqual(found, expected)
        self.assertEqual(self.rows(), self.rows("--at", self.summary["best_steps"]))
        self.assertEqual(self.rows("--at", "end"), self.rows("--at", self.summary["steps"]))

    def test_every_format_has_the_same_rows(self):
        rows = self.rows("--at", 12)
        texts = [{key: "" if row[key] is None else str(row[key]) for key in row} for row in rows]
        written = self.bugge("groups", "m", "--at", 12, "--format", "csv").stdout
        self.assertEqual(list(csv.DictReader(io.StringIO(written))), texts)

        _, *lines, total = self.bugge("groups", "m", "--at", 12).stdout.splitlines()
        cells = [line.split() for line in lines]
        self.assertCountEqual([c[:3] for c in cells], [list(row.values())[:3] for row in texts])
        sizes = [int(c[2]) for c in cells]
        self.assertEqual(sizes, sorted(sizes, reverse=True))
        groups = len(list(itertools.groupby(c[1] for c in cells)))
        self.assertEqual(total, f"{groups} groups after 12 steps")

        known = {r.pop("name"): {key: r[key] for key in r if r[key] is not None} for r in rows}
        for name, read in ("g.graphml", networkx.read_graphml), ("g.gml", networkx.read_gml):
            self.bugge("groups", "m", "--at", 12, "-o", name)
            graph = read(self.folder / name)
            self.assertEqual(dict(graph.nodes(data=True)), known)
            self.assertEqual(graph.number_of_edges(), self.summary["edges"])

    def test_the_summary_graph_has_its_groups_sizes(self):
        sizes = {row["group"]: row["group_size"] for row in self.rows("--at", 12)}
        self.bugge("decode", "m", "--at", 12, "-o", "s.gml", "--vertex-table", "v.csv")
        graph = igraph.Graph.Read_GML(str(self.folder / "s.gml"))
        self.assertEqual(dict(zip(graph.vs["label"], graph.vs["group_size"])), sizes)
        table = pandas.read_csv(self.folder / "v.csv", dtype={"name": str})
        self.assertEqual(dict(zip(table.name, table.group_size)), sizes)
        self.assertIn("groups' sizes", self.bugge("decode", "m", "--at", "best").stderr)

    def test_a_summary_without_edges_is_still_plain_csv(self):
        self.extract("a b\nc d\n", name="pairs")
        self.bugge("decode", "pairs", "--at", "end", "-o", "s.csv")
        table = pandas.read_csv(self.folder / "s.csv")
        self.assertEqual((list(table), len(table)), (["source", "target"], 2))
        self.assertEqual(self.json("info", "s.csv", "--json")["vertices"], 2)

    def test_no_name_in_csv_is_a_formula(self):
        self.extract("=1+1 plain\nplain @b\n@b 'c\n", name="risky")
        written = self.bugge("groups", "risky", "--at", 0, "--format", "csv").stdout
        rows = list(csv.DictReader(io.StringIO(written)))
        for column in "name", "group":
            self.assertEqual([row[column] for row in rows], ["'=1+1", "plain", "'@b", "''c"])

    def test_a_graph_without_vertices_has_no_groups(self):
        self.extract("# bugge edge list\n", name="empty")
        self.assertEqual(self.json("groups", "empty", "--json")["vertices"], [])

    def test_bad_requests_leave_no_file(self):
        for words, line in (
            ("past the end", "groups m --at 900 -o out"),
            ("past the end", "decode m --at 900 -o out --vertex-table v"),
            ("text|csv|json, not 'svg'", "groups m --format svg"),
            ("exclude each other", "groups m --format csv --output-format gml"),
            ("tsv|csv, not gml", "decode m -o out --vertex-table v.gml"),
            ("another path", "decode m -o out --vertex-table ./out"),
            ("another path", "decode m --vertex-table -"),
            ("also an input", "decode m --vertex-table m"),
            ("also an input", "info absent --vertex-table g -o g"),
        ):
            with self.subTest(line):
                self.refused(2, words, *line.split())
        self.refused(1, "cannot write no/v", "decode", "m", "-o", "out", "--vertex-table", "no/v")
