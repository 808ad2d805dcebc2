/* The exact search, on an example. Let a > b > c > a be a ring, with x > a and c > y, and let the
 * root be b, with a budget of no edits.
 *
 * In neither mask, b forces a and c. They are pending, and must join since nothing can be paid for.
 * If a joins in neither mask it forces x, and so on outwards until too many are pending and the
 * branch dies. If it joins as the in mask it forces nothing new, and then nor does c as the out
 * mask. Nothing is pending, so {a, b, c} is an occurrence. Only now is there a free choice: x or y,
 * the anchors' neighbours, may join too, and bring what they force. */
#include "search/cheap.h"

#include "search/foresight.h"

/* How far a set has come in each of its anchors' shortlists. */
typedef struct {
    uint8_t lists, listed[SIDES]; /* how many there are, and the anchors' places */
    bool roams[SIDES];
    bool on_trial; /* it only asks whether some set would be found */
    uint16_t next[SIDES];
    shortlist_entry
        taken[SIDES]; /* the last; 0 before the first, and CLOSED when it takes no more */
} choices;

#define CLOSED UINT64_MAX

static bool decide(scanner *scan, branch *path, const choices *made);

/* Whether the set has passed over this vertex in a shortlist. The sets with it were found before.
 */
static inline bool was_passed_over(scanner *scan, const choices *made, unsigned place) {
    vicinity *around = &scan->around;
    for (unsigned list = 0; list < made->lists && made->taken[list]; list++) {
        unsigned anchor = made->listed[list];
        unsigned out = vicinity_joined(around, anchor, OUT, place_bit(place)) != 0;
        unsigned in = around->net->undirected
                          ? out
                          : vicinity_joined(around, anchor, IN, place_bit(place)) != 0;
        if (out | in && (made->taken[list] == CLOSED ||
                         shortlist_entry_for(around->net, around->vertices[anchor],
                                             around->vertices[place] << 2 | out << OUT | in << IN) <
                             made->taken[list])) {
            return true;
        }
    }
    return false;
}

static inline void read_joiner(scanner *scan, const branch *path, unsigned place) {
    if (!(scan->around.read >> place & 1)) {
        vicinity_read(&scan->around, place, branch_needs(scan, path, place_bit(place)));
    }
}

/* These two are compiled for one side and for two. */
static inline unsigned roles_of(const vicinity *around, const branch *path,
                                const network_vertex *joiner, int slack) {
    return around->sides == BOTH_SIDES ? foresee_roles(around, path, joiner, slack, SIDES)
                                       : foresee_roles(around, path, joiner, slack, 1);
}

static inline unsigned worst_of(const vicinity *around, const branch *path, place_set pending) {
    if (!(pending & (pending - 1))) {
        return first_place(pending);
    }
    return around->sides == BOTH_SIDES ? foresee_worst(around, path, pending, SIDES)
                                       : foresee_worst(around, path, pending, 1);
}

/* Those of some roles that are left once the vertex has been read. */
static inline unsigned roles_by_neighbours(const scanner *scan, const branch *path,
                                           unsigned place) {
    const vicinity *around = &scan->around;
    unsigned roles = ALL_ROLES;
    for (unsigned side = 0; side < SIDES; side++) {
        bool has_use = around->joined[place][side] & path->fitting[side] & ~path->members;
        bool is_heavy = around->heavy[side] >> place & 1;
        roles &= (masked_roles(side) & -(unsigned)(is_heavy | has_use)) |
                 (~masked_roles(side) & ((unsigned)is_heavy - 1));
    }
    return roles;
}

/* Returns whether any of the roles led to an occurrence. */
static bool try_roles(scanner *scan, const branch *path, const choices *made, unsigned place,
                      unsigned roles) {
    bool found = false;
    for (roles &= roles_by_neighbours(scan, path, place);
         roles && !(found && made->on_trial) && scan_tick(scan);) {
        unsigned role = 31 - (unsigned)__builtin_clz(roles);
        branch next = *path;
        found |= branch_join(scan, &next, place, role) && decide(scan, &next, made);
        roles ^= 1U << role;
        if (roles && !(scan->around.read >> place & 1)) {
            read_joiner(scan, path, place);
            roles &= roles_by_neighbours(scan, path, place);
        }
    }
    return found;
}

