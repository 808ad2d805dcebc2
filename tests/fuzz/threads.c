/* Reads the input in order, and again in stretches of a few bytes. The two must agree in all. */
#include "fuzz.h"

#include "base/options.h"
#include "graph/graph.h"

#include <string.h>

static bool same_bytes(const void *a, const void *b, size_t size) {
    return !size || memcmp(a, b, size) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    bugge_options *options = some_options(size % 2 ? "edges" : "auto", size);
    bugge_error errors[2];
    bugge_graph *alone = read_bytes(bytes, size, "x", options, &errors[0]);
    options->threads = 2;
    bugge_graph *shared = read_bytes(bytes, size, "x", options, &errors[1]);
    REQUIRE(!alone == !shared && strcmp(errors[0].message, errors[1].message) == 0);
    if (alone) {
        REQUIRE(strcmp(alone->info.notes, shared->info.notes) == 0);
        REQUIRE(alone->names.text.count == shared->names.text.count);
        REQUIRE(
            same_bytes(alone->names.text.items, shared->names.text.items, alone->names.text.count));
        REQUIRE(same_bytes(alone->offsets, shared->offsets,
                           (alone->info.vertices + 1) * sizeof *alone->offsets));
        REQUIRE(same_bytes(alone->targets, shared->targets,
                           alone->info.edges * sizeof *alone->targets));
        REQUIRE(!alone->edge_labels || same_bytes(alone->edge_labels, shared->edge_labels,
                                                  alone->info.edges * sizeof *alone->edge_labels));
    }
    bugge_graph_free(alone);
    bugge_graph_free(shared);
    bugge_options_free(options);
    return 0;
}
