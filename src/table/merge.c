#include "table/merge.h"

#include "base/prefetch.h"

#include <string.h>

enum { FEW_ARRIVALS = 24, LOOK_AHEAD = 12 };

static bucket *bucket_for(rule_index *shard, rule_entry *rule, int32_t price) {
    bucket **place = &rule->cheapest;
    while (*place && (*place)->price < price) {
        place = &(*place)->dearer;
    }
    if (*place && (*place)->price == price) {
        return *place;
    }
    bucket *added = shard->retired;
    uint32_t number =
        added ? added->number : shard->buckets_made * RULE_SHARDS + rule_shard_for(rule->invariant);
    if (added) {
        shard->retired = added->dearer;
    } else if (shard->buckets_made++ < UINT32_MAX / RULE_SHARDS) {
        added = malloc(sizeof *added);
    }
    if (added) {
        *added = (bucket){*place, rule, .number = number, .price = price, .allowance = 1};
        *place = added;
    }
    return added;
}

/* A full bucket drops its dead listings, and grows only if that leaves it over half full. */
static bool append(bucket *home, const listing *added) {
    if (home->listings.count && home->listings.count == home->listings.capacity) {
        patch_place *places = home->listings.items;
        size_t kept = 0;
        for (size_t i = home->first; i < home->listings.count; i++) {
            prefetch(places[MIN(i + LOOK_AHEAD, home->listings.count - 1)].patch);
            places[kept] = places[i];
            kept += places[i].patch->words != NULL;
        }
        home->first = 0;
        home->listings.count = kept;
        if (!ARRAY_RESERVE(home->listings, 2 * kept)) {
            return false;
        }
    }
    return ARRAY_PUSH(home->listings, (patch_place){added->patch, added->offset});
}

static void order_few(const mail_chunk *mail, listing **ordered) {
    uint32_t tasks[FEW_ARRIVALS];
    for (size_t count = 0; mail; mail = mail->next) {
        const listing_arrival *arrivals = (const listing_arrival *)mail->bytes;
        for (size_t i = 0; i < mail->used / sizeof *arrivals; i++) {
            size_t place = count++;
            for (; place > 0 && tasks[place - 1] > arrivals[i].task; place--) {
                tasks[place] = tasks[place - 1];
                ordered[place] = ordered[place - 1];
            }
            tasks[place] = arrivals[i].task;
            ordered[place] = arrivals[i].listing;
        }
    }
}

static void order_many(const mail_chunk *mail, listing **ordered, uint32_t *starts,
                       uint32_t tasks) {
    memset(starts, 0, (tasks + 1) * sizeof *starts);
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        const listing_arrival *arrivals = (const listing_arrival *)chunk->bytes;
        for (size_t i = 0; i < chunk->used / sizeof *arrivals; i++) {
            starts[arrivals[i].task + 1]++;
        }
    }
    for (uint32_t task = 1; task < tasks; task++) {
        starts[task] += starts[task - 1];
    }
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        const listing_arrival *arrivals = (const listing_arrival *)chunk->bytes;
        for (size_t i = 0; i < chunk->used / sizeof *arrivals; i++) {
            ordered[starts[arrivals[i].task]++] = arrivals[i].listing;
        }
    }
}

/* It may lie across two lines. */
static void prefetch_listing(const listing *wanted) {
    prefetch(wanted);
    prefetch(&wanted->price);
}

bool merge_listings(rule_index *shard, const mail_chunk *mail, uint32_t tasks) {
    size_t count = 0;
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        count += chunk->used / sizeof(listing_arrival);
    }
    if (!ARRAY_RESERVE(shard->arrivals, count) || !ARRAY_RESERVE(shard->task_starts, tasks + 1)) {
        return false;
    }
    listing **ordered = shard->arrivals.items;
    if (count <= FEW_ARRIVALS) {
        order_few(mail, ordered);
    } else {
        order_many(mail, ordered, shard->task_starts.items, tasks);
    }
    for (size_t i = 0; i < MIN(count, LOOK_AHEAD); i++) {
        prefetch_listing(ordered[i]);
    }
    for (size_t i = 0; i < count; i++) {
        prefetch_listing(ordered[MIN(i + LOOK_AHEAD, count - 1)]);
        listing *arrived = ordered[i];
        arrived->alias = rules_identify(shard, arrived);
        arrived->bucket =
            arrived->alias ? bucket_for(shard, arrived->alias->rule, arrived->price) : NULL;
        if (!arrived->bucket || !append(arrived->bucket, arrived)) {
            return false;
        }
        arrived->bucket_number = arrived->bucket->number;
    }
    return true;
}
