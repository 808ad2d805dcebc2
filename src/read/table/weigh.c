/* Each pair of columns gets points: for its names, for what its columns hold, for how they go
 * together, and for where they stand. The best pair wins plainly if it is MARGIN ahead of all
 * others. Only differences count, so a table of two columns is read whatever they hold. */
#include "read/table/weigh.h"

#include <limits.h>
#include <string.h>

enum {
    MARGIN = 2,
    FEW_ROWS = 8, /* in fewer, numbers meet and miss by chance */

    /* For the names of a pair. Names that say "source" and "target" outweigh all else. */
    BY_NAMED_ENDS = 10000,
    BY_EACH_RANK = 100,
    BY_PAIRED_NAMES = 14,
    BY_LOOSE_NAMES = 4,
    BY_VERTEX_NAMES = 3,

    /* Against a column. */
    AS_EMPTY = 20,
    AS_DATES = 6,
    AS_ATTRIBUTE = 4, /* by its name */
    AS_MEASURE = 4,   /* fractions, or times in seconds */
    AS_COUNTER = 3,
    AS_CATEGORY = 3,
    AS_PROSE = 3,
    AS_OPTIONAL = 4, /* without a header, a field that some rows lack */
    AS_HINT = 1,     /* a weak sign of any of these */

    /* For how two columns go together. */
    BY_SHARED_WORDS = 5,
    BY_SHARED_NUMBERS = 3,
    BY_NO_SELF_LOOPS = 3, /* unrelated numbers of one range are now and then equal */
    AS_PROPERTY = 3,      /* the second only describes the first, as a name does an id */
    AS_STRANGERS = 2,     /* numbers that never meet, or a number after a word */

    /* For where they stand. */
    BY_CUSTOM = 3, /* the ends come first, unless a header says otherwise */
    AS_DETOUR = 4  /* for each good column that is passed over */
};

/* What speaks against a column. */
typedef struct {
    int faults;   /* in any pair */
    int category; /* unless it leads the table with a column of the same names */
    int counter;  /* unless it numbers the vertices */
    bool passable;
    bool considered; /* even without a partner by name */
} column_case;

typedef struct {
    const table_sample *sample;
    const row *names;
    size_t width, label, graph;
    bool custom;       /* the names, if any, say nothing of the columns */
    size_t leading[2]; /* the first two columns that custom would take */
    column_case columns[ROW_FIELDS];
    column_pair partners[ROW_FIELDS];
} evidence;

typedef struct {
    size_t ends[2];
    int points;
    int faults; /* what its columns have cost it */
    pairing names;
    bool linked;
} candidate;

static bool holds_seconds(const column_profile *column) {
    for (int64_t unit = 1; unit <= 1000000; unit *= 1000) {
        if (column->least >= 600000000 * unit && column->most <= 2200000000 * unit) {
            return true;
        }
    }
    /* A clock that ticks in steps. */
    return column->rises && column->step >= 5 && column->distinct >= 3;
}

static int faults_of_values(const column_profile *column) {
    if (!column->filled) {
        return AS_EMPTY;
    }
    if (2 * column->dates > column->filled) {
        return AS_DATES;
    }
    if (holds_numbers(column) && (column->fractions || holds_seconds(column))) {
        return AS_MEASURE;
    }
    if (column->spaces >= 4 * column->filled) {
        return AS_PROSE;
    }
    return holds_wholes(column) && column->least < 0 ? AS_HINT : 0;
}

static bool is_unique(const table_sample *sample, const column_profile *column) {
    return !sample->partial && column->distinct == sample->rows;
}

