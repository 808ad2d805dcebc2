/* Builds the compressed rows: edges are dealt out by source, then each row is sorted and thinned.
 */
#include "graph/graph.h"

#include "base/pages.h"
#include "base/status.h"
#include "graph/name_index.h"

#include <inttypes.h>
#include <string.h>

enum { SHORT_ROW = 48 };

static void insertion_sort(uint32_t *row, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint32_t item = row[i];
        size_t at = i;
        for (; at > 0 && row[at - 1] > item; at--) {
            row[at] = row[at - 1];
        }
        row[at] = item;
    }
}

/* Every item is below `bound`. `spare` is as long as the row. */
static void radix_sort(uint32_t *row, uint32_t *spare, size_t count, uint32_t bound) {
    for (unsigned shift = 0; shift < 32 && (bound - 1) >> shift; shift += 8) {
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(row[i] >> shift & 255) + 1]++;
        }
        for (size_t digit = 1; digit < 256; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            spare[starts[row[i] >> shift & 255]++] = row[i];
        }
        memcpy(row, spare, count * sizeof *row);
    }
}

static bool ascends(const uint32_t *row, size_t count) {
    size_t i = 1;
    while (i < count && row[i - 1] <= row[i]) {
        i++;
    }
    return i >= count;
}

/* Leaves offsets[v] at the end of v's row, and returns the length of the longest row. */
static size_t deal_rows(bugge_graph *graph, const bugge_edge *edges, size_t edge_count) {
    uint64_t *offsets = graph->offsets;
    size_t longest = 0;
    for (size_t i = 0; i < edge_count; i++) {
        offsets[edges[i].source + 1]++;
    }
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        longest = MAX(longest, offsets[v + 1]);
        offsets[v + 1] += offsets[v];
    }
    for (size_t i = 0; i < edge_count; i++) {
        graph->targets[offsets[edges[i].source]++] = edges[i].target;
    }
    return longest;
}

/* Sorts the rows and closes them up over repeats and self-loops. */
static void settle_rows(bugge_graph *graph, uint32_t *spare) {
    bugge_graph_info *info = &graph->info;
    uint64_t start = 0;
    for (uint32_t v = 0; v < info->vertices; v++) {
        uint32_t *row = graph->targets + start;
        size_t count = graph->offsets[v] - start;
        if (count <= SHORT_ROW) {
            insertion_sort(row, count);
        } else if (!ascends(row, count)) {
            radix_sort(row, spare, count, info->vertices);
        }
        start += count;
        graph->offsets[v] = info->edges;
        uint32_t previous = UINT32_MAX;
        for (size_t i = 0; i < count; i++) {
            uint32_t target = row[i];
            if (target == previous) {
                info->repeated++;
            } else if (target == v) {
                graph->self_loops[info->self_loops++] = v;
            } else {
                graph->targets[info->edges++] = target;
            }
            previous = target;
        }
    }
    graph->offsets[info->vertices] = info->edges;
}

static bool fill(bugge_graph *graph, const bugge_edge *edges, size_t edge_count) {
    uint32_t vertices = graph->info.vertices;
    graph->offsets = pages_zeroed((size_t)vertices + 1, sizeof *graph->offsets);
    graph->targets = pages_alloc(edge_count, sizeof *graph->targets);
    graph->self_loops = array_alloc(MIN(vertices, edge_count), sizeof *graph->self_loops);
    if (!graph->offsets || !graph->targets || !graph->self_loops) {
        return false;
    }
    uint32_t *spare = array_alloc(deal_rows(graph, edges, edge_count), sizeof *spare);
    if (!spare) {
        return false;
    }
    settle_rows(graph, spare);
    free(spare);
    return true;
}

