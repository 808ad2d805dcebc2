/* The graph as it shrinks.
 *
 * A vertex has one list of links, each a neighbour << 2 with a bit for each side on which they are
 * joined. The serial loop changes the graph in constant time per edge and leaves lists untidy: they
 * keep links to dead vertices and links with no side, and long ones gain an unsorted tail. Degrees
 * and sketches are always current. Lists are tidied in parallel, between steps and scans. */
#ifndef BUGGE_NETWORK_NETWORK_H
#define BUGGE_NETWORK_NETWORK_H

#include "base/team.h"
#include "graph/graph.h"

/* A vertex's edges leave on one side and arrive on the other. */
enum { OUT = 0, IN = 1, SIDES = 2 };
enum { SKETCH_WORDS = 2 };
#define LINK_END UINT32_MAX

typedef struct {
    _Alignas(64) uint32_t degree[SIDES];
    uint32_t count;      /* of links */
    uint32_t root_round; /* the last round in which it was a root */
    uint32_t *links;     /* its room ends at a LINK_END */
    uint32_t sorted;     /* links before the tail */
    uint32_t changes;    /* since it was tidy, weighted by how much they matter; 0 means tidy */
    /* Each neighbour flips one bit, so the bits in which two sketches differ are a lower bound on
     * the neighbours that only one of the two vertices has. */
    uint64_t sketch[SIDES][SKETCH_WORDS];
} network_vertex;

typedef struct {
    network_vertex *vertices;
    uint64_t *living; /* a bit for each vertex */
    uint32_t vertex_count;
    /* These change with every step, and are kept apart from what the scans read. */
    _Alignas(64) uint32_t alive;
    uint64_t edges;
    ARRAY(uint32_t *) blocks; /* where the lists live */
    uint32_t *spare;          /* the unused end of the last block */
    size_t spare_count;
} network;

static inline uint32_t link_vertex(uint32_t link) {
    return link >> 2;
}

/* Bit OUT and bit IN. */
static inline unsigned link_sides(uint32_t link) {
    return link & 3;
}

/* The same edges, seen from the other end. */
static inline unsigned sides_reversed(unsigned sides) {
    return (sides >> 1 | sides << 1) & 3;
}

static inline bool network_alive(const network *net, uint32_t vertex) {
    return net->living[vertex / 64] >> vertex % 64 & 1;
}

/* Whether a link in the list of `owner` still stands for an edge. */
static inline bool link_is_live(const network *net, const network_vertex *owner, uint32_t link) {
    return !owner->changes || (link_sides(link) && network_alive(net, link_vertex(link)));
}

static inline uint32_t network_degree(const network_vertex *vertex) {
    return vertex->degree[OUT] + vertex->degree[IN];
}

/* The place of the first of the sorted links whose vertex is not below `vertex`. */
static inline uint32_t links_lower_bound(const uint32_t *links, uint32_t count, uint32_t vertex) {
    const uint32_t *base = links;
    for (; count > 1; count -= count / 2) {
        base += base[count / 2 - 1] < vertex << 2 ? count / 2 : 0;
    }
    return (uint32_t)(base - links) + (count && *base < vertex << 2);
}

/* Starts to fetch the first neighbours of a vertex that is about to be walked. */
static inline void network_prefetch_around(const network *net, uint32_t vertex) {
    const network_vertex *centre = &net->vertices[vertex];
    for (uint32_t i = 0; i < MIN(centre->count, 24); i++) {
        __builtin_prefetch(&net->vertices[link_vertex(centre->links[i])]);
    }
}

/* False when memory runs out; the network must be freed either way. For the team's body. */
bool network_build(network *net, const bugge_graph *graph, team *team, bugge_phase *phase);
void network_free(network *net);

/* The sides on which live vertex `from` is joined to live vertex `to`. Any thread may ask. */
unsigned network_sides(const network *net, uint32_t from, uint32_t to);

/* Adds or removes the edge on one side of `from`, between live vertices. False when memory runs
 * out. This and network_remove are serial. */
bool network_toggle(network *net, uint32_t from, uint32_t to, unsigned side);
/* Removes a vertex with its edges. */
void network_remove(network *net, uint32_t vertex);

/* Different vertices may be tidied at once, while nothing else uses their lists. */
void network_tidy(network *net, uint32_t vertex);

/* Appends the edges, ascending. False when memory runs out. */
bool network_list_edges(network *net, edge_array *edges);

#endif
