/* Reads a bucket's live occurrences in order. Serial; the table must not change meanwhile. */
#ifndef BUGGE_TABLE_CURSOR_H
#define BUGGE_TABLE_CURSOR_H

#include "table/bucket.h"

typedef struct {
    bucket *from;
    size_t next_listing;
    listing *listing; /* that holds the occurrence last given */
    uint32_t place;   /* of the next in it */
} bucket_cursor;

static inline bucket_cursor cursor_open(bucket *from) {
    return (bucket_cursor){from, from->first, NULL, 0};
}

/* Moves to the next listing that is live. False at the end. */
bool cursor_advance(bucket_cursor *cursor);

/* Says that all the occurrences so far are about to die, so that no cursor looks at them again. */
static inline void cursor_discard(const bucket_cursor *cursor) {
    cursor->from->first = cursor->next_listing - (cursor->listing != NULL);
}

/* NULL at the end. */
static inline const occurrence *cursor_next(bucket_cursor *cursor) {
    do {
        while (cursor->listing && cursor->place < cursor->listing->count) {
            const occurrence *next = listing_occurrence(cursor->listing, cursor->place++);
            if (!atomic_load_explicit(&next->dead, memory_order_relaxed)) {
                return next;
            }
        }
    } while (cursor_advance(cursor));
    return NULL;
}

#endif
