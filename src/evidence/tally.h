/* Counts of keys, and the urns that the strict count draws them from. One thread may change a
 * tally, or any number may read it. */
#ifndef BUGGE_EVIDENCE_TALLY_H
#define BUGGE_EVIDENCE_TALLY_H

#include "base/array.h"

#include <stdint.h>

/* Bits in units of 2^-24. Sums of these do not depend on their order, and so not on threads. */
typedef int64_t exact_bits;

static inline exact_bits exact_from(double bits) {
    return (exact_bits)(bits * 0x1p24 + (bits < 0 ? -0.5 : 0.5));
}

static inline double exact_value(exact_bits bits) {
    return (double)bits * 0x1p-24;
}

/* log2 of n! */
double factorial_bits(uint64_t n);

static inline unsigned bit_length(uint64_t number) {
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* Of Elias's gamma code. */
static inline double gamma_bits(uint64_t number) {
    return 2.0 * bit_length(number) - 1;
}

/* In an urn, `label` and `context` together say which urn, and `value` what was drawn from it. */
typedef struct {
    uint32_t label;
    uint64_t context, value;
} tally_key;

typedef struct {
    tally_key key;
    uint64_t count;
    double bits; /* starts at 0 */
} tally_entry;

/* Zero is empty. */
typedef struct {
    ARRAY(tally_entry) entries; /* in the order that they were first added */
    uint32_t *slots;            /* open addressing: an entry's index plus one */
    size_t slot_count;          /* a power of two */
    bool failed;                /* memory ran out, and counts have been lost */
} tally;

/* NULL if memory has run out. An entry moves when another is added. */
tally_entry *tally_enter(tally *tally, tally_key key, uint64_t times);
/* The same for a count above 0, and returns whether the key is new, and so now the last entry. */
bool tally_add(tally *tally, tally_key key, uint64_t times);
/* NULL if it was never added. */
tally_entry *tally_find(const tally *tally, tally_key key);
/* Both leave it empty. The first keeps its room, unless that is much more than it needed. */
void tally_clear(tally *tally);
void tally_free(tally *old);

/* Takes the counts as draws from urns. Each entry's `bits` must be what it costs to spell its value
 * out, and gains its part of the bits of its urn's draws. Returns the sum over the entries. */
exact_bits urn_close(tally *draws);
/* The same for urns of the bit lengths of numbers, which it spells in the gamma code. The caller
 * pays for the numbers' low bits. */
exact_bits urn_close_lengths(tally *draws);

/* The mean bits of one draw of this value from a closed urn. */
double urn_price(const tally *draws, tally_key key);

#endif
