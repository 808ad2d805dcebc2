/* What the graph readers share: the text, the graph so far, the notes and the first failure.
 *
 * A file is loaded whole and turned into UTF-8 before it is parsed, so a pipe is examined as
 * thoroughly as a file. A function that returns false, NULL or NO_NAME has set `status` and the
 * message. One thread calls a reader's functions; those that take it as `const` may be called by
 * the tasks of its jobs too. */
#ifndef BUGGE_READ_READER_H
#define BUGGE_READ_READER_H

#include "base/options.h"
#include "base/pages.h"
#include "base/team.h"
#include "graph/graph.h"
#include "graph/label_column.h"
#include "read/rows.h"

typedef struct {
    uint64_t text_bytes; /* after inflating */
    uint64_t line_bytes;
    uint64_t inflated_bytes;    /* past this, gzip may inflate only MAX_INFLATION times */
    uint64_t unlisted_vertices; /* that a header may declare beyond one for each byte of text */
    size_t task_bytes;          /* of text in one task of a parallel job */
    double task_seconds;        /* a guess at such a task */
} read_limits;

#define READ_LIMITS \
    ((read_limits){UINT64_C(64) << 30, 256 << 20, 64 << 20, 10000000, 128 << 10, 1e-4})

enum {
    MAX_INFLATION = 300,
    MAX_NESTING = 1000,
    TEXT_PADDING = 16, /* NULs after the text, so that a scan may load whole words */
    POLL_BYTES = 1 << 20
};

enum { SOURCE, TARGET };
enum { OF_VERTICES, OF_EDGES };

/* "vertex" or "edge", as in the names of options. */
static inline const char *kind_word(int kind) {
    return kind == OF_EDGES ? "edge" : "vertex";
}

#define FETCH_AGAIN "the download probably failed, so fetch the raw file again"

typedef ARRAY(char) byte_array;

/* As many names as a message has room for. */
typedef struct {
    char names[20][40];
    size_t count;
    bool more;
} attribute_list;

typedef struct {
    const char *label; /* the path, or "standard input" */
    bool is_folder;
    bugge_options options;
    read_limits limits;
    bugge_error *error;
    bugge_status status;

    byte_array bytes;
    const char *text, *end; /* within `bytes`; UTF-8 with no NUL before `end` */
    bugge_progress progress;
    double started;
    const char *polled;
    bool parsing; /* progress counts the bytes parsed, and no longer those loaded */

    /* A name that is a plain number below `number_bound` is in `by_number`, as its vertex plus
     * one, and any other is in `index`. */
    name_list names;
    name_index index;
    uint32_t *by_number;
    size_t number_bound;
    edge_array edges;
    /* By OF_VERTICES and OF_EDGES. Items past a column's end have the missing label. */
    label_column labels[2];
    attribute_list offered[2];
    /* Of a collection, as in graph_draft. The attribute of `graphs` is the heading of --graph. */
    label_column graphs, classes;
    bool undirected; /* the file says so of all its edges */
    bool bipartite;  /* the file or the user says so */

    byte_array scratch;
    const char *delimiter; /* its name, if the file is a list */
    char notes[4096];
} reader;

