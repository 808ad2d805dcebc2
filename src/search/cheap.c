#include "search/cheap.h"

#include "search/branch.h"

/* A trial only asks whether some set would be found. */
typedef enum { TRIAL, IN_EARNEST } purpose;

static bool decide(scanner *scan, branch *path, purpose purpose);

/* Whether the set has passed over this known vertex in a shortlist. The sets with it were found
 * before. */
static bool was_passed_over(const scanner *scan, const branch *path, unsigned place) {
    uint32_t vertex = path->vertices[place];
    for (unsigned list = 0; list < path->lists; list++) {
        unsigned position = path->listed[list];
        unsigned sides = (path->patterns[OUT][place] >> position & 1) << OUT |
                         (path->patterns[IN][place] >> position & 1) << IN;
        if (sides && shortlist_entry_for(scan->setting->net, path->vertices[position],
                                         vertex << 2 | sides) < path->taken[list]) {
            return true;
        }
    }
    return false;
}

/* Returns whether any of the roles led to an occurrence. */
static bool try_roles(scanner *scan, const branch *path, unsigned place, unsigned roles,
                      purpose purpose) {
    bool found = false;
    for (unsigned side = 0; side < SIDES; side++) {
        /* A mask has no use for a member without outside edges. */
        if (scan->setting->net->vertices[path->vertices[place]].degree[side] ==
            (uint32_t)__builtin_popcount(path->patterns[!side][place])) {
            roles &= side == OUT ? 0x5 : 0x3;
        }
    }
    for (; roles && !(found && purpose == TRIAL) && scan_tick(scan);) {
        unsigned role = 31 - (unsigned)__builtin_clz(roles);
        roles ^= 1U << role;
        branch next = *path;
        bool alive = branch_join(scan, &next, place, role);
        for (unsigned other = path->known; alive && other < next.known; other++) {
            alive = next.paid >> other & 1 || !was_passed_over(scan, &next, other) ||
                    branch_pay(scan, &next, other);
        }
        found |= alive && decide(scan, &next, purpose);
    }
    return found;
}

/* Tries the set with one more neighbour of the anchor that has this list. */
static bool try_neighbour(scanner *scan, const branch *path, unsigned list, uint32_t vertex,
                          unsigned sides, purpose purpose) {
    unsigned roles = branch_roles(scan, path, vertex);
    if (roles & ~(1U << BOTH_SIDES) && scan->setting->net->vertices[vertex].count <= SHORT_LIST) {
        roles &= branch_roles_by_neighbours(scan, path, vertex);
    }
    if (!roles || branch_knows(path, vertex)) {
        return false;
    }
    branch next = *path;
    branch_meet(scan, &next, vertex, path->listed[list], sides);
    return !(list && was_passed_over(scan, &next, path->known)) &&
           try_roles(scan, &next, path->known, roles, purpose);
}

/* Lists the anchor's neighbours that some occurrence could add to this one. No other can be in a
 * larger one either, so the list serves all of those. */
static void make_shortlist(scanner *scan, branch *path, unsigned position) {
    const network *net = scan->setting->net;
    const network_vertex *anchor = &net->vertices[path->vertices[position]];
    const uint32_t *links = position ? anchor->links : scan->near;
    uint32_t count = position ? anchor->count : scan->near_count;
    unsigned list = path->lists++;
    shortlist *made = &scan->shortlists[list];
    path->listed[list] = (uint8_t)position;
    made->count = 0;
    /* A hub that is not the root adds its neighbours when it is one. */
    if (count > SHORT_LIST) {
        count = count > MIN(scan->trials_left, scan->part.end - scan->part.first) ? 0 : count;
        scan->trials_left -= count;
    }
    for (uint32_t i = 0; position && i < count; i++) {
        __builtin_prefetch(&net->vertices[link_vertex(links[i])]);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = link_vertex(links[i]);
        if ((!position ||
             (link_is_live(net, anchor, links[i]) && !is_earlier_root(scan, vertex))) &&
            try_neighbour(scan, path, list, vertex, link_sides(links[i]), TRIAL)) {
            made->entries[made->count++] =
                shortlist_entry_for(net, path->vertices[position], links[i]);
        }
    }
    shortlist_finish(made, net, scan->setting->policy->kmax - path->size);
}

static void take_entry(scanner *scan, branch *path, unsigned list, uint32_t place) {
    shortlist_entry entry = scan->shortlists[list].entries[place];
    path->next[list] = (uint16_t)(place + 1);
    path->taken[list] = entry;
    (void)try_neighbour(scan, path, list, shortlist_vertex(entry), shortlist_sides(entry),
                        IN_EARNEST);
}

/* Whether a recorded set has taken this entry, and one that starts here would add little. */
static bool is_covered(const scanner *scan, const shortlist *from, uint32_t place) {
    const network_vertex *vertex =
        &scan->setting->net->vertices[shortlist_vertex(from->entries[place])];
    return place < from->reached &&
           (vertex->count > SHORT_LIST ||
            (from->count > LONG_SHORTLIST &&
             shortlist_alike(scan->setting->net, from->entries[place - 1], from->entries[place])));
}

