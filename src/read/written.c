#include "read/written.h"

#include "read/spelling.h"

uint8_t written_name_needs(const char *name, size_t length) {
    bool quoted = !length || name[0] == ' ' || name[length - 1] == ' ' || strchr("#%{", name[0]) ||
                  starts_with(name, "//|" BYTE_ORDER_MARK);
    bool like_list = false;
    bool odd = !length;
    for (const char *c = name; *c; c++) {
        quoted |= *c == '"' || (unsigned char)*c < ' ';
        like_list |= *c == ' ' || *c == ',' || *c == ';' || *c == '|';
        odd |= (unsigned char)*c < ' ';
    }
    char digits[WHOLE_DIGITS];
    field cell = field_of(name, length);
    bool like_missing = marker_in(cell);
    odd |= like_missing || respell_whole(cell, digits).text != name;
    return (uint8_t)((quoted ? WRITTEN_QUOTED : 0) |
                     (quoted || like_list ? WRITTEN_QUOTED_ALONE : 0) | (odd ? WRITTEN_ODD : 0) |
                     (like_list ? WRITTEN_LIKE_LIST : 0) |
                     (like_missing ? WRITTEN_LIKE_MISSING : 0));
}

/* A header that names a source is taken for one even if a vertex has the same name. */
static bool may_name_source(field name) {
    for (size_t i = 0; i < name.length; i++) {
        if (starts_with(name.text + i, "source|src|from|origin")) {
            return true;
        }
    }
    return false;
}

/* Lines of other notations can have a tab too: "(1<TAB>2)", "v<TAB>1 red", "<a><TAB><b> <c> ." */
static bool may_be_notation(field source, field target) {
    char first = *source.text;
    bool word = source.length > 1 && (is_letter(first) || is_digit(first) || (first & 0x80));
    return first == '(' || first == '[' || field_holds(target, "{") ||
           (!word && (field_holds(source, " ") || field_holds(target, " ")));
}

/* The first row must be an edge beyond doubt, and no header or title. It is one if it has two
 * numbers, or if a later row has its source again or goes on from its target. */
bool starts_plainly(const first_edges *edges) {
    if (!edges->count) {
        return false;
    }
    const field *first = edges->ends[0];
    uint64_t number = 0;
    bool sure = field_whole(first[0], &number) && field_whole(first[1], &number);
    for (size_t i = 0; i < edges->count; i++) {
        const field *ends = edges->ends[i];
        if (is_several_numbers(ends[0]) || is_several_numbers(ends[1])) {
            return false;
        }
        sure |= field_equals(ends[0], first[0])
                    ? !field_equals(ends[1], first[1])
                    : field_equals(ends[1], first[0]) || field_equals(ends[0], first[1]);
    }
    return sure && !may_name_source(first[0]) && !may_name_source(first[1]) &&
           !may_be_notation(first[0], first[1]);
}

const char *plain_delimiter(const char *text) {
    bool csv = field_equals(rest_of_line(text), field_of_text(WRITTEN_CSV_HEADER));
    const char *delimiter = csv ? "," : "\t";
    first_edges edges = {.count = 0};
    row cells = {.next = csv ? next_line(text) : text};
    for (size_t place = 0; place < PLAIN_ROWS && *cells.next; place++) {
        split_row(cells.next, delimiter, &cells);
        if (is_comment(cells.start) || cells.cut.dictionary || cells.cut.bad_quote ||
            cells.filled != cells.cut.taken || cells.filled > 2) {
            return NULL;
        }
        /* The vertices without edges come after all the edges. */
        if (cells.filled == 2 && edges.count == place) {
            memcpy(edges.ends[edges.count++], cells.fields, sizeof *edges.ends);
        } else if (csv || cells.filled == 2 ||
                   (!cells.fields[0].quoted && field_holds(cells.fields[0], ";|, "))) {
            return NULL;
        }
    }
    return starts_plainly(&edges) ? delimiter : NULL;
}
