"""The commands synth and null."""

from collections import Counter

from common import EXAMPLE, CommandTest, parse_graph


def shape(edges):
    """A summary that renaming cannot change: colour refinement, with each vertex also coloured by
    how many others lie within three steps of it."""
    successors = {vertex: set() for edge in edges for vertex in edge}
    predecessors = {vertex: set() for vertex in successors}
    for source, target in edges:
        successors[source].add(target)
        predecessors[target].add(source)
    colours = {}
    for vertex in successors:
        near = {vertex}
        for _ in range(3):
            near = near.union(*(successors[other] for other in near))
        colours[vertex] = len(near)
    for _ in range(20):
        colours = {
            vertex: hash((colour, *sorted(colours[other] for other in successors[vertex]), 0,
                          *sorted(colours[other] for other in predecessors[vertex])))
            for vertex, colour in colours.items()
        }
    return Counter(colours.values())


def tree(vertices, children):
    return [((child - 1) // children, child) for child in range(1, vertices)]


def rings(count, size, children):
    cycles = [((ring, at), (ring, (at + 1) % size)) for ring in range(count) for at in range(size)]
    return cycles + [((parent, size // 2), (child, 0)) for parent, child in tree(count, children)]


def lattice(vertices, reach):
    return [(v, (v + step + 1) % vertices) for v in range(vertices) for step in range(reach)]


class SynthTest(CommandTest):
    def edges(self, *arguments):
        return parse_graph(self.bugge("synth", *arguments).stdout)[1]

    def test_threads_leave_a_large_graph_as_it_is(self):
        command = ("synth", "skewed", "--vertices", 60000, "--threads")
        self.assertEqual(len({self.bugge(*command, n).stdout for n in (1, 2, 5)}), 1)

    def test_shapes_follow_their_definitions(self):
        for arguments, expected in [
            (["tree"], tree(200, 2)),
            (["tree", "--children", 5], tree(200, 5)),
            (["rings"], rings(13, 15, 3)),
            (["rings", "--ring", 6, "--children", 2], rings(33, 6, 2)),
            (["lattice"], lattice(200, 2)),
            (["lattice", "--degree", 6], lattice(200, 3)),
        ]:
            with self.subTest(arguments):
                self.assertEqual(shape(self.edges(*arguments, "--vertices", 200)), shape(expected))

    def test_the_seed_shuffles_ids(self):
        first, again, other = (self.edges("tree", "--vertices", 50, "--seed", s) for s in (3, 3, 4))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_rewiring_moves_the_given_share(self):
        """A lattice has a transitive triangle per vertex, and each needs its three edges."""
        edges = self.edges("lattice", "--vertices", 4000, "--rewire", 0.2)
        successors = {}
        for source, target in edges:
            successors.setdefault(source, set()).add(target)
        triangles = sum(len(successors[a] & successors.get(b, set())) for a, b in edges)
        self.assertEqual(len(edges), 8000)
        self.assertAlmostEqual(triangles / 4000, 0.8**3, delta=0.04)

    def test_vertices_without_edges_are_written(self):
        text = self.bugge("synth", "tree", "--vertices", 500, "--rewire", 1).stdout
        self.assertEqual(parse_graph(text)[0], set(map(str, range(500))))

    def test_a_planted_rule_is_shown_in_normal_form(self):
        spelt = "c -> {b , a}, a<->b ;outside edges enter  c and leave{a,b}"
        done = self.bugge("synth", "planted", "--vertices", 4, "--rule", spelt)
        self.assertEqual(shape(parse_graph(done.stdout)[1]), shape(["ca", "cb", "ab", "ba"]))
        normal = "a->{b,c}, b<->c; outside edges enter a and leave {b,c}"
        self.assertEqual(done.stderr, f"bugge: planted 1 use of the rule {normal}\n")

    def test_bad_rules(self):
        for words, rule in [
            ("--rule takes text of 1 to 255 bytes", "a->b" * 64),
            ("a letter from a to h after 'a->'", "a->i; outside edges attach to a"),
            ("'->' or '<->' after 'a->b, c'", "a->b, c; outside edges attach to a"),
            ("',' or '}' after 'a->{b'", "a->{b; outside edges attach to a"),
            ("'; outside edges' after 'a->b'", "a->b"),
            ("'outside edges enter' after 'a->b; '", "a->b; in a"),
            ("'and leave'", "a->b; outside edges enter a"),
            ("nothing more", "a->b; outside edges attach to a, b"),
            ("must join all its letters", "a->c; outside edges attach to a"),
            ("must join all its letters", "a->b; outside edges attach to c"),
            ("none to itself", "a->b->b; outside edges attach to a"),
            ("must enter and leave", "a->b; outside edges enter a, none leave"),
            ("the limit is", "{a,b,c,d} all linked both ways; outside edges attach to {a,b,c,d}"),
        ]:
            with self.subTest(rule):
                self.refused(2, words, "synth", "planted", "--vertices", 50000, "--rule", rule)

    def test_bad_usage(self):
        for words, *arguments in [
            ("not 'grid'", "grid", "--vertices", 9),
            ("--vertices", "tree"),
            ("too few for one ring", "rings", "--vertices", 14),
            ("even --degree", "lattice", "--vertices", 9, "--degree", 3),
            ("at least 3 vertices", "lattice", "--vertices", 2),
            ("at least 4 vertices", "skewed", "--vertices", 3, "--degree", 5),
            ("the limit is", "lattice", "--vertices", 10**9, "--degree", 10),
            ("--ring does not apply to tree", "tree", "--vertices", 9, "--ring", 3),
            ("--rule-size does not apply to rings", "rings", "--vertices", 99, "--rule-size", 3),
            ("room for 4 more edges", "tree", "--vertices", 3, "--strays", 5),
            ("too few for one rule of 6", "planted", "--vertices", 5),
            ("has 5 to 30 edges", "planted", "--vertices", 9, "--rule-edges", 4),
            ("--rule excludes them", "planted", "--vertices", 9, "--rule-size", 2, "--rule", "a"),
        ]:
            with self.subTest(words):
                self.refused(2, words, "synth", *arguments, "-o", "graph.tsv")


class NullTest(CommandTest):
    def test_er_keeps_the_vertices_and_the_edge_count(self):
        seeds = (1, 1, 2)
        drawn = [self.bugge("null", "er", "-", "--seed", s, input=EXAMPLE).stdout for s in seeds]
        vertices, edges = parse_graph(drawn[0])
        self.assertEqual((vertices, len(edges)), (set("abcdef"), 6))
        self.assertEqual(drawn[0], drawn[1])
        self.assertNotEqual(drawn[0], drawn[2])

    def test_cl_says_what_it_dropped(self):
        clique = "".join(f"{a} {b}\n" for a in range(9) for b in range(9) if a != b)
        done = self.bugge("null", "cl", "-", input=clique)
        self.assertIn(f"dropped {72 - len(parse_graph(done.stdout)[1])} of 72 edges", done.stderr)

    def test_bad_input(self):
        self.refused(2, "not 'ws'", "null", "ws", "absent.txt")
        self.refused(1, "absent.txt", "null", "er", "absent.txt", "-o", "null.tsv")
