/* Many patterns as one tree of choices, so that the search for what they share is made once.
 *
 * A node at depth d fills position d of every pattern below it, in the order that order.h gives.
 * Its children are grouped in forks, by which earlier positions their vertex is joined to, since
 * one pass over a list of neighbours serves a whole fork.
 *
 * Once it is finished, any number of threads may read a trie. */
#ifndef BUGGE_MATCH_TRIE_H
#define BUGGE_MATCH_TRIE_H

#include "base/array.h"
#include "match/order.h"

#define TRIE_NONE UINT32_MAX

/* Nodes and forks alternate on each path, and share one array. Entry 0 is the fork of all first
 * positions. */
typedef struct {
    uint64_t joins;                 /* the earlier positions that are joined to the new one */
    uint32_t first_child, children; /* side by side; a fork's are sorted by label */
    uint32_t parent;
    uint32_t patterns; /* how many end here or below */

    /* The rest are for nodes. */
    uint32_t label;
    uint32_t first_bond; /* in trie.bonds: from each of `joins` to the new position */
    /* What all the patterns below ask of the vertex, as in host_vertex. */
    uint64_t neighbours;
    uint8_t degree;
    uint8_t after;      /* as in pattern_order */
    uint32_t first_end; /* in trie.ends, or TRIE_NONE */
} trie_entry;

/* A pattern's last node. */
typedef struct {
    uint32_t column, node;
    uint32_t next_here; /* another end at that node, or TRIE_NONE */
} trie_end;

/* Zero is the empty trie. */
typedef struct {
    /* Set this before adding a pattern, to count the copies that hold each vertex. A pattern is
     * then entered once for each kind of position that the vertex could have in it. */
    bool rooted;
    ARRAY(trie_entry) entries;
    ARRAY(bond) bonds;
    ARRAY(trie_end) ends;
    ARRAY(uint32_t) columns;  /* the first end of each; the rest follow it */
    ARRAY(uint32_t) siblings; /* until it is finished, these chain each entry's children */
} trie;

/* The pattern must be connected, and becomes the next column, counting from 0. All are false when
 * memory runs out, and the trie can then only be freed. */
bool trie_add(trie *trie, const pattern *pattern);
/* A column that has no copies, whatever the graph. */
bool trie_skip(trie *trie);
/* Call it once, after the last pattern. */
bool trie_finish(trie *trie);
void trie_free(trie *trie);

#endif
