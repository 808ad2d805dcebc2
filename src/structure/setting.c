#include "structure/setting.h"

#include "structure/tuning.h"

#include <string.h>

typedef struct {
    team *team;
    const terrain *land;
    const lineage *nodes;
    setting_request request;
} survey;

typedef struct {
    const survey *all;
    const bugge_rule *rule;
    number_array uses; /* steps, each of which stands for `size` input vertices */
    uint32_t size;
    uint32_t steps[SAMPLE_SIZE]; /* beside the places */
    sample places;
    sprout grown;
    pattern shape;
} study;

/* Literal uses if there are several, and else those of the commonest size. */
static bool list_uses(study *work, uint32_t rule) {
    const lineage *nodes = work->all->nodes;
    const setting_request *request = &work->all->request;
    uint32_t counts[PATTERN_MAX_SIZE + 1] = {0};
    for (uint32_t s = 0; s < request->steps; s++) {
        if (nodes->model->steps.items[s].rule == rule &&
            nodes->sizes[s] <= request->most_vertices) {
            counts[nodes->sizes[s]]++;
        }
    }
    work->size = work->rule->size;
    for (uint32_t size = work->size; counts[work->rule->size] < 2 && size < COUNT_OF(counts);
         size++) {
        work->size = counts[size] > counts[work->size] ? size : work->size;
    }
    for (uint32_t s = 0; counts[work->size] >= 2 && s < request->steps; s++) {
        if (nodes->model->steps.items[s].rule == rule && nodes->sizes[s] == work->size &&
            !ARRAY_PUSH(work->uses, s)) {
            return false;
        }
    }
    return true;
}

/* A member's role is its masks. `members` gets the member of each slot. */
static void place_of_use(const study *work, uint32_t step, place *own, uint8_t *members) {
    const lineage *nodes = work->all->nodes;
    const uint32_t *held = nodes->member_nodes + nodes->model->steps.items[step].first_member;
    own->size = 0;
    for (uint8_t member = 0; member < work->rule->size; member++) {
        unsigned first = own->size;
        unsigned role = (work->rule->in_mask >> member & 1) | (work->rule->out_mask >> member & 1)
                                                                  << 1;
        place_add(own, work->all->land, nodes, held[member], (uint8_t)role);
        memset(members + first, member, own->size - first);
    }
}

/* Samples the uses evenly or, if `near` is not NULL, takes those that hold a site which it marks.
 */
static void take_sample(study *work, const bool *near) {
    sample *places = &work->places;
    places->count = 0;
    for (size_t i = 0; i < work->uses.count && places->count < SAMPLE_SIZE; i++) {
        if (!near && !sample_takes(places->count, i, work->uses.count)) {
            continue;
        }
        place *own = &places->places[places->count];
        uint8_t members[PATTERN_MAX_SIZE];
        place_of_use(work, work->steps[places->count] = work->uses.items[i], own, members);
        bool taken = !near;
        for (unsigned slot = 0; !taken && slot < own->size; slot++) {
            taken = near[own->sites[slot]];
        }
        places->count += taken;
    }
}

/* Samples the uses that lie in a few copies of the setting. Returns how many there are for each
 * copy, or a negative number when memory runs out. */
static double sample_neighbours(study *work) {
    bool *near = array_zeroed(work->all->land->host.vertex_count, sizeof *near);
    if (!near) {
        return -1;
    }
    unsigned size = work->grown.shape.size;
    unsigned copies = MIN(work->grown.holders[size - 1], SAMPLE_SIZE / 4);
    for (unsigned h = 0; h < copies; h++) {
        for (unsigned p = 0; p < size; p++) {
            near[work->grown.holdings[size - 1][h].sites[p]] = true;
        }
    }
    take_sample(work, near);
    free(near);
    return (double)work->places.count / copies;
}

static bool has_place_for(const study *work, unsigned from, unsigned to) {
    const bugge_rule *rule = work->rule;
    if (from == NO_MEMBER || to == NO_MEMBER) {
        return from == to || (from == NO_MEMBER ? rule->in_mask >> to : rule->out_mask >> from) & 1;
    }
    const bugge_model *model = work->all->nodes->model;
    return from == to || rule_has_edge(model->keys.items[rule - model->rules], from, to);
}

/* Returns whether any edge is cut. */
static bool mark_cuts(const study *work, setting *found) {
    uint64_t any = found->cut_in | found->cut_out;
    for (unsigned p = 0; p < work->shape.size; p++) {
        for (uint64_t left = work->shape.successors[p]; left; left &= left - 1) {
            unsigned q = first_position(left);
            found->cuts[p] |=
                has_place_for(work, found->members[p], found->members[q]) ? 0 : position_bit(q);
        }
        any |= found->cuts[p];
    }
    return any;
}

