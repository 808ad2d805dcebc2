/* A collection from arrays, and what models, null graphs and written tables keep of it. */
#include "base/random.h"
#include "model/model.h"
#include "support/reading.h"

#include <string.h>

enum { GRAPHS = 7, VERTICES = 40, EDGES = 70 };

/* The graphs' vertices are mixed. Graph 2 has none, and graph 5 has one. */
static bugge_status draw_collection(uint64_t seed, bugge_graph **graph, bugge_error *error) {
    static const char *const NAMES[GRAPHS] = {"b", "#1", "", "2.0", "NA", "a,\"b\"", "x\ty"};
    static const char *const TEXTS[] = {"yes", "", "-1", "NA", "1.0", "yes"};
    random_source source = random_seeded(seed);
    uint32_t graph_of[VERTICES] = {5};
    uint32_t labels[EDGES];
    bugge_edge edges[EDGES];
    for (uint32_t v = 1; v < VERTICES; v++) {
        graph_of[v] = (const uint32_t[]){0, 1, 3, 4, 6}[random_below(&source, 5)];
    }
    for (size_t i = 0; i < EDGES; i += graph_of[edges[i].source] == graph_of[edges[i].target]) {
        edges[i].source = 1 + (uint32_t)random_below(&source, VERTICES - 1);
        edges[i].target = 1 + (uint32_t)random_below(&source, VERTICES - 1);
        labels[i] = (uint32_t)random_below(&source, COUNT_OF(TEXTS));
    }
    bugge_label_column column = {"w", COUNT_OF(TEXTS), TEXTS, labels};
    bugge_options *options = NULL;
    bugge_status status = bugge_options_new(&options, error);
    if (status == BUGGE_OK) {
        bugge_options_set(options, "grammar", seed & 1 ? "undirected" : "directed", NULL);
        status = bugge_graph_from_collection(
            VERTICES, edges, EDGES, NULL, seed & 2 ? &column : NULL, seed & 4 ? &column : NULL,
            &(bugge_label_column){NULL, GRAPHS, NAMES, graph_of}, &column, options, graph, error);
    }
    bugge_options_free(options);
    return status;
}

static bugge_graph *drawn(uint64_t seed) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(draw_collection(seed, &graph, &error), &error);
    return graph;
}

static void assert_same_texts(bugge_texts a, bugge_texts b) {
    assert_int_equal(a.size, b.size);
    assert_memory_equal(a.bytes, b.bytes, a.size);
}

/* Compares the graphs of the first `vertices`. */
static void assert_same_collection(const bugge_collection *a, const bugge_collection *b,
                                   size_t vertices) {
    assert_same_texts(a->names, b->names);
    assert_same_texts(a->class_names, b->class_names);
    assert_memory_equal(a->graph_of, b->graph_of, vertices * sizeof *a->graph_of);
    assert_memory_equal(a->class_of, b->class_of, a->graphs * sizeof *a->class_of);
}

static void check_arrays(const uint32_t *graph_of, const char *const *graph_names,
                         const char *const *ids, const char *expected) {
    bugge_label_column classes = {NULL, 3, (const char *[]){"z", "", "a"}, (uint32_t[]){0, 1, 2}};
    bugge_graph *graph = NULL;
    bugge_error error;
    if (bugge_graph_from_collection(3, &(bugge_edge){0, 2}, 1, ids, NULL, NULL,
                                    &(bugge_label_column){NULL, 3, graph_names, graph_of}, &classes,
                                    NULL, &graph, &error) != BUGGE_OK) {
        assert_contains(error.message, expected);
        return;
    }
    char *text = graph_text(graph);
    assert_string_equal(text, expected);
    const bugge_collection *all = bugge_graph_collection(graph);
    assert_int_equal(all->graphs, 3);
    assert_int_equal(all->classes, 2);
    assert_same_texts(all->class_names, (bugge_texts){4, "a\0z"});
    assert_memory_equal(all->class_of, ((uint32_t[]){1, BUGGE_NO_CLASS, 0}), 3 * sizeof(uint32_t));
    assert_memory_equal(all->graph_of, graph_of, 3 * sizeof(uint32_t));
    free(text);
    bugge_graph_free(graph);
}

static void arrays_make_a_collection(void **state) {
    (void)state;
    const uint32_t apart[] = {2, 0, 2};
    check_arrays(apart, NULL, NULL, "2:0>2:1|0:0|2:1");
    check_arrays(apart, (const char *[]){"p", "q", "r"}, (const char *[]){"a", "a", "b"},
                 "r:a>r:b|p:a|r:b");
    check_arrays(apart, NULL, (const char *[]){"a", "b", "a"}, "two vertices are named '2:a'");
    check_arrays(apart, (const char *[]){"p", "q", "p"}, NULL, "two graphs are named 'p'");
    check_arrays(apart, (const char *[]){"p", NULL, "r"}, NULL, "the name of graph 1");
    check_arrays((uint32_t[]){0, 0, 1}, NULL, NULL, "edge 0 joins the graphs 0 and 1");
    check_arrays((uint32_t[]){0, 3, 0}, NULL, NULL, "vertex 1 is in graph 3");
    check_arrays(NULL, NULL, NULL, "one of them for each vertex");
}

