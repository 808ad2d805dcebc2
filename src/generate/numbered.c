#include "generate/numbered.h"

#include "base/status.h"

bugge_status numbered_build(const numbered_graph *parts, const bugge_options *options,
                            bugge_graph **graph, bugge_error *error) {
    name_list names = {0};
    bugge_status status =
        names_numbered(&names, parts->vertices)
            ? graph_build_with(options, &names, parts->edges, parts->edge_count, graph, error)
            : FAIL_NO_MEMORY(error);
    names_free(&names);
    if (status != BUGGE_OK) {
        return status;
    }
    (*graph)->info.undirected = parts->undirected;
    return !labels_any(parts->table) ||
                   graph_set_labels(*graph, parts->table, parts->vertex_labels, parts->edges,
                                    parts->edge_labels, parts->edge_count)
               ? BUGGE_OK
               : FAIL_NO_MEMORY(error);
}
