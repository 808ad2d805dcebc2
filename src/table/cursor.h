/* Reads a bucket's occurrences in order, a few ahead of the serial loop, so that what a step needs
 * is in cache when its turn comes. Serial; the table must not merge meanwhile. */
#ifndef BUGGE_TABLE_CURSOR_H
#define BUGGE_TABLE_CURSOR_H

#include "network/network.h"
#include "table/table.h"

enum { CURSOR_DEPTH = 8 };

typedef struct {
    const network *net;
    unsigned size;
    const listing *listing, *ahead; /* the listing being read, and the last one prefetched */
    unsigned place;                 /* of the next occurrence in `listing` */
    size_t read, given;
    uint32_t members[CURSOR_DEPTH][RULE_MAX_SIZE]; /* by number modulo the depth */
} bucket_cursor;

void cursor_open(bucket_cursor *cursor, const bucket *from, const network *net);

/* The members of the next occurrence, until the call after; NULL at the end. It skips some of those
 * that have a dead member. */
const uint32_t *cursor_next(bucket_cursor *cursor);

#endif
