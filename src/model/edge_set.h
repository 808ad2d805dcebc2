/* The changing graph of a replay: edges between ports, with constant-time changes, and copying of
 * a port's edges in time linear in their number.
 *
 * A vertex has one port on each side, where its edges leave and where they arrive. Edges name ports
 * and not vertices, so two vertices can trade all the edges of a side by trading ports. */
#ifndef BUGGE_MODEL_EDGE_SET_H
#define BUGGE_MODEL_EDGE_SET_H

#include "graph/labels.h"

enum { SIDE_OUT, SIDE_IN };

/* Links are an index plus one, so that 0 ends a list. A removed edge stays in a port's list until
 * the list is next walked. */
typedef struct {
    uint32_t ports[2], next[2]; /* by side */
    uint32_t stamp : 31;        /* of the last change */
    uint32_t removed : 1;
} linked_edge;

typedef struct {
    uint32_t out, in;
} port_pair;

typedef struct {
    uint32_t first, degree;
} edge_port;

typedef struct {
    uint32_t hash, link;
} edge_slot;

typedef struct {
    ARRAY(linked_edge) edges;
    bool labelled;
    ARRAY(uint32_t) labels; /* beside `edges`, if so */
    uint64_t count;         /* of those not removed */
    edge_port *ports[2];
    edge_slot *slots; /* open addressing */
    size_t slot_count;
    uint64_t salt; /* drawn afresh, so that no file can be made to collide */
} edge_set;

/* Both are false when memory runs out. The set must be freed even then. */
bool edge_set_start(edge_set *set, uint32_t ports, size_t expected_edges, bool labelled);
/* Makes room for the calls below to add `more` edges. */
bool edge_set_reserve(edge_set *set, size_t more);
/* Gives up the means to find an edge. After this, `edges` may only be read. */
void edge_set_freeze(edge_set *set);
void edge_set_free(edge_set *set);

/* Gives the edge a label, or with NO_LABEL removes it, and sets `old` likewise. In a set without
 * labels, adds the edge or removes it. False, with no change, if it was last changed with the same
 * stamp, unless that is 0. */
bool edge_set_put(edge_set *set, port_pair ports, uint32_t label, uint32_t stamp, uint32_t *old);
/* Gives the empty port `to` an edge for each that `from` has. */
void edge_set_copy(edge_set *set, int side, uint32_t from, uint32_t to);
/* Hints that the edge will soon be changed. */
void edge_set_prefetch(const edge_set *set, port_pair ports);

#endif
