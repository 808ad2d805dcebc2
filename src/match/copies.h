/* Finding the copies of patterns. A copy is a set of vertices whose induced subgraph, with its
 * labels, is the pattern. Self-loops play no part.
 *
 * Prepare the graph once, as a host (host.h). Then either count many patterns at once on all
 * threads, or visit the copies of one pattern on the calling thread. Each copy is met once, however
 * symmetric the pattern is, and no result depends on the number of threads.
 *
 * Work is bounded, and is counted in steps. A step looks at one neighbour of one vertex, and takes
 * a few nanoseconds. */
#ifndef BUGGE_MATCH_COPIES_H
#define BUGGE_MATCH_COPIES_H

#include "match/host.h"
#include "match/trie.h"

/* No bound on a count, or on work. */
#define COPIES_UNBOUNDED UINT64_MAX

typedef struct {
    uint64_t most;   /* a count stops here, and is then a lower bound */
    uint64_t effort; /* the steps allowed for each vertex and each edge of a row's graph */
} count_limits;

/* A sparse matrix. A row is a member of the host or, if the trie is rooted, a vertex. Its entries
 * are those from starts[row] up to starts[row + 1], in the order of their columns. An entry of 0
 * copies is there only if it is a lower bound. */
typedef struct {
    uint32_t rows;
    uint64_t *starts;
    uint32_t *columns;
    uint64_t *copies;
    bool *lower_bounds;
} copy_counts;

/* Counts the copies of all the trie's patterns. It is for the body of a team, whose progress it
 * sets. False if the team has halted, as it does when memory runs out. Unless it did, `counts` then
 * has the rows so far. Free them either way. */
bool copies_count(team *team, const host *host, const trie *trie, count_limits limits,
                  copy_counts *counts);
void copy_counts_free(copy_counts *counts);
/* A matrix with no rows. False when memory runs out; free it either way. */
bool copy_counts_empty(copy_counts *counts);

/* `vertices` are the graph's, by the pattern's positions. Returning false ends the visit. */
typedef bool (*copy_visitor)(void *context, const uint32_t *vertices);

typedef struct {
    copy_visitor visit;
    void *context;
    /* Passes over each copy that shares a vertex with one visited before. This is a greedy choice,
     * and is far quicker than to visit all copies and drop some. */
    bool disjoint;
    /* The search from any one vertex, and the whole search, give up after so many steps. */
    uint64_t root_steps, steps;
    /* Unless it is NULL, the team is polled as this thread, and the visit ends if it halts. */
    team *team;
    unsigned thread;
} visit_request;

typedef enum {
    VISIT_COMPLETE,
    VISIT_CUT, /* by a bound, the visitor or the team, so there may be more copies */
    VISIT_NO_MEMORY
} visit_outcome;

/* Visits copies in an order that depends only on the graph and the pattern. Any number of threads
 * may visit one host at once, so several patterns can be the tasks of a job. It takes time linear
 * in the graph's vertices besides its steps. */
visit_outcome copies_visit(const host *host, const pattern *pattern, const visit_request *request);

#endif
