/* libbugge: vertex-replacement grammars of directed graphs (BUGGE; Hibshman, Sikdar and Weninger).
 *
 * Errors     A call that can fail returns a status and, if `error` is not NULL, a one-line message.
 *            The library never prints or exits. A failed call leaves its results NULL.
 * Ownership  The caller frees each handle with its _free function, which accepts NULL. A handle
 *            never refers to another, except that options borrow a trace. A `const` pointer that
 *            a call returns lives as long as the handle that it came from.
 * Threads    Any number of threads may use one handle through `const` parameters at once.
 * Growth     Structs handed out by `const` pointer may gain fields at the end, and enums may gain
 *            values. Options are set by name. */
#ifndef BUGGE_H
#define BUGGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define BUGGE_VERSION "0.1.0"

/* The version of the library that is loaded. */
const char *bugge_version(void);

typedef enum {
    BUGGE_OK = 0,
    BUGGE_STOPPED = 1, /* a limit or the progress callback ended the work early */
    BUGGE_BAD_ARGUMENT = 2,
    BUGGE_BAD_DATA = 3,
    BUGGE_IO_ERROR = 4,
    BUGGE_NO_MEMORY = 5
} bugge_status;

typedef struct {
    char message[1024];
} bugge_error;

typedef struct {
    uint32_t source, target;
} bugge_edge;

typedef struct bugge_options bugge_options;
typedef struct bugge_graph bugge_graph;
typedef struct bugge_model bugge_model;
typedef struct bugge_output bugge_output;
typedef struct bugge_trace bugge_trace;

/* Options. Names and values are the command line's, without the dashes: ("kmax", "8"). A switch
 * takes "true" or "false". Each call reads the options that concern it; NULL means the defaults. */

typedef struct {
    const char *name;
    const char *value;    /* what a value looks like, such as "N"; NULL for a switch */
    const char *fallback; /* the default, or NULL where the help describes it */
    const char *help;
} bugge_option_info;

/* Large graphs and models also report "draw", "build", "unpack", "check", "decode" and "write".
 * These count `done` in units of their own, and run to their end whatever the callback returns. */
typedef struct {
    const char *task; /* "read", "parse" (of a long text), "extract", "count" or "sample" */
    uint64_t done;    /* bytes read, vertices removed, roots counted or null graphs finished */
    uint64_t total;   /* the most that `done` can reach, or 0 if unknown */
    uint64_t steps;   /* of an extraction */
    double seconds;
} bugge_progress;

/* Runs on the thread that made the call, several times a second. Returning false stops the work. */
typedef bool (*bugge_progress_fn)(const bugge_progress *progress, void *context);

bugge_status bugge_options_new(bugge_options **options, bugge_error *error);
bugge_status bugge_options_set(bugge_options *options, const char *name, const char *value,
                               bugge_error *error);
/* Refuses combinations that contradict each other. Every call that takes options does this too. */
bugge_status bugge_options_check(const bugge_options *options, bugge_error *error);
void bugge_options_on_progress(bugge_options *options, bugge_progress_fn callback, void *context);
void bugge_options_free(bugge_options *options);
/* NULL if there is no such option. */
const bugge_option_info *bugge_option_describe(const char *name);

/* Traces: when each parallel job ran, and on which threads. Options only borrow a trace. It records
 * one call at a time, and must not be read or freed during one. */

bugge_status bugge_trace_new(bugge_trace **trace, bugge_error *error);
/* Calls with these options add to `trace`, unless it is NULL. */
void bugge_options_trace(bugge_options *options, bugge_trace *trace);
/* As Chrome trace-event JSON. */
bugge_status bugge_trace_write(const bugge_trace *trace, FILE *stream, bugge_error *error);
/* A projection of the seconds that the recorded work on `task`, such as "extract", would take on
 * that many cores. 0 if there was none, or if memory ran out while recording. */
double bugge_trace_project(const bugge_trace *trace, const char *task, uint32_t threads);
void bugge_trace_free(bugge_trace *trace);

/* Output files. The path is tried on opening, and keeps its old content until the commit. "-" is
 * standard output. Committing and discarding both free the handle. */

bugge_status bugge_output_open(const char *path, bugge_output **output, bugge_error *error);
FILE *bugge_output_stream(bugge_output *output);
bugge_status bugge_output_commit(bugge_output *output, bugge_error *error);
void bugge_output_discard(bugge_output *output);

/* Graphs: simple, directed and immutable. A vertex is an index with a distinct UTF-8 name. */

typedef struct {
    uint32_t vertices;
    uint64_t edges;      /* distinct, and not self-loops */
    uint64_t self_loops; /* vertices that have one */
    uint64_t repeated;   /* edges that the input gave more than once */
    const char *format;  /* of the file that it came from, or NULL */
    const char *notes;   /* how it was read or made, and what was set aside, a line each; or "" */
} bugge_graph_info;

/* Copies its arguments. Without `names`, vertices are named by their index. */
bugge_status bugge_graph_from_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                    const char *const *names, bugge_graph **graph,
                                    bugge_error *error);
/* "-" is standard input. */
bugge_status bugge_graph_read(const char *path, const bugge_options *options, bugge_graph **graph,
                              bugge_error *error);
bugge_status bugge_graph_write(const bugge_graph *graph, FILE *stream, bugge_error *error);
/* `kind` is "tree", "rings", "lattice", "skewed" or "planted", whose notes give its rule. */
bugge_status bugge_graph_synth(const char *kind, const bugge_options *options, bugge_graph **graph,
                               bugge_error *error);
