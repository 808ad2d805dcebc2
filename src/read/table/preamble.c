#include "read/table/preamble.h"

#include "read/table/words.h"
#include "read/written.h"

#include <string.h>

/* "Undirected graph: ..." as SNAP has it, or a list of adjectives: "Unweighted, undirected". */
static bool says_undirected(const char *comment) {
    if (starts_with(comment, "undirected graph")) {
        return true;
    }
    bool said = false;
    for (field word = take_word(&comment); word.length; word = take_word(&comment)) {
        said |= is_called(word, "undirected");
        if (!is_called(word, "undirected|weighted|unweighted|signed|graph|network|and")) {
            return false;
        }
    }
    return said;
}

/* KONECT opens with "% sym unweighted", and then perhaps "% edges vertices vertices". Copies
 * of its files have "% directed unweighted". */
static void read_konect(reader *in, table_layout *layout, const char *line, const char *comment) {
    uint64_t sizes[3];
    const char *rest = comment;
    field kind = take_word(&rest);
    field weights = take_word(&rest);
    bool reworded = field_is(kind, "directed|undirected|bipartite") &&
                    field_is(weights, "unweighted|weighted|positive|posweighted|signed|dynamic");
    if (!layout->konect && (reworded || field_is(kind, "sym|asym|bip"))) {
        layout->konect = true;
        layout->dynamic = field_is(weights, "dynamic");
        in->bipartite |= field_is(kind, "bip|bipartite");
        in->undirected = !field_is(kind, "asym|directed");
    } else if (layout->konect && !layout->count_line && take_wholes(comment, sizes, 3) == 3) {
        layout->count_line = line;
        layout->declared_edges = sizes[0];
        layout->declared_vertices = sizes[1] + (in->bipartite ? sizes[2] : 0);
    }
}

/* Takes `key` and the number after it. */
static bool take_count(const char **at, const char *key, uint64_t *count) {
    const char *start = *at + strspn(*at, ", \t");
    if (!starts_with(start, key)) {
        return false;
    }
    *at = start + strlen(key);
    field number = take_word(at);
    number.length -= number.length && number.text[number.length - 1] == ',';
    return field_whole(number, count);
}

/* SNAP has "# Nodes: 7115 Edges: 103689", with or without the spaces after the colons. */
static void read_snap(table_layout *layout, const char *line, const char *comment) {
    uint64_t vertices = 0;
    uint64_t edges = 0;
    if (take_count(&comment, "nodes:", &vertices) && take_count(&comment, "edges:", &edges)) {
        layout->count_line = line;
        layout->declared_vertices = vertices;
        layout->declared_edges = edges;
    }
}

void read_preamble(reader *in, table_layout *layout) {
    layout->first = next_content(in->text);
    layout->marked = starts_with(in->text, WRITTEN_MARK) || has_csv_mark(in->text);
    for (const char *line = in->text; line < layout->first; line = next_line(line)) {
        const char *comment = line + strspn(line, "#%/ \t");
        if (ends_line(*comment)) {
            continue;
        }
        layout->last_comment = comment;
        if (*line == '%') {
            read_konect(in, layout, line, comment);
        }
        read_snap(layout, line, comment);
        in->undirected |= says_undirected(comment);
        layout->networkx |= starts_with(line, NETWORKX_DATE);
    }
}
