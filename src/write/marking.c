#include "write/marking.h"

#include "graph/name_index.h"
#include "read/lists.h"
#include "read/written.h"

static void add_edge(const bugge_graph *graph, uint32_t source, uint32_t target,
                     first_edges *edges) {
    if (edges->count < PLAIN_ROWS) {
        field *ends = edges->ends[edges->count++];
        ends[0] = field_of_text(names_get(&graph->names, source));
        ends[1] = field_of_text(names_get(&graph->names, target));
    }
}

/* Edges are written by source, with its self-loop first. */
static bool has_plain_start(const bugge_graph *graph) {
    first_edges edges = {.count = 0};
    uint64_t loop = 0;
    for (uint32_t v = 0; v < graph->info.vertices && edges.count < PLAIN_ROWS; v++) {
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            add_edge(graph, v, graph->self_loops[loop++], &edges);
        }
        for (uint64_t at = graph->offsets[v]; at < graph->offsets[v + 1]; at++) {
            add_edge(graph, v, graph->targets[at], &edges);
        }
    }
    return starts_plainly(&edges);
}

typedef struct {
    name_list names;
    name_index index;
} name_table;

static bool has_name(const void *context, field name) {
    const name_table *table = context;
    return name_index_find(&table->index, &table->names, name.text, name.length) != NO_NAME;
}

/* Also true if memory runs out, since the mark is never wrong. */
static bool may_hold_lists(const name_list *names) {
    name_table table = {0};
    bool failed = false;
    for (uint32_t v = 0; !failed && v < names->starts.count; v++) {
        failed = name_index_intern(&table.index, &table.names, names_get(names, v),
                                   names_length(names, v)) == NO_NAME;
    }
    bool lists = failed || find_list_separator((name_set){names, has_name, &table});
    name_index_free(&table.index);
    names_free(&table.names);
    return lists;
}

bool is_plain_list(const bugge_graph *graph, uint8_t needs) {
    return !graph->info.undirected && !graph->info.edge_attribute && !(needs & WRITTEN_ODD) &&
           has_plain_start(graph) &&
           !((needs & WRITTEN_LIKE_LIST) && may_hold_lists(&graph->names));
}
