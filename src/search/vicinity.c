#include "search/vicinity.h"

#include "base/prefetch.h"

static inline unsigned find_slot(const vicinity *around, uint32_t vertex) {
    unsigned slot = vertex * 0x9E3779B1U / (UINT32_MAX / PLACE_SLOTS + 1);
    while ((around->slots[slot] != 0) &
           (around->vertices[(around->slots[slot] - 1U) % (PLACES + 1)] != vertex)) {
        slot = (slot + 1) % PLACE_SLOTS;
    }
    return slot;
}

static inline void fill_slot(vicinity *around, unsigned slot, unsigned place) {
    around->slots[slot] = (uint8_t)(place + 1);
    around->slot_of[place] = (uint16_t)slot;
}

static void forget_all_but(vicinity *around, place_set needed) {
    for (place_set left = around->used; left; left &= left - 1) {
        around->slots[around->slot_of[first_place(left)]] = 0;
    }
    around->used = needed;
    around->read &= needed;
    around->foreign &= needed;
    for (unsigned side = 0; side < SIDES; side++) {
        around->heavy[side] &= needed;
    }
    for (place_set left = needed; left; left &= left - 1) {
        unsigned place = first_place(left);
        fill_slot(around, find_slot(around, around->vertices[place]), place);
        for (unsigned side = 0; side < SIDES; side++) {
            bool loses = around->joined[place][side] & ~needed;
            around->read &= ~((place_set)loses << place);
            around->asked[place][side] &=
                loses || around->asked[place][side] != UINT64_MAX ? needed : UINT64_MAX;
            around->joined[place][side] &= needed;
        }
    }
}

static inline void make_room(vicinity *around, uint32_t wanted, place_set needed) {
    if ((uint32_t)place_count(around->used) + wanted > PLACES) {
        forget_all_but(around, needed);
    }
    INVARIANT((uint32_t)place_count(around->used) + wanted <= PLACES);
}

/* Gives places to the live vertices of some links, and adds them to `found` by side. There must be
 * room. Whether a vertex is new is hard to predict, so both cases do the same. */
static inline void enter(vicinity *restrict around, const uint32_t *links, uint32_t count,
                         unsigned wanted, place_set *found) {
    const network_vertex *vertices = around->net->vertices;
    const uint64_t *living = around->net->living;
    place_set used = around->used;
    place_set foreign = 0;
    place_set out = 0;
    place_set in = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = link_vertex(links[i]);
        unsigned sides = links[i] & wanted;
        if (!sides || !(living[vertex / 64] >> vertex % 64 & 1)) {
            continue;
        }
        unsigned slot = find_slot(around, vertex);
        unsigned held = around->slots[slot];
        unsigned place = held - 1 + ((first_place(~used) + 1) & -(unsigned)!held);
        place_set bit = place_bit(place);
        fill_slot(around, slot, place);
        around->vertices[place] = vertex;
        used |= bit;
        foreign |= bit & -(place_set)((vertices[vertex].root_round == around->round) &
                                      (root_rank(&vertices[vertex], vertex) > around->root_rank));
        out |= bit & -(place_set)(sides >> OUT & 1);
        in |= bit & -(place_set)(sides >> IN & 1);
    }
    around->used = used;
    around->foreign |= foreign;
    found[OUT] = out;
    found[IN] = in;
}

void vicinity_start(vicinity *around, comparer *lists, uint32_t root, unsigned most_known) {
    const network *net = lists->net;
    around->net = net;
    around->lists = lists;
    around->round = lists->round;
    around->root_rank = root_rank(&net->vertices[root], root);
    around->heavy_from[OUT] = most_known;
    around->heavy_from[IN] = net->undirected ? UINT32_MAX : most_known;
    around->sides = net->undirected ? 1U << OUT : BOTH_SIDES;
    forget_all_but(around, 0);
}

