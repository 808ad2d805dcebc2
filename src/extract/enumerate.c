#include "extract/enumerate.h"

#include "extract/record.h"
#include "extract/ring.h"
#include "extract/screen.h"
#include "extract/tune.h"

enum { POLL_EVERY = 1024, LOOK_AHEAD = 12 };

/* What a set hands down to its extensions. */
typedef struct {
    uint32_t next_contact, next_in_ring;
    int32_t level;
    int32_t skips; /* candidates that it may still take and then pass over */
    /* Edges from one member alone to excluded vertices. A mask can keep only one member's. */
    int32_t lost[SIDES][RULE_MAX_SIZE];
    int32_t most_lost[SIDES], total_lost;
} branch;

/* The test that a set's candidates must pass. */
typedef struct {
    screen screen;
    int32_t limit;         /* on the cost with one more member */
    int32_t least_refused; /* the lowest cost over the limit that a higher level should wake for */
    int32_t best;          /* the lowest cost so far */
} gate;

static void lose(branch *path, unsigned side, unsigned member, int32_t edges) {
    path->lost[side][member] += edges;
    path->total_lost += edges;
    path->most_lost[side] = MAX(path->most_lost[side], path->lost[side][member]);
}

/* Excludes the contacts before `end`. Returns whether the branch can still stay within its level.
 */
static bool exclude_until(const vertex_set *set, branch *path, uint32_t end) {
    unsigned walked = ~set_top(set)->probed;
    for (; path->next_contact < end; path->next_contact++) {
        contact excluded = set->contacts[path->next_contact];
        for (unsigned side = 0; side < SIDES; side++) {
            unsigned pattern = excluded.is_member ? 0 : excluded.pattern[side];
            lose(path, side, (unsigned)__builtin_ctz(pattern | 0x80),
                 (pattern & walked) && !(pattern & (pattern - 1)));
        }
    }
    return path->level < 0 ||
           path->total_lost - path->most_lost[OUT] - path->most_lost[IN] <= path->level;
}

/* The newest member was probed, so all but a few of its neighbours stay outside. */
static void exclude_unseen(const vertex_set *set, branch *path) {
    unsigned member = set->size - 1;
    int32_t spared =
        (int32_t)(set_top(set)->contacts - FIRST_CONTACT + RULE_MAX_SIZE - 2 * set->size);
    for (unsigned side = 0; side < SIDES; side++) {
        int32_t unseen = set_top(set)->boundary[side][member] - spared;
        lose(path, side, member, MIN(MAX(unseen, 0), LEVEL_NEVER / 16));
    }
}

static void wake_at(scanner *scan, int32_t level) {
    scan->wake = MIN(scan->wake, MAX(level, scan->setting->level + 1));
}

/* Past kmin the branch has its own c_best, or the root is already due at the next level. */
static void note_refusal(scanner *scan, unsigned size, int32_t cost) {
    if (size <= scan->setting->policy->kmin && cost < LEVEL_NEVER) {
        wake_at(scan, policy_level_to_admit(scan->setting->policy, size, cost));
    }
}

/* The edits that it takes to drop a vertex into a neighbour to which it has `edges`. */
static int64_t cost_to_drop(const network_vertex *vertex, unsigned edges) {
    return (int64_t)network_degree(vertex) - edges;
}

/* Every root wakes when it becomes cheap enough to drop, so that hubs need not wake for it. */
static void wake_to_drop(scanner *scan, const network_vertex *root) {
    int64_t cost = cost_to_drop(root, 1 + (network_degree(root) > root->count));
    cost += cost == scan->setting->level;
    if (cost > MAX(scan->setting->level, scan->setting->policy->cheap_pair)) {
        wake_at(scan, (int32_t)MIN(cost, DEAREST));
    }
}

static inline bool wakes_itself(const scanner *scan, contact neighbour, int32_t pair_cost) {
    const network_vertex *vertex = &scan->setting->net->vertices[neighbour.vertex];
    return pair_cost > scan->setting->policy->cheap_pair &&
           pair_cost >= cost_to_drop(vertex, neighbour.pattern[OUT] + neighbour.pattern[IN]);
}

static inline bool is_earlier_root(const scanner *scan, uint32_t candidate) {
    const network_vertex *vertices = scan->setting->net->vertices;
    uint64_t rank = (uint64_t)vertices[candidate].count << 32 | ~candidate;
    return vertices[candidate].root_round == scan->setting->round && rank > scan->root_rank;
}

