/* An urn's length depends only on how often each value was drawn. So the profiles are tallied
 * first. Then the urns are closed, beginning with those that spell out the new values of others. */
#include "evidence/code.h"

#define END_OF_STUBS UINT64_MAX /* also what stands before the first */

typedef struct {
    uint32_t label, kinds;
    const stub_count *stubs;
} new_degree;

typedef struct {
    strict_code *code;
    team *team;
    bit_costs costs;
    tally labels, rules, degrees;
    tally new_rules, new_stubs, new_counts; /* spell out what is new to those */
    ARRAY(new_degree) new_degrees;          /* beside the entries of `degrees` */
} coder;

/* Zero for a root. */
static uint64_t place_of(const strict_code *code, uint32_t node) {
    const forest *forest = code->forest;
    return code->bare ? 0 : (uint64_t)forest->holder[node] * RULE_MAX_SIZE + forest->orbit[node];
}

static tally_key label_key(const strict_code *code, uint32_t node) {
    return (tally_key){0, 0, forest_label(code->forest, node)};
}

static tally_key maker_key(const strict_code *code, uint32_t node) {
    return (tally_key){forest_label(code->forest, node), place_of(code, node),
                       forest_maker(code->forest, node)};
}

static tally_key degree_key(const strict_code *code, const profile *nodes) {
    return (tally_key){forest_label(code->forest, nodes->node),
                       2 * place_of(code, nodes->node) + (nodes->node < code->forest->vertices),
                       nodes->degree_hash};
}

/* No loose edge can end on a group whose masks are one member each. */
static bool has_degree(const forest *forest, uint32_t node) {
    uint32_t maker = forest_maker(forest, node);
    const rule_key *rule = maker == NO_RULE ? NULL : &forest->model->keys.items[maker - 1];
    return !rule || __builtin_popcount(rule->in) != 1 || __builtin_popcount(rule->out) != 1;
}

static bool draw_profile(coder *work, const profile *nodes, uint64_t times) {
    const strict_code *code = work->code;
    if (!place_of(code, nodes->node)) {
        (void)tally_add(&work->labels, label_key(code, nodes->node), times);
    }
    tally_key rule = maker_key(code, nodes->node);
    if (tally_add(&work->rules, rule, times)) {
        (void)tally_add(&work->new_rules, (tally_key){rule.label, 0, rule.value}, 1);
    }
    return !has_degree(code->forest, nodes->node) ||
           !tally_add(&work->degrees, degree_key(code, nodes), times) ||
           ARRAY_PUSH(work->new_degrees, (new_degree){rule.label, nodes->kinds, nodes->stubs}) ||
           out_of_memory(work->team);
}

static exact_bits root_bits(coder *work) {
    tally *labels = &work->labels;
    for (size_t i = 0; i < labels->entries.count; i++) {
        labels->entries.items[i].bits = (double)work->costs.vertex_label;
    }
    return urn_close(labels);
}

static exact_bits rule_bits(coder *work) {
    const rule_key *keys = work->code->forest->model->keys.items;
    for (size_t i = 0; i < work->new_rules.entries.count; i++) {
        tally_entry *entry = &work->new_rules.entries.items[i];
        uint64_t maker = entry->key.value;
        entry->bits = 1;
        if (maker != NO_RULE) {
            entry->bits += (double)(bits_of_rule(work->costs, keys[maker - 1]) - work->costs.width);
        }
    }
    (void)urn_close(&work->new_rules);
    tally *rules = &work->rules;
    for (size_t i = 0; i < rules->entries.count; i++) {
        tally_entry *entry = &rules->entries.items[i];
        entry->bits =
            urn_price(&work->new_rules, (tally_key){entry->key.label, 0, entry->key.value});
    }
    return urn_close(rules);
}

/* What stands at this place of a degree's list, and how many of it. */
static tally_key stub_key(const new_degree *degree, uint32_t place) {
    return (tally_key){degree->label, place ? degree->stubs[place - 1].kind : END_OF_STUBS,
                       place < degree->kinds ? degree->stubs[place].kind : END_OF_STUBS};
}

