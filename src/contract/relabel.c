#include "contract/relabel.h"

/* The member whose port the survivor takes on the side of this mask. */
static uint32_t heir_in(unsigned mask, const uint32_t *members, unsigned into) {
    return members[!mask || mask >> into & 1 ? into : (unsigned)__builtin_ctz(mask)];
}

bool relabel_step(const planner *own, size_t index, size_t first_edit) {
    const bugge_model *model = own->claims->model;
    const model_step *step = &model->steps.items[index];
    live_labels *labels = &own->claims->changes->net->labels;
    const uint32_t *members = model->members.items + step->first_member;
    uint32_t survivor = members[step->into];
    if (step->keeps) {
        return true;
    }
    if (labels->vertices) {
        labels->vertices[survivor] = model_head_label(model, step->rule);
    }
    if (!labels->ports) {
        return true;
    }
    rule_key key = model->keys.items[step->rule];
    bugge_edge heirs = {heir_in(key.out, members, step->into),
                        heir_in(key.in, members, step->into)};
    for (size_t i = first_edit; i < first_edit + step->edit_count; i++) {
        bugge_edge edit = own->edits.items[i];
        uint32_t label = own->edit_labels.items[i].after;
        if (label != NO_LABEL && (edit.source == heirs.source || edit.target == heirs.target) &&
            !live_labels_edit(labels, edit, label)) {
            return false;
        }
    }
    labels->ports[survivor] =
        (bugge_edge){labels->ports[heirs.source].source, labels->ports[heirs.target].target};
    return true;
}

bool relabel_remainder(bugge_model *model, const network *net) {
    for (size_t i = 0; net->labels.ports && i < model->remainder.count; i++) {
        bugge_edge edge = model->remainder.items[i];
        if (!ARRAY_PUSH(model->remainder_labels,
                        live_edge_label(&net->labels, edge.source, edge.target))) {
            return false;
        }
    }
    return true;
}
