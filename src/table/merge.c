#include "table/merge.h"

#include "base/prefetch.h"

#include <string.h>

enum { FEW_FINDINGS = 32, BATCH = 24, SLOTS_PER_SIGHTING = 8 };

void merger_free(merger *own) {
    free(own->ordered.items);
    free(own->task_starts.items);
    free(own->sightings);
    *own = (merger){0};
}

static void sort_few(const finding **found, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const finding *next = found[i];
        size_t place = i;
        for (; place > 0 && found[place - 1]->task > next->task; place--) {
            found[place] = found[place - 1];
        }
        found[place] = next;
    }
}

static bool sort_many(merger *own, uint32_t tasks) {
    size_t count = own->ordered.count;
    if (!ARRAY_RESERVE(own->ordered, 2 * count) || !ARRAY_RESERVE(own->task_starts, tasks + 1)) {
        return false;
    }
    uint32_t *starts = memset(own->task_starts.items, 0, (tasks + 1) * sizeof *starts);
    const finding **given = own->ordered.items + count;
    for (size_t i = 0; i < count; i++) {
        given[i] = own->ordered.items[i];
        starts[given[i]->task + 1]++;
    }
    for (uint32_t task = 1; task < tasks; task++) {
        starts[task] += starts[task - 1];
    }
    for (size_t i = 0; i < count; i++) {
        own->ordered.items[starts[given[i]->task]++] = given[i];
    }
    return true;
}

/* Lists the findings by task, whichever threads ran the tasks. */
static bool put_in_order(merger *own, const mail_chunk *chunk, uint32_t tasks) {
    bool ascending = true;
    uint32_t task = 0;
    own->ordered.count = own->bytes = 0;
    for (; chunk; chunk = chunk->next) {
        if (!ARRAY_RESERVE(own->ordered, own->ordered.count + MAIL_CHUNK_BYTES / sizeof(finding))) {
            return false;
        }
        for (size_t line = 0; chunk->next && line < sizeof *chunk; line += 64) {
            prefetch((const char *)chunk->next + line);
        }
        for (size_t at = 0; at < chunk->used;) {
            const finding *next = (const finding *)(chunk->bytes + at);
            own->ordered.items[own->ordered.count++] = next;
            ascending &= next->task >= task;
            task = next->task;
            at += finding_bytes(next->size, next->label_count, next->count);
            own->bytes += next->count * finding_bytes(next->size, next->label_count, 1);
        }
    }
    if (!ascending && own->ordered.count > FEW_FINDINGS) {
        return sort_many(own, tasks);
    }
    sort_few(own->ordered.items, ascending ? 0 : own->ordered.count);
    return true;
}

static bucket *bucket_for(rule_entry *rule, int32_t price) {
    bucket **place = &rule->cheapest;
    while (*place && (*place)->price < price) {
        place = &(*place)->dearer;
    }
    if (*place && (*place)->price == price) {
        return *place;
    }
    bucket *added = malloc(sizeof *added);
    if (added) {
        *added = (bucket){*place, rule, .price = price, .allowance = 1};
        *place = added;
    }
    return added;
}

/* `home` is the bucket of the finding's first occurrence, or NULL if memory has run out. */
static bool store(rule_index *shard, const rule_alias *alias, bucket *home, const finding *found,
                  uint32_t round) {
    for (unsigned index = 0; index < found->count; index++) {
        const found_occurrence *next = finding_occurrence(found, index);
        home = !home || home->price == next->price ? home : bucket_for(alias->rule, next->price);
        occurrence *added = home ? bucket_append(home) : NULL;
        if (!added) {
            return false;
        }
        step_outlook outlook = next->outlook;
        for (unsigned i = 0; i < found->size; i++) {
            added->members[i] = next->members[alias->order[i]];
            outlook.into = alias->order[i] == next->outlook.into ? i : outlook.into;
        }
        *added = (occurrence){round, outlook};
    }
    rules_touch(shard, alias->rule);
    return true;
}

static int32_t first_price(const finding *found) {
    return finding_occurrence(found, 0)->price;
}

