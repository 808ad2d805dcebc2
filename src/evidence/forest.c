/* One walk over the steps, in time linear in them and their edits. No step is replayed. */
#include "evidence/forest.h"

#include "base/prefetch.h"
#include "evidence/tally.h"

#include <string.h>

enum { OUT, IN, RULES_PER_TASK = 256, STEPS_AHEAD = 8, EDITS_AHEAD = 16 };

/* What a vertex's number stands for after the steps so far. */
typedef struct {
    uint32_t node;
    uint32_t end[2]; /* by side, the node that its loose edges move down to */
    /* By side, the input vertex whose edges it has, apart from edits: that of the first member of
     * each mask on the way down. Under an empty mask it is the group, which the input lacks. */
    uint32_t port[2];
    uint32_t parent; /* in a union-find of the components; never above the vertex itself */
} standing;

typedef struct {
    uint32_t source, target, tag; /* the tag is the low half of an end */
} loose_edge;

typedef struct {
    forest *forest;
    const bugge_graph *graph;
    standing *vertices;
    tally flips; /* how often edits have changed the edge between two ports */
    ARRAY(loose_edge) edited;
} builder;

static void find_symmetries(void *context, size_t task, unsigned thread) {
    const forest *forest = context;
    const bugge_model *model = forest->model;
    (void)thread;
    for (size_t id = task * RULES_PER_TASK;
         id < MIN((task + 1) * RULES_PER_TASK, model->keys.count); id++) {
        forest->symmetries[id] = symmetry_of(
            model->keys.items[id], model->rule_labels.count ? &model->rule_labels.items[id] : NULL);
    }
}

static uint32_t leader(standing *vertices, uint32_t vertex) {
    while (vertices[vertex].parent != vertex) {
        vertex = vertices[vertex].parent = vertices[vertices[vertex].parent].parent;
    }
    return vertex;
}

static void join(standing *vertices, uint32_t one, uint32_t other) {
    one = leader(vertices, one);
    other = leader(vertices, other);
    vertices[MAX(one, other)].parent = MIN(one, other);
}

static loose_edge lowered(const builder *work, bugge_edge edge, uint32_t tag) {
    return (loose_edge){work->vertices[edge.source].end[OUT], work->vertices[edge.target].end[IN],
                        tag};
}

/* Without edge labels, a model does not say which way an edit goes. A member outside the mask can
 * only lose an edge. For one inside, the edge is there if the input has it between the two ports,
 * or else if edits have changed it an odd number of times. */
static bool edit_adds(builder *work, rule_key rule, const uint32_t *members, bugge_edge edit) {
    bool masked = false;
    for (unsigned left = rule.out; left; left &= left - 1) {
        masked |= members[__builtin_ctz(left)] == edit.source;
    }
    for (unsigned left = rule.in; left; left &= left - 1) {
        masked |= members[__builtin_ctz(left)] == edit.target;
    }
    if (!masked) {
        return false;
    }
    uint32_t from = work->vertices[edit.source].port[OUT];
    uint32_t to = work->vertices[edit.target].port[IN];
    bool swap = work->graph->info.undirected && to < from;
    tally_key pair = {0, swap ? to : from, swap ? from : to};
    const tally_entry *flips = tally_find(&work->flips, pair);
    bool flipped = flips && flips->count % 2;
    /* Only the ports that the group takes over are met again. */
    if ((rule.out && members[__builtin_ctz(rule.out)] == edit.source) ||
        (rule.in && members[__builtin_ctz(rule.in)] == edit.target)) {
        (void)tally_add(&work->flips, pair, 1);
    }
    return flipped == (MAX(from, to) < work->forest->vertices &&
                       graph_find_edge(work->graph, (bugge_edge){from, to}) != UINT64_MAX);
}

