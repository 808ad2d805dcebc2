/* Prices the pairs that a root makes with its neighbours.
 *
 * On one side, let the two have a and b other edges, s of them to the same vertices. With one of
 * them as the mask the other's edges are deleted, which costs min(a, b). With both it costs
 * a + b - 2s. Degrees give the first, and only the second needs the lists. So each pair passes
 * three sieves, each dearer than the last and each a lower bound on its cost: the sketches in the
 * vertices' own cache lines (sift), the wide sketches of long lists, and the lists themselves
 * (weigh_twins). A pair that is too dear for now is refused, which tells its lighter end at which
 * level to look again. */
#include "search/pairs.h"

#include "base/prefetch.h"

typedef struct {
    uint32_t link;
    int32_t cost;
    int32_t shared[SIDES]; /* neighbours of both, or 0 where no mask could gain from them */
} pair;

typedef struct {
    scanner *scan;
    const network_vertex *vertices, *root;
    gain_weights weights;
    int32_t level, limit; /* the highest cost that is stored, and that is stored or grown from */
    int32_t least_refused;
    bool stores, grows, undirected;
    unsigned twin_count;
    pair twins[LONG_TWINS]; /* ascending by cost */
} pair_search;

static inline bool shares_a_mask(pair found) {
    return found.shared[OUT] | found.shared[IN];
}

/* Returns its cost. Labels may take that above the level, and then it is not recorded. */
static int32_t record_pair(const pair_search *job, pair found) {
    const network_vertex *other = &job->vertices[link_vertex(found.link)];
    uint32_t members[] = {job->scan->part.root, link_vertex(found.link)};
    set_match match;
    match.members = members;
    match.size = 2;
    match.fragment = (found.link >> OUT & 1 ? rule_edge_bit(0, 1) : 0) |
                     (found.link >> IN & 1 ? rule_edge_bit(1, 0) : 0);
    for (unsigned side = 0; side < SIDES; side++) {
        side_match *matched = &match.sides[side];
        matched->edges[0] = (int32_t)(job->root->degree[side] - (found.link >> side & 1));
        matched->edges[1] = (int32_t)(other->degree[side] - (found.link >> !side & 1));
        match_single_masks(matched, 2, job->weights);
        if (found.shared[side]) {
            pattern_histogram shared;
            shared.count = 1;
            shared.patterns[0] = 3;
            shared.vertices[0] = found.shared[side];
            match_shared_masks(matched, &shared, job->weights, job->scan->set.kernels);
        }
    }
    job->scan->sets++;
    match.cost = found.cost;
    scan_heed_labels(job->scan, &match);
    if (match.cost <= job->level) {
        scan_record(job->scan, &match);
    }
    return match.cost;
}

/* The lighter end of a pair is the one to look at it again, so that no hub is rescanned at every
 * level. A lighter root sees to that itself. */
static inline void refuse(pair_search *job, uint32_t link, int32_t cost) {
    const scanner *scan = job->scan;
    const network_vertex *other = &job->vertices[link_vertex(link)];
    bool heavier = root_rank(other, link_vertex(link)) > scan->root_rank;
    job->least_refused = MIN(job->least_refused, heavier ? cost : LEVEL_NEVER);
    if (!heavier & (cost < other->due) & (other->root_round != scan->setting->round) &
        job->stores) {
        scan_remind(scan, link_vertex(link), MAX(cost, job->level + 1));
    }
}

static void accept(pair_search *job, pair found) {
    scanner *scan = job->scan;
    const objective_traits *traits = &scan->setting->policy->traits;
    if (found.cost <= job->level && job->stores) {
        found.cost = record_pair(job, found);
    }
    if (found.cost > job->level) {
        refuse(job, found.link, found.cost);
    }
    bool promising = (found.cost >= CHEAP_EDITS || traits->twins_gain) &&
                     (found.cost <= traits->grown_pair || shares_a_mask(found));
    if (!job->stores || (job->grows && promising && found.cost <= job->limit)) {
        scan->partners[scan->partner_count++] = (partner){found.link, found.cost};
    }
}

/* Sets the cost from `shared`, and clears that where sharing a mask is worse. */
static inline void price(const network_vertex *root, const network_vertex *other,
                         gain_weights weights, bool undirected, pair *found) {
    int64_t unit = weights_unit(weights);
    int64_t waste = 0;
#pragma GCC unroll 2
    for (unsigned side = 0; side < SIDES; side++) {
        int64_t a = root->degree[side] - (found->link >> side & 1);
        int64_t b = other->degree[side] - (found->link >> !side & 1);
        int64_t shared = MIN(found->shared[side], MIN(a, b));
        int64_t alone = MIN(a, b) * unit;
        int64_t together = twin_waste(weights, a, b, shared);
        found->shared[side] = (int32_t)shared & -(int32_t)(together <= alone);
        waste += MIN(alone, together);
    }
    found->cost = cost_of_waste(waste >> undirected, unit);
}

