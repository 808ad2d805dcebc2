/* The state of one extraction. All functions are for the team's body. Those that return bool are
 * false once the team has halted; the model then holds the steps so far, unless memory ran out. */
#ifndef BUGGE_EXTRACT_ENGINE_H
#define BUGGE_EXTRACT_ENGINE_H

#include "contract/contract.h"
#include "extract/agenda.h"
#include "extract/steer.h"
#include "table/table.h"

enum {
    PHASE_SETUP,
    PHASE_INVALIDATE,
    PHASE_SCAN,
    PHASE_MERGE,
    PHASE_CONTRACT,
    PHASE_FINISH,
    PHASES
};

/* What the caller gives an engine, and keeps. */
typedef struct {
    const model_settings *settings;
    uint64_t objective; /* of this search, whatever the settings say */
    const kernels *kernels;
    team *team;
    bugge_phase *phases;
    bugge_run_info *run;
    bugge_model *model; /* with no steps yet */
} engine_brief;

/* A pair has two possible edges, and two masks of two bits each. */
enum { MOST_STRIPED = 1 << 6 };

typedef struct {
    const scan_part *parts;
    size_t count;
} scan_task;

typedef struct {
    engine_brief brief;
    policy policy;
    network net;
    change_list changes;
    contractor maker;
    run_plan runs; /* unused unless steps are to be reordered */
    agenda agenda;
    table table;
    gain_search *gains; /* NULL unless the policy seeks evidence */
    scanner **scanners; /* by thread, each made by its own */

    /* Of the round under way. */
    scan_setting setting;
    uint16_t shards[MOST_SHARDS]; /* that the job at hand works on */
    size_t shard_count;
    ARRAY(scan_task) tasks;
    const scan_task *slice;
    size_t slice_count;
    size_t slice_limit; /* in tasks, from the findings of the last slice */
    size_t stripes;     /* of the slice: see findings.h */
    table_work work;
    uint8_t rule_shards[RULE_SHARDS]; /* that have some of it */
    size_t rule_shard_count;

    /* The serial loop's own. */
    _Alignas(TEAM_SPACING) rule_entry *current; /* the rule of the last step */
    uint32_t striped[MOST_STRIPED]; /* the model's rules that may have several entries */
    size_t striped_count;
    steering steer;
    uint64_t roots_since_sweep;  /* of the table */
    uint64_t steps_at_full_scan; /* the steps when every vertex was last a root */
    bool gains_ended;            /* no step gains evidence */
} engine;

/* NULL if the team has failed. */
engine *engine_start(engine_brief brief, const bugge_graph *graph);
/* Frees all but the network and the runs. */
void engine_stop(engine *engine);
/* Of a stopped engine, or NULL. */
void engine_free(engine *engine);

#endif
