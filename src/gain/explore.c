#include "gain/explore.h"

#include "base/random.h"
#include "gain/tuning.h"

enum { MOST_SEEDS = RULE_MAX_SIZE - 1 };

/* A twin's place in the walk, or the places of the two ends of the edge that closes a ring. */
typedef struct {
    double score;
    uint32_t one, other;
} seed;

/* The best few, in descending order. */
typedef struct {
    unsigned count, most;
    seed seeds[MOST_SEEDS];
} seed_list;

typedef struct {
    explorer *own;
    offerer *sets;
    const network *net;
    uint32_t root;
    seed_list rings, twins;
    double ring_bits; /* what any ring through the root gains, before its other vertices */
    double sampled;   /* the share of its neighbours whose lists were read */
    candidate best;
} walk;

static inline void keep_best(seed_list *list, seed offered) {
    if (list->count == list->most && offered.score <= list->seeds[list->count - 1].score) {
        return;
    }
    unsigned at = list->count < list->most ? list->count++ : list->count - 1;
    for (; at && list->seeds[at - 1].score < offered.score; at--) {
        list->seeds[at] = list->seeds[at - 1];
    }
    list->seeds[at] = offered;
}

static inline uint32_t vertex_at(const walk *job, uint32_t place) {
    return job->own->met.entries.items[place].vertex;
}

static bool make_room(explorer *own, size_t more) {
    while (2 * (own->met.entries.count + more) >= own->met.slot_count) {
        if (!patterns_grow(&own->met, false)) {
            return false;
        }
    }
    return ARRAY_RESERVE(own->visits, own->met.entries.count + more);
}

/* The vertex's place in the walk. If it is new, it comes after `from`. */
static inline uint32_t meet(walk *job, uint32_t vertex, uint32_t from) {
    pattern_map *met = &job->own->met;
    uint32_t slot = patterns_slot(met, vertex);
    if (!met->slots[slot]) {
        uint32_t place = (uint32_t)met->entries.count++;
        visit before = place ? job->own->visits.items[from] : (visit){0};
        met->entries.items[place] = (pattern_entry){vertex, slot, {0}};
        met->slots[slot] = place + 1;
        job->own->visits.items[place] = (visit){
            from, from ? before.branch : place, before.depth + (place != 0), before.way_bits, 0, 0};
    }
    return met->slots[slot] - 1;
}

/* Each vertex of a ring saves matching an edge. It costs a name, and saying which two of its edges
 * are the ring's; where edges have directions, each is one of about half as many. */
static inline float bits_in_ring(const walk *job, const network_vertex *vertex) {
    const offerer *sets = job->sets;
    double choice = ledger_log2(sets->book, vertex->count) +
                    ledger_log2(sets->book, vertex->count - 1) - 2 * !job->net->undirected;
    return (float)(sets->edge_bits - sets->root_bits - choice + MEMBER_HOPE);
}

/* Reads the list of the vertex at a place. `sides` are those on which the root is joined to it. */
static void expand(walk *job, uint32_t place, unsigned sides) {
    const network *net = job->net;
    const network_vertex *own = &net->vertices[vertex_at(job, place)];
    visit *visits = job->own->visits.items;
    visits[place].way_bits += bits_in_ring(job, own);
    visit here = visits[place];
    unsigned facing = sides_reversed(sides) & (net->undirected ? 1U << OUT : BOTH_SIDES);
    float bits = (float)(job->sets->edge_bits - ledger_log2(job->sets->book, own->count));
    for (uint32_t i = 0; i < own->count; i++) {
        uint32_t link = own->links[i];
        if (!link_is_live(net, own, link)) {
            continue;
        }
        uint32_t at = meet(job, link_vertex(link), place);
        visit *there = &visits[at];
        there->shared += (uint32_t)__builtin_popcount(link & facing);
        there->shared_bits += link & facing ? bits : 0;
        unsigned length = here.depth + there->depth + 1;
        if (at > place && there->branch != here.branch && length <= job->sets->kmax) {
            double gain = job->ring_bits + here.way_bits + there->way_bits +
                          bits_in_ring(job, &net->vertices[link_vertex(link)]);
            if (gain > 0) {
                keep_best(&job->rings, (seed){gain - MEMBER_HOPE * length, place, at});
            }
        }
    }
}

