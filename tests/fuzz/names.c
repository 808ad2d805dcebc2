/* Writes a graph whose names are the input's pieces between '~' marks, and reads it back. Names
 * pair up as edges, and each is a lone vertex if the piece after it is "!". */
#include "fuzz.h"

#include "graph/graph.h"
#include "graph/name_index.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *text = (const char *)bytes;
    if (!size || memchr(text, '\0', size) || utf8_valid_prefix(text, size) < size) {
        return 0;
    }
    name_list names = {0};
    name_index index = {0};
    edge_array edges = {0};
    uint32_t source = NO_NAME;
    for (size_t at = 0, length = 0; at < size; at += length + 1) {
        const char *mark = memchr(text + at, '~', size - at);
        length = mark ? (size_t)(mark - text) - at : size - at;
        bool lone = length == 1 && text[at] == '!';
        uint32_t vertex = lone ? NO_NAME : name_index_intern(&index, &names, text + at, length);
        if (source != NO_NAME && vertex != NO_NAME) {
            REQUIRE(ARRAY_PUSH(edges, (bugge_edge){source, vertex}));
            vertex = NO_NAME;
        }
        source = vertex;
    }
    bugge_graph *graph = NULL;
    REQUIRE(graph_build(&names, edges.items, edges.count, &graph, NULL) == BUGGE_OK);
    check_round_trip(graph, file_name(size), size / 3);
    bugge_graph_free(graph);
    name_index_free(&index);
    free(edges.items);
    return 0;
}
