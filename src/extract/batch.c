/* Takes a batch of steps from the table.
 *
 * It reads the best rule's cheapest bucket from its oldest occurrence on, and takes each that is
 * alive and shares no member with a step already taken. If the bucket ends before the quota is met,
 * it is *spent*, and the next best bucket follows. Nothing is rescanned in between, so later
 * choices rest on scores that ignore the batch's own steps. */
#include "extract/batch.h"

#include "base/prefetch.h"

enum { POLL_EVERY = 1024, LOOK_AHEAD = 8 };

static bool has_met_quota(const engine *engine, const batch_course *course, const bucket *from) {
    return engine->maker.weight >= steer_quota(course, bucket_cost(&engine->policy, from));
}

/* Gives the rule its id in the model, and its order there. */
static bool use_rule(engine *engine, rule_entry *rule) {
    bugge_model *model = engine->brief.model;
    rule_labels labels;
    rule_key normal = normal_form_of(rule->key, rule->labels, &labels, rule->normal_order);
    rule->id = (uint32_t)model->keys.count;
    if (rule_is_striped(normal, rule->labels)) {
        for (size_t i = 0; i < engine->striped_count; i++) {
            if (rule_equal(model->keys.items[engine->striped[i]], normal)) {
                rule->id = engine->striped[i];
                return true;
            }
        }
        engine->striped[engine->striped_count++] = rule->id;
    }
    return ARRAY_PUSH(model->keys, normal) &&
           (!rule->labels || ARRAY_PUSH(model->rule_labels, labels));
}

/* False when memory runs out. */
static bool take(engine *engine, rule_entry *rule, const occurrence *chosen) {
    bugge_model *model = engine->brief.model;
    if (rule->id == NOWHERE && !use_rule(engine, rule)) {
        return false;
    }
    uint32_t into = 0;
    for (unsigned i = 0; i < rule->key.size; i++) {
        model->members.items[model->members.count + i] = chosen->members[rule->normal_order[i]];
        into = rule->normal_order[i] == chosen->outlook.into ? i : into;
    }
    model->steps.items[model->steps.count] = (model_step){.rule = rule->id,
                                                          .into = into,
                                                          .keeps = chosen->outlook.keeps,
                                                          .first_member = model->members.count};
    model->members.count += rule->key.size;
    return contract_claim(&engine->maker, model->steps.count++, chosen->outlook.removed);
}

/* Takes steps from the bucket: its allowance, and more while the quota is not met. Returns whether
 * it got to the bucket's end. Those that it passes are dead, or will be after the batch. */
static bool drain(engine *engine, batch_course *course, bucket *from, uint64_t allowance) {
    const bugge_model *model = engine->brief.model;
    const uint32_t *renewed = engine->table.renewed;
    unsigned size = from->rule->key.size;
    uint64_t quota = steer_quota(course, bucket_cost(&engine->policy, from));
    uint64_t before = model->steps.count;
    bool ended = true;
    while (ended && from->first < from->count) {
        const occurrence *ahead =
            bucket_occurrence(from, MIN(from->first + LOOK_AHEAD, from->count - 1));
        const occurrence *next = bucket_occurrence(from, from->first++);
        prefetch(&renewed[ahead->members[0]]);
        prefetch(&renewed[ahead->members[1]]);
        if (!contract_allows(&engine->maker, next->members, size) ||
            !occurrence_lives(next, size, renewed)) {
            continue;
        }
        if (!take(engine, from->rule, next)) {
            return team_out_of_memory(engine->brief.team);
        }
        ended = (model->steps.count < before + allowance || engine->maker.weight < quota) &&
                (model->steps.count % POLL_EVERY || team_poll(engine->brief.team, 0));
    }
    if (model->steps.count > before) {
        engine->current = from->rule;
        steer_took(&engine->steer, course, from);
    }
    if (allowance && model->steps.count >= before + allowance && from->allowance < UINT32_MAX / 2) {
        from->allowance *= 2;
    }
    return ended;
}

/* A new rule pays for itself only if most of what it was scored on is still there. */
static bool is_intact(const engine *engine, const bucket *from) {
    unsigned size = from->rule->key.size;
    unsigned looked = 0;
    unsigned intact = 0;
    for (uint32_t i = from->first; i < from->count && looked < INTACT_SAMPLE; i++) {
        const occurrence *next = bucket_occurrence(from, i);
        if (occurrence_lives(next, size, engine->table.renewed)) {
            looked++;
            intact += contract_allows(&engine->maker, next->members, size);
        }
    }
    return 4 * intact >= 3 * looked;
}

/* Fills the quota after the first bucket. Returns whether the table ran out first. */
static bool follow(engine *engine, batch_course *course, bucket *spent) {
    ranking *ranks = &engine->table.ranks;
    while (!has_met_quota(engine, course, spent)) {
        select_spend(ranks, spent);
        choice next = select_best(ranks, engine->current);
        if (!next.bucket || steer_should_widen(&engine->steer, engine->agenda.level, next.score)) {
            return true;
        }
        spent = next.bucket;
        bool worthwhile = !has_met_quota(engine, course, spent) &&
                          (spent->rule->id != NOWHERE || is_intact(engine, spent));
        if (worthwhile && !drain(engine, course, spent, 0)) {
            break;
        }
    }
    return false;
}

static void choose_from_table(engine *engine) {
    uint64_t fixed = engine->brief.settings->batch;
    choice first = select_best(&engine->table.ranks, engine->current);
    batch_course course =
        steer_open_batch(&engine->steer, first, engine->net.alive + engine->net.edges);
    contract_open(&engine->maker, engine->brief.model->steps.count, course.free_quota);
    course.ran_out = drain(engine, &course, first.bucket,
                           fixed == OPTION_UNSET ? first.bucket->allowance : fixed) &&
                     follow(engine, &course, first.bucket);
    engine->agenda.level = steer_level_after(&engine->steer, engine->agenda.level, &course);
}

void engine_batch(engine *engine) {
    if (engine->gains) {
        engine->gains_ended = !gain_choose(engine->gains);
    } else {
        choose_from_table(engine);
    }
    if (!team_failed(engine->brief.team)) {
        contract_plan(&engine->maker, false, &engine->brief.phases[PHASE_CONTRACT]);
    }
}
