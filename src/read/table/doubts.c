#include "read/table/doubts.h"

#include "read/lists.h"
#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/values.h"
#include "read/table/words.h"

#include <stdarg.h>
#include <string.h>

/* `flags` gives the reading that the cause suggests, and `or_else` the plain one. */
__attribute__((format(printf, 5, 6))) static bool doubt(reader *in, const table_layout *layout,
                                                        const char *flags, const char *or_else,
                                                        const char *format, ...) {
    char cause[512];
    char columns[64] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (layout->told) {
        reader_note(in, "%s; if so, pass %s", cause, flags);
        return true;
    }
    (void)snprintf(columns, sizeof columns, "--source %zu --target %zu ", layout->ends[SOURCE] + 1,
                   layout->ends[TARGET] + 1);
    const char *both = layout->plain_win ? "" : columns;
    return reader_refuse(in, NULL, "%s; pass %s%s if so, or %s%sif not", cause, both, flags,
                         *or_else ? both : columns, or_else);
}

/* Among codes such as US and FR, NA is one more. Elsewhere it shows itself by being common, and at
 * one end only. */
bool doubt_markers(reader *in, const table_sample *sample, const table_layout *layout) {
    for (int end = 0; end < 2 && !*in->options.missing && !layout->marked; end++) {
        const column_profile *column = sample_column(sample, layout->ends[end]);
        field name = column->first_marker;
        if (!name.length || is_missing(in, layout, end, name) || !is_letter(*name.text)) {
            continue;
        }
        char flags[32];
        (void)snprintf(flags, sizeof flags, "--missing %.*s", SHOWN(name));
        if (column->markers < 2 || column->markers < column->commonest ||
            2 * column->lower_case <= column->filled ||
            sample_column(sample, layout->ends[!end])->markers) {
            reader_note(in, "'%.*s' was read as a name; pass %s if it is none", SHOWN(name), flags);
            return true;
        }
        return doubt(in, layout, flags, "--missing blank ", "'%.*s' may stand for a missing %s",
                     SHOWN(name), end == SOURCE ? "source" : "target");
    }
    return true;
}

static bool is_vertex(const void *in, field name) {
    return reader_find(in, name) != NO_NAME;
}

/* Names such as "Paris, Texas" are found at both ends, and lists at one. */
static bool doubt_lists(reader *in, const table_layout *layout) {
    char separator[2] = "";
    if (!*in->options.split && in->index.count) {
        *separator = find_list_separator((name_set){&in->names, is_vertex, in});
    }
    const char *lists[2] = {0};
    for (size_t i = 0; *separator && i < in->edges.count; i++) {
        uint32_t ends[] = {in->edges.items[i].source, in->edges.items[i].target};
        for (int end = 0; end < 2; end++) {
            const char *name = names_get(&in->names, ends[end]);
            lists[end] = !lists[end] && strchr(name, *separator) ? name : lists[end];
        }
    }
    const char *list = lists[TARGET] ? lists[TARGET] : lists[SOURCE];
    if (!list || (lists[SOURCE] && lists[TARGET])) {
        return true;
    }
    char flags[32];
    (void)snprintf(flags, sizeof flags, "--split %s", delimiter_name(separator));
    return doubt(in, layout, flags, "--split none ",
                 "a cell such as '%.*s' may list several vertices",
                 SHOWN(field_of(list, strlen(list))));
}

typedef struct {
    uint32_t out, in;
} degrees;

static degrees *count_degrees(reader *in) {
    degrees *all = array_zeroed(in->names.starts.count, sizeof *all);
    for (size_t i = 0; all && i < in->edges.count; i++) {
        all[in->edges.items[i].source].out++;
        all[in->edges.items[i].target].in++;
    }
    if (!all) {
        reader_no_memory(in);
    }
    return all;
}

/* The last column that could say which pairs are edges, or NO_COLUMN. A pair of one vertex with
 * itself is at distance 0, so such rows are no sign. */
static size_t find_tie_column(const table_sample *sample, const table_layout *layout) {
    int selves = sample_overlap(sample, layout->ends[SOURCE], layout->ends[TARGET]).equal;
    size_t found = NO_COLUMN;
    for (size_t at = 0; at < sample->width; at++) {
        const column_profile *column = sample_column(sample, at);
        bool binary = column->zeros + column->ones == column->filled;
        if (at == layout->ends[SOURCE] || at == layout->ends[TARGET] || at == layout->label ||
            at == layout->graph || column->zeros <= selves || column->zeros == column->filled ||
            !(binary || (holds_numbers(column) && 3 * column->zeros > column->filled))) {
            continue;
        }
        found = at;
        if (is_called(row_field(&layout->names, at), "edge|tie|link|connected|weight|value")) {
            break;
        }
    }
    return found;
}

static uint32_t root_of(uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) {
        parents[vertex] = parents[parents[vertex]];
        vertex = parents[vertex];
    }
    return vertex;
}

/* How many pairs of vertices share a component. UINT64_MAX when memory runs out. */
static uint64_t count_connected_pairs(const reader *in) {
    size_t vertices = in->names.starts.count;
    uint32_t *parents = array_zeroed(2 * vertices, sizeof *parents);
    if (!parents) {
        return UINT64_MAX;
    }
    uint32_t *sizes = parents + vertices;
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        parents[vertex] = vertex;
        sizes[vertex] = 1;
    }
    uint64_t pairs = 0;
    /* The count only grows, and is of no use once it is far past the rows'. */
    for (size_t i = 0; i < in->edges.count && pairs <= 2 * in->edges.count; i++) {
        uint32_t one = root_of(parents, in->edges.items[i].source);
        uint32_t other = root_of(parents, in->edges.items[i].target);
        if (one != other) {
            pairs += (uint64_t)sizes[one] * sizes[other];
            parents[other] = one;
            sizes[one] += sizes[other];
        }
    }
    free(parents);
    return pairs;
}

