#include "search/branch.h"

#include "base/prefetch.h"

static inline const network_vertex *described(const scanner *scan, uint32_t vertex) {
    return &scan->setting->net->vertices[vertex];
}

static inline uint32_t anchor_of(const branch *path, unsigned side) {
    return path->vertices[__builtin_ctz(path->masks[side])];
}

/* What a vertex would force on one side, in each role. */
typedef struct {
    uint64_t strangers[2][SKETCH_WORDS]; /* bits that no known vertex has */
    bool allowed[2];
} side_outlook;

static inline side_outlook look_ahead(const branch *path, const network_vertex *joiner,
                                      unsigned side) {
    const network_vertex *anchor = path->anchors[side] ? path->anchors[side] : joiner;
    int64_t degree = joiner->degree[side];
    int64_t theirs = anchor->degree[side];
    uint64_t low = joiner->sketch[side][0] ^ anchor->sketch[side][0];
    uint64_t high = joiner->sketch[side][1] ^ anchor->sketch[side][1];
    int64_t distance = __builtin_popcountll(low) + __builtin_popcountll(high);
    return (side_outlook){
        {{joiner->sketch[side][0] & ~path->sketch[0], joiner->sketch[side][1] & ~path->sketch[1]},
         {low & ~path->sketch[0], high & ~path->sketch[1]}},
        {degree < path->room, (MAX(distance, llabs(degree - theirs)) <= path->room) &
                                  (degree + theirs - distance >= 2)}};
}

static inline unsigned has_room(const branch *path, const side_outlook *out, const side_outlook *in,
                                unsigned role) {
    const uint64_t *a = out->strangers[role >> OUT & 1];
    const uint64_t *b = in->strangers[role >> IN & 1];
    int strangers = __builtin_popcountll(a[0] | b[0]) + __builtin_popcountll(a[1] | b[1]);
    return (unsigned)(out->allowed[role >> OUT & 1] & in->allowed[role >> IN & 1] &
                      (strangers <= path->room - path->known))
           << role;
}

unsigned branch_roles(const scanner *scan, const branch *path, uint32_t vertex) {
    side_outlook out = look_ahead(path, described(scan, vertex), OUT);
    side_outlook in = look_ahead(path, described(scan, vertex), IN);
    unsigned alike = has_room(path, &out, &in, 0) | has_room(path, &out, &in, BOTH_SIDES);
    return path->undirected ? alike
                            : alike | has_room(path, &out, &in, 1) | has_room(path, &out, &in, 2);
}

unsigned branch_roles_by_neighbours(const scanner *scan, const branch *path, uint32_t vertex) {
    const network_vertex *joiner = described(scan, vertex);
    uint32_t room = (uint32_t)path->room;
    /* A neighbour can join only if each degree is below `room`, or within `widths` of `lows`. */
    uint32_t lows[SIDES];
    uint32_t widths[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        lows[side] = path->anchors[side] ? path->anchors[side]->degree[side] - room : 0;
        widths[side] = path->anchors[side] ? 2 * room : UINT32_MAX;
    }
    uint32_t out = 0;
    uint32_t in = 0;
    for (uint32_t i = 0; i < joiner->count; i++) {
        uint32_t link = joiner->links[i];
        const uint32_t *degree = described(scan, link_vertex(link))->degree;
        bool lost = ((degree[OUT] >= room) & (degree[OUT] - lows[OUT] > widths[OUT])) |
                    ((degree[IN] >= room) & (degree[IN] - lows[IN] > widths[IN]));
        out += link >> OUT & lost;
        in += link >> IN & lost;
    }
    return roles_within(path, out, in);
}

static inline void note_in_sketch(const scanner *scan, branch *path, uint32_t vertex) {
    prefetch(described(scan, vertex));
    path->sketch[sketch_bit(vertex) / 64] |= UINT64_C(1) << sketch_bit(vertex) % 64;
}

/* A vertex that was not forced before is joined to all of these masks' members or to none. */
static void look_up_anchors(const scanner *scan, branch *path, unsigned place, const uint8_t *masks,
                            unsigned position, unsigned sides) {
    for (unsigned side = 0; side < SIDES; side++) {
        if (masks[side]) {
            unsigned anchor = (unsigned)__builtin_ctz(masks[side]);
            if (anchor != position) {
                position = anchor;
                sides = network_sides(scan->setting->net, path->vertices[anchor],
                                      path->vertices[place]);
            }
            path->patterns[side][place] |= sides >> side & 1 ? masks[side] : 0;
        }
    }
}

void branch_meet(const scanner *scan, branch *path, uint32_t vertex, unsigned position,
                 unsigned sides) {
    path->vertices[path->known] = vertex;
    note_in_sketch(scan, path, vertex);
    look_up_anchors(scan, path, path->known++, path->masks, position, sides);
}