/* Tries the set with one more neighbour of the anchor that has this list. */
static bool try_neighbour(scanner *scan, const branch *path, const choices *made, unsigned list,
                          uint32_t vertex) {
    unsigned roles = roles_of(&scan->around, path, &scan->setting->net->vertices[vertex],
                              branch_slack(path) - 1);
    if (!roles) {
        return false;
    }
    unsigned place = vicinity_place(&scan->around, vertex, branch_needs(scan, path, 0));
    if ((branch_known(path) | scan->around.foreign) >> place & 1) {
        return false;
    }
    read_joiner(scan, path, place);
    return !(list && was_passed_over(scan, made, place)) &&
           try_roles(scan, path, made, place, roles);
}

/* Lists the anchor's neighbours that some occurrence could add to this one. No other can be in a
 * larger one either, so the list serves all of those. */
static void make_shortlist(scanner *scan, const branch *path, choices *made, unsigned place) {
    const network *net = scan->setting->net;
    uint32_t owner = scan->around.vertices[place];
    const network_vertex *anchor = &net->vertices[owner];
    bool is_root = owner == scan->part.root;
    const uint32_t *links = is_root ? scan->near : anchor->links;
    uint32_t count = is_root ? scan->near_count : anchor->count;
    unsigned list = made->lists++;
    shortlist *filled = &scan->shortlists[list];
    made->listed[list] = (uint8_t)place;
    filled->count = 0;
    /* A hub that is not the root adds its neighbours when it is one. */
    if (count > SHORT_LIST) {
        count = count > MIN(scan->trials_left, scan->link_count) ? 0 : count;
        scan->trials_left -= count;
    }
    choices trial = *made;
    trial.on_trial = true;
    for (uint32_t i = 0; i < count; i++) {
        if (link_is_live(net, anchor, links[i]) &&
            try_neighbour(scan, path, &trial, list, link_vertex(links[i]))) {
            filled->entries[filled->count++] = shortlist_entry_for(net, owner, links[i]);
        }
    }
    shortlist_finish(filled, net, (unsigned)path->vacancies);
}

static void take_entry(scanner *scan, const branch *path, choices *made, unsigned list,
                       uint32_t index) {
    made->next[list] = (uint16_t)(index + 1);
    made->taken[list] = scan->shortlists[list].entries[index];
    (void)try_neighbour(scan, path, made, list, shortlist_vertex(made->taken[list]));
}

/* Whether a recorded set has taken this entry, and one that starts here would add little. */
static bool is_covered(const scanner *scan, const shortlist *from, uint32_t index) {
    const network_vertex *vertex =
        &scan->setting->net->vertices[shortlist_vertex(from->entries[index])];
    return index < from->reached &&
           (vertex->count > SHORT_LIST ||
            (from->count > LONG_SHORTLIST &&
             shortlist_alike(scan->setting->net, from->entries[index - 1], from->entries[index])));
}

/* A set may start anywhere in a shortlist. Twins give the same rule, so it never skips one for the
 * next. If it starts with the first of a kind it *roams*: it goes on with the next twin or with the
 * first of any later kind. Otherwise it takes only the entries that follow in a row. */
static void start_in(scanner *scan, const branch *path, choices *made, unsigned list) {
    shortlist *from = &scan->shortlists[list];
    from->reached = 0;
    for (uint32_t index = 0, kind = 0; index < from->count; index++) {
        made->roams[list] = from->kinds <= FEW_KINDS && from->starts[kind] == index;
        kind += made->roams[list];
        if (made->roams[list] || !is_covered(scan, from, index)) {
            take_entry(scan, path, made, list, index);
        }
    }
}

static bool is_known(scanner *scan, const branch *path, uint32_t vertex) {
    return branch_known(path) >>
               vicinity_place(&scan->around, vertex, branch_needs(scan, path, 0)) &
           1;
}

static void go_on_in(scanner *scan, const branch *path, choices *made, unsigned list) {
    const shortlist *from = &scan->shortlists[list];
    uint32_t index = made->next[list];
    while (index < from->count && is_known(scan, path, shortlist_vertex(from->entries[index]))) {
        index++;
    }
    if (index < from->count) {
        take_entry(scan, path, made, list, index);
    }
    for (uint32_t kind = 0; made->roams[list] && kind < from->kinds; kind++) {
        if (from->starts[kind] > index) {
            take_entry(scan, path, made, list, from->starts[kind]);
        }
    }
}

static void choose_freely(scanner *scan, const branch *path, choices made) {
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned anchor = path->anchors[side];
        if (anchor != NO_PLACE && made.lists < SIDES && !(made.lists && made.listed[0] == anchor)) {
            make_shortlist(scan, path, &made, anchor);
        }
    }
    for (unsigned list = 0; list < made.lists; list++) {
        if (!made.taken[list]) {
            start_in(scan, path, &made, list);
        } else if (made.taken[list] != CLOSED) {
            go_on_in(scan, path, &made, list);
        }
        made.taken[list] = CLOSED;
    }
}

