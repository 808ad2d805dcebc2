#include "extract/agenda.h"

#include "search/enumerate.h"

enum {
    GIANT_DEGREE = 4096, /* above this, a hub is overdue only at GIANT_SHARE */
    GIANT_SHARE = 2,
    MASK_MARGIN = 4, /* with this many edges above the level, a vertex is the mask of a cheap set */
    LINKS_PER_CHANGE = 8, /* this many edges of the members count as a change to the survivor */
    LEAF_DEGREE = 2,
    LEAF_WEIGHT = 4 /* a new leaf counts as this many changes to its hub */
};

bool agenda_init(agenda *agenda, network *net, const policy *policy) {
    *agenda = (struct agenda){net, policy->overdue_share, 1, policy->exhaustive ? LEVEL_NEVER : 0,
                              .wake = array_alloc(net->vertex_count, sizeof(int32_t))};
    for (uint32_t v = 0; agenda->wake && v < net->vertex_count; v++) {
        agenda->wake[v] = LEVEL_NEVER;
    }
    return agenda->wake;
}

void agenda_free(agenda *agenda) {
    for (unsigned level = 0; level < AGENDA_LEVELS; level++) {
        free(agenda->sleepers[level].items);
    }
    free(agenda->roots.items);
    free(agenda->wake);
}

bool agenda_add(agenda *agenda, uint32_t vertex) {
    if (agenda_has(agenda, vertex)) {
        return true;
    }
    agenda->net->vertices[vertex].root_round = agenda->round;
    return ARRAY_PUSH(agenda->roots, vertex);
}

bool agenda_add_all(agenda *agenda) {
    for (uint32_t v = 0; v < agenda->net->vertex_count; v++) {
        if (network_degree(&agenda->net->vertices[v]) && !agenda_add(agenda, v)) {
            return false;
        }
    }
    return true;
}

static bool is_overdue(const agenda *agenda, const network_vertex *vertex) {
    uint32_t degree = network_degree(vertex);
    return (uint64_t)vertex->changes *
               (degree > GIANT_DEGREE ? GIANT_SHARE : agenda->overdue_share) >=
           degree;
}

static bool add_changed(agenda *agenda, uint32_t vertex, unsigned side) {
    const network_vertex *changed = &agenda->net->vertices[vertex];
    bool can_wait = changed->degree[side] > (int64_t)agenda->level + MASK_MARGIN &&
                    !is_overdue(agenda, changed);
    return can_wait || agenda_add(agenda, vertex);
}

static void weigh_change(network_vertex *vertex, uint32_t weight) {
    vertex->changes += vertex->changes < UINT32_MAX / 2 ? weight : 0;
}

bool agenda_add_step(agenda *agenda, const contractor *step) {
    uint32_t survivor = step->members[step->into];
    unsigned sides = (rule_successors(step->key.edges, step->into) ? 1U << OUT : 0) |
                     (rule_predecessors(step->key.edges, step->into) ? 1U << IN : 0);
    bool added = true;
    for (size_t i = 0; i < step->changes.count; i++) {
        boundary_change change = step->changes.items[i];
        const network_vertex *outside = &agenda->net->vertices[change.vertex];
        sides |= (unsigned)change.toggled << change.side;
        /* A list that only has its links renamed must still be tidied some time. */
        if (!change.only_moved || outside->count / 2 > network_degree(outside) + RULE_MAX_SIZE) {
            added &= add_changed(agenda, change.vertex, !change.side);
        }
    }
    weigh_change(&agenda->net->vertices[survivor],
                 (uint32_t)(step->changes.count / LINKS_PER_CHANGE));
    for (unsigned side = 0; side < SIDES; side++) {
        added &= !(sides >> side & 1) || add_changed(agenda, survivor, side);
    }
    for (unsigned i = 0; i < step->key.size; i++) {
        added &= i == step->into || agenda_add(agenda, step->members[i]);
    }
    return added;
}

bool agenda_add_hubs_of_leaves(agenda *agenda) {
    network_vertex *vertices = agenda->net->vertices;
    for (size_t i = 0, count = agenda->roots.count; i < count; i++) {
        const network_vertex *leaf = &vertices[agenda->roots.items[i]];
        for (uint32_t j = 0; network_degree(leaf) <= LEAF_DEGREE && j < leaf->count; j++) {
            uint32_t neighbour = link_vertex(leaf->links[j]);
            network_vertex *hub = &vertices[neighbour];
            if (link_sides(leaf->links[j]) && hub->count > enumerate_hub_size(0)) {
                weigh_change(hub, LEAF_WEIGHT);
                if (is_overdue(agenda, hub) && !agenda_add(agenda, neighbour)) {
                    return false;
                }
            }
        }
    }
    return true;
}

static unsigned list_for(int32_t level) {
    return (unsigned)MIN(level, AGENDA_LEVELS - 1);
}

bool agenda_set_level(agenda *agenda, int32_t level) {
    for (unsigned list = list_for(agenda->level); list <= list_for(level); list++) {
        vertex_array *sleepers = &agenda->sleepers[list];
        size_t kept = 0;
        for (size_t i = 0; i < sleepers->count; i++) {
            uint32_t vertex = sleepers->items[i];
            int32_t wake = agenda->wake[vertex];
            if (wake <= level) {

                agenda->wake[vertex] = LEVEL_NEVER;
                if (!agenda_add(agenda, vertex)) {
                    return false;
                }
            } else if (wake < LEVEL_NEVER && list_for(wake) == list) {
                sleepers->items[kept++] = vertex;
            }
        }
        sleepers->count = kept;
    }
    agenda->level = level;
    return true;
}

int32_t agenda_next_level(const agenda *agenda) {
    for (int32_t level = 0; level < AGENDA_LEVELS - 1; level++) {
        if (agenda->sleepers[level].count) {
            return level;
        }
    }
    const vertex_array *highest = &agenda->sleepers[AGENDA_LEVELS - 1];
    int32_t lowest = LEVEL_NEVER;
    for (size_t i = 0; i < highest->count; i++) {
        lowest = MIN(lowest, agenda->wake[highest->items[i]]);
    }
    return lowest;
}

bool agenda_sleep(agenda *agenda, const uint32_t *roots, const _Atomic int32_t *wakes,
                  size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t vertex = roots[i];
        int32_t old = agenda->wake[vertex];
        int32_t wake = atomic_load_explicit(&wakes[i], memory_order_relaxed);
        agenda->wake[vertex] = wake;
        bool listed = wake == LEVEL_NEVER || (old < LEVEL_NEVER && list_for(old) == list_for(wake));
        if (!listed && !ARRAY_PUSH(agenda->sleepers[list_for(wake)], vertex)) {
            return false;
        }
    }
    return true;
}
