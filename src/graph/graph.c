#include "graph/graph.h"

#include "base/status.h"
#include "graph/successors.h"

static bool fill(const bugge_options *options, bugge_graph *graph, const bugge_edge *edges,
                 size_t edge_count) {
    successor_lists lists;
    bool built = successors_build(options, graph->info.vertices, edges, edge_count, &lists);
    graph->offsets = lists.offsets;
    graph->targets = lists.targets;
    graph->self_loops = lists.self_loops;
    graph->info.edges = lists.edge_count;
    graph->info.self_loops = lists.self_loop_count;
    graph->info.repeated = edge_count - lists.edge_count - lists.self_loop_count;
    return built;
}

bugge_status graph_check_size(size_t vertices, size_t edges, bugge_error *error) {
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

bugge_status graph_build_with(const bugge_options *options, name_list *names,
                              const bugge_edge *edges, size_t edge_count, bugge_graph **graph,
                              bugge_error *error) {
    *graph = NULL;
    bugge_status status = graph_check_size(names->starts.count, edge_count, error);
    bugge_graph *built = status == BUGGE_OK ? array_zeroed(1, sizeof *built) : NULL;
    if (!built) {
        names_free(names);
        return status == BUGGE_OK ? FAIL_NO_MEMORY(error) : status;
    }
    built->info = (bugge_graph_info){.vertices = (uint32_t)names->starts.count, .notes = ""};
    built->names = *names;
    *names = (name_list){0};
    if (!fill(options, built, edges, edge_count)) {
        bugge_graph_free(built);
        return FAIL_NO_MEMORY(error);
    }
    *graph = built;
    return BUGGE_OK;
}

bugge_status graph_build(name_list *names, const bugge_edge *edges, size_t edge_count,
                         bugge_graph **graph, bugge_error *error) {
    return graph_build_with(NULL, names, edges, edge_count, graph, error);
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

const uint32_t *bugge_graph_self_loops(const bugge_graph *graph, size_t *count) {
    *count = graph->info.self_loops;
    return graph->self_loops;
}

const uint32_t *bugge_graph_group_sizes(const bugge_graph *graph) {
    return graph->group_sizes;
}

const bugge_collection *bugge_graph_collection(const bugge_graph *graph) {
    return collection_view(&graph->collection);
}

uint64_t graph_find_edge(const bugge_graph *graph, bugge_edge edge) {
    bool loop = edge.source == edge.target;
    const uint32_t *sorted = loop ? graph->self_loops : graph->targets;
    uint64_t end = loop ? graph->info.self_loops : graph->offsets[edge.source + 1];
    uint64_t low = loop ? 0 : graph->offsets[edge.source];
    /* Without a branch on the data, since the extractor asks for every label. */
    for (uint64_t count = end - low; count > 1; count -= count / 2) {
        low += sorted[low + count / 2 - 1] < edge.target ? count / 2 : 0;
    }
    return low < end && sorted[low] == edge.target ? low : UINT64_MAX;
}

void bugge_graph_free(bugge_graph *graph) {
    if (graph) {
        names_free(&graph->names);
        free(graph->offsets);
        free(graph->targets);
        free(graph->self_loops);
        free(graph->notes);
        labels_free(&graph->labels);
        free(graph->vertex_labels);
        free(graph->edge_labels);
        free(graph->loop_labels);
        free(graph->group_sizes);
        collection_free(&graph->collection);
        free(graph);
    }
}
