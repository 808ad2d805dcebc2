/* What gain.c and choose.c share. */
#ifndef BUGGE_GAIN_STATE_H
#define BUGGE_GAIN_STATE_H

#include "gain/explore.h"
#include "gain/gain.h"
#include "gain/heap.h"
#include "gain/pool.h"

typedef struct {
    offerer sets;
    explorer walk;
    ledger trial;
    trier steps;
} gain_worker;

/* It is out of date if the rule's score has changed since. */
typedef struct {
    double score;
    uint64_t hash;
} queued_rule;

struct gain_search {
    gain_brief brief;
    team *team;
    bugge_model *model;
    ledger book;
    mail offers;
    pool_shard *shards;
    gain_worker **workers; /* by thread, each made by its own */
    uint32_t *remade;      /* as in `trier`; UINT32_MAX for a vertex that can be in no step */
    candidate *bests;      /* by vertex: its best set when it was last explored */

    /* Of the job at hand. */
    number_array due;       /* the roots to explore */
    number_array task_ends; /* in `due` */
    size_t first_task;
    bool revives, scores;

    /* The serial loop's own. */
    trier steps;
    ARRAY(queued_rule) queue;    /* a heap with every rule that scores above 0 and is not ranked */
    ARRAY(pooled_rule *) ranked; /* those above the level, the best first */
    double level, checked_level; /* the second when lost sets were last looked for */
    double revived_evidence;     /* when candidates were last revived */
};

static inline bool queued_before(const void *first, const void *second) {
    const queued_rule *a = first;
    const queued_rule *b = second;
    return a->score != b->score ? a->score > b->score : a->hash < b->hash;
}

static inline void gain_enqueue(gain_search *search, const pooled_rule *rule) {
    queued_rule added = {rule->score, rule->counted.hash};
    if (!ARRAY_RESERVE(search->queue, search->queue.count + 1)) {
        (void)team_out_of_memory(search->team);
    } else if (rule->score > 0) {
        HEAP_PUSH(search->queue, queued_before, added);
    }
}

/* Tries the ranked rules that are untried, in parallel. False if there are none. */
bool gain_try_ranked(gain_search *search);

#endif
