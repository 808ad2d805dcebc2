#include "extract/batch.h"

#include "extract/level.h"
#include "table/cursor.h"

enum { POLL_EVERY = 1024, INTACT_SAMPLE = 8 };

typedef struct {
    engine *engine;
    uint64_t free_quota, edited_quota; /* in vertices and edges removed */
    int32_t dearest, dearest_smallest; /* the highest cost taken, and that among sets of kmin */
} batch;

static int32_t cost_of(const engine *engine, const bucket *priced) {
    return policy_cost_of(&engine->policy, priced->rule->key, priced->price);
}

static uint64_t quota_for(const batch *batch, const bucket *from) {
    return cost_of(batch->engine, from) == 0 ? batch->free_quota : batch->edited_quota;
}

static bool has_met_quota(const batch *batch, const bucket *from) {
    return batch->engine->maker.weight >= quota_for(batch, from);
}

/* Gives the rule its id in the model, and the alias its order there. */
static bool use_alias(bugge_model *model, rule_alias *alias) {
    const uint32_t *packed = alias->rule->labels ? alias->labels : NULL;
    rule_labels labels;
    rule_key normal = normal_form_of(alias->key, packed, &labels, alias->order);
    alias->ordered = true;
    if (alias->rule->id != NOWHERE) {
        return true;
    }
    alias->rule->id = (uint32_t)model->keys.count;
    return ARRAY_PUSH(model->keys, normal) && (!packed || ARRAY_PUSH(model->rule_labels, labels));
}

/* False when memory runs out. */
static bool take(engine *engine, rule_alias *alias, const occurrence *chosen) {
    bugge_model *model = engine->brief.model;
    if (!alias->ordered && !use_alias(model, alias)) {
        return false;
    }
    uint32_t into = 0;
    for (unsigned i = 0; i < alias->key.size; i++) {
        model->members.items[model->members.count + i] = chosen->members[alias->order[i]];
        into = alias->order[i] == chosen->into ? i : into;
    }
    model->steps.items[model->steps.count] = (model_step){.rule = alias->rule->id,
                                                          .into = into,
                                                          .keeps = chosen->keeps,
                                                          .first_member = model->members.count};
    model->members.count += alias->key.size;
    return contract_claim(&engine->maker, model->steps.count++, chosen->removed);
}

/* Takes steps from the bucket. Returns whether it got to the bucket's end. */
static bool drain(batch *batch, bucket *from, uint64_t allowance) {
    engine *engine = batch->engine;
    const bugge_model *model = engine->brief.model;
    unsigned size = from->rule->key.size;
    uint64_t quota = quota_for(batch, from);
    uint64_t before = model->steps.count;
    bucket_cursor cursor = cursor_open(from);
    bool ended = true;
    for (const occurrence *next = NULL; ended && (next = cursor_next(&cursor));) {
        if (!contract_allows(&engine->maker, next->members, size)) {
            continue;
        }
        if (!take(engine, cursor.listing->alias, next)) {
            return team_out_of_memory(engine->brief.team);
        }
        ended = (model->steps.count < before + allowance || engine->maker.weight < quota) &&
                (model->steps.count % POLL_EVERY || team_poll(engine->brief.team, 0));
    }
    cursor_discard(&cursor);
    if (model->steps.count > before) {
        engine->current = from->rule;
        batch->dearest = MAX(batch->dearest, cost_of(engine, from));
        if (size == engine->policy.kmin) {
            batch->dearest_smallest = MAX(batch->dearest_smallest, cost_of(engine, from));
        }
    }
    if (allowance && model->steps.count >= before + allowance && from->allowance < UINT32_MAX / 2) {
        from->allowance *= 2;
    }
    return ended;
}

/* A new rule pays for itself only if most of what it was scored on is still there. */
static bool is_intact(const batch *batch, bucket *from) {
    bucket_cursor cursor = cursor_open(from);
    unsigned looked = 0;
    unsigned intact = 0;
    for (const occurrence *next = NULL; looked < INTACT_SAMPLE && (next = cursor_next(&cursor));
         looked++) {
        intact += contract_allows(&batch->engine->maker, next->members, from->rule->key.size);
    }
    return 4 * intact >= 3 * looked;
}

/* Fills the quota after the first bucket. Returns whether the table ran out first. */
static bool follow(batch *batch, bucket *spent) {
    engine *engine = batch->engine;
    table *table = &engine->table;
    while (!has_met_quota(batch, spent)) {
        select_spend(&table->ranks, spent);
        bucket_touch(spent, &table->touched, 0);
        choice next = select_best(&table->ranks, engine->current);
        if (!next.bucket || engine_should_widen(engine, next.score)) {
            return true;
        }
        spent = next.bucket;
        bool worthwhile =
            !has_met_quota(batch, spent) && (spent->rule->id != NOWHERE || is_intact(batch, spent));
        if (worthwhile && !drain(batch, spent, 0)) {
            break;
        }
    }
    return false;
}

static batch open_batch(engine *engine) {
    uint64_t size = engine->net.alive + engine->net.edges;
    uint64_t first = engine->first_size;
    uint64_t most = (first - MIN(first, QUOTA_FROM)) / QUOTA_SHARE;
    uint64_t quota = MIN(size, most * MAX(size, first / QUOTA_FLOOR) / first);
    quota = engine->brief.settings->batch == OPTION_UNSET ? quota : 0;
    uint64_t stalls = MIN(engine->stalls, (uint32_t)STALLS);
    uint64_t earned = quota * stalls * stalls / (STALLS * STALLS);
    contract_open(&engine->maker, engine->brief.model->steps.count, quota);
    return (batch){engine, quota, MIN(quota, earned), 0, 0};
}

/* The level follows c_best. Under `auto` it follows the costs that the quota reaches. */
static int32_t next_level(const batch *batch, int32_t lowest, bool ran_out) {
    const engine *engine = batch->engine;
    int32_t level = engine->agenda.level;
    if (engine->brief.settings->batch != OPTION_UNSET) {
        return MIN(level, MAX(lowest + 1, CHEAP_EDITS));
    }
    if (level > 0 && (ran_out || batch->dearest_smallest >= level)) {
        return level + 1;
    }
    return level - (batch->dearest + LEVEL_LEAD <= level);
}

void engine_batch(engine *engine) {
    uint64_t fixed = engine->brief.settings->batch;
    int32_t lowest = select_lowest_level(&engine->table.ranks);
    bucket *chosen = select_best(&engine->table.ranks, engine->current).bucket;
    engine->stalls += cost_of(engine, chosen) > engine->last_cost;
    engine->last_cost = cost_of(engine, chosen);
    batch batch = open_batch(engine);
    bool ran_out = drain(&batch, chosen, fixed == OPTION_UNSET ? chosen->allowance : fixed) &&
                   follow(&batch, chosen);
    if (!engine->policy.exhaustive) {
        engine->agenda.level = next_level(&batch, lowest, ran_out);
    }
    if (!team_failed(engine->brief.team)) {
        contract_plan(&engine->maker, false, &engine->brief.phases[PHASE_CONTRACT]);
    }
}
