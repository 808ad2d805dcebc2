/* "1 2 3" is a weighted edge or a vertex with two neighbours, and "New York Boston" is neither.
 * This looks at the whole file for what tells them apart: an adjacency list starts each row with
 * another vertex, and its further fields are vertices too. */
#include "read/table/list.h"

enum { SOURCE = 1, TARGET = 2, EXTRA = 4, THIRD = 8 };

typedef struct {
    uint8_t *roles; /* by vertex */
    uint64_t targets, both_ends;
    bool unique_sources;
    /* Of the fields past the second. `known` counts the distinct vertices among them. */
    uint64_t extras, numbers, wholes, bits, known, sources, third_targets;
    bool whole_ends, repeats_in_row;
} survey;

static void mark_roles(const reader *in, survey *found) {
    found->unique_sources = true;
    for (size_t i = 0; i < in->edges.count; i++) {
        bugge_edge edge = in->edges.items[i];
        found->unique_sources &= !(found->roles[edge.source] & SOURCE);
        found->roles[edge.source] |= SOURCE;
        found->roles[edge.target] |= TARGET;
    }
    found->whole_ends = true;
    for (uint32_t vertex = 0; vertex < in->names.starts.count; vertex++) {
        found->targets += (found->roles[vertex] & TARGET) != 0;
        found->both_ends += found->roles[vertex] == (SOURCE | TARGET);
        found->whole_ends &= is_digit(*names_get(&in->names, vertex));
    }
}

static void count_extra(const reader *in, survey *found, field extra, bool is_third) {
    uint64_t number = 0;
    bool whole = field_whole(extra, &number);
    found->extras++;
    found->wholes += whole;
    found->bits += whole && number <= 1;
    found->numbers += whole || field_is_number(extra);
    uint32_t vertex = reader_find(in, extra);
    if (vertex != NO_NAME) {
        uint8_t *role = &found->roles[vertex];
        found->known += !(*role & EXTRA);
        found->sources += (*role & (SOURCE | TARGET)) != TARGET; /* or alone on a row */
        found->third_targets += is_third && (*role & TARGET) && !(*role & THIRD);
        *role |= EXTRA | (is_third ? THIRD : 0);
    }
}

static bool count_extras(reader *in, const list_layout *layout, uint64_t most, survey *found) {
    const char *line = next_content(layout->first);
    for (uint64_t rows = 0; *line && rows < most; rows++) {
        cutter cut = {.at = line, .delimiter = layout->delimiter};
        field ends[2] = {0};
        size_t place = 0;
        for (field value; take_field(&cut, &value); place += value.length > 0) {
            if (place < 2) {
                ends[place] = value;
            } else if (value.length) {
                count_extra(in, found, value, place == 2);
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

typedef enum { EDGES, NEIGHBOURS, UNSURE, SPACED_NAMES, THIRD_COLUMN, MATRIX } reading;

/* Every row has the same number of fields. */
static reading judge_even(const reader *in, const list_layout *layout, const list_tally *tally,
                          const survey *found) {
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
        return reader_named(in, "edges|edgelist|el|ncol|csv|tsv") ? EDGES : UNSURE;
    }
    if (found->unique_sources && found->wholes == found->extras && tally->widest > 4) {
        return UNSURE;
    }
    if (words && 4 * found->known >= in->names.starts.count) {
        return layout->delimiter == ' ' && tally->widest > 3 ? SPACED_NAMES : THIRD_COLUMN;
    }
    /* "time i j", as contact data has it. */
    bool timed =
        !found->both_ends && found->targets >= 10 && 2 * found->third_targets > found->targets;
    return timed ? THIRD_COLUMN : EDGES;
}

static reading judge_ragged(const list_layout *layout, const list_tally *tally,
                            const survey *found) {
    bool like_ends =
        found->whole_ends ? found->wholes == found->extras : found->numbers < found->extras;
    if (!like_ends) {
        /* Pairs of a neighbour and a weight look like this too. */
        return found->unique_sources && tally->widest > 4 && found->numbers * 2 >= found->extras
                   ? UNSURE
                   : EDGES;
    }
    if (found->unique_sources) {
        bool shaped = tally->widest > 3 || tally->lone_rows;
        bool linked = 3 * found->sources >= found->extras;
        return (found->whole_ends ? shaped : linked && (shaped || found->known > 1)) ? NEIGHBOURS
                                                                                     : UNSURE;
    }
    if (found->whole_ends) {
        return tally->widest <= 4 ? EDGES : UNSURE;
    }
    if (layout->delimiter == ' ') {
        return SPACED_NAMES;
    }
    return 4 * found->known >= MIN(found->extras, tally->rows) ? UNSURE : EDGES;
}

static bool refuse_reading(reader *in, const list_tally *tally, reading verdict) {
    static const char *const CAUSES[] = {
        [UNSURE] = "cannot tell whether the fields after the second are neighbours or attributes; "
                   "pass --input-format adjlist or --input-format edges",
        [SPACED_NAMES] = "there are more than two words, as if names hold spaces; quote them, or "
                         "pass --input-format edges to take the first two or adjlist to take all",
        [THIRD_COLUMN] = "the third column holds vertices, so the first two may not be the ends "
                         "(as in SIF); add a header that names source and target, or pass "
                         "--input-format edges",
        [MATRIX] = (IS_MATRIX ", or pass --input-format edges if it is one")};
    return reader_refuse(in, tally->widest_row, "%s", CAUSES[verdict]);
}

bool survey_wide_rows(reader *in, const list_layout *layout, const list_tally *tally,
                      bool *adjacency) {
    survey found = {.roles = array_zeroed(in->names.starts.count, sizeof *found.roles)};
    if (!found.roles) {
        return reader_no_memory(in);
    }
    mark_roles(in, &found);
    bool even = tally->narrowest == tally->widest;
    /* The usual weighted list needs only a glance. */
    bool usual = even && found.whole_ends && found.both_ends && !found.unique_sources;
    bool counted = count_extras(in, layout, usual ? SAMPLE_ROWS : UINT64_MAX, &found);
    free(found.roles);
    if (!counted) {
        return false;
    }
    reading verdict =
        even ? judge_even(in, layout, tally, &found) : judge_ragged(layout, tally, &found);
    verdict = reader_named(in, "sif") ? THIRD_COLUMN : verdict;
    *adjacency = verdict == NEIGHBOURS;
    return verdict == EDGES || verdict == NEIGHBOURS || refuse_reading(in, tally, verdict);
}