static void loosen_edits(builder *work, const model_step *step) {
    const bugge_model *model = work->forest->model;
    const uint32_t *members = model->members.items + step->first_member;
    for (size_t at = step->first_edit; at < step->first_edit + step->edit_count; at++) {
        bugge_edge edit = model->edits.items[at];
        bugge_edge ahead = model->edits.items[MIN(at + EDITS_AHEAD, model->edits.count - 1)];
        prefetch(&work->vertices[ahead.source]);
        prefetch(&work->vertices[ahead.target]);
        edit_labels sets = {0, NO_LABEL};
        if (model->labels.edge_attribute) {
            sets = model->edit_labels.items[at];
        } else if (edit_adds(work, model->keys.items[step->rule], members, edit)) {
            sets = (edit_labels){NO_LABEL, 0};
        }
        if (sets.before != NO_LABEL) {
            work->edited.items[work->edited.count++] = lowered(work, edit, sets.before);
        }
        if (sets.after != NO_LABEL) {
            work->edited.items[work->edited.count++] =
                lowered(work, edit, sets.after | END_NEGATIVE);
        }
        join(work->vertices, edit.source, edit.target);
    }
}

static void make_group(builder *work, const model_step *step, uint32_t group) {
    forest *forest = work->forest;
    const bugge_model *model = forest->model;
    const uint32_t *members = model->members.items + step->first_member;
    rule_key rule = model->keys.items[step->rule];
    for (unsigned i = 0; i < rule.size; i++) {
        uint32_t node = work->vertices[members[i]].node;
        forest->holder[node] = step->rule + 1;
        forest->orbit[node] = forest->symmetries[step->rule].orbit[i];
        join(work->vertices, members[0], members[i]);
    }
    standing *survivor = &work->vertices[members[step->into]];
    for (int side = OUT; side <= IN; side++) {
        unsigned mask = side == OUT ? rule.out : rule.in;
        const standing *first = mask ? &work->vertices[members[__builtin_ctz(mask)]] : NULL;
        survivor->end[side] = first && !has_several(mask) ? first->end[side] : group;
        survivor->port[side] = first ? first->port[side] : group;
    }
    survivor->node = group;
    forest->component[group] = members[0]; /* a vertex, until the components are numbered */
    if (forest->label) {
        forest->label[group] = model_head_label(model, step->rule);
    }
}

static bool take_steps(builder *work, team *team) {
    const bugge_model *model = work->forest->model;
    for (uint32_t v = 0; v < work->forest->vertices; v++) {
        work->vertices[v] = (standing){v, {v, v}, {v, v}, v};
    }
    for (size_t s = 0; s < model->steps.count && goes_on(team, 0, s); s++) {
        const model_step *ahead = &model->steps.items[MIN(s + STEPS_AHEAD, model->steps.count - 1)];
        for (unsigned i = 0; i < model->keys.items[ahead->rule].size; i++) {
            prefetch(&work->vertices[model->members.items[ahead->first_member + i]]);
        }
        loosen_edits(work, &model->steps.items[s]);
        make_group(work, &model->steps.items[s], work->forest->vertices + (uint32_t)s);
    }
    return work->flips.failed ? out_of_memory(team) : !team_halted(team);
}

/* Each edge of the input is in a fragment, an edit or the remainder, and an edit adds an edge only
 * between vertices that were joined already. So those three give the input's components. */
static bool number_components(builder *work, team *team) {
    forest *forest = work->forest;
    const edge_array *remainder = &forest->model->remainder;
    for (size_t i = 0; i < remainder->count && goes_on(team, 0, i); i++) {
        join(work->vertices, remainder->items[i].source, remainder->items[i].target);
    }
    for (uint32_t v = 0; v < forest->vertices; v++) {
        uint32_t parent = work->vertices[v].parent;
        forest->component[v] = parent == v ? forest->components++ : forest->component[parent];
    }
    for (uint32_t group = forest->vertices; group < forest->nodes; group++) {
        forest->component[group] = forest->component[forest->component[group]];
    }
    return !team_halted(team);
}

