"""The manual's links lead somewhere, and it names exactly the options that the program has."""

import re

from common import ROOT, CommandTest

MANUAL = sorted(ROOT.glob("docs/*.md"))
PAGES = [ROOT / "README.md", ROOT / "datasets/README.md", *MANUAL, *ROOT.glob("results/*.md")]
FLAG = r"(?<![\w#-])--[a-z][a-z-]*"


def prose(page):
    """Without its fenced and indented code."""
    return re.sub(r"(?ms)^```.*?^```|^    [^\n]*", "", page.read_text())


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


class DocsTest(CommandTest):
    def flags(self):
        """Those of each command."""
        commands = re.findall(r"(?m)^  ([a-z]+) ", self.bugge("--help").stdout)
        self.assertIn("extract", commands)
        helps = {command: self.bugge(command, "--help").stdout for command in commands}
        rows = rf"(?m)^ +(?:-\w, )?({FLAG})"
        return {command: set(re.findall(rows, text)) for command, text in helps.items()}

    def test_links_lead_to_files_and_headings(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_every_option_is_in_the_manual(self):
        named = set(re.findall(FLAG, "\n".join(map(prose, MANUAL))))
        self.assertEqual(set().union(*self.flags().values()) - named, set())

    def test_examples_use_options_of_their_command(self):
        flags = self.flags()
        for page in PAGES:
            text = page.read_text().replace("\\\n", "")
            for command, rest in re.findall(rf"\bbugge ({'|'.join(flags)}) ([^\n`|#]*)", text):
                with self.subTest(page=page.name, example=f"{command} {rest}"):
                    self.assertEqual(set(re.findall(FLAG, rest)) - flags[command], set())
