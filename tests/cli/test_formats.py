"""How the path of -o chooses a format, and what a terminal is sent."""

import gzip
import json
import os
import pty
import resource
import tty

from common import EXAMPLE, CommandTest


class Extensions(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("g", EXAMPLE)
        self.extract(EXAMPLE, name="m")

    def saved(self, line, name):
        self.bugge(*line.split(), "-o", name)
        return (self.folder / name).read_bytes()

    def test_an_extension_is_as_good_as_the_flag(self):
        for line, flag, name in (
            ("rules m", "--format=csv", "r.csv"),
            ("rules m", "--format=dot", "r.gv"),
            ("rules m", "--format=json", "R.JSON"),
            ("rules m", "--format=svg", "r.svg"),
            ("groups m", "--format=csv", "g.csv"),
            ("decode m", "--output-format=graphml", "d.xml"),
            ("generate m", "--output-format=csv", "d.csv"),
            ("null swap g", "--output-format=gml", "d.gml"),
            ("synth tree --vertices 5", "--output-format=graphml", "d.graphml"),
            ("interesting g", "--format=csv", "i.csv"),
            ("info g", "--json", "i.json"),
            ("count g --kmax 3", "--json", "c.json"),
            ("interesting g", "--json", "i.json"),
        ):
            with self.subTest(name):
                expected = self.bugge(*line.split(), flag).stdout.encode()
                self.assertNotEqual(expected, self.bugge(*line.split()).stdout.encode())
                self.assertEqual(self.saved(line, name), expected)
                self.assertEqual(gzip.decompress(self.saved(line, name + ".gz")), expected)

    def test_a_flag_overrules_the_extension(self):
        self.assertIn("rules", json.loads(self.saved("rules m --json", "r.csv")))
        self.assertEqual(self.saved("rules m --format text", "r.png"), self.saved("rules m", "r"))

    def test_other_names_keep_the_default(self):
        (self.folder / "a.csv").mkdir()
        expected = self.bugge("decode", "m").stdout.encode()
        for name in "d.txt", "d.edges", "csv", "a.csv/d", "d.", "d." + "x" * 40:
            self.assertEqual(self.saved("decode m", name), expected)

    def test_a_command_with_one_format_writes_it_under_any_name_and_says_so(self):
        for line, name, kind in (
            ("export m", "e.csv", "json"),
            ("report m", "r.pdf", "html"),
            ("extract g --json", "m.json", "bugge"),
        ):
            with self.subTest(line):
                self.assertIn(f"writes only {kind}", self.bugge(*line.split(), "-o", name).stderr)
                self.assertEqual(self.saved(line, name), self.saved(line, "plain"))

    def test_a_format_that_cannot_be_written_is_refused_before_the_work(self):
        for words, line in (
            ("decode writes tsv|csv|graphml|gml, not svg", "decode absent -o d.svg"),
            ("not png", "rules absent -o r.png.gz"),
            ("info writes text|json, not csv", "info absent -o i.csv"),
            ("only .gz", "decode absent --output-format tsv -o d.tsv.xz"),
            ("--json and --format csv exclude", "rules absent --json --format csv"),
        ):
            with self.subTest(line):
                self.refused(2, words, *line.split())

    def test_a_compressed_model_is_read_back(self):
        packed = self.saved("extract g", "m.gz")
        self.assertEqual(gzip.decompress(packed), self.saved("extract g", "m"))
        self.assertEqual(self.bugge("decode", "m.gz").stdout, self.bugge("decode", "m").stdout)

    def test_a_large_output_is_compressed_whole_or_not_at_all(self):
        line = "synth skewed --vertices 50000"
        packed = self.saved(line, "big.tsv.gz")
        self.assertEqual(gzip.decompress(packed), self.saved(line, "big.tsv"))

        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000))

        self.refused(1, "too large", *line.split(), "-o", "big.tsv.gz", preexec_fn=small_disk)
        self.assertEqual((self.folder / "big.tsv.gz").read_bytes(), packed)


class Terminals(CommandTest):
    NAMES = ["\x1b[2Jred\x07", "\u009b31m", "\u202eright", "Zo\u00eb\u200d\U0001f600"]
    SHOWN = ["\\u001b[2Jred\\u0007", "\\u009b31m", "\\u202eright", NAMES[3]]

    def on_a_terminal(self, *arguments):
        screen, end = pty.openpty()
        self.addCleanup(os.close, screen)
        tty.setraw(end)
        self.bugge(*arguments, stdout=end)
        os.write(end, b"\0")
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(screen, 4096)
        os.close(end)
        return shown[:-1].decode()

    def test_escape_codes_are_spelt_out_there_and_nowhere_else(self):
        self.write("g", "# bugge edge list\n" + "".join(f'hub\t"{name}"\n' for name in self.NAMES))
        self.bugge("extract", "g", "--kmin", 5, "-o", "m")
        for line in (
            "decode m",
            "decode m -o /dev/stdout",
            "decode m -o /dev/null --vertex-table -",
            "groups m --format csv",
            "null er g",
            "rules m --occurrences 0 --format csv",
        ):
            with self.subTest(line):
                expected = self.bugge(*line.split()).stdout
                for name, shown in zip(self.NAMES, self.SHOWN):
                    self.assertIn(name, expected)
                    expected = expected.replace(name, shown)
                self.assertEqual(self.on_a_terminal(*line.split()), expected)
