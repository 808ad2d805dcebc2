"""Each piece of advice in a refusal is followed here, and must then give the right graph."""

import bz2
import gzip
import lzma
import re
import shlex
import shutil
import subprocess

from common import CommandTest, parse_graph

RATINGS = "userId,movieId\n1,2\n2,1\n"
DYADS = "i,j,tie\n1,2,1\n1,3,0\n2,1,0\n2,3,1\n3,1,0\n3,2,0\n"
MATRIX = "%%MatrixMarket matrix coordinate pattern "
SIZED = "4\n0 1\n1 2\n2 3\n3 0\n0 2\n"
CURES = "".join(f"d{i % 4}\t{'eases' if i % 3 else 'cures'}\ts{i}\n" for i in range(6))
INDEXED = "0,2,4\n1,4,1\n2,2,0\n3,0,3\n4,3,2\n"
HUB = "from,to\nann,bob\ncy,NA\ndi,NA\n"
UNITS = "from,to\nid,no\n1,2\n2,3\n"

# A file, flags that its refusal offers, and the graph that they give.
FLAGS = [
    (CURES, "--source 1 --target 3", "d0>s0 d1>s1 d2>s2 d3>s3 d0>s4 d1>s5"),
    (CURES, "--source 1 --target 2", "d0>cures d1>eases d2>eases d3>cures d0>eases"),
    (INDEXED, "--source 2 --target 3", "2>4 4>1 2>0 0>3 3>2"),
    (INDEXED, "--input-format adjlist", "0>2 0>4 1>4 1>1 2>2 2>0 3>0 3>3 4>3 4>2"),
    ("who,whom,where\na,x,p\nb,y,q\nc,x,r\nd,x,p\na,z,q\nb,w,s\n", "--header yes",
     "a>x b>y c>x d>x a>z b>w"),
    ("user,whom,where\n1,x,p\n2,y,q\n3,x,r\n1,z,s\n", "--source 1 --target 2", "1>x 2>y 3>x 1>z"),
    ("a\tpp\tb\tc\nb\tpp\tc\nc\tpp\ta\n", "--source 1 --target 3", "a>b b>c c>a"),
    ("a b c\nb c a\na c b\n", "--source 1 --target 2", "a>b b>c a>c"),
    ("a b c\na c\nb c\n", "--source 1 --target 2", "a>b a>c b>c"),
    ("a b c\na c\nb c\n", "--input-format adjlist", "a>b a>c b>c"),
    ("id,town,lat,lon\n" + "".join(f"s{i},t{i // 2},0.{i},1.5\n" for i in range(8)),
     "--source 1 --target 2", " ".join(f"s{i}>t{i // 2}" for i in range(8))),
    ("".join(f"s{i}x {i}\n" for i in range(8)), "--source 1 --target 2",
     " ".join(f"s{i}x>{i}" for i in range(8))),
    (RATINGS, "--bipartite", "L1>R2 L2>R1"),
    (RATINGS, "--source 1 --target 2", "1>2 2>1"),
    (DYADS, "--nonzero 3", "1>2 2>3"),
    (DYADS, "--nonzero none", "1>2 1>3 2>1 2>3 3>1 3>2"),
    ('from,to\na,"b, c"\nb,c\n', "--split comma", "a>b a>c b>c"),
    ("from,to\na,b|c\nb,c\n", "--split none", "a>b|c b>c"),
    ("1\t2,3,4\n2\t3\n", "--split comma", "1>2 1>3 1>4 2>3"),
    ("1\t2,3,4\n2\t3\n", "--split none", "1>2,3,4 2>3"),
    (HUB, "--missing NA", "ann>bob cy di"),
    (HUB, "--missing blank", "ann>bob cy>NA di>NA"),
    ("a,b,1\n,c,2\n", "--missing blank", "a>b c"),
    ("a->b\nb-c->a\n", "--delimiter='->'", "a>b b-c>a"),
    ("1:2\n2:3\n", "--delimiter=':'", "1>2 2>3"),
    ("a-b\nb-c\n", "--input-format edges", "a-b b-c"),
    ("a -> b\n", "--source 1 --target 3", "a>b"),
    ("a <- b\n", "--source 1 --target 3 --reverse", "b>a"),
    ("a -- b\n", "--source 1 --target 3 --undirected", "a>b b>a"),
    ("(a b)\n", "--input-format edges", "(a>b)"),
    ("a\tb\nb;c\n", "--delimiter tab", "a>b b;c"),
    ("cat,dog\na,b\nb,c\na,c\n", "--header yes", "a>b b>c a>c"),
    ("cat,dog\na,b\nb,c\na,c\n", "--header no", "cat>dog a>b b>c a>c"),
    (UNITS, "--header yes", "id>no 1>2 2>3"),
    ("from,to\n1,2,3\n2,3\n3,1\n", "--input-format adjlist --header yes", "1>2 1>3 2>3 3>1"),
    ("1 2 3\n2 3 1\n3 1 2\n", "--input-format edges", "1>2 2>3 3>1"),
    ("1 2 3\n2 3 1\n3 1 2\n", "--input-format adjlist", "1>2 1>3 2>3 2>1 3>1 3>2"),
    ("0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n", "--input-format edges", "0>1 1>0"),
    ("# GMT Mon\na b c\n", "--input-format adjlist", "a>b a>c"),
    ("#a b\nb #a\n", "--input-format edges", "b>#a"),
    ("# nothing\n", "--input-format edges", ""),
    ("1 2\n" * 20 + "3", "--input-format edges", "1>2 3"),
    (SIZED, "--header no", "4 0>1 1>2 2>3 3>0 0>2"),
    ("Links\n" + "1 2\n" * 5, "--header no", "Links 1>2"),
    ("90\n" + "1 2 0\n" * 5, "--header no", "90 1>2"),
    ("# Nodes:3 Edges:2\n1 2\n", "--header no", "1>2"),
    ("*Vertices 2\n", "--header no", "1 2"),
    ("3 3\n2 3\n1 3\n1 2\n", "--input-format edges", "3>3 2>3 1>3 1>2"),
    (MATRIX + "general\n1 2 1\n1 2\n", "--bipartite", "L1>R2 R1"),
    (MATRIX + "symmetric\n1 2\n2 3\n", "--input-format edges --undirected", "1>2 2>1 2>3 3>2"),
    (MATRIX + "general\n3 3 1\n0 2\n", "--input-format edges", "0>2"),
]

