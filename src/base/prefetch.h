/* Asking for memory before it is needed. */
#ifndef BUGGE_BASE_PREFETCH_H
#define BUGGE_BASE_PREFETCH_H

/* gcc takes a function that only calls __builtin_prefetch to have no effect, and may drop the calls
 * to it. The empty statement counts as one. */
static inline void prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}

#endif
