#include "base/random.h"
#include "support/support.h"

#include <string.h>

enum { VERTICES = 9, EDGES = 40 };

static const char *text_at(bugge_texts texts, uint32_t place) {
    const char *text = texts.bytes;
    for (; place > 0; place--) {
        text += strlen(text) + 1;
    }
    assert_true(text < texts.bytes + texts.size);
    return text;
}

/* Checks the rows from `*row` on against the edge, if the graph has it. */
static void check_edge(const bugge_graph *graph, const bugge_arrays *arrays, bugge_edge edge,
                       uint64_t *row) {
    const bugge_label_set *set = bugge_graph_edge_labels(graph, edge.source, edge.target);
    for (uint32_t i = 0; set && i < set->count; i++, ++*row) {
        assert_true(*row < arrays->rows);
        assert_memory_equal(&arrays->edges[*row], &edge, sizeof edge);
        assert_string_equal(text_at(arrays->edge_texts, arrays->edge_labels[*row]), set->labels[i]);
    }
}

static void check_arrays(const bugge_graph *graph, const bugge_arrays *arrays) {
    uint64_t row = 0;
    for (uint32_t v = 0; v < VERTICES; v++) {
        assert_string_equal(text_at(arrays->names, v), bugge_graph_name(graph, v));
        assert_string_equal(text_at(arrays->vertex_texts, arrays->vertex_labels[v]),
                            bugge_graph_label(graph, v));
        for (uint32_t w = bugge_graph_describe(graph)->undirected ? v : 0; w < VERTICES; w++) {
            if (w != v) {
                check_edge(graph, arrays, (bugge_edge){v, w}, &row);
            }
        }
    }
    for (uint32_t v = 0; v < VERTICES; v++) {
        check_edge(graph, arrays, (bugge_edge){v, v}, &row);
    }
    assert_int_equal(row, arrays->rows);
}

static bugge_status copy_graph(void *graph, bugge_error *error) {
    const bugge_arrays *arrays = NULL;
    bugge_status status = bugge_graph_arrays(graph, NULL, &arrays, error);
    if (status == BUGGE_OK) {
        check_arrays(graph, arrays);
    }
    bugge_arrays_free(arrays);
    return status;
}

static void arrays_match_the_calls_for_each_vertex(void **state) {
    (void)state;
    static const char *const TEXTS[] = {"b", "", "a"};
    for (uint64_t seed = 0; seed < 20; seed++) {
        random_source dice = random_seeded(seed);
        bugge_edge edges[EDGES];
        uint32_t codes[EDGES];
        for (size_t i = 0; i < EDGES; i++) {
            edges[i].source = (uint32_t)random_below(&dice, VERTICES);
            edges[i].target = (uint32_t)random_below(&dice, VERTICES);
            codes[i] = (uint32_t)random_below(&dice, 3);
        }
        bugge_label_column labels = {NULL, 3, TEXTS, codes};
        bugge_options *options = options_from(seed % 2 ? "grammar=undirected" : "");
        bugge_graph *graph = NULL;
        bugge_error error;
        assert_ok(bugge_graph_from_labelled_edges(VERTICES, edges, EDGES, NULL, &labels, &labels,
                                                  options, &graph, &error),
                  &error);
        assert_true(fail_each_allocation(copy_graph, graph) > 0);
        bugge_graph_free(graph);
        bugge_options_free(options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(arrays_match_the_calls_for_each_vertex)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
