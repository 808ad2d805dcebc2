#include "extract/steer.h"

/* The lowest cost that matters: the best rule's own, or less if the smallest rules would have to be
 * cheaper than that to score as well. */
static int32_t c_best_of(const policy *policy, choice best) {
    int32_t cost = bucket_cost(policy, best.bucket);
    while (cost > 0 &&
           score_compare(best.score, policy_best_score(policy, policy->kmin, cost)) > 0) {
        cost--;
    }
    return cost;
}

uint32_t steer_scout_share(const steering *steer, uint32_t vertices) {
    uint32_t share = MIN(vertices / FEWEST_SCOUTS, SCOUT_SHARE);
    return share >= 4 && steer->automatic && !steer->policy->exhaustive ? share : 0;
}

unsigned steer_stripes(const steering *steer, int32_t level, uint64_t weight) {
    uint64_t stripes = MIN(weight / STRIPE_WEIGHT, steer->first_size / SIZE_PER_STRIPE);
    bool wanted = level > CHEAP_EDITS && steer->automatic && !steer->policy->exhaustive;
    return wanted ? (unsigned)MAX(1, MIN(stripes, RULE_SHARDS)) : 1;
}

/* With scouts to speak up for one edit, the level goes straight on to the last cheap one, which
 * spares a scan. */
static int32_t wider_level(const steering *steer, int32_t level) {
    return steer->scouted ? CHEAP_EDITS : level + 1;
}

bool steer_should_widen(const steering *steer, int32_t level, score best) {
    const policy *policy = steer->policy;
    unsigned spare = steer->scouted ? policy->kmax / WIDENING_MARGIN : 0;
    score rival = policy_best_score(policy, MAX(policy->kmin, policy->kmax - spare),
                                    wider_level(steer, level));
    return level < CHEAP_EDITS && score_compare(best, rival) < 0;
}

int32_t steer_level_for(const steering *steer, int32_t level, choice best) {
    if (steer_should_widen(steer, level, best.score)) {
        return wider_level(steer, level);
    }
    int32_t c_best = c_best_of(steer->policy, best);
    return c_best ? MAX(level, c_best + 1) : level;
}

batch_course steer_open_batch(steering *steer, choice first, uint64_t size) {
    int32_t cost = bucket_cost(steer->policy, first.bucket);
    steer->stalls += cost > steer->last_cost || ++steer->batches % PATIENCE == 0;
    steer->last_cost = cost;
    uint64_t whole = steer->first_size;
    uint64_t most = (whole - MIN(whole, QUOTA_FROM)) / QUOTA_SHARE;
    uint64_t quota =
        steer->automatic ? MIN(size, most * MAX(size, whole / QUOTA_FLOOR) / whole) : 0;
    uint64_t stalls = MIN(steer->stalls, (uint32_t)STALLS);
    return (batch_course){quota, quota * stalls * stalls / (STALLS * STALLS),
                          .c_best = c_best_of(steer->policy, first)};
}

void steer_took(const steering *steer, batch_course *course, const bucket *from) {
    int32_t cost = bucket_cost(steer->policy, from);
    course->dearest = MAX(course->dearest, cost);
    if (from->first == from->count) {
        course->dearest_emptied = MAX(course->dearest_emptied, cost);
    }
    if (from->rule->key.size == steer->policy->kmin) {
        course->dearest_smallest = MAX(course->dearest_smallest, cost);
    }
}

int32_t steer_level_after(const steering *steer, int32_t level, const batch_course *course) {
    if (steer->policy->exhaustive) {
        return level;
    }
    /* Only the scouts can have found cheap steps above the level. Once theirs run out, the others
     * look too. */
    if (course->dearest_emptied > level && level < CHEAP_EDITS) {
        return MIN(course->dearest_emptied, CHEAP_EDITS);
    }
    if (!steer->automatic) {
        return MIN(level, MAX(course->c_best + 1, CHEAP_EDITS));
    }
    if (level > 0 && (course->ran_out || course->dearest_smallest >= level)) {
        return level + 1;
    }
    return level - (course->dearest + LEVEL_LEAD <= level);
}
