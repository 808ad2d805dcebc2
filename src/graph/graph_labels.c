/* The labels on a graph's vertices and edges. */
#include "graph/graph.h"

static bool count_distinct(const uint32_t *labels, size_t count, size_t bound, uint32_t *distinct) {
    bool *seen = array_zeroed(bound, sizeof *seen);
    if (!seen) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        *distinct += !seen[labels[i]];
        seen[labels[i]] = true;
    }
    free(seen);
    return true;
}

static bool label_edges(bugge_graph *graph, const bugge_edge *edges, const uint32_t *labels,
                        size_t count) {
    graph->edge_labels = array_zeroed(graph->info.edges, sizeof *labels);
    graph->loop_labels = array_zeroed(graph->info.self_loops, sizeof *labels);
    if (!graph->edge_labels || !graph->loop_labels) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        bool loop = edges[i].source == edges[i].target;
        (loop ? graph->loop_labels : graph->edge_labels)[graph_find_edge(graph, edges[i])] =
            labels[i];
    }
    return count_distinct(graph->edge_labels, graph->info.edges, graph->labels.set_ends.count,
                          &graph->info.edge_labels);
}

bool graph_set_labels(bugge_graph *graph, const label_table *table, const uint32_t *vertex_labels,
                      const bugge_edge *edges, const uint32_t *edge_labels, size_t edge_count) {
    if (!labels_copy(&graph->labels, table)) {
        return false;
    }
    bugge_graph_info *info = &graph->info;
    info->vertex_attribute = graph->labels.vertex_attribute;
    info->edge_attribute = graph->labels.edge_attribute;
    if (table->vertex_attribute) {
        graph->vertex_labels = array_copy(vertex_labels, info->vertices, sizeof *vertex_labels);
        if (!graph->vertex_labels ||
            !count_distinct(vertex_labels, info->vertices, table->vertex_texts.starts.count,
                            &info->vertex_labels)) {
            return false;
        }
    }
    return !table->edge_attribute || label_edges(graph, edges, edge_labels, edge_count);
}

const char *bugge_graph_label(const bugge_graph *graph, uint32_t vertex) {
    return graph->vertex_labels && vertex < graph->info.vertices
               ? names_get(&graph->labels.vertex_texts, graph->vertex_labels[vertex])
               : NULL;
}

const bugge_label_set *bugge_graph_edge_labels(const bugge_graph *graph, uint32_t source,
                                               uint32_t target) {
    uint64_t at = graph->edge_labels && source < graph->info.vertices
                      ? graph_find_edge(graph, (bugge_edge){source, target})
                      : UINT64_MAX;
    const uint32_t *labels = source == target ? graph->loop_labels : graph->edge_labels;
    return at == UINT64_MAX ? NULL : &graph->labels.sets[labels[at]];
}
