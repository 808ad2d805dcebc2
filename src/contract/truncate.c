#include "contract/truncate.h"

enum { LONGEST_TAIL = 512 };

/* No rescan tidies the lists here, and a long tail would make each look-up slow. */
static bool toggle(network *net, uint32_t from, uint32_t to, unsigned side) {
    uint32_t ends[] = {from, to};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        if (net->vertices[ends[i]].count - net->vertices[ends[i]].sorted > LONGEST_TAIL) {
            network_tidy(net, ends[i]);
        }
    }
    return network_toggle(net, from, to, side);
}

/* Edges to the other members are copied too, and go when those do. */
static bool copy_side(network *net, uint32_t donor, uint32_t survivor, unsigned side) {
    network_tidy(net, donor);
    const network_vertex *vertex = &net->vertices[donor];
    for (uint32_t i = 0; i < vertex->count; i++) {
        uint32_t other = link_vertex(vertex->links[i]);
        if (vertex->links[i] >> side & 1 && other != survivor &&
            !toggle(net, survivor, other, side)) {
            return false;
        }
    }
    return true;
}

static bool replay(network *net, const bugge_model *model, const model_step *step) {
    rule_key key = model->keys.items[step->rule];
    const uint32_t *members = model->members.items + step->first_member;
    bool done = true;
    for (uint32_t i = 0; done && i < step->edit_count; i++) {
        bugge_edge edit = model->edits.items[step->first_edit + i];
        done = toggle(net, edit.source, edit.target, OUT);
    }
    for (unsigned side = 0; done && side < SIDES; side++) {
        unsigned mask = side == OUT ? key.out : key.in;
        if (mask && !(mask >> step->into & 1)) {
            done = copy_side(net, members[__builtin_ctz(mask)], members[step->into], side);
        }
    }
    for (unsigned i = 0; done && i < key.size; i++) {
        if (i != step->into) {
            network_remove(net, members[i]);
        }
    }
    return done;
}

bool truncate_to_best(bugge_model *model, const bugge_graph *graph, network *net, team *team) {
    model_tally best = model_tally_best(model);
    if (best.steps == model->steps.count) {
        return true;
    }
    model->members.count = model->steps.items[best.steps].first_member;
    model->edits.count = model->steps.items[best.steps].first_edit;
    model->steps.count = best.steps;
    model->keys.count = best.rules_used;
    network_free(net);
    bool done = network_build(net, graph, team, NULL);
    for (size_t i = 0; done && i < best.steps; i++) {
        done = replay(net, model, &model->steps.items[i]);
    }
    return done;
}
