/* The list behind bugge_structures. It is immutable, and has its own copy of the names and labels.
 */
#ifndef BUGGE_STRUCTURE_STRUCTURES_H
#define BUGGE_STRUCTURE_STRUCTURES_H

#include "structure/candidate.h"
#include "structure/seeds.h"

/* A shape as plain data, whose labels point into a table. Zero may be freed. */
typedef struct {
    /* Only the size, the edges and the labels are set. There may be more positions than in a rule.
     */
    bugge_rule plain;
    bugge_edge *edges;
    const char **labels;
    const bugge_label_set **edge_labels;
} fragment;

/* False when memory runs out. Free it either way. */
bool fragment_make(const pattern *shape, const label_table *table, bool undirected, fragment *made);
void fragment_free(fragment *old);

typedef struct {
    bugge_structure info;
    fragment fragment;
} structure;

struct bugge_structures {
    bugge_structures_info info;
    name_list names;
    label_table labels;
    candidate_list found;  /* their patterns have the numbers of the model's labels */
    structure *structures; /* beside `found` */
};

/* Work in the graph that a model was extracted from, for the body of a team. It reports a lack of
 * memory to the team. */
typedef void (*terrain_work)(team *team, const terrain *land, const lineage *nodes, void *context);

/* Decodes the model and runs the work, under the limits of the resolved `options`. */
bugge_status structures_survey(const bugge_model *model, const bugge_options *options,
                               terrain_work work, void *context, bugge_error *error);

/* By the options "top" and "most-vertices", for such work. If the team is stopped, the list has
 * what was found by then. NULL if memory has run out. */
bugge_structures *structures_find(team *team, const terrain *land, const lineage *nodes,
                                  const bugge_options *options);

#endif
