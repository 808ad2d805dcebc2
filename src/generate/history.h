/* What a model leaves unsaid about its steps, recovered by replaying them. Read-only once made. */
#ifndef BUGGE_GENERATE_HISTORY_H
#define BUGGE_GENERATE_HISTORY_H

#include "generate/growth.h"
#include "model/model.h"

/* The step that made a vertex of the input. */
#define NO_STEP UINT32_MAX

typedef struct {
    uint32_t degree[WAYS]; /* of the contracted vertex */
    uint32_t group_size;   /* the input's vertices that it stands for */
} step_history;

typedef struct {
    uint32_t outside;       /* the end that is not a member */
    uint32_t outside_step;  /* the step that made that vertex, or NO_STEP */
    uint32_t degree[WAYS];  /* of that vertex, just after the edit */
    uint8_t position;       /* of the end that is a member */
    uint8_t way;            /* as the member sees it */
    bool added, relabelled; /* with neither, the edit removed the edge */
} edit_history;

typedef struct {
    step_history *steps;    /* beside model.steps */
    edit_history *edits;    /* beside model.edits */
    uint32_t *member_steps; /* beside model.members: the step that made each, or NO_STEP */
    uint32_t *last_steps;   /* by vertex: the last step that it survived, or NO_STEP */
} model_history;

/* False when memory runs out. Free the history either way. */
bool history_recover(const bugge_model *model, model_history *history);
void history_free(model_history *history);

/* NULL if the model has no labels. */
static inline const rule_labels *history_rule_labels(const bugge_model *model, uint32_t rule) {
    return model->rule_labels.count ? &model->rule_labels.items[rule] : NULL;
}

/* The label of the vertex that the rule replaces, or 0 if vertices have none. */
static inline uint32_t history_head_label(const bugge_model *model, uint32_t rule) {
    const rule_labels *labels = history_rule_labels(model, rule);
    return labels ? labels->vertex[model->rules[rule].head] : 0;
}

/* The label of an input vertex, or of the group that `step` has made under its number. */
static inline uint32_t history_label(const bugge_model *model, uint32_t vertex, uint32_t step) {
    if (!model->vertex_labels.count) {
        return 0;
    }
    return step == NO_STEP ? model->vertex_labels.items[vertex]
                           : history_head_label(model, model->steps.items[step].rule);
}

/* The input's vertices in what a step made. */
static inline uint32_t history_group_size(const model_history *history, uint32_t step) {
    return step == NO_STEP ? 1 : history->steps[step].group_size;
}

#endif
