/* A graph of the input's size: the steps backwards from the remainder, each on a random vertex and
 * with random edits.
 *
 * Fragments and edits add as many edges as they did in the input. Only copying depends on where a
 * rule lands, so that is where degrees are matched, and where any drift in the edge count is made
 * up. Ratios are integers, so that a seed gives the same graph on every platform.
 *
 * Every step adds the vertex labels that it does in decoding. So the graph always has as many
 * vertices of each label as decoding would, and one for each head and each edit's outside end. */
#include "generate/generator.h"

#include <string.h>

enum { ONE = 1024, DRIFT_GAIN = 4, SIMILAR_TRIES = 4, RANDOM_TRIES = 16, LONGEST_SEARCH = 1024 };

typedef struct {
    uint32_t step, vertex;
} stand_in;

typedef struct {
    generator *g;
    bool *matched;       /* by step: its vertex's edges are copied, at once or by a later rule */
    stand_in *stand_ins; /* by the input's vertex: who plays its part in one step's edits */
    int64_t true_edges;  /* what decoding would have by now */
    int64_t still_to_copy;
    uint32_t step;
    uint32_t members[RULE_MAX_SIZE];
    uint32_t replaced, first_new; /* the members are the former, and those from the latter on */
} replay;

/* An edit to undo. Labels are those of the growing graph, with NO_LABEL for an absent edge. */
typedef struct {
    const edit_history *past;
    edit_labels labels;
    uint32_t outside_label;
} undoing;

static rule_key key_of(const replay *r, size_t s) {
    return r->g->model->keys.items[r->g->model->steps.items[s].rule];
}

static int64_t copied_by(const replay *r, size_t s) {
    const uint32_t *degree = r->g->history.steps[s].degree;
    return (int64_t)copied_edges(key_of(r, s), degree[WAY_IN], degree[WAY_OUT]);
}

/* A hub that is to be copied has to be built first, so the steps that build it are matched too. */
static bool plan(replay *r) {
    const bugge_model *model = r->g->model;
    const model_history *history = &r->g->history;
    uint8_t *copied_ways = array_zeroed(model->steps.count, sizeof *copied_ways);
    if (!copied_ways) {
        return false;
    }
    for (size_t s = 0; s < model->steps.count; s++) {
        const uint32_t *made_by = history->member_steps + model->steps.items[s].first_member;
        for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
            bool copied = rule_copies(key_of(r, s), way) && history->steps[s].degree[way];
            for (unsigned mask = rule_mask(key_of(r, s), way); mask; mask &= mask - 1) {
                uint32_t earlier = made_by[__builtin_ctz(mask)];
                copied |= earlier != NO_STEP && copied_ways[earlier] >> way & 1;
            }
            copied_ways[s] |= copied << way;
        }
        r->matched[s] = copied_ways[s] || rule_copies(key_of(r, s), WAY_IN) ||
                        rule_copies(key_of(r, s), WAY_OUT);
        r->still_to_copy += copied_by(r, s);
    }
    free(copied_ways);
    return true;
}

/* Numbers the vertices that no step removed from 0, and gives them the remainder's edges. */
static bool lay_remainder(replay *r) {
    generator *g = r->g;
    const bugge_model *model = g->model;
    uint32_t *numbers = array_zeroed(model->info.vertices, sizeof *numbers);
    if (!numbers) {
        return false;
    }
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        for (unsigned i = 0; i < key_of(r, s).size; i++) {
            if (i != step->into) {
                numbers[model->members.items[step->first_member + i]] = NO_VERTEX;
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t v = 0; v < model->info.vertices; v++) {
        numbers[v] = numbers[v] == NO_VERTEX ? NO_VERTEX : count++;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < model->remainder.count; i++) {
        bugge_edge edge = model->remainder.items[i];
        ok = growth_add(&g->graph, WAY_OUT, numbers[edge.source], numbers[edge.target],
                        model->remainder_labels.count ? model->remainder_labels.items[i] : 0);
    }
    for (uint32_t v = 0; ok && v < model->info.vertices; v++) {
        ok = numbers[v] == NO_VERTEX ||
             generator_add_vertex(g, history_label(model, v, g->history.last_steps[v]));
    }
    free(numbers);
    r->true_edges = (int64_t)g->graph.edges;
    return ok;
}

/* Aims above or below the step's own degrees by the share of the copying still to come that the
 * graph is behind or ahead, several times over so that it has caught up before the end. */
static uint32_t pick_vertex(replay *r) {
    generator *g = r->g;
    uint32_t rule = g->model->steps.items[r->step].rule;
    if (!r->matched[r->step]) {
        return generator_pick(g, rule, NULL);
    }
    int64_t behind = r->true_edges - (int64_t)g->graph.edges;
    int64_t scale = ONE + DRIFT_GAIN * ONE * behind / MAX(r->still_to_copy, 1);
    scale = copied_by(r, r->step) ? MAX(ONE / 4, MIN(scale, 4 * ONE)) : ONE;
    uint64_t rounding = random_below(&g->random, ONE);
    uint32_t degree[WAYS];
    for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
        degree[way] =
            (uint32_t)((g->history.steps[r->step].degree[way] * (uint64_t)scale + rounding) / ONE);
    }
    return generator_pick(g, rule, degree);
}

