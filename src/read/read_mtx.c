/* Matrix Market coordinate files. Entry (i, j) is the edge from i to j, whatever its value. */
#include "read/attributes.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    uint64_t rows, columns, entries;
    const char *size_line, *first_entry;
} matrix;

static const char *after_marks(const char *line) {
    return line + strspn(line, "% \t");
}

const char *mtx_banner(const char *text) {
    const char *content = next_content(text);
    for (const char *line = text; line < content; line = next_line(line)) {
        if (starts_with(after_marks(line), "MatrixMarket matrix|MatrixMarket\tmatrix|"
                                           "MatrixMarket vector")) {
            return line;
        }
    }
    return NULL;
}

static bool read_banner(reader *in) {
    const char *banner = mtx_banner(in->text);
    const char *at = banner ? banner : "";
    for (field word = take_word(&at); word.length; word = take_word(&at)) {
        if (field_is(word, "array|vector")) {
            return reader_refuse(in, banner,
                                 "this is a Matrix Market %.*s; only coordinate matrices are read",
                                 SHOWN(word));
        }
        if (field_is(word, "skew-symmetric|hermitian") && !in->options.directed &&
            strcmp(attribute_wanted(in, OF_EDGES), WEIGHT_ATTRIBUTE) == 0) {
            return reader_refuse(in, banner,
                                 "the two halves of a %.*s matrix differ in their values; pass "
                                 "--directed to label the half that is written",
                                 SHOWN(word));
        }
        in->undirected |= field_is(word, "symmetric|skew-symmetric|hermitian");
    }
    return true;
}

/* Network Repository comments the size line out, and then the first line of data is an entry,
 * even if it has three numbers. */
static bool find_size(reader *in, matrix *found) {
    const char *first = next_content(in->text);
    uint64_t given[3] = {0};
    size_t count = take_wholes(first, given, 3);
    *found = (matrix){given[0], given[1], given[2], first, next_line(first)};
    matrix commented = {0};
    for (const char *line = in->text; line < first; line = next_line(line)) {
        uint64_t sizes[3];
        if (take_wholes(after_marks(line), sizes, 3) == 3) {
            commented = (matrix){sizes[0], sizes[1], sizes[2], line, first};
        }
    }
    if (count == 3 && !commented.size_line) {
        return true;
    }
    uint64_t lines = count_content(first);
    if (commented.size_line) {
        bool repeats = found->rows == commented.rows && found->entries == commented.entries;
        if (count != 3 || commented.entries == lines || !(repeats || found->entries + 1 == lines)) {
            reader_note(in, "the size line is commented out");
            *found = commented;
        }
        return true;
    }
    if (count == 2 && given[1] + 1 == lines) {
        *found = (matrix){given[0], given[0], given[1], first, next_line(first)};
        return true;
    }
    return reader_refuse(in, first,
                         "expected Matrix Market's size line, 'rows columns entries'; "
                         "--input-format edges%s reads a file that has none",
                         in->undirected ? " --undirected" : "");
}

static bool add_side(reader *in, char side, uint64_t count) {
    for (uint64_t number = 1; number <= count; number++) {
        char name[24];
        int length = snprintf(name, sizeof name, "%c%" PRIu64, side, number);
        if (!names_add(&in->names, name, (size_t)length)) {
            return reader_no_memory(in);
        }
    }
    return true;
}

static bool add_vertices(reader *in, const matrix *size) {
    bool square = size->rows == size->columns && !in->bipartite;
    if (!reader_check_vertices(in, size->size_line, size->rows + (square ? 0 : size->columns))) {
        return false;
    }
    if (square) {
        for (uint64_t number = 1; number <= size->rows; number++) {
            if (!names_add_number(&in->names, number)) {
                return reader_no_memory(in);
            }
        }
        return true;
    }
    if (!in->bipartite && !in->options.directed && !in->options.undirected) {
        return reader_refuse(in, size->size_line,
                             "the matrix is %" PRIu64 " by %" PRIu64 ", not square; --bipartite "
                             "reads it as edges from rows to columns",
                             size->rows, size->columns);
    }
    in->bipartite = true;
    return add_side(in, 'L', size->rows) && add_side(in, 'R', size->columns);
}

/* Takes an index from 1 to `count` and the comma that some files put after it, or returns 0. */
static uint64_t take_index(const char **at, uint64_t count) {
    const char *c = skip_blanks(*at);
    uint64_t index = 0;
    for (; is_digit(*c) && index <= count; c++) {
        index = 10 * index + (uint64_t)(*c - '0');
    }
    *at = c + (*c == ',');
    return index <= count && (is_blank(*c) || ends_line(*c) || *c == ',') ? index : 0;
}

bool read_mtx(reader *in) {
    matrix size;
    if (!read_banner(in)) {
        return false;
    }
    if (in->undirected && in->bipartite) {
        return reader_refuse(in, NULL,
                             "is a symmetric matrix, to which --bipartite does not apply");
    }
    if (!find_size(in, &size) || !add_vertices(in, &size)) {
        return false;
    }
    uint64_t first_column = in->bipartite ? size.rows : 0;
    bool offered = false;
    for (const char *line = next_content(size.first_entry); *line;) {
        const char *at = line;
        uint64_t i = take_index(&at, size.rows);
        uint64_t j = take_index(&at, size.columns);
        if (!i || !j) {
            return reader_refuse(in, line,
                                 "'%.*s' is no entry of a matrix of %" PRIu64 " by %" PRIu64
                                 "; --input-format edges takes any ids",
                                 SHOWN(rest_of_line(line)), size.rows, size.columns);
        }
        if (!offered && !ends_line(*skip_blanks(at))) {
            offered = true;
            attribute_offer(in, OF_EDGES, field_of_text(WEIGHT_ATTRIBUTE));
        }
        if (!reader_link(in, (uint32_t)(i - 1), (uint32_t)(first_column + j - 1), false) ||
            (reader_has_labels(in, OF_EDGES) &&
             !reader_label_edges(in, line, field_trimmed(rest_of_line(at)), in->edges.count - 1)) ||
            !reader_poll(in, line)) {
            return false;
        }
        line = next_content(next_line(at));
    }
    return reader_check_count(in, size.size_line, size.entries, in->edges.count);
}