/* A table may hold several networks. Whether, in each, nearly every source has a row with every
 * target, in one order or the other. */
static bool lists_all_pairs(reader *in, bool *all_pairs) {
    uint64_t vertices = in->names.starts.count;
    degrees *degree = count_degrees(in);
    uint64_t sources = 0;
    uint64_t targets = 0;
    for (uint64_t vertex = 0; degree && vertex < vertices; vertex++) {
        sources += degree[vertex].out > 0;
        targets += degree[vertex].in > 0;
    }
    bool two_sides = sources + targets <= vertices;
    uint64_t pairs = two_sides ? sources * targets : count_connected_pairs(in);
    if (pairs == UINT64_MAX) {
        reader_no_memory(in);
    }
    uint64_t enough = pairs - pairs / 10;
    free(degree);
    if (in->status != BUGGE_OK || in->edges.count < enough || pairs < vertices ||
        MIN(sources, targets) < 3) {
        return in->status == BUGGE_OK;
    }
    bugge_graph *graph = NULL;
    name_list names = {0};
    bugge_edge *unordered = array_alloc(in->edges.count, sizeof *unordered);
    for (size_t i = 0; unordered && i < in->edges.count; i++) {
        bugge_edge edge = in->edges.items[i];
        unordered[i] = (bugge_edge){MIN(edge.source, edge.target), MAX(edge.source, edge.target)};
    }
    if (unordered && names_numbered(&names, (uint32_t)vertices)) {
        (void)graph_build(&names, unordered, in->edges.count, &graph, NULL);
    }
    bool built = graph;
    *all_pairs = built && graph->info.edges >= enough;
    bugge_graph_free(graph);
    names_free(&names);
    free(unordered);
    return built || reader_no_memory(in);
}

bool doubt_pairs(reader *in, const table_sample *sample, const table_layout *layout) {
    bool settled = *in->options.nonzero || layout->marked || layout->konect;
    size_t column = settled ? NO_COLUMN : find_tie_column(sample, layout);
    bool all_pairs = false;
    if (column == NO_COLUMN || !lists_all_pairs(in, &all_pairs) || !all_pairs) {
        return in->status == BUGGE_OK;
    }
    char flags[48];
    (void)snprintf(flags, sizeof flags, "--nonzero %zu", column + 1);
    return doubt(in, layout, flags, "--nonzero none ",
                 "every pair of vertices has a row, so a zero in column %zu may mean that the pair "
                 "is no edge",
                 column + 1);
}

/* Two kinds of thing that are numbered apart share ids, and by chance within one row. Vertices
 * of one kind have far fewer self-loops than that, or far more. */
static bool doubt_kinds(reader *in, const table_layout *layout) {
    field source = row_field(&layout->names, layout->ends[SOURCE]);
    field target = row_field(&layout->names, layout->ends[TARGET]);
    bool numbered = layout->styles[SOURCE].wholes && layout->styles[TARGET].wholes;
    kinds named = numbered && !in->bipartite ? compare_kinds(source, target) : SAME_KIND;
    degrees *degree = named == SAME_KIND ? NULL : count_degrees(in);
    if (!degree) {
        return in->status == BUGGE_OK;
    }
    double chance_loops = 0;
    double loops = 0;
    uint32_t shared = NO_NAME;
    for (size_t i = in->edges.count; i-- > 0;) {
        bugge_edge edge = in->edges.items[i];
        chance_loops += degree[edge.source].in / (double)in->edges.count;
        shared = degree[edge.source].in ? edge.source : shared;
        loops += edge.source == edge.target;
    }
    free(degree);
    bool by_chance =
        loops ? loops <= 3 * chance_loops + 2 : named == LIKELY_TWO_KINDS && chance_loops < 3;
    return shared == NO_NAME || (named != TWO_KINDS && !by_chance) ||
           doubt(in, layout, "--bipartite", "",
                 "'%.*s' %.*s and '%.*s' %.*s may be different vertices", SHOWN(source),
                 SHOWN(name_field(&in->names, shared)), SHOWN(target),
                 SHOWN(name_field(&in->names, shared)));
}

/* In a graph, vertices have several edges. Two columns of words that never come again are more
 * likely things and their ids or descriptions. */
static bool doubt_strangers(reader *in, const table_sample *sample, const table_layout *layout) {
    enum { FEW_ROWS = 8 };
    bool words = false;
    for (int end = 0; end < 2; end++) {
        words |= sample_column(sample, layout->ends[end])->words > 0;
    }
    if (!words || layout->plain || layout->told || !layout->plain_win || in->bipartite ||
        in->edges.count < FEW_ROWS || in->names.starts.count != 2 * in->edges.count ||
        pair_of_ends(layout).strength >= PAIRED) {
        return true;
    }
    /* With no lone vertex, each edge then has two new names. */
    for (uint32_t i = 0; i < in->edges.count; i++) {
        if (in->edges.items[i].source != 2 * i || in->edges.items[i].target != 2 * i + 1) {
            return true;
        }
    }
    return reader_refuse(in, NULL,
                         "no name comes twice, so this looks like a list of things and not of "
                         "edges; pass --source %zu --target %zu if each row is an edge",
                         layout->ends[SOURCE] + 1, layout->ends[TARGET] + 1);
}

bool doubt_edges(reader *in, const table_sample *sample, const table_layout *layout) {
    return layout->marked || layout->konect ||
           (doubt_lists(in, layout) && doubt_kinds(in, layout) &&
            doubt_strangers(in, sample, layout));
}