static bugge_status check_size(size_t vertices, size_t edges, bugge_error *error) {
    if (vertices > GRAPH_MAX_VERTICES) {
        return FAIL(error, BUGGE_BAD_DATA, "%zu vertices are more than the limit of %u", vertices,
                    GRAPH_MAX_VERTICES);
    }
    if (edges > GRAPH_MAX_EDGES) {
        return FAIL(error, BUGGE_BAD_DATA, "%zu edges are more than the limit of %u", edges,
                    GRAPH_MAX_EDGES);
    }
    return BUGGE_OK;
}

bugge_status graph_build(name_list *names, const bugge_edge *edges, size_t edge_count,
                         bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_status status = check_size(names->starts.count, edge_count, error);
    bugge_graph *built = status == BUGGE_OK ? array_zeroed(1, sizeof *built) : NULL;
    if (!built) {
        names_free(names);
        return status == BUGGE_OK ? FAIL_NO_MEMORY(error) : status;
    }
    built->info = (bugge_graph_info){.vertices = (uint32_t)names->starts.count, .notes = ""};
    built->names = *names;
    *names = (name_list){0};
    if (!fill(built, edges, edge_count)) {
        bugge_graph_free(built);
        return FAIL_NO_MEMORY(error);
    }
    *graph = built;
    return BUGGE_OK;
}

static bugge_status copy_names(const char *const *given, uint32_t count, name_list *names,
                               bugge_error *error) {
    for (uint32_t v = 0; v < count; v++) {
        size_t length = given[v] ? strlen(given[v]) : 0;
        if (!given[v] || length > NAME_MAX_LENGTH || utf8_valid_prefix(given[v], length) < length) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "the name of vertex %" PRIu32 " is not UTF-8 text of at most %u bytes", v,
                        NAME_MAX_LENGTH);
        }
        if (!names_add(names, given[v], length)) {
            return FAIL_NO_MEMORY(error);
        }
    }
    uint32_t repeat = NO_NAME;
    if (!names_find_repeat(names, &repeat)) {
        return FAIL_NO_MEMORY(error);
    }
    if (repeat != NO_NAME) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "two vertices are named '%s'", given[repeat]);
    }
    return BUGGE_OK;
}

bugge_status bugge_graph_from_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                    const char *const *names, bugge_graph **graph,
                                    bugge_error *error) {
    *graph = NULL;
    if (check_size(vertices, edge_count, error) != BUGGE_OK) {
        return BUGGE_BAD_ARGUMENT;
    }
    if (edge_count && !edges) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "%zu edges were announced, and none given",
                    edge_count);
    }
    for (size_t i = 0; i < edge_count; i++) {
        uint32_t larger = MAX(edges[i].source, edges[i].target);
        if (larger >= vertices) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "edge %zu names vertex %" PRIu32 ", but there are %" PRIu32 " vertices", i,
                        larger, vertices);
        }
    }
    name_list list = {0};
    bugge_status status = BUGGE_OK;
    if (names) {
        status = copy_names(names, vertices, &list, error);
    } else if (!names_numbered(&list, vertices)) {
        status = FAIL_NO_MEMORY(error);
    }
    if (status != BUGGE_OK) {
        names_free(&list);
        return status;
    }
    return graph_build(&list, edges, edge_count, graph, error);
}

const bugge_graph_info *bugge_graph_describe(const bugge_graph *graph) {
    return &graph->info;
}

const char *bugge_graph_name(const bugge_graph *graph, uint32_t vertex) {
    return vertex < graph->info.vertices ? names_get(&graph->names, vertex) : NULL;
}

const uint32_t *bugge_graph_successors(const bugge_graph *graph, uint32_t vertex, size_t *count) {
    if (vertex >= graph->info.vertices) {
        *count = 0;
        return NULL;
    }
    *count = graph->offsets[vertex + 1] - graph->offsets[vertex];
    return graph->targets + graph->offsets[vertex];
}

void bugge_graph_free(bugge_graph *graph) {
    if (graph) {
        names_free(&graph->names);
        free(graph->offsets);
        free(graph->targets);
        free(graph->self_loops);
        free(graph->notes);
        free(graph);
    }
}
