#include "evidence/tally.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

enum { FIRST_SLOTS = 64 };

/* lgamma itself writes to a global. */
static double gamma_function_bits(double x) {
    int sign = 0;
    return lgamma_r(x, &sign) * M_LOG2E;
}

double factorial_bits(uint64_t n) {
    /* Most counts are small. The compiler works these out. */
    const double small[] = {0, 0, 1, log2(6), log2(24), log2(120), log2(720), log2(5040)};
    return n < COUNT_OF(small) ? small[n] : gamma_function_bits((double)n + 1);
}

static uint32_t *slot_of(const tally *tally, tally_key key) {
    uint64_t hash =
        mix64(key.value + key.context * 0x9E3779B97F4A7C15U + key.label * 0xD1B54A32D192ED03U);
    for (;; hash++) {
        uint32_t *slot = &tally->slots[hash & (tally->slot_count - 1)];
        if (!*slot) {
            return slot;
        }
        const tally_key *held = &tally->entries.items[*slot - 1].key;
        if (held->value == key.value && held->context == key.context && held->label == key.label) {
            return slot;
        }
    }
}

/* Keeps the slots at most half full with one more entry. */
static bool make_room(tally *tally) {
    size_t count = tally->entries.count;
    if (2 * count < tally->slot_count) {
        return true;
    }
    size_t wanted = MAX(FIRST_SLOTS, 2 * tally->slot_count);
    uint32_t *slots = wanted <= UINT32_MAX ? array_zeroed(wanted, sizeof *slots) : NULL;
    if (!slots || !ARRAY_RESERVE(tally->entries, wanted / 2)) {
        free(slots);
        return false;
    }
    free(tally->slots);
    tally->slots = slots;
    tally->slot_count = wanted;
    for (size_t i = 0; i < count; i++) {
        *slot_of(tally, tally->entries.items[i].key) = (uint32_t)i + 1;
    }
    return true;
}

tally_entry *tally_enter(tally *tally, tally_key key, uint64_t times) {
    if (tally->failed || !make_room(tally)) {
        tally->failed = true;
        return NULL;
    }
    uint32_t *slot = slot_of(tally, key);
    if (!*slot) {
        tally->entries.items[tally->entries.count++] = (tally_entry){key, 0, 0};
        *slot = (uint32_t)tally->entries.count;
    }
    tally->entries.items[*slot - 1].count += times;
    return &tally->entries.items[*slot - 1];
}

bool tally_add(tally *tally, tally_key key, uint64_t times) {
    const tally_entry *entry = tally_enter(tally, key, times);
    return entry && entry->count == times;
}

tally_entry *tally_find(const tally *tally, tally_key key) {
    uint32_t slot = tally->slots ? *slot_of(tally, key) : 0;
    return slot ? &tally->entries.items[slot - 1] : NULL;
}

void tally_free(tally *old) {
    free(old->entries.items);
    free(old->slots);
    *old = (tally){.failed = old->failed};
}

void tally_clear(tally *tally) {
    if (tally->slot_count > 4 * FIRST_SLOTS + 8 * tally->entries.count) {
        tally_free(tally);
    } else if (tally->entries.count) {
        memset(tally->slots, 0, tally->slot_count * sizeof *tally->slots);
        tally->entries.count = 0;
    }
}

static tally_key urn_of(const tally_entry *entry) {
    return (tally_key){entry->key.label, entry->key.context, 0};
}

/* The chances of N draws with t distinct values multiply to (t + 1)! / (2^t N!), times
 * Gamma(c - 1/2) / Gamma(1/2) for each value that was drawn c times. Each value takes c / N of the
 * bits of the first factor, which with its own comes to about c log(N / c). */
exact_bits urn_close(tally *draws) {
    tally_entry *entries = draws->entries.items;
    tally urns = {0};
    for (size_t i = 0; i < draws->entries.count; i++) {
        tally_entry *urn = tally_enter(&urns, urn_of(&entries[i]), entries[i].count);
        if (urn) {
            urn->bits++; /* t, for now */
        }
    }
    draws->failed |= urns.failed;
    for (size_t i = 0; i < urns.entries.count; i++) {
        tally_entry *urn = &urns.entries.items[i];
        urn->bits += factorial_bits(urn->count) - factorial_bits((uint64_t)urn->bits + 1);
    }
    exact_bits total = 0;
    double half = gamma_function_bits(0.5);
    for (size_t i = 0; i < draws->entries.count; i++) {
        double times = (double)entries[i].count;
        entries[i].bits += times * urn_price(&urns, urn_of(&entries[i]));
        entries[i].bits -= times > 1 ? gamma_function_bits(times - 0.5) - half : 0;
        total += exact_from(entries[i].bits);
    }
    tally_free(&urns);
    return total;
}

exact_bits urn_close_lengths(tally *draws) {
    for (size_t i = 0; i < draws->entries.count; i++) {
        draws->entries.items[i].bits = gamma_bits(draws->entries.items[i].key.value);
    }
    return urn_close(draws);
}

double urn_price(const tally *draws, tally_key key) {
    const tally_entry *entry = tally_find(draws, key);
    return entry ? entry->bits / (double)entry->count : 0;
}
