/* Building graphs with labels, binning them, and making them undirected. */
#include "support/reading.h"

#include "base/random.h"
#include "graph/graph.h"

#include <string.h>

enum { SIDE = 12, MOST_EDGES = 400 };

/* In byte order, which is not that of the column below. */
static const char *const SORTED[] = {"", "B", "a", "ab", "\xC3\xA9"};
static const char *const TEXTS[] = {"ab", "\xC3\xA9", "", "a", "B", "ab"};
static const unsigned RANKS[] = {3, 4, 0, 2, 1, 3};

static int compare_sets(const bugge_label_set *a, const bugge_label_set *b) {
    for (uint32_t i = 0; i < MIN(a->count, b->count); i++) {
        if (strcmp(a->labels[i], b->labels[i]) != 0) {
            return strcmp(a->labels[i], b->labels[i]);
        }
    }
    return (int)a->count - (int)b->count;
}

/* `has` holds a bit for each of SORTED. */
static void check_against_matrix(const bugge_graph *graph, unsigned (*has)[SIDE],
                                 const uint32_t *vertex_codes) {
    uint32_t distinct = 0;
    for (uint32_t v = 0; v < SIDE; v++) {
        assert_string_equal(bugge_graph_label(graph, v), TEXTS[vertex_codes[v]]);
        for (uint32_t w = 0; w < SIDE; w++) {
            const bugge_label_set *set = bugge_graph_edge_labels(graph, v, w);
            uint32_t count = 0;
            for (size_t rank = 0; rank < COUNT_OF(SORTED); rank++) {
                if (has[v][w] >> rank & 1) {
                    assert_true(set && count < set->count);
                    assert_string_equal(set->labels[count++], SORTED[rank]);
                }
            }
            assert_int_equal(count, set ? set->count : 0);
            distinct |= v != w && count ? UINT32_C(1) << has[v][w] : 0;
        }
    }
    assert_int_equal(graph->info.edge_labels, __builtin_popcount(distinct));
    for (size_t set = 1; set < graph->labels.set_ends.count; set++) {
        assert_true(compare_sets(&graph->labels.sets[set - 1], &graph->labels.sets[set]) < 0);
    }
}

static bugge_status build(uint32_t vertices, const bugge_edge *edges, size_t count,
                          const bugge_label_column *vertex_labels,
                          const bugge_label_column *edge_labels, const char *settings,
                          bugge_graph **graph, bugge_error *error) {
    bugge_options *options = options_from(settings);
    bugge_status status = bugge_graph_from_labelled_edges(
        vertices, edges, count, NULL, vertex_labels, edge_labels, options, graph, error);
    bugge_options_free(options);
    return status;
}

static void labels_match_a_matrix(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        bugge_edge edges[MOST_EDGES];
        uint32_t codes[MOST_EDGES];
        unsigned has[SIDE][SIDE] = {0};
        unsigned either[SIDE][SIDE] = {0};
        size_t count = seed * MOST_EDGES / 100;
        size_t repeated = 0;
        for (size_t i = 0; i < MOST_EDGES; i++) {
            uint64_t bits = mix64(seed * MOST_EDGES + i + 1);
            edges[i] = (bugge_edge){bits % SIDE, (bits >> 16) % SIDE};
            codes[i] = (bits >> 32) % COUNT_OF(TEXTS);
            unsigned label = i < count ? 1U << RANKS[codes[i]] : 0;
            repeated += (has[edges[i].source][edges[i].target] & label) != 0;
            has[edges[i].source][edges[i].target] |= label;
            either[edges[i].source][edges[i].target] |= label;
            either[edges[i].target][edges[i].source] |= label;
        }
        bugge_label_column column = {NULL, COUNT_OF(TEXTS), TEXTS, codes};
        bugge_graph *graphs[3];
        bugge_error error;
        assert_ok(build(SIDE, edges, count, &column, &column, "", &graphs[0], &error), &error);
        assert_ok(
            build(SIDE, edges, count, &column, &column, "grammar=undirected", &graphs[1], &error),
            &error);
        assert_ok(graph_undirected_copy(NULL, graphs[0], &graphs[2], &error), &error);
        assert_int_equal(graphs[0]->info.repeated, repeated);
        for (int i = 0; i < 3; i++) {
            assert_int_equal(graphs[i]->info.undirected, i > 0);
            assert_string_equal(graphs[i]->info.edge_attribute, "kind");
            check_against_matrix(graphs[i], i ? either : has, codes);
            bugge_graph_free(graphs[i]);
        }
    }
}

