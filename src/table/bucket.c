#include "table/bucket.h"

#include "network/tuning.h"

static bool resize(bucket *holder, size_t capacity) {
    char *moved =
        capacity <= UINT32_MAX
            ? realloc(holder->occurrences, capacity * occurrence_bytes(holder->rule->key.size))
            : NULL;
    if (moved) {
        holder->occurrences = moved;
        holder->capacity = (uint32_t)capacity;
    }
    return moved;
}

bool bucket_grow(bucket *holder) {
    return resize(holder, (size_t)holder->count + holder->count / 2 + 2);
}

/* It is compiled once more for pairs, which are most of the occurrences in a dense graph. */
__attribute__((always_inline)) static inline void
sweep(bucket *holder, const bucket_counter *counter, unsigned size) {
    const size_t words = occurrence_bytes(size) / sizeof(uint32_t);
    uint32_t *all = (uint32_t *)holder->occurrences;
    uint64_t *marks = counter->marks;
    size_t kept = 0;
    for (size_t i = holder->first, end = holder->count; i < end; i++) {
        bool lives =
            occurrence_lives((const occurrence *)(all + i * words), size, counter->renewed);
        for (size_t word = 0; word < words; word++) {
            all[kept * words + word] = all[i * words + word];
        }
        kept += lives;
    }
    if (kept == holder->count && kept == holder->swept) {
        holder->covered = holder->swept_covered;
        return;
    }
    uint32_t covered = 0;
    for (size_t i = 0; i < kept; i++) {
        const uint32_t *members = ((const occurrence *)(all + i * words))->members;
        for (unsigned j = 0; j < size; j++) {
            covered += !(marks[members[j] / 64] >> members[j] % 64 & 1);
            marks[members[j] / 64] |= UINT64_C(1) << members[j] % 64;
        }
    }
    for (size_t i = 0; i < kept; i++) {
        const uint32_t *members = ((const occurrence *)(all + i * words))->members;
        for (unsigned j = 0; j < size; j++) {
            marks[members[j] / 64] = 0;
        }
    }
    holder->first = 0;
    holder->count = holder->swept = (uint32_t)kept;
    holder->covered = holder->swept_covered = covered;
}

void bucket_sweep(bucket *holder, const bucket_counter *counter) {
    if (holder->rule->key.size == 2) {
        sweep(holder, counter, 2);
    } else {
        sweep(holder, counter, holder->rule->key.size);
    }
    if (holder->count + 8 < holder->capacity / 3) {
        (void)resize(holder, holder->count + holder->count / 2 + 2);
    }
}

void bucket_count(bucket *holder, const bucket_counter *counter) {
    uint64_t span = holder->count - holder->first;
    uint64_t live = 0;
    if (span > counter->counted_exactly && holder->count - holder->swept <= holder->swept) {
        for (uint64_t i = 0; i < LIVE_SAMPLE; i++) {
            uint32_t index = holder->first + (uint32_t)((2 * i + 1) * span / (2 * LIVE_SAMPLE));
            live += occurrence_lives(bucket_occurrence(holder, index), holder->rule->key.size,
                                     counter->renewed);
        }
        live = live * span / LIVE_SAMPLE;
    }
    if (2 * live <= holder->count) {
        bucket_sweep(holder, counter);
    } else {
        holder->covered = (uint32_t)MIN(live * holder->swept_covered / holder->swept, UINT32_MAX);
    }
}
