/* A graph that grows by rules. One thread at a time.
 *
 * Edges join ports, and each vertex holds one port for each direction. A rule that hands a vertex's
 * edges to another member swaps two ports, so a step costs only the edges that it makes. An
 * undirected graph holds and counts each edge in both directions. Labels are 0 if there are none.
 */
#ifndef BUGGE_GENERATE_GROWTH_H
#define BUGGE_GENERATE_GROWTH_H

#include "graph/graph.h"
#include "rule/rule.h"

typedef enum { WAY_IN, WAY_OUT } edge_way;
enum { WAYS = 2 };

static inline unsigned rule_mask(rule_key rule, edge_way way) {
    return way == WAY_IN ? rule.in : rule.out;
}

/* How many times the rule copies each of a vertex's edges in that direction. */
static inline unsigned rule_copies(rule_key rule, edge_way way) {
    return (unsigned)__builtin_popcount(rule_mask(rule, way) & (rule_mask(rule, way) - 1));
}

typedef struct {
    uint32_t port;   /* the far one, of the other direction */
    uint32_t mirror; /* where that port lists this edge */
    uint32_t label;
} growth_link;

typedef struct {
    growth_link *links;
    uint32_t count, capacity;
    uint32_t vertex;
} growth_port;

typedef struct {
    uint32_t vertices;
    uint64_t edges;
    bool undirected;
    uint32_t *labels; /* by vertex; the caller's to set */
    uint32_t *port_of[WAYS];
    growth_port *ports[WAYS];
} growth;

/* Every vertex that it will ever have, with no edges. A function that returns false has run out of
 * memory, and the graph may then only be freed. */
bool growth_start(growth *graph, uint32_t vertices, bool undirected);
void growth_free(growth *graph);

static inline growth_port *growth_port_at(const growth *graph, edge_way way, uint32_t vertex) {
    return &graph->ports[way][graph->port_of[way][vertex]];
}

static inline uint32_t growth_degree(const growth *graph, edge_way way, uint32_t vertex) {
    return growth_port_at(graph, way, vertex)->count;
}

/* `index` is below the degree. The order is arbitrary, but depends only on the calls made. */
static inline uint32_t growth_neighbour(const growth *graph, edge_way way, uint32_t vertex,
                                        uint32_t index) {
    return graph->ports[!way][growth_port_at(graph, way, vertex)->links[index].port].vertex;
}

/* These name an edge by one end, its direction as seen from there, and the other end. Looking for
 * one takes time in the smaller of the two degrees. */

/* NO_LABEL if the edge is absent. */
uint32_t growth_label(const growth *graph, edge_way way, uint32_t vertex, uint32_t other);
/* The edge must be absent. */
bool growth_add(growth *graph, edge_way way, uint32_t vertex, uint32_t other, uint32_t label);
/* Whether it was there. */
bool growth_remove(growth *graph, edge_way way, uint32_t vertex, uint32_t other);

/* Replaces members[old] by the rule's fragment on `members`, of which the others have no edges.
 * Under an empty mask, members[old] keeps whatever edges it has. `labels` may be NULL. */
bool growth_expand(growth *graph, rule_key rule, const rule_labels *labels, const uint32_t *members,
                   unsigned old);

/* The graph, with vertices named by number and labels from `table`. Free it even on failure. */
bugge_status growth_finish(const growth *graph, const label_table *table,
                           const bugge_options *options, bugge_graph **result, bugge_error *error);

#endif