unsigned vicinity_place(vicinity *around, uint32_t vertex, place_set needed) {
    make_room(around, 1, needed);
    place_set found[SIDES];
    enter(around, (const uint32_t[]){vertex << 2 | 1U << OUT}, 1, 1U << OUT, found);
    return first_place(found[OUT]);
}

/* The vertex's own sketch has every neighbour's bit, unless two of them hide each other. */
static inline short_sketch reach_of(const vicinity *around, const network_vertex *owner,
                                    unsigned side, place_set joined) {
    short_sketch reach = short_sketch_of(owner, side) & -(uint64_t)(joined != 0);
    for (place_set left = __builtin_popcountll(reach) < place_count(joined) ? joined : 0; left;
         left &= left - 1) {
        reach |= short_sketch_bit(around->vertices[first_place(left)]);
    }
    return reach;
}

void vicinity_read(vicinity *around, unsigned place, place_set needed) {
    const network_vertex *owner = vicinity_vertex(around, place);
    const uint32_t *links = owner->links;
    uint32_t count = owner->count;
    unsigned light = 0;
    uint32_t edges = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        bool is_heavy = owner->degree[side] >= around->heavy_from[side];
        around->heavy[side] |= (place_set)is_heavy << place;
        uint32_t wanted = owner->degree[side] & -(uint32_t)(!is_heavy && around->sides >> side & 1);
        around->asked[place][side] = (uint64_t)is_heavy - 1;
        light |= (unsigned)(wanted > 0) << side;
        edges += wanted;
    }
    if (count > SHORT_LIST) {
        const comparison *few =
            light ? compare_lists(around->lists, around->vertices[place], NO_VERTEX, light) : NULL;
        links = few ? few->links : NULL;
        count = few ? few->count : 0;
        /* A list that is too dear to read counts as heavy. */
        for (unsigned side = 0; !few && side < SIDES; side++) {
            around->heavy[side] |= (place_set)(light >> side & 1) << place;
            around->asked[place][side] &= light >> side & 1 ? 0 : UINT64_MAX;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        prefetch(&around->net->vertices[links[i] & light ? link_vertex(links[i]) : 0]);
    }
    around->joined[place][OUT] = around->joined[place][IN] = 0;
    make_room(around, edges, needed);
    place_set found[SIDES];
    enter(around, links, count, light, found);
    for (unsigned side = 0; side < SIDES; side++) {
        around->joined[place][side] = found[side];
        around->reach[place][side] = reach_of(around, owner, side, found[side]);
    }
    around->read |= place_bit(place);
}

bool vicinity_differences(vicinity *around, unsigned place, unsigned other, unsigned side,
                          place_set needed, place_set *found) {
    if (!(around->heavy[side] & (place_bit(place) | place_bit(other)))) {
        *found = around->joined[place][side] ^ around->joined[other][side];
        return true;
    }
    const comparison *apart =
        compare_lists(around->lists, around->vertices[place], around->vertices[other],
                      around->net->undirected ? BOTH_SIDES : 1U << side);
    if (!apart) {
        return false;
    }
    make_room(around, apart->count, needed);
    place_set entered[SIDES];
    enter(around, apart->links, apart->count, BOTH_SIDES, entered);
    *found = entered[OUT] | entered[IN];
    return true;
}

void vicinity_ask(vicinity *around, unsigned place, unsigned side, place_set among) {
    unsigned far_side = around->net->undirected ? OUT : !side;
    place_set knowing = around->read & ~around->heavy[far_side];
    for (place_set left = among & ~around->asked[place][side]; left; left &= left - 1) {
        unsigned other = first_place(left);
        place_set joined =
            knowing >> other & 1
                ? around->joined[other][far_side] >> place
                : network_sides(around->net, around->vertices[place], around->vertices[other]) >>
                      side;
        around->joined[place][side] |= (joined & 1) << other;
    }
    around->asked[place][side] |= among;
}
