/* Undoes the steps from last to first, starting from the remainder.
 *
 * On each side, the first member of the rule's mask takes over the contracted vertex's port, and
 * the others copy its edges. So a hub's edges never move, and all work goes into edges that are
 * new. Only edits take edges away, which bounds that work by the declared edges plus the edits. */
#include "model/undo.h"

#include "base/prefetch.h"
#include "base/status.h"

#include <inttypes.h>

/* A replay waits mostly for memory. So it asks for a vertex this many edges or steps before it is
 * needed, and at half the distance for what the vertex leads to. */
enum { EDGES_AHEAD = 32, STEPS_AHEAD = 4 };

#define FAIL_STEP(state, fault) \
    FAIL((state)->error, BUGGE_BAD_DATA, "step %zu %s", (state)->step, (fault))

static port_pair ports_of(const replay *state, uint32_t source, uint32_t target) {
    return (port_pair){state->vertices[source].port[SIDE_OUT],
                       state->vertices[target].port[SIDE_IN]};
}

/* As edge_set_put, and in both directions if the edge has none. */
static bool put(replay *state, bugge_edge edge, uint32_t label, uint32_t stamp, uint32_t *old) {
    return edge_set_put(&state->set, ports_of(state, edge.source, edge.target), label, stamp,
                        old) &&
           (!state->undirected ||
            edge_set_put(&state->set, ports_of(state, edge.target, edge.source), label, stamp,
                         old));
}

static void prefetch_ends(const replay *state, bugge_edge edge) {
    prefetch(&state->vertices[edge.source]);
    prefetch(&state->vertices[edge.target]);
}

static void prefetch_edge(const replay *state, bugge_edge edge) {
    edge_set_prefetch(&state->set, ports_of(state, edge.source, edge.target));
}

/* The edits that a step undoes first, which are its last. */
static size_t leading_edits(const model_step *step) {
    return step->first_edit + step->edit_count - MIN(step->edit_count, EDGES_AHEAD);
}

static void prefetch_steps(const replay *state) {
    const bugge_model *model = state->model;
    const model_step *far = &model->steps.items[state->step - MIN(state->step, STEPS_AHEAD)];
    for (unsigned i = 0; i < model->keys.items[far->rule].size; i++) {
        prefetch(&state->vertices[model->members.items[far->first_member + i]]);
    }
    for (size_t at = leading_edits(far); at < far->first_edit + far->edit_count; at++) {
        prefetch_ends(state, model->edits.items[at]);
    }
    const model_step *near = &model->steps.items[state->step - MIN(state->step, STEPS_AHEAD / 2)];
    for (unsigned i = 0; i < model->keys.items[near->rule].size; i++) {
        const uint32_t *port = state->vertices[model->members.items[near->first_member + i]].port;
        prefetch(&state->set.ports[SIDE_OUT][port[SIDE_OUT]]);
        prefetch(&state->set.ports[SIDE_IN][port[SIDE_IN]]);
    }
}

/* Marks the absorbed vertices, and returns how many edges the steps name one by one. */
static size_t survey_steps(replay *state) {
    const bugge_model *model = state->model;
    size_t inner_edges = 0;
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        rule_key rule = model->keys.items[step->rule];
        for (unsigned i = 0; i < rule.size; i++) {
            state->vertices[model->members.items[step->first_member + i]].absorbed |=
                i != step->into;
        }
        inner_edges += (size_t)__builtin_popcountll(rule_edges_once(rule, state->undirected));
        state->edits_left += step->edit_count;
    }
    return inner_edges + state->edits_left;
}

/* Growing the set would hold it twice for a moment, so it starts with room for the declared edges,
 * as far as the edges that the model names make that believable. */
static size_t expected_edges(const bugge_model *model, size_t named) {
    size_t expected = MAX(named, MIN(model->edge_count, 4 * named));
    return (expected + expected / 8) << model_is_undirected(model);
}

