/* Building graphs, their names, and writing them so that they read back. */
#include "support/reading.h"

#include "base/random.h"
#include "graph/graph.h"
#include "graph/name_index.h"

#include <string.h>

static bugge_graph *graph_of(uint32_t vertices, const bugge_edge *edges, size_t count,
                             const char *const *names) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_edges(vertices, edges, count, names, &graph, &error), &error);
    return graph;
}

enum { SIDE = 300, MOST_EDGES = 4000 };

static void check_against_matrix(const bugge_graph *graph, bool (*has)[SIDE], size_t given) {
    bugge_graph_info expected = {0};
    for (uint32_t v = 0; v < SIDE; v++) {
        size_t count = 0;
        size_t place = 0;
        const uint32_t *successors = bugge_graph_successors(graph, v, &count);
        for (uint32_t w = 0; w < SIDE; w++) {
            if (has[v][w] && v == w) {
                assert_int_equal(graph->self_loops[expected.self_loops++], v);
            } else if (has[v][w]) {
                assert_true(place < count && successors[place++] == w);
            }
        }
        assert_int_equal(place, count);
        expected.edges += count;
    }
    assert_int_equal(graph->info.edges, expected.edges);
    assert_int_equal(graph->info.self_loops, expected.self_loops);
    assert_int_equal(graph->info.repeated, given - expected.edges - expected.self_loops);
}

static void rows_match_an_adjacency_matrix(void **state) {
    (void)state;
    static bugge_edge edges[MOST_EDGES];
    static bool has[SIDE][SIDE];
    for (uint64_t seed = 0; seed < 20; seed++) {
        random_source source = random_seeded(seed);
        size_t count = random_below(&source, MOST_EDGES);
        memset(has, 0, sizeof has);
        for (size_t i = 0; i < count; i++) {
            /* Half the edges leave a few hubs, whose rows are sorted another way. */
            edges[i].source = (uint32_t)random_below(&source, i % 2 ? 4 : SIDE);
            edges[i].target = (uint32_t)random_below(&source, SIDE);
            has[edges[i].source][edges[i].target] = true;
        }
        bugge_graph *graph = graph_of(SIDE, edges, count, NULL);
        check_against_matrix(graph, has, count);
        assert_string_equal(bugge_graph_name(graph, 120), "120");
        assert_null(bugge_graph_name(graph, SIDE));
        assert_null(bugge_graph_successors(graph, SIDE, &count));
        assert_int_equal(count, 0);
        bugge_graph_free(graph);
    }
}

static void refuse(uint32_t vertices, const bugge_edge *edge, const char *name, const char *cause) {
    const char *names[] = {"a", name};
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(bugge_graph_from_edges(vertices, edge, 1, names, &graph, &error),
                     BUGGE_BAD_ARGUMENT);
    assert_null(graph);
    assert_contains(error.message, cause);
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    static const char *const NOT_UTF8[] = {"\xE9",         "\xC0\x80",         "\xE0\x80\x80",
                                           "\xED\xA0\x80", "\xF4\x90\x80\x80", NULL};
    const bugge_edge edge = {0, 1};
    refuse(2, &(bugge_edge){0, 2}, "b", "names vertex 2");
    refuse(2, NULL, "b", "none given");
    refuse(GRAPH_MAX_VERTICES + 1, &edge, "b", "limit");
    refuse(2, &edge, "a", "two vertices are named 'a'");
    for (size_t i = 0; i < COUNT_OF(NOT_UTF8); i++) {
        refuse(2, &edge, NOT_UTF8[i], "not UTF-8");
    }
}

static void the_index_finds_each_name(void **state) {
    (void)state;
    name_list names = {0};
    name_index index = {0};
    for (uint32_t i = 0; i < 2 * 50000; i++) {
        char name[32];
        uint32_t place = i % 50000;
        size_t length = (size_t)snprintf(name, sizeof name, "%0*u", (int)(place % 20), place);
        assert_int_equal(name_index_find(&index, &names, name, length),
                         i == place ? NO_NAME : place);
        assert_int_equal(name_index_intern(&index, &names, name, length), place);
        assert_string_equal(names_get(&names, place), name);
    }
    name_index_free(&index);
    names_free(&names);
}

