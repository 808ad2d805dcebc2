/* Writes "source<TAB>target" rows, then the vertices that have no edge. A name is quoted, as in
 * CSV, only where it must be. If the rows could be taken for anything else, as when the first is
 * "from<TAB>to", a first line tells the reader not to guess.
 *
 * Each row that there might be has a place: for each vertex its self-loop and then its edges, and
 * after those each vertex alone. Threads format ranges of places into pieces, a wave at a time,
 * while the calling thread writes the wave before. */
#include "write/edge_list.h"

#include "base/chore.h"
#include "base/pages.h"
#include "base/prefetch.h"
#include "base/status.h"
#include "graph/graph.h"
#include "read/written.h"
#include "write/marking.h"

#include <stdatomic.h>
#include <string.h>

enum {
    TAG_SLICE = 1 << 14,
    PIECE_PLACES = 1 << 13,
    MOST_PIECE_BYTES = 1 << 21,
    PIECES_PER_THREAD = 4,
    LOOK_AHEAD = 24
};

/* What is known of each vertex, besides what its name needs. */
enum { IS_LISTED = 0x20, HAS_LOOP = 0x40, HAS_EDGE = 0x80 };

/* All that a row needs of most vertices, for one cache miss. */
typedef struct {
    char text[14]; /* the name, unless IS_LISTED says that it is too long */
    uint8_t length;
    _Atomic uint8_t traits; /* a target gains HAS_EDGE when its edge is formatted */
} name_tag;

typedef ARRAY(char) piece;

typedef struct {
    uint64_t place;
    uint32_t vertex; /* whose place it is, among the edges */
} cursor;

typedef struct {
    const bugge_graph *graph;
    FILE *stream;
    bugge_error *error;
    bugge_status status; /* of the stream */
    name_tag *tags;
    _Atomic uint8_t needs; /* of all the names together */
    _Atomic size_t longest_name;
    uint64_t edge_places, places;

    uint64_t wave_start, wave_end, piece_places;
    piece *filling, *filled;
    size_t filled_count;
} writer;

static bool tag_slice(void *context, size_t slice, unsigned thread) {
    (void)thread;
    writer *out = context;
    const bugge_graph *graph = out->graph;
    size_t longest = 0;
    uint8_t needs = 0;
    for (size_t v = slice * TAG_SLICE; v < MIN((slice + 1) * TAG_SLICE, graph->info.vertices);
         v++) {
        const char *name = names_get(&graph->names, v);
        size_t length = names_length(&graph->names, v);
        name_tag *tag = &out->tags[v];
        uint8_t traits = written_name_needs(name, length);
        needs |= traits;
        traits |= graph->offsets[v] < graph->offsets[v + 1] ? HAS_EDGE : 0;
        traits |= length > sizeof tag->text ? IS_LISTED : 0;
        tag->length = (uint8_t)MIN(length, sizeof tag->text);
        memcpy(tag->text, name, tag->length);
        atomic_init(&tag->traits, traits);
        longest = MAX(longest, length);
    }
    out->needs |= needs;
    for (size_t old = out->longest_name;
         longest > old && !atomic_compare_exchange_weak(&out->longest_name, &old, longest);) {
    }
    return true;
}

static char *put_listed_name(char *to, const char *name, bool quoted) {
    if (!quoted) {
        return stpcpy(to, name);
    }
    *to++ = '"';
    for (; *name; name++) {
        *to = '"';
        to += *name == '"';
        *to++ = *name;
    }
    *to++ = '"';
    return to;
}

static inline char *put_name(const writer *out, char *to, uint32_t vertex, uint8_t quote_if,
                             char after) {
    name_tag *tag = &out->tags[vertex];
    uint8_t traits = atomic_load_explicit(&tag->traits, memory_order_relaxed);
    if (traits & (quote_if | IS_LISTED)) {
        to = put_listed_name(to, names_get(&out->graph->names, vertex), traits & quote_if);
    } else {
        memcpy(to, tag->text, sizeof tag->text);
        to += tag->length;
    }
    if (!(traits & HAS_EDGE)) {
        atomic_store_explicit(&tag->traits, traits | HAS_EDGE, memory_order_relaxed);
    }
    *to++ = after;
    return to;
}

/* The most that put_place touches. */
static size_t row_bytes(const writer *out) {
    return 2 * (2 * out->longest_name + 3) + sizeof(name_tag);
}

