#include "read/table/neighbours.h"

#include <inttypes.h>

static bool is_colon_list(const table_layout *layout) {
    row cells = {.next = layout->first};
    int rows = 0;
    for (; rows < HEAD_ROWS && is_spaced(layout->delimiter) && next_row(" ", &cells); rows++) {
        field head = cells.fields[0];
        if (head.quoted || head.length < 2 || head.text[head.length - 1] != ':') {
            return false;
        }
    }
    return rows > 1;
}

bool says_adjacency(const reader *in, const table_layout *layout) {
    if (in->options.input_format != INPUT_AUTO || layout->marked || layout->header ||
        reader_has_columns(in)) {
        return in->options.input_format == INPUT_ADJLIST;
    }
    return layout->networkx || is_colon_list(layout) ||
           (*layout->delimiter != '\t' && reader_named(in, ADJACENCY_EXTENSIONS));
}

static bool read_neighbours(reader *in, cutter *cut, bool colons) {
    const char *line = cut->at;
    uint32_t source = NO_NAME;
    for (field name; take_field(cut, &name);) {
        if (!name.length) {
            continue;
        }
        name.length -= colons && source == NO_NAME && name.text[name.length - 1] == ':';
        uint32_t vertex = reader_side_vertex(in, line, reader_side(in, source != NO_NAME), name);
        if (vertex == NO_NAME || (source != NO_NAME && !reader_link(in, source, vertex, false)) ||
            !reader_poll(in, cut->at)) {
            return false;
        }
        source = source == NO_NAME ? vertex : source;
    }
    if (cut->dictionary) {
        return reader_refuse(in, line,
                             "an adjacency list has no {attributes}; write an edge list "
                             "with NetworkX's write_edgelist");
    }
    return !cut->bad_quote || reader_refuse(in, line, BAD_QUOTE);
}

bool read_adjacency(reader *in, const table_layout *layout) {
    bool colons = is_colon_list(layout);
    uint64_t rows = 0;
    uint64_t comments = 0;
    for (const char *line = layout->first; *line;) {
        cutter cut = {.at = line, .delimiter = layout->delimiter};
        if (is_comment(line)) {
            comments++;
        } else if (!read_neighbours(in, &cut, colons)) {
            return false;
        }
        rows += cut.taken && !ends_line(*skip_blanks(line));
        line = next_line(cut.at);
    }
    reader_set_aside(in, comments, "comment", " among the rows");
    size_t vertices = in->names.starts.count;
    return !layout->networkx || in->options.input_format != INPUT_AUTO || in->bipartite ||
           (rows <= vertices && vertices <= rows + comments) ||
           reader_refuse(in, layout->first,
                         "NetworkX writes a row for each vertex, but %" PRIu64
                         " rows name %zu, so the file is cut short or names hold the delimiter; "
                         "--input-format adjlist reads it as it is",
                         rows, vertices);
}

enum { AS_SOURCE = 1, AS_TARGET = 2, AS_EXTRA = 4 };

typedef struct {
    uint8_t *roles; /* by vertex */
    bool unique_sources;
    /* Of the fields past the second. `known` counts the distinct vertices among them. */
    uint64_t extras, numbers, wholes, bits, known, sources;
    bool whole_ends, repeats_in_row;
} survey;

static void mark_roles(const reader *in, survey *found) {
    found->unique_sources = true;
    for (size_t i = 0; i < in->edges.count; i++) {
        bugge_edge edge = in->edges.items[i];
        found->unique_sources &= !(found->roles[edge.source] & AS_SOURCE);
        found->roles[edge.source] |= AS_SOURCE;
        found->roles[edge.target] |= AS_TARGET;
    }
    found->whole_ends = true;
    for (uint32_t vertex = 0; vertex < in->names.starts.count; vertex++) {
        found->whole_ends &= is_digit(names_get(&in->names, vertex)[in->bipartite]);
    }
}

