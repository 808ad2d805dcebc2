/* Step 5 of the paper: which vertices are the next scan's roots.
 *
 * A root loses its occurrences and finds them anew. A vertex becomes one when a step changes it, or
 * when the level reaches something that it was refused, at which it is *due*.
 *
 * A vertex with many edges on a side is in the mask of every cheap set that holds it, and those
 * keep their cost when it loses a few. So its rescan waits until a share of them has changed, which
 * keeps its time linear. What it leaves in the table stays legal, and never comes to need more
 * edits.
 *
 * A hub can lose its occurrences sooner than that: as a member of a step, or by a change on its
 * other side. Its changes have then not paid for a whole scan, so after a few such scans it is
 * *skimmed*: it tries only its most promising neighbours, and looks again once a share of that many
 * has changed. A skimmed hub counts as no root, so its neighbours still find the sets that they
 * share with it. */
#ifndef BUGGE_EXTRACT_AGENDA_H
#define BUGGE_EXTRACT_AGENDA_H

#include "network/changes.h"
#include "search/scanner.h"

typedef ARRAY(uint32_t) vertex_list;

typedef struct {
    _Alignas(TEAM_SPACING) vertex_list stale; /* the roots, and those that have died */
    vertex_list woken;                        /* scanned for pairs, though they are no roots */
    ARRAY(scan_part) parts;
    ARRAY(uint32_t) task_ends; /* in `parts` */
    uint64_t weight;           /* of the parts: their links, and some more for each */
} agenda_shard;

typedef struct {
    uint16_t
        skimmed;     /* how many of every PART_LINKS neighbours it tried, if it was skimmed; or 0 */
    uint16_t unpaid; /* whole scans at this level that its changes had not paid for */
} hub_record;

typedef struct {
    change_list *changes;
    const policy *policy;
    uint32_t round;           /* of the next scan */
    int32_t level;            /* likewise */
    bool everyone;            /* is to be a root of it */
    uint64_t expected_weight; /* of it: a guess, by which tasks are cut */
    int32_t *due;             /* by vertex */
    hub_record *hubs;         /* by vertex */
    int32_t *first_due;       /* by shard: no vertex is due before this level */
    agenda_shard *shards;
    mail reminders;
} agenda;

/* False when memory runs out; the agenda must be freed either way. */
bool agenda_init(agenda *agenda, change_list *changes, const policy *policy);
void agenda_free(agenda *agenda);

/* The lowest level at which a vertex may be due, or LEVEL_NEVER. Serial. */
int32_t agenda_next_level(const agenda *agenda);

static inline bool agenda_is_due(const agenda *agenda, unsigned shard) {
    return agenda->everyone || agenda->first_due[shard] <= MIN(agenda->level, LEVEL_NEVER - 1);
}

/* These two are for the task that has the shard. */

/* Lists its roots, once its changes have been applied, tidies them, and divides them into tasks.
 * False when memory runs out. */
bool agenda_list(agenda *agenda, unsigned shard);
/* Takes what the scan had to say of its vertices. */
void agenda_remind(agenda *agenda, unsigned shard);

#endif
