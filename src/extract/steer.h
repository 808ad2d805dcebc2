/* How far each round reaches: the *level* of its scan, and the *quota* of its batch.
 *
 * The level is the highest cost that a scan stores. It stands for the paper's c_best + 1, and is
 * fixed for each scan so that no thread's findings steer another's.
 *
 * One more edit makes the exact search several times as long, and often finds only rules that are
 * too rare to win. So in a large graph a sample of the vertices, the *scouts*, search one edit
 * ahead. What they find competes in the table, and the level follows when it wins, or when even a
 * smaller set could.
 *
 * The quota is how many vertices and edges a batch should remove, so that each rescan has enough to
 * do in parallel. On a lattice one step with edits starts a long chain of cheaper ones, and each
 * further start is a loss. So steps with edits earn their quota only by *stalls*: batches that had
 * to begin dearer than the one before, which show that such chains are short in this graph. A long
 * wait counts as a stall too, or one chain would take a round for every step in a graph of any
 * size.
 *
 * All of this is serial. */
#ifndef BUGGE_EXTRACT_STEER_H
#define BUGGE_EXTRACT_STEER_H

#include "table/select.h"

typedef struct {
    const policy *policy;
    bool automatic; /* --batch auto. Otherwise there is no quota, and the level follows c_best */
    uint64_t first_size; /* the input's vertices and edges */
    bool scouted;        /* some roots are scouts */
    uint32_t stalls, batches;
    int32_t last_cost; /* at which the last batch began */
} steering;

/* One batch's quotas, and what it has taken. */
typedef struct {
    uint64_t free_quota, edited_quota;
    int32_t c_best;
    int32_t dearest, dearest_smallest; /* the highest cost taken, and that among sets of kmin */
    int32_t dearest_emptied;           /* and that of a bucket which it took to its end */
    bool ran_out;                      /* of choices, before it had met its quota */
} batch_course;

static inline int32_t bucket_cost(const policy *policy, const bucket *priced) {
    return policy_cost_of(policy, priced->rule->key, priced->price);
}

/* One vertex in how many is to be a scout, or 0 for none. */
uint32_t steer_scout_share(const steering *steer, uint32_t vertices);

/* Into how many stripes a slice of this weight splits its pairs: see table/findings.h. */
unsigned steer_stripes(const steering *steer, int32_t level, uint64_t weight);

/* Whether a cheap occurrence above the level could beat this score. */
bool steer_should_widen(const steering *steer, int32_t level, score best);

/* The level that it takes to be sure of the table's best choice. */
int32_t steer_level_for(const steering *steer, int32_t level, choice best);

/* For a batch that begins with this choice, on a graph with `size` vertices and edges left. */
batch_course steer_open_batch(steering *steer, choice first, uint64_t size);

static inline uint64_t steer_quota(const batch_course *course, int32_t cost) {
    return cost == 0 ? course->free_quota : course->edited_quota;
}

/* Notes that the batch has taken steps from this bucket. */
void steer_took(const steering *steer, batch_course *course, const bucket *from);

/* The level of the scan that follows the batch. */
int32_t steer_level_after(const steering *steer, int32_t level, const batch_course *course);

#endif
