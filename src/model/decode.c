/* Undoes the steps from last to first, starting from the remainder.
 *
 * On each side, the first member of the rule's mask takes over the contracted vertex's port, and
 * the others copy its edges. So a hub's edges never move, and all work goes into edges that are
 * new. Only edits take edges away, which bounds that work by the declared edges plus the edits. */
#include "model/decode.h"

#include "base/chore.h"
#include "base/prefetch.h"
#include "base/status.h"
#include "model/edge_set.h"

#include <inttypes.h>

/* A replay waits mostly for memory. So it asks for a vertex this many edges or steps before it is
 * needed, and at half the distance for what the vertex leads to. */
enum { EDGES_AHEAD = 32, STEPS_AHEAD = 4 };

typedef struct {
    uint32_t port[2]; /* by side; on each side a permutation of the vertices */
    bool absorbed;    /* its ports are then empty */
} vertex_ports;

typedef struct {
    const bugge_model *model;
    edge_set set;
    vertex_ports *vertices;
    model_step *measured; /* gains each step's edges_removed; if NULL, the model's are checked */
    uint64_t edits_left;
    size_t step; /* the one being undone */
    bugge_status status;
    bugge_error *error;
} replay;

#define FAIL_STEP(state, fault) \
    FAIL((state)->error, BUGGE_BAD_DATA, "step %zu %s", (state)->step, (fault))

static bool toggle(replay *state, uint32_t source, uint32_t target, uint32_t stamp) {
    return edge_set_toggle(&state->set, state->vertices[source].port[SIDE_OUT],
                           state->vertices[target].port[SIDE_IN], stamp);
}

static void prefetch_ends(const replay *state, bugge_edge edge) {
    prefetch(&state->vertices[edge.source]);
    prefetch(&state->vertices[edge.target]);
}

static void prefetch_edge(const replay *state, bugge_edge edge) {
    edge_set_prefetch(&state->set, state->vertices[edge.source].port[SIDE_OUT],
                      state->vertices[edge.target].port[SIDE_IN]);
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
        inner_edges += (size_t)__builtin_popcountll(rule.edges);
        state->edits_left += step->edit_count;
    }
    return inner_edges + state->edits_left;
}

/* Growing the set would hold it twice for a moment, so it starts with room for the declared edges,
 * as far as the edges that the model names make that believable. */
static size_t expected_edges(const bugge_model *model, size_t named) {
    size_t expected = MAX(named, MIN(model->edge_count, 4 * named));
    return expected + expected / 8;
}

static bugge_status start(replay *state, chore *chore) {
    const bugge_model *model = state->model;
    const edge_array *remainder = &model->remainder;
    uint32_t count = (uint32_t)model->names.starts.count;
    state->vertices = array_alloc(count, sizeof *state->vertices);
    if (!state->vertices) {
        return FAIL_NO_MEMORY(state->error);
    }
    for (uint32_t v = 0; v < count; v++) {
        state->vertices[v] = (vertex_ports){{v, v}, false};
    }
    size_t named = remainder->count + survey_steps(state);
    if (!edge_set_start(&state->set, count, expected_edges(model, named))) {
        return FAIL_NO_MEMORY(state->error);
    }
    for (size_t i = 0; i < remainder->count; i++) {
        bugge_edge edge = remainder->items[i];
        prefetch_ends(state, remainder->items[MIN(i + EDGES_AHEAD, remainder->count - 1)]);
        prefetch_edge(state, remainder->items[MIN(i + EDGES_AHEAD / 2, remainder->count - 1)]);
        if (state->vertices[edge.source].absorbed || state->vertices[edge.target].absorbed) {
            return FAIL(state->error, BUGGE_BAD_DATA, "the remainder uses a contracted vertex");
        }
        toggle(state, edge.source, edge.target, 0);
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
        if (!toggle(state, edit.source, edit.target, (uint32_t)state->step + 1)) {
            return FAIL_STEP(state, "edits an edge twice");
        }
    }
    state->edits_left -= step->edit_count;
    return BUGGE_OK;
}

/* The first of a fragment's edges. */
static bugge_edge inner_edge(const uint32_t *members, uint64_t edges) {
    return (bugge_edge){members[__builtin_ctzll(edges) / 8], members[__builtin_ctzll(edges) % 8]};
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
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        bugge_edge edge = inner_edge(members, left);
        toggle(state, edge.source, edge.target, 0);
    }
    return undo_edits(state, step, members, rule.size);
}

