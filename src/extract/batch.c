/* The serial half of a round: choose, check against the current graph, and contract.
 *
 * `--batch N` takes up to N occurrences from the chosen bucket. `--batch auto` lets each bucket
 * start at one and double whenever it uses its allowance up. On a large graph a batch also has a
 * quota, a small share of what is left, so that each rescan has enough to do in parallel. It goes
 * past the allowance, and on to the next choices, until it has removed that much. Those later steps
 * stay clear of the vertices that it has changed.
 *
 * On a lattice one step with edits starts a long chain of free ones, and each further start is a
 * loss. So steps with edits have a quota only as far as the free ones have kept running out. */
#include "extract/engine.h"
#include "table/cursor.h"

enum {
    POLL_EVERY = 256,
    QUOTA_SHARE = 64,     /* of the vertices and edges that are left */
    SMALLEST_QUOTA = 128, /* taken off the first quota, so that a small graph has none */
    QUOTA_FLOOR = 8,      /* the quota falls no further than the first over this */
    LEVEL_LEAD = 3        /* the level falls when it is this far above the costs taken */
};

typedef struct {
    engine *engine;
    bool following;                    /* past the first choice */
    uint64_t free_stop, edited_stop;   /* the sizes of the graph at which the quota is met */
    int32_t dearest, dearest_smallest; /* the highest cost taken, and that among sets of kmin */
} batch;

static uint64_t graph_size(const network *net) {
    return net->alive + net->edges;
}

static int32_t cost_of(const engine *engine, const bucket *priced) {
    return policy_cost_of(&engine->policy, priced->rule->key, priced->price);
}

static bool has_met_quota(const batch *batch, const bucket *from) {
    const engine *engine = batch->engine;
    bool is_free = cost_of(engine, from) == 0;
    return graph_size(&engine->net) <= (is_free ? batch->free_stop : batch->edited_stop);
}

static bool use_rule(engine *engine, rule_entry *rule) {
    engine->current = rule;
    if (rule->id != NOWHERE) {
        return true;
    }
    occurrence order;
    rule_key normal = rule_normal_form(rule->key, order.places);
    rule->id = (uint32_t)engine->model->keys.count;
    return ARRAY_PUSH(engine->model->keys, normal) && ARRAY_PUSH(engine->orders, order);
}

/* An occurrence can go stale behind a hub that has put off its rescan; it must not be chosen again.
 */
static bool invalidate(agenda *agenda, const uint32_t *members, unsigned size) {
    const network_vertex *vertices = agenda->net->vertices;
    uint32_t lightest = members[0];
    for (unsigned i = 0; i < size; i++) {
        if (agenda_has(agenda, members[i])) {
            return true;
        }
        lightest = vertices[members[i]].count < vertices[lightest].count ? members[i] : lightest;
    }
    return agenda_add(agenda, lightest);
}

/* Takes the step if it is still as cheap as its bucket. False when memory runs out. */
static bool try_step(batch *batch, const bucket *from, const uint32_t *members) {
    engine *engine = batch->engine;
    contractor *step = &engine->step;
    rule_entry *rule = from->rule;
    plan_result plan = contract_plan(step, rule->key, members);
    if (plan != PLAN_READY || !policy_accepts(from->price, contract_price(step))) {
        return plan != PLAN_NO_MEMORY && invalidate(&engine->agenda, members, rule->key.size);
    }
    int32_t cost = cost_of(engine, from);
    batch->dearest = MAX(batch->dearest, cost);
    if (rule->key.size == engine->policy.kmin) {
        batch->dearest_smallest = MAX(batch->dearest_smallest, cost);
    }
    return use_rule(engine, rule) &&
           contract_apply(step, engine->model, rule->id, engine->orders.items[rule->id].places) &&
           agenda_add_step(&engine->agenda, step) &&
           (!engine->runs.vertices || runs_add(&engine->runs, step, engine->model));
}

static bool is_available(const batch *batch, const uint32_t *members, unsigned size) {
    const engine *engine = batch->engine;
    for (unsigned i = 0; i < size; i++) {
        if (!network_alive(&engine->net, members[i])) {
            return false;
        }
    }
    for (unsigned i = 0; batch->following && i < size; i++) {
        if (agenda_has(&engine->agenda, members[i]) &&
            engine->net.vertices[members[i]].count <= enumerate_hub_size(engine->agenda.level)) {
            return false;
        }
    }
    return true;
}

