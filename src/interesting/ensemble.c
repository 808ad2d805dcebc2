#include "interesting/ensemble.h"

#include <math.h>

__extension__ typedef __int128 wide;

/* Contributions are summed in fixed point. Frequencies are below 2^32, so one contribution is
 * below 32 ln 2 and fits 63 bits. */
#define CONTRIBUTION_UNIT 0x1p56

struct rule_sums {
    rule_key key;
    wide contributions;
    wide squares;
    uint64_t uses;
    uint64_t reached; /* samples whose frequency is at least the subject's */
    uint64_t latest;  /* the frequency in the sample that is being added, else 0 */
};

static uint32_t *slot_of(const ensemble *group, rule_key key) {
    size_t at = rule_hash(key) & (group->slot_count - 1);
    while (group->slots[at] && !rule_equal(group->rules.items[group->slots[at] - 1].key, key)) {
        at = (at + 1) & (group->slot_count - 1);
    }
    return &group->slots[at];
}

/* Makes room for `more` rules, with the index at most half full. */
static bool reserve(ensemble *group, size_t more) {
    size_t wanted = group->rules.count + more;
    if (wanted >= UINT32_MAX || !ARRAY_RESERVE(group->rules, wanted)) {
        return false;
    }
    size_t slot_count = MAX(group->slot_count, 16);
    while (slot_count < 2 * wanted) {
        slot_count *= 2;
    }
    if (slot_count == group->slot_count) {
        return true;
    }
    free(group->slots);
    group->slots = array_zeroed(slot_count, sizeof *group->slots);
    group->slot_count = slot_count;
    for (uint32_t i = 0; group->slots && i < group->rules.count; i++) {
        *slot_of(group, group->rules.items[i].key) = i + 1;
    }
    return group->slots != NULL;
}

/* Returns the rule's place, which is new and takes reserved room if the rule is. */
static size_t intern(ensemble *group, rule_key key) {
    uint32_t *slot = slot_of(group, key);
    if (!*slot) {
        group->rules.items[group->rules.count++] = (rule_sums){.key = key};
        *slot = (uint32_t)group->rules.count;
    }
    return *slot - 1;
}

/* Adds one rule's part of a comparison whose smoothed totals are given. */
static void compare(rule_sums *sums, uint64_t frequency, double total, double sample_total) {
    double p = (double)(frequency + 1) / total;
    double q = (double)(sums->latest + 1) / sample_total;
    sums->contributions += llround(p * log(p / q) * CONTRIBUTION_UNIT);
    sums->squares += (wide)sums->latest * sums->latest;
    sums->uses += sums->latest;
    sums->reached += sums->latest >= frequency;
    sums->latest = 0;
}

bool ensemble_add(ensemble *group, const bugge_model *sample) {
    const bugge_model *subject = group->subject;
    size_t own = subject->keys.count;
    if (!reserve(group, own + sample->keys.count)) {
        return false;
    }
    for (size_t id = 0; group->samples == 0 && id < own; id++) {
        (void)intern(group, subject->keys.items[id]);
    }
    size_t in_union = own;
    for (size_t id = 0; id < sample->keys.count; id++) {
        size_t place = intern(group, sample->keys.items[id]);
        group->rules.items[place].latest = sample->rules[id].frequency;
        in_union += place >= own;
    }
    double total = (double)(subject->info.steps + in_union);
    double sample_total = (double)(sample->info.steps + in_union);
    for (size_t id = 0; id < own; id++) {
        compare(&group->rules.items[id], subject->rules[id].frequency, total, sample_total);
    }
    for (size_t id = 0; id < sample->keys.count; id++) {
        size_t place = intern(group, sample->keys.items[id]);
        if (place >= own) {
            compare(&group->rules.items[place], 0, total, sample_total);
        }
    }
    group->samples++;
    return true;
}

static ranked_rule summarise(const ensemble *group, uint32_t place) {
    const rule_sums *sums = &group->rules.items[place];
    double samples = (double)group->samples;
    ranked_rule rule = {
        .key = sums->key,
        .in_subject = bugge_model_rule(group->subject, place),
        .id = place,
        .contribution = (double)sums->contributions / CONTRIBUTION_UNIT / samples,
        .mean = (double)sums->uses / samples,
    };
    wide scatter = sums->squares * group->samples - (wide)sums->uses * sums->uses;
    double frequency = rule.in_subject ? (double)rule.in_subject->frequency : 0;
    rule.spread = group->samples > 1 ? sqrt((double)scatter / samples / (samples - 1)) : NAN;
    rule.z_score = scatter > 0 ? (frequency - rule.mean) / rule.spread : NAN;
    rule.p_value = rule.in_subject ? (double)(sums->reached + 1) / (samples + 1) : 1;
    return rule;
}

/* Ties go by the rule itself: places beyond the subject's depend on the order of the samples. */
static int by_contribution(const void *first, const void *second) {
    const ranked_rule *a = first;
    const ranked_rule *b = second;
    if (a->contribution != b->contribution) {
        return a->contribution > b->contribution ? -1 : 1;
    }
    return rule_compare(a->key, b->key);
}

bool ensemble_rank(const ensemble *group, ranking *result) {
    *result = (ranking){.count = group->rules.count, .divergence = group->samples ? 0 : NAN};
    result->rules = array_alloc(result->count, sizeof *result->rules);
    if (!result->rules) {
        return false;
    }
    for (uint32_t place = 0; place < result->count; place++) {
        result->rules[place] = summarise(group, place);
    }
    qsort(result->rules, result->count, sizeof *result->rules, by_contribution);
    for (size_t i = 0; i < result->count; i++) {
        result->divergence += result->rules[i].contribution;
    }
    return true;
}

void ensemble_free(ensemble *group) {
    free(group->rules.items);
    free(group->slots);
}
