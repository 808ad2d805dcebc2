#include "extract/enumerate.h"

#include "extract/bound.h"
#include "extract/record.h"
#include "extract/ring.h"
#include "extract/tune.h"

enum { POLL_EVERY = 1024 };

/* What a set hands down to its extensions. */
typedef struct {
    uint32_t next_contact, next_in_ring;
    int32_t level;
    int32_t skips; /* candidates that it may still take and then pass over */
    /* Edges from one member alone to excluded vertices. A mask can keep only one member's. */
    int32_t lost[SIDES][RULE_MAX_SIZE];
    int32_t most_lost[SIDES], total_lost;
} branch;

int64_t enumerate_hub_size(int32_t level) {
    return TUNE(HUB, 8) + 2 * (int64_t)MAX(level, 0);
}

bool enumerate_is_hub(const scan_setting *setting, uint32_t root) {
    return setting->net->vertices[root].count > enumerate_hub_size(setting->level);
}

static void lose(branch *path, unsigned side, unsigned member, int32_t edges) {
    path->lost[side][member] += edges;
    path->total_lost += edges;
    path->most_lost[side] = MAX(path->most_lost[side], path->lost[side][member]);
}

static void exclude(const vertex_set *set, branch *path, contact excluded) {
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned pattern = excluded.pattern[side];
        if (pattern & ~set_top(set)->probed && !(pattern & (pattern - 1))) {
            lose(path, side, (unsigned)__builtin_ctz(pattern), 1);
        }
    }
}

/* The newest member was probed, so all but a few of its neighbours stay outside. */
static void exclude_unseen(const vertex_set *set, branch *path) {
    unsigned member = set->size - 1;
    int32_t seen = (int32_t)(set_top(set)->contacts - FIRST_CONTACT - set->size);
    for (unsigned side = 0; side < SIDES; side++) {
        int32_t unseen =
            set_top(set)->boundary[side][member] - seen - (RULE_MAX_SIZE - (int32_t)set->size);
        lose(path, side, member, MIN(MAX(unseen, 0), LEVEL_NEVER / 16));
    }
}

static bool is_hopeless(const branch *path) {
    return path->level >= 0 &&
           path->total_lost - path->most_lost[OUT] - path->most_lost[IN] > path->level;
}

static void wake_at(scanner *scan, int32_t level) {
    scan->wake = MIN(scan->wake, MAX(level, scan->setting->level + 1));
}

/* Past kmin the branch has its own c_best, or the root is already due at the next level. */
static void note_refusal(scanner *scan, unsigned size, int32_t cost) {
    if (size <= scan->setting->policy->kmin) {
        wake_at(scan, policy_level_to_admit(scan->setting->policy, size, cost));
    }
}

/* Whether sets with this vertex belong to another root, or to an earlier part of the ring. */
static bool is_barred(const scanner *scan, contact candidate) {
    const network_vertex *vertices = scan->setting->net->vertices;
    const network_vertex *vertex = &vertices[candidate.vertex];
    uint32_t root = scan->part.root;
    if (vertex->root_round == scan->setting->round &&
        (vertex->count > vertices[root].count ||
         (vertex->count == vertices[root].count && candidate.vertex < root))) {
        return true;
    }
    unsigned sides = (candidate.pattern[OUT] & 1) << OUT | (candidate.pattern[IN] & 1) << IN;
    return scan->seed && sides && ring_entry_for(vertex, candidate.vertex, sides) < scan->seed;
}

/* The edits that it takes to drop a vertex into a neighbour, if they are joined on these sides. */
static int64_t cost_to_drop(const network_vertex *vertex, unsigned sides) {
    return (int64_t)network_degree(vertex) - __builtin_popcount(sides);
}

/* Every root wakes when it becomes cheap enough to drop, so that hubs need not wake for it. */
static void wake_to_drop(scanner *scan, const network_vertex *root) {
    int64_t cost = cost_to_drop(root, network_degree(root) > root->count ? 3 : 1);
    cost += cost == scan->setting->level;
    if (cost > MAX(scan->setting->level, scan->setting->policy->dearest_grown[2])) {
        wake_at(scan, (int32_t)MIN(cost, LEVEL_NEVER / 2));
    }
}

static bool might_admit(scanner *scan, const branch *path, const set_match *match,
                        contact candidate, bool twins) {
    const policy *policy = scan->setting->policy;
    unsigned size = scan->set.size + 1;
    if (policy->exhaustive) {
        return true;
    }
    cost_limits limits = policy_limits(policy, path->level, size);
    int32_t limit = MAX(limits.store, limits.grow);
    COUNT(bound2, size == 2);
    COUNT(bound3, size == 3);
    COUNT(bound4, size > 3);
    bound_query query = {candidate, twins, limit,
                         size > policy->kmin ? limit : MAX(limit, scan->wake)};
    int32_t bound = policy->by_bits ? bound_waste(&scan->set, policy, match, query)
                                    : bound_edits(&scan->set, match, query);
    if (size > policy->kmin) {
        return bound <= limit;
    }
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    unsigned sides = candidate.pattern[OUT] << OUT | candidate.pattern[IN] << IN;
    bool wakes_itself =
        size == 2 && bound > policy->dearest_grown[size] && bound >= cost_to_drop(vertex, sides);
    if (bound > limit && !wakes_itself) {
        note_refusal(scan, size, bound);
    }
    return bound <= limit;
}

