"""Graphs with structures in them, as the text of an edge list."""

import random

FUSED = [(v, (v + 1) % 10) for v in range(10)] + [(0, 5)]
# The gates of one bit of an adder: 0 and 1 are its inputs, 5 is the carry in, and 15 the carry out.
SLICE = [(0, 2), (1, 2), (0, 3), (1, 3), (2, 4), (3, 4), (4, 6), (5, 6), (4, 7), (5, 7), (6, 8),
         (7, 8), (2, 9), (6, 9), (9, 15)]


def planted(shapes, copies=40, seed=1):
    """Copies of each shape, named KIND_COPY_POSITION, and each tied twice to a random tree."""
    rng = random.Random(seed)
    edges = [(f"t{rng.randrange(v)}", f"t{v}") for v in range(1, 400)]
    for kind, shape in enumerate(shapes):
        size = 1 + max(map(max, shape))
        for copy in range(copies):
            names = [f"{kind}_{copy}_{p}" for p in range(size)]
            edges += [(names[p], names[q]) for p, q in shape]
            edges += [(rng.choice(names), f"t{rng.randrange(400)}") for _ in range(2)]
    rng.shuffle(edges)
    return edge_list(edges)


def edge_list(edges):
    return "source target\n" + "".join(f"{u} {v}\n" for u, v in edges)


def adder(bits):
    return edge_list((10 * bit + p, 10 * bit + q) for bit in range(bits) for p, q in SLICE)