# A file, what its refusal says to do, the file when that is done, and its graph.
EDITS = [
    (UNITS, "remove it", "from,to\n1,2\n2,3\n", "1>2 2>3"),
    (SIZED, "remove it", SIZED[2:], "0>1 1>2 2>3 3>0 0>2"),
    ("Links\n" + "1 2\n" * 5, "start it with #", "#Links\n" + "1 2\n" * 5, "1>2"),
    ("from,to\na,b\nb", "complete or remove the row", "from,to\na,b\nb,c", "a>b b>c"),
    ("a,b,1\n,c,2\n", "complete the row", "a,b,1\na,c,2\n", "a>b a>c"),
    ("a\tb\nthe end\n", "start it with #", "a\tb\n#the end\n", "a>b"),
    ("#a b\nb #a\n", "put such names in quotes", '"#a" b\nb "#a"\n', "#a>b b>#a"),
    ("from,to\nb,c\nx,y,b\n", "quote names", 'from,to\nb,c\n"x,y",b\n', "b>c x,y>b"),
    ("a b c\na b d\nd c\n", "quote them", '"a b" c\n"a b" d\nd c\n', "a_b>c a_b>d d>c"),
    ("a b c {}\n", "write the file with tabs", "a b\tc\t{}\n", "a_b>c"),
    ('a\tb\n"b\tc\nc\td"\te\n', "close its quote", 'a\tb\n"b"\tc\n', "a>b b>c"),
    ("a\tpp\tb\tc\nb\tpp\tc\nc\tpp\ta\n", "one target a row",
     "a\tpp\tb\na\tpp\tc\nb\tpp\tc\nc\tpp\ta\n", "a>b a>c b>c c>a"),
    ("0 0 1 2\n1 2 2 3\n", "transpose it", "0 1\n0 2\n1 2\n2 3\n", "0>1 0>2 1>2 2>3"),
    ("(1, 2)\n", "write an edge as two names", "1, 2\n", "1>2"),
    ("```\na b\n```\n", "remove the code fence", "a b\n", "a>b"),
    ("<graphml><graph><node id='&eacute;'/></graph></graphml>", "write the character itself",
     "<graphml><graph><node id='é'/></graph></graphml>", "é"),
]

