#include "search/shortlist.h"

#include <string.h>

enum { INSERTION_SORT_LIMIT = 48, FIRST_KEY_BIT = 30, DIGIT_BITS = 7 };

void shortlist_sort(shortlist_entry *shortlist, uint32_t count) {
    if (count <= INSERTION_SORT_LIMIT) {
        for (uint32_t i = 1; i < count; i++) {
            shortlist_entry entry = shortlist[i];
            uint32_t place = i;
            for (; place > 0 && shortlist[place - 1] > entry; place--) {
                shortlist[place] = shortlist[place - 1];
            }
            shortlist[place] = entry;
        }
        return;
    }
    const unsigned last_digit = (1U << DIGIT_BITS) - 1;
    for (unsigned shift = FIRST_KEY_BIT; shift < 64; shift += DIGIT_BITS) {
        uint32_t starts[(1U << DIGIT_BITS) + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            starts[(shortlist[i] >> shift & last_digit) + 1]++;
        }
        if (starts[(shortlist[0] >> shift & last_digit) + 1] == count) {
            continue;
        }
        for (unsigned digit = 0; digit < last_digit; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            shortlist[count + starts[shortlist[i] >> shift & last_digit]++] = shortlist[i];
        }
        memcpy(shortlist, shortlist + count, count * sizeof *shortlist);
    }
}

/* The links walked for the entries whose effort is below `limit`. */
static uint64_t links_below(const uint64_t *efforts, uint32_t count, uint64_t limit) {
    uint64_t links = 0;
    for (uint32_t i = 0; i < count; i++) {
        links += efforts[i] < limit ? (uint32_t)efforts[i] : 0;
    }
    return links;
}

uint32_t shortlist_trim(shortlist_entry *shortlist, const uint64_t *efforts, uint32_t count,
                        uint64_t budget) {
    if (links_below(efforts, count, UINT64_MAX) <= budget) {
        return count;
    }
    /* Finds the cost that only some entries can have. */
    uint64_t low = UINT32_MAX;
    uint64_t high = 0;
    for (uint32_t i = 0; i < count; i++) {
        low = MIN(low, efforts[i] >> 32);
        high = MAX(high, efforts[i] >> 32);
    }
    while (low < high) {
        uint64_t middle = (low + high + 1) / 2;
        bool fits = links_below(efforts, count, middle << 32) <= budget;
        low = fits ? middle : low;
        high = fits ? high : middle - 1;
    }
    budget -= links_below(efforts, count, low << 32);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t links = (uint32_t)efforts[i];
        bool borderline = efforts[i] >> 32 == low && links <= budget;
        budget -= borderline ? links : 0;
        shortlist[kept] = shortlist[i];
        kept += !links || efforts[i] >> 32 < low || borderline;
    }
    return kept;
}
