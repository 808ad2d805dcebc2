/* Arrays that may be large and will be filled. Past a small size they ask for huge pages, because
 * on a virtual machine faulting in ordinary ones can cost more than the work done on them. They
 * are released with free(). */
#ifndef BUGGE_BASE_PAGES_H
#define BUGGE_BASE_PAGES_H

#include "base/array.h"

/* As array_alloc and array_zeroed. */
void *pages_alloc(size_t count, size_t size);
void *pages_zeroed(size_t count, size_t size);
/* As pages_zeroed, for an array of which only parts may be used. The rest takes no memory. */
void *pages_sparse(size_t count, size_t size);

/* The slow path of the macro below. */
bool pages_grow(void *items, size_t *capacity, size_t used, size_t wanted, size_t size);

/* As ARRAY_RESERVE, but keeps only the first `count` items. */
#define PAGES_RESERVE(array, wanted)                                        \
    ((size_t)(wanted) <= (array).capacity ||                                \
     pages_grow(&(array).items, &(array).capacity, (array).count, (wanted), \
                sizeof *(array).items))

#endif
