/* Reordering independent steps into longer runs. Serial.
 *
 * A step *writes* the members whose edges it changes. It *reads* the outside vertices whose edges
 * to them it changes, and a survivor that is both masks. Two steps commute, with the same edits,
 * unless one writes a vertex that the other reads or writes. So each step joins the earliest run of
 * its rule that is not before a step which it depends on. */
#ifndef BUGGE_CONTRACT_RUNS_H
#define BUGGE_CONTRACT_RUNS_H

#include "model/model.h"
#include "network/network.h"

/* Runs count from 1. */
typedef struct {
    uint32_t read, written;
} last_runs;

typedef ARRAY(uint32_t) run_list;

typedef struct {
    bit_costs costs;
    last_runs *vertices;
    ARRAY(run_list) by_rule; /* ascending */
    run_list by_step;
    uint32_t runs;
    uint32_t last_saving; /* the last run that holds a step which saves bits */
} run_plan;

/* Each is false when memory runs out. The plan must be freed either way. */
bool runs_init(run_plan *plan, uint32_t vertices, bit_costs costs);
/* Places the next step, which changes the edges of the `outside` vertices up to a NO_VERTEX. */
bool runs_add(run_plan *plan, const bugge_model *model, size_t step, const uint32_t *outside);
/* Puts the model's steps, members and edits in the order of their runs. The lowest description
 * length over its prefixes does not rise. */
bool runs_reorder(const run_plan *plan, bugge_model *model);
void runs_free(run_plan *plan);

#endif
