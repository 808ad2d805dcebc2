/* Reads the input as a vertex table and, after a form feed, the names of its labels. Or, for a
 * collection, as a table of vertices or of classes. */
#include "fuzz.h"

static void read_beside_collection(const uint8_t *bytes, size_t size) {
    static const char EDGES[] = "source,target,mol\na,b,1\nb,1,1\n1,2,2\n2,name,a\n,,3\n";
    size_t pick = size;
    bugge_options *options = some_options("auto", 0);
    set_option(options, "graph", "mol");
    set_option(options, pick % 2 ? "classes" : "vertex-table", place_file("table", bytes, size));
    if (pick % 5 == 4) {
        set_option(options, pick % 2 ? "class-label" : "vertex-label", pick % 3 ? "kind" : "3");
    }
    bugge_graph *graph = read_file(place_file("edges", EDGES, sizeof EDGES - 1), options);
    if (graph) {
        check_round_trip(graph, "x", pick / 2);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    read_beside_collection(bytes, size);
    static const char EDGES[] = "a\tb\nb\t1\n1\t2\n2\tname\n\"#c d\"\ta\n";
    static const char *const COLUMNS[] = {NULL, "kind", "2", NULL, "1"};
    size_t pick = size;
    bugge_options *options = some_options("auto", 0);
    if (COLUMNS[pick % 5]) {
        set_option(options, "vertex-label", COLUMNS[pick % 5]);
    }
    if (pick % 3 == 2) {
        set_option(options, "vertex-key", pick % 2 ? "2" : "id");
    }
    set_option(options, "vertex-table", place_part("table", &bytes, &size));
    if (size) {
        set_option(options, "vertex-label-names", place_part("names", &bytes, &size));
    }
    if (pick % 7 == 6) {
        set_option(options, "vertex-bins", "2");
    }
    bugge_graph *graph = read_file(place_file("edges", EDGES, sizeof EDGES - 1), options);
    if (graph) {
        check_round_trip(graph, "x", pick);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
    return 0;
}
