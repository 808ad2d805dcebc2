/* The state of one extraction, and the two halves of a round: the parallel rescan and the serial
 * batch of steps. All functions are for the team's body. Those that return bool are false once the
 * team has halted; the model then holds the steps so far, unless memory ran out. */
#ifndef BUGGE_EXTRACT_ENGINE_H
#define BUGGE_EXTRACT_ENGINE_H

#include "contract/runs.h"
#include "extract/agenda.h"
#include "search/enumerate.h"
#include "table/select.h"

enum {
    PHASE_SETUP,
    PHASE_INVALIDATE,
    PHASE_SCAN,
    PHASE_MERGE,
    PHASE_CONTRACT,
    PHASE_FINISH,
    PHASES
};

/* A shortlist long enough to share out. */
typedef struct {
    uint32_t root_index;
    unsigned thread;
    size_t start; /* in that thread's shortlists */
    uint32_t count;
} long_shortlist;

/* The patches that one thread marked first, for all to prune. */
typedef struct {
    patch *const *patches;
    size_t count;
    _Atomic size_t taken;
} hit_list;

typedef struct {
    _Alignas(TEAM_SPACING) hit_list hits;
    _Alignas(TEAM_SPACING) scanner scan;
    ARRAY(long_shortlist) long_shortlists;
    uint32_t swept_round;
} worker;

typedef struct {
    shortlist_part part;
    uint32_t root_index;
} shortlist_task;

typedef struct {
    const model_settings *settings;
    uint64_t objective; /* of this search, whatever the settings say */
    const kernels *kernels;
    team *team;
    unsigned threads;
    bugge_phase *phases;
    bugge_run_info *run;
    bugge_model *model;

    policy policy;
    network net;
    patch_chain *chains;
    table table;
    worker *workers;
    patch_writer **writers;

    /* Of the rescan under way. */
    _Alignas(TEAM_SPACING) scan_setting setting;
    uint32_t merges; /* ever */
    const uint32_t *roots;
    size_t root_count, scan_block, departure_spacing;
    ARRAY(_Atomic int32_t) wakes; /* by index in `roots` */
    ARRAY(shortlist_task) shortlist_tasks;

    /* The serial loop's own. */
    _Alignas(TEAM_SPACING) agenda agenda;
    contractor step;
    run_plan runs;               /* unused unless steps are to be reordered */
    rule_entry *current;         /* the rule of the last step */
    ARRAY(occurrence) orders;    /* by rule id: its entry's positions, in normal order */
    uint64_t first_size;         /* the input's vertices and edges */
    uint32_t stalls;             /* batches that began dearer than the one before */
    int32_t last_cost;           /* at which the last batch began */
    uint64_t steps_at_full_scan; /* the steps when every vertex was last a root */
} engine;

/* Expects the fields down to `model` to be set and the rest zero. Free the engine either way. */
bool engine_start(engine *engine, const bugge_graph *graph);
/* Frees all but the network. */
void engine_free_table(engine *engine);

/* Step 5 of the paper: drops the occurrences that hold a root of the agenda, and finds them anew.
 */
bool engine_rescan(engine *engine);

/* Rescans, raising the level as far as it takes, until the table can be chosen from. Also false
 * when no connected set of kmin vertices is left. */
bool engine_prepare(engine *engine);

/* Whether the level is still 0 although an occurrence with an edit could beat this score. */
bool engine_should_widen(const engine *engine, score best);

/* Takes the steps of one round, and sets the level of the next scan. */
bool engine_batch(engine *engine);

#endif