/* Whether sets with this vertex belong to another root, or to an earlier part of the ring. */
static bool is_barred(const scanner *scan, contact candidate) {
    unsigned sides = (candidate.pattern[OUT] & 1) << OUT | (candidate.pattern[IN] & 1) << IN;
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    return is_earlier_root(scan, candidate.vertex) ||
           (scan->seed && sides && ring_entry_for(vertex, candidate.vertex, sides) < scan->seed);
}

static void open_gate(gate *gate, const scanner *scan, const branch *path, const set_match *match) {
    const policy *policy = scan->setting->policy;
    cost_limits limits = policy_limits(policy, path->level, scan->set.size + 1);
    screen_init(&gate->screen, &scan->set, policy, match);
    gate->limit = MAX(limits.store, limits.grow);
    gate->least_refused = gate->best = LEVEL_NEVER;
}

/* For a set that has kmin members already, whose refusals wake nothing. */
static inline bool passes(const scanner *scan, const gate *gate, contact candidate, bool twins) {
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    COUNT(bound3, scan->set.size == 2);
    COUNT(bound4, scan->set.size > 2);
    if (scan->setting->policy->by_bits) {
        return screen_waste(&gate->screen, vertex, candidate, twins, gate->limit, gate->limit) <=
               gate->limit;
    }
    return screen_edits(&gate->screen, vertex, candidate, twins) <= gate->limit;
}

/* For a smaller set. */
static inline int32_t cost_or_wait(const scanner *scan, gate *gate, contact candidate, bool twins) {
    const policy *policy = scan->setting->policy;
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    COUNT(bound2, 1);
    int32_t cost = policy->by_bits
                       ? screen_waste(&gate->screen, vertex, candidate, twins, gate->limit,
                                      gate->best < -TUNE(BAR, 100)
                                          ? gate->best
                                          : MAX(gate->limit, MIN(gate->least_refused, scan->wake)))
                       : screen_edits(&gate->screen, vertex, candidate, twins);
    gate->least_refused =
        MIN(gate->least_refused,
            cost <= gate->limit || wakes_itself(scan, candidate, cost) ? LEVEL_NEVER : cost);
    gate->best = MIN(gate->best, cost);
    return cost;
}

static inline bool passes_or_waits(const scanner *scan, gate *gate, contact candidate, bool twins) {
    return cost_or_wait(scan, gate, candidate, twins) <= gate->limit;
}

static bool push(scanner *scan, contact newcomer, bool walk) {
    const scan_setting *setting = scan->setting;
    if (++scan->sets % POLL_EVERY == 0) {
        (void)team_poll(setting->team, scan->thread);
    }
    return !team_halted(setting->team) &&
           (set_push(&scan->set, newcomer, walk) || team_out_of_memory(setting->team));
}

/* For a set of kmin that is being extended: a higher level may store it, or extend it further. */
static void wake_for_more(scanner *scan, int32_t level, contact newcomer, int32_t cost) {
    const policy *policy = scan->setting->policy;
    if (cost <= policy->cheap_pair && cost + policy->window > level) {
        wake_at(scan, 0);
    } else if (cost > level && !wakes_itself(scan, newcomer, cost)) {
        wake_at(scan, cost);
    }
}

static void extend(scanner *scan, branch *path, const set_match *match);

/* Costs the set with one more vertex, and stores and extends it as far as it deserves. Returns
 * whether it was either. */
