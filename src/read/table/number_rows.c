#include "read/table/number_rows.h"

#include "base/prefetch.h"

#include <endian.h>
#include <string.h>

/* A row waits for so many more to be parsed, while its ids' slots are fetched. */
enum { DELAY = 16 };

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

typedef struct {
    size_t length;  /* 0 if there is no digit */
    uint64_t value; /* UINT64_MAX if it is long, or starts with a needless 0 */
} number;

/* The text's padding covers the load. */
static inline number take_number(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    word = le64toh(word) ^ EACH_BYTE('0');
    uint64_t not_digits = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    size_t length = not_digits ? (size_t)__builtin_ctzll(not_digits) / 8 : 8;
    if (length == 8 && is_digit(at[8])) {
        return (number){strspn(at, "0123456789"), UINT64_MAX};
    }
    if (length == 0 || (*at == '0' && length > 1)) {
        return (number){length, UINT64_MAX};
    }
    /* Pairs of digits, then fours, then all eight. */
    word <<= 64 - 8 * length;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (number){length, (word * 10000 + (word >> 32)) & UINT32_MAX};
}

static inline bool is_in_number(char c) {
    return is_digit(c) || c == '.' || c == '-' || c == '+' || c == 'e' || c == 'E';
}

/* Steps over further numbers to the line's end, counting them. NULL if there is anything else. */
static inline const char *skip_extras(const char *at, char delimiter, size_t *width) {
    while (*at == delimiter && is_in_number(at[1])) {
        for (at += 2; is_in_number(*at);) {
            at++;
        }
        ++*width;
    }
    at += *at == ' ';
    return ends_line(*at) ? at : NULL;
}

bool has_number_rows(const reader *in, const table_layout *layout) {
    return layout->ends[SOURCE] == 0 && layout->ends[TARGET] == 1 && !in->bipartite &&
           !layout->delimiter[1] && !is_in_number(*layout->delimiter) && !layout->split &&
           layout->nonzero == NO_COLUMN && layout->label == NO_COLUMN && !layout->graphs &&
           !*in->options.missing;
}

typedef struct {
    const char *line;
    const uint32_t *slots[2]; /* in `by_number`, or else a zero */
} number_row;

/* The last source that had to be looked up by name. Lists are mostly sorted by source. */
typedef struct {
    field name;
    uint32_t vertex;
} recent_source;

/* For a row with a long or new id. Out of line, to keep the registers for the usual case. */
__attribute__((noinline)) static bool add_other_row(stretch *part, const number_row *each,
                                                    recent_source *recent) {
    field from = field_of(each->line, take_number(each->line).length);
    const char *second = from.text + from.length + 1;
    uint32_t source = *each->slots[SOURCE] - 1;
    if (source == NO_NAME) {
        if (!field_equals(from, recent->name)) {
            *recent = (recent_source){from, stretch_vertex(part, from.text, '\0', from)};
        }
        source = recent->vertex;
    }
    uint32_t target = *each->slots[TARGET] - 1;
    if (target == NO_NAME && source != NO_NAME) {
        target =
            stretch_vertex(part, from.text, '\0', field_of(second, take_number(second).length));
    }
    return stretch_link(part, source, target, false);
}

static inline bool add_row(stretch *part, edge_array *edges, const number_row *each,
                           recent_source *recent) {
    uint32_t source = *each->slots[SOURCE];
    uint32_t target = *each->slots[TARGET];
    if (!source || !target || edges->count >= MIN(edges->capacity, GRAPH_MAX_EDGES)) {
        return add_other_row(part, each, recent);
    }
    edges->items[edges->count++] = (bugge_edge){source - 1, target - 1};
    return true;
}

static inline const uint32_t *fetch_slot(const reader *in, number id) {
    static const uint32_t UNLISTED = 0;
    const uint32_t *slot = id.value < in->number_bound ? in->by_number + id.value : &UNLISTED;
    prefetch(slot);
    return slot;
}

const char *read_number_rows(stretch *part, const char *line, const char *stop) {
    const reader *in = part->in;
    edge_array *edges = part->edges;
    char delimiter = *part->layout->delimiter;
    size_t widest = part->layout->header ? part->layout->names.cut.taken : SIZE_MAX;
    recent_source recent = {field_of("", 0), NO_NAME};
    number_row waiting[DELAY];
    size_t count = 0;
    for (; line < stop; count++) {
        number from = take_number(line);
        const char *gap = line + from.length;
        if (!from.length || *gap != delimiter) {
            break;
        }
        number to = take_number(gap + 1);
        size_t width = 2;
        const char *end = skip_extras(gap + 1 + to.length, delimiter, &width);
        if (!to.length || !end || width > widest) {
            break;
        }
        if (count >= DELAY && !add_row(part, edges, &waiting[count % DELAY], &recent)) {
            return NULL;
        }
        waiting[count % DELAY] = (number_row){line, {fetch_slot(in, from), fetch_slot(in, to)}};
        tally_row(&part->tally, line, width);
        line = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    }
    for (size_t place = count - MIN(count, DELAY); place < count; place++) {
        if (!add_row(part, edges, &waiting[place % DELAY], &recent)) {
            return NULL;
        }
    }
    return line;
}
