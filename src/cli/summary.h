/* The descriptions that extract, info and count print. */
#ifndef BUGGE_CLI_SUMMARY_H
#define BUGGE_CLI_SUMMARY_H

#include "cli/cli.h"

/* As an argument, NUMBER(n) or COUNTED(n, "rule", "rules") lasts until the call returns. They give
 * "2,000" and "2,000 rules". */
#define NUMBER(value) (summary_count((value), "", "").text)
#define COUNTED(value, one, many) (summary_count((value), " " one, " " many).text)

typedef struct {
    char text[64];
} summary_phrase;
summary_phrase summary_count(uint64_t value, const char *one, const char *many);

/* The line on a graph's size. */
void summary_graph_text(FILE *out, uint32_t vertices, uint64_t edges, uint64_t self_loops);

/* The line on its distinct labels, if it has any; and JSON keys for those, after a comma. */
void summary_labels_text(FILE *out, uint32_t vertex_labels, uint32_t edge_labels);
void summary_kind_json(FILE *out, bool undirected, uint32_t vertex_labels, uint32_t edge_labels);
/* A line for a collection, and none for any other graph; and the keys "graphs" and "classes". */
void summary_collection_text(FILE *out, const bugge_collection *all);
void summary_collection_json(FILE *out, const bugge_collection *all);

bool summary_seeks_evidence(const bugge_model *model);

/* As bugge_model_evidence, but with --no-evidence it gives NULL. */
bugge_status summary_count_evidence(cli_call *call, const bugge_model *model,
                                    const bugge_graph *graph, const bugge_evidence **evidence);

/* Lines of text, or JSON keys without the braces round them. `evidence` is NULL if not counted. */
void summary_model_text(FILE *out, const bugge_model *model, const bugge_evidence *evidence);
void summary_model_json(FILE *out, const bugge_model *model, const bugge_evidence *evidence);

/* What --stats adds: a table, or the value of the key "stats". The trace is of the same run. */
void summary_stats_text(FILE *out, const bugge_run_info *run, const bugge_trace *trace);
void summary_stats_json(FILE *out, const bugge_run_info *run, const bugge_trace *trace);

#endif
