#include "support/clumps.h"

#include "base/random.h"
#include "graph/graph.h"
#include "support/support.h"

typedef struct {
    random_source random;
    edge_array edges;
    ARRAY(uint32_t) codes;
} sketch;

static void add(sketch *work, uint32_t source, uint32_t target, uint32_t code) {
    assert_true(ARRAY_PUSH(work->edges, (bugge_edge){source, target}) &&
                ARRAY_PUSH(work->codes, code));
}

/* Among the latest edges, so that a large graph takes linear time. */
static void copy_edges(sketch *work, uint32_t vertex, uint32_t labels) {
    size_t count = work->edges.count;
    for (size_t i = count - MIN(count, 24); i < count; i++) {
        bugge_edge edge = work->edges.items[i];
        uint32_t code = random_below(&work->random, 8) ? work->codes.items[i] : labels - 1;
        if ((edge.source == vertex - 1 || edge.target == vertex - 1) &&
            random_below(&work->random, 8)) {
            add(work, edge.source + (edge.source == vertex - 1),
                edge.target + (edge.target == vertex - 1), code);
        }
    }
    add(work, vertex - 1, vertex, 0);
}

bugge_graph *clumpy_graph(clump_recipe recipe) {
    static const char *const TEXTS[] = {"d", "", "b", "a"};
    sketch work = {.random = random_seeded(recipe.seed)};
    random_source *random = &work.random;
    uint32_t edge_labels = MAX(recipe.edge_labels, 1);
    uint32_t *codes = array_alloc(recipe.vertices, sizeof *codes);
    assert_true(codes && ARRAY_RESERVE(work.codes, 1));
    for (uint32_t v = 0, first = 0; v < recipe.vertices; v++) {
        codes[v] = (uint32_t)random_below(random, MAX(recipe.vertex_labels, 1));
        first =
            random_below(random, 8 + 2 * (v - first)) == 0 && v < recipe.vertices / 2 ? v : first;
        bool is_copy = v > first && random_below(random, 3) == 0;
        if (is_copy) {
            copy_edges(&work, v, edge_labels);
        }
        for (uint64_t left = v > first && !is_copy ? 1 + random_below(random, 4) : 0; left;
             left--) {
            uint32_t other = first + (uint32_t)random_below(random, v - first);
            uint32_t code = (uint32_t)random_below(random, edge_labels);
            uint64_t ways = 1 + random_below(random, 3);
            if (ways & 1) {
                add(&work, v, other, code);
            }
            if (ways & 2) {
                add(&work, other, v, code);
            }
        }
    }
    bugge_label_column on_vertices = {NULL, 4, TEXTS, codes};
    bugge_label_column on_edges = {NULL, 4, TEXTS, work.codes.items};
    bugge_options *options = options_from(recipe.undirected ? "grammar=undirected" : "");
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(recipe.vertices, work.edges.items, work.edges.count,
                                              NULL, recipe.vertex_labels ? &on_vertices : NULL,
                                              recipe.edge_labels ? &on_edges : NULL, options,
                                              &graph, &error),
              &error);
    bugge_options_free(options);
    free(codes);
    free(work.edges.items);
    free(work.codes.items);
    return graph;
}
