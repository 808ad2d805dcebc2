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

static bugge_status copy_names(const char *const *given, uint32_t count, name_list *names,
                               bugge_error *error) {
    for (uint32_t v = 0; v < count; v++) {
        if (!is_text(given[v])) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "the name of vertex %" PRIu32 " is not UTF-8 text of at most %u bytes", v,
                        NAME_MAX_LENGTH);
        }
        if (!names_add(names, given[v], strlen(given[v]))) {
            return FAIL_NO_MEMORY(error);
        }
    }
    uint32_t repeat = NO_NAME;
    if (!names_find_repeat(names, &repeat)) {
        return FAIL_NO_MEMORY(error);
    }
    if (repeat != NO_NAME) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "two vertices are named '%s'", given[repeat]);
    }
    return BUGGE_OK;
}

/* Checks the edges, and fills `list`, which the caller frees even after a failure. */
static bugge_status take_vertices(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                  const char *const *names, name_list *list, bugge_error *error) {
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
    if (names) {
        return copy_names(names, vertices, list, error);
    }
    return names_numbered(list, vertices) ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

bugge_status bugge_graph_from_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                    const char *const *names, bugge_graph **graph,
                                    bugge_error *error) {
    *graph = NULL;
    name_list list = {0};
    bugge_status status = take_vertices(vertices, edges, edge_count, names, &list, error);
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

bugge_status bugge_graph_from_labelled_edges(uint32_t vertices, const bugge_edge *edges,
                                             size_t edge_count, const char *const *names,
                                             const bugge_label_column *vertex_labels,
                                             const bugge_label_column *edge_labels,
                                             const bugge_options *options, bugge_graph **graph,
                                             bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    graph_draft draft = {0};
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = take_vertices(vertices, edges, edge_count, names, &draft.names, error);
    }
    if (status == BUGGE_OK) {
        status = take_labels("vertex", vertex_labels, vertices, resolved.vertex_bins,
                             &draft.vertex_labels, error);
    }
    if (status == BUGGE_OK) {
        status = take_labels("edge", edge_labels, edge_count, resolved.edge_bins,
                             &draft.edge_labels, error);
    }
    bool undirected = status == BUGGE_OK && resolved.model.grammar == GRAMMAR_UNDIRECTED;
    if (status == BUGGE_OK) {
        status = ARRAY_ASSIGN(draft.edges, edges, edge_count) &&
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
