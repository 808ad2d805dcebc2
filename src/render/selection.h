/* Which rules a view shows, in what order, and with their figures over which steps. */
#ifndef BUGGE_RENDER_SELECTION_H
#define BUGGE_RENDER_SELECTION_H

#include "model/model.h"

/* It borrows the model. Zero may be freed. */
typedef struct {
    const bugge_model *model;
    uint64_t first, steps; /* the steps that are counted */
    int64_t bits_saved;    /* by them all */
    bugge_rule *rules;     /* by id, with the figures of those steps alone */
    uint32_t used;         /* rules that those steps use */
    uint32_t *ids;         /* to show */
    size_t count;
    /* Of all the model's steps, whichever are counted. NULL under the option "no-evidence". */
    const bugge_evidence *evidence;
    bool by_evidence; /* the view leads with that, as the objective or the order asks */
} rule_selection;

/* The rules of the steps from `first` up to `end`, by the options "only", "sort" and "top", which
 * are resolved. Free
 * the selection even on failure. */
bugge_status selection_make(const bugge_model *model, uint64_t first, uint64_t end,
                            const bugge_options *options, rule_selection *chosen,
                            bugge_error *error);
void selection_free(rule_selection *chosen);

/* The steps of the rules that are shown. */
uint64_t selection_steps_shown(const rule_selection *chosen);

/* Refuses an id that the model does not have. */
bugge_status selection_check_id(const bugge_model *model, uint64_t id, bugge_error *error);
/* The same for `count` things that `noun` names. */
bugge_status selection_check_among(const char *noun, uint32_t count, uint64_t id,
                                   bugge_error *error);

/* Sets `listed` for each id in the option "only", and refuses ids from `count` on. */
bugge_status selection_read_ids(const char *only, const char *noun, uint32_t count, bool *listed,
                                bugge_error *error);

#endif
