/* libbugge: vertex-replacement grammars of graphs (BUGGE; Hibshman, Sikdar and Weninger).
 *
 * Errors     A call that can fail returns a status and, if `error` is not NULL, a one-line message.
 *            A failed call leaves its results NULL. The library never prints or exits, but bliss
 *            may end the process if one of its own small allocations is the first to fail.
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

typedef enum {
    BUGGE_STOP_NONE = 0,
    BUGGE_STOP_REQUEST = 1, /* the progress callback returned false */
    BUGGE_STOP_TIME_LIMIT = 2,
    BUGGE_STOP_MEMORY_LIMIT = 3
} bugge_stop;

/* Of an error that a call has filled, or a copy of the whole struct: why the call returned
 * BUGGE_STOPPED, and the errno behind its failure, which is 0 if no system call failed. */
bugge_stop bugge_error_stop(const bugge_error *error);
int bugge_error_errno(const bugge_error *error);

typedef struct {
    uint32_t source, target;
} bugge_edge;

/* The labels of one edge, in byte order. A missing label is "". */
typedef struct {
    uint32_t count;
    const char *const *labels;
} bugge_label_set;

/* Strings end to end, each with its terminating NUL. `size` is the bytes of them all. */
typedef struct {
    size_t size;
    const char *bytes;
} bugge_texts;

typedef struct bugge_options bugge_options;
typedef struct bugge_graph bugge_graph;
typedef struct bugge_model bugge_model;
typedef struct bugge_groups bugge_groups;
typedef struct bugge_structures bugge_structures;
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

/* The work that an option bears on. */
typedef enum {
    BUGGE_SCOPE_READ = 1,    /* reading a graph from a file */
    BUGGE_SCOPE_BUILD = 2,   /* making one from arrays */
    BUGGE_SCOPE_EXTRACT = 4, /* learning a grammar */
    BUGGE_SCOPE_DRAW = 8,    /* drawing a synthetic, null or generated graph */
    BUGGE_SCOPE_SAMPLE = 16, /* sampling the graphs that a model's rules are ranked against */
    BUGGE_SCOPE_SHOW = 32    /* choosing and writing results */
} bugge_scope;

/* Large graphs and models also report "draw", "build", "unpack", "check", "decode" and "write".
 * These count `done` in units of their own. Except in drawing a null graph, they run to their end
 * whatever the callback returns. */
