/* Reads the input as the format FUZZ_FORMAT. Its length picks the file's name and the options. */
#include "fuzz.h"

#ifndef FUZZ_FORMAT
#define FUZZ_FORMAT "auto"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    bugge_options *options = some_options(FUZZ_FORMAT, size);
    bugge_error error;
    bugge_graph *graph =
        read_bytes(bytes, size, file_name(size % 3 ? 0 : size / 3), options, &error);
    if (graph) {
        check_round_trip(graph, file_name(size), size / 7);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
    return 0;
}
