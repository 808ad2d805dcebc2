/* A graph reads back from each format as it was written. */
#include "fuzz.h"

#include "base/options.h"
#include "graph/graph.h"
#include "graph/name_index.h"
#include "write/collection_tables.h"

#include <string.h>

/* A graph without labels is like one with only missing labels. */
static bool same_label(const char *one, const char *other) {
    return strcmp(one ? one : "", other ? other : "") == 0;
}

static void check_edge(const bugge_graph *graph, const bugge_graph *again, const uint32_t *original,
                       bugge_edge edge) {
    bugge_edge was = {original[edge.source], original[edge.target]};
    REQUIRE(graph_find_edge(graph, was) != UINT64_MAX);
    const bugge_label_set *wanted = bugge_graph_edge_labels(graph, was.source, was.target);
    const bugge_label_set *found = bugge_graph_edge_labels(again, edge.source, edge.target);
    uint32_t count = wanted ? wanted->count : 1;
    REQUIRE(count == (found ? found->count : 1));
    for (uint32_t i = 0; i < count; i++) {
        REQUIRE(same_label(wanted ? wanted->labels[i] : NULL, found ? found->labels[i] : NULL));
    }
}

static void check_same_collection(const collection *all, const collection *again,
                                  const uint32_t *original, uint32_t vertices) {
    REQUIRE(collection_size(all) == collection_size(again));
    for (uint32_t i = 0; i < collection_size(all); i++) {
        REQUIRE(same_label(collection_name(all, i), collection_name(again, i)));
        REQUIRE(same_label(collection_class(all, i), collection_class(again, i)));
    }
    for (uint32_t v = 0; v < vertices; v++) {
        REQUIRE(collection_graph_of(all, original[v]) == collection_graph_of(again, v));
    }
}

/* The two may number their vertices differently. */
static void check_same(const bugge_graph *graph, const bugge_graph *again) {
    REQUIRE(again->info.vertices == graph->info.vertices);
    REQUIRE(again->info.edges == graph->info.edges);
    REQUIRE(again->info.self_loops == graph->info.self_loops);
    name_list names = {0};
    name_index index = {0};
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        const char *name = bugge_graph_name(graph, v);
        REQUIRE(utf8_valid_prefix(name, strlen(name)) == names_length(&graph->names, v));
        REQUIRE(name_index_intern(&index, &names, name, strlen(name)) == v);
    }
    uint32_t *original = array_alloc(graph->info.vertices, sizeof *original);
    REQUIRE(original);
    for (uint32_t v = 0; v < again->info.vertices; v++) {
        const char *name = bugge_graph_name(again, v);
        original[v] = name_index_find(&index, &names, name, strlen(name));
        REQUIRE(original[v] != NO_NAME);
        REQUIRE(same_label(bugge_graph_label(graph, original[v]), bugge_graph_label(again, v)));
    }
    for (uint32_t v = 0; v < again->info.vertices; v++) {
        for (uint64_t at = again->offsets[v]; at < again->offsets[v + 1]; at++) {
            check_edge(graph, again, original, (bugge_edge){v, again->targets[at]});
        }
    }
    for (uint64_t at = 0; at < again->info.self_loops; at++) {
        uint32_t v = again->self_loops[at];
        check_edge(graph, again, original, (bugge_edge){v, v});
    }
    if (collection_given(&again->collection)) {
        check_same_collection(&graph->collection, &again->collection, original,
                              again->info.vertices);
    }
    free(original);
    name_index_free(&index);
    names_free(&names);
}

typedef bugge_status (*graph_writer)(const bugge_graph *, const bugge_options *, FILE *,
                                     bugge_error *);

/* NULL if the format cannot hold the graph. */
static const char *write_file(graph_writer write, const bugge_graph *graph,
                              const bugge_options *options, const char *name) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    bugge_status status = write(graph, options, stream, NULL);
    REQUIRE(fclose(stream) == 0);
    REQUIRE(status == BUGGE_OK || options->output_format == OUTPUT_GRAPHML);
    const char *path = status == BUGGE_OK ? place_file(name, text, size) : NULL;
    free(text);
    return path;
}

static bool has_labels(const name_list *texts) {
    return texts->text.count > 1;
}

/* In GML, a node whose label is empty goes by its id. */
static bool has_empty_name(const bugge_graph *graph) {
    uint32_t v = 0;
    while (v < graph->info.vertices && names_length(&graph->names, v)) {
        v++;
    }
    return v < graph->info.vertices;
}

void check_round_trip(const bugge_graph *graph, const char *name, size_t pick) {
    static const char *const FORMATS[] = {"tsv", "csv", "graphml", "gml"};
    bugge_options *options = some_options("auto", 0);
    set_option(options, "output-format",
               FORMATS[pick % (COUNT_OF(FORMATS) - has_empty_name(graph))]);
    bool tables = options->output_format == OUTPUT_TSV || options->output_format == OUTPUT_CSV;
    /* Formats spell odd attributes in their own ways. */
    bugge_graph plain = *graph;
    plain.info.vertex_attribute = graph->info.vertex_attribute ? "kind" : NULL;
    plain.info.edge_attribute = graph->info.edge_attribute ? "kind" : NULL;
    /* A collection's own tables name every vertex GRAPH:ID, which a colon can make ambiguous. */
    bugge_graph renamed = *graph;
    name_list names = {0};
    uint32_t repeat = NO_NAME;
    REQUIRE(collection_reread_names(graph, &names) && names_find_repeat(&names, &repeat));
    if (tables && collection_given(&graph->collection) && repeat == NO_NAME &&
        pick / COUNT_OF(FORMATS) % 4) {
        renamed.names = names;
        set_option(options, "graph", "graph");
        set_option(options, "classes",
                   write_file(bugge_graph_write_classes, &plain, options, "classes"));
    }
    if (has_labels(&graph->labels.edge_texts)) {
        set_option(options, "edge-label", "kind");
    }
    if (has_labels(&graph->labels.vertex_texts)) {
        set_option(options, "vertex-label", "kind");
    }
    if (tables && *options->vertex_label) {
        set_option(options, "vertex-table",
                   write_file(bugge_graph_write_vertices, &plain, options, "vertices"));
    }
    const char *path = write_file(bugge_graph_write_with, &plain, options,
                                  options->output_format == OUTPUT_TSV ? name : "written");
    if (path) {
        bugge_graph *again = read_file(path, options);
        REQUIRE(again);
        check_same(&renamed, again);
        bugge_graph_free(again);
    }
    names_free(&names);
    bugge_options_free(options);
}
