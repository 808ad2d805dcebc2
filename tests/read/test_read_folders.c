/* Data sets that are folders: TU Dortmund's and OGB's. */
#include "support/reading.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void put_part(const char *name, const char *text) {
    char path[64];
    (void)snprintf(path, sizeof path, "set/%s.txt", name);
    scratch_file(path, text, strlen(text));
}

typedef struct {
    const char *path;
    bugge_options *options;
} request;

static bugge_status read_folder(void *context, bugge_error *error) {
    const request *set = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_read(scratch_path(set->path), set->options, &graph, error);
    bugge_graph_free(graph);
    return status;
}

/* `expected` is the graph, or part of the error. */
static void check_folder(const char *path, const char *settings, const char *expected) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    if (bugge_graph_read(scratch_path(path), options, &graph, &error) == BUGGE_OK) {
        char *text = graph_text(graph);
        assert_string_equal(text, expected);
        free(text);
        assert_true(fail_each_allocation(read_folder, &(request){path, options}) > 0);
    } else {
        assert_contains(error.message, expected);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
}

static void tu_folders(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("set"), 0700), 0);
    check_folder("set", "", "is a directory, and has no NAME_A.txt");
    put_part("x_A", "2, 1\n1,2\r\n3 3\n\n");
    put_part("._x_A", "");
    check_folder("set", "", "set/x_graph_indicator.txt: No such file");
    put_part("x_graph_indicator", "1\n1\n2\n2\n");
    check_folder("set/", "", "1>2|2>1|3>3|4");
    put_part("x_node_labels", "0\n 1, 2\n\n\n");
    put_part("x_edge_labels", "5\n6\n7");
    put_part("x_edge_attributes", "0.5\n0.5\n-1\n");
    check_folder("set", "", "1(0)>2[6]|2(1, 2)>1[5]|3()>3[7]|4()");
    check_folder("set/x_A.txt", "input-format=tu no-labels=true", "1>2|2>1|3>3|4");
    check_folder("set", "no-labels=true edge-label=attributes", "1>2[0.5]|2>1[0.5]|3>3[-1]|4");
    check_folder("set", "grammar=undirected", "1(0)>2[5][6]|2(1, 2)>1[5][6]|3()>3[7]|4()");
    check_folder("set", "edge-label=w", "which have 'kind', 'attributes'");
    check_folder("set", "source=1", "--source does not apply");
    check_folder("set/x_node_labels.txt", "input-format=tu", "neither a TU Dortmund folder");
    put_part("x_edge_labels", "5\n6\n");
    check_folder("set", "", "x_edge_labels.txt: has 2 lines, but there are 3 edges");
    put_part("x_A", "2, 1\n1, 5\n");
    check_folder("set", "", "x_A.txt: line 2: '1, 5' is not two of the vertices 1 to 4");
    put_part("x_A", "0, 1\n");
    check_folder("set", "", "x_A.txt: line 1");
    put_part("x_A", "\n");
    check_folder("set", "", "x_A.txt: is empty");
    put_part("y_A", "");
    check_folder("set", "", "several TU Dortmund data sets");
    check_reading(&(reading){"set/x_A.txt", BYTES("2, 1\n1, 2\n"), "2>1|1>2", "an edge list"});
}

static void put(const char *path, const char *text) {
    scratch_file(path, text, strlen(text));
}

static void check_note(const char *path, const char *note, bool given) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_read(scratch_path(path), NULL, &graph, &error), &error);
    assert_int_equal(strstr(bugge_graph_describe(graph)->notes, note) != NULL, given);
    bugge_graph_free(graph);
}

