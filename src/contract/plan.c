#include "contract/plan.h"

typedef struct {
    planner *own;
    model_step *step;
    rule_key key;
    const uint32_t *members;
    uint32_t survivor;
    int64_t removed;       /* edges, less those added */
    unsigned edited_sides; /* an undirected edit is listed on one */
    bool labelled;         /* whether edges are */
} step_plan;

static inline unsigned mask_of(rule_key key, unsigned side) {
    return side == OUT ? key.out : key.in;
}

/* Notes a link to a member of an earlier step under that step's survivor. */
static bool follow(planner *own, const model_step *earlier, uint32_t link,
                   const link_labels *labels) {
    const uint32_t *members = own->claims->model->members.items + earlier->first_member;
    unsigned position = 0;
    while (members[position] != link_vertex(link)) {
        position++;
    }
    return patterns_add(&own->merged, members[earlier->into], link_sides(link), position, labels);
}

static void add_merged_links(planner *own) {
    const bugge_model *model = own->claims->model;
    for (size_t i = 0; i < own->merged.entries.count; i++) {
        uint32_t vertex = own->merged.entries.items[i].vertex;
        rule_key key = model->keys.items[model->steps.items[own->claims->steps[vertex]].rule];
        link_labels kept = {{patterns_kept(&own->merged, i, OUT, key.in),
                             patterns_kept(&own->merged, i, IN, key.out)}};
        unsigned sides =
            (unsigned)(kept.at[OUT] != NO_LABEL) << OUT | (unsigned)(kept.at[IN] != NO_LABEL) << IN;
        if (own->link_labels.items) {
            own->link_labels.items[own->links.count] = kept;
        }
        own->links.items[own->links.count] = vertex << 2 | sides;
        own->links.count += sides != 0;
    }
    patterns_clear(&own->merged);
}

/* NULL unless edges have labels. */
static inline const link_labels *labels_at(const step_plan *plan, size_t link) {
    return plan->labelled ? &plan->own->link_labels.items[link] : NULL;
}

/* Fills own->links with a member's links to the outside on some sides, as earlier steps left them.
 */
static bool list_links(const step_plan *plan, uint32_t member, unsigned sides) {
    planner *own = plan->own;
    const batch_claims *claims = own->claims;
    const network *net = claims->changes->net;
    const network_vertex *vertex = &net->vertices[member];
    own->links.count = 0;
    if (!ARRAY_RESERVE(own->links, vertex->count + 1) ||
        (plan->labelled && !ARRAY_RESERVE(own->link_labels, vertex->count + 1))) {
        return false;
    }
    for (uint32_t i = 0; i < vertex->count; i++) {
        uint32_t other = link_vertex(vertex->links[i]);
        uint32_t link = other << 2 | (vertex->links[i] & sides);
        bool stays = link_sides(link) && other != plan->survivor;
        bool taken = stays && claims_taken(claims, other);
        if (plan->labelled && (taken || (stays && network_alive(net, other)))) {
            own->link_labels.items[own->links.count] = network_link_labels(net, member, link);
        }
        if (taken) {
            const model_step *taker = &claims->model->steps.items[claims->steps[other]];
            stays = taker > plan->step;
            if (taker < plan->step && !taker->keeps &&
                !follow(own, taker, link, labels_at(plan, own->links.count))) {
                return false;
            }
        } else {
            stays &= network_alive(net, other);
        }
        own->links.items[own->links.count] = link;
        own->links.count += stays;
    }
    add_merged_links(own);
    return true;
}

static inline void tell(const step_plan *plan, uint32_t vertex, uint32_t link, bool added,
                        bool renamed) {
    changes_send(plan->own->claims->changes, plan->own->thread,
                 (change){vertex, added, renamed, link});
}

/* The edges of a link from a member come or go. */
static inline void toggle(step_plan *plan, uint32_t member, uint32_t link, bool added,
                          bool renamed) {
    int edges = __builtin_popcount(link_sides(link));
    plan->removed += added ? -edges : edges;
    tell(plan, link_vertex(link), member << 2 | sides_reversed(link_sides(link)), added, renamed);
    if (member == plan->survivor) {
        tell(plan, member, link, added, false);
    }
}

static inline bool make_room_for_edits(const step_plan *plan, size_t more) {
    planner *own = plan->own;
    size_t room = own->edits.count + more + 1;
    return ARRAY_RESERVE(own->edits, room) &&
           (!plan->labelled || ARRAY_RESERVE(own->edit_labels, room));
}

/* Lists an edit if `sides` has this side. */
static inline void edit(const step_plan *plan, uint32_t member, uint32_t other, unsigned side,
                        unsigned sides, edit_labels labels) {
    edge_array *edits = &plan->own->edits;
    edits->items[edits->count] =
        side == OUT ? (bugge_edge){member, other} : (bugge_edge){other, member};
    if (plan->labelled) {
        plan->own->edit_labels.items[edits->count] = labels;
    }
    edits->count += (sides & plan->edited_sides) >> side & 1;
}

/* How a member's edges on each side fare. */
typedef struct {
    unsigned deleted; /* each by an edit */
    unsigned passed;  /* to the survivor */
    unsigned merged;  /* with the survivor's, which has them all */
    unsigned weighed; /* by the outside vertex's whole pattern */
} fates;