static char *written(const bugge_graph *graph) {
    char *text = NULL;
    size_t size = 0;
    bugge_error error;
    FILE *stream = open_memstream(&text, &size);
    assert_ok(bugge_graph_write(graph, stream, &error), &error);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void check_written(bugge_graph *graph, const char *expected) {
    char *text = written(graph);
    assert_string_equal(text, expected);
    free(text);
    bugge_graph_free(graph);
}

static void plain_names_are_written_plainly(void **state) {
    (void)state;
    const bugge_edge edges[] = {{2, 1}, {1, 1}, {1, 2}};
    check_written(graph_of(3, edges, 3, NULL), "1\t1\n1\t2\n2\t1\n0\n");
    check_written(graph_of(3, edges, 3, (const char *[]){"a b", "C#", "Zoë, d"}),
                  "C#\tC#\nC#\tZoë, d\nZoë, d\tC#\n\"a b\"\n");
    check_written(graph_of(3, edges, 1, (const char *[]){"a", "to", "from"}),
                  "# bugge edge list\nfrom\tto\na\n");
    check_written(graph_of(0, NULL, 0, NULL), "# bugge edge list\n");
}

/* The graph must have its vertices in the order that they are written in. */
static void check_round_trip(bugge_graph *graph, size_t turn) {
    static const char *const FILES[] = {"x",     "x.csv", "x.gml",  "x.adjlist",
                                        "x.mtx", "x.dot", "x.graph"};
    char *text = written(graph);
    char *expected = graph_text(graph);
    check_reading(&(reading){FILES[turn % COUNT_OF(FILES)], text, strlen(text), expected, NULL});
    free(text);
    free(expected);
    bugge_graph_free(graph);
}

static void any_names_read_back(void **state) {
    (void)state;
    static const char *const NAMES[] = {"",
                                        " ",
                                        "a b",
                                        " a",
                                        "a,b",
                                        "a;b",
                                        "a|b",
                                        "a\tb",
                                        "a\nb",
                                        "a\r",
                                        "\"",
                                        "\"a\"",
                                        "#",
                                        "#a",
                                        "%",
                                        "// a",
                                        "{}",
                                        "[",
                                        "(a",
                                        "<html>",
                                        "<?xml",
                                        "\xEF\xBB\xBF",
                                        "\x1A",
                                        "source",
                                        "target",
                                        "node1",
                                        "node2",
                                        "Id",
                                        "Label",
                                        "graph",
                                        "digraph {",
                                        "*Vertices",
                                        "3",
                                        "1 2",
                                        "1,2",
                                        "007",
                                        "p",
                                        "edge 1 2",
                                        "v",
                                        "sep=,",
                                        "404: Not Found",
                                        "PK\3\4",
                                        "BZh91AY&SY",
                                        "%PDF-",
                                        "%%MatrixMarket matrix",
                                        "a:",
                                        "```",
                                        "# bugge edge list"};
    const bugge_edge path[] = {{0, 1}, {1, 2}};
    size_t count = COUNT_OF(NAMES);
    for (size_t turn = 0; turn < count * count; turn++) {
        const char *names[] = {NAMES[turn / count], NAMES[turn % count], "last"};
        if (names[0] != names[1]) {
            check_round_trip(graph_of(3, path, 2, names), turn);
        } else {
            check_round_trip(graph_of(1, NULL, 0, names), turn);
            check_round_trip(graph_of(3, path, 1, (const char *[]){"1", "2", names[0]}), turn);
        }
    }
    check_round_trip(graph_of(0, NULL, 0, NULL), 1);
}

static void late_names_read_back(void **state) {
    (void)state;
    enum { COUNT = 20000 };
    static const char *const LAST[] = {"1 2", "#a", "x\ty", "source", "target", "{}", "a, b"};
    static bugge_edge path[COUNT];
    static const char *names[COUNT];
    name_list numbers = {0};
    assert_true(names_numbered(&numbers, COUNT));
    for (uint32_t v = 0; v < COUNT; v++) {
        path[v] = (bugge_edge){v, v + 1};
        size_t left = COUNT - v;
        names[v] = left > COUNT_OF(LAST) ? names_get(&numbers, v) : LAST[COUNT_OF(LAST) - left];
    }
    check_round_trip(graph_of(COUNT, path, COUNT - 2, names), 1);
    names_free(&numbers);
}

static bugge_status build_and_write(void *stream, bugge_error *error) {
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_from_edges(3, &(bugge_edge){0, 1}, 1,
                                                 (const char *[]){"a", "b", "c d"}, &graph, error);
    status = status == BUGGE_OK ? bugge_graph_write(graph, stream, error) : status;
    bugge_graph_free(graph);
    return status;
}

static void failures_give_a_status(void **state) {
    (void)state;
    FILE *sink = fopen("/dev/null", "w");
    FILE *full = fopen("/dev/full", "w");
    assert_true(sink && full);
    assert_true(fail_each_allocation(build_and_write, sink) > 5);
    bugge_error error;
    assert_int_equal(build_and_write(full, &error), BUGGE_IO_ERROR);
    assert_contains(error.message, "cannot write");
    (void)fclose(sink);
    (void)fclose(full);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_match_an_adjacency_matrix),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(the_index_finds_each_name),
        cmocka_unit_test(plain_names_are_written_plainly),
        cmocka_unit_test(any_names_read_back),
        cmocka_unit_test(late_names_read_back),
        cmocka_unit_test(failures_give_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
