/* Undoes the steps from last to first, starting from the remainder.
 *
 * On each side, the first member of the rule's mask takes over the contracted vertex's port, and
 * the others copy its edges. So a hub's edges never move, and all work goes into edges that are
 * new. Only edits take edges away, which bounds that work by the declared edges plus the edits. */
#include "model/decode.h"

#include "base/status.h"
#include "model/edge_set.h"

#include <inttypes.h>

typedef struct {
    uint32_t port[2]; /* by side; on each side a permutation of the vertices */
} vertex_ports;

typedef struct {
    const bugge_model *model;
    edge_set set;
    vertex_ports *vertices;
    bool *absorbed; /* the ports of an absorbed vertex are empty */
    uint64_t edits_left;
    size_t step; /* the one being undone */
    bugge_error *error;
} replay;

#define FAIL_STEP(state, fault) \
    FAIL((state)->error, BUGGE_BAD_DATA, "step %zu %s", (state)->step, (fault))

static bool toggle(replay *state, uint32_t source, uint32_t target, uint32_t stamp) {
    return edge_set_toggle(&state->set, state->vertices[source].port[SIDE_OUT],
                           state->vertices[target].port[SIDE_IN], stamp);
}

static void prefetch(const replay *state, const bugge_edge *edge) {
    edge_set_prefetch(&state->set, state->vertices[edge->source].port[SIDE_OUT],
                      state->vertices[edge->target].port[SIDE_IN]);
}

/* Marks the absorbed vertices, and returns how many edges the steps name one by one. */
static size_t survey_steps(replay *state) {
    const bugge_model *model = state->model;
    size_t inner_edges = 0;
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        rule_key rule = model->keys.items[step->rule];
        for (unsigned i = 0; i < rule.size; i++) {
            state->absorbed[model->members.items[step->first_member + i]] |= i != step->into;
        }
        inner_edges += (size_t)__builtin_popcountll(rule.edges);
        state->edits_left += step->edit_count;
    }
    return inner_edges + state->edits_left;
}

static bugge_status start(replay *state) {
    const bugge_model *model = state->model;
    const edge_array *remainder = &model->remainder;
    uint32_t count = (uint32_t)model->names.starts.count;
    state->vertices = array_zeroed(count, sizeof *state->vertices);
    state->absorbed = array_zeroed(count, sizeof *state->absorbed);
    if (!state->vertices || !state->absorbed ||
        !edge_set_start(&state->set, count, remainder->count + survey_steps(state))) {
        return FAIL_NO_MEMORY(state->error);
    }
    for (uint32_t v = 0; v < count; v++) {
        state->vertices[v] = (vertex_ports){{v, v}};
    }
    for (size_t i = 0; i < remainder->count; i++) {
        bugge_edge edge = remainder->items[i];
        prefetch(state, &remainder->items[MIN(i + 8, remainder->count - 1)]);
        if (state->absorbed[edge.source] || state->absorbed[edge.target]) {
            return FAIL(state->error, BUGGE_BAD_DATA, "the remainder uses a contracted vertex");
        }
        toggle(state, edge.source, edge.target, 0);
    }
    return BUGGE_OK;
}

static bugge_status revive_members(replay *state, const uint32_t *members, unsigned size,
                                   unsigned into) {
    if (state->absorbed[members[into]]) {
        return FAIL_STEP(state, "keeps a vertex that is already contracted");
    }
    for (unsigned i = 0; i < size; i++) {
        if (i != into && !state->absorbed[members[i]]) {
            return FAIL_STEP(state, "contracts a vertex that is contracted again");
        }
        state->absorbed[members[i]] = false;
    }
    return BUGGE_OK;
}