branch branch_start(const scanner *scan, int32_t budget) {
    branch path = {.budget = (int8_t)budget,
                   .room = (int8_t)(scan->setting->policy->kmax + budget),
                   .undirected = scan->setting->net->undirected};
    memset(path.vertices, 0xFF, sizeof path.vertices);
    branch_meet(scan, &path, scan->part.root, RULE_MAX_SIZE, 0);
    return path;
}

void branch_lower_budget(branch *path, int budget) {
    path->room = (int8_t)(path->room - MAX(path->budget - budget, 0));
    path->budget = (int8_t)MIN(path->budget, budget);
}

static inline int edits_for(unsigned pattern, unsigned mask) {
    return MIN(__builtin_popcount(pattern), __builtin_popcount(pattern ^ mask));
}

static bool is_affordable(const scanner *scan, branch *path) {
    int cost = 0;
    for (unsigned left = path->paid; left; left &= left - 1) {
        unsigned place = (unsigned)__builtin_ctz(left);
        cost += edits_for(path->patterns[OUT][place], path->masks[OUT]) +
                edits_for(path->patterns[IN][place], path->masks[IN]);
    }
    cost >>= path->undirected;
    path->cost = (int8_t)cost;
    path->room = (int8_t)((int)scan->setting->policy->kmax + path->budget - cost +
                          __builtin_popcount(path->paid));
    return (cost <= path->budget) & (path->known <= path->room);
}

bool branch_pay(const scanner *scan, branch *path, unsigned place) {
    path->paid |= (uint16_t)(1U << place);
    return is_affordable(scan, path);
}

/* The anchor's neighbours that are not known, and so are joined to exactly the mask. */
static int64_t unknown_neighbours(const branch *path, unsigned side) {
    unsigned anchor = path->masks[side] & -path->masks[side];
    int64_t count = path->anchors[side]->degree[side];
    for (unsigned place = 0; place < path->known; place++) {
        count -= (path->patterns[side][place] & anchor) != 0;
    }
    return count;
}

/* A mask that no outside vertex fits as it stands is no cheaper than a smaller one, and the set is
 * found under that. Without this, every subset of a clique would be a mask. */
static bool has_use(const branch *path, unsigned side) {
    if (!path->masks[side] || path->anchors[side]->degree[side] >= path->known) {
        return true;
    }
    for (unsigned place = path->size; place < path->known; place++) {
        if (path->patterns[side][place] == path->masks[side]) {
            return true;
        }
    }
    return unknown_neighbours(path, side) > 0;
}

static void move_to_members(branch *path, unsigned place) {
    unsigned position = path->size++;
    uint32_t vertex = path->vertices[place];
    path->vertices[place] = path->vertices[position];
    path->vertices[position] = vertex;
    for (unsigned side = 0; side < SIDES; side++) {
        uint8_t pattern = path->patterns[side][place];
        path->patterns[side][place] = path->patterns[side][position];
        path->patterns[side][position] = pattern;
    }
    if (path->paid >> position & 1) {
        path->paid ^= (uint16_t)(1U << position | 1U << place);
    }
    path->fingerprint += fingerprint_of(vertex);
}

/* Makes known the vertices of the links that have one of the `forcing` sides. If the links are the
 * newest member's own, it also enters every pattern. The loop takes no branch but to give up. */
static inline bool force(const network *net, branch *path, const uint32_t *links, uint32_t count,
                         unsigned forcing, bool own) {
    const vertex_quad before[] = {path->quads[0], path->quads[1], path->quads[2]};
    unsigned position = path->size - 1U;
    unsigned known = path->known;
    unsigned room = (unsigned)path->room;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t link = links[i];
        unsigned found = quads_find(before, link_vertex(link));
        unsigned is_new = !found & ((link & forcing) != 0) & network_alive(net, link_vertex(link));
        if (own) {
            unsigned place = found ? found - 1 : known;
            unsigned sides = link & -((found != 0) | is_new);
            path->patterns[OUT][place] |= (uint8_t)((sides >> OUT & 1) << position);
            path->patterns[IN][place] |= (uint8_t)((sides >> IN & 1) << position);
        }
        path->vertices[known] = link_vertex(link);
        known += is_new;
        if (known > room) {
            return false;
        }
    }
    path->vertices[known] = NO_VERTEX;
    path->known = (uint8_t)known;
    return true;
}

static bool force_differences(scanner *scan, branch *path, uint32_t other, unsigned sides) {
    const comparison *found =
        compare_lists(&scan->lists, path->vertices[path->size - 1], other, sides);
    return found && force(scan->setting->net, path, found->links, found->count, BOTH_SIDES, false);
}

static bool force_as_twin(scanner *scan, branch *path, unsigned role) {
    bool out = role >> OUT & 1 && path->masks[OUT];
    bool in = role >> IN & 1 && path->masks[IN];
    if (out && in && path->anchors[OUT] == path->anchors[IN]) {
        return force_differences(scan, path, anchor_of(path, OUT), BOTH_SIDES);
    }
    return (!out || force_differences(scan, path, anchor_of(path, OUT), 1U << OUT)) &&
           (!in || force_differences(scan, path, anchor_of(path, IN), 1U << IN));
}