static bool push(scanner *scan, uint32_t vertex, bool walk) {
    const scan_setting *setting = scan->setting;
    if (++scan->sets % POLL_EVERY == 0) {
        (void)team_poll(setting->team, scan->thread);
    }
    return !team_halted(setting->team) &&
           (set_push(&scan->set, vertex, walk) || team_out_of_memory(setting->team));
}

static void extend(scanner *scan, branch *path, const set_match *match);

/* Costs the set with one more vertex, and stores and extends it as far as it deserves. Returns
 * whether it was either. */
static bool include(scanner *scan, const branch *parent, uint32_t vertex, bool walk) {
    if (!push(scan, vertex, walk)) {
        return false;
    }
    const policy *policy = scan->setting->policy;
    vertex_set *set = &scan->set;
    set_match match;
    match_set(set, policy, &match);
    cost_limits limits = policy_limits(policy, parent->level, set->size);
    bool stored = match.cost <= limits.store;
    bool grown = match.cost <= limits.grow;
    COUNT(set2, set->size == 2);
    COUNT(set3, set->size == 3);
    COUNT(set4, set->size > 3);
    COUNT(refused, !stored && !grown);
    COUNT(stored2, stored && set->size == 2);
    COUNT(stored3, stored && set->size > 2);
    COUNT(walked, walk ? set->net->vertices[vertex].count : 0);
    COUNT(heavyw, walk && set->net->vertices[vertex].count > enumerate_hub_size(parent->level));
    if (stored && !record_occurrences(&scan->writer, set, policy, &match)) {
        (void)team_out_of_memory(scan->setting->team);
    }
    if (grown) {
        branch path = *parent;
        if (stored && !policy->exhaustive) {
            path.level = policy_level_after(policy, path.level, set->size, match.cost);
            if (scan->setting->net->vertices[vertex].count > enumerate_hub_size(path.level) &&
                walk) {
                path.skips = 0;
            }
        }
        if (!walk) {
            exclude_unseen(set, &path);
        }
        if (set->size == policy->kmin && match.cost + policy->window > parent->level &&
            (match.cost > parent->level || match.cost <= policy->dearest_grown[set->size] ||
             !policy->slack[set->size] || set->size > 2)) {
            wake_at(scan, 0);
        }
        extend(scan, &path, &match);
    } else if (set->size < policy->kmax || !stored) {
        note_refusal(scan, set->size, match.cost);
    }
    set_pop(set);
    return stored || grown;
}

/* A hub is probed. A second one can share its neighbours, which only a walk shows. */
static bool try_candidate(scanner *scan, const branch *path, const set_match *match,
                          contact candidate) {
    int64_t count = scan->setting->net->vertices[candidate.vertex].count;
    bool light = count <= enumerate_hub_size(path->level);
    bool second_hub = !light && set_top(&scan->set)->probed;
    bool walk = light || (second_hub && count <= scan->heavy_links);
    bool pair = scan->set.size == 1;
    if ((pair && is_barred(scan, candidate)) ||
        !might_admit(scan, path, match, candidate, walk || !second_hub) ||
        (!pair && is_barred(scan, candidate))) {
        return false;
    }
    scan->heavy_links -= second_hub && walk ? count : 0;
    return include(scan, path, candidate.vertex, walk);
}

static contact ring_contact(const scanner *scan, uint32_t place) {
    ring_entry entry = scan->part.ring[place];
    unsigned sides = ring_sides(entry);
    return (contact){ring_vertex(entry), {sides >> OUT & 1, sides >> IN & 1}, false};
}

static void extend_along_ring(scanner *scan, branch *path, const set_match *match) {
    bool crowded = scan->part.count > (uint32_t)TUNE(CROWD, 4);
    path->next_contact = set_top(&scan->set)->contacts;
    while (path->next_in_ring < scan->part.count) {
        contact candidate = ring_contact(scan, path->next_in_ring++);
        if (set_find(&scan->set, candidate.vertex)) {
            continue;
        }
        /* Other probed members may be joined to it too, and then the bound is too high. */
        if (might_admit(scan, path, match, candidate, true)) {
            const network_vertex *vertices = scan->setting->net->vertices;
            bool walk = vertices[candidate.vertex].count <= vertices[scan->part.root].count;
            (void)include(scan, path, candidate.vertex, walk);
        }
        if (crowded) {
            return;
        }
    }
}

