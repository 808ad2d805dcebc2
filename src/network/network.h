/* The graph as it shrinks.
 *
 * A vertex has one sorted list of links, each a neighbour << 2 with a bit for each side on which
 * they are joined. Degrees and sketches are always current. A list is *tidy* unless it still holds
 * links to dead vertices or links with no side, which is what lets a hub lose an edge in constant
 * time. An undirected edge is on both sides, and counts twice.
 *
 * Vertices fall into *shards* by blocks of 64. The shards depend on the graph alone, and within a
 * job only one task changes a shard's vertices. */
#ifndef BUGGE_NETWORK_NETWORK_H
#define BUGGE_NETWORK_NETWORK_H

#include "base/team.h"
#include "network/labels.h"

/* A vertex's edges leave on one side and arrive on the other. */
enum { OUT = 0, IN = 1, SIDES = 2, BOTH_SIDES = 1 << OUT | 1 << IN };
enum { SKETCH_WORDS = 2, BLOCK = 64, MOST_SHARDS = 1024 };
#define NO_VERTEX UINT32_MAX

typedef struct {
    _Alignas(64) uint32_t degree[SIDES];
    uint32_t count;      /* of links */
    uint32_t root_round; /* the last round in which it was a root */
    uint32_t *links;     /* after a list_header */
    uint32_t changes;    /* that could alter its sets' costs, since it was a root */
    uint16_t drift;      /* all changes since it was tidy, up to UINT16_MAX */
    uint16_t due;        /* the agenda's level for it, up to UINT16_MAX */
    /* Each neighbour flips one bit, so the bits in which two sketches differ are a lower bound on
     * the neighbours that only one of the two vertices has. */
    uint64_t sketch[SIDES][SKETCH_WORDS];
} network_vertex;

/* A long list fills its sketch, so a wide one comes before this: OUT's words, then IN's. Neighbour
 * x flips bit x modulo the width. It describes the list as it was when last tidy. */
typedef struct {
    uint32_t room;  /* for links */
    uint32_t words; /* on each side: 0, or a power of two */
} list_header;

/* Where one shard's lists live. */
typedef struct {
    _Alignas(TEAM_SPACING) ARRAY(uint64_t *) pieces;
    uint64_t *spare; /* the unused end of the last piece */
    size_t spare_count;
} list_store;

typedef struct {
    network_vertex *vertices;
    uint64_t *living; /* a bit for each vertex */
    uint32_t vertex_count;
    unsigned shards; /* a power of two */
    list_store *stores;
    bool undirected;
    live_labels labels;
    /* The serial loop's, kept apart from what the jobs read. */
    _Alignas(TEAM_SPACING) uint32_t alive;
    uint64_t edges;
} network;

static inline uint32_t link_vertex(uint32_t link) {
    return link >> 2;
}

/* Bit OUT and bit IN. */
static inline unsigned link_sides(uint32_t link) {
    return link & BOTH_SIDES;
}

/* The same edges, seen from the other end. */
static inline unsigned sides_reversed(unsigned sides) {
    return (sides >> 1 | sides << 1) & BOTH_SIDES;
}

static inline unsigned network_shard(const network *net, uint32_t vertex) {
    return vertex / BLOCK & (net->shards - 1);
}

static inline size_t network_blocks(const network *net) {
    return ((size_t)net->vertex_count + BLOCK - 1) / BLOCK;
}

static inline list_header *network_header(const network_vertex *vertex) {
    return (list_header *)vertex->links - 1;
}

static inline unsigned sketch_bit(uint32_t vertex) {
    return vertex * 0x9E3779B1U / (UINT32_MAX / (64 * SKETCH_WORDS) + 1);
}

static inline void sketch_flip(uint64_t *sketch, uint32_t vertex) {
    sketch[sketch_bit(vertex) / 64] ^= UINT64_C(1) << sketch_bit(vertex) % 64;
}

static inline int32_t sketch_distance(const uint64_t *a, const uint64_t *b) {
    int32_t distance = 0;
    for (unsigned word = 0; word < SKETCH_WORDS; word++) {
        distance += __builtin_popcountll(a[word] ^ b[word]);
    }
    return distance;
}

static inline bool network_alive(const network *net, uint32_t vertex) {
    return net->living[vertex / 64] >> vertex % 64 & 1;
}

/* Whether a link in the list of `owner` still stands for an edge. */
static inline bool link_is_live(const network *net, const network_vertex *owner, uint32_t link) {
    return !owner->drift || (link_sides(link) && network_alive(net, link_vertex(link)));
}

static inline uint32_t network_degree(const network_vertex *vertex) {
    return vertex->degree[OUT] + vertex->degree[IN];
}

/* The place of the first link whose vertex is not below `vertex`. */
static inline uint32_t links_lower_bound(const uint32_t *links, uint32_t count, uint32_t vertex) {
    const uint32_t *base = links;
    for (; count > 1; count -= count / 2) {
        base += base[count / 2 - 1] < vertex << 2 ? count / 2 : 0;
    }
    return (uint32_t)(base - links) + (count && *base < vertex << 2);
}

/* Any thread may ask these two, about live vertices. */

/* The sides on which `from` is joined to `to`. */
unsigned network_sides(const network *net, uint32_t from, uint32_t to);
/* A lower bound on the neighbours that only one of the two has on a side, from their wide sketches.
 */
int64_t network_distance(const network_vertex *a, const network_vertex *b, unsigned side);

/* The label of the edge on one side of `from`. */
static inline uint32_t network_label(const network *net, uint32_t from, uint32_t to,
                                     unsigned side) {
    return live_edge_label(&net->labels, side == OUT ? from : to, side == OUT ? to : from);
}

/* By side, and 0 on a side that the link lacks. */
typedef struct {
    uint32_t at[SIDES];
} link_labels;

static inline link_labels network_link_labels(const network *net, uint32_t from, uint32_t link) {
    uint32_t to = link_vertex(link);
    uint32_t out = link >> OUT & 1 ? network_label(net, from, to, OUT) : 0;
    bool same = net->undirected && link >> OUT & 1;
    return (link_labels){{out, !(link >> IN & 1) ? 0
                               : same            ? out
                                                 : network_label(net, from, to, IN)}};
}

/* For a link that both vertices have. */
static inline bool network_same_labels(const network *net, uint32_t a, uint32_t b, uint32_t link) {
    link_labels ours = network_link_labels(net, a, link);
    link_labels theirs = network_link_labels(net, b, link);
    return ours.at[OUT] == theirs.at[OUT] && ours.at[IN] == theirs.at[IN];
}

/* What a list with this room takes, with a wide sketch to suit this degree. */
size_t network_list_words(const network *net, uint32_t room, uint32_t degree);

/* The next three are for the task that has the shard, and are false when memory runs out. */

/* Sets aside this many words for lists, in one piece. */
bool network_reserve(network *net, unsigned shard, size_t words);
/* Gives a vertex such a list. It keeps its links, and its wide sketch says nothing until it has
 * been tidied. */
bool network_move_list(network *net, uint32_t vertex, uint32_t room, uint32_t degree);
bool network_tidy(network *net, uint32_t vertex);

/* Appends the edges, ascending, and an undirected one from its lower end. False when memory runs
 * out. */
bool network_list_edges(const network *net, edge_array *edges);

void network_free(network *net);

#endif
