/* Reads a bucket's occurrences in order, a few ahead of the serial loop, so that what a step needs
 * is in cache when its turn comes. Serial; the table must not merge meanwhile. */
#ifndef BUGGE_EXTRACT_READER_H
#define BUGGE_EXTRACT_READER_H

#include "extract/network.h"
#include "extract/table.h"

enum { READER_DEPTH = 8 };

typedef struct {
    const network *net;
    unsigned size;
    const group *group, *ahead; /* the group being read, and the last one prefetched */
    unsigned place;             /* of the next occurrence in `group` */
    size_t read, given;
    uint32_t members[READER_DEPTH][RULE_MAX_SIZE]; /* by number modulo the depth */
} bucket_reader;

void reader_open(bucket_reader *reader, const bucket *from, const network *net);

/* The members of the next occurrence, until the call after; NULL at the end. It skips some of those
 * that have a dead member. */
const uint32_t *reader_next(bucket_reader *reader);

#endif