/* Both ends of an edge have many values, so a column with far fewer than two others is none. */
static int points_as_category(const evidence *all, size_t at) {
    enum { HANDFUL = 12 };
    const column_profile *column = sample_column(all->sample, at);
    bool numbers = holds_numbers(column);
    bool handful = column->distinct <= HANDFUL;
    int enough = numbers ? (handful ? 2 : 3) * column->distinct : column->distinct * 3 / 2 + 1;
    int richer = 0;
    for (size_t other = 0; other < all->width; other++) {
        const column_profile *rival = sample_column(all->sample, other);
        /* Lists are sorted by source, and may have few. */
        bool source = other == all->leading[SOURCE] && other != at && handful && !numbers;
        bool serial = numbers ? rival->counts : !handful && is_unique(all->sample, rival);
        richer += !all->columns[other].faults && !serial && (source || rival->distinct >= enough);
    }
    if (richer < 2 || (numbers && column->filled < FEW_ROWS) ||
        2 * column->distinct > column->filled) {
        return 0;
    }
    return (handful || !numbers) && at != all->leading[SOURCE] ? AS_CATEGORY : AS_HINT;
}

/* "from" and "to" may be dates or years, after the columns that are the ends. */
static void unpair_period(evidence *all, column_pair *pair) {
    const column_profile *start = sample_column(all->sample, pair->source);
    const column_profile *end = sample_column(all->sample, pair->target);
    if (pair->strength && pair->source > all->leading[1] &&
        (2 * start->dates > start->filled ||
         (start->least >= 1800 && end->most <= 2100 &&
          sample_ascends(all->sample, pair->source, pair->target, 0)))) {
        pair->strength = UNPAIRED;
        all->columns[pair->source].faults += AS_DATES;
        all->columns[pair->target].faults += AS_DATES;
    }
}

static void gather(evidence *all, bool user_has_header) {
    const row *names = all->names;
    find_partners(names, all->partners);
    all->custom = !names->width || is_numbering(names);
    size_t found = 0;
    for (size_t at = 0; at < all->width; at++) {
        const column_profile *profile = sample_column(all->sample, at);
        column_case *column = &all->columns[at];
        field name = row_field(names, at);
        bool attribute = at == all->label || at == all->graph ||
                         (names->width && (!name.length || mentions_attribute(name) ||
                                           (at > 1 && is_index_name(name) && profile->counts)));
        bool index = at == 0 && (is_index_name(name) || (names->width && profile->counts));
        column->faults = faults_of_values(profile) + (attribute ? AS_ATTRIBUTE : 0);
        if (!names->width && found == 2 && all->sample->ragged &&
            profile->filled + profile->markers <
                sample_column(all->sample, all->leading[1])->filled) {
            column->faults += AS_OPTIONAL;
        }
        column->counter = profile->counts && all->sample->rows > 3 ? AS_COUNTER : 0;
        if (!column->counter && (index || (names->width && at == 0 && profile->rises &&
                                           profile->distinct == all->sample->rows))) {
            column->counter = AS_HINT;
        }
        if (found < 2 && (profile->filled || profile->markers) && !attribute &&
            !(index && user_has_header)) {
            all->leading[found++] = at;
        }
    }
    if (found < 2) {
        all->leading[0] = 0;
    }
    for (size_t at = 0; at < all->width; at++) {
        unpair_period(all, &all->partners[at]);
    }
    for (size_t at = 0, considered = 0; at < all->width; at++) {
        column_case *column = &all->columns[at];
        bool rare =
            10 * sample_column(all->sample, at)->filled < sample_column(all->sample, 0)->filled;
        column->considered = at <= all->leading[1] || (!rare && considered < MOST_CONSIDERED);
        considered += column->considered;
        column->category = points_as_category(all, at);
        column->passable = column->faults || column->category || column->counter;
    }
    all->custom |= user_has_header;
}

static bool is_leading(const evidence *all, size_t one, size_t other) {
    return one == all->leading[0] && other == all->leading[1];
}

/* Sets how the names pair, and turns the candidate round if they settle that. */
static int weigh_names(const evidence *all, candidate *pair) {
    size_t one = pair->ends[0];
    size_t other = pair->ends[1];
    if (other >= MIN(all->names->width, ROW_FIELDS)) {
        return 0;
    }
    field names[] = {all->names->fields[one], all->names->fields[other]};
    column_pair found = all->partners[all->partners[one].target == other ? one : other];
    pair->names = found.target == one || found.source == one ? found.strength : UNPAIRED;
    if (pair->names ? found.directed && found.source == other
                    : is_called(names[0], "target") || is_called(names[1], "source")) {
        pair->ends[SOURCE] = other;
        pair->ends[TARGET] = one;
    }
    switch (pair->names) {
    case NAMED_ENDS:
        return BY_NAMED_ENDS - BY_EACH_RANK * (int)found.rank;
    case PAIRED:
        return BY_PAIRED_NAMES;
    case LOOSELY_PAIRED:
        return BY_LOOSE_NAMES;
    default:
        return is_vertex_name(names[0]) && is_vertex_name(names[1]) && !is_index_name(names[0])
                   ? BY_VERTEX_NAMES
                   : 0;
    }
}

