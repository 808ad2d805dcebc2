/* Graphs from a caller's arrays. */
#include "base/options.h"
#include "base/status.h"
#include "graph/bins.h"
#include "graph/draft.h"

#include <inttypes.h>
#include <string.h>

static bool is_text(const char *text) {
    size_t length = text ? strlen(text) : 0;
    return text && length <= NAME_MAX_LENGTH && utf8_valid_prefix(text, length) == length;
}

/* `things` is "vertices" or "graphs". */
static bugge_status refuse_repeats(const char *things, const name_list *names, bugge_error *error) {
    uint32_t repeat = NO_NAME;
    if (!names_find_repeat(names, &repeat)) {
        return FAIL_NO_MEMORY(error);
    }
    if (repeat < names->starts.count) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "two %s are named '%s'", things,
                    names_get(names, repeat));
    }
    return BUGGE_OK;
}

/* `thing` is "vertex" or "graph". Without `given`, they are numbered. */
static bugge_status copy_names(const char *thing, const char *const *given, uint32_t count,
                               name_list *names, bugge_error *error) {
    if (!given) {
        return names_numbered(names, count) ? BUGGE_OK : FAIL_NO_MEMORY(error);
    }
    for (uint32_t v = 0; v < count; v++) {
        if (!is_text(given[v])) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "the name of %s %" PRIu32 " is not UTF-8 text of at most %u bytes", thing,
                        v, NAME_MAX_LENGTH);
        }
        if (!names_add(names, given[v], strlen(given[v]))) {
            return FAIL_NO_MEMORY(error);
        }
    }
    return BUGGE_OK;
}

static bugge_status check_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                bugge_error *error) {
    if (graph_check_size(vertices, edge_count, error) != BUGGE_OK) {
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
    return BUGGE_OK;
}

/* Fills `list`, which the caller frees even after a failure. */
static bugge_status take_vertices(uint32_t vertices, const char *const *names, name_list *list,
                                  bugge_error *error) {
    bugge_status status = copy_names("vertex", names, vertices, list, error);
    return status == BUGGE_OK && names ? refuse_repeats("vertices", list, error) : status;
}

bugge_status bugge_graph_from_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                    const char *const *names, bugge_graph **graph,
                                    bugge_error *error) {
    *graph = NULL;
    name_list list = {0};
    bugge_status status = check_edges(vertices, edges, edge_count, error);
    if (status == BUGGE_OK) {
        status = take_vertices(vertices, names, &list, error);
    }
    if (status != BUGGE_OK) {
        names_free(&list);
        return status;
    }
    return graph_build(&list, edges, edge_count, graph, error);
}

static bugge_status check_labels(const char *kind, const bugge_label_column *given, size_t count,
                                 bugge_error *error) {
    if ((given->text_count && !given->texts) || (count && !given->codes)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the %s labels lack their texts or codes", kind);
    }
    if (given->attribute && (!*given->attribute || !is_text(given->attribute))) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the attribute of the %s labels is not UTF-8 text of 1 to %u bytes", kind,
                    NAME_MAX_LENGTH);
    }
    for (uint32_t i = 0; i < given->text_count; i++) {
        if (!is_text(given->texts[i])) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "%s label %" PRIu32 " is not UTF-8 text of at most %u bytes", kind, i,
                        NAME_MAX_LENGTH);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (given->codes[i] >= given->text_count) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "%s %zu has label %" PRIu32 ", but there are %" PRIu32 " texts", kind, i,
                        given->codes[i], given->text_count);
        }
    }
    return BUGGE_OK;
}

static bugge_status take_labels(const char *kind, const bugge_label_column *given, size_t count,
                                const char *bins, label_column *column, bugge_error *error) {
    if (given) {
        bugge_status status = check_labels(kind, given, count, error);
        if (status != BUGGE_OK) {
            return status;
        }
        const char *attribute = given->attribute ? given->attribute : PLAIN_ATTRIBUTE;
        if (!column_name(column, attribute, strlen(attribute)) ||
            !ARRAY_ASSIGN(column->codes, given->codes, count) ||
            !column_retext(column, given->texts, given->text_count)) {
            return FAIL_NO_MEMORY(error);
        }
    }
    return bins_apply(kind, bins, column, error);
}

/* The arguments of the two calls below. */
typedef struct {
    uint32_t vertices;
    const bugge_edge *edges;
    size_t edge_count;
    const char *const *names;
    const bugge_label_column *vertex_labels, *edge_labels, *graphs, *classes;
} given_arrays;

static bugge_status check_graphs(const given_arrays *given, bugge_error *error) {
    const bugge_label_column *graphs = given->graphs;
    const uint32_t *graph_of = graphs->codes;
    if (!graphs->text_count || graphs->text_count > GRAPH_MAX_VERTICES ||
        (given->vertices && !graph_of)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "a collection needs from 1 to %u graphs, and one of them for each vertex",
                    GRAPH_MAX_VERTICES);
    }
    for (uint32_t v = 0; v < given->vertices; v++) {
        if (graph_of[v] >= graphs->text_count) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "vertex %" PRIu32 " is in graph %" PRIu32 ", but there are %" PRIu32
                        " graphs",
                        v, graph_of[v], graphs->text_count);
        }
    }
    for (size_t i = 0; graph_of && i < given->edge_count; i++) {
        bugge_edge edge = given->edges[i];
        if (graph_of[edge.source] != graph_of[edge.target]) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "edge %zu joins the graphs %" PRIu32 " and %" PRIu32, i,
                        graph_of[edge.source], graph_of[edge.target]);
        }
    }
    return BUGGE_OK;
}