/* Records the set unless the part has met it under other roles. Returns whether it is as cheap as
 * the branch says, which labels may prevent. */
static bool record_set(scanner *scan, const branch *path, const choices *made) {
    uint32_t members[RULE_MAX_SIZE];
    set_match match;
    match.members = members;
    match.size = branch_members(scan, path, members);
    uint64_t fingerprint = 0;
    for (unsigned i = 0; i < match.size; i++) {
        fingerprint += fingerprint_of(members[i]);
    }
    if (!scan_is_new(scan, fingerprint)) {
        return !scan->setting->net->labels.ports;
    }
    branch_match(scan, path, &match);
    int32_t unlabelled = match.cost;
    scan_heed_labels(scan, &match);
    if (match.cost <= MAX(unlabelled, scan->level)) {
        scan_record(scan, &match);
    }
    for (unsigned list = 0; list < made->lists; list++) {
        shortlist *from = &scan->shortlists[list];
        from->reached = MAX(from->reached, made->next[list]);
    }
    return match.cost == unlabelled;
}

static void arrive(scanner *scan, branch *path, const choices *made) {
    if (place_count(path->members) >= MAX((int)scan->setting->policy->kmin, 3) &&
        record_set(scan, path, made)) {
        /* c_best is now known to be no higher than this cost. */
        path->budget = (int8_t)MIN(path->budget, path->cost + 1);
    }
    if (path->vacancies) {
        choose_freely(scan, path, *made);
    }
}

/* Settles the pending vertices in every way, using the branch up. */
static bool decide(scanner *scan, branch *path, const choices *made) {
    bool found = false;
    for (place_set pending; (pending = branch_pending(path));) {
        if (!path->vacancies) {
            if (!branch_pay(path, pending)) {
                return found;
            }
            break;
        }
        unsigned place = worst_of(&scan->around, path, pending);
        if (place == NO_PLACE) {
            return found;
        }
        unsigned roles = roles_of(&scan->around, path, vicinity_vertex(&scan->around, place),
                                  branch_slack(path));
        if (roles) {
            read_joiner(scan, path, place);
            found |=
                !was_passed_over(scan, made, place) && try_roles(scan, path, made, place, roles);
        }
        if ((found && made->on_trial) || !branch_pay(path, place_bit(place))) {
            return found;
        }
    }
    if (!made->on_trial) {
        arrive(scan, path, made);
    }
    return true;
}

/* Whether the root and a neighbour are a pair in which, on each side, only one has other edges.
 * Mutual edges do not count in a directed grammar, where two edits are the fewest that a set of
 * them can take. */
static bool has_free_pair(const scanner *scan) {
    const network_vertex *vertices = scan->setting->net->vertices;
    const network_vertex *root = &vertices[scan->part.root];
    bool found = false;
    for (uint32_t i = 0; i < scan->near_count; i++) {
        uint32_t link = scan->near[i];
        bool is_free = link_sides(link) != BOTH_SIDES || scan->setting->net->undirected;
        for (unsigned side = 0; side < SIDES; side++) {
            is_free &= (root->degree[side] == (link >> side & 1)) |
                       (vertices[link_vertex(link)].degree[side] == (link >> !side & 1));
        }
        found |= is_free;
    }
    return found;
}

/* A root with a free pair shows that c_best is 0, so two edits need not be stored. It will be a
 * root again when that pair has gone. In a graph that is too small for scouts, the time that this
 * saves is not worth a rule. */
static int32_t budget_for(const scanner *scan) {
    const scan_setting *setting = scan->setting;
    bool can_wait = scan->level > 1 && setting->scout_share && setting->policy->kmin == 2 &&
                    setting->net->vertices[scan->part.root].count <= SHORT_LIST &&
                    has_free_pair(scan);
    return MIN(scan->level, can_wait ? 1 : CHEAP_EDITS);
}

void cheap_search(scanner *scan) {
    unsigned kmax = scan->setting->policy->kmax;
    branch path = branch_start(kmax, budget_for(scan));
    if (scan->level < CHEAP_EDITS) {
        wake_at(scan, 0);
    }
    scan->trials_left = LONG_TRIALS + 2 * scan->link_count;
    vicinity_start(&scan->around, &scan->lists, scan->part.root, kmax + (unsigned)path.budget);
    (void)try_neighbour(scan, &path, &(choices){0}, 0, scan->part.root);
}
