/* A binary heap in an ARRAY, with the first item by some order at index 0. The order must be total,
 * so that items come out in one sequence however they went in. */
#ifndef BUGGE_GAIN_HEAP_H
#define BUGGE_GAIN_HEAP_H

#include <stdbool.h>
#include <string.h>

typedef bool heap_order(const void *first, const void *second);

static inline void heap_rise(char *items, size_t count, size_t size, heap_order *before,
                             const void *added) {
    size_t at = count;
    for (; at && before(added, items + (at - 1) / 2 * size); at = (at - 1) / 2) {
        memcpy(items + at * size, items + (at - 1) / 2 * size, size);
    }
    memcpy(items + at * size, added, size);
}

/* Fills the first place from the one just past the heap's end. */
static inline void heap_sink(char *items, size_t count, size_t size, heap_order *before) {
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && before(items + (child + 1) * size, items + child * size);
        if (!before(items + child * size, items + count * size)) {
            break;
        }
        memcpy(items + at * size, items + child * size, size);
    }
    memmove(items + at * size, items + count * size, size);
}

/* The array must have room. `added` is a variable that is not in it. */
#define HEAP_PUSH(heap, before, added) \
    heap_rise((char *)(heap).items, (heap).count++, sizeof *(heap).items, before, &(added))
/* Removes the first item. */
#define HEAP_POP(heap, before) \
    heap_sink((char *)(heap).items, --(heap).count, sizeof *(heap).items, before)

#endif
