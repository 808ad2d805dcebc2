#include "read/table/doubts.h"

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
    for (int end = 0; end < 2 && !*in->options.missing; end++) {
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

/* What splitting names at one separator gives. */
typedef struct {
    name_list parts; /* the whole names first */
    name_index index;
    size_t whole_names;
    uint64_t lists, listed;
    uint64_t known, repeated; /* listed parts that are whole names, and that were listed before */
    size_t shortest, longest;
} listing;

static bool split_name(listing *found, field name, const char *separator) {
    size_t count = 0;
    for (field part; take_listed(&name, separator, &part); count++) {
        size_t before = found->parts.starts.count;
        uint32_t place = name_index_intern(&found->index, &found->parts, part.text, part.length);
        if (place == NO_NAME) {
            return false;
        }
        found->known += place < found->whole_names;
        found->repeated += place >= found->whole_names && place < before;
    }
    found->lists += count > 1;
    found->listed += count;
    found->shortest = MIN(found->shortest, count);
    found->longest = MAX(found->longest, count);
    return true;
}

/* Commas and spaces are common within names, so they must join names that also stand alone. */
static bool are_lists(const listing *found, char separator, bool bracketed) {
    if (separator == ' ') {
        return found->lists > 1 && found->known == found->listed;
    }
    bool varied = (separator != ',' || bracketed) && found->shortest < found->longest;
    return found->lists && (2 * found->known > found->listed ||
                            (varied && 3 * (found->known + found->repeated) > found->listed));
}

static bool joins_names(const name_list *names, char separator, bool *joins) {
    listing found = {.shortest = SIZE_MAX};
    bool fine = true;
    bool bracketed = true;
    for (int splitting = 0; splitting < 2; splitting++) {
        found.whole_names = found.parts.starts.count;
        for (uint32_t vertex = 0; fine && vertex < names->starts.count; vertex++) {
            field name = name_field(names, vertex);
            if ((memchr(name.text, separator, name.length) != NULL) != splitting) {
                continue;
            }
            if (splitting) {
                bracketed &= *name.text == '[' || *name.text == '{';
                fine = split_name(&found, name, (char[]){separator, '\0'});
            } else {
                fine = name_index_intern(&found.index, &found.parts, name.text, name.length) !=
                       NO_NAME;
            }
            if (separator == ' ' && found.known < found.listed) {
                break;
            }
        }
    }
    *joins = are_lists(&found, separator, bracketed);
    names_free(&found.parts);
    name_index_free(&found.index);
    return fine;
}

bool find_list_separator(const name_list *names, char *separator) {
    bool joins = false;
    *separator = '\0';
    for (const char *tried = ";|, "; *tried && names->text.count && !joins; tried++) {
        if (memchr(names->text.items, *tried, names->text.count) &&
            !joins_names(names, *tried, &joins)) {
            return false;
        }
        *separator = (char)(joins ? *tried : '\0');
    }
    return true;
}

/* A name such as "Paris, Texas" is found at both ends, and a list only where lists are. */
static bool doubt_lists(reader *in, const table_layout *layout) {
    char separator[2] = "";
    if (*in->options.split || in->bipartite || !in->index.count) {
        return true;
    }
    if (!find_list_separator(&in->names, separator)) {
        return reader_no_memory(in);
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
    if (!list || (lists[SOURCE] && lists[TARGET] && strchr(", ", *separator))) {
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
        if (at == layout->ends[SOURCE] || at == layout->ends[TARGET] || column->zeros <= selves ||
            column->zeros == column->filled ||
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

/* Whether nearly every source has a row with every target, in one order or the other. */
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
    uint64_t pairs = two_sides ? sources * targets : vertices * (vertices - 1) / 2;
    uint64_t enough = pairs - pairs / 10;
    free(degree);
    if (in->status != BUGGE_OK || in->edges.count < enough || MIN(sources, targets) < 3) {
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

static bool doubt_pairs(reader *in, const table_sample *sample, const table_layout *layout) {
    size_t column = *in->options.nonzero ? NO_COLUMN : find_tie_column(sample, layout);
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

/* Two kinds of thing that are numbered apart share ids, and now and then within one row. Vertices
 * of one kind seldom have self-loops. */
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
    bool loops = false;
    uint32_t shared = NO_NAME;
    for (size_t i = in->edges.count; i-- > 0;) {
        bugge_edge edge = in->edges.items[i];
        chance_loops += degree[edge.source].in / (double)in->edges.count;
        shared = degree[edge.source].in ? edge.source : shared;
        loops |= edge.source == edge.target;
    }
    free(degree);
    return shared == NO_NAME || (named == PERHAPS_TWO_KINDS && !loops && chance_loops >= 3) ||
           doubt(in, layout, "--bipartite", "",
                 "'%.*s' %.*s and '%.*s' %.*s may be different vertices", SHOWN(source),
                 SHOWN(name_field(&in->names, shared)), SHOWN(target),
                 SHOWN(name_field(&in->names, shared)));
}

bool doubt_edges(reader *in, const table_sample *sample, const table_layout *layout) {
    return layout->marked || layout->konect ||
           (doubt_lists(in, layout) && doubt_kinds(in, layout) && doubt_pairs(in, sample, layout));
}