static bool include(scanner *scan, const branch *parent, contact newcomer, bool walk) {
    if (!push(scan, newcomer, walk)) {
        return false;
    }
    const policy *policy = scan->setting->policy;
    vertex_set *set = &scan->set;
    set_match match;
    match_set(set, policy, &match);
    cost_limits limits = policy_limits(policy, parent->level, set->size);
    bool stored = match.cost <= limits.store;
    COUNT(neg, stored && set->size > 2 && parent->level < 0);
    COUNT(weak, stored && set->size > 2 && parent->level >= 0 && match.cost < 0);
    bool grown = match.cost <= limits.grow;
    COUNT(set2, set->size == 2);
    COUNT(set3, set->size == 3);
    COUNT(set4, set->size > 3);
    COUNT(refused, !stored && !grown);
    COUNT(stored2, stored && set->size == 2);
    COUNT(stored3, stored && set->size > 2);
    COUNT(walked, walk ? set->net->vertices[newcomer.vertex].count : 0);
    COUNT(heavyw,
          walk && set->net->vertices[newcomer.vertex].count > enumerate_hub_size(parent->level));
    if (stored && !record_occurrences(&scan->writer, set, policy, &match)) {
        (void)team_out_of_memory(scan->setting->team);
    }
    scan->ring_reached = MAX(scan->ring_reached, stored ? parent->next_in_ring : 0);
    if (grown) {
        branch path = *parent;
        path.level =
            stored ? policy_level_after(policy, path.level, set->size, match.cost) : path.level;
        if (!walk) {
            exclude_unseen(set, &path);
        } else if (set->net->vertices[newcomer.vertex].count > enumerate_hub_size(path.level) ||
                   match.cost < -TUNE(NOSKIP, 3)) {
            path.skips = 0;
        }
        if (set->size == policy->kmin) {
            wake_for_more(scan, parent->level, newcomer, match.cost);
        }
        extend(scan, &path, &match);
    } else if (!stored) {
        note_refusal(scan, set->size, match.cost);
    }
    set_pop(set);
    return stored || grown;
}

static contact ring_contact(ring_entry entry) {
    unsigned sides = ring_sides(entry);
    return (contact){ring_vertex(entry), {sides >> OUT & 1, sides >> IN & 1}, false};
}

static void extend_along_ring(scanner *scan, branch *path, gate *gate) {
    vertex_set *set = &scan->set;
    const network_vertex *vertices = scan->setting->net->vertices;
    while (path->next_in_ring < scan->part.count) {
        contact candidate = ring_contact(scan->part.ring[path->next_in_ring++]);
        if (set_find(set, candidate.vertex)) {
            continue;
        }
        set_complete(set, &candidate, 1);
        bool small = set->size < scan->setting->policy->kmin;
        if ((small ? passes_or_waits(scan, gate, candidate, true)
                   : passes(scan, gate, candidate, true)) &&
            (exclude_until(set, path, set_top(set)->contacts) || small)) {
            (void)include(scan, path, candidate,
                          vertices[candidate.vertex].count <= vertices[scan->part.root].count);
        }
        if (scan->part.count > (uint32_t)TUNE(CROWD, 4)) {
            return;
        }
    }
}

/* A hub is probed. A second one can share its neighbours, which only a walk shows. */
static int64_t longest_walk(const scanner *scan, const branch *path) {
    int64_t light = enumerate_hub_size(path->level);
    return set_top(&scan->set)->probed ? MAX(light, scan->heavy_links) : light;
}

/* The first contact from `id` on that may join, or the end. */
static uint32_t next_candidate(const scanner *scan, const branch *path, gate *gate, uint32_t id) {
    const vertex_set *set = &scan->set;
    const network_vertex *vertices = scan->setting->net->vertices;
    int64_t longest_twin = set_top(set)->probed ? longest_walk(scan, path) : INT64_MAX;
    bool small = set->size < scan->setting->policy->kmin;
    for (uint32_t end = set_top(set)->contacts; id < end; id++) {
        contact candidate = set->contacts[id];
        bool twins = vertices[candidate.vertex].count <= longest_twin;
        if (!candidate.is_member &&
            (small ? !is_barred(scan, candidate) && passes_or_waits(scan, gate, candidate, twins)
                   : passes(scan, gate, candidate, twins) && !is_barred(scan, candidate))) {
            break;
        }
    }
    return id;
}

/* Returns whether it got through them all. */
static bool extend_by_contacts(scanner *scan, branch *path, gate *gate) {
    vertex_set *set = &scan->set;
    int refusals = 0;
    for (uint32_t id = path->next_contact;
         (id = next_candidate(scan, path, gate, id)) < set_top(set)->contacts; id++) {
        if (!exclude_until(set, path, id)) {
            return false;
        }
        contact candidate = set->contacts[id];
        int64_t count = set->net->vertices[candidate.vertex].count;
        bool walk = count <= longest_walk(scan, path);
        scan->heavy_links -= walk && count > enumerate_hub_size(path->level) ? count : 0;
        path->next_contact = id + 1;
        bool admitted = include(scan, path, candidate, walk);
        path->next_contact = id;
        refusals += !admitted;
        if (set->size > 1 && (admitted ? path->skips == 0 : refusals == TUNE(REFUSALS, 6))) {
            return false;
        }
        path->skips -= admitted && path->skips > 0;
    }
    return true;
}