static bugge_status undo_all(replay *state, chore *chore) {
    const bugge_model *model = state->model;
    bugge_status status = start(state, chore);
    for (state->step = model->steps.count; status == BUGGE_OK && state->step-- > 0;) {
        const model_step *step = &model->steps.items[state->step];
        uint64_t before = state->set.count;
        prefetch_steps(state);
        status = undo_step(state, step);
        chore_advance(chore, 1 + step->edit_count);
        int32_t removed = (int32_t)(state->set.count - before);
        if (state->measured) {
            state->measured[state->step].edges_removed = removed;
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
}

static uint64_t replay_work(const bugge_model *model) {
    return model->remainder.count + model->steps.count + model->edits.count;
}

static bool run_replay(chore *chore, void *context) {
    replay *state = context;
    state->status = undo_all(state, chore);
    return true;
}

bugge_status model_verify(bugge_model *model, const bugge_options *options, bugge_error *error) {
    replay state = {.model = model, .measured = model->steps.items, .error = error};
    chore_plan plan = {"check", NULL, replay_work(model)};
    bool ran = chore_run(options, plan, run_replay, &state);
    replay_free(&state);
    return ran ? state.status : FAIL_NO_MEMORY(error);
}

typedef struct {
    replay state;
    bugge_edge *edges; /* and then the self-loops */
} decoding;

/* Work for each edge listed, beside that of replaying one. */
enum { LISTED_PER_WORK = 8 };

static bool list_edges(chore *chore, decoding *job) {
    const replay *state = &job->state;
    const bugge_model *model = state->model;
    size_t count = model->names.starts.count;
    bugge_edge *owners = array_alloc(count, sizeof *owners); /* of each out port and in port */
    job->edges = array_alloc(model->edge_count + model->self_loops.count, sizeof *job->edges);
    if (!owners || !job->edges) {
        free(owners);
        return false;
    }
    for (uint32_t v = 0; v < count; v++) {
        owners[state->vertices[v].port[SIDE_OUT]].source = v;
        owners[state->vertices[v].port[SIDE_IN]].target = v;
    }
    bugge_edge *next = job->edges;
    size_t records = state->set.edges.count;
    for (size_t i = 0; i < records; i++) {
        const linked_edge *edge = &state->set.edges.items[i];
        const linked_edge *ahead = &state->set.edges.items[MIN(i + EDGES_AHEAD, records - 1)];
        prefetch(&owners[ahead->ports[SIDE_OUT]]);
        prefetch(&owners[ahead->ports[SIDE_IN]]);
        if (!edge->removed) {
            *next++ = (bugge_edge){owners[edge->ports[SIDE_OUT]].source,
                                   owners[edge->ports[SIDE_IN]].target};
        }
        chore_advance(chore, i % LISTED_PER_WORK == 0);
    }
    for (size_t i = 0; i < model->self_loops.count; i++) {
        *next++ = (bugge_edge){model->self_loops.items[i], model->self_loops.items[i]};
    }
    free(owners);
    return true;
}

static bool replay_and_list(chore *chore, void *context) {
    decoding *job = context;
    job->state.status = undo_all(&job->state, chore);
    edge_set_freeze(&job->state.set);
    return job->state.status != BUGGE_OK || list_edges(chore, job);
}

static bugge_status decode(const bugge_model *model, const bugge_options *options,
                           bugge_graph **graph, bugge_error *error) {
    decoding job = {.state = {.model = model, .error = error}};
    chore_plan plan = {"decode", NULL, replay_work(model) + model->edge_count / LISTED_PER_WORK};
    bugge_status status =
        chore_run(options, plan, replay_and_list, &job) ? job.state.status : FAIL_NO_MEMORY(error);
    replay_free(&job.state);
    name_list names = {0};
    if (status == BUGGE_OK) {
        size_t count = model->edge_count + model->self_loops.count;
        status = names_copy(&names, &model->names)
                     ? graph_build_with(options, &names, job.edges, count, graph, error)
                     : FAIL_NO_MEMORY(error);
    }
    names_free(&names);
    free(job.edges);
    return status;
}

bugge_status bugge_model_decode(const bugge_model *model, bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    return decode(model, NULL, graph, error);
}

bugge_status bugge_model_decode_with(const bugge_model *model, const bugge_options *options,
                                     bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    return status == BUGGE_OK ? decode(model, &resolved, graph, error) : status;
}
