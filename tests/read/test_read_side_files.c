/* What is read beside a graph's own file: vertex tables, names of labels, and TU Dortmund folders.
 */
#include "support/reading.h"

#include "base/array.h"

#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *graph, *settings; /* the last of which lacks the side file's path */
    const char *side, *expected, *note;
} pairing;

static void check_pairings(const pairing *samples, size_t count) {
    for (const pairing *each = samples; each < samples + count; each++) {
        char name[1024];
        (void)snprintf(name, sizeof name, "x %s%s", each->settings,
                       scratch_file("side", each->side, strlen(each->side)));
        check_readings(
            &(reading){name, each->graph, strlen(each->graph), each->expected, each->note}, 1);
    }
}

static void vertex_tables(void **state) {
    (void)state;
    static const pairing SAMPLES[] = {
        {"a b\nb c\n", "vertex-table=", "b\tx\na\ty\nd\tx\na\ty\n", "a(y)>b|b(x)>c|c()|d(x)",
         "lone vertices: 1, the first 'd'"},
        {"a b\n", "vertex-table=", "Id;Club\na;NA\n", "a(NA)>b|b()", "from 'Club'"},
        {"a b\n", "vertex-label=club vertex-table=", "age,who,Club\n3,a,x\n4,b,\n", "a(x)>b|b()",
         NULL},
        {"a b\n", "vertex-label=3 vertex-table=", "a 1 x\nb 2 y\n", "a(x)>b|b(y)", NULL},
        {"a b\n", "vertex-label=k vertex-table=", "# name\tk\n\"\"\tx\na\t\"p\"\"q\"\n",
         "a(p\"q)>b|b()|(x)", NULL},
        {"1 2\n", "vertex-table=", "\"\",\"who\",\"k\"\n\"1\",2,\"x\"\n\"2\",1.0,\"y\"\n",
         "1(y)>2|2(x)", NULL},
        {"a b\n", "vertex-table=", "p,q\na,x\nb,x\n", "a(x)>b|b(x)", "took 'p,q' for a header"},
        {"a b\n", "vertex-table=", "p,x\na,x\nb,y\n", "a(x)>b|b(y)|p(x)", NULL},
        {"name\tb\nb\tname\n", "vertex-table=", "name,k\nname,x\n", "name(x)>b|b()>name", NULL},
        {"a \"#b\"\n", "vertex-table=", "id,k\n#b,x\n# note,y\n", "a()>#b|#b(x)", NULL},
        {"a b\n", "vertex-table=", "Members,\nOf 2024,\nname,k\na,x\n", "a(x)>b|b()", "a title"},
        {"a b\n", "vertex-table=", "k,name\nx,a\n", "a(x)>b|b()", NULL},
        {"a b\n", "vertex-table=", "id,k\na,1\nTotal,1\n",
         "!line 3: this looks like a row of totals", NULL},
        {"a b\n", "vertex-table=", "a\nc\n", "a>b|b|c", "no column of labels"},
        {"graph [ node [ id 1 label \"a\" k 1 ] ]", "vertex-label=k vertex-table=", "id,k\na,2\n",
         "a(2)", NULL},
        {"v 1 a\nv 2 b\n", "vertex-table=", "2 z\n", "1()|2(z)", NULL},
        {"a b\n", "vertex-label=z vertex-table=", "id,k\na,x\n",
         "!side: line 1: --vertex-label z is none of the 2 columns of 'id,k'", NULL},
        {"a b\n", "vertex-table=", "a,x\na,y\n", "!side: line 2: 'a' has another label", NULL},
        {"a b\n", "vertex-table=", "id,k\nA,x\n", "!none of the graph's vertices, such as 'a'",
         NULL},
        {"a b\n", "vertex-table=", "a big dog\nb cat\n", "!too many fields", NULL},
        {"a b\n", "vertex-table=", "id,k\na,\"x\nb,y\n", "!quote is not closed", NULL},
        {"a b\n", "vertex-table=", "id,k\na,x\n,y\n", "!line 3: the row names no vertex", NULL},
    };
    check_pairings(SAMPLES, COUNT_OF(SAMPLES));
}

#define ATOMS "v 1 0\nv 2 1\nv 3 2\nd 1 2 0\nd 1 2 1\n"
#define README                                                                    \
    "README for dataset x\n\nNode labels:\n\n  0  C\n  1  N\n\nEdge labels were " \
    "mapped:\n\nComponent 0:\n\t0\tone\n\t1\ttwo\n\n2 more\n"

static void names_of_labels(void **state) {
    (void)state;
    static const pairing SAMPLES[] = {
        {ATOMS, "vertex-label-names=", "code,atom\n0,C\n1,\"N, \"\"n\"\"\"\n9,X\n",
         "1(C)>2[0][1]|2(N, \"n\")|3(2)", "stay as they are: 1, such as '2'"},
        {ATOMS, "edge-label-names=", "0 a bond\n1 a bond\n", "1(0)>2[a bond]|2(1)|3(2)", NULL},
        {ATOMS, "edge-label-names=", "2\nin\t1\nof\t0\n", "1(0)>2[in][of]|2(1)|3(2)", NULL},
        {ATOMS, "vertex-label-names=", "0.0 1\n1.0 0\n", "1(1)>2[0][1]|2(0)|3(2)", NULL},
        {ATOMS, "vertex-label-names=", README, "1(C)>2[0][1]|2(N)|3(2)", NULL},
        {ATOMS, "edge-label-names=", README, "1(0)>2[one][two]|2(1)|3(2)", NULL},
        {ATOMS, "edge-bins=sign edge-label-names=", "zero off\npositive on\n",
         "1(0)>2[off][on]|2(1)|3(2)", NULL},
        {ATOMS, "edge-label-names=", "0 a\n0 b\n", "!line 2: the label '0' has a name already",
         NULL},
        {ATOMS, "edge-label-names=", "5 a\n", "!names none of the edge labels, such as '0'", NULL},
        {ATOMS, "edge-label-names=", "README for x\n", "!names none of the edge labels", NULL},
        {"a b\n", "edge-label-names=", "0 a\n", "!needs edge labels", NULL},
    };
    check_pairings(SAMPLES, COUNT_OF(SAMPLES));
}

static void put_part(const char *name, const char *text) {
    char path[64];
    (void)snprintf(path, sizeof path, "set/%s.txt", name);
    scratch_file(path, text, strlen(text));
}

static bugge_status read_folder(void *options, bugge_error *error) {
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_read(scratch_path("set"), options, &graph, error);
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
        assert_true(fail_each_allocation(read_folder, options) > 0);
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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(vertex_tables),
                                       cmocka_unit_test(names_of_labels),
                                       cmocka_unit_test(tu_folders)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
