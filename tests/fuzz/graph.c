/* Reads the input as the format FUZZ_FORMAT. Its length picks the file's name and the options. */
#include "fuzz.h"

#include "base/array.h"

#ifndef FUZZ_FORMAT
#define FUZZ_FORMAT "auto"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const SETTINGS[][2] = {
        {"header", "auto"},   {"header", "auto"},     {"header", "auto"},   {"header", "auto"},
        {"header", "yes"},    {"header", "no"},       {"delimiter", "tab"}, {"delimiter", "space"},
        {"directed", "true"}, {"undirected", "true"}, {"reverse", "true"}};
    const char *const *setting = SETTINGS[size % COUNT_OF(SETTINGS)];
    bugge_options *options = NULL;
    REQUIRE(bugge_options_new(&options, NULL) == BUGGE_OK);
    REQUIRE(bugge_options_set(options, "input-format", FUZZ_FORMAT, NULL) == BUGGE_OK);
    REQUIRE(bugge_options_set(options, setting[0], setting[1], NULL) == BUGGE_OK);
    bugge_graph *graph = read_bytes(bytes, size, file_name(size % 3 ? 0 : size / 3), options);
    if (graph) {
        check_round_trip(graph, file_name(size));
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
    return 0;
}
