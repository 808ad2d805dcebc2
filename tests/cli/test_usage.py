"""Help, flags and exit statuses."""

import re
import subprocess

from common import BUGGE, EXAMPLE, ROOT, CommandTest

COMMANDS = "extract decode export info count rules structures groups report".split()
COMMANDS += "synth null interesting generate match contrast".split()


class Usage(CommandTest):
    def test_every_command_has_help_that_fits_a_terminal(self):
        overview = self.bugge("--help").stdout
        for command in COMMANDS:
            self.assertIn(f"\n  {command} ", overview)
            text = self.bugge(command, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: bugge {command} "))
            self.assertEqual(self.bugge("help", command).stdout, text)
            self.assertEqual([line for line in (overview + text).split("\n") if len(line) > 80], [])

    def test_help_shows_the_defaults_in_force(self):
        text = " ".join(self.bugge("extract", "--kmax", 3, "-h").stdout.split())
        for name, value in self.json("extract", "-", "--json", input=EXAMPLE)["options"].items():
            self.assertEqual(re.search(rf"--{name} .*?\(default: (\w+)\)", text)[1], str(value))

    def flags(self, command):
        return re.findall(r"^  (?:-., | {4})(--[a-z-]+)", self.bugge(command, "-h").stdout, re.M)

    def completions(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _bugge;'
        script += 'echo "${COMPREPLY[@]}"'
        command = ["bash", "-c", script, ROOT / "tools/bugge.bash", BUGGE, *words]
        return subprocess.check_output(command, text=True).split()

    def test_every_option_of_the_library_is_some_command_s_flag(self):
        options = re.findall(r'{{"([a-z-]+)"', (ROOT / "src/base/options.c").read_text())
        flags = {flag for command in COMMANDS for flag in self.flags(command)}
        self.assertIn("kmax", options)
        self.assertEqual([name for name in options if f"--{name}" not in flags], [])

    def test_the_manual_and_completion_have_every_flag(self):
        page = subprocess.check_output(["sh", ROOT / "tools/manual.sh", BUGGE], text=True)
        sections = page.replace("\\-", "-").split('\n.SS "bugge ')[1:]
        for command, section in zip(COMMANDS, sections, strict=True):
            flags = self.flags(command)
            self.assertEqual(re.findall(r'^\.B "(?:-., )?(--[a-z-]+)', section, re.M), flags)
            self.assertEqual(self.completions(command, "--"), flags)

    def test_completion_offers_commands_and_choices(self):
        for line, expected in (
            ("g", "groups generate"),
            ("null s", "swap"),
            ("decode m --at ", "best end"),
            ("decode m --output-format g", "graphml gml"),
            ("groups m --format = ", "text csv json"),
            ("info g --input-format t", "triples tu"),
            ("decode m --vertex-table ", ""),
        ):
            self.assertEqual(self.completions(*line.split(" ")), expected.split(), line)

    def test_version(self):
        self.assertRegex(self.bugge("--version").stdout, r"\Abugge \d+\.\d+\.\d+\n\Z")
        self.assertEqual(self.bugge("info", "--version").stdout, self.bugge("--version").stdout)

    def test_bad_usage_is_status_2_before_any_file_is_touched(self):
        for words, line in (
            ("no command 'extrakt'", "extrakt absent"),
            ("needs GRAPH", "extract -o m"),
            ("unexpected argument 'more'", "extract absent more -o m"),
            ("no option --kmx", "extract absent --kmx=3 -o m"),
            ("no option --kmax", "decode absent --kmax 3"),
            ("no option -objective", "extract absent -objective bits"),
            ("--kmax needs a value", "extract absent -o m --kmax"),
            ("-o needs a value", "extract absent -o --json"),
            ("from 2 to 8, not '9'", "extract absent --kmax 9 -o m"),
            ("not '-1'", "extract absent --threads -1"),
            ("--kmin 5 is above --kmax 4", "extract absent --kmin 5 --kmax 4 -o m"),
            ("--json takes no value", "info absent --json=no"),
            ("path is empty", "extract absent --output="),
            ("needs --kmax", "count absent"),
            ("needs -o", "report absent"),
        ):
            with self.subTest(line):
                self.refused(2, words, *line.split())
        self.assertIn("--help", self.bugge(status=2).stderr)

    def test_a_slip_gets_the_nearest_name(self):
        for meant, line in (
            ("'extract'", "extarct g"),
            ("'interesting'", "inter g"),
            ("'rules'", "RULE m"),
            ("--kmax", "extract g --kmx=3"),
            ("--kmin", "extract g --k-min 3"),
            ("--objective", "extract g -objective bits"),
            ("--time-limit", "extract g --time 3"),
            ("--edge-label", "info g --edge_labels 3"),
        ):
            with self.subTest(line):
                self.refused(2, f"did you mean {meant}?", *line.split())
        for line in "compress g", "x" * 100, "decode m --kmax 3", "info g -x", "info g ---":
            self.refused(2, "--help'", *line.split())

    def test_a_missing_input_is_status_1(self):
        for command in "extract", "decode", "export", "info":
            self.refused(1, "absent: No such file", command, "absent", "-o", "out")

    def test_arguments_cannot_drive_the_terminal(self):
        self.refused(2, "'?[2J???'", "\x1b[2J\n\x9b")

    def test_notes_go_to_standard_error_unless_quiet(self):
        self.assertIn("self-loop", self.bugge("info", "-", input="a a\na b\n").stderr)
        self.assertEqual(self.bugge("info", "-", "--quiet", input="a a\na b\n").stderr, "")
