/* Reads the input as an OGB folder, with a form feed after each file, and its edges alone. */
#include "fuzz.h"

#include "base/array.h"

#include <string.h>

/* A few digits can declare millions of vertices, which is within the limit but slow. */
static bool has_long_number(const uint8_t *bytes, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size && bytes[i] != '\f' && digits < 4; i++) {
        digits = bytes[i] >= '0' && bytes[i] <= '9' ? digits + 1 : 0;
    }
    return digits == 4;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const PARTS[] = {"num-node-list.csv", "num-edge-list.csv", "node-feat.csv",
                                        "edge-feat.csv", "edge.csv"};
    if (has_long_number(bytes, size)) {
        return 0;
    }
    size_t pick = size;
    bugge_options *options = some_options("auto", pick);
    if (pick % 3 == 2) {
        set_option(options, "vertex-label", pick % 2 ? "2" : "node-feat");
        set_option(options, "edge-label", pick % 2 ? "edge-feat" : "1");
    }
    const char *edges = NULL;
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        edges = place_part(PARTS[i], &bytes, &size);
    }
    char *path = strdup(pick % 5 ? place_file("", NULL, 0) : edges);
    place_part("graph-label.csv", &bytes, &size);
    bugge_graph *graph = read_file(path, options);
    if (graph) {
        check_round_trip(graph, "x", pick);
    }
    free(path);
    bugge_graph_free(graph);
    bugge_options_free(options);
    return 0;
}
