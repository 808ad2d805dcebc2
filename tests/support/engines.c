#include "support/engines.h"

engine *trial_engine(const trial *run, team *team, const bugge_graph *graph) {
    bugge_model *model = model_start(graph, &run->options->model);
    if (!model) {
        abort();
    }
    engine_brief brief = {&model->settings,
                          model->settings.objective,
                          kernels_for(VECTOR_AUTO),
                          team,
                          model->phases,
                          &model->run,
                          model};
    engine *made = engine_start(brief, graph);
    if (!made) {
        abort();
    }
    return made;
}

bugge_run_info trial_engine_free(engine *engine) {
    bugge_model *model = engine->brief.model;
    engine_stop(engine);
    engine_free(engine);
    bugge_run_info run = model->run;
    bugge_model_free(model);
    return run;
}

bool trial_start_round(engine *engine) {
    return engine_prepare(engine);
}

void trial_finish_round(engine *engine) {
    engine_batch(engine);
}

void trial_set_level(engine *engine, int32_t level) {
    engine->agenda.level = level;
}

static int32_t lowest_stored_cost(engine *engine) {
    int32_t lowest = LEVEL_NEVER;
    stored_occurrences table = list_stored(&(trial){0}, engine);
    for (size_t i = 0; i < table.count; i++) {
        lowest = MIN(lowest, bucket_cost(&engine->policy, table.items[i].bucket));
    }
    free(table.items);
    return lowest;
}

search_promise trial_promise(engine *engine, matrix *graph) {
    const network *net = &engine->net;
    int32_t level = engine->agenda.level;
    int32_t cheap = MIN(MIN(level, CHEAP_EDITS), lowest_stored_cost(engine) + 1);
    search_promise promise = {.kmin = engine->policy.kmin,
                              .kmax = engine->policy.kmax,
                              .prices_are_edits = !engine->policy.traits.prices_in_bits,
                              .pair_edits = engine->policy.traits.prices_in_bits ? cheap : level,
                              .set_edits = cheap};
    matrix_of_network(graph, net);
    for (uint32_t v = 0; v < net->vertex_count; v++) {
        const network_vertex *vertex = &net->vertices[v];
        promise.waiting[v] = vertex->changes > 0 || engine->agenda.hubs[v].skimmed;
        promise.root[v] = vertex->root_round == engine->setting.round;
        promise.crowded[v] = net->labels.graph && 1U << MIN(vertex->count, 31) > FEW_COMBINATIONS;
        promise.long_list[v] = vertex->count > SHORT_LIST;
    }
    return promise;
}

uint32_t stored_set(const stored_occurrence *stored) {
    uint32_t set = 0;
    for (unsigned position = 0; position < stored->rule.key.size; position++) {
        set |= 1U << stored->members[position];
    }
    return set;
}

whole_rule whole_rule_of(rule_key key, const uint32_t *packed_labels) {
    whole_rule rule = {.key = key};
    if (packed_labels) {
        rule_unpack_labels(key, packed_labels, &rule.labels);
    }
    return rule;
}

whole_rule whole_rule_in(const bugge_model *model, size_t id) {
    whole_rule rule = {.key = model->keys.items[id]};
    if (model->rule_labels.count) {
        rule.labels = model->rule_labels.items[id];
    }
    return rule;
}

static bool holds_a_newer_root(const engine *engine, const occurrence *found, unsigned size) {
    for (unsigned i = 0; i < size; i++) {
        if (engine->table.renewed[found->members[i]] > found->round) {
            return true;
        }
    }
    return false;
}

/* A bucket that is counted exactly is right when it has just been counted, and otherwise never too
 * low. A larger one rests on a sample. */
static void read_bucket(trial *run, const engine *engine, bucket *held, const bucket **last_seen_in,
                        stored_occurrences *found) {
    whole_rule rule = whole_rule_of(held->rule->key, held->rule->labels);
    int64_t covered = 0;
    for (uint32_t index = held->first; index < held->count; index++) {
        const occurrence *next = bucket_occurrence(held, index);
        if (holds_a_newer_root(engine, next, rule.key.size)) {
            continue;
        }
        EXPECT(run,
               ARRAY_PUSH(*found, (stored_occurrence){held, held->price, rule, next->members}));
        for (unsigned i = 0; i < rule.key.size; i++) {
            covered += last_seen_in[next->members[i]] != held;
            last_seen_in[next->members[i]] = held;
        }
    }
    bool counted = held->rule->counted_in == engine->table.ranks.round;
    if (held->count <= engine->table.counters->counted_exactly) {
        EXPECT(run, counted ? held->covered == covered : held->covered >= covered);
    } else {
        EXPECT(run,
               2 * (int64_t)held->covered >= covered && (!counted || held->covered <= 2 * covered));
    }
}

stored_occurrences list_stored(trial *run, engine *engine) {
    stored_occurrences found = {0};
    const bucket **last_seen_in = array_zeroed(engine->net.vertex_count, sizeof(bucket *));
    for (unsigned shard = 0; last_seen_in && shard < RULE_SHARDS; shard++) {
        const rule_index *rules = &engine->table.rules[shard];
        for (size_t i = 0; i < rules->rules.count; i++) {
            for (bucket *held = rules->rules.items[i]->cheapest; held; held = held->dearer) {
                read_bucket(run, engine, held, last_seen_in, &found);
            }
        }
    }
    free(last_seen_in);
    return found;
}