static void extend(scanner *scan, branch *path, const set_match *match) {
    gate gate;
    open_gate(&gate, scan, path, match);
    if (extend_by_contacts(scan, path, &gate)) {
        extend_along_ring(scan, path, &gate);
    } else if (scan->set.size < scan->setting->policy->kmin && path->level < LEVEL_NEVER) {
        wake_at(scan, 0);
    }
    note_refusal(scan, scan->set.size + 1, gate.least_refused);
}

static bool start(scanner *scan, ring_part part, bool walk, branch *path, set_match *match) {
    const scan_setting *setting = scan->setting;
    const network_vertex *root = &setting->net->vertices[part.root];
    scan->part = part;
    scan->seed = 0;
    scan->ring_reached = 0;
    scan->root_rank = (uint64_t)root->count << 32 | ~part.root;
    *path = (branch){FIRST_CONTACT, .level = setting->level,
                     .skips = setting->policy->exhaustive ? INT32_MAX : TUNE(SKIPS, 4)};
    if (!push(scan, (contact){.vertex = part.root}, walk)) {
        return false;
    }
    match_set(&scan->set, setting->policy, match);
    wake_to_drop(scan, root);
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
    for (uint32_t i = 0; i < MIN(hub->count, LOOK_AHEAD); i++) {
        __builtin_prefetch(&net->vertices[link_vertex(hub->links[i])]);
    }
    if (!start(scan, (ring_part){.root = root}, false, &path, &match)) {
        return;
    }
    gate gate;
    open_gate(&gate, scan, &path, &match);
    ring_entry *ring = scan->rings.items + first;
    uint64_t *efforts = ring + hub->count;
    uint32_t count = 0;
    for (uint32_t i = 0; i < hub->count; i++) {
        uint32_t link = hub->links[i];
        __builtin_prefetch(
            &net->vertices[link_vertex(hub->links[MIN(i + LOOK_AHEAD, hub->count - 1)])]);
        contact candidate = {link_vertex(link), {link >> OUT & 1, link >> IN & 1}, false};
        const network_vertex *neighbour = &net->vertices[candidate.vertex];
        int32_t cost = is_earlier_root(scan, candidate.vertex)
                           ? INT32_MAX
                           : cost_or_wait(scan, &gate, candidate, true);
        if (cost <= gate.limit) {
            __builtin_prefetch(neighbour->links);
            bool heavy = neighbour->count > enumerate_hub_size(path.level);
            efforts[count] = ring_effort(cost, heavy ? MIN(neighbour->count, hub->count) : 0);
            ring[count++] = ring_entry_for(neighbour, candidate.vertex, link_sides(link));
        }
    }
    note_refusal(scan, 2, gate.least_refused);
    COUNT(hubs, 1);
    COUNT(hublinks, hub->count);
    COUNT(ring, count);
    uint32_t kept =
        ring_trim(ring, efforts, count,
                  (uint64_t)hub->count *
                      ((scan->setting->policy->by_bits ? TUNE(BAFFORD, 4) : TUNE(AFFORD, 12))));
    ring_sort(ring, kept);
    if (kept < count) {
        wake_at(scan, 0);
    }
    scan->rings.count += kept;
    set_pop(&scan->set);
}

/* The larger of two hubs is the one to probe, so the root is walked for once. */
static void include_larger_hub(scanner *scan, const branch *path, contact seed) {
    vertex_set *set = &scan->set;
    contact root = {.vertex = scan->part.root};
    set_pop(set);
    if (set_push(set, root, true)) {
        branch pair = {set_top(set)->contacts, path->next_in_ring, .level = path->level};
        (void)include(scan, &pair, seed, false);
        set_pop(set);
    } else {
        (void)team_out_of_memory(scan->setting->team);
    }
    (void)set_push(set, root, false); /* it had room before */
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
        contact seed = ring_contact(part.ring[place]);
        /* Within a long stretch of alike neighbours, or of heavy ones, sets need not overlap. */
        bool heavy = vertices[seed.vertex].count > enumerate_hub_size(path.level);
        if (place < scan->ring_reached &&
            (heavy || (part.count > (uint32_t)TUNE(LONG, 16) &&
                       ring_alike(part.ring[place - 1], part.ring[place])))) {
            continue;
        }
        scan->seed = part.ring[place];
        path.next_in_ring = place + 1;
        if (vertices[seed.vertex].count > size) {
            include_larger_hub(scan, &path, seed);
        } else {
            (void)include(scan, &path, seed, true);
        }
    }
    finish(scan);
}
