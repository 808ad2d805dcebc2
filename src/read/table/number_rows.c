#include "read/table/number_rows.h"

#include "base/prefetch.h"

#include <endian.h>
#include <string.h>

/* Rows whose cache misses overlap. */
enum { BATCH = 32 };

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

/* Out of line, to keep the registers for the usual case. */
__attribute__((noinline)) static uint32_t other_vertex(stretch *part, const char *at,
                                                       size_t length) {
    return stretch_vertex(part, at, '\0', field_of(at, length));
}

static inline bool is_numbered(const reader *in, number id) {
    return id.value < in->number_bound && in->by_number[id.value];
}

static inline uint32_t vertex_of(stretch *part, const reader *in, const char *at, number id) {
    if (is_numbered(in, id)) {
        return in->by_number[id.value] - 1;
    }
    return other_vertex(part, at, id.length);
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
           layout->nonzero == NO_COLUMN && !*in->options.missing;
}

typedef struct {
    const char *line;
    number ends[2];
} number_row;

/* Parses up to BATCH rows, moves `line` past them, and returns how many. */
static inline size_t parse_batch(stretch *part, const char **line, const char *stop,
                                 number_row *rows) {
    const reader *in = part->in;
    char delimiter = *part->layout->delimiter;
    size_t widest = part->layout->header ? part->layout->names.cut.taken : SIZE_MAX;
    const char *at = *line;
    size_t count = 0;
    while (count < BATCH && at < stop) {
        number from = take_number(at);
        const char *gap = at + from.length;
        if (!from.length || *gap != delimiter) {
            break;
        }
        number to = take_number(gap + 1);
        size_t width = 2;
        const char *end = skip_extras(gap + 1 + to.length, delimiter, &width);
        if (!to.length || !end || width > widest) {
            break;
        }
        prefetch(&in->by_number[MIN(from.value, in->number_bound)]);
        prefetch(&in->by_number[MIN(to.value, in->number_bound)]);
        rows[count++] = (number_row){at, {from, to}};
        tally_row(&part->tally, at, width);
        at = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    }
    *line = at;
    return count;
}

const char *read_number_rows(stretch *part, const char *line, const char *stop) {
    const reader *in = part->in;
    edge_array *edges = part->edges;
    const char *previous = NULL;
    uint32_t source = NO_NAME;
    for (size_t count = BATCH; count == BATCH;) {
        number_row rows[BATCH];
        count = parse_batch(part, &line, stop, rows);
        for (const number_row *each = rows; each < rows + count; each++) {
            number from = each->ends[SOURCE];
            /* Lists are mostly sorted by source, which saves hashing a long or new id again. */
            if (is_numbered(in, from) || !previous ||
                memcmp(previous, each->line, from.length + 1) != 0) {
                source = vertex_of(part, in, each->line, from);
            }
            previous = each->line;
            uint32_t target = source == NO_NAME ? NO_NAME
                                                : vertex_of(part, in, each->line + from.length + 1,
                                                            each->ends[TARGET]);
            if (target != NO_NAME && edges->count < MIN(edges->capacity, GRAPH_MAX_EDGES)) {
                edges->items[edges->count++] = (bugge_edge){source, target};
            } else if (!stretch_link(part, source, target, false)) {
                return NULL;
            }
        }
    }
    return line;
}