# A file, the command in its refusal, and the graph that the command's output holds.
COMMANDS = [
    ("c x\np edge 3 1\ne 1 2\n", "awk '.*'", "1>2 2>1 3"),
    ("p sp 2 1\na 2 1 7\n", "awk '.*'", "2>1"),
    ("<graphml><graph><node id='a'/><desc>\x0b\x1f</desc></graph></graphml>", "tr -d '.*'", "a"),
    ("digraph { a -> b; c }\n", "gv2gml", "a>b c"),
    ("a b\nПривет b\n".encode("cp1251"), "iconv .*", "a>b Привет>b"),
    (gzip.compress(gzip.compress(b"a b\n")), "zcat", "a>b"),
    (bz2.compress(b"a b\n"), "bzcat", "a>b"),
    (lzma.compress(b"a b\n"), "xzcat", "a>b"),
]


class Advice(CommandTest):
    def refusal(self, content):
        return self.bugge("info", self.write("input", content), status=1).stderr

    def check_graph(self, content, flags, expected):
        """`expected` lists edges as a>b, and lone vertices. A space in a name may be a _."""
        self.bugge("extract", self.write("input", content), *flags, "-o", "model", "--kmax", 2)
        written = self.bugge("decode", "model").stdout.replace('"#', "\0").replace('"', "")
        vertices, edges = parse_graph(re.sub(r"(?<!#) ", "_", written))
        found = {">".join(edge) for edge in edges} | (vertices - {v for e in edges for v in e})
        self.assertEqual({item.replace("\0", "#") for item in found}, set(expected.split()))

    def test_flags(self):
        for content, flags, expected in FLAGS:
            with self.subTest(content=content, flags=flags):
                self.assertIn(flags, self.refusal(content))
                self.check_graph(content, shlex.split(flags), expected)

    def test_edits(self):
        for content, advice, edited, expected in EDITS:
            with self.subTest(content=content):
                self.assertIn(advice, self.refusal(content))
                self.check_graph(edited, [], expected)

    def test_commands(self):
        for content, pattern, expected in COMMANDS:
            with self.subTest(content=content):
                message = self.refusal(content)
                found = re.search(f"({pattern})(?: and read that with (.*))?", message)
                command = shlex.split(found[1].replace("ENCODING", "CP1251"))
                if not shutil.which(command[0]):
                    self.skipTest(f"{command[0]} is not installed")
                with open(self.folder / "input", "rb") as file:
                    output = subprocess.run(command, stdin=file, capture_output=True, check=True)
                self.check_graph(output.stdout, (found[2] or "").split(), expected)

    def test_flags_that_a_format_cannot_honour_are_refused(self):
        self.refused(1, "--source does not apply", "info", "-", "--source", 1, input="graph [ ]")
        self.refused(1, "--bipartite does not apply", "info", "-", "--bipartite", input="graph [ ]")
        self.refused(2, "--vertex-key names", "info", "-", "--vertex-key", 1, input="a b")
        self.refused(2, "--delimiter cannot hold", "info", "-", "--delimiter", '"', input="a b")
