#include "search/vertex_set.h"

#include <string.h>

enum { SLOTS_PER_CONTACT = 4, FIRST_CAPACITY = 256 };

void set_init(vertex_set *set, const network *net, const kernels *kernels) {
    *set = (vertex_set){.net = net, .kernels = kernels, .frames = {{.contacts = FIRST_CONTACT}}};
}

void set_free(vertex_set *set) {
    free(set->contacts);
}

static inline uint32_t *find_slot(const vertex_set *set, uint32_t vertex) {
    uint32_t slot = vertex * 0x9E3779B1U >> set->slot_shift;
    while (set->slots[slot] && set->contacts[set->slots[slot]].vertex != vertex) {
        slot = (slot + 1) & UINT32_MAX >> set->slot_shift;
    }
    return &set->slots[slot];
}

uint32_t set_find(const vertex_set *set, uint32_t vertex) {
    return *find_slot(set, vertex);
}

/* All the arrays share one block, which starts with the contacts. */
static bool enlarge(vertex_set *set, size_t wanted) {
    size_t capacity = FIRST_CAPACITY;
    while (capacity < wanted) {
        capacity *= 2;
    }
    size_t each = sizeof(contact) + (1 + SIDES + SLOTS_PER_CONTACT) * sizeof(uint32_t) + 1;
    contact *block = capacity * SLOTS_PER_CONTACT >> 32 ? NULL : array_zeroed(capacity, each);
    if (!block) {
        return false;
    }
    vertex_set old = *set;
    const set_frame *top = set_top(set);
    set->capacity = (uint32_t)capacity;
    set->contacts = block;
    set->trail = (uint32_t *)(block + capacity);
    set->shared[OUT] = set->trail + capacity;
    set->shared[IN] = set->shared[OUT] + capacity;
    set->slots = set->shared[IN] + capacity;
    set->sides = (uint8_t *)(set->slots + capacity * SLOTS_PER_CONTACT);
    set->slot_shift = 32 - (unsigned)__builtin_ctzll(capacity * SLOTS_PER_CONTACT);
    if (old.contacts) {
        memcpy(set->contacts, old.contacts, top->contacts * sizeof *block);
        memcpy(set->trail, old.trail, top->trail * sizeof *set->trail);
        memcpy(set->shared[OUT], old.shared[OUT], top->shared[OUT] * sizeof *set->trail);
        memcpy(set->shared[IN], old.shared[IN], top->shared[IN] * sizeof *set->trail);
    }
    /* In order of discovery, so that emptying slots in the reverse order stays correct. */
    for (uint32_t id = FIRST_CONTACT; id < top->contacts; id++) {
        *find_slot(set, block[id].vertex) = id;
    }
    free(old.contacts);
    return true;
}

static inline void join(vertex_set *set, set_frame *frame, uint32_t id, unsigned member,
                        unsigned sides) {
    uint8_t *pattern = set->contacts[id].pattern;
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned old = pattern[side];
        unsigned joined = sides >> side & 1;
        pattern[side] = (uint8_t)(old | joined << member);
        set->shared[side][frame->shared[side]] = id;
        frame->shared[side] += joined & (old != 0) & ((old & (old - 1)) == 0);
    }
}

static inline uint32_t add_contact(vertex_set *set, set_frame *frame, uint32_t *slot,
                                   uint32_t vertex) {
    __builtin_prefetch(&set->net->vertices[vertex]);
    set->contacts[frame->contacts] = (contact){.vertex = vertex};
    *slot = frame->contacts++;
    return *slot;
}

/* Fills set->sides with how `hub` is joined to the vertex of each of the owner's links. */
static void look_up(vertex_set *set, uint32_t hub, const network_vertex *owner) {
    const network_vertex *other = &set->net->vertices[hub];
    set->kernels->intersect(owner->links, owner->count, other->links, other->count, set->sides);
}

