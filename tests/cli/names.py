"""Vertex names that would be markup, script, syntax or formulas if they were not escaped."""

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
    ids = ["".join(f"&#{ord(c)};" for c in name) for name in names]
    nodes = "".join(f'<node id="{name}"/>' for name in ids)
    pairs = [(i, (i + step) % len(ids)) for i in range(len(ids)) for step in (1, 2 + i % 5)]
    edges = "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in pairs)
    return f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>'


def spelt_out(name):
    return name.replace("\u202e", "\\u202e").replace("\u009b", "\\u009b")


def unquoted(lines):
    return "\n".join(lines).replace('\\"', '"').replace("\\\\", "\\")
