/* Bit streams for the model file: the low bit of each field and of each byte comes first. A failure
 * is remembered and makes later calls harmless, so callers check once. */
#ifndef BUGGE_STORE_MODEL_BITS_H
#define BUGGE_STORE_MODEL_BITS_H

#include "base/array.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    ARRAY(unsigned char) bytes;
    uint64_t pending; /* the bits of the unfinished byte */
    unsigned pending_count;
    bool failed; /* memory ran out */
} bit_writer;

typedef struct {
    const unsigned char *bytes;
    uint64_t at, end; /* in bits */
    bool failed;      /* the bits ran out, or made no sense */
} bit_reader;

enum { BITS_AT_ONCE = 56 };

static inline uint64_t low_bits(uint64_t value, unsigned width) {
    return value & ((UINT64_C(1) << width) - 1);
}

static inline unsigned bit_length(uint64_t value) {
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static inline void put_short(bit_writer *out, uint64_t value, unsigned width) {
    if (out->failed || !ARRAY_RESERVE(out->bytes, out->bytes.count + sizeof value)) {
        out->failed = true;
        return;
    }
    out->pending |= low_bits(value, width) << out->pending_count;
    out->pending_count += width;
    uint64_t stored = htole64(out->pending);
    memcpy(out->bytes.items + out->bytes.count, &stored, sizeof stored);
    out->bytes.count += out->pending_count / 8;
    out->pending >>= out->pending_count & ~7U;
    out->pending_count %= 8;
}

static inline uint64_t get_short(bit_reader *in, unsigned width) {
    if (in->failed || in->end - in->at < width) {
        in->failed = true;
        return 0;
    }
    uint64_t stored = 0;
    size_t left = in->end / 8 - in->at / 8;
    if (left >= sizeof stored) {
        memcpy(&stored, in->bytes + in->at / 8, sizeof stored);
    } else {
        memcpy(&stored, in->bytes + in->at / 8, left);
    }
    uint64_t value = low_bits(le64toh(stored) >> in->at % 8, width);
    in->at += width;
    return value;
}

/* A field of 0 to 64 bits. */
static inline void put_bits(bit_writer *out, uint64_t value, unsigned width) {
    put_short(out, value, MIN(width, BITS_AT_ONCE));
    if (width > BITS_AT_ONCE) {
        put_short(out, value >> BITS_AT_ONCE, width - BITS_AT_ONCE);
    }
}

static inline uint64_t get_bits(bit_reader *in, unsigned width) {
    uint64_t value = get_short(in, MIN(width, BITS_AT_ONCE));
    return width > BITS_AT_ONCE ? value | get_short(in, width - BITS_AT_ONCE) << BITS_AT_ONCE
                                : value;
}

/* Elias's gamma code of value + 1: a 0 for each bit below its top one, a 1, then those bits.
 * The value is below 2^55. */
static inline void put_count(bit_writer *out, uint64_t value) {
    unsigned width = bit_length((value + 1) / 2);
    put_short(out, UINT64_C(1) << width, width + 1);
    put_short(out, value + 1, width);
}

static inline uint64_t get_count(bit_reader *in) {
    unsigned width = 0;
    while (!get_short(in, 1) && !in->failed) {
        in->failed = ++width > BITS_AT_ONCE;
    }
    uint64_t low = get_short(in, width);
    return in->failed ? 0 : (UINT64_C(1) << width | low) - 1;
}

#endif
