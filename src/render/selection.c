#include "render/selection.h"

#include "base/status.h"
#include "evidence/evidence.h"

#include <inttypes.h>
#include <string.h>

bugge_status selection_check_among(const char *noun, uint32_t count, uint64_t id,
                                   bugge_error *error) {
    if (id < count) {
        return BUGGE_OK;
    }
    return count ? FAIL(error, BUGGE_BAD_DATA,
                        "the model has no %s %" PRIu64 "; its ids run from 0 to %" PRIu32, noun, id,
                        count - 1)
                 : FAIL(error, BUGGE_BAD_DATA, "the model has no %s %" PRIu64 ", nor any other",
                        noun, id);
}

bugge_status selection_check_id(const bugge_model *model, uint64_t id, bugge_error *error) {
    return selection_check_among("rule", model->info.rules, id, error);
}

/* `is_group` starts as false for each vertex. */
static void count_steps(rule_selection *chosen, bool *is_group) {
    const bugge_model *model = chosen->model;
    model_tally tally = model_tally_start(model);
    while (tally.steps < chosen->first + chosen->steps && model_tally_next(model, &tally)) {
        const model_step *step = &model->steps.items[tally.steps - 1];
        const uint32_t *members = model->members.items + step->first_member;
        bugge_rule *rule = &chosen->rules[step->rule];
        if (tally.steps > chosen->first) {
            uint32_t plain = 0;
            while (plain < rule->size && !is_group[members[plain]]) {
                plain++;
            }
            chosen->used += rule->frequency++ == 0;
            chosen->bits_saved += tally.saved;
            rule->literal += plain == rule->size;
            rule->edits += step->edit_count;
            rule->bits_saved += tally.saved;
        }
        is_group[members[step->into]] = true;
    }
}

bugge_status selection_read_ids(const char *only, const char *noun, uint32_t count, bool *listed,
                                bugge_error *error) {
    for (const char *next = only;; next++) {
        next += strspn(next, " ");
        size_t digits = strspn(next, "0123456789");
        uint64_t id = strtoull(next, NULL, 10);
        next += digits + strspn(next + digits, " ");
        if (digits == 0 || (*next && *next != ',')) {
            return FAIL(error, BUGGE_BAD_ARGUMENT,
                        "--only takes %s ids with commas between them, as in 0,3,7; not '%s'", noun,
                        only);
        }
        bugge_status status = selection_check_among(noun, count, id, error);
        if (status != BUGGE_OK) {
            return status;
        }
        listed[id] = true;
        if (!*next) {
            return BUGGE_OK;
        }
    }
}

typedef struct {
    const rule_selection *chosen;
    uint64_t sort;
} ordering;

static double merit(const rule_selection *chosen, uint32_t id, uint64_t sort) {
    const bugge_rule *rule = &chosen->rules[id];
    return sort == SORT_EVIDENCE ? chosen->evidence->shares[id]
           : sort == SORT_BITS   ? (double)rule->bits_saved
           : sort == SORT_SIZE   ? rule->size
                                 : (double)rule->frequency;
}

/* Ties go to the more frequent rule, and then to the earlier one. */
static int by_merit(const void *left, const void *right, void *context) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    const ordering *by = context;
    double lead = merit(by->chosen, a, by->sort) - merit(by->chosen, b, by->sort);
    lead = lead != 0 ? lead : merit(by->chosen, a, SORT_USES) - merit(by->chosen, b, SORT_USES);
    lead = lead != 0 ? lead : (double)b - a;
    return (lead < 0) - (lead > 0);
}

static bugge_status choose(rule_selection *chosen, const bugge_options *options, bool *listed,
                           bugge_error *error) {
    const bugge_model *model = chosen->model;
    bugge_status status =
        *options->only ? selection_read_ids(options->only, "rule", model->info.rules, listed, error)
                       : BUGGE_OK;
    for (uint32_t id = 0; id < model->info.rules; id++) {
        if (*options->only ? listed[id] : chosen->rules[id].frequency > 0) {
            chosen->ids[chosen->count++] = id;
        }
    }
    chosen->by_evidence =
        chosen->evidence && (options->sort == SORT_EVIDENCE || model_seeks_evidence(model));
    uint64_t usual = chosen->by_evidence ? SORT_EVIDENCE : SORT_USES;
    qsort_r(chosen->ids, chosen->count, sizeof *chosen->ids, by_merit,
            &(ordering){chosen, options->sort == OPTION_UNSET ? usual : options->sort});
    chosen->count = MIN(chosen->count, options->top);
    return status;
}

bugge_status selection_make(const bugge_model *model, uint64_t first, uint64_t end,
                            const bugge_options *options, rule_selection *chosen,
                            bugge_error *error) {
    uint32_t rules = model->info.rules;
    *chosen = (rule_selection){.model = model,
                               .first = first,
                               .steps = end - first,
                               .rules = array_copy(model->rules, rules, sizeof *model->rules),
                               .ids = array_alloc(rules, sizeof *chosen->ids)};
    bool *marks = array_zeroed((size_t)rules + model->info.vertices, sizeof *marks);
    if (!chosen->rules || !chosen->ids || !marks) {
        free(marks);
        return FAIL_NO_MEMORY(error);
    }
    for (bugge_rule *rule = chosen->rules; rule < chosen->rules + rules; rule++) {
        rule->frequency = rule->literal = rule->edits = 0;
        rule->bits_saved = 0;
    }
    count_steps(chosen, marks + rules);
    bugge_status status = evidence_for_view(model, NULL, options, &chosen->evidence, error);
    if (status == BUGGE_OK) {
        status = choose(chosen, options, marks, error);
    }
    free(marks);
    return status;
}

void selection_free(rule_selection *chosen) {
    free(chosen->rules);
    free(chosen->ids);
}

uint64_t selection_steps_shown(const rule_selection *chosen) {
    uint64_t steps = 0;
    for (size_t i = 0; i < chosen->count; i++) {
        steps += chosen->rules[chosen->ids[i]].frequency;
    }
    return steps;
}