static fates fates_of(const step_plan *plan, unsigned position) {
    fates fate = {0};
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned mask = mask_of(plan->key, side);
        *(has_several(mask)      ? plan->step->keeps ? &fate.merged : &fate.weighed
          : mask >> position & 1 ? &fate.passed
                                 : &fate.deleted) |= 1U << side;
    }
    return fate;
}

static bool plan_member(step_plan *plan, unsigned position) {
    planner *own = plan->own;
    uint32_t member = plan->members[position];
    fates fate = fates_of(plan, position);
    unsigned sides = BOTH_SIDES;
    if (member == plan->survivor) {
        const uint32_t *degree = own->claims->changes->net->vertices[member].degree;
        uint32_t successors =
            (uint32_t)__builtin_popcount(rule_successors(plan->key.edges, position));
        uint32_t predecessors =
            (uint32_t)__builtin_popcount(rule_predecessors(plan->key.edges, position));
        sides = ~fate.passed & ((unsigned)(degree[OUT] > successors) << OUT |
                                (unsigned)(degree[IN] > predecessors) << IN);
    }
    if (!sides) {
        return true;
    }
    if (!list_links(plan, member, sides) || !make_room_for_edits(plan, SIDES * own->links.count)) {
        return false;
    }
    for (size_t i = 0; i < own->links.count; i++) {
        uint32_t link = own->links.items[i];
        uint32_t other = link_vertex(link);
        const link_labels *labels = labels_at(plan, i);
        for (unsigned side = 0; side < SIDES; side++) {
            edit(plan, member, other, side, link & fate.deleted,
                 (edit_labels){labels ? labels->at[side] : 0, NO_LABEL});
        }
        if (link & (fate.deleted | fate.merged)) {
            toggle(plan, member, other << 2 | (link & (fate.deleted | fate.merged)), false, false);
        }
        if (link & fate.passed) {
            toggle(plan, member, other << 2 | (link & fate.passed), false, true);
            toggle(plan, plan->survivor, other << 2 | (link & fate.passed), true, true);
        }
        if ((link & fate.weighed &&
             !patterns_add(&own->boundary, other, link & fate.weighed, position, labels)) ||
            (own->claims->lists_outside && !ARRAY_PUSH(own->outside, other))) {
            return false;
        }
    }
    return true;
}

static void plan_pattern(step_plan *plan, size_t index, unsigned side) {
    const pattern_map *boundary = &plan->own->boundary;
    uint32_t vertex = boundary->entries.items[index].vertex;
    unsigned pattern = boundary->entries.items[index].pattern[side];
    unsigned mask = mask_of(plan->key, side);
    uint32_t label = patterns_kept(boundary, index, side, mask);
    unsigned kept = label != NO_LABEL;
    unsigned target = kept ? mask : 0;
    for (unsigned left = plan->labelled ? pattern | target : pattern ^ target; left;
         left &= left - 1) {
        unsigned position = (unsigned)__builtin_ctz(left);
        edit_labels labels = {patterns_label(boundary, index, side, position),
                              target >> position & 1 ? label : NO_LABEL};
        edit(plan, plan->members[position], vertex, side,
             labels.before != labels.after ? BOTH_SIDES : 0, labels);
    }
    for (unsigned left = pattern ^ kept << plan->step->into; left; left &= left - 1) {
        unsigned position = (unsigned)__builtin_ctz(left);
        toggle(plan, plan->members[position], vertex << 2 | 1U << side, !(pattern >> position & 1),
               false);
    }
}

static bool plan_patterns(step_plan *plan) {
    for (size_t i = 0; i < plan->own->boundary.entries.count; i++) {
        if (!make_room_for_edits(plan, SIDES * RULE_MAX_SIZE)) {
            return false;
        }
        plan_pattern(plan, i, OUT);
        plan_pattern(plan, i, IN);
    }
    patterns_clear(&plan->own->boundary);
    return true;
}

bool plan_step(planner *own, size_t index) {
    const bugge_model *model = own->claims->model;
    model_step *step = &model->steps.items[index];
    rule_key key = model->keys.items[step->rule];
    const uint32_t *members = model->members.items + step->first_member;
    const network *net = own->claims->changes->net;
    step_plan plan = {own,
                      step,
                      key,
                      members,
                      members[step->into],
                      __builtin_popcountll(key.edges),
                      net->undirected ? 1U << OUT : BOTH_SIDES,
                      net->labels.ports != NULL};
    size_t first_edit = own->edits.count;
    for (unsigned position = 0; position < key.size; position++) {
        unsigned inner = (unsigned)rule_has_edge(key, step->into, position) << OUT |
                         (unsigned)rule_has_edge(key, position, step->into) << IN;
        if (inner) {
            tell(&plan, plan.survivor, members[position] << 2 | inner, false, false);
        }
        if (position != step->into || !step->keeps) {
            tell(&plan, members[position], 0, false, false);
            if (!plan_member(&plan, position)) {
                return false;
            }
        }
    }
    bool planned = plan_patterns(&plan);
    step->edit_count = (uint32_t)(own->edits.count - first_edit);
    step->edges_removed = (int32_t)(plan.removed >> net->undirected);
    return planned;
}

void planner_free(planner *own) {
    free(own->edits.items);
    free(own->outside.items);
    free(own->links.items);
    free(own->edit_labels.items);
    free(own->link_labels.items);
    patterns_free(&own->merged);
    patterns_free(&own->boundary);
}