/* Whether `other` can be the edit's outside end. */
static bool can_undo(const replay *r, const undoing *edit, uint32_t member, uint32_t other) {
    const growth *graph = &r->g->graph;
    return other != r->replaced && other < r->first_new &&
           graph->labels[other] == edit->outside_label &&
           growth_label(graph, edit->past->way, member, other) == edit->labels.after;
}

/* Among the member's neighbours. Labels can make the right one rare, so the search is bounded. */
static uint32_t find_joined_end(replay *r, const undoing *edit, uint32_t member) {
    generator *g = r->g;
    uint32_t count = growth_degree(&g->graph, edit->past->way, member);
    uint64_t start = count ? random_below(&g->random, count) : 0;
    for (uint32_t i = 0; i < MIN(count, LONGEST_SEARCH); i++) {
        uint32_t other =
            growth_neighbour(&g->graph, edit->past->way, member, (uint32_t)((start + i) % count));
        if (can_undo(r, edit, member, other)) {
            return other;
        }
    }
    return NO_VERTEX;
}

/* Each candidate that fails is a member or one of this member's neighbours, so the last search is
 * no longer than those. */
static uint32_t find_free_end(replay *r, const undoing *edit, uint32_t member) {
    static const uint32_t EVEN[WAYS] = {1, 1};
    generator *g = r->g;
    const pool_shelf *shelf = g->pool.shelves[edit->outside_label];
    for (int try = 0; try < SIMILAR_TRIES + RANDOM_TRIES; try++) {
        uint32_t other = try < SIMILAR_TRIES
                             ? pool_similar(shelf, edit->past->degree, EVEN, &g->random)
                             : pool_draw(&shelf->all, &g->random);
        if (can_undo(r, edit, member, other)) {
            return other;
        }
    }
    uint64_t start = random_below(&g->random, shelf->all.count);
    for (size_t i = 0; i < shelf->all.count; i++) {
        uint32_t other = shelf->all.items[(start + i) % shelf->all.count];
        if (can_undo(r, edit, member, other)) {
            return other;
        }
    }
    return NO_VERTEX;
}

static uint32_t find_outside_end(replay *r, const undoing *edit, uint32_t member) {
    stand_in known = r->stand_ins[edit->past->outside];
    if (known.step == r->step && can_undo(r, edit, member, known.vertex)) {
        return known.vertex;
    }
    return (edit->labels.after == NO_LABEL ? find_free_end : find_joined_end)(r, edit, member);
}

static undoing recall_edit(const generator *g, uint64_t index) {
    const bugge_model *model = g->model;
    const edit_history *past = &g->history.edits[index];
    edit_labels plain = {past->added ? NO_LABEL : 0, past->added ? 0 : NO_LABEL};
    return (undoing){past, model->edit_labels.count ? model->edit_labels.items[index] : plain,
                     history_label(model, past->outside, past->outside_step)};
}

/* At the edit's own position if that has room, else at another of the same label. */
static bool undo_edit(replay *r, const undoing *edit) {
    generator *g = r->g;
    unsigned size = key_of(r, r->step).size;
    uint32_t label = g->graph.labels[r->members[edit->past->position]];
    for (unsigned i = 0; i < size; i++) {
        uint32_t member = r->members[(edit->past->position + i) % size];
        uint32_t other =
            g->graph.labels[member] == label ? find_outside_end(r, edit, member) : NO_VERTEX;
        if (other != NO_VERTEX) {
            edge_way way = edit->past->way;
            r->stand_ins[edit->past->outside] = (stand_in){r->step, other};
            return (edit->labels.after == NO_LABEL ||
                    growth_remove(&g->graph, way, member, other)) &&
                   (edit->labels.before == NO_LABEL ||
                    growth_add(&g->graph, way, member, other, edit->labels.before)) &&
                   pool_file(&g->pool, &g->graph, member) && pool_file(&g->pool, &g->graph, other);
        }
    }
    return true;
}

static bool undo_step(replay *r) {
    const model_step *step = &r->g->model->steps.items[r->step];
    r->replaced = pick_vertex(r);
    r->first_new = r->g->vertices;
    bool ok = generator_apply(r->g, step->rule, r->replaced, r->members);
    /* Edges are put back last, so that no other edit takes one of them. */
    for (int puts_back = 0; puts_back <= 1; puts_back++) {
        for (uint32_t e = step->edit_count; ok && e-- > 0;) {
            undoing edit = recall_edit(r->g, step->first_edit + e);
            ok = (edit.labels.after == NO_LABEL) != puts_back || undo_edit(r, &edit);
        }
    }
    r->true_edges += (int64_t)step->edges_removed * (r->g->graph.undirected ? 2 : 1);
    r->still_to_copy -= copied_by(r, r->step);
    return ok;
}

bool generate_by_replay(generator *g) {
    const bugge_model *model = g->model;
    replay r = {.g = g,
                .matched = array_alloc(model->steps.count, sizeof *r.matched),
                .stand_ins = array_alloc(model->info.vertices, sizeof *r.stand_ins),
                .step = (uint32_t)model->steps.count};
    bool ok = r.matched && r.stand_ins && plan(&r) && lay_remainder(&r);
    if (ok) {
        memset(r.stand_ins, 0xFF, model->info.vertices * sizeof *r.stand_ins);
    }
    while (ok && r.step-- > 0) {
        ok = undo_step(&r);
    }
    free(r.matched);
    free(r.stand_ins);
    return ok;
}
