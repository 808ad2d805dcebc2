#include "graph/scatter.h"

/* Open addressing, at most half full. A free slot holds 0, the key of a self-loop. */
typedef struct {
    uint64_t *slots;
    size_t capacity;
} edge_set;

static uint64_t key_of(bugge_edge edge) {
    return (uint64_t)edge.source << 32 | edge.target;
}

/* The slot that holds the edge, or else the free one that would. */
static uint64_t *slot_of(const edge_set *set, bugge_edge edge) {
    uint64_t key = key_of(edge);
    size_t at = mix64(key) % set->capacity;
    while (set->slots[at] && set->slots[at] != key) {
        at = at + 1 < set->capacity ? at + 1 : 0;
    }
    return &set->slots[at];
}

/* floor(vertices * u^power) for a uniform u in 32-bit fixed point. Vertex i then has a weight of
 * about i^(1 / power - 1), and none has less than 1 / power of the mean. */
static uint32_t draw_skewed(random_source *source, uint32_t vertices, unsigned power) {
    uint64_t unit = random_next(source) >> 32;
    uint64_t product = unit;
    for (unsigned i = 1; i < power; i++) {
        product = product * unit >> 32;
    }
    return (uint32_t)(product * vertices >> 32);
}

static bugge_edge draw_edge(random_source *source, uint32_t vertices, scatter_shape shape) {
    bool skewed = shape == SCATTER_SKEWED;
    bugge_edge edge;
    edge.source = skewed ? draw_skewed(source, vertices, 2) : random_below(source, vertices);
    edge.target = skewed ? draw_skewed(source, vertices, 3) : random_below(source, vertices);
    return edge;
}

/* At least half of the pairs stay free, so an edge takes a bounded number of draws on average. */
static void draw_until_new(const edge_set *taken, bugge_edge *edges, size_t placed, size_t total,
                           uint32_t vertices, scatter_shape shape, random_source *source) {
    while (placed < total) {
        bugge_edge edge = draw_edge(source, vertices, shape);
        uint64_t *slot = slot_of(taken, edge);
        if (edge.source != edge.target && !*slot) {
            *slot = key_of(edge);
            edges[placed++] = edge;
        }
    }
}

/* Selection sampling: one pass over all pairs, of which there are fewer than twice `total`. */
static void select_from_all(const edge_set *taken, bugge_edge *edges, size_t placed, size_t total,
                            uint32_t vertices, random_source *source) {
    uint64_t free_pairs = (uint64_t)vertices * (vertices - 1) - placed;
    for (uint32_t from = 0; from < vertices; from++) {
        for (uint32_t to = 0; to < vertices && placed < total; to++) {
            bugge_edge edge = {from, to};
            if (from != to && !*slot_of(taken, edge) &&
                random_below(source, free_pairs--) < total - placed) {
                edges[placed++] = edge;
            }
        }
    }
}

bool scatter_edges(bugge_edge *edges, size_t placed, size_t total, uint32_t vertices,
                   scatter_shape shape, random_source *source) {
    if (placed == total) {
        return true;
    }
    bool dense = total > (uint64_t)vertices * (vertices - 1) / 2;
    edge_set taken = {.capacity = 2 * (dense ? placed : total) + 1};
    taken.slots = array_zeroed(taken.capacity, sizeof *taken.slots);
    if (!taken.slots) {
        return false;
    }
    for (size_t i = 0; i < placed; i++) {
        *slot_of(&taken, edges[i]) = key_of(edges[i]);
    }
    if (dense) {
        select_from_all(&taken, edges, placed, total, vertices, source);
    } else {
        draw_until_new(&taken, edges, placed, total, vertices, shape, source);
    }
    free(taken.slots);
    return true;
}