/* Stores those of a few findings whose keys the shard has met, and appends the others to
 * `strangers`. A key leads to its alias, that to the rule, and that to the bucket, so each stage is
 * taken for all of them before the next, and their cache misses overlap. */
static bool store_known(rule_index *shard, const finding *const *found, size_t count,
                        uint32_t round, const finding **strangers, size_t *stranger_count) {
    const rule_alias *aliases[BATCH];
    bucket *homes[BATCH];
    for (size_t i = 0; i < count; i++) {
        rules_prefetch(shard, found[i]);
    }
    for (size_t i = 0; i < count; i++) {
        aliases[i] = rules_recall(shard, found[i]);
        prefetch(aliases[i] ? aliases[i]->rule : NULL);
    }
    for (size_t i = 0; i < count; i++) {
        prefetch(aliases[i] ? aliases[i]->rule->cheapest : NULL);
    }
    for (size_t i = 0; i < count; i++) {
        homes[i] = aliases[i] ? bucket_for(aliases[i]->rule, first_price(found[i])) : NULL;
        prefetch(homes[i] && homes[i]->count ? bucket_occurrence(homes[i], homes[i]->count) : NULL);
    }
    for (size_t i = 0; i < count; i++) {
        if (!aliases[i]) {
            strangers[(*stranger_count)++] = found[i];
        } else if (!store(shard, aliases[i], homes[i], found[i], round)) {
            return false;
        }
    }
    return true;
}

/* A full array of sightings starts again empty, which only keeps some rules waiting longer. */
static bool make_room_for_sightings(merger *own, size_t more) {
    if ((own->sighted + more) * SLOTS_PER_SIGHTING <= own->sighting_slots) {
        return true;
    }
    size_t slots = MAX(own->sighting_slots, 1);
    while (slots < 2 * more * SLOTS_PER_SIGHTING) {
        slots *= 2;
    }
    free(own->sightings);
    own->sightings = array_zeroed(slots, sizeof *own->sightings);
    own->sighting_slots = own->sightings ? slots : 0;
    own->sighted = 0;
    return own->sightings;
}

static uint8_t *sightings_of(const merger *own, const finding *found) {
    return &own->sightings[found->invariant & (own->sighting_slots - 1)];
}

/* Labels can make nearly every set a rule of its own, and a rule that is used once seldom pays for
 * itself. So once a shard has many, a new one is stored only if it has come before. */
static bool store_recurring(merger *own, rule_index *shard, const policy *policy, size_t count,
                            uint32_t round) {
    const finding **found = own->ordered.items;
    bool crowded = count && found[0]->label_count && !policy->exhaustive &&
                   shard->rules.count + count > CROWDED_SHARD;
    if (crowded && !make_room_for_sightings(own, count)) {
        return false;
    }
    for (size_t i = 0; crowded && i < count; i++) {
        uint8_t *seen = sightings_of(own, found[i]);
        own->sighted += !*seen;
        *seen += *seen < SIGHTINGS;
    }
    for (size_t i = 0; i < count; i++) {
        bool wanted = !crowded || *sightings_of(own, found[i]) == SIGHTINGS ||
                      policy_wants_once(policy, finding_key(found[i]), first_price(found[i]));
        const rule_alias *alias = wanted ? rules_identify(shard, found[i]) : NULL;
        if (wanted && !(alias && store(shard, alias, bucket_for(alias->rule, first_price(found[i])),
                                       found[i], round))) {
            return false;
        }
    }
    return true;
}

bool merge_findings(merger *own, rule_index *shard, const policy *policy, const mail_chunk *mail,
                    uint32_t tasks, uint32_t round) {
    if (!put_in_order(own, mail, tasks)) {
        return false;
    }
    const finding **found = own->ordered.items;
    size_t count = own->ordered.count;
    size_t strangers = 0;
    for (size_t first = 0; first < count; first += BATCH) {
        if (!store_known(shard, found + first, MIN(BATCH, count - first), round, found,
                         &strangers)) {
            return false;
        }
    }
    return store_recurring(own, shard, policy, strangers, round);
}
