/* Allocation and growable arrays. Whatever these return is released with free(). */
#ifndef BUGGE_BASE_ARRAY_H
#define BUGGE_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* NULL on failure or overflow, and never for a count of 0. */
void *array_alloc(size_t count, size_t size);
void *array_zeroed(size_t count, size_t size);
void *array_copy(const void *items, size_t count, size_t size);

/* Zero is the empty array. */
#define ARRAY(type)             \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* The slow path of the macros below. `items` points to the array's pointer. */
bool array_grow(void *items, size_t *capacity, size_t wanted, size_t size);

/* Both are false when memory runs out, and then leave the array as it was. */
#define ARRAY_RESERVE(array, wanted)         \
    ((size_t)(wanted) <= (array).capacity || \
     array_grow(&(array).items, &(array).capacity, (wanted), sizeof *(array).items))
#define ARRAY_PUSH(array, ...)                    \
    (ARRAY_RESERVE((array), (array).count + 1) && \
     ((array).items[(array).count] = (__VA_ARGS__), (array).count++, true))
/* Makes an empty array a copy of `length` items. False when memory runs out. */
#define ARRAY_ASSIGN(array, from, length)                                     \
    (((array).items = array_copy((from), (length), sizeof *(array).items)) && \
     ((array).count = (array).capacity = (length), true))

#define COUNT_OF(fixed) (sizeof(fixed) / sizeof *(fixed))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
