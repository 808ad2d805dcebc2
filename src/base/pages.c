#include "base/pages.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, WORTH_A_PAGE = 256 << 10 };

/* The bytes to allocate, or 0 on overflow. */
static size_t rounded(size_t count, size_t size) {
    if (count > (SIZE_MAX - HUGE_PAGE) / size) {
        return 0;
    }
    size_t bytes = MAX(count, 1) * size;
    return bytes < WORTH_A_PAGE ? bytes : (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *pages_alloc(size_t count, size_t size) {
    size_t bytes = rounded(count, size);
    if (bytes < HUGE_PAGE) {
        return array_alloc(count, size);
    }
    void *block = NULL;
    if (posix_memalign(&block, HUGE_PAGE, bytes) != 0) {
        return NULL;
    }
    (void)madvise(block, bytes, MADV_HUGEPAGE); /* only advice */
    return block;
}

void *pages_zeroed(size_t count, size_t size) {
    void *block = pages_alloc(count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *pages_sparse(size_t count, size_t size) {
    char *block = array_zeroed(count, size);
    /* Only a large array can afford to clear a whole huge page for one item. */
    if (block && count * size >= 8 * HUGE_PAGE) {
        size_t skipped = -(uintptr_t)block % HUGE_PAGE;
        (void)madvise(block + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE,
                      MADV_HUGEPAGE);
    }
    return block;
}

bool pages_grow(void *items, size_t *capacity, size_t used, size_t wanted, size_t size) {
    size_t larger = rounded(MAX(wanted, 2 * *capacity + 4), size) / size;
    void *grown = larger ? pages_alloc(larger, size) : NULL;
    if (!grown) {
        return false;
    }
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    if (used) {
        memcpy(grown, old, used * size);
    }
    free(old);
    memcpy(items, &grown, sizeof grown);
    *capacity = larger;
    return true;
}
