/* Reads the input as a TU Dortmund folder, with a form feed after each file. */
#include "fuzz.h"

#include "base/array.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const PARTS[] = {"x_graph_indicator.txt", "x_A.txt", "x_node_labels.txt",
                                        "x_edge_labels.txt", "x_edge_attributes.txt"};
    size_t pick = size;
    bugge_options *options = some_options("auto", pick);
    if (pick % 5 == 4) {
        set_option(options, "edge-label", "attributes");
    }
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        place_part(PARTS[i], &bytes, &size);
    }
    char *readme = strdup(place_part("README.txt", &bytes, &size));
    place_part("x_graph_labels.txt", &bytes, &size);
    if (pick % 3 == 2) {
        set_option(options, "vertex-label-names", readme);
    }
    char *folder = strdup(place_file("", NULL, 0));
    bugge_graph *graph = read_file(folder, options);
    if (graph) {
        check_round_trip(graph, "x", pick);
    }
    free(readme);
    free(folder);
    bugge_graph_free(graph);
    bugge_options_free(options);
    return 0;
}
