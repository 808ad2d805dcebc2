/* The method done slowly and obviously, on an adjacency matrix, for the fast engine to be held to.
 */
#ifndef BUGGE_TESTS_ORACLE_H
#define BUGGE_TESTS_ORACLE_H

#include "network/network.h"
#include "rule/rule.h"

enum { MATRIX_MAX = 160 };

typedef struct {
    uint32_t count;
    bool edge[MATRIX_MAX][MATRIX_MAX];
} matrix;

/* The seed also chooses the density, how many edges are mutual, and how many vertices are hubs or
 * near copies of another. */
void matrix_draw(matrix *graph, uint64_t seed, uint32_t count);
/* The caller frees it. */
bugge_graph *matrix_to_graph(const matrix *graph);
/* From the lists alone. */
void matrix_of_network(matrix *graph, const network *net);

/* Fills `members` with the vertices of a set of bits. Returns how many, or 0 if they are more than
 * RULE_MAX_SIZE or not weakly connected. */
unsigned oracle_members(const matrix *graph, uint32_t set, uint32_t *members);
uint64_t oracle_fragment(const matrix *graph, const uint32_t *members, unsigned size);

typedef struct {
    int64_t edits;
    int64_t dropped; /* boundary edges before, less those after */
} oracle_cost;

oracle_cost oracle_side(const matrix *graph, const uint32_t *members, unsigned size, unsigned side,
                        unsigned mask);

/* The least relabelling, by trying them all. */
rule_key oracle_least_labelling(rule_key rule);

/* Runs `body` in a team with these options, and fails the test if it leaves a message in `fault`. A
 * test cannot fail from inside a team, so it uses EXPECT there. */
typedef struct {
    const char *fault;
    uint64_t seed;
    const bugge_options *options;
    uint64_t checked; /* the body's own count of what it compared */
} trial;

#define EXPECT(trial, condition) \
    ((trial)->fault = (trial)->fault || (condition) ? (trial)->fault : #condition)
/* Returns `checked`. */
uint64_t run_trial(team_body body, const char *settings, uint64_t seed);

#endif