/* `kind` is "er" or "cl". */
bugge_status bugge_graph_null(const bugge_graph *like, const char *kind,
                              const bugge_options *options, bugge_graph **graph,
                              bugge_error *error);
const bugge_graph_info *bugge_graph_describe(const bugge_graph *graph);
/* NULL if there is no such vertex. */
const char *bugge_graph_name(const bugge_graph *graph, uint32_t vertex);
/* The targets of the vertex's edges, ascending and without itself. */
const uint32_t *bugge_graph_successors(const bugge_graph *graph, uint32_t vertex, size_t *count);
void bugge_graph_free(bugge_graph *graph);

/* Sets `sets[k]` to the number of weakly connected sets of k vertices, for each k from kmin to
 * kmax, and the other entries to 0. With BUGGE_STOPPED they are lower bounds. */
bugge_status bugge_count_sets(const bugge_graph *graph, const bugge_options *options,
                              uint64_t *sets, size_t capacity, bugge_error *error);

/* Models: a grammar, and the derivation of one graph from it. Immutable. */

typedef struct {
    uint32_t vertices;
    uint64_t edges;
    uint64_t self_loops;
    uint32_t rules;
    uint64_t steps;
    uint64_t edits;
    uint64_t original_bits, final_bits, best_bits;
    uint64_t best_steps; /* the length of the shortest prefix that has best_bits */
    bool complete;       /* false if the extraction was stopped */
    /* The options that shaped it. */
    uint32_t kmin, kmax;
    int32_t shortcut; /* -1 is none */
    uint32_t batch;   /* 0 is auto */
    const char *objective, *encoding, *stop;
} bugge_model_info;

typedef struct {
    uint32_t size; /* positions are 0..size-1 */
    uint32_t edge_count;
    const bugge_edge *edges;
    uint32_t in_mask, out_mask; /* bit i is position i */
    uint64_t frequency;
    uint64_t edits;
    int64_t bits_saved; /* by all its steps, less the bits of the rule and of its runs */
} bugge_rule;

typedef struct {
    const char *name;
    double seconds;         /* wall time */
    double serial_seconds;  /* the part that stays on one thread however many there are */
    double work_seconds;    /* summed over threads, without the serial part */
    double longest_seconds; /* the longest single task */
    double span_seconds;    /* the longest task of each parallel region, summed */
} bugge_phase;

/* How an extraction went. Phases are timed in detail only under the option "stats". */
typedef struct {
    uint32_t threads;
    double seconds, serial_seconds;
    uint64_t rounds, sets, occurrences, canonical_forms;
    uint32_t phase_count;
    const bugge_phase *const *phases;
} bugge_run_info;

/* With BUGGE_STOPPED, `model` holds the steps so far and decodes exactly. */
bugge_status bugge_extract(const bugge_graph *graph, const bugge_options *options,
                           bugge_model **model, bugge_error *error);
bugge_status bugge_model_read(const char *path, bugge_model **model, bugge_error *error);
/* Reads a file that may be either, and sets the other result to NULL. */
bugge_status bugge_read(const char *path, const bugge_options *options, bugge_graph **graph,
                        bugge_model **model, bugge_error *error);
bugge_status bugge_model_write(const bugge_model *model, FILE *stream, bugge_error *error);
const bugge_model_info *bugge_model_describe(const bugge_model *model);
/* NULL for a model that was read from a file. */
const bugge_run_info *bugge_model_run(const bugge_model *model);
/* Ids count from 0 in order of first use. NULL if there is no such rule. */
const bugge_rule *bugge_model_rule(const bugge_model *model, uint32_t id);
/* The graph that the model was extracted from. */
bugge_status bugge_model_decode(const bugge_model *model, bugge_graph **graph, bugge_error *error);
/* A new random graph from the grammar. */
bugge_status bugge_model_generate(const bugge_model *model, const bugge_options *options,
                                  bugge_graph **graph, bugge_error *error);
void bugge_model_free(bugge_model *model);

/* As the calls without "_with", which stay on the calling thread, but with the options' threads,
 * progress callback and trace. Only the loading of a file can be stopped. */

bugge_status bugge_model_read_with(const char *path, const bugge_options *options,
                                   bugge_model **model, bugge_error *error);
bugge_status bugge_graph_write_with(const bugge_graph *graph, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
bugge_status bugge_model_write_with(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
bugge_status bugge_model_decode_with(const bugge_model *model, const bugge_options *options,
                                     bugge_graph **graph, bugge_error *error);

/* Views of a model. */

/* The whole derivation as JSON. */
bugge_status bugge_model_export(const bugge_model *model, FILE *stream, bugge_error *error);
/* The rules, most frequent first, or one rule's uses: options "format", "top" and "occurrences". */
bugge_status bugge_model_show_rules(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
/* One self-contained HTML page. `title` may be NULL. */
bugge_status bugge_model_report(const bugge_model *model, const char *title,
                                const bugge_options *options, FILE *stream, bugge_error *error);

/* Interesting rules, ranked by their contribution to the KL divergence and written as text or JSON
 * (options "format" and "top"): against null models of a graph, or against other models. */

bugge_status bugge_graph_interesting(const bugge_graph *graph, const bugge_options *options,
                                     FILE *stream, bugge_error *error);
/* Reads the models at `paths` one at a time. */
bugge_status bugge_model_interesting(const bugge_model *model, const char *const *paths,
                                     size_t path_count, const bugge_options *options, FILE *stream,
                                     bugge_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