static int weigh_kinship(const evidence *all, size_t one, size_t other, bool linked) {
    const column_profile *a = sample_column(all->sample, one);
    const column_profile *b = sample_column(all->sample, other);
    if (!linked && sample_determines(all->sample, one, other)) {
        return -AS_PROPERTY;
    }
    if (!holds_numbers(b)) {
        return linked ? BY_SHARED_WORDS : 0;
    }
    if (all->sample->rows < FEW_ROWS && holds_numbers(a)) {
        return linked ? AS_HINT : 0;
    }
    if (!linked) {
        bool apart = a->most + 1 < b->least || b->most + 1 < a->least;
        return !holds_numbers(a) || apart ? -AS_STRANGERS : 0;
    }
    column_overlap common = sample_overlap(all->sample, one, other);
    return BY_SHARED_NUMBERS + (!common.equal && common.chance_equal >= 6 ? BY_NO_SELF_LOOPS : 0);
}

static int weigh_place(const evidence *all, size_t one, size_t other, bool linked) {
    if (is_leading(all, one, other)) {
        return all->custom || linked ? BY_CUSTOM : AS_HINT;
    }
    int before = 0;
    int between = 0;
    for (size_t at = 0; at < other; at++) {
        *(at < one ? &before : &between) += at != one && !all->columns[at].passable;
    }
    /* Custom has counted against the first. Numbers also meet by chance, as ids and ratings do. */
    bool numbers = holds_numbers(sample_column(all->sample, other));
    int detours = before + between - (numbers && between ? 0 : 1);
    return all->custom ? -AS_DETOUR * MAX(detours, 0) : 0;
}

/* In a tree or a path, each vertex may have a row that names an earlier or a later one. */
static bool numbers_vertices(const evidence *all, size_t counter, size_t other) {
    const column_profile *a = sample_column(all->sample, counter);
    const column_profile *b = sample_column(all->sample, other);
    return b->most >= a->least - 1 && b->least <= a->most &&
           (sample_ascends(all->sample, other, counter, 1) ||
            (b->most <= a->most + 1 && sample_ascends(all->sample, counter, other, 1)));
}

static candidate weigh(const evidence *all, size_t one, size_t other) {
    candidate pair = {{one, other}, .linked = sample_linked(all->sample, one, other)};
    pair.points = weigh_names(all, &pair);
    for (int end = 0; end < 2; end++) {
        const column_case *column = &all->columns[pair.ends[end]];
        pair.faults += column->faults;
        pair.faults += pair.linked && is_leading(all, one, other) ? 0 : column->category;
        if (column->counter && !numbers_vertices(all, pair.ends[end], pair.ends[!end])) {
            pair.faults += column->counter;
        }
    }
    pair.points -= pair.faults;
    /* A table may give the same ends twice, by id and by name, which must then tie. */
    if (pair.names < PAIRED) {
        pair.points +=
            weigh_kinship(all, one, other, pair.linked) + weigh_place(all, one, other, pair.linked);
    }
    return pair;
}

/* Whether the pair has the columns that the user gave, if any. */
static bool obeys(const size_t *given, candidate *pair) {
    for (int end = 0; end < 2; end++) {
        if (given[end] == pair->ends[!end]) {
            pair->ends[!end] = pair->ends[end];
            pair->ends[end] = given[end];
        }
        if (given[end] != NO_COLUMN && given[end] != pair->ends[end]) {
            return false;
        }
    }
    return true;
}

