/* Writes "source<TAB>target" rows, then the vertices that have no edge. A name is quoted, as in
 * CSV, only where it must be. If the reader would take the rows for anything else, as when the
 * first is "from<TAB>to", a first line tells it not to guess. */
#include "base/array.h"
#include "base/status.h"
#include "graph/graph.h"
#include "read/written.h"

#include <string.h>

enum { FLUSH_BYTES = 1 << 16 };

/* What is known of each vertex, besides what its name needs. */
enum { HAS_EDGE = 0x80 };

typedef struct {
    const bugge_graph *graph;
    FILE *stream;
    uint8_t *traits;
    ARRAY(char) pending;
    uint64_t rows;
    bool marked;  /* the first line is needed */
    bool started; /* the head has been judged and written */
} writer;

static void find_traits(writer *out) {
    const bugge_graph *graph = out->graph;
    out->marked = !graph->info.edges && !graph->info.self_loops;
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        out->traits[v] =
            written_name_needs(names_get(&graph->names, v), names_length(&graph->names, v));
        out->traits[v] |= graph->offsets[v] < graph->offsets[v + 1] ? HAS_EDGE : 0;
        out->marked |= (out->traits[v] & WRITTEN_MARKED) != 0;
    }
    for (uint64_t i = 0; i < graph->info.edges; i++) {
        out->traits[graph->targets[i]] |= HAS_EDGE;
    }
    for (uint64_t i = 0; i < graph->info.self_loops; i++) {
        out->traits[graph->self_loops[i]] |= HAS_EDGE;
    }
}

static bool flush(writer *out) {
    if (!out->started && !out->marked &&
        !written_head_needs_mark(out->pending.items, out->pending.count, &out->marked)) {
        return false;
    }
    if (!out->started && out->marked) {
        (void)fputs(WRITTEN_MARK "\n", out->stream);
    }
    out->started = true;
    if (out->pending.count) {
        (void)fwrite(out->pending.items, 1, out->pending.count, out->stream);
    }
    out->pending.count = 0;
    return !ferror(out->stream);
}

static bool put_name(writer *out, uint32_t vertex, uint8_t quote_if, char after) {
    const char *name = names_get(&out->graph->names, vertex);
    size_t length = names_length(&out->graph->names, vertex);
    if (!ARRAY_RESERVE(out->pending, out->pending.count + 2 * length + 3)) {
        return false;
    }
    char *to = out->pending.items + out->pending.count;
    if (out->traits[vertex] & quote_if) {
        *to++ = '"';
        for (; *name; name++) {
            *to = '"';
            to += *name == '"';
            *to++ = *name;
        }
        *to++ = '"';
    } else {
        to = mempcpy(to, name, length);
    }
    *to++ = after;
    out->pending.count = (size_t)(to - out->pending.items);
    return true;
}

static bool end_row(writer *out) {
    return ++out->rows < WRITTEN_HEAD_ROWS || out->pending.count < FLUSH_BYTES || flush(out);
}

static bool put_edge(writer *out, uint32_t source, uint32_t target) {
    return put_name(out, source, WRITTEN_QUOTED, '\t') &&
           put_name(out, target, WRITTEN_QUOTED, '\n') && end_row(out);
}

/* False when memory runs out or a write fails. */
static bool put_rows(writer *out) {
    const bugge_graph *graph = out->graph;
    bool fine = true;
    uint64_t loop = 0;
    for (uint32_t v = 0; fine && v < graph->info.vertices; v++) {
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            loop++;
            fine = put_edge(out, v, v);
        }
        for (uint64_t i = graph->offsets[v]; fine && i < graph->offsets[v + 1]; i++) {
            fine = put_edge(out, v, graph->targets[i]);
        }
    }
    for (uint32_t v = 0; fine && v < graph->info.vertices; v++) {
        fine = (out->traits[v] & HAS_EDGE) ||
               (put_name(out, v, WRITTEN_QUOTED_ALONE, '\n') && end_row(out));
    }
    return fine && flush(out);
}

bugge_status bugge_graph_write(const bugge_graph *graph, FILE *stream, bugge_error *error) {
    writer out = {.graph = graph, .stream = stream};
    out.traits = array_alloc(graph->info.vertices, sizeof *out.traits);
    if (!out.traits) {
        return FAIL_NO_MEMORY(error);
    }
    find_traits(&out);
    bool written = put_rows(&out);
    bugge_status status =
        written || ferror(stream) ? stream_status(stream, error) : FAIL_NO_MEMORY(error);
    free(out.traits);
    free(out.pending.items);
    return status;
}
