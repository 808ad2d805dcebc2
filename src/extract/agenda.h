/* Which roots the next scan takes: vertices that changed, and those that sleep until the level
 * reaches something that they pruned. Serial. Whatever returns bool is false when memory runs out.
 *
 * A hub is the mask of every cheap set that holds it, and those keep their price when it loses a
 * few edges. So its rescan waits until a share of them has changed, which keeps its cost linear. */
#ifndef BUGGE_EXTRACT_AGENDA_H
#define BUGGE_EXTRACT_AGENDA_H

#include "contract/contract.h"

enum { AGENDA_LEVELS = 256 };

typedef ARRAY(uint32_t) vertex_array;

typedef struct agenda {
    network *net;
    uint32_t overdue_share; /* the policy's */
    uint32_t round;         /* of the next scan */
    int32_t level;          /* likewise */
    vertex_array roots;
    int32_t *wake; /* by vertex: the level that it sleeps until */
    /* By that level, the last for all higher ones too. An entry is stale if `wake` disagrees. */
    vertex_array sleepers[AGENDA_LEVELS];
} agenda;

/* The agenda must be freed either way. */
bool agenda_init(agenda *agenda, network *net, const policy *policy);
void agenda_free(agenda *agenda);

static inline bool agenda_has(const agenda *agenda, uint32_t vertex) {
    return agenda->net->vertices[vertex].root_round == agenda->round;
}

bool agenda_add(agenda *agenda, uint32_t vertex);
/* Adds every vertex that has an edge. */
bool agenda_add_all(agenda *agenda);
/* Adds what the step that was just applied has changed. */
bool agenda_add_step(agenda *agenda, const contractor *step);
/* Adds the hubs that have gained enough neighbours which could join them for almost nothing. */
bool agenda_add_hubs_of_leaves(agenda *agenda);

/* Sets the level, and adds the roots that it wakes. */
bool agenda_set_level(agenda *agenda, int32_t level);
/* The lowest level at which a root may wake, or LEVEL_NEVER. */
int32_t agenda_next_level(const agenda *agenda);

/* Notes that scanned roots asked to wake at these levels. */
bool agenda_sleep(agenda *agenda, const uint32_t *roots, const _Atomic int32_t *wakes,
                  size_t count);

/* Ends a scan. */
static inline void agenda_next_round(agenda *agenda) {
    agenda->roots.count = 0;
    agenda->round++;
}

#endif
