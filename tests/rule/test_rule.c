/* Canonical and normal forms, against all permutations. */
#include "base/random.h"
#include "rule/canonical.h"
#include "rule/refine.h"
#include "support/oracle.h"
#include "support/support.h"

static whole_rule shuffled(whole_rule rule, random_source *random) {
    uint32_t places[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint8_t order[RULE_MAX_SIZE];
    random_shuffle(random, places, rule.key.size);
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        order[i] = (uint8_t)places[i];
    }
    return oracle_reorder(&rule, order);
}

/* A union of derangements, so that degrees are nearly equal and say little about the order. */
static rule_key draw_regular(random_source *random, uint8_t size) {
    rule_key rule = {.size = size};
    for (unsigned layer = 0; layer < 2; layer++) {
        uint32_t targets[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
        random_shuffle(random, targets, size);
        for (unsigned i = 0; i < size; i++) {
            rule.edges |= targets[i] == i ? 0 : rule_edge_bit(i, targets[i]);
        }
    }
    rule.in = (uint8_t)(random_below(random, 2) * random_below(random, 1U << size));
    rule.out = random_below(random, 2) ? rule.in : (uint8_t)((1U << size) - 1);
    return rule;
}

/* Few labels stand out, which leaves symmetries to break, and they may be far apart in number. */
static whole_rule draw_rule(random_source *random, uint8_t size, bool labelled) {
    static const uint32_t LABELS[] = {7, 7, 7, 7, 7, 7, 0, 15000000};
    whole_rule rule = {.key = draw_regular(random, size)};
    uint64_t style = labelled ? 1 + random_below(random, STYLES - 1) : 0;
    for (unsigned i = 0; i < size; i++) {
        rule.labels.vertex[i] = style & STYLE_VERTEX_LABELS ? LABELS[random_below(random, 8)] : 0;
        for (unsigned j = 0; j < size; j++) {
            if (rule_has_edge(rule.key, i, j)) {
                rule.labels.edge[i][j] =
                    style & STYLE_EDGE_LABELS ? LABELS[random_below(random, 8)] : 0;
            }
            if (rule_has_edge(rule.key, i, j) && style & STYLE_UNDIRECTED) {
                rule.key.edges |= rule_edge_bit(j, i);
                rule.labels.edge[j][i] = rule.labels.edge[i][j];
            }
        }
    }
    return rule;
}

static bool same(whole_rule a, whole_rule b) {
    return compare_whole_rules(&a, &b) == 0;
}

static whole_rule canonical(whole_rule rule, bool labelled) {
    assert_true(rule_canonical_form(rule.key, labelled ? &rule.labels : NULL, &rule.key));
    return rule;
}

static whole_rule normal(whole_rule rule, bool labelled, uint8_t *order) {
    rule.key = rule_labelled_normal_form(rule.key, labelled ? &rule.labels : NULL, order);
    return rule;
}

static whole_rule refined(whole_rule rule, bool labelled, uint64_t *invariant) {
    refinement found = rule_refined(rule.key);
    if (labelled) {
        prepared_fragment prepared;
        rule_prepare_fragment(rule.key, &rule.labels, &prepared);
        rule_labelled_refined(rule.key, &prepared, &found);
    }
    *invariant = found.invariant;
    rule = oracle_reorder(&rule, found.order);
    assert_true(rule_equal(rule.key, found.refined));
    return rule;
}

static void forms_are_equal_exactly_for_isomorphic_rules(void **state) {
    (void)state;
    enum { RULES = 160 };
    static whole_rule least[RULES];
    static whole_rule ours[RULES];
    static whole_rule bliss[RULES];
    random_source random = random_seeded(1);
    unsigned isomorphic[2] = {0};
    for (unsigned round = 0; round < 10; round++) {
        uint8_t size = (uint8_t)(2 + round / 2);
        bool labelled = round % 2;
        for (unsigned i = 0; i < RULES; i++) {
            whole_rule rule = draw_rule(&random, size, labelled);
            least[i] = oracle_least_order(rule);
            ours[i] = normal(rule, labelled, NULL);
            bliss[i] = canonical(rule, labelled);
            for (unsigned j = 0; j < i; j++) {
                assert_int_equal(same(ours[i], ours[j]), same(least[i], least[j]));
                assert_int_equal(same(bliss[i], bliss[j]), same(least[i], least[j]));
                isomorphic[labelled] += same(least[i], least[j]) && size + labelled > 3;
            }
        }
    }
    assert_true(isomorphic[0] > 20 && isomorphic[1] > 20);
}

static void forms_survive_any_reordering(void **state) {
    (void)state;
    random_source random = random_seeded(2);
    unsigned refinement_differs[2] = {0};
    for (unsigned round = 0; round < 6000; round++) {
        bool labelled = round % 2;
        whole_rule rule = draw_rule(&random, (uint8_t)(2 + round % 7), labelled);
        whole_rule other = shuffled(rule, &random);
        uint8_t order[RULE_MAX_SIZE];
        whole_rule form = normal(other, labelled, order);
        assert_true(same(form, normal(rule, labelled, NULL)));
        assert_true(same(form, oracle_reorder(&other, order)));
        assert_true(same(canonical(rule, labelled), canonical(other, labelled)));
        uint64_t invariants[2];
        refinement_differs[labelled] += !same(refined(rule, labelled, &invariants[0]),
                                              refined(other, labelled, &invariants[1]));
        assert_int_equal(invariants[0], invariants[1]);
        if (round < 28) {
            assert_true(
                same(oracle_least_order(canonical(rule, labelled)), oracle_least_order(rule)));
        }
    }
    assert_true(refinement_differs[0] && refinement_differs[1]);
}

static void only_connected_loopless_rules_are_valid(void **state) {
    (void)state;
    uint64_t path = rule_edge_bit(2, 1) | rule_edge_bit(0, 1);
    assert_true(rule_is_valid((rule_key){path, 3, 7, 0}));
    assert_false(rule_is_valid((rule_key){path, 4, 1, 1}));
    assert_false(rule_is_valid((rule_key){path, 2, 1, 1}));
    assert_false(rule_is_valid((rule_key){path, 3, 8, 1}));
    assert_false(rule_is_valid((rule_key){path | rule_edge_bit(1, 1), 3, 1, 1}));
    assert_false(rule_is_valid((rule_key){0, 1, 1, 1}));
    assert_int_equal(rule_predecessors(path, 1), 5);
    assert_int_equal(rule_successors(path, 2), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forms_are_equal_exactly_for_isomorphic_rules),
        cmocka_unit_test(forms_survive_any_reordering),
        cmocka_unit_test(only_connected_loopless_rules_are_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
