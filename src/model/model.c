#include "model/model.h"

#include "base/status.h"

/* Copies nothing from NULL. */
static bool copy_numbers(number_array *copy, const uint32_t *numbers, size_t count) {
    return !numbers || ARRAY_ASSIGN(*copy, numbers, count);
}

bugge_model *model_start(const bugge_graph *graph, const model_settings *settings) {
    bugge_model *model = array_zeroed(1, sizeof *model);
    if (!model) {
        return NULL;
    }
    model->settings = *settings;
    model->settings.grammar = graph->info.undirected ? GRAMMAR_UNDIRECTED : GRAMMAR_DIRECTED;
    model->edge_count = graph->info.edges >> model_is_undirected(model);
    model->vertex_label_count = graph->info.vertex_labels;
    model->edge_label_count = graph->info.edge_labels;
    if (!names_copy(&model->names, &graph->names) || !labels_copy(&model->labels, &graph->labels) ||
        !copy_numbers(&model->self_loops, graph->self_loops, graph->info.self_loops) ||
        !copy_numbers(&model->loop_labels, graph->loop_labels, graph->info.self_loops) ||
        !copy_numbers(&model->vertex_labels, graph->vertex_labels, graph->info.vertices) ||
        !collection_copy(&model->collection, &graph->collection, graph->info.vertices)) {
        bugge_model_free(model);
        return NULL;
    }
    return model;
}

model_tally model_tally_start(const bugge_model *model) {
    int64_t vertices = (int64_t)model->names.starts.count;
    int64_t edges = (int64_t)model->edge_count;
    return (model_tally){.bits = bits_of_original(model_costs(model), vertices, edges)};
}

bool model_tally_next(const bugge_model *model, model_tally *tally) {
    if (tally->steps == model->steps.count) {
        return false;
    }
    bit_costs costs = model_costs(model);
    const model_step *step = &model->steps.items[tally->steps];
    int64_t size = model->keys.items[step->rule].size;
    tally->saved = bits_of_lists(costs, size - 1, step->edges_removed) -
                   bits_of_step(costs, size, step->edit_count);
    if (step->rule == tally->rules_used) {
        tally->rules_used++;
        tally->saved -= bits_of_rule(costs, model->keys.items[step->rule]);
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

static bool label_rules(bugge_model *model, size_t edge_count) {
    const label_table *table = &model->labels;
    const char **texts = model->rule_texts =
        (const char **)array_alloc(model->keys.count * RULE_MAX_SIZE, sizeof *texts);
    const bugge_label_set **sets = model->rule_sets =
        (const bugge_label_set **)array_alloc(edge_count, sizeof(bugge_label_set *));
    for (size_t id = 0; texts && sets && id < model->keys.count; id++) {
        bugge_rule *rule = &model->rules[id];
        const rule_labels *labels = &model->rule_labels.items[id];
        rule->head = rule_head(model->keys.items[id], labels->vertex);
        rule->labels = table->vertex_attribute ? texts : NULL;
        rule->edge_labels = table->edge_attribute ? sets : NULL;
        for (uint32_t i = 0; rule->labels && i < rule->size; i++) {
            *texts++ = names_get(&table->vertex_texts, labels->vertex[i]);
        }
        for (uint32_t i = 0; rule->edge_labels && i < rule->edge_count; i++) {
            *sets++ = &table->sets[labels->edge[rule->edges[i].source][rule->edges[i].target]];
        }
    }
    return texts && sets;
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
        rule->head = rule_head(key, (const uint32_t[RULE_MAX_SIZE]){0});
        for (uint64_t left = rule_edges_once(key, model_is_undirected(model)); left;
             left &= left - 1) {
            *next++ = (bugge_edge){rule_first_source(left), rule_first_target(left)};
            rule->edge_count++;
        }
    }
    return !labels_any(&model->labels) || label_rules(model, edge_count);
}

static bool count_literal_uses(bugge_model *model) {
    uint64_t *groups = array_zeroed(model->names.starts.count / 64 + 1, sizeof *groups);
    if (!groups) {
        return false;
    }
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        bugge_rule *rule = &model->rules[step->rule];
        uint64_t grouped = 0;
        for (uint32_t i = 0; i < rule->size; i++) {
            grouped |= groups[members[i] / 64] >> members[i] % 64;
        }
        rule->literal += ~grouped & 1;
        groups[members[step->into] / 64] |= UINT64_C(1) << members[step->into] % 64;
    }
    free(groups);
    return true;
}

