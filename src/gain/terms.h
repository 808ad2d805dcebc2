/* The terms of the strict count, as changes to a ledger. Each adds its exact effect to the ledger's
 * bits, so after any steps those agree with src/evidence, which counts a whole model at once.
 * docs/evidence.md defines the words. */
#ifndef BUGGE_GAIN_TERMS_H
#define BUGGE_GAIN_TERMS_H

#include "gain/ledger.h"
#include "network/network.h"

/* Input vertex v is node 2v, and the group of step s is node 2s + 1. */
#define NO_NODE UINT32_MAX

/* A node as it stands. A change writes a new record, so that undoing it is one assignment. */
typedef struct {
    uint64_t rule, place; /* hashes; 0 for an input vertex, and for a root */
    uint32_t label, component;
    uint32_t ends[SIDES]; /* its positive loose edges, with a mutual one on both sides */
    uint32_t kinds;
    bool has_degree;
    stub_total stubs[]; /* ascending */
} node_record;

typedef struct {
    uint32_t source, target; /* nodes */
    uint32_t label;
    bool negative;
} loose_edge;

/* Fills an empty main ledger from a network with no steps. False if the team has halted, as it does
 * when memory runs out. For the team's body. */
bool terms_start(ledger *main, const network *net, team *team);

static inline uint32_t terms_port(const ledger *book, uint32_t vertex, unsigned side) {
    return (uint32_t)(ledger_read(book, vertex_cell(vertex, CELL_PORTS)) >> 32 * side);
}

static inline uint64_t record_cell(uint32_t node) {
    return vertex_cell(node / 2, node % 2 ? CELL_GROUP_RECORD : CELL_RECORD);
}

/* Valid until the ledger changes. */
static inline const node_record *terms_node(const ledger *book, uint32_t node) {
    size_t at = ledger_read(book, record_cell(node));
    size_t first = book->main ? book->main->records.count : 0;
    return (const node_record *)(at < first ? book->main->records.items + at
                                            : book->records.items + (at - first));
}

/* How many roots and positive loose edges a component has. A mutual edge counts as two. */
uint64_t terms_roots(const ledger *book, uint32_t component);
uint64_t terms_edges(const ledger *book, uint32_t component);

/* How many times an edge stands. */
int64_t terms_count_edge(const ledger *book, loose_edge edge);

/* Adds a loose edge, or with a `change` of -1 removes it. Both ends must then be settled. */
void terms_change_edge(ledger *book, loose_edge edge, int change);

/* Brings a node's degree up to date. Unless `place` is 0, the node is a root and is given it. */
void terms_settle(ledger *book, uint32_t node, uint64_t place);

/* Adds the group of the next step as a root with no edges, and returns its node. */
uint32_t terms_add_group(ledger *book, const node_record *group, int64_t rule_bits);

#endif
