#include "contract/plan.h"

typedef struct {
    planner *own;
    model_step *step;
    rule_key key;
    const uint32_t *members;
    uint32_t survivor;
    int64_t removed; /* edges, less those added */
} step_plan;

static inline unsigned mask_of(rule_key key, unsigned side) {
    return side == OUT ? key.out : key.in;
}

static inline bool keeps_its_edges(unsigned pattern, unsigned mask) {
    return 2 * __builtin_popcount(pattern & mask) > __builtin_popcount(mask);
}

static void map_clear(pattern_map *map) {
    for (; map->entries.count; map->entries.count--) {
        map->slots[map->entries.items[map->entries.count - 1].slot] = 0;
    }
}

static uint32_t map_slot(const pattern_map *map, uint32_t vertex) {
    size_t slot = vertex * 0x9E3779B97F4A7C15U >> 32 & (map->slot_count - 1);
    while (map->slots[slot] && map->entries.items[map->slots[slot] - 1].vertex != vertex) {
        slot = (slot + 1) & (map->slot_count - 1);
    }
    return (uint32_t)slot;
}

static bool map_grow(pattern_map *map) {
    size_t slot_count = MAX(256, 2 * map->slot_count);
    uint32_t *slots = array_zeroed(slot_count, sizeof *slots);
    if (!slots || !ARRAY_RESERVE(map->entries, slot_count / 2)) {
        free(slots);
        return false;
    }
    free(map->slots);
    map->slots = slots;
    map->slot_count = slot_count;
    for (uint32_t i = 0; i < map->entries.count; i++) {
        map->entries.items[i].slot = map_slot(map, map->entries.items[i].vertex);
        slots[map->entries.items[i].slot] = i + 1;
    }
    return true;
}

static bool map_add(pattern_map *map, uint32_t vertex, unsigned sides, unsigned position) {
    if (2 * map->entries.count >= map->slot_count && !map_grow(map)) {
        return false;
    }
    uint32_t slot = map_slot(map, vertex);
    if (!map->slots[slot]) {
        map->entries.items[map->entries.count++] = (pattern_entry){vertex, slot, {0}};
        map->slots[slot] = (uint32_t)map->entries.count;
    }
    pattern_entry *entry = &map->entries.items[map->slots[slot] - 1];
    entry->pattern[OUT] |= (uint8_t)((sides >> OUT & 1) << position);
    entry->pattern[IN] |= (uint8_t)((sides >> IN & 1) << position);
    return true;
}

/* Notes a link to a member of an earlier step under that step's survivor. */
static bool follow(planner *own, const model_step *earlier, uint32_t link) {
    const uint32_t *members = own->claims->model->members.items + earlier->first_member;
    unsigned position = 0;
    while (members[position] != link_vertex(link)) {
        position++;
    }
    return map_add(&own->merged, members[earlier->into], link_sides(link), position);
}

static void add_merged_links(planner *own) {
    const bugge_model *model = own->claims->model;
    for (size_t i = 0; i < own->merged.entries.count; i++) {
        pattern_entry entry = own->merged.entries.items[i];
        rule_key key = model->keys.items[model->steps.items[own->claims->steps[entry.vertex]].rule];
        unsigned sides = (unsigned)keeps_its_edges(entry.pattern[OUT], key.in) << OUT |
                         (unsigned)keeps_its_edges(entry.pattern[IN], key.out) << IN;
        own->links.items[own->links.count] = entry.vertex << 2 | sides;
        own->links.count += sides != 0;
    }
    map_clear(&own->merged);
}

/* Fills own->links with a member's links to the outside on some sides, as earlier steps left them.
 */
static bool list_links(const step_plan *plan, uint32_t member, unsigned sides) {
    planner *own = plan->own;
    const batch_claims *claims = own->claims;
    const network *net = claims->changes->net;
    const network_vertex *vertex = &net->vertices[member];
    own->links.count = 0;
    if (!ARRAY_RESERVE(own->links, vertex->count + 1)) {
        return false;
    }
    for (uint32_t i = 0; i < vertex->count; i++) {
        uint32_t other = link_vertex(vertex->links[i]);
        uint32_t link = other << 2 | (vertex->links[i] & sides);
        bool stays = link_sides(link) && other != plan->survivor;
        if (stays && claims_taken(claims, other)) {
            const model_step *taker = &claims->model->steps.items[claims->steps[other]];
            stays = taker > plan->step;
            if (taker < plan->step && !taker->keeps && !follow(own, taker, link)) {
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

static inline void edit(const step_plan *plan, uint32_t member, uint32_t other, unsigned sides) {
    edge_array *edits = &plan->own->edits;
    edits->items[edits->count] = (bugge_edge){member, other};
    edits->count += sides >> OUT & 1;
    edits->items[edits->count] = (bugge_edge){other, member};
    edits->count += sides >> IN & 1;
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
    if (!list_links(plan, member, sides) ||
        !ARRAY_RESERVE(own->edits, own->edits.count + 2 * own->links.count + 1)) {
        return false;
    }
    for (size_t i = 0; i < own->links.count; i++) {
        uint32_t link = own->links.items[i];
        uint32_t other = link_vertex(link);
        edit(plan, member, other, link & fate.deleted);
        if (link & (fate.deleted | fate.merged)) {
            toggle(plan, member, other << 2 | (link & (fate.deleted | fate.merged)), false, false);
        }
        if (link & fate.passed) {
            toggle(plan, member, other << 2 | (link & fate.passed), false, true);
            toggle(plan, plan->survivor, other << 2 | (link & fate.passed), true, true);
        }
        if ((link & fate.weighed &&
             !map_add(&own->boundary, other, link & fate.weighed, position)) ||
            (own->claims->lists_outside && !ARRAY_PUSH(own->outside, other))) {
            return false;
        }
    }
    return true;
}

static bool plan_patterns(step_plan *plan) {
    planner *own = plan->own;
    for (size_t i = 0; i < own->boundary.entries.count; i++) {
        pattern_entry entry = own->boundary.entries.items[i];
        if (!ARRAY_RESERVE(own->edits, own->edits.count + 2 * RULE_MAX_SIZE + 1)) {
            return false;
        }
        for (unsigned side = 0; side < SIDES; side++) {
            unsigned pattern = entry.pattern[side];
            unsigned mask = mask_of(plan->key, side);
            unsigned kept = keeps_its_edges(pattern, mask);
            for (unsigned left = kept ? pattern ^ mask : pattern; left; left &= left - 1) {
                edit(plan, plan->members[__builtin_ctz(left)], entry.vertex, 1U << side);
            }
            for (unsigned left = pattern ^ kept << plan->step->into; left; left &= left - 1) {
                unsigned position = (unsigned)__builtin_ctz(left);
                toggle(plan, plan->members[position], entry.vertex << 2 | 1U << side,
                       !(pattern >> position & 1), false);
            }
        }
    }
    map_clear(&own->boundary);
    return true;
}

bool plan_step(planner *own, size_t index) {
    const bugge_model *model = own->claims->model;
    model_step *step = &model->steps.items[index];
    rule_key key = model->keys.items[step->rule];
    const uint32_t *members = model->members.items + step->first_member;
    step_plan plan = {
        own, step, key, members, members[step->into], __builtin_popcountll(key.edges)};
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
    step->edges_removed = (int32_t)plan.removed;
    return planned;
}

void planner_free(planner *own) {
    free(own->edits.items);
    free(own->outside.items);
    free(own->links.items);
    free(own->merged.entries.items);
    free(own->merged.slots);
    free(own->boundary.entries.items);
    free(own->boundary.slots);
}
