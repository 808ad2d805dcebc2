/* An urn's length depends only on how often each value was drawn. So the profiles are tallied
 * first. Then the urns are closed, beginning with those that spell out the new values of others. */
#include "evidence/code.h"

#include <math.h>

#define END_OF_STUBS UINT64_MAX /* also what stands before the first */

typedef struct {
    uint32_t label, kinds;
    const stub_count *stubs;
} new_degree;

typedef struct {
    strict_code *code;
    team *team;
    bit_costs costs;
    ARRAY(new_degree) new_degrees; /* beside the entries of code->degrees */
    tally new_rules, new_stubs, new_counts, root_counts;
} coder;

static unsigned bit_length(uint64_t number) {
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

static double gamma_bits(uint64_t number) {
    return 2.0 * bit_length(number) - 1;
}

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

/* An edge goes by its stub on the source, or if it is mutual on the node with the lesser label. */
tally_key code_matching_key(const forest *forest, uint32_t node, uint64_t kind) {
    uint32_t own = forest_label(forest, node);
    uint32_t far = kind & (END_NEGATIVE - 1);
    unsigned side = stub_side(kind);
    if (side == STUB_OUT || (side == STUB_MUTUAL && own <= far)) {
        return (tally_key){own, forest->component[node], kind};
    }
    kind -= side == STUB_IN ? (uint64_t)(STUB_IN - STUB_OUT) << STUB_SIDE_SHIFT : 0;
    return (tally_key){far, forest->component[node], kind - far + own};
}

double code_matching_bits(tally_key key, uint64_t edges) {
    bool alike =
        stub_side(key.value) == STUB_MUTUAL && key.label == (key.value & (END_NEGATIVE - 1));
    return alike ? factorial_bits(2 * edges) - factorial_bits(edges) - (double)edges
                 : factorial_bits(edges);
}

static bool draw_profile(coder *work, const profile_list *list, size_t index) {
    strict_code *code = work->code;
    const profile *nodes = &list->profiles.items[index];
    const stub_count *stubs = nodes->kinds ? list->stubs.items + nodes->first_kind : NULL;
    uint64_t times = list->nodes.entries.items[index].count;
    if (!place_of(code, nodes->node)) {
        code->roots[code->forest->component[nodes->node]] += (uint32_t)times;
        (void)tally_add(&code->labels, label_key(code, nodes->node), times);
    }
    tally_key rule = maker_key(code, nodes->node);
    if (tally_add(&code->rules, rule, times)) {
        (void)tally_add(&work->new_rules, (tally_key){rule.label, 0, rule.value}, 1);
    }
    for (uint32_t i = 0; i < nodes->kinds; i++) {
        (void)tally_add(&code->matching,
                        code_matching_key(code->forest, nodes->node, stubs[i].kind),
                        times * stubs[i].count);
    }
    return !has_degree(code->forest, nodes->node) ||
           !tally_add(&code->degrees, degree_key(code, nodes), times) ||
           ARRAY_PUSH(work->new_degrees, (new_degree){rule.label, nodes->kinds, stubs}) ||
           team_out_of_memory(work->team);
}

/* Numbers draw their bit lengths. The caller pays for their low bits. */
static exact_bits close_lengths(tally *lengths) {
    for (size_t i = 0; i < lengths->entries.count; i++) {
        lengths->entries.items[i].bits = gamma_bits(lengths->entries.items[i].key.value);
    }
    return urn_close(lengths);
}

static exact_bits name_bits(coder *work) {
    const strict_code *code = work->code;
    const forest *forest = code->forest;
    const bugge_model *model = forest->model;
    exact_bits bits =
        exact_from(gamma_bits(forest->vertices) + (double)work->costs.width +
                   factorial_bits(forest->vertices) - factorial_bits(forest->components));
    for (uint32_t c = 0; c < forest->components && goes_on(work->team, c); c++) {
        unsigned length = bit_length(code->roots[c]);
        (void)tally_add(&work->root_counts, (tally_key){0, 0, length}, 1);
        bits += exact_from(length - 1 - factorial_bits(code->roots[c]));
    }
    for (size_t id = 0; !code->bare && id < model->keys.count; id++) {
        bits -= exact_from((double)model->rules[id].frequency *
                           log2(forest->symmetries[id].automorphisms));
    }
    return bits + close_lengths(&work->root_counts);
}

static exact_bits root_bits(coder *work) {
    tally *labels = &work->code->labels;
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
    tally *rules = &work->code->rules;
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
    for (size_t i = 0; i < work->new_degrees.count && goes_on(work->team, i); i++) {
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
    (void)close_lengths(&work->new_counts);
}

/* This also takes off the matching's log c! for each count, since it belongs to a node. */
static exact_bits degree_bits(coder *work) {
    close_spellings(work);
    for (size_t i = 0; i < work->new_degrees.count && goes_on(work->team, i); i++) {
        const new_degree *degree = &work->new_degrees.items[i];
        tally_entry *entry = &work->code->degrees.entries.items[i];
        entry->bits = urn_price(&work->new_stubs, stub_key(degree, degree->kinds));
        for (uint32_t place = 0; place < degree->kinds; place++) {
            uint64_t count = degree->stubs[place].count;
            entry->bits += urn_price(&work->new_stubs, stub_key(degree, place)) +
                           urn_price(&work->new_counts, count_key(degree, place)) +
                           bit_length(count) - 1 - (double)entry->count * factorial_bits(count);
        }
    }
    return urn_close(&work->code->degrees);
}

static exact_bits matching_bits(const coder *work) {
    const strict_code *code = work->code;
    exact_bits bits = 0;
    for (size_t i = 0; i < code->matching.entries.count && goes_on(work->team, i); i++) {
        const tally_entry *stubs = &code->matching.entries.items[i];
        bits += exact_from(code_matching_bits(stubs->key, stubs->count / 2));
    }
    for (unsigned i = 0; i < code->profiles.count; i++) {
        bits += code->profiles.lists[i].repeats;
    }
    return bits;
}

bool code_measure(strict_code *code, const loose_lists *lists, team *team) {
    coder work = {code, team, .costs = model_costs(code->forest->model)};
    code->roots = array_zeroed(code->forest->components, sizeof *code->roots);
    bool going = code->roots ? profiles_find(&code->profiles, code->forest, lists, team)
                             : team_out_of_memory(team);
    for (unsigned thread = 0; thread < code->profiles.count; thread++) {
        const profile_list *list = &code->profiles.lists[thread];
        for (size_t i = 0; going && i < list->profiles.count; i++) {
            going = draw_profile(&work, list, i) && goes_on(team, i);
        }
    }
    if (going) {
        code->bits = exact_value(name_bits(&work) + root_bits(&work) + rule_bits(&work) +
                                 degree_bits(&work) + matching_bits(&work));
    }
    bool failed =
        code->labels.failed || code->rules.failed || code->degrees.failed || code->matching.failed;
    tally *own[] = {&work.new_rules, &work.new_stubs, &work.new_counts, &work.root_counts};
    for (size_t i = 0; i < COUNT_OF(own); i++) {
        failed |= own[i]->failed;
        tally_free(own[i]);
    }
    free(work.new_degrees.items);
    return failed ? team_out_of_memory(team) : !team_halted(team);
}

void code_free(strict_code *code) {
    profiles_free(&code->profiles);
    free(code->roots);
    tally_free(&code->labels);
    tally_free(&code->rules);
    tally_free(&code->degrees);
    tally_free(&code->matching);
}

double code_node_price(const strict_code *code, const profile *nodes) {
    uint32_t node = nodes->node;
    return (place_of(code, node) ? 0 : urn_price(&code->labels, label_key(code, node))) +
           urn_price(&code->rules, maker_key(code, node)) +
           (has_degree(code->forest, node) ? urn_price(&code->degrees, degree_key(code, nodes))
                                           : 0);
}
