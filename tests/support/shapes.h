/* Seeded graphs of the kinds that the extractor finds hardest, for tests and benchmarks. They use
 * no test library, and are the same on every platform.
 *
 *   molecules   rings and chains of a few elements, joined by bonds of three kinds; undirected
 *   circuit     adders and multiplexers, built from two-input gates
 *   twins       dense communities whose members come in families with the same neighbours, or
 *               nearly the same, and a few hubs and leaves
 *   records     entities with eight labelled properties, each leading to a value of its own
 *   tags        items with a few of 200 tags, of which some are far more popular than others
 *   taxonomy    a random tree whose vertices also point to one of 20 types
 *   forest      small trees with six edge labels
 *   sparse      random edges, as many as there are vertices
 *   lattice     a ring whose vertices point to the next two
 *
 * `twins` also comes as `labelled-twins`, `undirected-twins` and `labelled-undirected-twins`, with
 * three labels on vertices and three on edges. */
#ifndef BUGGE_TESTS_SHAPES_H
#define BUGGE_TESTS_SHAPES_H

#include "bugge.h"

/* NULL past the last. */
const char *shape_name(size_t index);

/* A graph of roughly this many edges, with its vertices numbered at random. The caller frees it. */
bugge_status shape_draw(const char *name, uint32_t edges, uint64_t seed, bugge_graph **graph,
                        bugge_error *error);

#endif