static void any_other_graph_is_a_collection_of_one(void **state) {
    (void)state;
    bugge_graph *graph = NULL;
    assert_int_equal(bugge_graph_from_edges(2, &(bugge_edge){0, 1}, 1, NULL, &graph, NULL),
                     BUGGE_OK);
    const bugge_collection *all = bugge_graph_collection(graph);
    assert_true(all->graphs == 1 && !all->classes && !all->graph_of && !all->class_of);
    assert_same_texts(all->names, (bugge_texts){2, "1"});
    bugge_graph_free(graph);
}

static bugge_status save_and_parse(const bugge_model *model, bugge_model **again,
                                   bugge_error *error) {
    const char *path = scratch_path("model");
    FILE *file = fopen(path, "w");
    bugge_status status = bugge_model_write(model, file, error);
    fclose(file);
    return status == BUGGE_OK ? bugge_model_read(path, again, error) : status;
}

static void a_model_keeps_the_collection(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"", "grammar=undirected", "objective=evidence"};
    for (uint64_t seed = 0; seed < 24; seed++) {
        bugge_graph *graph = drawn(seed);
        bugge_model *model = extracted(graph, SETTINGS[seed % 3]);
        bugge_model *again = NULL;
        bugge_graph *decoded = NULL;
        bugge_graph *groups = NULL;
        bugge_options *at_end = options_from("at=end");
        bugge_error error;
        assert_ok(save_and_parse(model, &again, &error), &error);
        assert_ok(bugge_model_decode(again, &decoded, &error), &error);
        assert_ok(bugge_model_decode_with(again, at_end, &groups, &error), &error);
        assert_same_collection(bugge_graph_collection(graph), bugge_model_collection(again),
                               VERTICES);
        assert_same_collection(bugge_graph_collection(graph), bugge_graph_collection(decoded),
                               VERTICES);
        for (uint32_t v = 0; v < groups->info.vertices; v++) {
            const char *name = bugge_graph_name(groups, v);
            const char *own = collection_name(&groups->collection, groups->collection.graph_of[v]);
            assert_int_equal(strcspn(name, ":"), strlen(own));
            assert_memory_equal(name, own, strlen(own));
        }
        bugge_options_free(at_end);
        bugge_graph_free(groups);
        bugge_graph_free(decoded);
        bugge_model_free(again);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

static void a_damaged_collection_is_refused(void **state) {
    (void)state;
    static const char *const FAULTS[] = {"an edge between two graphs", "two graphs of one name",
                                         "a class that no graph has"};
    bugge_graph *graph = drawn(0);
    for (size_t fault = 0; fault < COUNT_OF(FAULTS); fault++) {
        bugge_model *model = extracted(graph, "");
        collection *all = &model->collection;
        if (fault == 0) {
            all->graph_of[model->members.items[0]] = 2;
        } else if (fault == 1) {
            assert_true(names_add(&all->names, "b", 1));
            all->class_names.starts.count = 0;
        } else {
            memset(all->class_of, 0, GRAPHS * sizeof *all->class_of);
        }
        bugge_model *again = NULL;
        bugge_error error;
        assert_int_equal(save_and_parse(model, &again, &error), BUGGE_BAD_DATA);
        assert_contains(error.message, FAULTS[fault]);
        bugge_model_free(model);
    }
    bugge_graph_free(graph);
}

/* By graph: its edges, and the sum of their sets of labels. No edge may leave its graph. */
static void tally(const bugge_graph *graph, uint64_t edges[GRAPHS], uint64_t labels[GRAPHS]) {
    const uint32_t *graph_of = graph->collection.graph_of;
    for (uint32_t v = 0; v < VERTICES; v++) {
        for (uint64_t at = graph->offsets[v]; at < graph->offsets[v + 1]; at++) {
            assert_int_equal(graph_of[v], graph_of[graph->targets[at]]);
            edges[graph_of[v]]++;
            labels[graph_of[v]] += graph->edge_labels ? mix64(graph->edge_labels[at]) : 0;
        }
    }
}

static void null_graphs_are_drawn_graph_by_graph_on_request(void **state) {
    (void)state;
    static const char *const KINDS[] = {"er", "swap", "cl"};
    size_t changed[3] = {0};
    for (uint64_t seed = 0; seed < 48; seed++) {
        bugge_graph *graph = drawn(seed);
        bugge_graph *null = NULL;
        bugge_error error;
        assert_ok(bugge_graph_null(graph, KINDS[seed % 3], NULL, &null, &error), &error);
        assert_null(bugge_graph_collection(null)->graph_of);
        bugge_graph_free(null);
        bugge_options *options = options_from("each-graph=true");
        assert_ok(bugge_graph_null(graph, KINDS[seed % 3], options, &null, &error), &error);
        bugge_options_free(options);
        assert_same_collection(bugge_graph_collection(graph), bugge_graph_collection(null),
                               VERTICES);
        uint64_t edges[2][GRAPHS] = {{0}};
        uint64_t labels[2][GRAPHS] = {{0}};
        tally(graph, edges[0], labels[0]);
        tally(null, edges[1], labels[1]);
        for (size_t i = 0; i < GRAPHS; i++) {
            assert_true(seed % 3 == 2 ? edges[1][i] <= edges[0][i]
                                      : edges[1][i] == edges[0][i] && labels[1][i] == labels[0][i]);
        }
        changed[seed % 3] +=
            memcmp(graph->targets, null->targets, null->info.edges * sizeof(uint32_t)) != 0;
        bugge_graph_free(null);
        bugge_graph_free(graph);
    }
    assert_true(changed[0] == 16 && changed[1] >= 8 && changed[2] == 16);
}

typedef bugge_status (*graph_writer)(const bugge_graph *, const bugge_options *, FILE *,
                                     bugge_error *);

static const char *written(graph_writer write, const bugge_graph *graph,
                           const bugge_options *options, const char *name) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    bugge_error error;
    assert_ok(write(graph, options, file, &error), &error);
    fclose(file);
    return path;
}