/* Weighing every pair of a very wide table would take long. */
static bool is_considered(const evidence *all, const size_t *given, size_t column, size_t partner) {
    if (column == all->label || column == all->graph) {
        return false;
    }
    return all->columns[column].considered || column == given[SOURCE] || column == given[TARGET] ||
           (all->partners[column].strength && all->partners[column].target == partner) ||
           (all->partners[partner].strength && all->partners[partner].target == column);
}

/* Returns the best pair, and sets the next best. Of pairs whose names both say that they are ends,
 * the first wins unless it is plainly worse. */
static candidate find_best(const evidence *all, const size_t *given, candidate *rival) {
    candidate best = {.ends = {0, 1}, .points = INT_MIN / 2};
    *rival = best;
    for (size_t one = 0; one < all->width; one++) {
        for (size_t other = one + 1; other < all->width; other++) {
            if (!is_considered(all, given, one, other) || !is_considered(all, given, other, one)) {
                continue;
            }
            candidate pair = weigh(all, one, other);
            bool twins = pair.names >= PAIRED && best.names >= PAIRED;
            if (!obeys(given, &pair)) {
                continue;
            }
            bool better = pair.points > best.points + (twins ? MARGIN : 0) ||
                          (!twins && pair.points == best.points && pair.faults < best.faults);
            candidate loser = better ? best : pair;
            *rival = !twins && loser.points > rival->points ? loser : *rival;
            best = better ? pair : best;
        }
    }
    return best;
}

/* Whether a counter that the pair passes over could as well list the vertices, each with its
 * neighbours. */
static bool may_list_vertices(const evidence *all, const candidate *pair) {
    const column_profile *first = sample_column(all->sample, 0);
    const column_profile *end = sample_column(all->sample, pair->ends[TARGET]);
    return !all->names->width && first->counts && pair->ends[SOURCE] > 0 && holds_wholes(end) &&
           end->most <= first->most + 1 && 5 * end->most >= 2 * first->most;
}

/* Whether the pair may be the first words of two names, as in "Ann Lee Bob Ray". */
static bool may_split_names(const evidence *all, const table_layout *layout,
                            const candidate *pair) {
    size_t source = pair->ends[SOURCE];
    size_t target = pair->ends[TARGET];
    return !all->names->width && is_spaced(layout->delimiter) && target > source + 1 &&
           target + 1 < all->width && sample_column(all->sample, source + 1)->words &&
           !all->columns[source + 1].category && sample_linked(all->sample, source + 1, target + 1);
}

/* Whether a pair has won only for want of a better. */
static bool is_ruled_out(const evidence *all, const candidate *pair) {
    column_overlap common = sample_overlap(all->sample, pair->ends[SOURCE], pair->ends[TARGET]);
    if (all->names->width > 2 && !pair->names && common.both > 3 && common.equal == common.both) {
        return true;
    }
    for (int end = 0; end < 2 && !pair->names && !all->custom; end++) {
        field name = row_field(all->names, pair->ends[end]);
        if (all->width == 2 ? is_called(name, "weight|label")
                            : !pair->linked && is_attribute_name(name)) {
            return true;
        }
    }
    return false;
}

weighing weigh_columns(const table_sample *sample, const table_layout *layout, const size_t *given,
                       bool user_has_header) {
    evidence all = {.sample = sample,
                    .names = &layout->names,
                    .label = layout->label,
                    .graph = layout->graph,
                    .leading = {0, 1}};
    all.width = MAX(2, count_columns(sample, layout));
    gather(&all, user_has_header);
    candidate rival;
    candidate best = find_best(&all, given, &rival);
    bool close = best.points - rival.points < MARGIN;
    bool guided = given[SOURCE] != NO_COLUMN || given[TARGET] != NO_COLUMN;
    weighing found = {.names = best.names, .linked = best.linked};
    memcpy(found.ends, best.ends, sizeof found.ends);
    memcpy(found.rivals, close ? rival.ends : best.ends, sizeof found.rivals);
    memcpy(found.leading, all.leading, sizeof found.leading);
    found.plain_win =
        !close && !is_ruled_out(&all, &best) &&
        (guided || !(may_list_vertices(&all, &best) || may_split_names(&all, layout, &best)));
    return found;
}
