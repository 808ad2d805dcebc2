/* GML. A node's id is its number and its label is its name. The format is ASCII, and NetworkX holds
 * it to that, so other characters are written by number. */
#include "write/listing.h"

#include <utf8proc.h>

static bool is_ascii_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* A key is a letter, and then letters, digits and underscores. */
static void put_key(FILE *stream, const char *attribute, const char *taken) {
    const char *key = is_ascii_letter(*attribute) ? listing_attribute(attribute, taken) : "kind";
    putc_unlocked(' ', stream);
    for (; *key; key++) {
        putc_unlocked(is_ascii_letter(*key) || (*key >= '0' && *key <= '9') ? *key : '_', stream);
    }
    putc_unlocked(' ', stream);
}

/* Some readers take a backslash before the closing quote for an escape. */
static void put_string(FILE *stream, const char *text) {
    putc_unlocked('"', stream);
    while (*text) {
        utf8proc_int32_t code = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &code);
        text += MAX(length, 1);
        if (code == '"' || code == '&') {
            fputs_unlocked(code == '"' ? "&quot;" : "&amp;", stream);
        } else if (code < ' ' || code > '~' || (code == '\\' && !*text)) {
            fprintf(stream, "&#%d;", length > 0 ? code : 0xFFFD);
        } else {
            putc_unlocked(code, stream);
        }
    }
    putc_unlocked('"', stream);
}

static void put_number(FILE *stream, const char *before, uint32_t number) {
    number_text room;
    fputs_unlocked(before, stream);
    fputs_unlocked(listing_number(number, &room), stream);
}

static void put_head(const listing *list) {
    const label_table *labels = &list->graph->labels;
    put_number(list->stream, "graph [\n  directed ", !list->graph->info.undirected);
    bool parallel_edges = labels->set_members.count > labels->set_ends.count;
    fputs_unlocked(parallel_edges ? "\n  multigraph 1\n" : "\n", list->stream);
}

static void put_node(const listing *list, uint32_t vertex) {
    put_number(list->stream, "  node [ id ", vertex);
    fputs_unlocked(" label ", list->stream);
    put_string(list->stream, names_get(list->names, vertex));
    for (const vertex_column *column = list->columns; column < list->columns + list->column_count;
         column++) {
        number_text room;
        const char *value = listing_value(column, vertex, &room);
        if (!*value) {
            continue;
        }
        put_key(list->stream, column->name, "id|label");
        if (column->texts) {
            put_string(list->stream, value);
        } else {
            fputs_unlocked(value, list->stream);
        }
    }
    fputs_unlocked(" ]\n", list->stream);
}

static void put_edge(const listing *list, bugge_edge edge, const char *label) {
    put_number(list->stream, "  edge [ source ", edge.source);
    put_number(list->stream, " target ", edge.target);
    if (*label) {
        put_key(list->stream, list->graph->info.edge_attribute, "source|target|id|key|directed");
        put_string(list->stream, label);
    }
    fputs_unlocked(" ]\n", list->stream);
}

const listing_syntax LISTING_GML = {put_head, put_node, put_edge, NULL, "]\n", NULL};
