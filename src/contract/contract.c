#include "contract/contract.h"

enum { WARM_SEARCHES = 64 };

static unsigned mask_of(rule_key key, unsigned side) {
    return side == OUT ? key.out : key.in;
}

static unsigned choose_survivor(const contractor *step) {
    unsigned survivor = 0;
    uint64_t most = 0;
    for (unsigned i = 0; i < step->key.size; i++) {
        const network_vertex *member = &step->net->vertices[step->members[i]];
        uint64_t edges = (step->key.out >> i & 1 ? member->degree[OUT] : 0) +
                         (step->key.in >> i & 1 ? member->degree[IN] : 0);
        if (edges > most) {
            most = edges;
            survivor = i;
        }
    }
    return survivor;
}

/* Plans for an outside vertex that is joined to the positions in `pattern`. */
static bool plan_vertex(contractor *step, uint32_t vertex, unsigned side, unsigned pattern) {
    __builtin_prefetch(&step->net->vertices[vertex], 1);
    unsigned mask = mask_of(step->key, side);
    bool keeps = __builtin_popcount(pattern ^ mask) < __builtin_popcount(pattern);
    unsigned edited = keeps ? pattern ^ mask : pattern;
    step->edits += (uint32_t)__builtin_popcount(edited);
    step->dropped += __builtin_popcount(pattern) - keeps;
    boundary_change change = {vertex, (uint8_t)side, (uint8_t)edited,
                              keeps != (pattern >> step->into & 1),
                              !edited && !has_several(pattern)};
    return ARRAY_PUSH(step->changes, change);
}

static unsigned position_of(const contractor *step, uint32_t vertex) {
    unsigned position = 0;
    while (position < step->key.size && step->members[position] != vertex) {
        position++;
    }
    return position;
}

/* Plans for one member's outside edges on some sides, each as if it were its vertex's only one, and
 * adds its inner edges to `fragment`. Vertices that are contacts of step->set are left out. */
