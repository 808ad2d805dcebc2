#include "table/cursor.h"

#include "base/prefetch.h"

enum { LOOK_AHEAD = 6 };

bool cursor_advance(bucket_cursor *cursor) {
    bucket *from = cursor->from;
    const patch_place *places = from->listings.items;
    size_t count = from->listings.count;
    cursor->place = 0;
    cursor->listing = NULL;
    while (!cursor->listing && cursor->next_listing < count) {
        size_t index = cursor->next_listing++;
        patch_place near = places[MIN(index + LOOK_AHEAD, count - 1)];
        prefetch(places[MIN(index + 2 * LOOK_AHEAD, count - 1)].patch);
        if (near.patch->words) {
            prefetch(near.patch->words + near.offset);
            prefetch((const listing *)(near.patch->words + near.offset) + 1);
        }
        cursor->listing = live_listing(places[index]);
        from->first += !cursor->listing && from->first == index;
    }
    return cursor->listing;
}
