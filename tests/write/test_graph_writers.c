#include "graph/graph.h"
#include "support/derivations.h"
#include "support/reading.h"

#include <string.h>

typedef bugge_status (*graph_writer)(const bugge_graph *, const bugge_options *, FILE *,
                                     bugge_error *);

/* For the caller to free. */
static char *written(graph_writer write, const bugge_graph *graph, const char *settings) {
    FILE *stream = fopen(scratch_path("graph"), "w");
    bugge_options *options = options_from(settings);
    bugge_error error;
    assert_ok(write(graph, options, stream, &error), &error);
    assert_int_equal(fclose(stream), 0);
    bugge_options_free(options);
    return file_contents(scratch_path("graph"), NULL);
}

static void assert_written(graph_writer write, const bugge_graph *graph, const char *settings,
                           const char *expected) {
    char *text = written(write, graph, settings);
    assert_string_equal(text, expected);
    free(text);
}

/* Two labels on a pair and on a loop, missing labels, and a labelled vertex without edges. */
static bugge_graph *example(const char *settings, const char *attribute, const char *last_name) {
    const char *const names[] = {"a", "b, c", "d", last_name};
    const char *const texts[] = {"x", "", "<\"y\">"};
    const bugge_edge edges[] = {{0, 1}, {0, 1}, {2, 1}, {2, 2}, {2, 2}};
    bugge_label_column vertex_labels = {attribute, 3, texts, (const uint32_t[]){0, 1, 0, 2}};
    bugge_label_column edge_labels = {attribute, 3, texts, (const uint32_t[]){0, 2, 1, 0, 1}};
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(4, edges, COUNT_OF(edges), names, &vertex_labels,
                                              &edge_labels, options, &graph, &error),
              &error);
    bugge_options_free(options);
    return graph;
}

static void tables_have_a_row_for_each_label(void **state) {
    (void)state;
    bugge_graph *graph = example("", "role", "e f");
    assert_written(bugge_graph_write_with, graph, "",
                   "# bugge edge list\n# source\ttarget\trole\n"
                   "a\tb, c\t\"<\"\"y\"\">\"\na\tb, c\tx\nd\td\t\nd\td\tx\nd\tb, c\t\n\"e f\"\n");
    assert_written(bugge_graph_write_vertices, graph, "",
                   "# bugge vertex table\n"
                   "# name\trole\na\tx\nb, c\t\nd\tx\ne f\t\"<\"\"y\"\">\"\n");
    bugge_graph_free(graph);

    graph = example("grammar=undirected", "Type", "e");
    assert_written(bugge_graph_write_with, graph, "output-format=csv",
                   "source,\"target\",kind,type\n"
                   "a,\"b, c\",\"<\"\"y\"\">\",Undirected\na,\"b, c\",x,Undirected\n"
                   "\"b, c\",d,,Undirected\nd,d,,Undirected\nd,d,x,Undirected\ne,,,\n");
    assert_written(bugge_graph_write_vertices, graph, "output-format=csv",
                   "name,Type\na,x\n\"b, c\",\nd,x\ne,\"<\"\"y\"\">\"\n");
    bugge_graph_free(graph);
}

static void graphml_keys_have_ids_of_their_own(void **state) {
    (void)state;
    bugge_graph *graph = example("grammar=undirected", NULL, "e\t&");
    char *text = written(bugge_graph_write_with, graph, "output-format=graphml");
    assert_contains(text, "<key id=\"kind\" for=\"node\" attr.name=\"kind\"");
    assert_contains(text, "<key id=\"edge_label\" for=\"edge\" attr.name=\"kind\"");
    assert_contains(text, "edgedefault=\"undirected\"");
    assert_contains(text, "<node id=\"n3\"><data key=\"bugge.name\">e&#9;&amp;</data><data "
                          "key=\"kind\">&lt;&quot;y&quot;&gt;</data>");
    assert_contains(text, "target=\"n1\"><data key=\"edge_label\">x</data></edge>\n"
                          "    <edge source=\"n1\" target=\"n2\"/>\n");
    free(text);
    bugge_graph_free(graph);
}