static void count_shared(const pair_search *job, const network_vertex *other, pair *found) {
    const network_vertex *shorter = job->root->count < other->count ? job->root : other;
    const network_vertex *longer = job->root->count < other->count ? other : job->root;
    uint8_t sides[256];
    uint32_t out = 0;
    uint32_t in = 0;
    for (uint32_t first = 0; first < shorter->count; first += sizeof sides) {
        const uint32_t *links = shorter->links + first;
        uint32_t count = MIN(shorter->count - first, sizeof sides);
        uint32_t from =
            first ? links_lower_bound(longer->links, longer->count, link_vertex(*links)) : 0;
        job->scan->set.kernels->intersect(links, count, longer->links + from, longer->count - from,
                                          sides);
        for (uint32_t i = 0; i < count; i++) {
            out += (sides[i] & links[i]) >> OUT & 1;
            in += (sides[i] & links[i]) >> IN & 1;
        }
    }
    found->shared[OUT] = (int32_t)out;
    found->shared[IN] = (int32_t)in;
}

static void bound_by_wide_sketches(const pair_search *job, const network_vertex *other,
                                   pair *found) {
    for (unsigned side = 0; side < SIDES; side++) {
        if (found->shared[side]) {
            int64_t most = (int64_t)job->root->degree[side] + other->degree[side] -
                           network_distance(job->root, other, side);
            found->shared[side] = (int32_t)MIN(found->shared[side], most / 2);
        }
    }
}

static void keep_among_best(pair_search *job, pair found) {
    if (job->twin_count == LONG_TWINS) {
        pair dropped = job->twins[--job->twin_count];
        refuse(job, dropped.link, dropped.cost);
    }
    unsigned place = job->twin_count++;
    for (; place > 0 && job->twins[place - 1].cost > found.cost; place--) {
        job->twins[place] = job->twins[place - 1];
    }
    job->twins[place] = found;
}

/* For a pair whose cost is only a lower bound so far. */
static void weigh_twins(pair_search *job, pair found) {
    const network_vertex *other = &job->vertices[link_vertex(found.link)];
    bool is_long = MIN(other->count, job->root->count) > SHORT_LIST;
    bool full = is_long && job->twin_count == LONG_TWINS;
    int32_t limit = full ? job->twins[LONG_TWINS - 1].cost - 1 : job->limit;
    if (found.cost <= limit && is_long && network_header(job->root)->words) {
        bound_by_wide_sketches(job, other, &found);
        price(job->root, other, job->weights, job->undirected, &found);
    }
    if (found.cost <= limit && shares_a_mask(found)) {
        count_shared(job, other, &found);
        price(job->root, other, job->weights, job->undirected, &found);
    }
    if (is_long && shares_a_mask(found) && found.cost <= limit) {
        keep_among_best(job, found);
    } else if (found.cost <= (shares_a_mask(found) ? limit : job->limit) || !job->stores) {
        accept(job, found);
    } else {
        refuse(job, found.link, found.cost);
    }
}

/* The pair as the sketches allow it at best. */
static inline pair hope_for(const network_vertex *root, const network_vertex *other, uint32_t link,
                            gain_weights weights, bool undirected) {
    pair found = {.link = link};
    for (unsigned side = 0; side < SIDES; side++) {
        int64_t most = (int64_t)root->degree[side] + other->degree[side] -
                       sketch_distance(root->sketch[side], other->sketch[side]);
        found.shared[side] = (int32_t)(most / 2);
    }
    price(root, other, weights, undirected, &found);
    return found;
}

/* One side of that cost under `pcr`, in fewer steps. Clears `near` if on this side both must be in
 * the mask of a cheap set, and cannot be. */
static inline uint32_t least_edits(const network_vertex *root, const network_vertex *other,
                                   uint32_t link, unsigned side, int32_t known, bool *near) {
    int32_t ours = (int32_t)(link >> side & 1);
    int32_t theirs = (int32_t)(link >> !side & 1);
    int32_t a = (int32_t)root->degree[side] - ours;
    int32_t b = (int32_t)other->degree[side] - theirs;
    int32_t distance = sketch_distance(root->sketch[side], other->sketch[side]);
    int32_t edits = MIN(MIN(a, b), MAX(abs(a - b), distance - ours - theirs));
    *near &= edits < known;
    return (uint32_t)edits;
}

/* A part that may not try all its neighbours takes those that make the cheapest pairs, and that
 * have the fewest edges to bring into a larger set. Each round starts elsewhere among equals. */
