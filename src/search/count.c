/* Counts connected sets by include and exclude, in parallel by root.
 *
 * A set belongs to its vertex with the most neighbours, so a hub is
 * seldom added to a set. The largest sets are never visited: there is one for each candidate. */
#include "base/machine.h"
#include "base/status.h"
#include "network/build.h"
#include "rule/rule.h"

#include <stdatomic.h>
#include <string.h>

enum { POLL_EVERY = 1 << 16 };

typedef struct {
    _Alignas(TEAM_SPACING) uint64_t sets[RULE_MAX_SIZE + 1];
    ARRAY(uint32_t) candidates;
    uint64_t *seen; /* a bit for each vertex that has been a candidate on this branch */
    uint64_t work;
} counter;

typedef struct {
    const bugge_graph *graph;
    unsigned kmax, threads;
    team *team;
    network net;
    counter *counters;
    _Atomic uint64_t roots_done;
} census;

static bool comes_after(const network *net, uint32_t vertex, uint32_t root) {
    uint32_t count = net->vertices[vertex].count;
    return count < net->vertices[root].count ||
           (count == net->vertices[root].count && vertex > root);
}

static void flip(counter *own, uint32_t vertex) {
    own->seen[vertex / 64] ^= UINT64_C(1) << vertex % 64;
}

/* Counts the extensions of a set of `size` vertices whose newest is `vertex`, by the candidates
 * from `next` on and by that vertex's new neighbours. */
static bool count_from(census *job, unsigned thread, uint32_t root, uint32_t vertex, unsigned size,
                       size_t next) {
    counter *own = &job->counters[thread];
    const network_vertex *newest = &job->net.vertices[vertex];
    size_t first_new = own->candidates.count;
    if (!ARRAY_RESERVE(own->candidates, first_new + newest->count)) {
        return team_out_of_memory(job->team);
    }
    size_t end = first_new;
    for (uint32_t i = 0; i < newest->count; i++) {
        uint32_t other = link_vertex(newest->links[i]);
        own->candidates.items[end] = other;
        end += ~own->seen[other / 64] >> other % 64 & comes_after(&job->net, other, root);
    }
    own->sets[size + 1] += end - next;
    own->work += newest->count + 1;
    if (own->work >= POLL_EVERY) {
        own->work = 0;
        if (thread == 0) {
            team_progress(job->team, job->roots_done, job->net.vertex_count, 0);
        }
        if (!team_poll(job->team, thread)) {
            return false;
        }
    }
    if (size + 1 == job->kmax) {
        return true;
    }
    own->candidates.count = end;
    for (size_t i = first_new; i < end; i++) {
        flip(own, own->candidates.items[i]);
    }
    for (; next < end; next++) {
        if (!count_from(job, thread, root, own->candidates.items[next], size + 1, next + 1)) {
            return false;
        }
    }
    for (size_t i = first_new; i < end; i++) {
        flip(own, own->candidates.items[i]);
    }
    own->candidates.count = first_new;
    return true;
}

static void count_root(void *context, size_t root, unsigned thread) {
    census *job = context;
    counter *own = &job->counters[thread];
    own->seen =
        own->seen ? own->seen : array_zeroed(job->net.vertex_count / 64 + 1, sizeof *own->seen);
    if (!own->seen) {
        (void)team_out_of_memory(job->team);
    }
    if (own->seen && !team_halted(job->team)) {
        (void)count_from(job, thread, (uint32_t)root, (uint32_t)root, 1, 0);
    }
    if (root % 64 == 63) {
        job->roots_done += 64;
    }
}

static void count_all(team *team, void *context) {
    census *job = context;
    job->team = team;
    if (network_build(&job->net, job->graph, team, NULL)) {
        (void)team_poll(team, 0);
        double seconds = 1e-8 * (double)(job->net.edges << 2 * (job->kmax - 2));
        team_for(team, (team_job){.run = count_root,
                                  .context = job,
                                  .count = job->net.vertex_count,
                                  .seconds = seconds});
    }
    network_free(&job->net);
}

bugge_status bugge_count_sets(const bugge_graph *graph, const bugge_options *given, uint64_t *sets,
                              size_t capacity, bugge_error *error) {
    bugge_options options;
    bugge_status status = options_resolve(given, &options, error);
    if (status != BUGGE_OK) {
        return status;
    }
    census job = {graph, (unsigned)options.model.kmax, .threads = machine_threads(options.threads)};
    if (capacity <= job.kmax) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "counts up to kmax %u need %u entries, not %zu",
                    job.kmax, job.kmax + 1, capacity);
    }
    job.counters = aligned_alloc(_Alignof(counter), job.threads * sizeof *job.counters);
    if (!job.counters) {
        return FAIL_NO_MEMORY(error);
    }
    memset(job.counters, 0, job.threads * sizeof *job.counters);
    memset(sets, 0, capacity * sizeof *sets);
    status = team_run(&options, job.threads, "count", count_all, &job, error);
    for (counter *own = job.counters; own < job.counters + job.threads; own++) {
        for (uint64_t size = options.model.kmin; size <= job.kmax; size++) {
            sets[size] += own->sets[size];
        }
        free(own->candidates.items);
        free(own->seen);
    }
    free(job.counters);
    return status;
}