static void tu_files_may_be_under_raw_and_have_a_readme(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("pyg"), 0700) | mkdir(scratch_path("pyg/raw"), 0700), 0);
    put("pyg/raw/y_A.txt", "1, 3\n2, 4\n");
    put("pyg/raw/y_graph_indicator.txt", "1\n2\n1\n2\n");
    put("pyg/raw/y_node_labels.txt", "0\n0\n1\n1\n");
    check_note("pyg", "joined 2 graphs", true);
    put("pyg/raw/README.txt", "Node labels are atoms.\n");
    check_note("pyg", "label-names", false);
    put("pyg/raw/README.txt", "Node labels:\n0 C\n");
    check_note("pyg", "pyg/raw/README.txt gives the vertex labels their names", true);
    put("pyg/raw/y_label_readme.txt", "Node labels:\nC 0\n");
    check_note("pyg", "y_label_readme.txt gives", true);
    check_folder("pyg", "", "1(0)>3|2(0)>4|3(1)|4(1)");
    put("pyg/raw/y_node_labels.txt", "0\n0\n1, 2\n1\n");
    check_folder("pyg", "vertex-bins=2", "y_node_labels.txt: line 3: --vertex-bins needs");
}

static void tu_ids_must_not_start_again(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("local"), 0700), 0);
    put("local/z_graph_indicator.txt", "1\n1\n2\n2\n2\n");
    put("local/z_A.txt", "1, 2\n1, 2\n2, 3\n");
    check_folder("local", "", "line 3: '2, 3' joins the graph indicator's graphs 1 and 2");
    check_folder("local/z_A.txt", "", "ids each start again");
    put("local/z_A.txt", "1, 2\n1, 2\n");
    check_folder("local", "", "all in the first of the graph indicator's graphs");
    put("local/z_A.txt", "1, 2\n");
    check_folder("local", "", "1>2|2|3|4|5");
}

static void ogb_folders(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("ogb"), 0700) | mkdir(scratch_path("ogb/raw"), 0700), 0);
    put("ogb/raw/edge.csv", "0,1\n2,0\n");
    check_folder("ogb", "", "nor edge.csv.gz and num-node-list");
    put("ogb/raw/num-node-list.csv", "2\n1\n3\n");
    put("ogb/raw/num-edge-list.csv", "1\n0\n1\n");
    put("ogb/raw/node-feat.csv", "5,0\n6,0\n5,1\n7,0\n5,0\n5,0\n");
    put("ogb/raw/edge-feat.csv", "1,0\n3,1\n");
    check_folder("ogb", "", "0:0>0:1|0:1|1:0|2:0|2:1|2:2>2:0");
    check_folder("ogb/raw", "vertex-label=1 edge-label=edge-feat",
                 "0:0(5)>0:1[1,0]|0:1(6)|1:0(5)|2:0(7)|2:1(5)|2:2(5)>2:0[3,1]");
    check_folder("ogb", "vertex-label=3", "node-feat.csv: line 1: has only 2 columns");
    check_folder("ogb", "vertex-label=k", "which have 'node-feat'");
    check_folder("ogb", "bipartite=true", "--bipartite does not apply");
    check_folder("ogb/raw/edge.csv", "", "num-node-list.csv says; give the folder");
    check_folder("ogb/raw/edge.csv", "input-format=edges", "0>1|1|2>0");
    check_folder("ogb/raw/edge.csv", "input-format=ogb", "0:0>0:1|0:1|1:0|2:0|2:1|2:2>2:0");
    put("ogb/raw/num-edge-list.csv", "2\n0\n0\n");
    check_folder("ogb", "", "line 2: '2,0' is not two of the 2 vertices");
    put("ogb/raw/num-edge-list.csv", "1\n0\n2\n");
    check_folder("ogb", "", "has fewer edges");
    put("ogb/raw/num-edge-list.csv", "1\n0\n0\n");
    check_folder("ogb", "", "line 2: has more edges");
    put("ogb/raw/num-edge-list.csv", "2\n");
    check_folder("ogb", "", "has 3 graphs, but num-edge-list has 1");
    put("ogb/raw/num-node-list.csv", "4\n");
    check_folder("ogb", "", "0>1|1|2>0|3");
    check_folder("ogb/raw/edge.csv", "", "0>1|1|2>0");
    put("ogb/raw/num-node-list.csv", "900000000\n");
    check_folder("ogb", "", "past the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tu_folders),
        cmocka_unit_test(tu_files_may_be_under_raw_and_have_a_readme),
        cmocka_unit_test(tu_ids_must_not_start_again),
        cmocka_unit_test(ogb_folders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