static bugge_status start(replay *state, chore *chore) {
    const bugge_model *model = state->model;
    const edge_array *remainder = &model->remainder;
    uint32_t count = (uint32_t)model->names.starts.count;
    state->undirected = model_is_undirected(model);
    state->vertices = array_alloc(count, sizeof *state->vertices);
    if (!state->vertices) {
        return FAIL_NO_MEMORY(state->error);
    }
    for (uint32_t v = 0; v < count; v++) {
        state->vertices[v] = (vertex_ports){{v, v}, false};
    }
    size_t named = remainder->count + survey_steps(state);
    if (!edge_set_start(&state->set, count, expected_edges(model, named),
                        model->labels.edge_attribute)) {
        return FAIL_NO_MEMORY(state->error);
    }
    for (size_t i = 0; i < remainder->count; i++) {
        bugge_edge edge = remainder->items[i];
        prefetch_ends(state, remainder->items[MIN(i + EDGES_AHEAD, remainder->count - 1)]);
        prefetch_edge(state, remainder->items[MIN(i + EDGES_AHEAD / 2, remainder->count - 1)]);
        if (state->vertices[edge.source].absorbed || state->vertices[edge.target].absorbed) {
            return FAIL(state->error, BUGGE_BAD_DATA, "the remainder uses a contracted vertex");
        }
        uint32_t old = 0;
        put(state, edge, state->set.labelled ? model->remainder_labels.items[i] : 0, 0, &old);
        chore_advance(chore, 1);
    }
    return BUGGE_OK;
}

static bugge_status revive_members(replay *state, const uint32_t *members, unsigned size,
                                   unsigned into) {
    if (state->vertices[members[into]].absorbed) {
        return FAIL_STEP(state, "keeps a vertex that is already contracted");
    }
    for (unsigned i = 0; i < size; i++) {
        if (i != into && !state->vertices[members[i]].absorbed) {
            return FAIL_STEP(state, "contracts a vertex that is contracted again");
        }
        state->vertices[members[i]].absorbed = false;
    }
    return BUGGE_OK;
}

static bugge_status make_room(replay *state, uint64_t more, uint32_t edits) {
    if (state->set.count + more > (state->model->edge_count + state->edits_left)
                                      << state->undirected) {
        return FAIL_STEP(state, "expands past the declared number of edges");
    }
    more += (uint64_t)edits << state->undirected;
    return edge_set_reserve(&state->set, more) ? BUGGE_OK : FAIL_NO_MEMORY(state->error);
}

static bugge_status spread_side(replay *state, const uint32_t *members, unsigned into, int side,
                                unsigned mask) {
    uint32_t *own = &state->vertices[members[into]].port[side];
    uint32_t port = *own;
    uint64_t degree = state->set.ports[side][port].degree;
    if (!mask) {
        return degree ? FAIL_STEP(state, "has a boundary that does not fit its rule") : BUGGE_OK;
    }
    uint32_t *heir = &state->vertices[members[__builtin_ctz(mask)]].port[side];
    *own = *heir;
    *heir = port;
    bugge_status status = BUGGE_OK;
    while (status == BUGGE_OK && (mask &= mask - 1)) {
        status = make_room(state, degree, 0);
        if (status == BUGGE_OK) {
            uint32_t copy = state->vertices[members[__builtin_ctz(mask)]].port[side];
            edge_set_copy(&state->set, side, port, copy);
        }
    }
    return status;
}