static uint32_t vertex_named(const bugge_graph *graph, const char *name) {
    uint32_t v = 0;
    while (v < VERTICES && strcmp(bugge_graph_name(graph, v), name) != 0) {
        v++;
    }
    assert_true(v < VERTICES);
    return v;
}

static void written_tables_read_back(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 64; seed++) {
        bugge_graph *graph = drawn(seed);
        bugge_options *options = options_from(seed & 8 ? "graph=g output-format=csv" : "graph=g");
        bugge_options_set(options, "classes",
                          written(bugge_graph_write_classes, graph, options, "c"), NULL);
        bugge_options_set(options, "vertex-table",
                          written(bugge_graph_write_vertices, graph, options, "v"), NULL);
        bugge_options_set(options, "edge-label", seed & 4 ? "w" : "", NULL);
        bugge_graph *again = NULL;
        bugge_error error;
        assert_ok(bugge_graph_read(written(bugge_graph_write_with, graph, options, "e"), options,
                                   &again, &error),
                  &error);
        assert_same_collection(bugge_graph_collection(graph), bugge_graph_collection(again), 0);
        assert_true(again->info.vertices == VERTICES && again->info.edges == graph->info.edges &&
                    again->info.self_loops == graph->info.self_loops);
        for (uint32_t v = 0; v < VERTICES; v++) {
            uint32_t same = vertex_named(again, bugge_graph_name(graph, v));
            assert_int_equal(graph->collection.graph_of[v], again->collection.graph_of[same]);
            assert_true(!(seed & 2) || graph->vertex_labels[v] == again->vertex_labels[same]);
            for (uint64_t at = graph->offsets[v]; at < graph->offsets[v + 1]; at++) {
                uint32_t target = vertex_named(again, bugge_graph_name(graph, graph->targets[at]));
                uint64_t place = graph_find_edge(again, (bugge_edge){same, target});
                assert_true(place != UINT64_MAX);
                assert_true(!(seed & 4) || graph->edge_labels[at] == again->edge_labels[place]);
            }
        }
        bugge_graph_free(again);
        bugge_options_free(options);
        bugge_graph_free(graph);
    }
}

static bugge_status do_everything(void *context, bugge_error *error) {
    const bugge_model *model = context;
    bugge_graph *graphs[4] = {0};
    bugge_model *again = NULL;
    bugge_options options;
    FILE *sink = fopen(scratch_path("sink"), "w");
    (void)options_resolve(NULL, &options, NULL);
    options.threads = 1;
    options.format = FORMAT_CSV;
    strcpy(options.graph, "g");
    bugge_status status = draw_collection(6, &graphs[0], error);
    status = status ? status : bugge_graph_null(graphs[0], "cl", &options, &graphs[1], error);
    status = status ? status : graph_undirected_copy(NULL, graphs[0], &graphs[2], error);
    status = status ? status : save_and_parse(model, &again, error);
    status = status ? status : bugge_model_decode(again, &graphs[3], error);
    status = status ? status : bugge_graph_write_with(graphs[3], &options, sink, error);
    status = status ? status : bugge_graph_write_vertices(graphs[3], &options, sink, error);
    status = status ? status : bugge_model_show_groups(model, &options, sink, error);
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        bugge_graph_free(graphs[i]);
    }
    bugge_model_free(again);
    fclose(sink);
    return status;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    bugge_graph *graph = drawn(0);
    bugge_model *model = extracted(graph, "");
    assert_true(fail_each_allocation(do_everything, model) > 0);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_make_a_collection),
        cmocka_unit_test(any_other_graph_is_a_collection_of_one),
        cmocka_unit_test(a_model_keeps_the_collection),
        cmocka_unit_test(a_damaged_collection_is_refused),
        cmocka_unit_test(null_graphs_are_drawn_graph_by_graph_on_request),
        cmocka_unit_test(written_tables_read_back),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
