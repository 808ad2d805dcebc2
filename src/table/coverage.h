/* How many listings cover each vertex, so as to count the distinct vertices of a bucket. Zero is
 * empty. One thread at a time. */
#ifndef BUGGE_TABLE_COVERAGE_H
#define BUGGE_TABLE_COVERAGE_H

#include "table/patch.h"

typedef struct {
    uint32_t vertex, listings; /* a free slot has no listings */
} coverage_slot;

typedef struct {
    coverage_slot *slots;
    uint32_t vertices; /* distinct */
    uint32_t bits;     /* there are 2^bits slots */
} coverage;

/* Both take the vertices at some places of a patch. Adding is false when memory runs out. */
bool coverage_add(coverage *counts, const patch *patch, uint64_t places);
void coverage_remove(coverage *counts, const patch *patch, uint64_t places);

/* Leaves it empty. */
void coverage_free(coverage *counts);

#endif