static void count_extra(const reader *in, survey *found, field extra) {
    uint64_t number = 0;
    bool whole = field_whole(extra, &number);
    found->extras++;
    found->wholes += whole;
    found->bits += whole && number <= 1;
    found->numbers += whole || field_is_number(extra);
    uint32_t vertex = reader_find(in, extra);
    if (vertex != NO_NAME) {
        uint8_t *role = &found->roles[vertex];
        found->known += !(*role & AS_EXTRA);
        found->sources += (*role & (AS_SOURCE | AS_TARGET)) != AS_TARGET; /* or alone on a row */
        *role |= AS_EXTRA;
    }
}

static bool count_extras(reader *in, const table_layout *layout, survey *found) {
    for (const char *line = next_content(layout->first); *line;) {
        cutter cut = {.at = line, .delimiter = layout->delimiter};
        field ends[2] = {0};
        size_t place = 0;
        for (field value; take_field(&cut, &value); place += value.length > 0) {
            if (place < 2) {
                ends[place] = value;
            } else if (value.length) {
                count_extra(in, found, value);
                found->repeats_in_row |= field_equals(value, ends[1]);
            }
        }
        line = next_content(next_line(cut.at));
        if (!reader_poll(in, line)) {
            return false;
        }
    }
    return true;
}

/* Every row has the same number of fields. */
static extra_fields judge_even(const reader *in, const table_layout *layout,
                               const table_tally *tally, const survey *found) {
    if (tally->widest == tally->rows && tally->rows > 3 && found->numbers == found->extras &&
        2 * found->bits > found->extras && !found->unique_sources) {
        return MATRIX;
    }
    bool words = 2 * found->numbers < found->extras;
    if (found->unique_sources && !found->repeats_in_row && found->known > 1 &&
        5 * found->known >= 2 * tally->rows && (words || found->wholes == found->extras)) {
        if (tally->lone_rows) {
            return NEIGHBOURS;
        }
        return reader_named(in, "edges|edgelist|el|ncol|csv|tsv") ? ATTRIBUTES : UNSURE;
    }
    if (found->unique_sources && found->wholes == found->extras && tally->widest > 4) {
        return UNSURE;
    }
    if (words && 4 * found->known >= in->names.starts.count) {
        return is_spaced(layout->delimiter) && tally->widest > 3 ? SPACED_NAMES : OTHER_ENDS;
    }
    return ATTRIBUTES;
}

static extra_fields judge_ragged(const table_layout *layout, const table_tally *tally,
                                 const survey *found) {
    bool like_ends =
        found->whole_ends ? found->wholes == found->extras : found->numbers < found->extras;
    if (!like_ends) {
        /* Pairs of a neighbour and a weight look like this too. */
        return found->unique_sources && tally->widest > 4 && found->numbers * 2 >= found->extras
                   ? UNSURE
                   : ATTRIBUTES;
    }
    if (found->unique_sources) {
        bool shaped = tally->widest > 3 || tally->lone_rows;
        bool linked = 3 * found->sources >= found->extras;
        return (found->whole_ends ? shaped : linked && (shaped || found->known > 1)) ? NEIGHBOURS
                                                                                     : UNSURE;
    }
    if (found->whole_ends) {
        return tally->widest <= 4 ? ATTRIBUTES : UNSURE;
    }
    if (is_spaced(layout->delimiter)) {
        return SPACED_NAMES;
    }
    return 4 * found->known >= MIN(found->extras, tally->rows) ? UNSURE : ATTRIBUTES;
}

bool survey_extras(reader *in, const table_layout *layout, const table_tally *tally,
                   extra_fields *verdict) {
    if (reader_named(in, ADJACENCY_EXTENSIONS)) {
        *verdict = NEIGHBOURS;
        return true;
    }
    survey found = {.roles = array_zeroed(in->names.starts.count, sizeof *found.roles)};
    if (!found.roles) {
        return reader_no_memory(in);
    }
    mark_roles(in, &found);
    bool even = tally->narrowest == tally->widest;
    bool weighted =
        even && found.whole_ends && !found.unique_sources && tally->widest != tally->rows;
    bool counted = weighted || count_extras(in, layout, &found);
    free(found.roles);
    *verdict = even ? judge_even(in, layout, tally, &found) : judge_ragged(layout, tally, &found);
    return counted;
}
