/* A graph as the matcher reads it.
 *
 * Two vertices are twins if exchanging them changes nothing, as with the leaves of a hub or the
 * inner vertices of a clique. The first of some twins stands for all, and is called a site. The
 * search fills positions with sites, and multiplies by the ways to choose among their twins. So a
 * star of a million leaves is two sites, and a clique is one.
 *
 * Once it is built, any number of threads may read a host. */
#ifndef BUGGE_MATCH_HOST_H
#define BUGGE_MATCH_HOST_H

#include "base/team.h"
#include "graph/graph.h"
#include "match/pattern.h"

/* A link is a neighbour's number, above a bit for each direction in which it is joined. */
enum { HOST_OUT = 1, HOST_IN = 2, HOST_SIDE_BITS = 2 };

enum { HOST_COMPACT_SPAN = 1 << 15 };

typedef struct {
    /* A site's links ascend and lead only to sites, itself included if its twins are joined. */
    uint32_t first_link, links;
    uint32_t label : 31;
    uint32_t
        compact : 1; /* the numbers of its member's sites differ by less than HOST_COMPACT_SPAN */
    uint32_t twins;  /* how many vertices it stands for; 0 if it is not a site */
    uint32_t degree; /* its neighbours in the graph */
    uint32_t next_twin;  /* in ascending order; 0 after the last */
    uint64_t neighbours; /* the union of neighbour_bit over its neighbours */
} host_vertex;

/* One graph of a collection. */
typedef struct {
    uint32_t first_site, sites; /* in host.sites */
    uint64_t size;              /* its vertices and its pairs of neighbours */
} host_member;

typedef struct {
    uint32_t vertex_count, member_count, site_count;
    host_vertex *vertices;
    uint32_t *site_of; /* by vertex */
    uint32_t *links;
    bond *bonds;     /* beside `links`; NULL if edges have no labels */
    uint32_t *sites; /* by member, and then ascending */
    host_member *members;
} host;

/* `member_of` gives each vertex one of `members` numbers, and no edge may join two members. If it
 * is NULL, the graph is one member. The host keeps neither. This is for the body of a team. False
 * if the team has halted, as it does when memory runs out. Free the host either way. */
bool host_build(team *team, const bugge_graph *graph, const uint32_t *member_of, uint32_t members,
                host *host);
void host_free(host *host);

static inline uint32_t host_neighbour(const host *host, uint32_t link) {
    return host->links[link] >> HOST_SIDE_BITS;
}

static inline bond host_bond(const host *host, uint32_t link) {
    const bond sides = host->links[link];
    return host->bonds ? host->bonds[link] : (sides & HOST_OUT) | (sides & HOST_IN) << 31;
}

/* The first of a vertex's links to a neighbour that is not below `least`, or the end of them. */
static inline uint32_t host_seek(const host *host, const host_vertex *from, uint32_t least) {
    uint32_t link = from->first_link;
    for (uint32_t left = from->links; left;) {
        const uint32_t half = left / 2;
        const bool below = host_neighbour(host, link + half) < least;
        link += below ? left - half : 0;
        left = half;
    }
    return link;
}

/* The bond from one site to another, or between two twins of one. */
static inline bond host_bond_between(const host *host, uint32_t from, uint32_t to) {
    const host_vertex *vertex = &host->vertices[from];
    const uint32_t link = host_seek(host, vertex, to);
    const bool found =
        link < vertex->first_link + vertex->links && host_neighbour(host, link) == to;
    return found ? host_bond(host, link) : 0;
}

#endif