static void graphml_ids_are_names_only_if_the_schema_allows(void **state) {
    (void)state;
    static const char *const NAMES[] = {"7", "a.b-c_d:e", "Zoë", "東京", "a b",
                                        "",  " ",         "a/b", "€",    "😀"};
    enum { TOKENS = 4 };
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        bugge_graph *graph = NULL;
        assert_ok(bugge_graph_from_edges(2, &(bugge_edge){0, 1}, 1,
                                         (const char *[]){"n1", NAMES[i]}, &graph, NULL),
                  NULL);
        char *text = written(bugge_graph_write_with, graph, "output-format=graphml");
        assert_contains(text, i < TOKENS ? "<node id=\"n1\"/>" : "source=\"n0\" target=\"n1\"");
        char *expected = graph_text(graph);
        check_reading(&(reading){"x", text, strlen(text), expected, NULL});
        free(expected);
        free(text);
        bugge_graph_free(graph);
    }
}

static void graphml_attributes_are_tokens_apart_from_the_names(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"the role", "id=\"the_role\" for=\"node\" attr.name=\"the_role\""},
        {"name", "id=\"bugge.name\" for=\"node\" attr.name=\"label\""},
        {"label", "id=\"bugge.name\" for=\"node\" attr.name=\"name\""}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        bugge_graph *graph = example("", CASES[i][0], "e");
        char *text = written(bugge_graph_write_with, graph, "output-format=graphml");
        assert_contains(text, CASES[i][1]);
        bugge_options *options = options_from("");
        assert_ok(bugge_options_set(options, "vertex-label", CASES[i][0], NULL), NULL);
        assert_ok(bugge_options_set(options, "edge-label", CASES[i][0], NULL), NULL);
        bugge_graph *again = NULL;
        bugge_error error;
        assert_ok(bugge_graph_read(scratch_path("graph"), options, &again, &error), &error);
        char *texts[] = {graph_text(graph), graph_text(again)};
        assert_string_equal(texts[0], texts[1]);
        free(texts[0]);
        free(texts[1]);
        free(text);
        bugge_options_free(options);
        bugge_graph_free(again);
        bugge_graph_free(graph);
    }
}

/* These files have been written, so they must read the same for good. */
static void plain_lists_are_written_and_read_as_they_stand(void **state) {
    (void)state;
    static const reading LISTS[] = {
        {"x.smi", BYTES("C=C\tm1\nm1\tC=O\n"), "C=C>m1|m1>C=O|C=O", NULL},
        {"x.lad", BYTES("3\t2\n1\n"), "3>2|2|1", NULL},
        {"x.dot", BYTES("digraph G\tweight\ndigraph G\tid\n\"a b\"\n"),
         "digraph G>weight,id|weight|id|a b", NULL},
        {"x", BYTES("head\ttail\ntail\tBZh91AY&SY\n"), "head>tail|tail>BZh91AY&SY|BZh91AY&SY",
         NULL},
        {"x.csv", BYTES("source,target\nid,no\nno,1\n1,2\n"), "id>no|no>1|1>2|2", NULL},
    };
    for (const reading *list = LISTS; list < LISTS + COUNT_OF(LISTS); list++) {
        check_reading(list);
        bugge_graph *graph = NULL;
        assert_ok(bugge_graph_read(scratch_path(list->name), NULL, &graph, NULL), NULL);
        assert_written(bugge_graph_write_with, graph,
                       strchr(list->bytes, ',') ? "output-format=csv" : "", list->bytes);
        bugge_graph_free(graph);
    }
}

static void graphml_refuses_what_xml_cannot_hold(void **state) {
    (void)state;
    bugge_graph *graph = example("", NULL, "bell\a");
    bugge_options *options = options_from("output-format=graphml");
    FILE *stream = tmpfile();
    bugge_error error;
    assert_int_equal(bugge_graph_write_with(graph, options, stream, &error), BUGGE_BAD_DATA);
    assert_contains(error.message, "the name 'bell?'");
    assert_int_equal(ftell(stream), 0);
    assert_int_equal(fclose(stream), 0);
    bugge_options_free(options);
    bugge_graph_free(graph);
}