static tally_key count_key(const new_degree *degree, uint32_t place) {
    stub_count stub = degree->stubs[place];
    return (tally_key){degree->label, stub.kind, bit_length(stub.count)};
}

static void close_spellings(coder *work) {
    for (size_t i = 0; i < work->new_degrees.count && goes_on(work->team, 0, i); i++) {
        const new_degree *degree = &work->new_degrees.items[i];
        for (uint32_t place = 0; place < degree->kinds; place++) {
            (void)tally_add(&work->new_stubs, stub_key(degree, place), 1);
            (void)tally_add(&work->new_counts, count_key(degree, place), 1);
        }
        (void)tally_add(&work->new_stubs, stub_key(degree, degree->kinds), 1);
    }
    int64_t stub_bits = 4 + work->costs.vertex_label + work->costs.edge_label;
    for (size_t i = 0; i < work->new_stubs.entries.count; i++) {
        tally_entry *entry = &work->new_stubs.entries.items[i];
        entry->bits = entry->key.value == END_OF_STUBS ? 1 : (double)stub_bits;
    }
    (void)urn_close(&work->new_stubs);
    (void)urn_close_lengths(&work->new_counts);
}

/* This also takes off the matching's log c! for each count, since it belongs to a node. */
static exact_bits degree_bits(coder *work) {
    close_spellings(work);
    for (size_t i = 0; i < work->new_degrees.count && goes_on(work->team, 0, i); i++) {
        const new_degree *degree = &work->new_degrees.items[i];
        tally_entry *entry = &work->degrees.entries.items[i];
        entry->bits = urn_price(&work->new_stubs, stub_key(degree, degree->kinds));
        for (uint32_t place = 0; place < degree->kinds; place++) {
            uint64_t count = degree->stubs[place].count;
            entry->bits += urn_price(&work->new_stubs, stub_key(degree, place)) +
                           urn_price(&work->new_counts, count_key(degree, place)) +
                           bit_length(count) - 1 - (double)entry->count * factorial_bits(count);
        }
    }
    return urn_close(&work->degrees);
}

static double price_of(const coder *work, const profile *nodes) {
    const strict_code *code = work->code;
    uint32_t node = nodes->node;
    return (place_of(code, node) ? 0 : urn_price(&work->labels, label_key(code, node))) +
           urn_price(&work->rules, maker_key(code, node)) +
           (has_degree(code->forest, node) ? urn_price(&work->degrees, degree_key(code, nodes))
                                           : 0);
}

static void price_list(void *context, size_t index, unsigned thread) {
    const coder *work = context;
    const profile_list *list = &work->code->profiles.lists[index];
    for (size_t i = 0; i < list->profiles.count && goes_on(work->team, thread, i); i++) {
        list->profiles.items[i].price = price_of(work, &list->profiles.items[i]);
    }
}

bool code_measure_urns(strict_code *code, const loose_lists *lists, team *team) {
    coder work = {code, team, .costs = model_costs(code->forest->model)};
    bool going = profiles_find(&code->profiles, code->forest, lists, team);
    for (unsigned thread = 0; thread < code->profiles.count; thread++) {
        profile_list *list = &code->profiles.lists[thread];
        for (size_t i = 0; going && i < list->profiles.count; i++) {
            going =
                draw_profile(&work, &list->profiles.items[i], list->nodes.entries.items[i].count) &&
                goes_on(team, 0, i);
        }
        tally_free(&list->nodes);
        code->bits += list->repeats;
    }
    if (going) {
        code->bits += root_bits(&work) + rule_bits(&work) + degree_bits(&work);
        team_for(team, (team_job){.run = price_list,
                                  .context = &work,
                                  .count = code->profiles.count,
                                  .seconds = 1e-8 * lists->nodes});
    }
    tally *urns[] = {&work.labels,    &work.rules,     &work.degrees,
                     &work.new_rules, &work.new_stubs, &work.new_counts};
    for (size_t i = 0; i < COUNT_OF(urns); i++) {
        if (urns[i]->failed) {
            (void)out_of_memory(team);
        }
        tally_free(urns[i]);
    }
    free(work.new_degrees.items);
    return !team_halted(team);
}
