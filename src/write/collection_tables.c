#include "write/collection_tables.h"

#include "base/options.h"
#include "base/status.h"
#include "graph/label_column.h"
#include "read/written.h"
#include "write/edge_list.h"
#include "write/listing.h"

#include <string.h>

/* Whether every vertex is named GRAPH:ID. If not, as in a TU folder, its whole name is its id. */
static bool names_hold_graphs(const bugge_graph *graph) {
    const collection *all = &graph->collection;
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        const char *stem = collection_name(all, collection_graph_of(all, v));
        const char *name = names_get(&graph->names, v);
        if (strncmp(name, stem, strlen(stem)) != 0 || name[strlen(stem)] != GRAPH_ID_SEPARATOR) {
            return false;
        }
    }
    return true;
}

bool collection_reread_names(const bugge_graph *graph, name_list *names) {
    if (names_hold_graphs(graph)) {
        return names_copy(names, &graph->names);
    }
    const collection *all = &graph->collection;
    bool fine = true;
    for (uint32_t v = 0; fine && v < graph->info.vertices; v++) {
        fine = collection_name_vertex(names, collection_name(all, collection_graph_of(all, v)),
                                      names_get(&graph->names, v));
    }
    return fine;
}

typedef struct {
    FILE *stream;
    const bugge_graph *graph;
    char separator;
    bool typed;             /* CSV marks each undirected edge in a column */
    const char *graph_name; /* of the graph at hand */
    size_t stem;            /* the bytes of a vertex's name before its id */
} edge_table;

/* A name is in quotes wherever the reader could take it for something else. NULL is no name. */
static void put_name(FILE *stream, const char *name, char after) {
    bool quoted = name && written_name_needs(name, strlen(name));
    listing_put_cell(stream, name ? name : "", quoted, after);
}

static void put_row(const edge_table *table, const char *source, const char *target,
                    const char *label) {
    put_name(table->stream, source, table->separator);
    put_name(table->stream, target, table->separator);
    if (table->graph->info.edge_attribute) {
        put_name(table->stream, label && *label ? label : NULL, table->separator);
    }
    if (table->typed) {
        put_name(table->stream, target ? "Undirected" : NULL, table->separator);
    }
    put_name(table->stream, table->graph_name, '\n');
}

static const char *id_of(const edge_table *table, uint32_t vertex) {
    return names_get(&table->graph->names, vertex) + table->stem;
}

static void put_edge(const edge_table *table, uint32_t source, uint32_t target) {
    const bugge_label_set *set = bugge_graph_edge_labels(table->graph, source, target);
    for (uint32_t i = 0; i < (set ? set->count : 1); i++) {
        put_row(table, id_of(table, source), id_of(table, target), set ? set->labels[i] : NULL);
    }
}

static void put_vertex(const edge_table *table, uint32_t vertex, bool linked) {
    const bugge_graph *graph = table->graph;
    if (!linked) {
        put_row(table, id_of(table, vertex), NULL, NULL);
    } else if (graph_find_edge(graph, (bugge_edge){vertex, vertex}) != UINT64_MAX) {
        put_edge(table, vertex, vertex);
    }
    for (uint64_t at = graph->offsets[vertex]; at < graph->offsets[vertex + 1]; at++) {
        if (!graph->info.undirected || vertex < graph->targets[at]) {
            put_edge(table, vertex, graph->targets[at]);
        }
    }
}

/* The column of graphs has the heading that the option gives, if it can be found by that again. */
static void put_head(const edge_table *table, const char *wanted) {
    const char *heading = listing_attribute(wanted, "source|target|type|" PLAIN_ATTRIBUTE);
    heading = heading == wanted && wanted[strspn(wanted, "0123456789")] ? wanted : "graph";
    if (table->separator == '\t') {
        edge_list_mark(table->graph, table->stream);
    }
    fputs_unlocked(table->separator == '\t' ? "# source\ttarget\t" : WRITTEN_CSV_MARK ",",
                   table->stream);
    const char *attribute = table->graph->info.edge_attribute;
    if (attribute) {
        attribute =
            listing_attribute(attribute, table->typed ? "source|target|type" : "source|target");
        put_name(table->stream, listing_attribute(attribute, heading), table->separator);
    }
    fputs_unlocked(table->typed ? "type," : "", table->stream);
    put_name(table->stream, heading, '\n');
}

bugge_status collection_write_edges(const bugge_graph *graph, const bugge_options *options,
                                    FILE *stream, bugge_error *error) {
    const collection *all = &graph->collection;
    bool csv = options->output_format == OUTPUT_CSV;
    edge_table table = {stream, graph, csv ? ',' : '\t', .typed = csv && graph->info.undirected};
    vertices_by_graph order = {0};
    bool *linked = array_zeroed(graph->info.vertices, sizeof *linked);
    bool fine = linked && collection_sort(all, graph->info.vertices, &order);
    if (fine) {
        bool stems = names_hold_graphs(graph);
        listing_mark_linked(graph, linked);
        flockfile(stream);
        put_head(&table, options->graph);
        for (uint32_t i = 0; i < collection_size(all) && !ferror_unlocked(stream); i++) {
            table.graph_name = collection_name(all, i);
            table.stem = stems ? strlen(table.graph_name) + 1 : 0;
            if (order.starts[i] == order.starts[i + 1]) {
                put_row(&table, NULL, NULL, NULL);
            }
            for (uint32_t at = order.starts[i]; at < order.starts[i + 1]; at++) {
                put_vertex(&table, order.vertices[at], linked[order.vertices[at]]);
            }
        }
        funlockfile(stream);
    }
    free(linked);
    vertices_by_graph_free(&order);
    return fine ? stream_status(stream, error) : FAIL_NO_MEMORY(error);
}

bugge_status bugge_graph_write_classes(const bugge_graph *graph, const bugge_options *options,
                                       FILE *stream, bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    const collection *all = &graph->collection;
    bool csv = resolved.output_format == OUTPUT_CSV;
    flockfile(stream);
    fputs_unlocked(csv ? WRITTEN_CSV_CLASSES_MARK "\n" : WRITTEN_CLASSES_MARK "\n# graph\tclass\n",
                   stream);
    for (uint32_t i = 0; i < collection_size(all) && !ferror_unlocked(stream); i++) {
        put_name(stream, collection_name(all, i), csv ? ',' : '\t');
        put_name(stream, collection_class(all, i), '\n');
    }
    funlockfile(stream);
    return stream_status(stream, error);
}
