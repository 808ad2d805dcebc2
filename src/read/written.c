#include "read/written.h"

#include "read/table/doubts.h"
#include "read/table/layout.h"
#include "read/table/values.h"
#include "read/table/words.h"

#include <string.h>

uint8_t written_name_needs(const char *name, size_t length) {
    bool quoted = !length || name[0] == ' ' || name[length - 1] == ' ' || strchr("#%{", name[0]) ||
                  starts_with(name, "//|" BYTE_ORDER_MARK);
    bool quoted_alone = false;
    bool marked = !length;
    for (const char *c = name; *c; c++) {
        quoted |= *c == '"' || (unsigned char)*c < ' ';
        quoted_alone |= *c == ' ' || *c == ',' || *c == ';' || *c == '|';
        marked |= *c == '\r' || *c == '\n';
    }
    char digits[WHOLE_DIGITS];
    field cell = field_of(name, length);
    bool doubtful = quoted_alone || marker_in(cell) || respell_whole(cell, digits).text != name;
    return (uint8_t)((doubtful ? WRITTEN_DOUBTFUL : 0) | (quoted ? WRITTEN_QUOTED : 0) |
                     (quoted || quoted_alone ? WRITTEN_QUOTED_ALONE : 0) |
                     (marked ? WRITTEN_MARKED : 0) | (marker_in(cell) ? WRITTEN_LIKE_MISSING : 0));
}

/* Whether each name would be read as it is. */
static bool keeps_names(reader *in, const table_layout *layout, const name_list *names) {
    for (uint32_t vertex = 0; vertex < names->starts.count; vertex++) {
        char digits[WHOLE_DIGITS];
        field name = name_field(names, vertex);
        for (int end = 0; end < 2; end++) {
            if (is_missing(in, layout, end, name) ||
                (layout->styles[end].wholes && respell_whole(name, digits).text != name.text)) {
                return false;
            }
        }
        if (reader_vertex(in, NULL, name) == NO_NAME) {
            return false;
        }
    }
    return !find_list_separator(in);
}

/* Puts the head to the reader itself, so that the two cannot drift apart. */
bool written_head_needs_mark(const char *head, size_t size, const name_list *names, bool *needed) {
    reader in = {.label = "", .limits = READ_LIMITS};
    (void)options_resolve(NULL, &in.options, NULL);
    in.bytes.items = array_copy(head, size, 1);
    if (!in.bytes.items) {
        return false;
    }
    in.bytes.count = in.bytes.capacity = size;
    uint64_t format = INPUT_AUTO;
    table_layout layout;
    table_sample sample = {0};
    *needed = !decode_text(&in) || !detect_format(&in, &format) || format != INPUT_AUTO ||
              !find_layout(&in, &layout, &sample) || *layout.delimiter != '\t' ||
              layout.first != in.bytes.items || layout.ends[SOURCE] != 0 ||
              layout.ends[TARGET] != 1 || !doubt_markers(&in, &sample, &layout) ||
              (names && !keeps_names(&in, &layout, names));
    sample_free(&sample);
    reader_free(&in);
    return in.status != BUGGE_NO_MEMORY;
}

/* Whether an edge's row would repeat the header. */
static bool leads_to_target(const bugge_graph *graph, uint32_t source) {
    for (uint64_t at = graph->offsets[source]; at < graph->offsets[source + 1]; at++) {
        if (strcmp(names_get(&graph->names, graph->targets[at]), "target") == 0) {
            return true;
        }
    }
    return false;
}

static bool is_misread_in_csv(const bugge_graph *graph, uint32_t vertex) {
    char digits[WHOLE_DIGITS];
    field name = name_field(&graph->names, vertex);
    if (!name.length || field_holds(name, "\r\n") ||
        respell_whole(name, digits).text != name.text) {
        return true;
    }
    return strcmp(name.text, "source") == 0 && leads_to_target(graph, vertex);
}

/* Whether a vertex without edges would pass for a row of totals, or for a row in quotes. Also true
 * if memory runs out. */
static bool has_odd_lone_vertex(const bugge_graph *graph) {
    bool *entered = array_zeroed(graph->info.vertices, sizeof *entered);
    bool odd = !entered;
    for (uint64_t at = 0; !odd && at < graph->info.edges; at++) {
        entered[graph->targets[at]] = true;
    }
    for (uint32_t vertex = 0; !odd && vertex < graph->info.vertices; vertex++) {
        field name = name_field(&graph->names, vertex);
        odd = !entered[vertex] && graph->offsets[vertex] == graph->offsets[vertex + 1] &&
              (is_called(name, TOTAL_NAMES) || field_holds(name, ","));
    }
    free(entered);
    return odd;
}

bool written_csv_needs_mark(const bugge_graph *graph) {
    reader in = {.label = "", .limits = READ_LIMITS};
    bool needed = !graph->info.edges;
    bool lists = false;
    for (uint32_t vertex = 0; !needed && vertex < graph->info.vertices; vertex++) {
        needed = is_misread_in_csv(graph, vertex);
        lists |= field_holds(name_field(&graph->names, vertex), ";|, ");
    }
    for (uint32_t vertex = 0; lists && !needed && vertex < graph->info.vertices; vertex++) {
        needed = reader_vertex(&in, NULL, name_field(&graph->names, vertex)) == NO_NAME;
    }
    needed = needed || find_list_separator(&in) || has_odd_lone_vertex(graph);
    reader_free(&in);
    return needed;
}