/* A set may start anywhere in a shortlist. If it starts with the first of a kind it *roams*: it
 * goes on with the next twin or with the first of any later kind. */
static void start_in(scanner *scan, branch *path, unsigned list) {
    shortlist *from = &scan->shortlists[list];
    from->reached = 0;
    for (uint32_t place = 0, kind = 0; place < from->count; place++) {
        path->roams[list] = from->kinds <= FEW_KINDS && from->starts[kind] == place;
        kind += path->roams[list];
        if (path->roams[list] || !is_covered(scan, from, place)) {
            take_entry(scan, path, list, place);
        }
    }
}

static void go_on_in(scanner *scan, branch *path, unsigned list) {
    const shortlist *from = &scan->shortlists[list];
    uint32_t place = path->next[list];
    while (place < from->count && branch_knows(path, shortlist_vertex(from->entries[place]))) {
        place++;
    }
    if (place < from->count) {
        take_entry(scan, path, list, place);
    }
    for (uint32_t kind = 0; path->roams[list] && kind < from->kinds; kind++) {
        if (from->starts[kind] > place) {
            take_entry(scan, path, list, from->starts[kind]);
        }
    }
}

static void choose_freely(scanner *scan, branch *path) {
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned anchor = (unsigned)__builtin_ctz(path->masks[side] | 1U << RULE_MAX_SIZE);
        if (path->masks[side] && path->lists < SIDES &&
            !(path->lists && path->listed[0] == anchor)) {
            make_shortlist(scan, path, anchor);
        }
    }
    for (unsigned list = 0; list < path->lists; list++) {
        if (!path->taken[list]) {
            start_in(scan, path, list);
        } else if (path->taken[list] != UINT64_MAX) {
            go_on_in(scan, path, list);
        }
        path->taken[list] = UINT64_MAX;
    }
}

/* Returns whether the set is as cheap as the branch says, which labels may prevent. */
static bool record_set(scanner *scan, const branch *path) {
    set_match match;
    branch_match(scan, path, &match);
    int32_t unlabelled = match.cost;
    scan_heed_labels(scan, &match);
    if (match.cost <= MAX(unlabelled, scan->setting->level)) {
        scan_record(scan, &match);
    }
    for (unsigned list = 0; list < path->lists; list++) {
        shortlist *from = &scan->shortlists[list];
        from->reached = MAX(from->reached, path->next[list]);
    }
    return match.cost == unlabelled;
}

static void arrive(scanner *scan, branch *path) {
    const policy *policy = scan->setting->policy;
    if (path->size >= MAX(policy->kmin, 3) &&
        (scan_is_new(scan, path->fingerprint) ? record_set(scan, path)
                                              : !scan->setting->net->labels.ports)) {
        /* c_best is now known to be no higher than this cost. */
        branch_lower_budget(path, path->cost + 1);
    }
    if (path->size < policy->kmax) {
        choose_freely(scan, path);
    }
}

/* The heaviest has the fewest roles, so a branch that must die does so soonest. */
static unsigned heaviest(const scanner *scan, const branch *path, unsigned places) {
    uint64_t most = 0;
    for (; places; places &= places - 1) {
        unsigned place = (unsigned)__builtin_ctz(places);
        uint64_t degree = network_degree(&scan->setting->net->vertices[path->vertices[place]]);
        most = MAX(most, degree << 8 | place);
    }
    return most & 0xFF;
}

/* Settles the pending vertices in every way, using the branch up. */
static bool decide(scanner *scan, branch *path, purpose purpose) {
    bool found = false;
    for (unsigned pending; (pending = branch_pending(path));) {
        unsigned place = heaviest(scan, path, pending);
        if (path->size < scan->setting->policy->kmax) {
            found |= try_roles(scan, path, place, branch_roles(scan, path, path->vertices[place]),
                               purpose);
        }
        if ((found && purpose == TRIAL) || path->cost == path->budget ||
            !branch_pay(scan, path, place)) {
            return found;
        }
    }
    if (purpose == IN_EARNEST) {
        arrive(scan, path);
    }
    return true;
}

/* Outside a mask, the root must pay for each neighbour on that side that is not near. */
static unsigned affordable_roles(const scanner *scan, const branch *path) {
    const network_vertex *root = &scan->setting->net->vertices[scan->part.root];
    int64_t out = root->degree[OUT];
    int64_t in = root->degree[IN];
    if (root->count > scan->part.end - scan->part.first || MIN(out, in) >= MOST_KNOWN) {
        return 0xF;
    }
    for (uint32_t i = 0; i < scan->near_count; i++) {
        out -= scan->near[i] >> OUT & 1;
        in -= scan->near[i] >> IN & 1;
    }
    return roles_within(path, out, in);
}

void cheap_search(scanner *scan) {
    branch path = branch_start(scan, MIN(scan->setting->level, CHEAP_EDITS));
    if (path.budget < CHEAP_EDITS) {
        wake_at(scan, 0);
    }
    scan->trials_left = LONG_TRIALS + 2 * (scan->part.end - scan->part.first);
    (void)try_roles(scan, &path, 0,
                    branch_roles(scan, &path, scan->part.root) & affordable_roles(scan, &path),
                    IN_EARNEST);
}
