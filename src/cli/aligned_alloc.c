/* conda-forge's jemalloc replaces free but not aligned_alloc, whose blocks it then cannot free.
 * This one serves the program's own code, from whichever allocator has replaced the rest. */
#include <stdlib.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the header's are reserved */
void *aligned_alloc(size_t alignment, size_t size) {
    void *block = NULL;
    return posix_memalign(&block, alignment, size) == 0 ? block : NULL;
}
