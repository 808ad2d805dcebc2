/* Rankings as text or JSON. */
#ifndef BUGGE_INTERESTING_WRITE_H
#define BUGGE_INTERESTING_WRITE_H

#include "interesting/ensemble.h"

enum { MAX_ENSEMBLES = 2 };

/* Ranks each ensemble, and marks one with fewer than `wanted` samples as incomplete. Writes nothing
 * if memory runs out. Follows the options "format" and "top". */
bugge_status write_rankings(const ensemble *groups, size_t group_count, uint64_t wanted,
                            const bugge_options *options, FILE *stream, bugge_error *error);

#endif
