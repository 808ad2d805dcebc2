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

/* Returns whether the key is new, and so is now the last entry. */
bool tally_add(tally *tally, tally_key key, uint64_t times);
/* NULL if it was never added. */
tally_entry *tally_find(const tally *tally, tally_key key);
void tally_free(tally *tally);

/* Takes the counts as draws from urns. Each entry's `bits` must be what it costs to spell its value
 * out, and gains its part of the bits of its urn's draws. Returns the sum over the entries. */
exact_bits urn_close(tally *draws);

/* The mean bits of one draw of this value from a closed urn. */
double urn_price(const tally *draws, tally_key key);

#endif
