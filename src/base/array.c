#include "base/array.h"

#include <stdint.h>
#include <string.h>

void *array_alloc(size_t count, size_t size) {
    return count > SIZE_MAX / size ? NULL : malloc(MAX(count, 1) * size);
}

void *array_zeroed(size_t count, size_t size) {
    return calloc(MAX(count, 1), size);
}

void *array_copy(const void *items, size_t count, size_t size) {
    void *copy = array_alloc(count, size);
    if (copy && count) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

bool array_grow(void *items, size_t *capacity, size_t wanted, size_t size) {
    size_t larger = MAX(wanted, *capacity + *capacity / 2 + 4);
    if (larger > SIZE_MAX / size) {
        return false;
    }
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    void *grown = realloc(old, larger * size);
    if (!grown) {
        return false;
    }
    memcpy(items, &grown, sizeof grown);
    *capacity = larger;
    return true;
}
