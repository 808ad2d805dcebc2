#include "features/fisher.h"

#include "base/array.h"

#include <math.h>

/* Tables whose chances differ only by rounding are ties. */
static const double LOG_TOLERANCE = 1e-7;
static const double NEGLIGIBLE = 1e-17;

/* The margins of a table, which fix all of it but the holders in the group. */
typedef struct {
    int64_t group, rest, holders;
} margins;

static double log_choose(int64_t from, int64_t count) {
    int sign = 0;
    return lgamma_r((double)from + 1, &sign) - lgamma_r((double)count + 1, &sign) -
           lgamma_r((double)(from - count) + 1, &sign);
}

/* The logarithm of the ways to have `held` holders in the group. */
static double log_ways(margins table, int64_t held) {
    return log_choose(table.group, held) + log_choose(table.rest, table.holders - held);
}

/* The ways of all tables that are above the mode and have at most exp(limit), over exp(limit). */
static double upper_tail(margins table, int64_t above, double limit) {
    const int64_t most = MIN(table.group, table.holders);
    int64_t held = above;
    for (int64_t end = most + 1; held < end;) {
        const int64_t middle = held + (end - held) / 2;
        if (log_ways(table, middle) > limit + LOG_TOLERANCE) {
            held = middle + 1;
        } else {
            end = middle;
        }
    }
    double sum = 0, term = held <= most ? exp(log_ways(table, held) - limit) : 0;
    for (; term > sum * NEGLIGIBLE; held++) {
        sum += term;
        term *= (double)(table.group - held) * (double)(table.holders - held) /
                ((double)(held + 1) * (double)(table.rest - table.holders + held + 1));
    }
    return sum;
}

static double two_sided(presence group, presence rest) {
    const margins table = {group.graphs, rest.graphs, (int64_t)group.holders + rest.holders};
    const margins mirrored = {table.rest, table.group, table.holders};
    const int64_t total = table.group + table.rest;
    const int64_t mode = (table.group + 1) * (table.holders + 1) / (total + 2);
    const double seen = log_ways(table, group.holders);
    if (log_ways(table, mode) <= seen + LOG_TOLERANCE) {
        return 0;
    }
    const double tails =
        upper_tail(table, mode + 1, seen) + upper_tail(mirrored, table.holders - mode + 1, seen);
    return fmin(0, seen + log(tails) - log_choose(total, table.holders));
}

/* Whether a's share stays below b's even if all its unknown graphs are holders. */
static bool is_poorer(presence a, presence b) {
    return ((uint64_t)a.holders + a.unknown) * b.graphs < (uint64_t)b.holders * a.graphs;
}

double fisher_log_p(presence group, presence rest) {
    if (is_poorer(group, rest)) {
        group.holders += group.unknown;
    } else if (is_poorer(rest, group)) {
        rest.holders += rest.unknown;
    } else {
        return 0;
    }
    return two_sided(group, rest);
}