/* Counts an end while the lists have no room for them. Afterwards it fills a list from the back. */
static void file_end(loose_lists *lists, uint32_t node, uint32_t far, uint32_t tag) {
    if (lists->ends) {
        lists->ends[--lists->offsets[node]] = (uint64_t)far << 32 | tag;
    } else {
        lists->offsets[node]++;
    }
}

static bool file_edges(builder *work, team *team) {
    const bugge_model *model = work->forest->model;
    size_t left = model->remainder.count;
    for (size_t i = left + work->edited.count; i-- > 0 && goes_on(team, 0, i);) {
        loose_edge edge =
            i >= left
                ? work->edited.items[i - left]
                : lowered(work, model->remainder.items[i],
                          model->labels.edge_attribute ? model->remainder_labels.items[i] : 0);
        file_end(&work->forest->loose, edge.source, edge.target, edge.tag);
        if (model_is_undirected(model)) {
            file_end(&work->forest->loose, edge.target, edge.source, edge.tag);
        }
    }
    return !team_halted(team);
}

static bool list_loose_edges(builder *work, team *team) {
    loose_lists *lists = &work->forest->loose;
    lists->nodes = work->forest->nodes;
    lists->offsets = array_zeroed((size_t)lists->nodes + 1, sizeof *lists->offsets);
    if (!lists->offsets) {
        return out_of_memory(team);
    }
    if (!file_edges(work, team)) {
        return false;
    }
    for (uint32_t node = 0; node < lists->nodes; node++) {
        lists->offsets[node + 1] += lists->offsets[node];
    }
    lists->ends = array_alloc(lists->offsets[lists->nodes], sizeof *lists->ends);
    return lists->ends ? file_edges(work, team) : out_of_memory(team);
}

static bool allocate(builder *work) {
    forest *forest = work->forest;
    const bugge_model *model = forest->model;
    forest->symmetries = array_alloc(model->keys.count, sizeof *forest->symmetries);
    forest->component = array_alloc(forest->nodes, sizeof *forest->component);
    forest->holder = array_zeroed(forest->nodes, sizeof *forest->holder);
    forest->orbit = array_zeroed(forest->nodes, sizeof *forest->orbit);
    work->vertices = array_alloc(forest->vertices, sizeof *work->vertices);
    if (model->vertex_labels.count) {
        forest->label = array_alloc(forest->nodes, sizeof *forest->label);
        if (!forest->label) {
            return false;
        }
        memcpy(forest->label, model->vertex_labels.items, forest->vertices * sizeof *forest->label);
    }
    return forest->symmetries && forest->component && forest->holder && forest->orbit &&
           work->vertices &&
           ARRAY_RESERVE(work->edited, model->edits.count + model->edit_labels.count);
}

bool forest_build(forest *forest, const bugge_model *model, const bugge_graph *graph, team *team) {
    forest->model = model;
    forest->vertices = model->info.vertices;
    forest->nodes = forest->vertices + (uint32_t)model->steps.count;
    builder work = {.forest = forest, .graph = graph};
    bool going = allocate(&work) || out_of_memory(team);
    if (going) {
        size_t rules = model->keys.count;
        team_for(team, (team_job){.run = find_symmetries,
                                  .context = forest,
                                  .count = (rules + RULES_PER_TASK - 1) / RULES_PER_TASK,
                                  .seconds = 5e-7 * (double)rules});
    }
    going = going && take_steps(&work, team) && number_components(&work, team) &&
            list_loose_edges(&work, team);
    free(work.vertices);
    free(work.edited.items);
    tally_free(&work.flips);
    return going;
}

void forest_free_loose(forest *forest) {
    free(forest->loose.offsets);
    free(forest->loose.ends);
    forest->loose = (loose_lists){0};
}

void forest_free(forest *forest) {
    forest_free_loose(forest);
    free(forest->symmetries);
    free(forest->component);
    free(forest->holder);
    free(forest->orbit);
    free(forest->label);
}
