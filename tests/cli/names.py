"""Names and labels that would be markup, script, syntax or formulas if they were not escaped, and
graphs that hold them."""

import random

AWKWARD = [
    "<script>document.title='ran'</script>",
    '"><img src=x onerror="window.ran=1">',
    "</title></svg></table><!--",
    "a&amp;b]]>",
    'quote" -> x [label="\\N',
    "back\\slash\\",
    "=1+1",
    "@SUM(A1)",
    "'quoted",
    "comma, semi; colon",
    "Zo\u00eb \u6771\u4eac",
    "\u202eright to left",
    "\u009b31m",
]


def awkward_graph(names=AWKWARD):
    """A GraphML ring with chords, so that its model has groups and edits."""
    ids = [escaped(name) for name in names]
    nodes = "".join(f'<node id="{name}"/>' for name in ids)
    pairs = [(i, (i + step) % len(ids)) for i in range(len(ids)) for step in (1, 2 + i % 5)]
    edges = "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in pairs)
    return f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>'


def spelt_out(name):
    return name.replace("\u202e", "\\u202e").replace("\u009b", "\\u009b")


def unquoted(lines):
    return "\n".join(lines).replace('\\"', '"').replace("\\\\", "\\")


def escaped(text):
    return "".join(f"&#{ord(c)};" for c in text)


def random_labelled(seed, vertex_texts, edge_texts):
    """Labels by vertex and (source, target, label) rows, with near twins, mutual pairs, several
    labels on a pair, and self-loops."""
    rng = random.Random(seed)
    vertices = {f"v{v}": vertex_texts[v % len(vertex_texts)] for v in range(70)}
    names = list(vertices)
    rows = {(rng.choice(names), rng.choice(names), rng.choice(edge_texts)) for _ in range(60)}
    rows |= {(v, u, rng.choice(edge_texts)) for u, v, _ in sorted(rows)[::4]}
    rows |= {(u, v, rng.choice(edge_texts)) for u, v, _ in sorted(rows)[::7]}
    for first, second in zip(names[:12:2], names[1:12:2]):
        rows |= {(first, second, edge_texts[0]), (first, first, edge_texts[-1])}
        for i, target in enumerate(rng.sample(names[12:], 7)):
            rows |= {(first, target, edge_texts[0]), (second, target, edge_texts[-(i == 0)])}
    # Each edge label also joins a pair of its own, and so is sure to be in a rule.
    for i, text in enumerate(edge_texts):
        vertices |= {f"p{i}": vertex_texts[0], f"q{i}": vertex_texts[-1]}
        rows.add((f"p{i}", f"q{i}", text))
    return vertices, rows


def labelled_graphml(vertices, rows):
    """The labels are the attributes `colour` and `bond`."""
    keys = '<key id="c" for="node" attr.name="colour"/><key id="b" for="edge" attr.name="bond"/>'
    nodes = [
        f'<node id="{v}"><data key="c">{escaped(colour)}</data></node>'
        for v, colour in vertices.items()
    ]
    edges = [
        f'<edge source="{u}" target="{v}"><data key="b">{escaped(bond)}</data></edge>'
        for u, v, bond in sorted(rows)
    ]
    body = "".join(nodes + edges)
    return f'<graphml>{keys}<graph edgedefault="directed">{body}</graph></graphml>'
