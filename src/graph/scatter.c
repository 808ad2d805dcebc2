#include "graph/scatter.h"

#include "graph/pair_set.h"

/* Draws are made this many at a time, so that their cache misses overlap. */
enum { BATCH = 64 };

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
    return shape == SCATTER_UNORDERED ? pair_unordered(edge.source, edge.target) : edge;
}

static uint64_t pairs_among(uint32_t vertices, scatter_shape shape) {
    return (uint64_t)vertices * (vertices - 1) / (shape == SCATTER_UNORDERED ? 2 : 1);
}

/* At least half of the pairs stay free, so an edge takes a bounded number of draws on average. A
 * batch is never more than the edges still wanted, so it draws what single draws would. */
static void draw_until_new(chore *chore, pair_set *taken, bugge_edge *edges, size_t placed,
                           size_t total, uint32_t vertices, scatter_shape shape,
                           random_source *source) {
    while (placed < total && chore_goes_on(chore)) {
        size_t first = placed;
        size_t end = MIN(first + BATCH, total);
        for (size_t i = first; i < end; i++) {
            edges[i] = draw_edge(source, vertices, shape);
            pair_set_prefetch(taken, edges[i]);
        }
        for (size_t i = first; i < end; i++) {
            if (edges[i].source != edges[i].target && pair_set_add(taken, edges[i])) {
                edges[placed++] = edges[i];
            }
        }
        chore_advance(chore, placed - first);
    }
}

/* Selection sampling: one pass over all pairs, of which there are fewer than twice `total`. */
static void select_from_all(chore *chore, const pair_set *taken, bugge_edge *edges, size_t placed,
                            size_t total, uint32_t vertices, scatter_shape shape,
                            random_source *source) {
    uint64_t free_pairs = pairs_among(vertices, shape) - placed;
    for (uint32_t from = 0; from < vertices && chore_goes_on(chore); from++) {
        for (uint32_t to = shape == SCATTER_UNORDERED ? from : 0; to < vertices && placed < total;
             to++) {
            bugge_edge edge = {from, to};
            if (from != to && !pair_set_has(taken, edge) &&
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
    bool dense = total > pairs_among(vertices, shape) / 2;
    pair_set taken = pair_set_new(dense ? placed : total);
    if (!taken.slots) {
        return false;
    }
    for (size_t i = 0; i < placed; i++) {
        pair_set_prefetch(&taken, edges[MIN(i + BATCH, placed - 1)]);
        (void)pair_set_add(&taken, edges[i]);
        chore_advance(chore, 1);
    }
    if (dense) {
        select_from_all(chore, &taken, edges, placed, total, vertices, shape, source);
    } else {
        draw_until_new(chore, &taken, edges, placed, total, vertices, shape, source);
    }
    free(taken.slots);
    return !chore->stopped;
}

void scatter_shuffle(chore *chore, uint32_t *items, size_t count, random_source *source) {
    for (size_t left = count; left > 1 && chore_goes_on(chore);) {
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