static bugge_status make_room(replay *state, uint64_t more, uint32_t edits) {
    if (state->set.count + more > state->model->edge_count + state->edits_left) {
        return FAIL_STEP(state, "expands past the declared number of edges");
    }
    return edge_set_reserve(&state->set, more + edits) ? BUGGE_OK : FAIL_NO_MEMORY(state->error);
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
        prefetch(state, &edits->items[at - MIN(at, 8)]);
        unsigned ends_inside = 0;
        for (unsigned i = 0; i < size; i++) {
            ends_inside += (members[i] == edit.source) + (members[i] == edit.target);
        }
        if (ends_inside != 1 || state->absorbed[edit.source] || state->absorbed[edit.target]) {
            return FAIL_STEP(state, "edits an edge that is not on its boundary");
        }
        if (!toggle(state, edit.source, edit.target, (uint32_t)state->step + 1)) {
            return FAIL_STEP(state, "edits an edge twice");
        }
    }
    state->edits_left -= step->edit_count;
    return BUGGE_OK;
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
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        toggle(state, members[__builtin_ctzll(left) / 8], members[__builtin_ctzll(left) % 8], 0);
    }
    return undo_edits(state, step, members, rule.size);
}

/* Records each step's edges_removed in `measured`, or if that is NULL checks the model's. */
static bugge_status undo_all(replay *state, model_step *measured) {
    const bugge_model *model = state->model;
    bugge_status status = start(state);
    for (state->step = model->steps.count; status == BUGGE_OK && state->step-- > 0;) {
        const model_step *step = &model->steps.items[state->step];
        uint64_t before = state->set.count;
        status = undo_step(state, step);
        int32_t removed = (int32_t)(state->set.count - before);
        if (measured) {
            measured[state->step].edges_removed = removed;
        } else if (status == BUGGE_OK && removed != step->edges_removed) {
            status = FAIL_STEP(state, "miscounts the edges that it removed");
        }
    }
    if (status == BUGGE_OK && state->set.count != model->edge_count) {
        return FAIL(state->error, BUGGE_BAD_DATA,
                    "it expands to %" PRIu64 " edges, not the declared %" PRIu64, state->set.count,
                    model->edge_count);
    }
    return status;
}

static void replay_free(replay *state) {
    edge_set_free(&state->set);
    free(state->vertices);
    free(state->absorbed);
}

bugge_status model_verify(bugge_model *model, bugge_error *error) {
    replay state = {.model = model, .error = error};
    bugge_status status = undo_all(&state, model->steps.items);
    replay_free(&state);
    return status;
}

/* The edges and then the self-loops, or NULL when memory runs out. */
static bugge_edge *list_edges(const replay *state) {
    const bugge_model *model = state->model;
    size_t count = model->names.starts.count;
    bugge_edge *owners = array_alloc(count, sizeof *owners); /* of each out port and in port */
    bugge_edge *edges =
        owners ? array_alloc(model->edge_count + model->self_loops.count, sizeof *edges) : NULL;
    if (edges) {
        for (uint32_t v = 0; v < count; v++) {
            owners[state->vertices[v].port[SIDE_OUT]].source = v;
            owners[state->vertices[v].port[SIDE_IN]].target = v;
        }
        bugge_edge *next = edges;
        for (size_t i = 0; i < state->set.edges.count; i++) {
            const linked_edge *edge = &state->set.edges.items[i];
            if (!edge->removed) {
                *next++ = (bugge_edge){owners[edge->ports[SIDE_OUT]].source,
                                       owners[edge->ports[SIDE_IN]].target};
            }
        }
        for (size_t i = 0; i < model->self_loops.count; i++) {
            *next++ = (bugge_edge){model->self_loops.items[i], model->self_loops.items[i]};
        }
    }
    free(owners);
    return edges;
}

bugge_status bugge_model_decode(const bugge_model *model, bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    replay state = {.model = model, .error = error};
    bugge_status status = undo_all(&state, NULL);
    bugge_edge *edges = status == BUGGE_OK ? list_edges(&state) : NULL;
    replay_free(&state);
    name_list names = {0};
    if (edges && names_copy(&names, &model->names)) {
        status =
            graph_build(&names, edges, model->edge_count + model->self_loops.count, graph, error);
    } else if (status == BUGGE_OK) {
        status = FAIL_NO_MEMORY(error);
    }
    names_free(&names);
    free(edges);
    return status;
}