static bugge_status name_within_graphs(const given_arrays *given, graph_draft *draft,
                                       bugge_error *error) {
    const bugge_label_column *graphs = given->graphs;
    uint32_t *sizes = array_zeroed(graphs->text_count, sizeof *sizes);
    bugge_status status = sizes ? BUGGE_OK : FAIL_NO_MEMORY(error);
    for (uint32_t v = 0; status == BUGGE_OK && v < given->vertices; v++) {
        uint32_t graph = graphs->codes[v];
        char number[12];
        char index[12];
        (void)snprintf(number, sizeof number, "%" PRIu32, graph);
        (void)snprintf(index, sizeof index, "%" PRIu32, sizes[graph]++);
        const char *stem = graphs->texts ? graphs->texts[graph] : number;
        const char *id = given->names ? given->names[v] : index;
        if (!is_text(id) || strlen(stem) + strlen(id) >= NAME_MAX_LENGTH) {
            status = FAIL(error, BUGGE_BAD_ARGUMENT,
                          "the name of vertex %" PRIu32
                          " is not, with its graph's, UTF-8 text of at most %u bytes",
                          v, NAME_MAX_LENGTH);
        } else if (!collection_name_vertex(&draft->names, stem, id)) {
            status = FAIL_NO_MEMORY(error);
        }
    }
    free(sizes);
    return status == BUGGE_OK ? refuse_repeats("vertices", &draft->names, error) : status;
}

static bugge_status take_graphs(const given_arrays *given, graph_draft *draft, bugge_error *error) {
    const bugge_label_column *graphs = given->graphs;
    name_list *names = &draft->graphs.texts;
    bugge_status status = check_graphs(given, error);
    if (status == BUGGE_OK) {
        status = copy_names("graph", graphs->texts, graphs->text_count, names, error);
    }
    if (status == BUGGE_OK) {
        status = refuse_repeats("graphs", names, error);
    }
    if (status == BUGGE_OK) {
        status = ARRAY_ASSIGN(draft->graphs.codes, graphs->codes, given->vertices)
                     ? name_within_graphs(given, draft, error)
                     : FAIL_NO_MEMORY(error);
    }
    return status == BUGGE_OK ? take_labels("graph", given->classes, graphs->text_count, "",
                                            &draft->classes, error)
                              : status;
}

static bugge_status build(const given_arrays *given, const bugge_options *options,
                          bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    graph_draft draft = {0};
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = check_edges(given->vertices, given->edges, given->edge_count, error);
    }
    if (status == BUGGE_OK) {
        status = given->graphs ? take_graphs(given, &draft, error)
                               : take_vertices(given->vertices, given->names, &draft.names, error);
    }
    if (status == BUGGE_OK) {
        status = take_labels("vertex", given->vertex_labels, given->vertices, resolved.vertex_bins,
                             &draft.vertex_labels, error);
    }
    if (status == BUGGE_OK) {
        status = take_labels("edge", given->edge_labels, given->edge_count, resolved.edge_bins,
                             &draft.edge_labels, error);
    }
    bool undirected = status == BUGGE_OK && resolved.model.grammar == GRAMMAR_UNDIRECTED;
    if (status == BUGGE_OK) {
        status = ARRAY_ASSIGN(draft.edges, given->edges, given->edge_count) &&
                         (!undirected || draft_add_opposites(&draft))
                     ? draft_build(&resolved, &draft, graph, error)
                     : FAIL_NO_MEMORY(error);
    }
    if (*graph) {
        (*graph)->info.undirected = undirected;
    }
    draft_free(&draft);
    return status;
}

bugge_status bugge_graph_from_labelled_edges(uint32_t vertices, const bugge_edge *edges,
                                             size_t edge_count, const char *const *names,
                                             const bugge_label_column *vertex_labels,
                                             const bugge_label_column *edge_labels,
                                             const bugge_options *options, bugge_graph **graph,
                                             bugge_error *error) {
    given_arrays given = {vertices,      edges,       edge_count, names,
                          vertex_labels, edge_labels, NULL,       NULL};
    return build(&given, options, graph, error);
}

bugge_status
bugge_graph_from_collection(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                            const char *const *names, const bugge_label_column *vertex_labels,
                            const bugge_label_column *edge_labels, const bugge_label_column *graphs,
                            const bugge_label_column *classes, const bugge_options *options,
                            bugge_graph **graph, bugge_error *error) {
    if (!graphs) {
        *graph = NULL;
        return FAIL(error, BUGGE_BAD_ARGUMENT, "a collection needs the graph of each vertex");
    }
    given_arrays given = {vertices,      edges,       edge_count, names,
                          vertex_labels, edge_labels, graphs,     classes};
    return build(&given, options, graph, error);
}