bugge_status model_finish(bugge_model *model, bugge_error *error) {
    static const char *const OBJECTIVES[] = {"pcr", "bits", "evidence"};
    if (!list_rules(model) || !count_literal_uses(model)) {
        return FAIL_NO_MEMORY(error);
    }
    const model_settings *settings = &model->settings;
    model_tally tally = model_tally_start(model);
    model_tally best = tally;
    bugge_model_info *info = &model->info;
    *info = (bugge_model_info){
        .vertices = (uint32_t)model->names.starts.count,
        .edges = model->edge_count,
        .self_loops = model->self_loops.count,
        .rules = (uint32_t)model->keys.count,
        .steps = model->steps.count,
        .original_bits = (uint64_t)tally.bits,
        .complete = model->complete,
        .kmin = (uint32_t)settings->kmin,
        .kmax = (uint32_t)settings->kmax,
        .shortcut = settings->shortcut == OPTION_UNSET ? -1 : (int32_t)settings->shortcut,
        .batch = settings->batch == OPTION_UNSET ? 0 : (uint32_t)settings->batch,
        .objective = OBJECTIVES[settings->objective],
        .encoding = settings->encoding == ENCODING_APPENDIX ? "appendix" : "figures",
        .stop = settings->stop == STOP_BEST ? "best" : "end",
        .undirected = model_is_undirected(model),
        .vertex_labels = model->vertex_label_count,
        .edge_labels = model->edge_label_count,
        .vertex_attribute = model->labels.vertex_attribute,
        .edge_attribute = model->labels.edge_attribute,
        .names = {model->names.text.count, model->names.text.items},
    };
    while (model_tally_next(model, &tally)) {
        const model_step *step = &model->steps.items[tally.steps - 1];
        bugge_rule *rule = &model->rules[step->rule];
        rule->frequency++;
        rule->edits += step->edit_count;
        rule->bits_saved += tally.saved;
        info->edits += step->edit_count;
        best = tally.bits < best.bits ? tally : best;
    }
    info->best_bits = (uint64_t)best.bits;
    info->best_steps = best.steps;
    info->final_bits = (uint64_t)tally.bits;
    return BUGGE_OK;
}

const bugge_model_info *bugge_model_describe(const bugge_model *model) {
    return &model->info;
}

const bugge_collection *bugge_model_collection(const bugge_model *model) {
    return collection_view(&model->collection);
}

const bugge_run_info *bugge_model_run(const bugge_model *model) {
    return model->run.threads ? &model->run : NULL;
}

const bugge_rule *bugge_model_rule(const bugge_model *model, uint32_t id) {
    return id < model->keys.count ? &model->rules[id] : NULL;
}

const char *bugge_model_name(const bugge_model *model, uint32_t vertex) {
    return vertex < model->names.starts.count ? names_get(&model->names, vertex) : NULL;
}

const uint32_t *bugge_model_step(const bugge_model *model, uint64_t step, uint32_t *rule,
                                 uint32_t *survivor) {
    if (step >= model->steps.count) {
        return NULL;
    }
    const model_step *taken = &model->steps.items[step];
    const uint32_t *members = model->members.items + taken->first_member;
    *rule = taken->rule;
    *survivor = members[taken->into];
    return members;
}

const bugge_edge *bugge_model_edits(const bugge_model *model, uint64_t step, size_t *count) {
    *count = step < model->steps.count ? model->steps.items[step].edit_count : 0;
    return *count ? model->edits.items + model->steps.items[step].first_edit : NULL;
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
    labels_free(&model->labels);
    free(model->rule_labels.items);
    free(model->vertex_labels.items);
    free(model->loop_labels.items);
    free(model->remainder_labels.items);
    free(model->edit_labels.items);
    free((void *)model->rule_texts);
    free((void *)model->rule_sets);
    collection_free(&model->collection);
    free(model->evidence);
    free(model);
}
