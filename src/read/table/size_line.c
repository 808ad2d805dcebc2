#include "read/table/size_line.h"

/* Whether exactly `wanted` rows follow, each with two ends; with ids up to `largest`, if that is
 * not 0. */
static bool rows_follow(const reader *in, const table_layout *layout, const char *rest,
                        uint64_t wanted, uint64_t largest) {
    if (!wanted || wanted > (uint64_t)(in->end - rest) / 3) {
        return false;
    }
    uint64_t rows = 0;
    for (const char *line = rest; *line; line = next_content(next_line(line)), rows++) {
        cutter cut = {.at = line, .delimiter = largest ? " " : layout->delimiter};
        for (int end = 0; end < 2; end++) {
            field name;
            uint64_t id = 0;
            if (rows == wanted || !take_field(&cut, &name) ||
                (largest && (!field_whole(name, &id) || id > largest))) {
                return false;
            }
        }
    }
    return rows == wanted;
}

/* A first line of "m", "n m" or "n n m" gives sizes if exactly m rows follow. A small m could as
 * well be a lone vertex, an edge's target, or the weight of a self-loop. */
void skip_size_line(reader *in, table_layout *layout) {
    uint64_t sizes[3];
    uint64_t second[3];
    size_t count = take_wholes(layout->first, sizes, 3);
    if (!count || layout->header || layout->count_line || layout->konect || layout->networkx ||
        in->options.header == HEADER_NO) {
        return;
    }
    const char *rest = next_content(next_line(layout->first));
    uint64_t edges = sizes[count - 1];
    bool fits = edges >= 3;
    if (count == 2) {
        fits = is_spaced(layout->delimiter) && sizes[0] && edges > sizes[0] && edges >= 10;
    } else if (count == 3) {
        fits = sizes[0] == sizes[1] && sizes[0] > 1 &&
               (edges >= 10 || take_wholes(rest, second, 3) != 3);
    }
    uint64_t vertices = count > 1 ? sizes[0] : 0;
    if (fits && rows_follow(in, layout, rest, edges, vertices)) {
        reader_note(in,
                    "set aside line %zu, which gives the graph's size; --header no reads it as a "
                    "row",
                    reader_line(in, layout->first));
        layout->first = rest;
        layout->declared_vertices = vertices;
    }
}