static int compare_numbers(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* Meets the root and then its neighbours, by the lengths of their lists: an edge to a rare
 * neighbour says most, and is quickest to follow. So a vertex's parent is its lightest way to the
 * root. Each root breaks ties from a link of its own, or all the twins of a family would need one
 * vertex. */
static bool meet_neighbours(walk *job) {
    explorer *own = job->own;
    const network_vertex *vertices = job->net->vertices;
    const network_vertex *root = &vertices[job->root];
    patterns_clear(&own->met);
    if (!make_room(own, root->count + 1) || !ARRAY_RESERVE(own->neighbours, root->count)) {
        return false;
    }
    uint64_t *neighbours = own->neighbours.items;
    uint32_t start = root->links[mix64(job->root) % root->count];
    size_t count = 0;
    for (uint32_t i = 0; i < root->count; i++) {
        uint32_t link = root->links[i];
        neighbours[count] = (uint64_t)vertices[link_vertex(link)].count << 32 | (link - start);
        count += link_is_live(job->net, root, link);
    }
    qsort(neighbours, count, sizeof *neighbours, compare_numbers);
    (void)meet(job, job->root, 0);
    for (size_t i = 0; i < count; i++) {
        neighbours[i] = (uint32_t)neighbours[i] + start;
        (void)meet(job, link_vertex((uint32_t)neighbours[i]), 0);
    }
    own->neighbours.count = count;
    return true;
}

static bool walk_outward(walk *job) {
    explorer *own = job->own;
    const network_vertex *vertices = job->net->vertices;
    const uint64_t *neighbours = own->neighbours.items;
    size_t count = own->neighbours.count;
    uint64_t read = 0;
    for (uint32_t place = 1; place < own->met.entries.count; place++) {
        bool is_neighbour = place <= count;
        uint64_t allowed =
            is_neighbour ? WALK_LINKS + WALK_LINKS_PER_NEIGHBOUR * count : RING_WALK_LINKS;
        if (!is_neighbour &&
            (read >= allowed || 2 * own->visits.items[place].depth >= job->sets->kmax)) {
            break;
        }
        uint32_t links = vertices[vertex_at(job, place)].count;
        if (read + links > allowed) {
            continue;
        }
        if (!make_room(own, links)) {
            return false;
        }
        read += links;
        job->sampled += is_neighbour / (double)count;
        expand(job, place, is_neighbour ? link_sides((uint32_t)neighbours[place - 1]) : 0);
    }
    return true;
}

static uint32_t edges_of(const walk *job, uint32_t place) {
    return network_degree(&job->net->vertices[vertex_at(job, place)]) >> job->net->undirected;
}

/* A twin that is not the root's neighbour brings the vertex between them into the set, and must
 * share another. Of equal twins a root prefers the next by number, so that a family's roots do not
 * all choose the same. */
static void list_twins(walk *job) {
    const visit *visits = job->own->visits.items;
    double ours = edges_of(job, 0);
    for (uint32_t place = 1; place < job->own->met.entries.count; place++) {
        const visit *twin = &visits[place];
        if (twin->shared < twin->depth || twin->depth >= job->sets->kmax) {
            continue;
        }
        double theirs = edges_of(job, place);
        double shared = twin->shared > FEW_SHARED ? twin->shared / job->sampled : twin->shared;
        shared = MIN(shared, MIN(ours, theirs));
        double choice = ledger_log2(job->sets->book, (uint64_t)(ours * theirs / shared) + 1);
        double gain = shared * ((double)twin->shared_bits / twin->shared - choice);
        double edits =
            ours + theirs - 2 * shared + (twin->depth > 1 ? edges_of(job, twin->parent) : 0);
        gain -= twin->depth > 1 ? BETWEEN_BITS : 0;
        if (gain > 0) {
            double score = gain / weight_of_step(twin->depth + 1, (uint64_t)edits + 1);
            double tie = 1 - 1e-15 * (vertex_at(job, place) - job->root);
            keep_best(&job->twins, (seed){tie * score, place, 0});
        }
    }
}

/* Adds the ways from the root to the seed's vertices, unless the set would be too large, or no
 * larger. */
static bool add_seed(walk *job, seed added) {
    uint32_t fresh[2 * RULE_MAX_SIZE];
    unsigned count = 0;
    for (unsigned end = 0; end < 2; end++) {
        for (uint32_t at = end ? added.other : added.one; at;
             at = job->own->visits.items[at].parent) {
            fresh[count] = vertex_at(job, at);
            count += !offer_holds(job->sets, fresh[count]);
        }
    }
    if (!count || job->sets->size + count > job->sets->kmax) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        offer_add(job->sets, fresh[i]);
    }
    return true;
}