static bool plan_member(contractor *step, unsigned position, unsigned sides, uint64_t *fragment) {
    const network_vertex *member = &step->net->vertices[step->members[position]];
    for (uint32_t i = 0; i < member->count; i++) {
        uint32_t link = member->links[i];
        uint32_t vertex = link_vertex(link);
        unsigned other = position_of(step, vertex);
        if (other < step->key.size) {
            *fragment |= (link >> OUT & 1 ? rule_edge_bit(position, other) : 0) |
                         (link >> IN & 1 ? rule_edge_bit(other, position) : 0);
        } else if (link_is_live(step->net, member, link) &&
                   !(step->set.size && set_find(&step->set, vertex))) {
            for (unsigned side = 0; side < SIDES; side++) {
                if ((link & sides) >> side & 1 &&
                    !plan_vertex(step, vertex, side, 1U << position)) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* With one-vertex masks each edge stays or goes by itself, so no patterns are needed. */
static bool plan_by_edges(contractor *step, uint64_t *fragment) {
    for (unsigned i = 0; i < step->key.size; i++) {
        if (i != step->into && !plan_member(step, i, 1U << OUT | 1U << IN, fragment)) {
            return false;
        }
    }
    return true;
}

/* The set holds the members with the survivor first. Counts its edges to contacts in `seen`. */
static bool plan_by_patterns(contractor *step, uint64_t *fragment, uint32_t *seen) {
    vertex_set *set = &step->set;
    unsigned size = step->key.size;
    uint8_t order[RULE_MAX_SIZE];
    for (unsigned i = 0; i < size; i++) {
        unsigned position = (step->into + i) % size;
        order[position] = (uint8_t)i;
        contact member = {.vertex = step->members[position]};
        if (i > 0 && !set_find(set, member.vertex)) {
            set_complete(set, &member, 0);
        }
        if (!set_push(set, member, i > 0)) {
            return false;
        }
    }
    *fragment = rule_relabel((rule_key){set_top(set)->edges, (uint8_t)size, 0, 0}, order).edges;
    for (uint32_t id = FIRST_CONTACT; id < set_top(set)->contacts; id++) {
        contact other = set->contacts[id];
        for (unsigned side = 0; side < SIDES && !other.is_member; side++) {
            unsigned rotated = (unsigned)other.pattern[side] << step->into;
            unsigned pattern = (rotated | rotated >> size) & ((1U << size) - 1);
            seen[side] += other.pattern[side] & 1;
            if (pattern && !plan_vertex(step, other.vertex, side, pattern)) {
                return false;
            }
        }
    }
    return true;
}

/* The survivor's edges that are not planned yet all stay if it is the whole mask, and else all go.
 */
static bool plan_survivor(contractor *step, const uint32_t *seen) {
    const network_vertex *survivor = &step->net->vertices[step->members[step->into]];
    unsigned inner[SIDES] = {rule_successors(step->key.edges, step->into),
                             rule_predecessors(step->key.edges, step->into)};
    unsigned losing = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        uint32_t left =
            survivor->degree[side] - (uint32_t)__builtin_popcount(inner[side]) - seen[side];
        if (left && mask_of(step->key, side) != 1U << step->into) {
            losing |= 1U << side;
        }
    }
    uint64_t fragment = 0;
    return !losing || plan_member(step, step->into, losing, &fragment);
}

plan_result contract_plan(contractor *step, rule_key key, const uint32_t *members) {
    step->key = key;
    for (unsigned i = 0; i < key.size; i++) {
        step->members[i] = members[i];
    }
    step->into = choose_survivor(step);
    step->edits = 0;
    step->dropped = 0;
    step->changes.count = 0;
    uint64_t fragment = 0;
    uint32_t seen[SIDES] = {0};
    bool planned = has_several(key.in) || has_several(key.out)
                       ? plan_by_patterns(step, &fragment, seen)
                       : plan_by_edges(step, &fragment);
    planned = planned && (fragment != key.edges || plan_survivor(step, seen));
    while (step->set.size) {
        set_pop(&step->set);
    }
    return !planned ? PLAN_NO_MEMORY : fragment == key.edges ? PLAN_READY : PLAN_STALE;
}

int32_t contract_price(const contractor *step) {
    gain_weights weights = step->policy->weights[step->key.size];
    return policy_price(step->policy, step->key,
                        (int64_t)step->edits * weights.per_edge -
                            step->dropped * weights.per_neighbour);
}

static bool append_step(const contractor *step, bugge_model *model, uint32_t rule,
                        const uint8_t *order) {
    model_step added = {rule, .edit_count = step->edits, .first_member = model->members.count,
                        .first_edit = model->edits.count};
    if (!ARRAY_RESERVE(model->members, model->members.count + step->key.size) ||
        !ARRAY_RESERVE(model->edits, model->edits.count + step->edits)) {
        return false;
    }
    for (unsigned i = 0; i < step->key.size; i++) {
        model->members.items[model->members.count++] = step->members[order[i]];
        added.into = order[i] == step->into ? i : added.into;
    }
    for (size_t i = 0; i < step->changes.count; i++) {
        boundary_change change = step->changes.items[i];
        for (unsigned left = change.edited; left; left &= left - 1) {
            uint32_t member = step->members[__builtin_ctz(left)];
            model->edits.items[model->edits.count++] = change.side == OUT
                                                           ? (bugge_edge){member, change.vertex}
                                                           : (bugge_edge){change.vertex, member};
        }
    }
    return ARRAY_PUSH(model->steps, added);
}

/* Fetches the places in other lists that the step will toggle. The searches take turns, so that
 * their cache misses overlap. */
static void warm_lists(const contractor *step) {
    uint32_t key = step->members[step->into] << 2;
    const uint32_t *bases[WARM_SEARCHES];
    uint32_t counts[WARM_SEARCHES];
    unsigned open = 0;
    for (size_t i = 0; i < step->changes.count; i++) {
        boundary_change change = step->changes.items[i];
        const network_vertex *outside = &step->net->vertices[change.vertex];
        if (change.toggled && change.edited && open < WARM_SEARCHES) {
            bases[open] = outside->links;
            counts[open++] = outside->sorted;
            __builtin_prefetch(outside->links + outside->sorted / 2);
        } else if (change.toggled) {
            __builtin_prefetch(outside->links + outside->count, 1);
        }
    }
    while (open) {
        unsigned left = 0;
        for (unsigned i = 0; i < open; i++) {
            uint32_t half = counts[i] / 2;
            bases[left] = bases[i] + (bases[i][half] < key ? half : 0);
            counts[left] = counts[i] - half;
            __builtin_prefetch(bases[left] + counts[left] / 2, 1);
            left += counts[left] > 8;
        }
        open = left;
    }
}

bool contract_apply(contractor *step, bugge_model *model, uint32_t rule, const uint8_t *order) {
    network *net = step->net;
    uint64_t edges = net->edges;
    if (!append_step(step, model, rule, order)) {
        return false;
    }
    warm_lists(step);
    for (unsigned i = 0; i < step->key.size; i++) {
        if (i != step->into) {
            network_remove(net, step->members[i]);
        }
    }
    for (size_t i = 0; i < step->changes.count; i++) {
        boundary_change change = step->changes.items[i];
        if (change.toggled &&
            !network_toggle(net, step->members[step->into], change.vertex, change.side)) {
            return false;
        }
    }
    model->steps.items[model->steps.count - 1].edges_removed = (int32_t)(edges - net->edges);
    return true;
}

void contract_free(contractor *step) {
    set_free(&step->set);
    free(step->changes.items);
}
