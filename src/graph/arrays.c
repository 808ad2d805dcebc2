/* A graph copied into flat arrays, for callers in other languages. */
#include "base/status.h"
#include "graph/graph.h"

/* With `edges` NULL, the rows are only counted. */
typedef struct {
    uint64_t count;
    bugge_edge *edges;
    uint32_t *labels;
} row_list;

/* `sets[at]` is the edge's set of labels, if the graph has any. */
static void add_rows(const label_table *table, bugge_edge edge, const uint32_t *sets, uint64_t at,
                     row_list *rows) {
    uint32_t first = sets ? labels_set_start(table, sets[at]) : 0;
    uint32_t end = sets ? table->set_ends.items[sets[at]] : 1;
    for (uint32_t member = first; member < end; member++, rows->count++) {
        if (rows->edges) {
            rows->edges[rows->count] = edge;
        }
        if (rows->labels) {
            rows->labels[rows->count] = table->set_members.items[member];
        }
    }
}

static uint64_t list_rows(const bugge_graph *graph, row_list rows) {
    for (uint32_t source = 0; source < graph->info.vertices; source++) {
        for (uint64_t at = graph->offsets[source]; at < graph->offsets[source + 1]; at++) {
            bugge_edge edge = {source, graph->targets[at]};
            if (!graph->info.undirected || edge.source < edge.target) {
                add_rows(&graph->labels, edge, graph->edge_labels, at, &rows);
            }
        }
    }
    for (uint64_t at = 0; at < graph->info.self_loops; at++) {
        bugge_edge loop = {graph->self_loops[at], graph->self_loops[at]};
        add_rows(&graph->labels, loop, graph->loop_labels, at, &rows);
    }
    return rows.count;
}

static bool copy_texts(const name_list *list, bugge_texts *texts) {
    *texts = (bugge_texts){list->text.count, array_copy(list->text.items, list->text.count, 1)};
    return texts->bytes;
}

static bool fill(const bugge_graph *graph, bugge_arrays *arrays) {
    row_list rows = {0};
    arrays->rows = list_rows(graph, rows);
    arrays->edges = rows.edges = array_alloc(arrays->rows, sizeof *rows.edges);
    if (graph->edge_labels) {
        arrays->edge_labels = rows.labels = array_alloc(arrays->rows, sizeof *rows.labels);
    }
    if (graph->vertex_labels) {
        arrays->vertex_labels =
            array_copy(graph->vertex_labels, graph->info.vertices, sizeof *graph->vertex_labels);
    }
    if (!rows.edges || (graph->edge_labels && !rows.labels) ||
        (graph->vertex_labels && !arrays->vertex_labels)) {
        return false;
    }
    list_rows(graph, rows);
    return copy_texts(&graph->names, &arrays->names) &&
           copy_texts(&graph->labels.vertex_texts, &arrays->vertex_texts) &&
           copy_texts(&graph->labels.edge_texts, &arrays->edge_texts);
}

bugge_status bugge_graph_arrays(const bugge_graph *graph, const bugge_options *options,
                                const bugge_arrays **arrays, bugge_error *error) {
    *arrays = NULL;
    bugge_status status = bugge_options_check(options, error);
    if (status != BUGGE_OK) {
        return status;
    }
    bugge_arrays *made = array_zeroed(1, sizeof *made);
    if (!made || !fill(graph, made)) {
        bugge_arrays_free(made);
        return FAIL_NO_MEMORY(error);
    }
    *arrays = made;
    return BUGGE_OK;
}

void bugge_arrays_free(const bugge_arrays *arrays) {
    if (arrays) {
        free((void *)arrays->names.bytes);
        free((void *)arrays->edges);
        free((void *)arrays->vertex_labels);
        free((void *)arrays->edge_labels);
        free((void *)arrays->vertex_texts.bytes);
        free((void *)arrays->edge_texts.bytes);
        free((void *)arrays);
    }
}