static void walk_member(vertex_set *set, set_frame *frame, unsigned member) {
    const network_vertex *owner = &set->net->vertices[set->members[member]];
    uint32_t *ids = set->trail + frame->trail;
    uint32_t first_new = frame->contacts;
    frame->trail += owner->count;
    for (uint32_t i = 0; i < owner->count; i++) {
        uint32_t link = owner->links[i];
        ids[i] = 0;
        if (link_is_live(set->net, owner, link)) {
            uint32_t *slot = find_slot(set, link_vertex(link));
            ids[i] = *slot ? *slot : add_contact(set, frame, slot, link_vertex(link));
            if (!set->contacts[ids[i]].is_member) {
                join(set, frame, ids[i], member, link_sides(link));
            }
        }
    }
    for (unsigned left = frame->contacts > first_new ? frame->probed : 0; left; left &= left - 1) {
        unsigned hub = (unsigned)__builtin_ctz(left);
        look_up(set, set->members[hub], owner);
        for (uint32_t i = 0; i < owner->count; i++) {
            if (set->sides[i] && ids[i] >= first_new) {
                join(set, frame, ids[i], hub, set->sides[i]);
            }
        }
    }
}

/* Every contact outside the set is in the list of some walked member. */
static void probe_member(vertex_set *set, set_frame *frame, unsigned member) {
    for (unsigned left = ~frame->probed & ((1U << member) - 1); left; left &= left - 1) {
        unsigned walked = (unsigned)__builtin_ctz(left);
        const network_vertex *owner = &set->net->vertices[set->members[walked]];
        const uint32_t *ids = set->trail + set->frames[walked].trail;
        look_up(set, set->members[member], owner);
        for (uint32_t i = 0; i < owner->count; i++) {
            const contact *other = &set->contacts[ids[i]];
            if (set->sides[i] && ids[i] && !other->is_member &&
                !((other->pattern[OUT] | other->pattern[IN]) >> member)) {
                join(set, frame, ids[i], member, set->sides[i]);
                set->trail[frame->trail++] = ids[i];
            }
        }
    }
    frame->probed |= 1U << member;
}

void set_complete(const vertex_set *set, contact *stranger, unsigned known) {
    for (unsigned left = set_top(set)->probed & ~known; left; left &= left - 1) {
        unsigned hub = (unsigned)__builtin_ctz(left);
        unsigned sides = network_sides(set->net, set->members[hub], stranger->vertex);
        stranger->pattern[OUT] |= (uint8_t)((sides >> OUT & 1) << hub);
        stranger->pattern[IN] |= (uint8_t)((sides >> IN & 1) << hub);
    }
}

static uint32_t enter(vertex_set *set, set_frame *frame, contact newcomer) {
    uint32_t *slot = find_slot(set, newcomer.vertex);
    if (!*slot) {
        set->contacts[add_contact(set, frame, slot, newcomer.vertex)] = newcomer;
    }
    return *slot;
}

bool set_push(vertex_set *set, contact joiner, bool walk) {
    uint32_t vertex = joiner.vertex;
    const network_vertex *newcomer = &set->net->vertices[vertex];
    unsigned member = set->size;
    const set_frame *below = &set->frames[member];
    size_t wanted =
        (size_t)MAX(below->trail, below->contacts) + (walk ? newcomer->count : below->contacts) + 2;
    if (wanted > set->capacity && !enlarge(set, wanted)) {
        return false;
    }
    set_frame *frame = &set->frames[++set->size];
    *frame = *below;
    set->members[member] = vertex;
    set->member_contacts[member] = enter(set, frame, joiner);
    contact *self = &set->contacts[set->member_contacts[member]];
    self->is_member = true;
    for (unsigned side = 0; side < SIDES; side++) {
        frame->boundary[!side][member] = (int32_t)newcomer->degree[!side];
        for (unsigned left = self->pattern[side]; left; left &= left - 1) {
            unsigned other = (unsigned)__builtin_ctz(left);
            frame->boundary[side][other]--;
            frame->boundary[!side][member]--;
            frame->edges |=
                side == OUT ? rule_edge_bit(other, member) : rule_edge_bit(member, other);
        }
    }
    if (walk) {
        walk_member(set, frame, member);
    } else {
        probe_member(set, frame, member);
    }
    return true;
}

void set_pop(vertex_set *set) {
    const set_frame *frame = &set->frames[set->size];
    unsigned member = --set->size;
    const set_frame *below = &set->frames[member];
    uint8_t others = (uint8_t) ~(1U << member);
    for (uint32_t i = below->trail; i < frame->trail; i++) {
        set->contacts[set->trail[i]].pattern[OUT] &= others;
        set->contacts[set->trail[i]].pattern[IN] &= others;
    }
    set->contacts[set->member_contacts[member]].is_member = false;
    for (uint32_t id = frame->contacts; id-- > below->contacts;) {
        *find_slot(set, set->contacts[id].vertex) = 0;
    }
}