/* Whether most of the holders have an edge of this joining from a position to the outside. */
static bool leads_out(const study *work, unsigned position, unsigned grown_as, unsigned last,
                      unsigned joining) {
    const terrain *land = work->all->land;
    uint32_t inside = 0;
    for (unsigned other = 0; other < work->shape.size; other++) {
        bond joined = pattern_bond(&work->shape, position, other);
        inside += joined && joining_of(joined) == joining;
    }
    unsigned count = 0;
    for (unsigned h = 0; h < work->grown.holders[last]; h++) {
        uint32_t site = work->grown.holdings[last][h].sites[grown_as];
        count += profile_degree(land, land->profile_of[site], joining) > inside;
    }
    return 2 * count > work->grown.holders[last];
}

static void mark_cut_ends(const study *work, const uint8_t *order, unsigned last, setting *found) {
    for (unsigned p = 0; p < work->shape.size; p++) {
        bool mutual = leads_out(work, p, order[p], last, JOINED_MUTUAL);
        if (!has_place_for(work, NO_MEMBER, found->members[p]) &&
            (mutual || leads_out(work, p, order[p], last, JOINED_IN))) {
            found->cut_in |= position_bit(p);
        }
        if (!has_place_for(work, found->members[p], NO_MEMBER) &&
            (mutual || leads_out(work, p, order[p], last, JOINED_OUT))) {
            found->cut_out |= position_bit(p);
        }
    }
}

static bool name_structure(const study *work, setting *found) {
    form own;
    if (!form_find(&work->shape, &own)) {
        return false;
    }
    const candidate_list *listed = &work->all->request.list->found;
    found->structure = NO_STRUCTURE;
    for (uint32_t id = 0; id < listed->count; id++) {
        if (form_same(&work->shape, &own, &listed->items[id]->shape, &listed->items[id]->form)) {
            found->structure = id;
        }
    }
    return true;
}

static bool describe(study *work, setting *found) {
    const sprout *grown = &work->grown;
    if (work->places.count < 2 || (uint32_t)__builtin_popcountll(grown->own) < work->size) {
        return true;
    }
    adjacency joined = shape_adjacency(&grown->shape);
    uint64_t positions =
        shape_trim(&joined, first_positions(grown->shape.size), grown->steady | grown->own);
    unsigned last = PATTERN_MAX_SIZE - 1 - (unsigned)__builtin_clzll(positions);
    const holding *example = &grown->holdings[last][0];
    uint8_t order[PATTERN_MAX_SIZE];
    uint8_t members[PATTERN_MAX_SIZE];
    place own;
    shape_restrict(&grown->shape, positions, &work->shape, order);
    place_of_use(work, work->steps[example->place], &own, members);
    for (unsigned p = 0; p < work->shape.size; p++) {
        uint8_t slot = example->slots[order[p]];
        found->members[p] = slot == NO_SLOT ? NO_MEMBER : members[slot];
    }
    mark_cut_ends(work, order, last, found);
    if (!mark_cuts(work, found) && work->shape.size == work->rule->size) {
        return true;
    }
    found->holders = grown->holders[last];
    found->literal = work->size == work->rule->size;
    const bugge_model *model = work->all->nodes->model;
    return name_structure(work, found) &&
           fragment_make(&work->shape, &model->labels, model->info.undirected, &found->fragment);
}

static bool grow_setting(study *work, grower *scratch, unsigned least_percent, setting *found) {
    fragment_free(&found->fragment);
    *found = (setting){.rule = found->rule, .sampled = work->places.count};
    growth_limits limits = {work->all->request.most_vertices, least_percent, false};
    grow(scratch, work->all->land, &work->places, limits, &work->grown);
    return describe(work, found);
}

/* A setting that holds other uses of the rule, and is no listed structure, is likely to be a row of
 * them. Neighbouring uses, grown side by side, share that row out between them. */
static bool study_rule(study *work, grower *scratch, setting *found) {
    take_sample(work, NULL);
    if (!grow_setting(work, scratch, MOST_HOLD, found) ||
        (!found->holders && !grow_setting(work, scratch, BARE_MAJORITY, found))) {
        return false;
    }
    double uses = found->holders && found->structure == NO_STRUCTURE ? sample_neighbours(work) : 0;
    return uses >= 0 && (uses < 1.5 || grow_setting(work, scratch, MOST_HOLD, found));
}

static void find_one(void *context, size_t index, unsigned thread) {
    const survey *all = context;
    setting *found = &all->request.settings[index];
    if (!team_poll(all->team, thread)) {
        return;
    }
    study *work = array_zeroed(1, sizeof *work);
    grower *scratch = grower_new();
    bool ok = work && scratch;
    if (ok) {
        work->all = all;
        work->rule = &all->nodes->model->rules[found->rule];
        ok = list_uses(work, found->rule);
    }
    ok = ok && study_rule(work, scratch, found);
    if (!ok) {
        (void)team_out_of_memory(all->team);
    }
    free(work ? work->uses.items : NULL);
    free(work);
    free(scratch);
}

void settings_find(team *team, const terrain *land, const lineage *nodes, setting_request request) {
    survey all = {team, land, nodes, request};
    team_for(team, (team_job){.run = find_one,
                              .context = &all,
                              .count = request.count,
                              .seconds = 2e-3 * (double)request.count,
                              .name = "settings"});
}
