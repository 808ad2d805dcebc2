/* A set of vertices that grows and shrinks like a stack, with the patterns of its neighbours.
 *
 * A member is either walked, which makes each of its neighbours a contact, or probed, which only
 * looks it up from the contacts that exist. Probing makes a hub cost no more than a leaf. Every
 * contact's pattern is exact. A neighbour that is no contact counts as the probed member's alone,
 * which is exact with one probed member and can only overstate a cost with more.
 *
 * Memory follows the set's neighbourhood, not the graph. One thread per set. */
#ifndef BUGGE_SEARCH_VERTEX_SET_H
#define BUGGE_SEARCH_VERTEX_SET_H

#include "network/kernels.h"
#include "network/network.h"
#include "rule/rule.h"

typedef struct {
    uint32_t vertex;
    uint8_t pattern[SIDES]; /* bit i: member i is joined to it on that side of the member */
    bool is_member;
} contact;

/* A vertex that is joined to the first member alone. */
static inline contact contact_of_root(uint32_t vertex, unsigned sides) {
    return (contact){vertex, {sides >> OUT & 1, sides >> IN & 1}, false};
}

/* The set as it was at one size. */
typedef struct {
    int32_t boundary[SIDES][RULE_MAX_SIZE]; /* each member's edges to the outside */
    uint64_t edges;                         /* of the fragment, as in rule_key */
    uint32_t contacts, trail, shared[SIDES];
    unsigned probed;
} set_frame;

typedef struct {
    const network *net;
    const kernels *kernels;
    unsigned size;
    uint32_t members[RULE_MAX_SIZE];
    uint32_t member_contacts[RULE_MAX_SIZE];
    set_frame frames[RULE_MAX_SIZE + 1]; /* by size */

    uint32_t capacity;       /* of each array below */
    contact *contacts;       /* in order of discovery, from 1; number 0 absorbs dead links */
    uint32_t *trail;         /* the contact of each link that was walked, or that a probe hit */
    uint32_t *shared[SIDES]; /* contacts that have had two members on that side */
    uint8_t *sides;          /* for the intersection kernel */
    uint32_t *slots;         /* vertex to contact, by linear probing */
    unsigned slot_shift;
} vertex_set;

enum { FIRST_CONTACT = 1 };

void set_init(vertex_set *set, const network *net, const kernels *kernels);
void set_free(vertex_set *set);

/* Adds a live vertex that is not a member. If it is no contact, the caller gives its pattern.
 * False, with no change, when memory runs out. */
bool set_push(vertex_set *set, contact newcomer, bool walk);
/* Adds the probed members, except those in `known`, to the pattern of a vertex that is no contact.
 */
void set_complete(const vertex_set *set, contact *stranger, unsigned known);
void set_pop(vertex_set *set);

/* The vertex's contact, or 0. */
uint32_t set_find(const vertex_set *set, uint32_t vertex);

static inline const set_frame *set_top(const vertex_set *set) {
    return &set->frames[set->size];
}

#endif
