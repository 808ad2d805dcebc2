#include "read/finish.h"

#include "base/random.h"
#include "graph/bins.h"
#include "graph/draft.h"
#include "read/attributes.h"
#include "read/members.h"
#include "read/numeric_labels.h"
#include "read/table/class_table.h"
#include "read/table/label_names.h"
#include "read/table/vertex_table.h"

#include <inttypes.h>
#include <string.h>

static bool has_undirected_grammar(const reader *in) {
    return in->options.model.grammar == GRAMMAR_UNDIRECTED;
}

static bool direct_edges(reader *in, graph_draft *draft) {
    if (in->options.directed) {
        reader_note(in, "each edge was read as written (--directed)");
    } else if (in->undirected || in->options.undirected) {
        if (!has_undirected_grammar(in)) {
            reader_note(in, "undirected, as %s: each edge counts as two opposite edges",
                        in->undirected ? "the file says" : "--undirected asks");
        }
        return draft_add_opposites(draft) || reader_no_memory(in);
    }
    if (in->options.reverse) {
        reader_note(in, "each edge was reversed (--reverse)");
        for (size_t i = 0; i < draft->edges.count; i++) {
            bugge_edge *edge = &draft->edges.items[i];
            *edge = (bugge_edge){edge->target, edge->source};
        }
    }
    return true;
}

static bool bin_and_name(reader *in, int kind, label_column *column) {
    const bugge_options *options = &in->options;
    const char *bins = kind == OF_EDGES ? options->edge_bins : options->vertex_bins;
    const char *names = kind == OF_EDGES ? options->edge_label_names : options->vertex_label_names;
    if (!respell_for_bins(in, kind, column)) {
        return false;
    }
    in->status = bins_apply(kind_word(kind), bins, column, in->error);
    return in->status == BUGGE_OK && (!*names || read_label_names(in, kind, names, column));
}

static bool finish_draft(reader *in, graph_draft *draft) {
    label_column *vertices = &draft->vertex_labels;
    label_column *edges = &draft->edge_labels;
    if ((vertices->attribute && !column_pad(vertices, draft->names.starts.count)) ||
        (edges->attribute && !column_pad(edges, draft->edges.count)) ||
        (draft->classes.codes.count &&
         !column_pad(&draft->classes, draft->graphs.texts.starts.count))) {
        return reader_no_memory(in);
    }
    if (!direct_edges(in, draft)) {
        return false;
    }
    if (*in->options.edge_label && !edges->attribute) {
        reader_note(in, "each edge is labelled by how often the file gives it");
        if (!draft_count_repeats(draft, COUNT_ATTRIBUTE)) {
            return reader_no_memory(in);
        }
    }
    return bin_and_name(in, OF_VERTICES, vertices) && bin_and_name(in, OF_EDGES, edges) &&
           reader_report(in);
}

static uint64_t hash_edge(uint32_t source, uint32_t target, uint64_t labels) {
    return mix64(((uint64_t)source << 32 | target) + labels * UINT64_C(0x9E3779B97F4A7C15));
}

/* Whether each edge has an opposite with its labels. Hashes that cancel in pairs tell that in one
 * pass through memory, and surely enough for a note. Most graphs fail at their first edges. */
static bool is_mutual(const bugge_graph *graph) {
    enum { LOOKED_UP = 64 };
    const uint64_t *offsets = graph->offsets;
    for (uint32_t source = 0, at = 0; at < MIN(graph->info.edges, LOOKED_UP); at++) {
        while (offsets[source + 1] <= at) {
            source++;
        }
        if (graph_find_edge(graph, (bugge_edge){graph->targets[at], source}) == UINT64_MAX) {
            return false;
        }
    }
    uint64_t balance = 0;
    for (uint32_t source = 0; source < graph->info.vertices; source++) {
        for (uint64_t at = offsets[source]; at < offsets[source + 1]; at++) {
            uint64_t labels = graph->edge_labels ? graph->edge_labels[at] : 0;
            balance += hash_edge(source, graph->targets[at], labels) -
                       hash_edge(graph->targets[at], source, labels);
        }
    }
    return graph->info.edges && !balance;
}

static void note_labels(reader *in, int kind, const char *attribute, const name_list *texts,
                        uint64_t items) {
    enum { FEW_ITEMS = 8 };
    if (!attribute) {
        return;
    }
    const char *word = kind_word(kind);
    uint64_t distinct = texts->starts.count;
    reader_note(in, "%s labels from '%s': %" PRIu64 " distinct%s", word, attribute, distinct,
                distinct && !names_length(texts, 0) ? ", counting the missing one" : "");
    if (items >= FEW_ITEMS && 4 * distinct >= 3 * items) {
        reader_note(in,
                    "nearly every %s label is distinct, so no rule can recur; if they are numbers, "
                    "pass --%s-bins sign, or --%s-bins 4 for quantiles",
                    word, word, word);
    }
}

static void note_graph(reader *in, const bugge_graph *graph) {
    const bugge_graph_info *info = &graph->info;
    bool doubled = (in->undirected || in->options.undirected) && !in->options.directed;
    bool mutual = doubled || is_mutual(graph);
    reader_set_aside(in, info->self_loops, "self-loop", " (kept for decoding)");
    if (!info->undirected) {
        reader_set_aside(in, info->repeated, "repeated edge", "");
    } else if (info->repeated) {
        reader_note(in, "an edge that the file gives in both directions, or again, counts once");
    }
    note_labels(in, OF_VERTICES, info->vertex_attribute, &graph->labels.vertex_texts,
                info->vertices);
    note_labels(in, OF_EDGES, info->edge_attribute, &graph->labels.edge_texts,
                (info->edges >> mutual) + info->self_loops);
    if (mutual && info->edges && !info->undirected && !in->options.directed) {
        reader_note(in, "every edge is mutual; --grammar undirected pays for each pair once");
    }
}

bool finish_graph(reader *in, bugge_graph **graph) {
    if (!attributes_settle(in, OF_VERTICES) || !attributes_settle(in, OF_EDGES) ||
        (*in->options.vertex_table && !read_vertex_table(in)) ||
        (*in->options.classes && !read_class_table(in))) {
        return false;
    }
    graph_draft draft = {in->names,  in->edges,  in->labels[OF_VERTICES], in->labels[OF_EDGES],
                         in->graphs, in->classes};
    in->graphs = in->classes = (label_column){0};
    in->names = (name_list){0};
    in->edges = (edge_array){0};
    memset(in->labels, 0, sizeof in->labels);
    if (finish_draft(in, &draft)) {
        in->status = draft_build(&in->options, &draft, graph, in->error);
    }
    draft_free(&draft);
    if (in->status == BUGGE_OK) {
        (*graph)->info.undirected = has_undirected_grammar(in);
        note_graph(in, *graph);
        if (!reader_note_collection(in, *graph)) {
            bugge_graph_free(*graph);
            *graph = NULL;
        }
    }
    return in->status == BUGGE_OK;
}
