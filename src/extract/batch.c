/* The serial half of a round: choose, check against the current graph, and contract.
 *
 * `--batch N` takes up to N occurrences from the chosen bucket. `--batch auto` lets each bucket
 * start at one and double whenever it uses its allowance up. If the bucket runs out first, the
 * batch goes on with the next choices until it has removed a small share of the graph, so that the
 * rescan has enough to do in parallel. Those later steps stay clear of the vertices that it has
 * changed. */
#include "extract/engine.h"
#include "extract/tune.h"
#include <stdio.h>

enum { POLL_EVERY = 256 };

typedef struct {
    engine *engine;
    bool following;                    /* past the first choice */
    uint64_t stop_at;                  /* the size of the graph at which later choices end */
    int32_t dearest, dearest_smallest; /* the highest price taken, and that among sets of kmin */
} batch;

static uint64_t graph_size(const network *net) {
    return net->alive + net->edges;
}

static int32_t cost_of(const engine *engine, const bucket *priced) {
    return policy_cost_of(&engine->policy, priced->rule->key, priced->price);
}

static bool use_rule(engine *engine, rule_entry *rule) {
    engine->current = rule;
    if (rule->id != NOWHERE) {
        return true;
    }
    occurrence order;
    rule->id = (uint32_t)engine->model->keys.count;
    return ARRAY_PUSH(engine->model->keys, rule_normal_form(rule->key, order.places)) &&
           ARRAY_PUSH(engine->orders, order);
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

/* Takes the step if it is still as cheap as its bucket. Counts it in `taken`. */
static bool try_step(batch *batch, const bucket *from, const uint32_t *members, uint64_t *taken) {
    engine *engine = batch->engine;
    rule_entry *rule = from->rule;
    plan_result plan = contract_plan(&engine->step, rule->key, members);
    if (plan != PLAN_READY ||
        !policy_accepts(&engine->policy, from->price, contract_price(&engine->step))) {
        return plan != PLAN_NO_MEMORY && invalidate(&engine->agenda, members, rule->key.size);
    }
    ++*taken;
    int32_t cost = cost_of(engine, from);
    batch->dearest = MAX(batch->dearest, cost);
    if (rule->key.size == engine->policy.kmin) {
        batch->dearest_smallest = MAX(batch->dearest_smallest, cost);
    }
    return use_rule(engine, rule) &&
           contract_apply(&engine->step, engine->model, rule->id,
                          engine->orders.items[rule->id].places) &&
           agenda_add_step(&engine->agenda, &engine->step) &&
           (!engine->runs.vertices || runs_add(&engine->runs, &engine->step, engine->model));
}

static bool is_available(const batch *batch, uint32_t vertex) {
    const engine *engine = batch->engine;
    const network_vertex *member = &engine->net.vertices[vertex];
    return member->links &&
           !(batch->following && TUNE(CLEAR, 1) && agenda_has(&engine->agenda, vertex) &&
             member->count <= enumerate_hub_size(engine->agenda.level));
}

static bool gather(const batch *batch, const group *from, occurrence found, unsigned size,
                   uint32_t *members, uint64_t *gone) {
    if (occurrence_cover(found) & *gone) {
        return false;
    }
    for (unsigned i = 0; i < size; i++) {
        members[i] = group_vertex(from, found.places[i]);
        if (!is_available(batch, members[i])) {
            *gone |= UINT64_C(1) << found.places[i];
            return false;
        }
    }
    return true;
}

/* Takes up to `allowance` steps from the bucket. Returns whether it got to the bucket's end first.
 */
static bool drain(batch *batch, bucket *from, uint64_t allowance) {
    engine *engine = batch->engine;
    uint64_t taken = 0;
    for (const group *next = from->first; next; next = next->next) {
        uint64_t gone = 0;
        __builtin_prefetch(next->next);
        for (unsigned i = 0; i < next->count; i++) {
            uint32_t members[RULE_MAX_SIZE];
            if (!gather(batch, next, next->occurrences[i], from->rule->key.size, members, &gone)) {
                continue;
            }
            if (!try_step(batch, from, members, &taken)) {
                return team_out_of_memory(engine->team);
            }
            if (taken == allowance) {
                from->allowance *= from->allowance < UINT32_MAX / 2 ? 2 : 1;
                return batch->following && TUNE(GOON, 1);
            }
            if ((batch->following && graph_size(&engine->net) <= batch->stop_at) ||
                (engine->model->steps.count % POLL_EVERY == 0 && !team_poll(engine->team, 0))) {
                return false;
            }
        }
    }
    return true;
}

/* A new rule pays for itself only if most of what it was scored on is still there. */
static bool is_intact(const batch *batch, const bucket *from) {
    unsigned looked = 0;
    unsigned intact = 0;
    for (const group *next = from->first; next && looked < 8; next = next->next, looked++) {
        uint32_t members[RULE_MAX_SIZE];
        uint64_t gone = 0;
        intact += gather(batch, next, next->occurrences[0], from->rule->key.size, members, &gone);
    }
    return 4 * intact >= 3 * looked;
}

static bool follow(batch *batch, choice first) {
    engine *engine = batch->engine;
    uint64_t size = graph_size(&engine->net);
    uint64_t dear_stop = size - MIN(size, engine->stalls * engine->stalls / TUNE(STALL, 4));
    batch->following = true;
    for (bucket *spent = first.bucket; graph_size(&engine->net) > batch->stop_at;) {
        if (!table_spend(&engine->table, spent)) {
            return team_out_of_memory(engine->team);
        }
        choice next = select_best(&engine->table, engine->current);
        if (!next.bucket || engine_should_widen(engine, next.score)) {
            return true;
        }
        spent = next.bucket;
        if (cost_of(engine, spent) > cost_of(engine, first.bucket)) {
            batch->stop_at = MAX(batch->stop_at, dear_stop);
        }
        if (graph_size(&engine->net) > batch->stop_at &&
            (spent->rule->id != NOWHERE || is_intact(batch, spent)) &&
            !drain(batch, spent, spent->allowance)) {
            break;
        }
    }
    return false;
}

bool engine_batch(engine *engine) {
    agenda *agenda = &engine->agenda;
    uint64_t fixed = engine->settings->batch;
    uint64_t size = graph_size(&engine->net);
    uint64_t quota = size / TUNE(QUOTA, 64);
    quota -= MIN(quota, (uint64_t)TUNE(QSUB, 128));
    batch batch = {engine, false, size - quota, 0, 0};
    choice first = select_best(&engine->table, engine->current);
    int32_t lowest = table_lowest_level(&engine->table);
    engine->stalls += cost_of(engine, first.bucket) > engine->last_cost;
    engine->last_cost = cost_of(engine, first.bucket);
    size_t before = engine->model->steps.count;
    bool drained =
        drain(&batch, first.bucket, fixed == OPTION_UNSET ? first.bucket->allowance : fixed);
    bool dry = drained && fixed == OPTION_UNSET && follow(&batch, first);
    if (TUNE(TRACE, 0))
        fprintf(stderr,
                "round %u level %d lowest %d k %u price %d steps %zu dearest %d dry %d alive %u "
                "edges %lu roots %zu\n",
                agenda->round, agenda->level, lowest, first.bucket->rule->key.size,
                first.bucket->price, engine->model->steps.count - before, batch.dearest, dry,
                engine->net.alive, engine->net.edges, agenda->roots.count);
    if (team_halted(engine->team)) {
        return false;
    }
    if (engine->policy.exhaustive) {
        return true;
    }
    int32_t level = agenda->level;
    if (fixed != OPTION_UNSET) {
        level = MIN(level, lowest + engine->policy.window);
    } else if (dry || (level && batch.dearest_smallest >= level)) {
        level += level >= engine->policy.window;
    } else if (batch.dearest + engine->policy.window + 2 <= level) {
        level--;
    }
    return (agenda_add_hubs_of_leaves(agenda) && agenda_set_level(agenda, level)) ||
           team_out_of_memory(engine->team);
}
