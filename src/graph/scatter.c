#include "graph/scatter.h"

#include "base/prefetch.h"

/* Draws are made this many at a time, so that their cache misses overlap. */
enum { BATCH = 64 };

/* Open addressing, at most half full. A free slot holds 0, the key of a self-loop. */
typedef struct {
    uint64_t *slots;
    size_t capacity;
} edge_set;

static uint64_t key_of(bugge_edge edge) {
    return (uint64_t)edge.source << 32 | edge.target;
}

static size_t home_of(const edge_set *set, bugge_edge edge) {
    return (mix64(key_of(edge)) >> 32) * set->capacity >> 32;
}

/* The slot that holds the edge, or else the free one that would. */
static uint64_t *slot_of(const edge_set *set, bugge_edge edge) {
    uint64_t key = key_of(edge);
    size_t at = home_of(set, edge);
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

static void prefetch_slot(const edge_set *set, bugge_edge edge) {
    prefetch(&set->slots[home_of(set, edge)]);
}

/* At least half of the pairs stay free, so an edge takes a bounded number of draws on average. A
 * batch is never more than the edges still wanted, so it draws what single draws would. */
static void draw_until_new(chore *chore, const edge_set *taken, bugge_edge *edges, size_t placed,
                           size_t total, uint32_t vertices, scatter_shape shape,
                           random_source *source) {
    while (placed < total) {
        size_t first = placed;
        size_t end = MIN(first + BATCH, total);
        for (size_t i = first; i < end; i++) {
            edges[i] = draw_edge(source, vertices, shape);
            prefetch_slot(taken, edges[i]);
        }
        for (size_t i = first; i < end; i++) {
            uint64_t *slot = slot_of(taken, edges[i]);
            if (edges[i].source != edges[i].target && !*slot) {
                *slot = key_of(edges[i]);
                edges[placed++] = edges[i];
            }
        }
        chore_advance(chore, placed - first);
    }
}

/* Selection sampling: one pass over all pairs, of which there are fewer than twice `total`. */
static void select_from_all(chore *chore, const edge_set *taken, bugge_edge *edges, size_t placed,
                            size_t total, uint32_t vertices, random_source *source) {
    uint64_t free_pairs = (uint64_t)vertices * (vertices - 1) - placed;
    for (uint32_t from = 0; from < vertices; from++) {
        for (uint32_t to = 0; to < vertices && placed < total; to++) {
            bugge_edge edge = {from, to};
            if (from != to && !*slot_of(taken, edge) &&
                random_below(source, free_pairs--) < total - placed) {
                edges[placed++] = edge;
                chore_advance(chore, 1);
            }
        }
    }
}

bool scatter_edges(chore *chore, bugge_edge *edges, size_t placed, size_t total, uint32_t vertices,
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
        prefetch_slot(&taken, edges[MIN(i + BATCH, placed - 1)]);
        *slot_of(&taken, edges[i]) = key_of(edges[i]);
        chore_advance(chore, 1);
    }
    if (dense) {
        select_from_all(chore, &taken, edges, placed, total, vertices, source);
    } else {
        draw_until_new(chore, &taken, edges, placed, total, vertices, shape, source);
    }
    free(taken.slots);
    return true;
}

void scatter_shuffle(chore *chore, uint32_t *items, size_t count, random_source *source) {
    for (size_t left = count; left > 1;) {
        size_t picks[BATCH];
        size_t batch = MIN(BATCH, left - 1);
        for (size_t i = 0; i < batch; i++) {
            picks[i] = random_below(source, left - i);
            prefetch(&items[picks[i]]);
        }
        for (size_t i = 0; i < batch; i++) {
            uint32_t item = items[picks[i]];
            items[picks[i]] = items[--left];
            items[left] = item;
        }
        chore_advance(chore, batch);
    }
}