/* Puts the cursor's row, if there is one, and moves on. Returns the end of the text. */
static inline char *put_place(const writer *out, cursor *at, char *to) {
    const bugge_graph *graph = out->graph;
    uint64_t place = at->place++;
    if (place >= out->edge_places) {
        uint32_t vertex = (uint32_t)(place - out->edge_places);
        bool alone = !(out->tags[vertex].traits & HAS_EDGE);
        return alone ? put_name(out, to, vertex, WRITTEN_QUOTED_ALONE, '\n') : to;
    }
    uint32_t source = at->vertex;
    uint32_t target = source;
    uint64_t next_edge = place - source;
    at->vertex += next_edge == graph->offsets[source + 1];
    if (next_edge > graph->offsets[source]) {
        target = graph->targets[next_edge - 1];
        prefetch(&out->tags[graph->targets[MIN(next_edge + LOOK_AHEAD, graph->info.edges - 1)]]);
    } else if (!(out->tags[source].traits & HAS_LOOP)) {
        return to;
    }
    if (graph->info.undirected && target < source) {
        return to;
    }
    to = put_name(out, to, source, WRITTEN_QUOTED, '\t');
    return put_name(out, to, target, WRITTEN_QUOTED, '\n');
}

/* Adds the places from `at` up to before `end`. */
static bool put_places(const writer *out, cursor at, uint64_t end, piece *rows) {
    piece text = *rows;
    size_t room = row_bytes(out);
    while (at.place < end && ARRAY_RESERVE(text, text.count + room) && text.items) {
        text.count = (size_t)(put_place(out, &at, text.items + text.count) - text.items);
    }
    *rows = text;
    return at.place == end;
}

static cursor cursor_at(const bugge_graph *graph, uint64_t place) {
    uint32_t low = 0;
    for (uint32_t high = graph->info.vertices; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(graph->offsets[middle] + middle <= place ? &low : &high) = middle;
    }
    return (cursor){place, low};
}

/* For the calling thread. */
static void write_piece(writer *out, const piece *rows) {
    if (out->status == BUGGE_OK && rows->count &&
        (fwrite(rows->items, 1, rows->count, out->stream) < rows->count || ferror(out->stream))) {
        out->status = stream_status(out->stream, out->error);
    }
}

static void write_filled(writer *out) {
    for (size_t i = 0; i < out->filled_count; i++) {
        write_piece(out, &out->filled[i]);
    }
    out->filled_count = 0;
}

void edge_list_mark(const bugge_graph *graph, FILE *stream) {
    (void)fputs(graph->info.undirected ? WRITTEN_MARK "\n# undirected\n" : WRITTEN_MARK "\n",
                stream);
}

static bool fill_piece(void *context, size_t index, unsigned thread) {
    writer *out = context;
    if (thread == 0) {
        write_filled(out);
    }
    cursor at = cursor_at(out->graph, out->wave_start + index * out->piece_places);
    out->filling[index].count = 0;
    return put_places(out, at, MIN(at.place + out->piece_places, out->wave_end),
                      &out->filling[index]);
}

/* No wave holds both edges and lone vertices, since the edges tell which vertices are alone. */
static bool write_waves(chore *chore, writer *out) {
    size_t width = PIECES_PER_THREAD * (size_t)chore->threads;
    piece *pieces = array_zeroed(2 * width, sizeof *pieces);
    if (!pieces) {
        return false;
    }
    out->piece_places = MIN(PIECE_PLACES, MOST_PIECE_BYTES / row_bytes(out));
    bool fine = true;
    for (size_t wave = 0; fine && out->status == BUGGE_OK && out->wave_end < out->places; wave++) {
        out->wave_start = out->wave_end;
        uint64_t limit = out->wave_start < out->edge_places ? out->edge_places : out->places;
        uint64_t places = MIN(width * out->piece_places, limit - out->wave_start);
        size_t count = chore_tasks(places, out->piece_places);
        out->wave_end += places;
        out->filling = pieces + wave % 2 * width;
        fine = chore_for(chore, fill_piece, out, count, places);
        write_filled(out);
        out->filled = out->filling;
        out->filled_count = fine ? count : 0;
    }
    write_filled(out);
    for (size_t i = 0; i < 2 * width; i++) {
        free(pieces[i].items);
    }
    free(pieces);
    return fine;
}

static bool write_rows(chore *chore, void *context) {
    writer *out = context;
    const bugge_graph_info *info = &out->graph->info;
    (void)chore_for(chore, tag_slice, out, chore_tasks(info->vertices, TAG_SLICE), info->vertices);
    for (uint64_t i = 0; i < info->self_loops; i++) {
        out->tags[out->graph->self_loops[i]].traits |= HAS_LOOP;
    }
    if (!is_plain_list(out->graph, out->needs)) {
        edge_list_mark(out->graph, out->stream);
    }
    return write_waves(chore, out);
}

bugge_status edge_list_write(const bugge_graph *graph, const bugge_options *options, FILE *stream,
                             bugge_error *error) {
    const bugge_graph_info *info = &graph->info;
    writer out = {graph, stream, error, .tags = pages_alloc(info->vertices, sizeof(name_tag)),
                  .edge_places = info->edges + info->vertices};
    out.places = out.edge_places + info->vertices;
    chore_plan plan = {"write", "write", out.places + info->vertices};
    bool written = out.tags && chore_run(options, plan, write_rows, &out);
    free(out.tags);
    if (out.status != BUGGE_OK) {
        return out.status;
    }
    return written ? stream_status(stream, error) : FAIL_NO_MEMORY(error);
}
