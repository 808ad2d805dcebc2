/* The fields behind bugge_options. options.c defines each one's name, range and default. */
#ifndef BUGGE_BASE_OPTIONS_H
#define BUGGE_BASE_OPTIONS_H

#include "bugge.h"

/* A number that was not given, or was given as the option's word ("none", "auto", "all"). */
#define OPTION_UNSET UINT64_MAX

/* The option "at" as one of its words, besides a number of steps. */
#define AT_BEST (UINT64_MAX - 1)
#define AT_END (UINT64_MAX - 2)

enum { OPTION_TEXT_SIZE = 256, OPTION_LONG_SIZE = 4096 };

/* Choices, in the order of their words. The first four are stored in model files. */
enum { OBJECTIVE_PCR, OBJECTIVE_BITS, OBJECTIVE_EVIDENCE };
enum { ENCODING_FIGURES, ENCODING_APPENDIX };
enum { STOP_END, STOP_BEST };
enum { GRAMMAR_DIRECTED, GRAMMAR_UNDIRECTED };
enum {
    INPUT_AUTO,
    INPUT_EDGES,
    INPUT_ADJLIST,
    INPUT_MTX,
    INPUT_GML,
    INPUT_GRAPHML,
    INPUT_PAJEK,
    INPUT_TRIPLES,
    INPUT_GSPAN,
    INPUT_SUBDUE,
    INPUT_TU,
    INPUT_OGB
};
enum { OUTPUT_TSV, OUTPUT_CSV, OUTPUT_GRAPHML, OUTPUT_GML };
enum { SORT_USES, SORT_BITS, SORT_SIZE, SORT_EVIDENCE };
enum { HEADER_AUTO, HEADER_YES, HEADER_NO };
enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_DOT, FORMAT_SVG, FORMAT_CSV, FORMAT_MTX };
enum { PER_GRAPH, PER_VERTEX };
enum { VECTOR_AUTO, VECTOR_PORTABLE, VECTOR_AVX2, VECTOR_AVX512 };
enum { NULL_ER = 1, NULL_CL = 2, NULL_SWAP = 4 }; /* a set */

/* What shapes a model, and is saved with it. */
typedef struct {
    uint64_t kmin, kmax;
    uint64_t shortcut; /* OPTION_UNSET is none */
    uint64_t batch;    /* OPTION_UNSET is auto */
    uint64_t objective, encoding, stop, grammar;
} model_settings;

struct bugge_options {
    model_settings model;

    uint64_t threads;      /* 0 if not given: see machine_threads() */
    double time_limit;     /* seconds from the start of the call; 0 is none */
    uint64_t memory_limit; /* resident bytes of the process; 0 is none */
    uint64_t vector, stats;

    uint64_t input_format, header, bipartite, undirected, directed, reverse;
    /* Empty if not given, or "auto". */
    char delimiter[OPTION_TEXT_SIZE], source[OPTION_TEXT_SIZE], target[OPTION_TEXT_SIZE];
    char missing[OPTION_TEXT_SIZE], split[OPTION_TEXT_SIZE], nonzero[OPTION_TEXT_SIZE];
    char vertex_label[OPTION_TEXT_SIZE], edge_label[OPTION_TEXT_SIZE];
    char vertex_bins[OPTION_TEXT_SIZE], edge_bins[OPTION_TEXT_SIZE];
    char vertex_table[OPTION_LONG_SIZE], vertex_key[OPTION_TEXT_SIZE];
    char vertex_label_names[OPTION_LONG_SIZE], edge_label_names[OPTION_LONG_SIZE];
    uint64_t no_labels;
    char graph[OPTION_TEXT_SIZE], graph_bins[OPTION_TEXT_SIZE], classes[OPTION_LONG_SIZE];
    char class_key[OPTION_TEXT_SIZE], class_label[OPTION_TEXT_SIZE];

    uint64_t seed;
    uint64_t vertices, children; /* OPTION_UNSET if not given */
    uint64_t ring, degree, strays;
    double rewire;
    char rule[OPTION_TEXT_SIZE];    /* empty if not given */
    uint64_t rule_size, rule_edges; /* OPTION_UNSET if not given */

    uint64_t nulls, samples, significance;
    uint64_t each_graph;
    uint64_t reorderings; /* OPTION_UNSET is auto */

    uint64_t most;   /* OPTION_UNSET is none */
    uint64_t effort; /* OPTION_UNSET if not given */
    uint64_t per, structures;
    uint64_t most_vertices;

    uint64_t format, output_format, no_evidence;
    uint64_t sort, top, occurrences, at; /* OPTION_UNSET if not given */
    char only[OPTION_LONG_SIZE];         /* empty if not given */

    bugge_progress_fn progress;
    void *progress_context;
    struct bugge_trace *trace; /* borrowed; NULL records nothing */
};

/* Copies `given`, or the defaults if it is NULL, into `options` and checks them. */
bugge_status options_resolve(const bugge_options *given, bugge_options *options,
                             bugge_error *error);

#endif
