#include "search/grow.h"

#include "search/screen.h"

typedef struct {
    scanner *scan;
    uint32_t next; /* the first of the partners that no set has taken or started from */
    uint64_t fingerprint;
} dear_search;

/* Moves the cheapest partner that is left to the front. */
static void sort_next(dear_search *job) {
    partner *partners = job->scan->partners;
    uint32_t best = job->next;
    for (uint32_t i = best + 1; i < job->scan->partner_count; i++) {
        best = partners[i].cost < partners[best].cost ? i : best;
    }
    partner cheapest = partners[best];
    partners[best] = partners[job->next];
    partners[job->next] = cheapest;
}

/* One long list is probed, which is exact. A second can share its neighbours, which only a walk
 * shows. */
static bool add(dear_search *job, contact joiner, bool longest) {
    scanner *scan = job->scan;
    uint32_t count = scan->setting->net->vertices[joiner.vertex].count;
    bool walk = count <= SHORT_LIST ||
                ((set_top(&scan->set)->probed || !longest) && comparer_afford(&scan->lists, count));
    job->fingerprint += fingerprint_of(joiner.vertex);
    return scan_tick(scan) &&
           (set_push(&scan->set, joiner, walk) || team_out_of_memory(scan->setting->team));
}

/* The contact that looks cheapest. A probed root's neighbours are no contacts, so its next partner
 * stands for them. Returns the cost that it looks to have, or LEVEL_NEVER if there is none. */
static int32_t best_joiner(dear_search *job, const set_match *match, contact *best) {
    scanner *scan = job->scan;
    const vertex_set *set = &scan->set;
    const network_vertex *vertices = set->net->vertices;
    int64_t longest_twin =
        set_top(set)->probed ? MAX(SHORT_LIST, scan->lists.allowance) : INT64_MAX;
    int32_t lowest = LEVEL_NEVER;
    screen screen;
    screen_init(&screen, set, scan->setting->policy, match);
    for (uint32_t id = FIRST_CONTACT; id < set_top(set)->contacts; id++) {
        contact other = set->contacts[id];
        const network_vertex *vertex = &vertices[other.vertex];
        int32_t cost = other.is_member
                           ? LEVEL_NEVER
                           : screen_joiner(&screen, vertex, other, vertex->count <= longest_twin);
        if (cost < lowest) {
            lowest = cost;
            *best = other;
        }
    }
    while (set_top(set)->probed & 1 && job->next < scan->partner_count) {
        sort_next(job);
        uint32_t link = scan->partners[job->next].link;
        contact other = contact_of_root(link_vertex(link), link_sides(link));
        uint32_t id = set_find(set, other.vertex);
        if (id && set->contacts[id].is_member) {
            job->next++;
            continue;
        }
        set_complete(set, &other, 1);
        int32_t cost =
            id ? LEVEL_NEVER : screen_joiner(&screen, &vertices[other.vertex], other, true);
        if (cost < lowest) {
            lowest = cost;
            *best = other;
        }
        break;
    }
    return lowest;
}

/* It stops short of a set that the part has met before. Returns whether it stored one. */
static bool grow(dear_search *job) {
    scanner *scan = job->scan;
    const policy *policy = scan->setting->policy;
    vertex_set *set = &scan->set;
    int32_t level = scan->level;
    bool stored = false;
    for (;;) {
        set_match match;
        match_set(set, policy, &match);
        cost_limits limits = policy_limits(policy, level, set->size);
        if (match.cost <= limits.store) {
            scan_heed_labels(scan, &match);
        }
        if (match.cost <= limits.store) {
            if (set->size > 2) {
                scan_record(scan, &match);
            }
            stored |= set->size > 2;
            level = set->size < policy->kmax
                        ? policy_level_after(policy, level, set->size, match.cost)
                        : level;
        } else if (set->size == policy->kmin && set->size > 2) {
            wake_at(scan, match.cost);
        }
        if (set->size >= policy->kmin && match.cost > limits.grow) {
            return stored;
        }
        contact joiner;
        int32_t cost = best_joiner(job, &match, &joiner);
        limits = policy_limits(policy, level, set->size + 1);
        if (cost == LEVEL_NEVER ||
            (set->size >= policy->kmin && cost > MAX(limits.store, limits.grow)) ||
            !scan_is_new(scan, job->fingerprint + fingerprint_of(joiner.vertex)) ||
            !add(job, joiner, true)) {
            return stored;
        }
    }
}

/* Grows from the root and one neighbour, or two. */
static bool grow_from(dear_search *job, const uint32_t *links, unsigned count) {
    scanner *scan = job->scan;
    const network_vertex *vertices = scan->setting->net->vertices;
    bool root_longest = vertices[scan->part.root].count >= vertices[link_vertex(links[0])].count;
    job->fingerprint = 0;
    bool going = add(job, (contact){.vertex = scan->part.root}, root_longest);
    for (unsigned i = 0; going && i < count; i++) {
        going =
            add(job, contact_of_root(link_vertex(links[i]), link_sides(links[i])), !root_longest);
    }
    bool stored = going && grow(job);
    while (scan->set.size) {
        set_pop(&scan->set);
    }
    return stored;
}

