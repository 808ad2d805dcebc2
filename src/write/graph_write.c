/* Chooses the writer for a graph, and the columns that its vertices carry. */
#include "write/graph_write.h"

#include "base/options.h"
#include "base/status.h"
#include "write/collection_tables.h"
#include "write/edge_list.h"

static listing listing_of(const bugge_graph *graph, const vertex_column *columns, size_t count,
                          FILE *stream) {
    listing list = {stream, &graph->names, graph, .column_count = 0};
    const char *attribute = graph->info.vertex_attribute;
    if (attribute) {
        attribute = listing_attribute(attribute, graph->group_sizes ? "group_size" : "");
        for (size_t i = 0; i < count; i++) {
            attribute = listing_attribute(attribute, columns[i].name);
        }
        list.columns[list.column_count++] =
            (vertex_column){attribute, graph->vertex_labels, &graph->labels.vertex_texts, NULL};
    }
    if (graph->group_sizes) {
        list.columns[list.column_count++] =
            (vertex_column){"group_size", graph->group_sizes, NULL, NULL};
    }
    for (size_t i = 0; i < count; i++) {
        list.columns[list.column_count++] = columns[i];
    }
    return list;
}

bugge_status graph_write(const bugge_graph *graph, const vertex_column *columns, size_t count,
                         const bugge_options *options, FILE *stream, bugge_error *error) {
    static const listing_syntax *const SYNTAXES[] = {
        [OUTPUT_TSV] = &LISTING_TSV, [OUTPUT_CSV] = &LISTING_CSV, [OUTPUT_GML] = &LISTING_GML};
    uint64_t format = options ? options->output_format : OUTPUT_TSV;
    bool by_graph = options && *options->graph;
    if (by_graph && (format == OUTPUT_TSV || format == OUTPUT_CSV)) {
        return collection_write_edges(graph, options, stream, error);
    }
    listing of_collection = {.column_count = 0};
    if (by_graph && !count) {
        listing_add_collection(&of_collection, &graph->collection);
        columns = of_collection.columns;
        count = of_collection.column_count;
    }
    if (format == OUTPUT_TSV && !graph->info.edge_attribute) {
        return edge_list_write(graph, options, stream, error);
    }
    listing list = listing_of(graph, columns, count, stream);
    return format == OUTPUT_GRAPHML ? graphml_write(&list, options, error)
                                    : listing_write(&list, SYNTAXES[format], options, error);
}

bugge_status bugge_graph_write(const bugge_graph *graph, FILE *stream, bugge_error *error) {
    return graph_write(graph, NULL, 0, NULL, stream, error);
}

bugge_status bugge_graph_write_vertices(const bugge_graph *graph, const bugge_options *options,
                                        FILE *stream, bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    listing list = listing_of(graph, NULL, 0, stream);
    const listing_syntax *syntax =
        resolved.output_format == OUTPUT_CSV ? &LISTING_CSV_VERTICES : &LISTING_TSV_VERTICES;
    name_list reread = {0};
    if (status == BUGGE_OK && *resolved.graph) {
        list.names = &reread;
        status = collection_reread_names(graph, &reread) ? BUGGE_OK : FAIL_NO_MEMORY(error);
    }
    if (status == BUGGE_OK) {
        status = listing_write(&list, syntax, &resolved, error);
    }
    names_free(&reread);
    return status;
}

bugge_status bugge_graph_write_with(const bugge_graph *graph, const bugge_options *options,
                                    FILE *stream, bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    return status == BUGGE_OK ? graph_write(graph, NULL, 0, &resolved, stream, error) : status;
}
