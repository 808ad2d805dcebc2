/* If there is nothing to find, the graph is just one more null graph. So each of them in turn is
 * treated as the graph: the rules that it uses often enough are tested, and scored against all the
 * others. At any score, the false discovery rate is the rules that reach it in the mean graph, over
 * those that reach it in the real one.
 *
 * The score is the p-value. Many rules share the lowest that the samples allow, so ties go to the
 * rule that stands further above the other graphs. */
#include "interesting/discovery.h"

#include <math.h>

/* One rule in some graphs that use it equally often. */
typedef struct {
    uint64_t reached; /* the graphs that use it at least as often, these included */
    double lead;
    uint64_t graphs;
    ranked_rule *own; /* if this is the real graph's test */
    double rate;
} test;

typedef ARRAY(test) test_list;

/* Like a z-score against the other graphs. The one that is added to their variance keeps it finite
 * where they all agree. `all` is over every graph. */
static double lead_of(uint64_t uses, moments all) {
    moments others = {all.count - 1, all.sum - uses, all.squares - (wide)uses * uses};
    double spread = others.count > 1 ? moments_spread(others) : 0;
    return ((double)uses - moments_mean(others)) / sqrt(spread * spread + 1);
}

static bool add_tests(test_list *tests, ranked_rule *rule, uint64_t samples) {
    uint64_t own = rule->identity.rule->frequency;
    moments all = {samples + 1, own, (wide)own * own};
    uint64_t reach_own = 1;
    for (size_t i = 0; i < rule->tally_count; i++) {
        uses_tally tally = rule->tallies[i];
        all.sum += (wide)tally.samples * tally.uses;
        all.squares += (wide)tally.samples * tally.uses * tally.uses;
        reach_own += tally.uses >= own ? tally.samples : 0;
    }
    bool room = own < LEAST_TESTED_USES ||
                ARRAY_PUSH(*tests, (test){reach_own, lead_of(own, all), 1, rule, 0});
    uint64_t reached = 0;
    for (size_t i = rule->tally_count;
         room && i-- > 0 && rule->tallies[i].uses >= LEAST_TESTED_USES;) {
        uses_tally tally = rule->tallies[i];
        reached += tally.samples;
        room = ARRAY_PUSH(*tests, (test){reached + (own >= tally.uses), lead_of(tally.uses, all),
                                         tally.samples, NULL, 0});
    }
    return room;
}

static int best_first(const void *first, const void *second) {
    const test *a = first;
    const test *b = second;
    return a->reached != b->reached ? (a->reached > b->reached) - (a->reached < b->reached)
                                    : (a->lead < b->lead) - (a->lead > b->lead);
}

bool discovery_rates(ranking *ranks, uint64_t samples) {
    test_list tests = {0};
    bool room = ARRAY_RESERVE(tests, 1);
    for (size_t i = 0; room && i < ranks->count; i++) {
        room = add_tests(&tests, &ranks->rules[i], samples);
    }
    if (!room) {
        free(tests.items);
        return false;
    }
    qsort(tests.items, tests.count, sizeof *tests.items, best_first);
    uint64_t in_all = 0;
    uint64_t in_own = 0;
    for (size_t i = 0; i < tests.count; i++) {
        test *now = &tests.items[i];
        in_all += now->graphs;
        in_own += now->own != NULL;
        bool last_of_score = i + 1 == tests.count || best_first(now, now + 1) != 0;
        now->rate =
            last_of_score && in_own ? (double)in_all / ((double)(samples + 1) * (double)in_own) : 1;
    }
    /* A rule's q is the lowest rate of any list that holds it, and never below its p. */
    double least = 1;
    for (size_t i = tests.count; i-- > 0;) {
        least = fmin(least, tests.items[i].rate);
        if (tests.items[i].own) {
            tests.items[i].own->q_value = fmax(least, tests.items[i].own->p_value);
        }
    }
    free(tests.items);
    return true;
}