/* What the root would cost with two neighbours that share a mask, by their sketches. */
static int32_t cost_as_bridge(const scanner *scan, uint32_t first, uint32_t second) {
    const network_vertex *vertices = scan->setting->net->vertices;
    const network_vertex *a = &vertices[link_vertex(first)];
    const network_vertex *b = &vertices[link_vertex(second)];
    gain_weights weights = scan->setting->policy->weights[3];
    int64_t unit = weights_unit(weights);
    int64_t waste = unit * (network_degree(&vertices[scan->part.root]) -
                            __builtin_popcount(link_sides(first) << 2 | link_sides(second)));
    bool alike = false;
    for (unsigned side = 0; side < SIDES; side++) {
        int64_t distance = sketch_distance(a->sketch[side], b->sketch[side]);
        int64_t ours = a->degree[side] - (first >> !side & 1);
        int64_t theirs = b->degree[side] - (second >> !side & 1);
        int64_t alone = unit * MIN(ours, theirs);
        int64_t together = twin_waste(weights, ours, theirs,
                                      MIN((ours + theirs - distance + 1) / 2, MIN(ours, theirs)));
        bool shares = distance <= SKETCH_RANGE && together < alone;
        waste += shares ? together : alone;
        alike |= shares;
    }
    return alike ? cost_of_waste(policy_once(scan->setting->policy, waste), unit) : LEVEL_NEVER;
}

/* Whether the two have few enough edges apart on some side to share its mask, and under `pcr` few
 * enough in all that the root will not have gone before the level allows for them. */
static inline bool might_bridge(const network_vertex *a, const network_vertex *b, bool twins_gain,
                                int64_t reach) {
    int64_t edits = 0;
    bool alike = false;
    for (unsigned side = 0; side < SIDES; side++) {
        int64_t distance = sketch_distance(a->sketch[side], b->sketch[side]);
        int64_t fewer = MIN(a->degree[side], b->degree[side]);
        edits += MIN(distance, fewer - 1);
        alike |=
            distance + 4 <= (twins_gain ? (int64_t)a->degree[side] + b->degree[side] : fewer + 3);
    }
    return alike & (twins_gain | (edits <= reach));
}

/* Two vertices with nearly the same neighbours make a good set, but if no edge joins them they need
 * a third member to connect them: a *bridge*. No pair shows that, so the root compares its
 * neighbours with each other, and grows a set from itself and the two that are most alike. */
static void bridge_twins(dear_search *job) {
    scanner *scan = job->scan;
    const network_vertex *vertices = scan->setting->net->vertices;
    const network_vertex *root = &vertices[scan->part.root];
    bool twins_gain = scan->setting->policy->traits.twins_gain;
    int64_t reach = BRIDGE_REACH << scan->setting->net->undirected;
    uint32_t best[2] = {0};
    int32_t lowest = LEVEL_NEVER;
    for (uint32_t i = 1; i < root->count; i++) {
        const network_vertex *first = &vertices[link_vertex(root->links[i])];
        for (uint32_t j = 0; j < i; j++) {
            int32_t cost =
                might_bridge(first, &vertices[link_vertex(root->links[j])], twins_gain, reach)
                    ? cost_as_bridge(scan, root->links[i], root->links[j])
                    : LEVEL_NEVER;
            if (cost < lowest) {
                lowest = cost;
                best[0] = root->links[i];
                best[1] = root->links[j];
            }
        }
    }
    if (lowest > scan->level) {
        wake_at(scan, lowest);
    } else {
        (void)grow_from(job, best, 2);
    }
}

void grow_search(scanner *scan) {
    const policy *policy = scan->setting->policy;
    const network_vertex *root = &scan->setting->net->vertices[scan->part.root];
    dear_search job = {.scan = scan};
    scan->lists.allowance = scan_walk_allowance(scan);
    /* A bridge deletes nearly all the root's other edges. Until the level is near its degree such
     * a set is too dear to store, and soon after that the root will have gone in some pair. */
    if (root->count <= SHORT_LIST &&
        policy_once(policy, (int64_t)network_degree(root) - policy->traits.bridge_lead) <=
            scan->level) {
        bridge_twins(&job);
    }
    /* With kmin above 2 a hub goes on for as long as it stores sets, as it would with pairs. */
    bool persists = policy->kmin > 2 && root->count > SHORT_LIST;
    for (int tries = 0; job.next < scan->partner_count && tries < SEEDS;) {
        sort_next(&job);
        uint32_t link = scan->partners[job.next++].link;
        tries += !(grow_from(&job, &link, 1) && persists);
    }
}
