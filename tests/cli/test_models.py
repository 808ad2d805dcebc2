"""Model files that are old, damaged or from a later version."""

import gzip
import json
import struct
import zlib

from common import ROOT, CommandTest

SAMPLES = ROOT / "tests" / "samples"
READERS = "decode", "export", "info", "rules", "report", "generate"


def sealed(data):
    return data[:-4] + struct.pack("<I", zlib.crc32(data[:-4]))


def narrowed(found, expected):
    """Without the keys that were added after `expected` was saved."""
    if isinstance(expected, dict):
        return {key: narrowed(found[key], value) for key, value in expected.items()}
    if isinstance(expected, list):
        return [narrowed(*pair) for pair in zip(found, expected, strict=True)]
    return found


def rows(text, names):
    """Those of a table with that many columns of names, in either order, and a label."""
    cells = (line.split("\t") for line in text.splitlines() if not line.startswith("#"))
    return sorted((sorted(row[:names]), row[names:]) for row in cells if len(row) > names)


class Models(CommandTest):
    def setUp(self):
        super().setUp()
        self.sample = (SAMPLES / "version-1.bugge").read_bytes()

    def open_sample(self, name):
        self.write("m", (SAMPLES / f"{name}.bugge").read_bytes())
        expected = json.loads((SAMPLES / f"{name}.json").read_text(encoding="utf-8"))
        for command, *flags in ("export",), ("info", "--json"):
            found = self.json(command, "m", *flags)
            self.assertEqual(narrowed(found, expected[command]), expected[command])

    def test_a_labelled_undirected_model_opens_whole(self):
        self.open_sample("labelled")
        edges = self.bugge("decode", "m", "--vertex-table", "v").stdout
        self.assertEqual(rows(edges, 2), rows((SAMPLES / "labelled.tsv").read_text(), 2))
        expected = (SAMPLES / "labelled-vertices.tsv").read_text(encoding="utf-8")
        found = (self.folder / "v").read_text(encoding="utf-8")
        self.assertEqual(rows(found, 1), rows(expected, 1))

    def test_version_1_opens_whole(self):
        self.open_sample("version-1")
        lines = (SAMPLES / "version-1.tsv").read_text(encoding="utf-8").splitlines()
        self.assertEqual(sorted(self.bugge("decode", "m").stdout.splitlines()), sorted(lines))

    def test_a_model_that_sought_evidence_opens_whole(self):
        self.open_sample("evidence")

    def test_a_collection_opens_whole(self):
        self.open_sample("collection")

    def test_a_gzipped_model_opens_too(self):
        packed = self.json("export", self.write("m.gz", gzip.compress(self.sample)))
        self.assertEqual(packed, self.json("export", self.write("m", self.sample)))

    def test_every_command_refuses_a_bad_model_and_writes_nothing(self):
        data = self.sample
        edges_at = data.index(b"HEAD") + 20
        for words, bad in (
            ("truncated", data[:5]),
            ("truncated", data[:-1]),
            ("damaged", data + b"\n"),
            ("checksum", data[:150] + bytes([data[150] ^ 4]) + data[151:]),
            ("newer", sealed(data[:8] + struct.pack("<I", 2) + data[12:])),
            ("declared", sealed(data[:edges_at] + struct.pack("<Q", 3) + data[edges_at:][8:])),
            ("as text", data.replace(b"\r\n", b"\n")),
        ):
            self.write("m", bad)
            for command in READERS:
                with self.subTest(words, command=command):
                    self.refused(1, words, command, "m", "-o", "out")

    def test_a_graph_and_a_model_are_not_mistaken_for_each_other(self):
        self.write("m", self.sample)
        self.refused(1, "not a model", "decode", self.write("g", "a b\n"))
        self.refused(1, "not a model", "decode", self.write("empty", ""))
        self.refused(1, "model", "extract", "m")
        self.refused(1, "directory", "decode", ".")