typedef struct {
    const char *task; /* "read", "parse" (a long text), "extract", "evidence", "count", "sample" */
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
/* Lists the options from index 0. NULL past the last. */
const bugge_option_info *bugge_option_at(size_t index);
/* The sum of its bugge_scope values; 0 if there is no such option. */
uint32_t bugge_option_scope(const char *name);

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
 * standard output. A path that ends in ".gz" is compressed, and its stream has no descriptor.
 * Committing and discarding both free the handle. */

bugge_status bugge_output_open(const char *path, bugge_output **output, bugge_error *error);
FILE *bugge_output_stream(bugge_output *output);
bugge_status bugge_output_commit(bugge_output *output, bugge_error *error);
void bugge_output_discard(bugge_output *output);

/* Graphs: simple and immutable. A vertex is an index with a distinct UTF-8 name. An undirected
 * graph holds and counts each edge in both directions, and always gets an undirected grammar. */

typedef struct {
    uint32_t vertices;
    uint64_t edges;      /* distinct, and not self-loops */
    uint64_t self_loops; /* vertices that have one */
    uint64_t repeated;   /* edges that the input gave more than once */
    const char *format;  /* of the file that it came from, or NULL */
    const char *notes;   /* how it was read or made, and what was set aside, a line each; or "" */
    bool undirected;
    /* The distinct labels of vertices, and label sets of edges other than self-loops. */
    uint32_t vertex_labels, edge_labels;
    /* What the labels were called in the input. NULL where the graph has none. */
    const char *vertex_attribute, *edge_attribute;
} bugge_graph_info;

/* Labels for bugge_graph_from_labelled_edges: item i has the label texts[codes[i]]. */
typedef struct {
    const char *attribute; /* NULL means "kind" */
    uint32_t text_count;
    const char *const *texts;
    const uint32_t *codes;
} bugge_label_column;

/* Copies its arguments. Without `names`, vertices are named by their index. */
bugge_status bugge_graph_from_edges(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                                    const char *const *names, bugge_graph **graph,
                                    bugge_error *error);
/* Either column may be NULL. A repeated edge gathers a set of labels. Reads the options "grammar",
 * "vertex-bins" and "edge-bins". */
bugge_status bugge_graph_from_labelled_edges(uint32_t vertices, const bugge_edge *edges,
                                             size_t edge_count, const char *const *names,
                                             const bugge_label_column *vertex_labels,
                                             const bugge_label_column *edge_labels,
                                             const bugge_options *options, bugge_graph **graph,
                                             bugge_error *error);
/* "-" is standard input. */
bugge_status bugge_graph_read(const char *path, const bugge_options *options, bugge_graph **graph,
                              bugge_error *error);
bugge_status bugge_graph_write(const bugge_graph *graph, FILE *stream, bugge_error *error);
/* A table of the vertices, with their labels and the sizes of their groups if they have any. */
bugge_status bugge_graph_write_vertices(const bugge_graph *graph, const bugge_options *options,
                                        FILE *stream, bugge_error *error);
/* `kind` is "tree", "rings", "lattice", "skewed" or "planted", whose notes give its rule. */
bugge_status bugge_graph_synth(const char *kind, const bugge_options *options, bugge_graph **graph,
                               bugge_error *error);
/* `kind` is "er", "cl" or "swap". A limit or the callback stops it, and leaves no graph. */
bugge_status bugge_graph_null(const bugge_graph *like, const char *kind,
                              const bugge_options *options, bugge_graph **graph,
                              bugge_error *error);
const bugge_graph_info *bugge_graph_describe(const bugge_graph *graph);
/* NULL if there is no such vertex. */
const char *bugge_graph_name(const bugge_graph *graph, uint32_t vertex);
/* The targets of the vertex's edges, ascending and without itself. */
const uint32_t *bugge_graph_successors(const bugge_graph *graph, uint32_t vertex, size_t *count);
/* The vertices that have a self-loop, ascending. */
const uint32_t *bugge_graph_self_loops(const bugge_graph *graph, size_t *count);
/* These are NULL if the graph has no such labels, or no such vertex, edge or self-loop. */
const char *bugge_graph_label(const bugge_graph *graph, uint32_t vertex);
const bugge_label_set *bugge_graph_edge_labels(const bugge_graph *graph, uint32_t source,
                                               uint32_t target);
/* By vertex, the input vertices that it stands for. NULL unless decoded with the option "at". */
const uint32_t *bugge_graph_group_sizes(const bugge_graph *graph);
void bugge_graph_free(bugge_graph *graph);

/* Collections: a graph that is made of several, such as molecules, which no edge joins. Any other
 * is a collection of one graph, named "1". */

#define BUGGE_NO_CLASS UINT32_MAX

typedef struct {
    uint32_t graphs, classes;
    /* By vertex, its graph's place in `names`. NULL if the input was no collection. */
    const uint32_t *graph_of;
    /* By graph, a place in `class_names` or BUGGE_NO_CLASS. NULL if no graph has a class. */
    const uint32_t *class_of;
    bugge_texts names;       /* distinct, in input order; a graph may have no vertices */
    bugge_texts class_names; /* in byte order */
} bugge_collection;

/* As bugge_graph_from_labelled_edges, with two more columns. In `graphs` the codes give each
 * vertex's graph, and the texts are the graphs' distinct names, or NULL to number `text_count` of
 * them from 0. `classes` has a code for each graph, where "" is no class, and may be NULL. A vertex
 * is named GRAPH:ID, where ID is its entry in `names` or else its index within its graph. */
bugge_status
bugge_graph_from_collection(uint32_t vertices, const bugge_edge *edges, size_t edge_count,
                            const char *const *names, const bugge_label_column *vertex_labels,
                            const bugge_label_column *edge_labels, const bugge_label_column *graphs,
                            const bugge_label_column *classes, const bugge_options *options,
                            bugge_graph **graph, bugge_error *error);
const bugge_collection *bugge_graph_collection(const bugge_graph *graph);
const bugge_collection *bugge_model_collection(const bugge_model *model);
/* The table that the option "classes" reads. With the option "graph", bugge_graph_write_with and
 * bugge_graph_write_vertices write the tables that go with it. */
bugge_status bugge_graph_write_classes(const bugge_graph *graph, const bugge_options *options,
                                       FILE *stream, bugge_error *error);

/* A copy of a whole graph, for callers to whom a call for each vertex is slow. */
typedef struct {
    bugge_texts names;
    /* A row for each label of each edge, by source and target, and then the self-loops. An
     * undirected edge is listed once, from its lower end. */
    uint64_t rows;
    const bugge_edge *edges;
    /* By vertex and by row, the label's place among the texts. NULL if there are no such labels. */
    const uint32_t *vertex_labels, *edge_labels;
    bugge_texts vertex_texts, edge_texts;
} bugge_arrays;

bugge_status bugge_graph_arrays(const bugge_graph *graph, const bugge_options *options,
                                const bugge_arrays **arrays, bugge_error *error);
void bugge_arrays_free(const bugge_arrays *arrays);

/* Chooses the source and target columns of a table in memory, as bugge_graph_read does for a file.
 * `cells` has the columns' names and then `rows` rows, which may be a sample of a longer table.
 * Reads the options "source", "target" and "edge-label". Sets `ends` to two columns, counted from
 * 0, and `plain` to whether they plainly win or are only the likeliest. BUGGE_BAD_DATA means that
 * the table is something else, such as a matrix or a table of vertices. */
bugge_status bugge_table_ends(const char *const *cells, size_t columns, size_t rows,
                              const bugge_options *options, size_t ends[2], bool *plain,
                              bugge_error *error);

/* Sets `sets[k]` to the number of weakly connected sets of k vertices, for each k from kmin to
 * kmax, and the other entries to 0. With BUGGE_STOPPED they are lower bounds. */
bugge_status bugge_count_sets(const bugge_graph *graph, const bugge_options *options,
                              uint64_t *sets, size_t capacity, bugge_error *error);

/* Models: a grammar, and the derivation of one graph from it. Immutable. */

typedef struct {
    uint32_t vertices;
    uint64_t edges; /* an undirected one counts once, here and in rules, edits and the remainder */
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
    bool undirected;
    /* As in bugge_graph_info. */
    uint32_t vertex_labels, edge_labels;
    const char *vertex_attribute, *edge_attribute;
    bugge_texts names; /* of the vertices */
} bugge_model_info;

typedef struct {
    uint32_t size; /* positions are 0..size-1 */
    uint32_t edge_count;
    const bugge_edge *edges;
    uint32_t in_mask, out_mask; /* bit i is position i */
    uint64_t frequency;
    uint64_t edits;
    int64_t bits_saved; /* by all its steps, less the bits of the rule and of its runs */
    uint64_t literal;   /* uses whose members are all input vertices, not groups */
    /* NULL where the graph has no such labels. */
    const char *const *labels;                 /* by position */
    const bugge_label_set *const *edge_labels; /* one for each of `edges` */
    uint32_t head; /* the position whose label the replaced vertex has */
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
/* Vertices are numbered as in the graph that was extracted from. NULL if there is no such vertex.
 */
const char *bugge_model_name(const bugge_model *model, uint32_t vertex);
/* A step's members by position, or NULL if there is no such step. Also gives its rule, and the
 * member whose number the contracted vertex keeps. */
const uint32_t *bugge_model_step(const bugge_model *model, uint64_t step, uint32_t *rule,
                                 uint32_t *survivor);
/* The edges that a step deletes, adds or relabels before it contracts; NULL if none. */
const bugge_edge *bugge_model_edits(const bugge_model *model, uint64_t step, size_t *count);
/* The graph that the model was extracted from. */
bugge_status bugge_model_decode(const bugge_model *model, bugge_graph **graph, bugge_error *error);
/* A new random graph from the grammar. A model of the objective "evidence" keeps its steps and has
 * its loose edges redrawn, unless the option "vertices" is set. */
bugge_status bugge_model_generate(const bugge_model *model, const bugge_options *options,
                                  bugge_graph **graph, bugge_error *error);
void bugge_model_free(bugge_model *model);

/* As the calls without "_with", which stay on the calling thread, but with the options' threads,
 * progress callback and trace. Only the loading of a file can be stopped. A graph is written in the
 * "output-format". With "at", decoding gives the graph of groups that those steps leave. */

bugge_status bugge_model_read_with(const char *path, const bugge_options *options,
                                   bugge_model **model, bugge_error *error);
bugge_status bugge_graph_write_with(const bugge_graph *graph, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
bugge_status bugge_model_write_with(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
bugge_status bugge_model_decode_with(const bugge_model *model, const bugge_options *options,
                                     bugge_graph **graph, bugge_error *error);

/* Evidence: the bits that a grammar saves over a code that knows only the graph's degrees. */

typedef struct {
    double degrees, grammar; /* the strict count with no steps, and with all the model's */
    double bits;             /* the first less the second */
    const double *shares;    /* by rule id; they add up to `bits` */
    const char *verdict;     /* sentences for a person when there is no evidence, else "" */
} bugge_evidence;

/* Counts it on the first call, and keeps it with the model. `graph` is the one that the model was
 * extracted from, or NULL to decode that, which takes several times as long as the count. A limit
 * or the progress callback stops the count of a large graph, but not the decoding. */
bugge_status bugge_model_evidence(const bugge_model *model, const bugge_graph *graph,
                                  const bugge_options *options, const bugge_evidence **evidence,
                                  bugge_error *error);

/* Groups: the input vertices that some steps have contracted into one. */

/* Each array has an entry for each input vertex. */
typedef struct {
    uint32_t vertices, groups;
    uint64_t steps;        /* that were taken */
    const uint32_t *group; /* the member whose name its group goes by */
    const uint32_t *size;  /* of its group */
    /* Of the first step that held it, or UINT32_MAX if none did. */
    const uint32_t *step, *rule, *position;
} bugge_groups_info;

/* After the steps that the option "at" names, by default the best prefix. Under the objective
 * "evidence" that is all of them. */
bugge_status bugge_model_groups(const bugge_model *model, const bugge_options *options,
                                bugge_groups **groups, bugge_error *error);
const bugge_groups_info *bugge_groups_describe(const bugge_groups *groups);
void bugge_groups_free(bugge_groups *groups);

/* Uses: the steps of a model, sorted by rule and then in their own order. */

typedef struct {
    /* By rule id, with one entry more for the end: where its part of the arrays below starts. */
    const uint64_t *first_use, *first_member;
    const uint32_t *step, *survivor; /* by use, as in bugge_model_step */
    /* By use and position: the member, and how many input vertices it stood for until then. */
    const uint32_t *member, *member_size;
} bugge_uses;

/* Of all the steps, or of those that the option "at" names. */
bugge_status bugge_model_uses(const bugge_model *model, const bugge_options *options,
                              const bugge_uses **uses, bugge_error *error);
void bugge_uses_free(const bugge_uses *uses);

/* Copies: sets of vertices whose induced subgraph, with its labels, is a rule's fragment. Labels
 * are compared by their text, and those of a kind that the model lacks are ignored. In these calls
 * a NULL `graph` is the model's own. A directed graph is taken as undirected if the model is. */

/* A sparse matrix in compressed rows. A row is a graph of the collection or, under the option
 * "per", a vertex. A column is a rule's id or, after the rules, a structure's. */
typedef struct {
    uint32_t rows, columns;
    /* By row, with one entry more for the end: where its part of the next three starts. */
    const uint64_t *starts;
    const uint32_t *column; /* ascending in each row */
    const uint64_t *copies; /* at most INT64_MAX, and 0 only if that is a lower bound */
    const bool *lower_bound;
    /* By column, the first that differs from it only in masks, and so has the same copies. */
    const uint32_t *same_as;
    bool per_vertex;
    bool complete;     /* false if the work was stopped: the last rows may then be missing */
    const char *notes; /* what a person should know before believing it, a line each; or "" */
    const bugge_structures *structures; /* NULL without the option "structures" */
} bugge_matches;

/* Reads the options "most", "effort", "per" and "structures", and with the last those of
 * bugge_model_structures. With BUGGE_STOPPED, `matches` has the rows so far. */
bugge_status bugge_model_match(const bugge_model *model, const bugge_graph *graph,
                               const bugge_options *options, const bugge_matches **matches,
                               bugge_error *error);
void bugge_matches_free(const bugge_matches *matches);

/* How well the presence of each rule tells the classes apart. Columns are as in bugge_matches. */
typedef struct {
    uint32_t classes, columns;
    bugge_texts class_names;
    const uint32_t *class_sizes; /* in graphs; those without a class take no part */
    /* By column and then class: the graphs that hold a copy, and those whose search was cut short
     * before it found one. The test takes the latter in the way that is least significant. */
    const uint32_t *holders, *unknown;
    /* The rest are by column, except that `ranking` lists the columns, the most telling first. */
    const double *p_values, *q_values;
    const uint32_t *apart; /* the class that differs most from the rest; of two, the richer */
    const uint32_t *same_as, *ranking;
    bool complete;
    const char *notes;
    const bugge_structures *structures;
} bugge_contrast;

/* Reads the options "effort" and "structures". Fewer than two classes are BUGGE_BAD_DATA. With
 * BUGGE_STOPPED there is a result, in which the graphs that were not reached are unknown. */
bugge_status bugge_model_contrast(const bugge_model *model, const bugge_graph *graph,
                                  const bugge_options *options, const bugge_contrast **contrast,
                                  bugge_error *error);
void bugge_contrast_free(const bugge_contrast *contrast);

/* These take the model and graph that gave the result. Options "format" and, for the second, "top".
 */
bugge_status bugge_matches_write(const bugge_matches *matches, const bugge_model *model,
                                 const bugge_graph *graph, const bugge_options *options,
                                 FILE *stream, bugge_error *error);
bugge_status bugge_contrast_write(const bugge_contrast *contrast, const bugge_model *model,
                                  const bugge_options *options, FILE *stream, bugge_error *error);
/* Structures: connected graphs of any size that have several disjoint copies in a model's graph. */

typedef struct {
    uint32_t count;
    bool undirected;
    bool complete; /* false if the search was stopped */
} bugge_structures_info;

typedef struct {
    /* As in bugge_rule. */
    uint32_t size, edge_count;
    const bugge_edge *edges;
    const char *const *labels;
    const bugge_label_set *const *edge_labels;
    /* That its copies save against a random graph with the same degrees and labels. */
    double bits;
    uint32_t rule_count, copy_count;
    const uint32_t *rules;  /* that it grew from, ascending */
    const uint32_t *copies; /* the model's vertices, by copy and then position */
    bool cut_short;         /* a bound on work ended the search for copies, so there may be more */
} bugge_structure;

/* Options "top" (10 unless set) and "most-vertices". With BUGGE_STOPPED, `structures` has those
 * found so far. */
bugge_status bugge_model_structures(const bugge_model *model, const bugge_options *options,
                                    bugge_structures **structures, bugge_error *error);
const bugge_structures_info *bugge_structures_describe(const bugge_structures *structures);
/* Ids count from 0, with the most bits first. NULL if there is no such structure. */
const bugge_structure *bugge_structures_get(const bugge_structures *structures, uint32_t id);
/* Options "format", "top", "only", and "occurrences" for every copy of one structure. */
bugge_status bugge_structures_write(const bugge_structures *structures,
                                    const bugge_options *options, FILE *stream, bugge_error *error);
void bugge_structures_free(bugge_structures *structures);

/* Views of a model. Those that show its evidence count it first, if that has not been done. */

/* Sentences for a person when the grammar saves few of the paper's bits or none, although it
 * sought them; else "". Never freed. */
const char *bugge_model_verdict(const bugge_model *model);
/* The whole derivation as JSON. */
bugge_status bugge_model_export(const bugge_model *model, FILE *stream, bugge_error *error);
/* The rules, or one rule's uses: options "format", "sort", "only", "top", "at" and "occurrences".
 */
bugge_status bugge_model_show_rules(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
/* A row for each input vertex: options "format" and "at". With the "output-format" graphml or gml,
 * the input graph with those columns on its vertices. */
bugge_status bugge_model_show_groups(const bugge_model *model, const bugge_options *options,
                                     FILE *stream, bugge_error *error);
/* One self-contained HTML page. `title` may be NULL. The option "significance" adds a section. */
bugge_status bugge_model_report(const bugge_model *model, const char *title,
                                const bugge_options *options, FILE *stream, bugge_error *error);

/* Interesting rules, ranked by their contribution to the KL divergence and written as text, JSON,
 * CSV or SVG (options "format" and "top"): against null models, or against other models. */

bugge_status bugge_graph_interesting(const bugge_graph *graph, const bugge_options *options,
                                     FILE *stream, bugge_error *error);
/* Against null models of the model's graph, with the model's own options and rule ids. */
bugge_status bugge_model_significance(const bugge_model *model, const bugge_options *options,
                                      FILE *stream, bugge_error *error);
/* Reads the models at `paths` one at a time. The option "reorderings" measures the noise. */
bugge_status bugge_model_interesting(const bugge_model *model, const char *const *paths,
                                     size_t path_count, const bugge_options *options, FILE *stream,
                                     bugge_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