/* `at` points into the text and gives the message its line, or is NULL. Returns false. */
bool reader_refuse(reader *in, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool reader_no_memory(reader *in);
void reader_note(reader *in, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Notes "set aside 3 things", unless `count` is 0. `thing` is the singular. */
void reader_set_aside(reader *in, uint64_t count, const char *thing, const char *remark);
/* Notes how many of the edges were two-way, in a format that says so edge by edge. */
void reader_note_two_way(reader *in, uint64_t two_way, uint64_t edges);
/* Notes where the edges' ends came from, and the first edge. */
void reader_note_first_edge(reader *in, const char *source, const char *target);
/* Takes time in proportion to the text before `at`. */
size_t reader_line(const reader *in, const char *at);
/* Compares the number of edges that the line `at` declares with the number found. */
bool reader_check_count(reader *in, const char *at, uint64_t declared, uint64_t found);
/* Whether the file's name ends in one of the `|`-separated extensions, before any ".gz". */
bool reader_named(const reader *in, const char *extensions);

/* Whether the user has named a column. */
static inline bool reader_has_columns(const reader *in) {
    return *in->options.source || *in->options.target;
}

/* The delimiter, if the text is a plain list (see written.h) and no option says how it is laid out.
 * Otherwise NULL. */
const char *reader_plain_delimiter(const reader *in);

/* How many threads that much text is worth. */
unsigned reader_threads(const reader *in, size_t bytes);
/* Runs `body` with a team that nothing halts: it reports progress itself, between jobs. */
bool reader_share(reader *in, unsigned threads, team_body body, void *context);
/* For such a body: runs `count` tasks, in any order. */
void reader_for(const reader *in, team *team, void (*task)(void *, size_t, unsigned), void *context,
                size_t count);

/* Calls the progress callback. */
bool reader_report(reader *in);
/* Does so if `at` is far from the last place that did. */
static inline bool reader_poll(reader *in, const char *at) {
    if (at >= in->polled && at - in->polled < POLL_BYTES) {
        return true;
    }
    in->polled = at;
    in->progress.done = in->parsing ? (uint64_t)(at - in->text) : in->progress.done;
    return reader_report(in);
}

static inline field name_field(const name_list *names, uint32_t vertex) {
    return field_of(names_get(names, vertex), names_length(names, vertex));
}

/* If the name has doubled quotes to undo, or `side` to go before it, points it to such a copy in
 * `buffer`. False, with no message, when memory runs out. */
bool spell_name(byte_array *buffer, char side, field *name);

/* Drops any vertices and edges, and gets ready for new ones. */
bool reader_begin_graph(reader *in);
/* The vertex of this name, which is added if it is new. `at` is for messages. */
uint32_t reader_vertex(reader *in, const char *at, field name);
/* Likewise on one side of a bipartite graph: the name gets `side` before it. */
uint32_t reader_side_vertex(reader *in, const char *at, char side, field name);
/* What goes before the name at that end of an edge: 'L' or 'R' in a bipartite graph, else NUL. */
static inline char reader_side(const reader *in, int end) {
    return (char)(!in->bipartite ? '\0' : end == SOURCE ? 'L' : 'R');
}
/* Sets `vertices` to the vertex of each name in turn. They are within the limits. */
bool reader_vertices(reader *in, const name_list *names, uint32_t *vertices);
/* NO_NAME, without failing, if there is no such vertex. */
uint32_t reader_find(const reader *in, field name);
/* Refuses a declared number of vertices that is past the limit. */
bool reader_check_vertices(reader *in, const char *at, uint64_t declared);
/* Whether an edge that the file marks as two-way needs its opposite added, under the options. */
static inline bool reader_adds_opposite(const reader *in, bugge_edge edge) {
    return edge.source != edge.target && !in->options.directed && !in->options.undirected;
}
/* Adds an edge. Fails if either end is NO_NAME. The options overrule `two_way`. */
bool reader_link(reader *in, uint32_t source, uint32_t target, bool two_way);
/* Frees all but the names, edges and labels. */
void reader_drop_text(reader *in);
void reader_free(reader *in);

/* The stages, in order. */

/* Opens a file without waiting for a writer, if it is a pipe. */
bugge_status open_input(const char *path, int *descriptor, bugge_error *error);
/* Fills `bytes` from the descriptor, inflating gzip. */
bool load_bytes(reader *in, int descriptor);
/* Sets `text` and `end`. */
bool decode_text(reader *in);
/* Refuses, by name, the binary format whose signature starts `bytes`, if any does. */
bool refuse_binary(reader *in);
/* Likewise for the text formats that are not read. */
bool refuse_foreign(reader *in);
/* Sets `format` to one of INPUT_*. INPUT_AUTO stands for a table of any kind. */
bool detect_format(reader *in, uint64_t *format);

/* Sets `format` to the kind of table that was read. */
bool read_table(reader *in, uint64_t *format);
bool read_ntriples(reader *in);
bool read_mtx(reader *in);
bool read_gml(reader *in);
bool read_graphml(reader *in);
bool read_pajek(reader *in);
bool read_gspan(reader *in);
bool read_subdue(reader *in);

/* The Matrix Market banner among the first comments, or NULL. */
const char *mtx_banner(const char *text);
/* INPUT_GSPAN, INPUT_SUBDUE or INPUT_AUTO. */
uint64_t detect_records(const char *text);
bool looks_like_gml(const char *text);
bool looks_like_ntriples(const char *text);

/* bugge_read for an open descriptor and any limits. `model` may be NULL. */
bugge_status read_descriptor(int descriptor, const char *label, const bugge_options *options,
                             read_limits limits, bugge_graph **graph, bugge_model **model,
                             bugge_error *error);

#endif
