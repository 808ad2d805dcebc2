/* Failing allocations. The linker's --wrap sends the tests' and the library's calls here. */
#include "support/support.h"

#include <errno.h>
#include <pthread.h>
#include <search.h>
#include <stdatomic.h>
#include <stdlib.h>

static atomic_bool watching;
static atomic_size_t made, doomed;

/* The blocks allocated while watching and not yet freed. Blocks that the C library allocated for
 * itself are not among them, so freeing one cannot hide a leak. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *live;
static size_t live_count;

static int compare_addresses(const void *a, const void *b) {
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static bool must_fail(void) {
    if (!watching || made++ != doomed) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

static void *remember(void *block) {
    if (block && watching) {
        pthread_mutex_lock(&lock);
        live_count += tsearch(block, &live, compare_addresses) != NULL;
        pthread_mutex_unlock(&lock);
    }
    return block;
}

static void forget(void *block) {
    if (block && watching) {
        pthread_mutex_lock(&lock);
        live_count -= tdelete(block, &live, compare_addresses) != NULL;
        pthread_mutex_unlock(&lock);
    }
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker dictates these names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_reallocarray(void *block, size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
char *__real_strndup(const char *text, size_t size);
char *__real_strdup(const char *text);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
    return must_fail() ? NULL : remember(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return must_fail() ? NULL : remember(__real_calloc(count, size));
}

void *__wrap_reallocarray(void *block, size_t count, size_t size) {
    if (must_fail()) {
        return NULL;
    }
    forget(block);
    return remember(__real_reallocarray(block, count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    return __wrap_reallocarray(block, 1, size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return must_fail() ? NULL : remember(__real_aligned_alloc(alignment, size));
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    int failure = must_fail() ? ENOMEM : __real_posix_memalign(block, alignment, size);
    remember(failure ? NULL : *block);
    return failure;
}

char *__wrap_strdup(const char *text) {
    return must_fail() ? NULL : remember(__real_strdup(text));
}

char *__wrap_strndup(const char *text, size_t size) {
    return must_fail() ? NULL : remember(__real_strndup(text, size));
}

void __wrap_free(void *block) {
    forget(block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void keep_block(void *block) {
    (void)block;
}

bool fail_one_allocation(fallible_work work, void *context, size_t number, size_t *count) {
    bugge_error error = {""};
    tdestroy(live, keep_block);
    live = NULL;
    live_count = 0;
    made = 0;
    doomed = number;
    watching = true;
    bugge_status status = work(context, &error);
    watching = false;
    *count = made;
    bool ran_out = made > number && status == BUGGE_NO_MEMORY && error.message[0];
    if (status != BUGGE_OK && !ran_out) {
        fail_msg("allocation %zu of %zu: status %d, \"%s\"", number, *count, status, error.message);
    }
    if (live_count) {
        fail_msg("allocation %zu of %zu: %zu blocks leaked", number, *count, live_count);
    }
    return ran_out;
}

size_t fail_each_allocation(fallible_work work, void *context) {
    size_t failures = 0;
    size_t count = 0;
    for (size_t number = 0; number <= count; number++) {
        failures += fail_one_allocation(work, context, number, &count);
    }
    return failures;
}
