#include "table/cursor.h"

#include "base/prefetch.h"

enum { LOOK_AHEAD = 4, LINE = 64, MOST_LINES = 8 };

/* A patch, its listing and the occurrences each lead to the next, so they are asked for in turn. */
static void prefetch_ahead(const patch_place *places, size_t index, size_t last) {
    patch_place far = places[MIN(index + 2 * LOOK_AHEAD, last)];
    const listing *near = live_listing(places[MIN(index + LOOK_AHEAD / 2, last)]);
    prefetch(places[MIN(index + 4 * LOOK_AHEAD, last)].patch);
    if (far.patch->words) {
        prefetch(far.patch->words + far.offset);
        prefetch((const listing *)(far.patch->words + far.offset) + 1);
    }
    if (near) {
        const char *first = (const char *)(near + 1);
        size_t bytes = (size_t)((const char *)listing_occurrence(near, near->count) - first);
        for (size_t at = LINE; at < MIN(bytes + LINE - 1, MOST_LINES * LINE); at += LINE) {
            prefetch(first + MIN(at, bytes - 1));
        }
    }
}

bool cursor_advance(bucket_cursor *cursor) {
    bucket *from = cursor->from;
    const patch_place *places = from->listings.items;
    size_t count = from->listings.count;
    cursor->place = 0;
    cursor->listing = NULL;
    while (!cursor->listing && cursor->next_listing < count) {
        size_t index = cursor->next_listing++;
        prefetch_ahead(places, index, count - 1);
        cursor->listing = live_listing(places[index]);
        from->first += !cursor->listing && from->first == index;
    }
    return cursor->listing;
}