/* Labels one vertex with each of the `|`-separated texts. */
static void check_bins(const char *bins, const char *listed, const char *expected) {
    char buffer[200];
    char settings[40];
    const char *texts[20];
    uint32_t codes[20];
    uint32_t count = 0;
    (void)snprintf(buffer, sizeof buffer, "%s", listed);
    (void)snprintf(settings, sizeof settings, "vertex-bins=%s", bins);
    for (char *rest = buffer; rest; count++) {
        texts[count] = strsep(&rest, "|");
        codes[count] = count;
    }
    bugge_graph *graph = NULL;
    bugge_error error = {""};
    bugge_label_column column = {"weight", count, texts, codes};
    if (build(count, NULL, 0, &column, NULL, settings, &graph, &error) != BUGGE_OK) {
        assert_true(*expected == '!');
        assert_contains(error.message, expected + 1);
        return;
    }
    char found[400] = "";
    for (uint32_t v = 0; v < count; v++) {
        size_t used = strlen(found);
        (void)snprintf(found + used, sizeof found - used, "|%s", bugge_graph_label(graph, v));
    }
    assert_string_equal(found + 1, expected);
    bugge_graph_free(graph);
}

static void numbers_fall_into_bins(void **state) {
    (void)state;
    check_bins("sign", "-2|0|-0.0|1e-9||NA|nan|+3", "negative|zero|zero|positive||||positive");
    check_bins("2", "10|9|-1|2.5", "9..10|9..10|-1..2.5|-1..2.5");
    check_bins("3", "1|2|3|4|5|6|", "1..2|1..2|3..4|3..4|5..6|5..6|");
    check_bins("2", "1|1.0|1|1|7|8", "1|1|1|1|7..8|7..8");
    check_bins("2", "1|2|5|5|5|5", "1..2|1..2|5|5|5|5");
    check_bins("1000", "3|1", "3|1");
    check_bins("2", "|", "|");
    check_bins("2", "1|1,5", "!one label is '1,5'");
    check_bins("1", "1", "!from 2 to 1000, not '1'");
    check_bins("4294967298", "1", "!from 2 to 1000");
    check_bins("signs", "1", "!takes sign or");
}

static void check_refused(bugge_label_column column, const char *settings, const char *message) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(build(2, &(bugge_edge){0, 1}, 1, NULL, &column, settings, &graph, &error),
                     BUGGE_BAD_ARGUMENT);
    assert_null(graph);
    assert_contains(error.message, message);
}

static void bad_columns_are_refused(void **state) {
    (void)state;
    const uint32_t codes[] = {1};
    check_refused((bugge_label_column){NULL, 1, TEXTS, codes}, "", "edge 0 has label 1");
    check_refused((bugge_label_column){NULL, 2, NULL, codes}, "", "lack their texts");
    check_refused((bugge_label_column){NULL, 2, TEXTS, NULL}, "", "lack their texts");
    check_refused((bugge_label_column){"", 2, TEXTS, codes}, "", "the attribute");
    check_refused((bugge_label_column){NULL, 2, (const char *[]){"a", "\xFF"}, codes}, "",
                  "edge label 1 is not UTF-8");
    check_refused((bugge_label_column){NULL, 2, TEXTS, codes}, "vertex-bins=2",
                  "--vertex-bins needs vertex labels");
}

static bugge_status build_and_copy(void *options, bugge_error *error) {
    static const bugge_edge EDGES[] = {{0, 1}, {0, 1}, {1, 1}};
    bugge_label_column column = {"w", 2, (const char *[]){"1", "2"}, (uint32_t[]){0, 1, 0}};
    bugge_graph *graph = NULL;
    bugge_graph *copy = NULL;
    bugge_status status = bugge_graph_from_labelled_edges(3, EDGES, 3, NULL, &column, &column,
                                                          options, &graph, error);
    status = status == BUGGE_OK ? graph_undirected_copy(options, graph, &copy, error) : status;
    bugge_graph_free(graph);
    bugge_graph_free(copy);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    bugge_options *options = options_from("edge-bins=2 grammar=undirected");
    assert_true(fail_each_allocation(build_and_copy, options) > 20);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_match_a_matrix),
        cmocka_unit_test(numbers_fall_into_bins),
        cmocka_unit_test(bad_columns_are_refused),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