static bugge_status undo_edits(replay *state, const model_step *step, const uint32_t *members,
                               unsigned size) {
    const edge_array *edits = &state->model->edits;
    for (size_t at = step->first_edit + step->edit_count; at-- > step->first_edit;) {
        bugge_edge edit = edits->items[at];
        if (at >= step->first_edit + EDGES_AHEAD) {
            prefetch_ends(state, edits->items[at - MIN(at, 2 * EDGES_AHEAD)]);
            prefetch_edge(state, edits->items[at - EDGES_AHEAD]);
        }
        unsigned ends_inside = 0;
        for (unsigned i = 0; i < size; i++) {
            ends_inside += (members[i] == edit.source) + (members[i] == edit.target);
        }
        if (ends_inside != 1 || state->vertices[edit.source].absorbed ||
            state->vertices[edit.target].absorbed) {
            return FAIL_STEP(state, "edits an edge that is not on its boundary");
        }
        uint32_t before = state->set.labelled ? state->model->edit_labels.items[at].before : 0;
        uint32_t after = 0;
        if (!put(state, edit, before, (uint32_t)state->step + 1, &after)) {
            return FAIL_STEP(state, "edits an edge twice");
        }
        if (state->set.labelled && before == after) {
            return FAIL_STEP(state, "has an edit that changes nothing");
        }
        if (state->set.labelled && state->measured) {
            state->measured->edit_labels.items[at].after = after;
        }
    }
    state->edits_left -= step->edit_count;
    return BUGGE_OK;
}

/* The first of a fragment's edges. */
static bugge_edge inner_edge(const uint32_t *members, uint64_t edges) {
    return (bugge_edge){members[rule_first_source(edges)], members[rule_first_target(edges)]};
}

static bugge_status undo_step(replay *state, const model_step *step) {
    rule_key rule = state->model->keys.items[step->rule];
    const uint32_t *members = state->model->members.items + step->first_member;
    bugge_status status = revive_members(state, members, rule.size, step->into);
    if (status == BUGGE_OK) {
        status = spread_side(state, members, step->into, SIDE_OUT, rule.out);
    }
    if (status == BUGGE_OK) {
        status = spread_side(state, members, step->into, SIDE_IN, rule.in);
    }
    if (status == BUGGE_OK) {
        status = make_room(state, (uint64_t)__builtin_popcountll(rule.edges), step->edit_count);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    /* Only now are the members' ports known, and with them the edges' places in the set. */
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        prefetch_edge(state, inner_edge(members, left));
    }
    for (size_t at = step->first_edit + step->edit_count; at-- > leading_edits(step);) {
        prefetch_edge(state, state->model->edits.items[at]);
    }
    const rule_labels *labels =
        state->set.labelled ? &state->model->rule_labels.items[step->rule] : NULL;
    for (uint64_t left = rule_edges_once(rule, state->undirected); left; left &= left - 1) {
        uint32_t label =
            labels ? labels->edge[rule_first_source(left)][rule_first_target(left)] : 0;
        uint32_t old = 0;
        put(state, inner_edge(members, left), label, 0, &old);
    }
    return undo_edits(state, step, members, rule.size);
}

bugge_status replay_undo(replay *state, chore *chore) {
    const bugge_model *model = state->model;
    bugge_status status = start(state, chore);
    for (state->step = model->steps.count;
         status == BUGGE_OK && state->step-- > state->kept_steps;) {
        const model_step *step = &model->steps.items[state->step];
        uint64_t before = state->set.count;
        prefetch_steps(state);
        status = undo_step(state, step);
        chore_advance(chore, 1 + step->edit_count);
        if (chore->stopped) {
            return BUGGE_STOPPED;
        }
        int32_t removed = (int32_t)((state->set.count - before) >> state->undirected);
        if (state->measured) {
            state->measured->steps.items[state->step].edges_removed = removed;
        } else if (status == BUGGE_OK && removed != step->edges_removed) {
            status = FAIL_STEP(state, "miscounts the edges that it removed");
        }
    }
    uint64_t edges = state->set.count >> state->undirected;
    if (status == BUGGE_OK && !state->kept_steps && edges != model->edge_count) {
        return FAIL(state->error, BUGGE_BAD_DATA,
                    "it expands to %" PRIu64 " edges, not the declared %" PRIu64, edges,
                    model->edge_count);
    }
    return status;
}

void replay_free(replay *state) {
    edge_set_free(&state->set);
    free(state->vertices);
}
