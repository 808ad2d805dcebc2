#include "generate/history.h"

#include <string.h>

static edit_history locate_edit(bugge_edge edit, const uint32_t *members, unsigned size) {
    uint8_t position = 0;
    while (position + 1U < size && members[position] != edit.source &&
           members[position] != edit.target) {
        position++;
    }
    bool leaves = members[position] == edit.source;
    return (edit_history){.outside = leaves ? edit.target : edit.source,
                          .position = position,
                          .way = leaves ? WAY_OUT : WAY_IN};
}

/* Forward, to find which step made each vertex that a later step names. */
static void trace_groups(const bugge_model *model, model_history *history) {
    uint32_t *made_by = history->last_steps;
    memset(made_by, 0xFF, model->info.vertices * sizeof *made_by);
    for (uint32_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        unsigned size = model->keys.items[step->rule].size;
        for (unsigned i = 0; i < size; i++) {
            history->member_steps[step->first_member + i] = made_by[members[i]];
            history->steps[s].group_size += history_group_size(history, made_by[members[i]]);
        }
        for (uint64_t e = step->first_edit; e < step->first_edit + step->edit_count; e++) {
            history->edits[e] = locate_edit(model->edits.items[e], members, size);
            history->edits[e].outside_step = made_by[history->edits[e].outside];
        }
        made_by[members[step->into]] = s;
    }
}

static void note_degrees(const growth *graph, uint32_t vertex, uint32_t *degree) {
    degree[WAY_IN] = growth_degree(graph, WAY_IN, vertex);
    degree[WAY_OUT] = growth_degree(graph, WAY_OUT, vertex);
}

static bool undo_step(const bugge_model *model, size_t s, growth *graph, model_history *history) {
    const model_step *step = &model->steps.items[s];
    const uint32_t *members = model->members.items + step->first_member;
    note_degrees(graph, members[step->into], history->steps[s].degree);
    bool ok = growth_expand(graph, model->keys.items[step->rule], NULL, members, step->into);
    for (uint32_t e = step->edit_count; ok && e-- > 0;) {
        edit_history *edit = &history->edits[step->first_edit + e];
        note_degrees(graph, edit->outside, edit->degree);
        if (model->edit_labels.count) {
            edit_labels labels = model->edit_labels.items[step->first_edit + e];
            edit->relabelled = labels.before != NO_LABEL && labels.after != NO_LABEL;
        }
        if (edit->relabelled) {
            continue;
        }
        edit->added = growth_remove(graph, edit->way, members[edit->position], edit->outside);
        ok = edit->added || growth_add(graph, edit->way, members[edit->position], edit->outside, 0);
    }
    return ok;
}

/* Backward from the remainder, for what depends on the edges. */
static bool trace_edges(const bugge_model *model, model_history *history) {
    growth graph;
    bool ok = growth_start(&graph, model->info.vertices, model_is_undirected(model));
    for (size_t i = 0; ok && i < model->remainder.count; i++) {
        bugge_edge edge = model->remainder.items[i];
        ok = growth_add(&graph, WAY_OUT, edge.source, edge.target, 0);
    }
    for (size_t s = model->steps.count; ok && s-- > 0;) {
        ok = undo_step(model, s, &graph, history);
    }
    growth_free(&graph);
    return ok;
}

bool history_recover(const bugge_model *model, model_history *history) {
    *history = (model_history){
        .steps = array_zeroed(model->steps.count, sizeof *history->steps),
        .edits = array_zeroed(model->edits.count, sizeof *history->edits),
        .member_steps = array_alloc(model->members.count, sizeof *history->member_steps),
        .last_steps = array_alloc(model->info.vertices, sizeof *history->last_steps),
    };
    if (!history->steps || !history->edits || !history->member_steps || !history->last_steps) {
        return false;
    }
    trace_groups(model, history);
    return trace_edges(model, history);
}

void history_free(model_history *history) {
    free(history->steps);
    free(history->edits);
    free(history->member_steps);
    free(history->last_steps);
}
