#include "evidence/tally.h"

#include "base/random.h"

#include <math.h>

enum { FIRST_SLOTS = 64 };

/* lgamma itself writes to a global. */
static double gamma_function_bits(double x) {
    int sign = 0;
    return lgamma_r(x, &sign) * M_LOG2E;
}

double factorial_bits(uint64_t n) {
    return n <= 2 ? n == 2 : gamma_function_bits((double)n + 1);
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

bool tally_add(tally *tally, tally_key key, uint64_t times) {
    if (tally->failed || !make_room(tally)) {
        tally->failed = true;
        return false;
    }
    uint32_t *slot = slot_of(tally, key);
    if (*slot) {
        tally->entries.items[*slot - 1].count += times;
        return false;
    }
    tally->entries.items[tally->entries.count++] = (tally_entry){key, times, 0};
    *slot = (uint32_t)tally->entries.count;
    return true;
}

tally_entry *tally_find(const tally *tally, tally_key key) {
    uint32_t slot = tally->slots ? *slot_of(tally, key) : 0;
    return slot ? &tally->entries.items[slot - 1] : NULL;
}

void tally_free(tally *tally) {
    free(tally->entries.items);
    free(tally->slots);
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
        (void)tally_add(&urns, urn_of(&entries[i]), entries[i].count);
    }
    draws->failed |= urns.failed;
    size_t count = draws->failed ? 0 : draws->entries.count;
    for (size_t i = 0; i < count; i++) {
        tally_find(&urns, urn_of(&entries[i]))->bits++; /* t, for now */
    }
    for (size_t i = 0; i < urns.entries.count; i++) {
        tally_entry *urn = &urns.entries.items[i];
        urn->bits += factorial_bits(urn->count) - factorial_bits((uint64_t)urn->bits + 1);
    }
    exact_bits total = 0;
    double half = gamma_function_bits(0.5);
    for (size_t i = 0; i < count; i++) {
        double times = (double)entries[i].count;
        entries[i].bits += times * urn_price(&urns, urn_of(&entries[i]));
        entries[i].bits -= times > 1 ? gamma_function_bits(times - 0.5) - half : 0;
        total += exact_from(entries[i].bits);
    }
    tally_free(&urns);
    return total;
}

double urn_price(const tally *draws, tally_key key) {
    const tally_entry *entry = tally_find(draws, key);
    return entry ? entry->bits / (double)entry->count : 0;
}