/* Takes steps from the bucket. Returns whether it got to the bucket's end. */
static bool drain(batch *batch, bucket *from, uint64_t allowance) {
    engine *engine = batch->engine;
    const bugge_model *model = engine->model;
    uint64_t last_allowed = model->steps.count + allowance;
    bucket_cursor cursor;
    cursor_open(&cursor, from, &engine->net);
    bool ended = true;
    for (const uint32_t *members = NULL; ended && (members = cursor_next(&cursor));) {
        if (!is_available(batch, members, from->rule->key.size)) {
            continue;
        }
        if (!try_step(batch, from, members)) {
            return team_out_of_memory(engine->team);
        }
        ended = (model->steps.count < last_allowed || !has_met_quota(batch, from)) &&
                (model->steps.count % POLL_EVERY || team_poll(engine->team, 0));
    }
    if (allowance && model->steps.count >= last_allowed && from->allowance < UINT32_MAX / 2) {
        from->allowance *= 2;
    }
    return ended;
}

/* A new rule pays for itself only if most of what it was scored on is still there. */
static bool is_intact(const batch *batch, const bucket *from) {
    unsigned looked = 0;
    unsigned intact = 0;
    for (const listing *next = from->first; next && looked < 8; next = next->next, looked++) {
        uint32_t members[RULE_MAX_SIZE];
        listing_members(next, 0, members);
        intact += is_available(batch, members, from->rule->key.size);
    }
    return 4 * intact >= 3 * looked;
}

/* Fills the quota after the first bucket. Returns whether the table ran out first. */
static bool follow(batch *batch, bucket *spent) {
    engine *engine = batch->engine;
    batch->following = true;
    while (!has_met_quota(batch, spent)) {
        if (!table_spend(&engine->table, spent)) {
            return team_out_of_memory(engine->team);
        }
        choice next = select_best(&engine->table, engine->current);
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
    uint64_t size = graph_size(&engine->net);
    uint64_t first = engine->first_size;
    uint64_t most = first / QUOTA_SHARE - MIN(first / QUOTA_SHARE, SMALLEST_QUOTA);
    uint64_t quota = MIN(size, most * MAX(size, first / QUOTA_FLOOR) / first);
    quota = engine->settings->batch == OPTION_UNSET ? quota : 0;
    uint64_t earned = (uint64_t)engine->stalls * engine->stalls / 4;
    return (batch){engine, false, size - quota, size - MIN(quota, earned), 0, 0};
}

/* The level follows c_best. Under `auto` it follows the costs that the quota reaches. */
static int32_t next_level(const batch *batch, int32_t lowest, bool ran_out) {
    const engine *engine = batch->engine;
    int32_t level = engine->agenda.level;
    if (engine->settings->batch != OPTION_UNSET) {
        return MIN(level, lowest + 1);
    }
    if (level > 0 && (ran_out || batch->dearest_smallest >= level)) {
        return level + 1;
    }
    return level - (batch->dearest + LEVEL_LEAD <= level);
}

bool engine_batch(engine *engine) {
    agenda *agenda = &engine->agenda;
    uint64_t fixed = engine->settings->batch;
    int32_t lowest = table_lowest_level(&engine->table);
    bucket *chosen = select_best(&engine->table, engine->current).bucket;
    engine->stalls += cost_of(engine, chosen) > engine->last_cost;
    engine->last_cost = cost_of(engine, chosen);
    batch batch = open_batch(engine);
    bool ran_out = drain(&batch, chosen, fixed == OPTION_UNSET ? chosen->allowance : fixed) &&
                   follow(&batch, chosen);
    if (team_halted(engine->team) || engine->policy.exhaustive) {
        return !team_halted(engine->team);
    }
    return (agenda_add_hubs_of_leaves(agenda) &&
            agenda_set_level(agenda, next_level(&batch, lowest, ran_out))) ||
           team_out_of_memory(engine->team);
}