static void extend(scanner *scan, branch *path, const set_match *match) {
    vertex_set *set = &scan->set;
    while (!is_hopeless(path)) {
        if (path->next_contact >= set_top(set)->contacts) {
            extend_along_ring(scan, path, match);
            return;
        }
        contact candidate = set->contacts[path->next_contact++];
        if (candidate.is_member) {
            continue;
        }
        if (try_candidate(scan, path, match, candidate)) {
            if (path->skips == 0 && set->size > 1) {
                return;
            }
            path->skips -= path->skips > 0;
        }
        exclude(set, path, candidate);
    }
    if (set->size < scan->setting->policy->kmin) {
        wake_at(scan, 0);
    }
}

static bool start(scanner *scan, ring_part part, bool walk, branch *path, set_match *match) {
    const scan_setting *setting = scan->setting;
    scan->part = part;
    scan->seed = 0;
    *path = (branch){FIRST_CONTACT, .level = setting->level,
                     .skips = setting->policy->exhaustive ? INT32_MAX : TUNE(SKIPS, 4)};
    if (!push(scan, part.root, walk)) {
        return false;
    }
    match_set(&scan->set, setting->policy, match);
    wake_to_drop(scan, &setting->net->vertices[part.root]);
    if (!walk) {
        exclude_unseen(&scan->set, path);
    }
    return true;
}

static void finish(scanner *scan) {
    set_pop(&scan->set);
    if (!patch_close(&scan->writer)) {
        (void)team_out_of_memory(scan->setting->team);
    }
}

void enumerate_root(scanner *scan, uint32_t root) {
    branch path;
    set_match match;
    COUNT(roots, 1);
    scan->heavy_links = TUNE(HEAVY, 256);
    if (start(scan, (ring_part){.root = root}, true, &path, &match)) {
        extend(scan, &path, &match);
        finish(scan);
    }
}

void enumerate_list_ring(scanner *scan, uint32_t root) {
    const network *net = scan->setting->net;
    const network_vertex *hub = &net->vertices[root];
    size_t first = scan->rings.count;
    branch path;
    set_match match;
    if (!ARRAY_RESERVE(scan->rings, first + 2 * (size_t)hub->count)) {
        (void)team_out_of_memory(scan->setting->team);
        return;
    }
    if (!start(scan, (ring_part){.root = root}, false, &path, &match)) {
        return;
    }
    ring_entry *ring = scan->rings.items + first;
    uint32_t count = 0;
    for (uint32_t i = 0; i < hub->count; i++) {
        uint32_t link = hub->links[i];
        __builtin_prefetch(&net->vertices[link_vertex(hub->links[MIN(i + 12, hub->count - 1)])]);
        contact candidate = {link_vertex(link), {link >> OUT & 1, link >> IN & 1}, false};
        if (!is_barred(scan, candidate) && might_admit(scan, &path, &match, candidate, true)) {
            ring[count++] = ring_entry_for(&net->vertices[candidate.vertex], candidate.vertex,
                                           link_sides(link));
        }
    }
    COUNT(hubs, 1);
    COUNT(hublinks, hub->count);
    COUNT(ring, count);
    ring_sort(ring, count);
    uint32_t kept =
        ring_affordable(net, hub, ring, count, enumerate_hub_size(path.level),
                        scan->setting->policy->by_bits ? TUNE(BAFFORD, 48) : TUNE(AFFORD, 16));
    if (kept < count) {
        wake_at(scan, 0);
    }
    scan->rings.count += kept;
    set_pop(&scan->set);
}

/* The larger of two hubs is the one to probe, so the root is walked for once. */
static void include_larger_hub(scanner *scan, branch *path, uint32_t vertex) {
    vertex_set *set = &scan->set;
    set_pop(set);
    if (set_push(set, scan->part.root, true)) {
        branch pair = {set_top(set)->contacts, path->next_in_ring, path->level, 0, {{0}}, {0}, 0};
        (void)include(scan, &pair, vertex, false);
        set_pop(set);
    } else {
        (void)team_out_of_memory(scan->setting->team);
    }
    (void)set_push(set, scan->part.root, false); /* it had room before */
}

void enumerate_ring(scanner *scan, ring_part part) {
    const network_vertex *vertices = scan->setting->net->vertices;
    int64_t size = vertices[part.root].count;
    branch path;
    set_match match;
    scan->heavy_links = TUNE(HEAVY, 256) + (part.first ? 0 : RULE_MAX_SIZE * size);
    if (!start(scan, part, false, &path, &match)) {
        return;
    }
    for (uint32_t place = part.first; place < part.end; place++) {
        uint32_t vertex = ring_vertex(part.ring[place]);
        /* Heavy neighbours are dear to walk, so their stretches of the ring do not overlap. */
        bool rests = vertices[vertex].count > enumerate_hub_size(path.level) &&
                     place % (scan->setting->policy->kmax - 1);
        scan->seed = part.ring[place];
        path.next_in_ring = rests ? part.count : place + 1;
        path.next_contact = rests ? UINT32_MAX : FIRST_CONTACT;
        if (vertices[vertex].count > size) {
            include_larger_hub(scan, &path, vertex);
        } else {
            (void)include(scan, &path, vertex, true);
        }
    }
    finish(scan);
}
