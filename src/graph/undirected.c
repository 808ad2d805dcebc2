/* The undirected graph that a directed one becomes. */
#include "base/status.h"
#include "graph/draft.h"

#include <string.h>

/* Adds the edge once for each label in the set that `sets` has at `place`. */
static bool add_edge(graph_draft *draft, const label_table *table, bugge_edge edge,
                     const uint32_t *sets, uint64_t place) {
    if (!sets) {
        return ARRAY_PUSH(draft->edges, edge);
    }
    bool fine = true;
    for (uint32_t i = labels_set_start(table, sets[place]);
         fine && i < table->set_ends.items[sets[place]]; i++) {
        fine = ARRAY_PUSH(draft->edges, edge) &&
               ARRAY_PUSH(draft->edge_labels.codes, table->set_members.items[i]);
    }
    return fine;
}

/* The column gets no index, since no text is added to it. */
static bool copy_texts(label_column *column, const char *attribute, const name_list *texts) {
    return !attribute ||
           (column_name(column, attribute, strlen(attribute)) && names_copy(&column->texts, texts));
}

static bool draft_from(const bugge_graph *graph, graph_draft *draft) {
    const label_table *table = &graph->labels;
    bool fine = names_copy(&draft->names, &graph->names) &&
                copy_texts(&draft->vertex_labels, table->vertex_attribute, &table->vertex_texts) &&
                copy_texts(&draft->edge_labels, table->edge_attribute, &table->edge_texts) &&
                (!graph->vertex_labels || ARRAY_ASSIGN(draft->vertex_labels.codes,
                                                       graph->vertex_labels, graph->info.vertices));
    for (uint32_t v = 0; fine && v < graph->info.vertices; v++) {
        for (uint64_t at = graph->offsets[v]; fine && at < graph->offsets[v + 1]; at++) {
            fine =
                add_edge(draft, table, (bugge_edge){v, graph->targets[at]}, graph->edge_labels, at);
        }
    }
    for (uint64_t at = 0; fine && at < graph->info.self_loops; at++) {
        uint32_t v = graph->self_loops[at];
        fine = add_edge(draft, table, (bugge_edge){v, v}, graph->loop_labels, at);
    }
    return fine;
}

bugge_status graph_undirected_copy(const bugge_options *options, const bugge_graph *graph,
                                   bugge_graph **copy, bugge_error *error) {
    *copy = NULL;
    graph_draft draft = {0};
    bugge_status status = draft_from(graph, &draft) && draft_add_opposites(&draft)
                              ? draft_build(options, &draft, copy, error)
                              : FAIL_NO_MEMORY(error);
    draft_free(&draft);
    if (status == BUGGE_OK &&
        !collection_copy(&(*copy)->collection, &graph->collection, graph->info.vertices)) {
        bugge_graph_free(*copy);
        *copy = NULL;
        status = FAIL_NO_MEMORY(error);
    }
    if (status == BUGGE_OK) {
        (*copy)->info.undirected = true;
        (*copy)->info.repeated = graph->info.repeated;
    }
    return status;
}
