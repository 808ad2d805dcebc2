#include "interesting/ensemble.h"

#include <math.h>
#include <string.h>

/* Contributions are summed in fixed point. Frequencies are below 2^32, so one contribution is
 * below 32 ln 2 and fits 63 bits. */
#define CONTRIBUTION_UNIT 0x1p56

struct rule_sums {
    rule_identity identity;
    bugge_rule *copy; /* what the identity points to, unless that is the subject's */
    wide contributions;
    ARRAY(uses_tally) tallies; /* by ascending uses, without 0 */
    uint32_t latest;           /* the frequency in the sample that is being added, else 0 */
};

static void moments_add(moments *to, int64_t value, uint64_t times) {
    to->count += times;
    to->sum += (wide)value * times;
    to->squares += (wide)value * value * times;
}

double moments_mean(moments of) {
    return of.count ? (double)of.sum / (double)of.count : NAN;
}

/* Measured from the whole part of the mean, so that nothing large cancels or overflows. */
double moments_spread(moments of) {
    if (of.count < 2) {
        return NAN;
    }
    wide whole = of.sum / (wide)of.count;
    wide rest = of.sum % (wide)of.count;
    double scatter =
        (double)(of.squares - whole * (of.sum + rest)) - (double)(rest * rest) / (double)of.count;
    return sqrt(scatter / (double)(of.count - 1));
}

static uint32_t *slot_of(const ensemble *group, rule_identity rule) {
    size_t at = identity_hash(rule) & (group->slot_count - 1);
    while (group->slots[at] &&
           identity_compare(group->rules.items[group->slots[at] - 1].identity, rule) != 0) {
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
        *slot_of(group, group->rules.items[i].identity) = i + 1;
    }
    return group->slots != NULL;
}

/* The sums of a model's rule, which are new and take reserved room if the rule is. NULL when memory
 * runs out. */
static rule_sums *intern(ensemble *group, const bugge_model *model, size_t id) {
    rule_sums fresh = {.identity = identity_of(model, id)};
    uint32_t *slot = slot_of(group, fresh.identity);
    if (!*slot) {
        if (model != group->subject) {
            fresh.identity.rule = fresh.copy = identity_copy_rule(fresh.identity.rule);
        }
        if (!fresh.identity.rule) {
            return NULL;
        }
        group->rules.items[group->rules.count++] = fresh;
        *slot = (uint32_t)group->rules.count;
    }
    return &group->rules.items[*slot - 1];
}

static bool count_sample(rule_sums *sums, uint32_t uses) {
    size_t at = 0;
    while (at < sums->tallies.count && sums->tallies.items[at].uses < uses) {
        at++;
    }
    if (at == sums->tallies.count || sums->tallies.items[at].uses != uses) {
        if (!ARRAY_RESERVE(sums->tallies, sums->tallies.count + 1)) {
            return false;
        }
        uses_tally *gap = sums->tallies.items + at;
        memmove(gap + 1, gap, (sums->tallies.count++ - at) * sizeof *gap);
        *gap = (uses_tally){uses, 0};
    }
    sums->tallies.items[at].samples++;
    sums->latest = uses;
    return true;
}

/* Adds one rule's part of a comparison whose smoothed totals are given. */
static void compare(rule_sums *sums, double total, double sample_total) {
    double p = (double)(sums->identity.rule->frequency + 1) / total;
    double q = ((double)sums->latest + 1) / sample_total;
    sums->contributions += llround(p * log(p / q) * CONTRIBUTION_UNIT);
    sums->latest = 0;
}

bool ensemble_add(ensemble *group, const bugge_model *sample) {
    const bugge_model *subject = group->subject;
    size_t own = subject->keys.count;
    if (!reserve(group, own + sample->keys.count)) {
        return false;
    }
    for (size_t id = 0; group->samples == 0 && id < own; id++) {
        (void)intern(group, subject, id);
    }
    size_t in_union = own;
    for (size_t id = 0; id < sample->keys.count; id++) {
        rule_sums *sums = intern(group, sample, id);
        if (!sums || !count_sample(sums, (uint32_t)sample->rules[id].frequency)) {
            return false;
        }
        in_union += sums->copy != NULL;
    }
    double total = (double)(subject->info.steps + in_union);
    double sample_total = (double)(sample->info.steps + in_union);
    for (size_t id = 0; id < own; id++) {
        compare(&group->rules.items[id], total, sample_total);
    }
    for (size_t id = 0; id < sample->keys.count; id++) {
        size_t place = *slot_of(group, identity_of(sample, id)) - 1;
        if (place >= own) {
            compare(&group->rules.items[place], total, sample_total);
        }
    }
    moments_add(&group->best_bits, (int64_t)sample->info.best_bits, 1);
    const bugge_evidence *evidence = sample->evidence;
    if (evidence) {
        moments_add(&group->evidence, llround(evidence->bits * EVIDENCE_UNITS), 1);
    }
    group->samples++;
    return true;
}

static ranked_rule summarise(const ensemble *group, uint32_t place) {
    const rule_sums *sums = &group->rules.items[place];
    uint64_t frequency = sums->identity.rule->frequency;
    double samples = (double)group->samples;
    ranked_rule rule = {
        .identity = sums->identity,
        .in_subject = !sums->copy,
        .id = place,
        .contribution = (double)sums->contributions / CONTRIBUTION_UNIT / samples,
        .q_value = NAN,
        .absences = group->samples,
        .tallies = sums->tallies.items,
        .tally_count = sums->tallies.count,
    };
    moments uses = {0};
    uint64_t reached = 0;
    for (size_t i = 0; i < rule.tally_count; i++) {
        uses_tally tally = rule.tallies[i];
        moments_add(&uses, tally.uses, tally.samples);
        reached += tally.uses >= frequency ? tally.samples : 0;
        rule.absences -= tally.samples;
    }
    moments_add(&uses, 0, rule.absences);
    rule.mean = moments_mean(uses);
    rule.spread = moments_spread(uses);
    rule.z_score = rule.spread > 0 ? ((double)frequency - rule.mean) / rule.spread : NAN;
    rule.p_value = rule.in_subject ? (double)(reached + 1) / (samples + 1) : 1;
    return rule;
}

/* Ties go by the rule itself: places beyond the subject's depend on the order of the samples. */
static int by_contribution(const void *first, const void *second) {
    const ranked_rule *a = first;
    const ranked_rule *b = second;
    if (a->contribution != b->contribution) {
        return a->contribution > b->contribution ? -1 : 1;
    }
    return identity_compare(a->identity, b->identity);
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

uses_range ensemble_range(const ensemble *group, rule_identity rule) {
    uint32_t slot = *slot_of(group, rule);
    const rule_sums *sums = slot ? &group->rules.items[slot - 1] : NULL;
    if (!sums || sums->tallies.count == 0) {
        return (uses_range){0, 0};
    }
    uint64_t present = 0;
    for (size_t i = 0; i < sums->tallies.count; i++) {
        present += sums->tallies.items[i].samples;
    }
    return (uses_range){present < group->samples ? 0 : sums->tallies.items[0].uses,
                        sums->tallies.items[sums->tallies.count - 1].uses};
}

void ensemble_free(ensemble *group) {
    for (size_t i = 0; i < group->rules.count; i++) {
        free(group->rules.items[i].copy);
        free(group->rules.items[i].tallies.items);
    }
    free(group->rules.items);
    free(group->slots);
}