/* The outside vertex with the most edges into the set for those that it has elsewhere. */
static uint32_t closest_outside(const walk *job) {
    const pattern_map *boundary = &job->sets->boundary;
    uint32_t closest = NO_VERTEX;
    double best = 0;
    for (size_t i = 0; i < boundary->entries.count; i++) {
        const pattern_entry *far = &boundary->entries.items[i];
        unsigned pattern = far->pattern[OUT] | far->pattern[IN];
        if (has_several(pattern) && !offer_holds(job->sets, far->vertex)) {
            int joined = __builtin_popcount(pattern);
            double score = (joined - 1) /
                           weight_of_step(job->sets->size,
                                          job->net->vertices[far->vertex].count - (uint32_t)joined);
            closest = score > best ? far->vertex : closest;
            best = MAX(best, score);
        }
    }
    return closest;
}

/* Offers the set at hand if it scores above `least` and near the root's best. Returns its score. */
static double consider(walk *job, double least) {
    offerer *sets = job->sets;
    double score = offer_set(sets, MAX(least, SHARE_OF_BEST * job->best.score));
    if (score > job->best.score && sets->size >= sets->kmin) {
        job->best = (candidate){.score = (float)score, .steps = sets->book->steps};
        for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
            job->best.members[i] = sets->members[i < sets->size ? i : 0];
        }
    }
    return score;
}

/* Adds the next seed that fits, from `*next` on, and failing that the closest outside vertex. */
static bool extend(walk *job, const seed_list *list, unsigned *next) {
    while (*next < list->count) {
        if (add_seed(job, list->seeds[(*next)++])) {
            return true;
        }
    }
    uint32_t closest = closest_outside(job);
    if (closest != NO_VERTEX) {
        offer_add(job->sets, closest);
    }
    return closest != NO_VERTEX;
}

/* Offers one of the list's seeds and, if it `grows`, larger sets until the score falls. */
static void follow_seed(walk *job, const seed_list *list, unsigned first, bool grows) {
    offerer *sets = job->sets;
    offer_start(sets, job->root);
    if (!add_seed(job, list->seeds[first])) {
        return;
    }
    double best = consider(job, 0);
    grows &= best > SHARE_OF_BEST * job->best.score;
    unsigned next = first + 1;
    while ((sets->size < sets->kmin || (grows && sets->size < sets->kmax)) &&
           extend(job, list, &next)) {
        best = sets->size > sets->kmin ? best : 0;
        double score = consider(job, SHARE_TO_GROW * best);
        grows = score > SHARE_TO_GROW * best;
        best = MAX(best, score);
    }
}

candidate explore_root(explorer *own, offerer *sets, uint32_t root) {
    const network_vertex *described = &sets->net->vertices[root];
    walk job = {own, sets, sets->net, root, {.most = RING_SEEDS}, .twins = {.most = MOST_SEEDS}};
    /* A vertex with one neighbour is in no ring, and the engine's search finds its twins. */
    if (described->count < 2) {
        return job.best;
    }
    offer_start(sets, root);
    job.ring_bits = sets->root_bits + bits_in_ring(&job, described);
    if (!meet_neighbours(&job) || !walk_outward(&job)) {
        sets->failed = true;
        return job.best;
    }
    list_twins(&job);
    for (unsigned i = 0; i < MIN(job.twins.count, (unsigned)TWIN_SEEDS); i++) {
        follow_seed(&job, &job.twins, i, i == 0);
    }
    for (unsigned i = 0; i < job.rings.count; i++) {
        double hope = job.rings.seeds[i].score + MEMBER_HOPE * sets->kmax;
        if (hope > SHARE_OF_BEST * job.best.score * weight_of_step(3, 1)) {
            follow_seed(&job, &job.rings, i, true);
        }
    }
    return job.best;
}

void explorer_free(explorer *own) {
    patterns_free(&own->met);
    free(own->visits.items);
    free(own->neighbours.items);
}