/* Forces the newest member's neighbours on the `loose` sides, and adds it to every pattern. */
static bool force_neighbours(scanner *scan, branch *path, unsigned loose) {
    const network *net = scan->setting->net;
    unsigned position = path->size - 1U;
    const network_vertex *member = &net->vertices[path->vertices[position]];
    if (member->count <= SHORT_LIST) {
        return force(net, path, member->links, member->count, loose, true);
    }
    /* Its edges to members are in its own pattern, and those may be all that it has. */
    unsigned out = path->patterns[IN][position];
    unsigned in = path->patterns[OUT][position];
    loose &= (unsigned)(member->degree[OUT] > (uint32_t)__builtin_popcount(out)) << OUT |
             (unsigned)(member->degree[IN] > (uint32_t)__builtin_popcount(in)) << IN;
    if (loose && !force_differences(scan, path, NO_VERTEX, loose)) {
        return false;
    }
    for (unsigned place = 0; place < path->known; place++) {
        unsigned sides = place < path->size
                             ? (out >> place & 1) << OUT | (in >> place & 1) << IN
                             : network_sides(net, path->vertices[position], path->vertices[place]);
        path->patterns[OUT][place] |= (uint8_t)((sides >> OUT & 1) << position);
        path->patterns[IN][place] |= (uint8_t)((sides >> IN & 1) << position);
    }
    return true;
}

/* Pays for those from `first` on that could not join, before anything dearer is asked about them.
 */
static bool pay_for_hopeless(const scanner *scan, branch *path, unsigned first) {
    unsigned end = path->known;
    for (unsigned place = first; place < end; place++) {
        note_in_sketch(scan, path, path->vertices[place]);
    }
    for (unsigned place = first; place < end; place++) {
        uint32_t vertex = path->vertices[place];
        if (is_earlier_root(scan, vertex) || !branch_roles(scan, path, vertex)) {
            if (++path->cost > path->budget) {
                return false;
            }
            path->paid |= (uint16_t)(1U << place);
        }
    }
    return true;
}

bool branch_join(scanner *scan, branch *path, unsigned place, unsigned role) {
    unsigned first_new = path->known;
    uint8_t masks[SIDES] = {path->masks[OUT], path->masks[IN]};
    const network_vertex *joiner = described(scan, path->vertices[place]);
    move_to_members(path, place);
    if (!force_as_twin(scan, path, role)) {
        return false;
    }
    for (unsigned side = 0; side < SIDES; side++) {
        path->anchors[side] = !masks[side] && role >> side & 1 ? joiner : path->anchors[side];
        path->masks[side] |= (uint8_t)((role >> side & 1) << (path->size - 1));
    }
    /* Most twins die here, and need not read a list again. */
    if (role == BOTH_SIDES && !pay_for_hopeless(scan, path, first_new)) {
        return false;
    }
    if (!force_neighbours(scan, path, ~role & BOTH_SIDES) ||
        (role != BOTH_SIDES && !pay_for_hopeless(scan, path, first_new))) {
        return false;
    }
    for (unsigned other = first_new; other < path->known; other++) {
        look_up_anchors(scan, path, other, masks, RULE_MAX_SIZE, 0);
    }
    return is_affordable(scan, path) && has_use(path, OUT) && has_use(path, IN);
}

static void tally(pattern_histogram *histogram, unsigned pattern, int64_t vertices) {
    if (has_several(pattern) && vertices) {
        histogram->patterns[histogram->count] = (uint8_t)pattern;
        histogram->vertices[histogram->count++] = (int32_t)vertices;
    }
}

void branch_match(const scanner *scan, const branch *path, set_match *match) {
    gain_weights weights = scan->setting->policy->weights[path->size];
    match->members = path->vertices;
    match->size = path->size;
    match->fragment = 0;
    for (unsigned i = 0; i < path->size; i++) {
        const network_vertex *member = described(scan, path->vertices[i]);
        match->fragment |= (uint64_t)path->patterns[IN][i] << 8 * i;
        for (unsigned side = 0; side < SIDES; side++) {
            match->sides[side].edges[i] =
                (int32_t)member->degree[side] - __builtin_popcount(path->patterns[!side][i]);
        }
    }
    for (unsigned side = 0; side < SIDES; side++) {
        pattern_histogram shared;
        shared.count = 0;
        match_single_masks(&match->sides[side], path->size, weights);
        for (unsigned place = path->size; place < path->known; place++) {
            tally(&shared, path->patterns[side][place], 1);
        }
        if (has_several(path->masks[side])) {
            tally(&shared, path->masks[side], unknown_neighbours(path, side));
        }
        if (shared.count) {
            match_shared_masks(&match->sides[side], &shared, weights, scan->set.kernels);
        }
    }
    match_total(match, scan->setting->policy);
}
