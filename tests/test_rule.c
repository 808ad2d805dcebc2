/* Canonical and normal forms, against all permutations. */
#include "base/random.h"
#include "rule/canonical.h"
#include "support/oracle.h"
#include "support/support.h"

static rule_key shuffled(rule_key rule, random_source *random) {
    uint32_t places[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint8_t order[RULE_MAX_SIZE];
    random_shuffle(random, places, rule.size);
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        order[i] = (uint8_t)places[i];
    }
    return rule_relabel(rule, order);
}

/* A union of derangements, so that degrees are nearly equal and say little about the labelling. */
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

static rule_key canonical(rule_key rule) {
    rule_key form;
    assert_true(rule_canonical_form(rule, &form));
    return form;
}

static void forms_are_equal_exactly_for_isomorphic_rules(void **state) {
    (void)state;
    enum { RULES = 120 };
    random_source random = random_seeded(1);
    unsigned isomorphic = 0;
    for (uint8_t size = 2; size <= 6; size++) {
        rule_key least[RULES];
        rule_key normal[RULES];
        rule_key bliss[RULES];
        for (unsigned i = 0; i < RULES; i++) {
            rule_key rule = draw_regular(&random, size);
            least[i] = oracle_least_labelling(rule);
            normal[i] = rule_normal_form(rule, NULL);
            bliss[i] = canonical(rule);
            for (unsigned j = 0; j < i; j++) {
                bool same = rule_equal(least[i], least[j]);
                assert_int_equal(rule_equal(normal[i], normal[j]), same);
                assert_int_equal(rule_equal(bliss[i], bliss[j]), same);
                isomorphic += same && size > 3;
            }
        }
    }
    assert_true(isomorphic > 20);
}

static void forms_survive_any_relabelling(void **state) {
    (void)state;
    random_source random = random_seeded(2);
    unsigned refinement_differs = 0;
    for (unsigned round = 0; round < 3000; round++) {
        rule_key rule = draw_regular(&random, (uint8_t)(2 + round % 7));
        rule_key other = shuffled(rule, &random);
        uint8_t order[RULE_MAX_SIZE];
        rule_key normal = rule_normal_form(other, order);
        assert_true(rule_equal(normal, rule_normal_form(rule, NULL)));
        assert_true(rule_equal(normal, rule_relabel(other, order)));
        assert_true(rule_equal(canonical(rule), canonical(other)));
        uint64_t invariants[2];
        rule_key refined = rule_refined(rule, order, &invariants[0]);
        assert_true(rule_equal(refined, rule_relabel(rule, order)));
        refinement_differs += !rule_equal(refined, rule_refined(other, order, &invariants[1]));
        assert_int_equal(invariants[0], invariants[1]);
        if (round < 21) {
            assert_true(rule_equal(oracle_least_labelling(normal), oracle_least_labelling(rule)));
            assert_true(
                rule_equal(oracle_least_labelling(canonical(rule)), oracle_least_labelling(rule)));
        }
    }
    assert_true(refinement_differs > 0);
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
        cmocka_unit_test(forms_survive_any_relabelling),
        cmocka_unit_test(only_connected_loopless_rules_are_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
