#include "model/model.h"

#include "base/status.h"

static bit_costs costs_of(const bugge_model *model) {
    return bit_costs_for(model->names.starts.count, model->settings.encoding);
}

model_tally model_tally_start(const bugge_model *model) {
    int64_t vertices = (int64_t)model->names.starts.count;
    int64_t edges = (int64_t)model->edge_count;
    return (model_tally){.bits = bits_of_original(costs_of(model), vertices, edges)};
}

bool model_tally_next(const bugge_model *model, model_tally *tally) {
    if (tally->steps == model->steps.count) {
        return false;
    }
    bit_costs costs = costs_of(model);
    const model_step *step = &model->steps.items[tally->steps];
    int64_t size = model->keys.items[step->rule].size;
    tally->saved = bits_of_lists(costs, size - 1, step->edges_removed) -
                   bits_of_step(costs, size, step->edit_count);
    if (step->rule == tally->rules_used) {
        tally->rules_used++;
        tally->saved -= bits_of_rule(costs, size);
    }
    if (tally->steps == 0) {
        tally->bits += bits_of_frame(costs) - bits_of_original(costs, 0, 0);
    }
    if (tally->steps == 0 || step[-1].rule != step->rule) {
        tally->saved -= costs.width;
    }
    tally->bits -= tally->saved;
    tally->steps++;
    return true;
}

model_tally model_tally_best(const bugge_model *model) {
    model_tally best = model_tally_start(model);
    for (model_tally tally = best; model_tally_next(model, &tally);) {
        best = tally.bits < best.bits ? tally : best;
    }
    return best;
}

static bool list_rules(bugge_model *model) {
    size_t edge_count = 0;
    for (size_t id = 0; id < model->keys.count; id++) {
        edge_count += (size_t)__builtin_popcountll(model->keys.items[id].edges);
    }
    model->rules = array_zeroed(model->keys.count, sizeof *model->rules);
    model->rule_edges = array_alloc(edge_count, sizeof *model->rule_edges);
    if (!model->rules || !model->rule_edges) {
        return false;
    }
    bugge_edge *next = model->rule_edges;
    for (size_t id = 0; id < model->keys.count; id++) {
        rule_key key = model->keys.items[id];
        bugge_rule *rule = &model->rules[id];
        *rule =
            (bugge_rule){.size = key.size, .edges = next, .in_mask = key.in, .out_mask = key.out};
        for (uint64_t left = key.edges; left; left &= left - 1) {
            uint32_t bit = (uint32_t)__builtin_ctzll(left);
            *next++ = (bugge_edge){bit / 8, bit % 8};
            rule->edge_count++;
        }
    }
    return true;
}

bugge_status model_finish(bugge_model *model, bugge_error *error) {
    if (!list_rules(model)) {
        return FAIL_NO_MEMORY(error);
    }
    const model_settings *settings = &model->settings;
    model_tally tally = model_tally_start(model);
    model_tally best = model_tally_best(model);
    bugge_model_info *info = &model->info;
    *info = (bugge_model_info){
        .vertices = (uint32_t)model->names.starts.count,
        .edges = model->edge_count,
        .self_loops = model->self_loops.count,
        .rules = (uint32_t)model->keys.count,
        .steps = model->steps.count,
        .original_bits = (uint64_t)tally.bits,
        .best_bits = (uint64_t)best.bits,
        .best_steps = best.steps,
        .complete = model->complete,
        .kmin = (uint32_t)settings->kmin,
        .kmax = (uint32_t)settings->kmax,
        .shortcut = settings->shortcut == OPTION_UNSET ? -1 : (int32_t)settings->shortcut,
        .batch = settings->batch == OPTION_UNSET ? 0 : (uint32_t)settings->batch,
        .objective = settings->objective == OBJECTIVE_BITS ? "bits" : "pcr",
        .encoding = settings->encoding == ENCODING_APPENDIX ? "appendix" : "figures",
        .stop = settings->stop == STOP_BEST ? "best" : "end",
    };
    while (model_tally_next(model, &tally)) {
        const model_step *step = &model->steps.items[tally.steps - 1];
        bugge_rule *rule = &model->rules[step->rule];
        rule->frequency++;
        rule->edits += step->edit_count;
        rule->bits_saved += tally.saved;
        info->edits += step->edit_count;
    }
    info->final_bits = (uint64_t)tally.bits;
    return BUGGE_OK;
}

const bugge_model_info *bugge_model_describe(const bugge_model *model) {
    return &model->info;
}

const bugge_run_info *bugge_model_run(const bugge_model *model) {
    return model->run.threads ? &model->run : NULL;
}

const bugge_rule *bugge_model_rule(const bugge_model *model, uint32_t id) {
    return id < model->keys.count ? &model->rules[id] : NULL;
}

void bugge_model_free(bugge_model *model) {
    if (!model) {
        return;
    }
    names_free(&model->names);
    free(model->self_loops.items);
    free(model->keys.items);
    free(model->steps.items);
    free(model->members.items);
    free(model->edits.items);
    free(model->remainder.items);
    free(model->rules);
    free(model->rule_edges);
    free(model);
}
