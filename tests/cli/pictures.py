"""Reading back what the program draws."""

import subprocess
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def drawn_by_dot(source):
    """One SVG tree for each graph in the source."""
    done = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    assert not done.stderr, done.stderr
    return [ElementTree.fromstring(b"<?xml" + page) for page in done.stdout.split(b"<?xml")[1:]]


def texts(tree):
    return [element.text for element in tree.iter(SVG + "text")]