static void gml_is_ascii_with_legal_keys(void **state) {
    (void)state;
    bugge_graph *graph = example("", "the role", "Zo\xC3\xAB\\");
    char *text = written(bugge_graph_write_with, graph, "output-format=gml");
    assert_contains(text, "directed 1\n  multigraph 1\n");
    assert_contains(text, "node [ id 1 label \"b, c\" ]");
    assert_contains(text, "label \"Zo&#235;&#92;\" the_role \"<&quot;y&quot;>\" ]");
    assert_contains(text, "edge [ source 0 target 1 the_role \"x\" ]");
    free(text);
    bugge_graph_free(graph);
    graph = example("", "label", "e");
    text = written(bugge_graph_write_with, graph, "output-format=gml");
    assert_contains(text, "id 0 label \"a\" kind \"x\" ]");
    free(text);
    bugge_graph_free(graph);
}

static void undirected_rows_are_those_of_a_plain_loop(void **state) {
    (void)state;
    bugge_options *options = options_from("vertices=60000 degree=8");
    bugge_graph *directed = NULL;
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_synth("skewed", options, &directed, NULL), NULL);
    assert_ok(graph_undirected_copy(NULL, directed, &graph, NULL), NULL);
    FILE *slow = fopen(scratch_path("slow"), "w");
    fputs("# bugge edge list\n# undirected\n", slow);
    for (int lone = 0; lone < 2; lone++) {
        for (uint32_t v = 0; v < graph->info.vertices; v++) {
            size_t count = 0;
            const uint32_t *targets = bugge_graph_successors(graph, v, &count);
            for (size_t i = 0; !lone && i < count; i++) {
                if (v < targets[i]) {
                    fprintf(slow, "%s\t%s\n", bugge_graph_name(graph, v),
                            bugge_graph_name(graph, targets[i]));
                }
            }
            if (lone && !count) {
                fprintf(slow, "%s\n", bugge_graph_name(graph, v));
            }
        }
    }
    assert_int_equal(fclose(slow), 0);
    char *expected = file_contents(scratch_path("slow"), NULL);
    assert_written(bugge_graph_write_with, graph, "threads=1", expected);
    assert_written(bugge_graph_write_with, graph, "threads=3", expected);
    free(expected);
    bugge_graph_free(graph);
    bugge_graph_free(directed);
    bugge_options_free(options);
}

typedef struct {
    const bugge_model *model;
    const bugge_options *options;
    FILE *stream;
} view_job;

static bugge_status show_groups(void *context, bugge_error *error) {
    const view_job *job = context;
    return bugge_model_show_groups(job->model, job->options, job->stream, error);
}

static void memory_and_disks_may_run_out(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"", "format=csv", "format=json", "output-format=gml",
                                           "output-format=graphml"};
    bugge_graph *graph = NULL;
    bugge_model *model = random_derivation(5, 40, &graph);
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        bugge_options *options = options_from(SETTINGS[i]);
        view_job job = {model, options, tmpfile()};
        assert_true(fail_each_allocation(show_groups, &job) > 0);
        assert_int_equal(fclose(job.stream), 0);
        job.stream = fopen("/dev/full", "w");
        assert_int_equal(show_groups(&job, NULL), BUGGE_IO_ERROR);
        (void)fclose(job.stream);
        bugge_options_free(options);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_have_a_row_for_each_label),
        cmocka_unit_test(graphml_keys_have_ids_of_their_own),
        cmocka_unit_test(graphml_ids_are_names_only_if_the_schema_allows),
        cmocka_unit_test(graphml_attributes_are_tokens_apart_from_the_names),
        cmocka_unit_test(plain_lists_are_written_and_read_as_they_stand),
        cmocka_unit_test(graphml_refuses_what_xml_cannot_hold),
        cmocka_unit_test(gml_is_ascii_with_legal_keys),
        cmocka_unit_test(undirected_rows_are_those_of_a_plain_loop),
        cmocka_unit_test(memory_and_disks_may_run_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
