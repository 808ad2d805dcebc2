/* The method done slowly and obviously, on an adjacency matrix, for the fast engine to be held to.
 */
#ifndef BUGGE_TESTS_ORACLE_H
#define BUGGE_TESTS_ORACLE_H

#include "network/network.h"
#include "rule/labelled.h"

enum { MATRIX_MAX = 160, MATRIX_LABELS = 3 };

/* A set of these. */
enum { STYLE_UNDIRECTED = 1, STYLE_VERTEX_LABELS = 2, STYLE_EDGE_LABELS = 4, STYLES = 8 };

typedef struct {
    uint32_t count;
    unsigned style;
    bool edge[MATRIX_MAX][MATRIX_MAX];
    /* Numbered as in its graph, and 0 where there are none. */
    uint32_t vertex_label[MATRIX_MAX], edge_label[MATRIX_MAX][MATRIX_MAX];
} matrix;

/* A seed that draws a graph of this style. The plain ones draw directed graphs without labels. */
static inline uint64_t styled(uint64_t seed, uint64_t style) {
    return seed | style << 32;
}

/* Each style but the plain one in turn. */
static inline uint64_t variously_styled(uint64_t seed) {
    return styled(seed, 1 + seed % (STYLES - 1));
}

/* The seed also chooses the density, how many edges are mutual, how many vertices are hubs or near
 * copies of another, and how mixed the labels are. */
void matrix_draw(matrix *graph, uint64_t seed, uint32_t count);
/* The caller frees it. */
bugge_graph *matrix_to_graph(const matrix *graph);
/* From the lists alone. */
void matrix_of_network(matrix *graph, const network *net);

/* Fills `members` with the vertices of a set of bits. Returns how many, or 0 if they are more than
 * RULE_MAX_SIZE or not weakly connected. */
unsigned oracle_members(const matrix *graph, uint32_t set, uint32_t *members);
uint64_t oracle_fragment(const matrix *graph, const uint32_t *members, unsigned size);
rule_labels oracle_labels(const matrix *graph, const uint32_t *members, unsigned size);

/* The label of the edge on one side of a member, or NO_LABEL if there is none. */
uint32_t oracle_edge(const matrix *graph, uint32_t member, uint32_t other, unsigned side);
/* The label that an outside vertex's edges to the mask end with, or NO_LABEL if they are deleted.
 * Adds the edits that this takes. */
uint32_t oracle_fate(const matrix *graph, const uint32_t *members, unsigned size, uint32_t other,
                     unsigned side, unsigned mask, int64_t *edits);

typedef struct {
    int64_t edits;
    int64_t dropped; /* boundary edges before, less those after */
} oracle_cost;

oracle_cost oracle_side(const matrix *graph, const uint32_t *members, unsigned size, unsigned side,
                        unsigned mask);

/* From a sum over both sides. */
static inline int64_t oracle_once(const matrix *graph, int64_t sum) {
    return graph->style & STYLE_UNDIRECTED ? sum / 2 : sum;
}

/* A rule whose labels are all 0 has none. */
typedef struct {
    rule_key key;
    rule_labels labels;
} whole_rule;

int compare_whole_rules(const whole_rule *a, const whole_rule *b);
whole_rule normal_whole_rule(whole_rule rule);
/* As rule_reorder. */
whole_rule oracle_reorder(const whole_rule *rule, const uint8_t *order);
/* The least of its orders, by trying them all. */
whole_rule oracle_least_order(whole_rule rule);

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