static void choose_links(scanner *scan) {
    enum { GRADES = 32, OWN_EDGES = 4 };
    const network_vertex *vertices = scan->setting->net->vertices;
    const network_vertex root = vertices[scan->part.root];
    const uint32_t *links = scan->links = root.links + scan->part.first;
    uint32_t count = scan->link_count = scan->part.end - scan->part.first;
    if (count <= scan->part.most_neighbours) {
        return;
    }
    uint8_t grades[PART_LINKS];
    uint32_t counts[GRADES] = {0};
    for (uint32_t i = 0; i < count; i++) {
        prefetch(&vertices[link_vertex(links[MIN(i + PAIRS_AHEAD, count - 1)])]);
        const network_vertex *other = &vertices[link_vertex(links[i])];
        bool near = true;
        uint32_t edits = least_edits(&root, other, links[i], OUT, 0, &near) +
                         least_edits(&root, other, links[i], IN, 0, &near);
        grades[i] = (uint8_t)MIN(edits + MIN(network_degree(other), OWN_EDGES), GRADES - 1);
        counts[grades[i]]++;
    }
    uint32_t left = scan->part.most_neighbours;
    unsigned last = 0;
    for (; counts[last] < left; last++) {
        left -= counts[last];
    }
    uint32_t first = (uint32_t)(mix64(scan->setting->round) % (counts[last] - left + 1));
    scan->links = scan->skimmed;
    scan->link_count = 0;
    for (uint32_t i = 0, tied = 0; i < count; i++) {
        scan->skimmed[scan->link_count] = links[i];
        scan->link_count += (grades[i] < last) | ((grades[i] == last) & (tied - first < left));
        tied += grades[i] == last;
    }
}

/* The innermost loop, compiled once for each objective. It turns most pairs away without a branch,
 * and leaves the others' links in `open`. Returns how many. */
__attribute__((always_inline)) static inline uint32_t sift(pair_search *job, bool twins_gain,
                                                           uint32_t *open) {
    scanner *scan = job->scan;
    const network_vertex root = *job->root;
    const network_vertex *vertices = job->vertices;
    int32_t known = (int32_t)scan->setting->policy->kmax + CHEAP_EDITS - 1;
    uint64_t rank = scan->root_rank;
    uint32_t round = scan->setting->round;
    bool undirected = job->undirected;
    int32_t limit = job->limit;
    int32_t least = LEVEL_NEVER;
    uint32_t near = 0;
    uint32_t count = 0;
    for (uint32_t i = 0, end = scan->link_count; i < end; i++) {
        prefetch(&vertices[link_vertex(scan->links[MIN(i + PAIRS_AHEAD, end - 1)])]);
        uint32_t link = scan->links[i];
        const network_vertex *other = &vertices[link_vertex(link)];
        bool heavier = root_rank(other, link_vertex(link)) > rank;
        bool is_root = other->root_round == round;
        bool owned = !(heavier & is_root);
        bool is_near = owned;
        uint32_t edits = least_edits(&root, other, link, OUT, known, &is_near) +
                         least_edits(&root, other, link, IN, known, &is_near);
        int32_t cost = twins_gain ? hope_for(&root, other, link, job->weights, undirected).cost
                                  : (int32_t)MIN(edits >> undirected, DEAREST);
        scan->near[near] = link;
        near += is_near;
        bool admitted = (cost <= limit) & owned;
        least = MIN(least, (heavier & !admitted) ? cost : LEVEL_NEVER);
        open[count] = link;
        count += admitted | (!heavier & !is_root & (cost < other->due));
    }
    scan->near_count = near;
    job->least_refused = least;
    return count;
}

void pairs_search(scanner *scan) {
    const scan_setting *setting = scan->setting;
    const policy *policy = setting->policy;
    pair_search job;
    job.scan = scan;
    job.vertices = setting->net->vertices;
    job.root = &job.vertices[scan->part.root];
    job.weights = policy->weights[2];
    job.level = scan->level;
    job.stores = policy->kmin == 2;
    job.undirected = setting->net->undirected;
    job.grows = scan_grows(scan);
    job.limit = MAX(job.level, job.grows ? policy_limits(policy, job.level, 2).grow : 0);
    job.twin_count = 0;
    scan->partner_count = 0;
    choose_links(scan);
    uint32_t open[PART_LINKS];
    uint32_t count = policy->traits.twins_gain ? sift(&job, true, open) : sift(&job, false, open);
    /* With kmin above 2, any pair may start a set. */
    const uint32_t *links = job.stores ? open : scan->links;
    count = job.stores ? count : scan->link_count;
    for (uint32_t i = 0; i < scan->near_count; i++) {
        prefetch(job.vertices[link_vertex(scan->near[i])].links);
    }
    for (uint32_t i = 0; i < count; i++) {
        pair found = hope_for(job.root, &job.vertices[link_vertex(links[i])], links[i], job.weights,
                              job.undirected);
        if (shares_a_mask(found) && found.cost <= job.limit) {
            weigh_twins(&job, found);
        } else {
            accept(&job, found);
        }
    }
    for (unsigned i = 0; i < job.twin_count; i++) {
        accept(&job, job.twins[i]);
    }
    if (job.stores) {
        wake_at(scan, job.least_refused);
    }
}
