#include "structure/grow.h"

#include "base/random.h"
#include "structure/tuning.h"

#include <string.h>

enum { MOST_NEARBY = 2 * PATTERN_MAX_SIZE + FRINGE, MOST_WAYS = SAMPLE_SIZE * WAYS_PER_PLACE };
enum { BALLOT_SLOTS = 1 << 12, CLAIM_SLOTS = 2 * SAMPLE_SIZE * PATTERN_MAX_SIZE };
/* A place's vote counts half if another place has the vertex, since one of them must then go. */
enum { WHOLE_VOTE = 2, HALF_VOTE = 1 };

/* A site in the shape or beside it. */
typedef struct {
    uint32_t site;
    uint32_t key;  /* a sum of hashes: of its label, and of each bond to the shape */
    uint8_t bonds; /* how many it has to the shape */
    uint8_t left;  /* its twins that are not in the shape, up to 255 */
    uint8_t slot;  /* the next of the place's own vertices at this site, or NO_SLOT */
} nearby;

/* One way in which a place holds the shape. */
typedef struct {
    holding at;
    unsigned oddities; /* positions at which it lacks the usual profile */
    uint64_t unlisted; /* positions that may have neighbours which are not in `near` */
    unsigned count;
    nearby near[MOST_NEARBY]; /* ascending by site */
} way;

/* The votes for a kind of next vertex, or for that kind with one profile. */
typedef struct {
    uint32_t key;
    uint32_t profile;  /* the kind's commonest */
    uint16_t votes;    /* 0 in an empty slot */
    uint16_t alike;    /* the votes for the kind with that profile */
    uint16_t choices;  /* vertices of this kind, in all the ways */
    uint8_t voter;     /* the last place that voted */
    uint8_t last_vote; /* and how much it gave */
    uint8_t bonds;
    bool own, is_kind;
} ballot;

typedef struct {
    uint32_t site;
    uint16_t count; /* 0 in an empty slot */
    uint16_t place; /* the first that claimed it */
} claim;

struct grower {
    const terrain *land;
    const sample *places;
    sprout *grown;
    unsigned cycle_weight;
    unsigned weight; /* a guess at what one copy of the shape is worth */
    /* The ways of one place are side by side, with the best first. */
    way pools[2][MOST_WAYS];
    way *ways;
    unsigned way_count;
    ballot ballots[BALLOT_SLOTS];
    uint16_t cast[BALLOT_SLOTS / 2]; /* the slots that are in use */
    unsigned cast_count;
    claim claims[CLAIM_SLOTS]; /* the sites of each place's best way */
};

grower *grower_new(void) {
    grower *made = array_alloc(1, sizeof *made);
    if (made) {
        memset(made->ballots, 0, sizeof made->ballots);
        made->cast_count = 0;
    }
    return made;
}

static uint32_t bond_hash(unsigned position, bond joined) {
    return (uint32_t)mix64(joined * 0x9E3779B97F4A7C15U + position);
}

static nearby nearby_at(const grower *self, uint32_t site, uint8_t slot) {
    const host_vertex *vertex = &self->land->host.vertices[site];
    return (nearby){.site = site,
                    .key = bond_hash(PATTERN_MAX_SIZE, (bond)vertex->label + 1),
                    .left = (uint8_t)MIN(vertex->twins, UINT8_MAX),
                    .slot = slot};
}

static void note_bond(nearby *entry, unsigned position, bond joined) {
    entry->key += joined ? bond_hash(position, joined) : 0;
    entry->bonds += joined != 0;
}

/* Each place starts with one way, which holds nothing and lists the place's own vertices. */
static void begin_ways(grower *self) {
    self->ways = self->pools[0];
    self->way_count = self->places->count;
    for (unsigned p = 0; p < self->places->count; p++) {
        const place *own = &self->places->places[p];
        way *first = &self->ways[p];
        first->at.place = p;
        first->oddities = first->count = 0;
        first->unlisted = 0;
        for (uint8_t slot = 0; slot < own->size; slot++) {
            unsigned i = 0;
            while (i < first->count && first->near[i].site < own->sites[slot]) {
                i++;
            }
            if (i == first->count || first->near[i].site != own->sites[slot]) {
                memmove(first->near + i + 1, first->near + i,
                        (first->count++ - i) * sizeof(nearby));
                first->near[i] = nearby_at(self, own->sites[slot], slot);
            }
        }
    }
    memset(self->claims, 0, sizeof self->claims);
}

static claim *claim_for(grower *self, uint32_t site) {
    unsigned slot = (site * 0x9E3779B1U >> 16) % CLAIM_SLOTS;
    while (self->claims[slot].count && self->claims[slot].site != site) {
        slot = (slot + 1) % CLAIM_SLOTS;
    }
    return &self->claims[slot];
}

static bool is_taken(grower *self, uint32_t site, unsigned asker) {
    const claim *held = claim_for(self, site);
    return held->count && held->place != asker &&
           held->count >= self->land->host.vertices[site].twins;
}

static bool can_be_next(const grower *self, const nearby *entry) {
    return entry->left && (entry->bonds || self->grown->shape.size == 0);
}

static uint32_t kind_of(const grower *self, const way *from, const nearby *entry) {
    const place *own = &self->places->places[from->at.place];
    return entry->key + (entry->slot == NO_SLOT ? 0 : (own->roles[entry->slot] + 1U) * 0x9E3779B1U);
}

/* Returns NULL if the key is new, and there is no room for it. */
static ballot *cast_vote(grower *self, uint32_t key, unsigned voter, uint8_t vote) {
    unsigned slot = key % BALLOT_SLOTS;
    while (self->ballots[slot].votes && self->ballots[slot].key != key) {
        slot = (slot + 1) % BALLOT_SLOTS;
    }
    ballot *entry = &self->ballots[slot];
    if (!entry->votes) {
        if (self->cast_count == COUNT_OF(self->cast)) {
            return NULL;
        }
        self->cast[self->cast_count++] = (uint16_t)slot;
        *entry = (ballot){.key = key};
    }
    uint8_t given = entry->voter == voter ? entry->last_vote : 0;
    entry->voter = (uint8_t)voter;
    entry->last_vote = MAX(vote, given);
    entry->votes += entry->last_vote - given;
    return entry;
}

/* Of two profiles that are as usual, the rarer one tells more about how a place holds the shape. */
static bool is_rarer(const terrain *land, uint32_t profile, uint32_t other) {
    return land->profiles.entries.items[profile].count < land->profiles.entries.items[other].count;
}

static void vote_from(grower *self, const way *from) {
    unsigned voter = from->at.place;
    for (const nearby *entry = from->near; entry < from->near + from->count; entry++) {
        if (!can_be_next(self, entry)) {
            continue;
        }
        uint8_t vote = is_taken(self, entry->site, voter) ? HALF_VOTE : WHOLE_VOTE;
        ballot *kind = cast_vote(self, kind_of(self, from, entry), voter, vote);
        if (!kind) {
            continue;
        }
        kind->is_kind = true;
        kind->bonds = entry->bonds;
        kind->own = entry->slot != NO_SLOT;
        kind->choices++;
        uint32_t profile = self->land->profile_of[entry->site];
        uint32_t key = (uint32_t)mix64((uint64_t)kind->key << 32 | profile);
        const ballot *alike = cast_vote(self, key, voter, vote);
        if (alike &&
            (alike->votes > kind->alike ||
             (alike->votes == kind->alike && is_rarer(self->land, profile, kind->profile)))) {
            kind->alike = alike->votes;
            kind->profile = profile;
        }
    }
    self->grown->work += from->count;
}

/* About what the places that have the vertex would then be worth together. So a small shape gives
 * up many places to close a cycle, and a large one few. The places' own vertices get a head start.
 * Ties go to more bonds, and then to fewer choices. */
static uint64_t merit_of(const grower *self, const ballot *kind) {
    uint64_t weight = self->weight + self->cycle_weight * (MAX(kind->bonds, 1U) - 1);
    uint64_t worth = kind->votes * weight + (kind->own ? kind->votes : kind->alike);
    return worth * (kind->own ? 9 : 8) << 32 | (uint64_t)kind->bonds << 24 |
           (uint64_t)kind->alike << 16 | (uint64_t)(UINT16_MAX - kind->choices);
}

/* The winner has no votes if no kind has enough. */
static ballot hold_vote(grower *self, unsigned least_votes, unsigned voting_ways) {
    for (unsigned w = 0, rank = 0; w < self->way_count; w++) {
        rank = w && self->ways[w].at.place == self->ways[w - 1].at.place ? rank + 1 : 0;
        if (rank < voting_ways) {
            vote_from(self, &self->ways[w]);
        }
    }
    ballot winner = {0};
    for (unsigned i = 0; i < self->cast_count; i++) {
        ballot *entry = &self->ballots[self->cast[i]];
        if (entry->is_kind && entry->votes >= least_votes &&
            (!winner.votes || merit_of(self, entry) > merit_of(self, &winner))) {
            winner = *entry;
        }
        entry->votes = 0;
    }
    self->cast_count = 0;
    return winner;
}

static nearby newcomer(grower *self, const way *to, uint32_t link, unsigned position) {
    const host *graph = &self->land->host;
    nearby entry = nearby_at(self, host_neighbour(graph, link), NO_SLOT);
    note_bond(&entry, position, host_bond(graph, link));
    for (uint64_t left = to->unlisted; left; left &= left - 1) {
        unsigned earlier = first_position(left);
        note_bond(&entry, earlier, host_bond_between(graph, to->at.sites[earlier], entry.site));
        self->grown->work++;
    }
    return entry;
}

/* Merges the links of the vertex at `position` into what is nearby. Only a few are new, so that a
 * hub costs no more than a search of its list for each site that is known already. */
static void meet_neighbours(grower *self, const way *from, way *to, unsigned position) {
    const host *graph = &self->land->host;
    const host_vertex *vertex = &graph->vertices[to->at.sites[position]];
    unsigned room = FRINGE + position + self->places->places[from->at.place].size - from->count;
    room = MIN(room, NEWCOMERS);
    uint32_t link = vertex->first_link;
    const uint32_t end = link + vertex->links;
    bool passed_over = false;
    to->count = 0;
    for (unsigned i = 0; i <= from->count; i++) {
        uint32_t known = i < from->count ? from->near[i].site : UINT32_MAX;
        for (; room && link < end && host_neighbour(graph, link) < known; room--) {
            to->near[to->count++] = newcomer(self, to, link++, position);
        }
        if (link < end && host_neighbour(graph, link) < known) {
            passed_over = true;
            link = host_seek(graph, vertex, known);
        }
        if (i < from->count) {
            nearby *entry = &to->near[to->count++];
            *entry = from->near[i];
            if (link < end && host_neighbour(graph, link) == known) {
                note_bond(entry, position, host_bond(graph, link++));
            }
        }
    }
    to->unlisted |= passed_over ? position_bit(position) : 0;
    self->grown->work += to->count;
}

static uint8_t next_slot(const place *own, uint8_t slot) {
    for (unsigned later = slot + 1U; later < own->size; later++) {
        if (own->sites[later] == own->sites[slot]) {
            return (uint8_t)later;
        }
    }
    return NO_SLOT;
}

typedef struct {
    const way *from;
    const nearby *entry;
    unsigned oddities;
} extension;

static void extend(grower *self, extension by, way *to) {
    unsigned position = self->grown->shape.size;
    to->at = by.from->at;
    to->at.sites[position] = by.entry->site;
    to->at.slots[position] = by.entry->slot;
    to->oddities = by.oddities;
    to->unlisted = by.from->unlisted;
    meet_neighbours(self, by.from, to, position);
    nearby *taken = to->near + (by.entry - by.from->near);
    while (taken->site != by.entry->site) {
        taken++;
    }
    taken->left--;
    taken->slot = next_slot(&self->places->places[to->at.place], taken->slot);
}

/* The best extensions of the ways from `first` up to `end`, with the fewest oddities first. */
static unsigned list_extensions(const grower *self, const way *first, const way *end,
                                const ballot *winner, extension *best) {
    unsigned count = 0;
    for (const way *from = first; from < end; from++) {
        for (const nearby *entry = from->near; entry < from->near + from->count; entry++) {
            if (kind_of(self, from, entry) != winner->key || !can_be_next(self, entry)) {
                continue;
            }
            unsigned oddities =
                from->oddities + (self->land->profile_of[entry->site] != winner->profile);
            unsigned i = count;
            for (; i > 0 && best[i - 1].oddities > oddities; i--) {
                best[i] = best[i - 1];
            }
            best[i] = (extension){from, entry, oddities};
            count = MIN(count + 1, WAYS_PER_PLACE);
        }
    }
    while (count && best[count - 1].oddities > best[0].oddities + SPARE_ODDITIES) {
        count--;
    }
    return count;
}

static bool overlaps(grower *self, extension by) {
    bool taken = is_taken(self, by.entry->site, by.from->at.place);
    for (unsigned position = 0; !taken && position < self->grown->shape.size; position++) {
        taken = is_taken(self, by.from->at.sites[position], by.from->at.place);
    }
    return taken;
}

static void claim_sites(grower *self, const holding *at) {
    for (unsigned position = 0; position <= self->grown->shape.size; position++) {
        claim *held = claim_for(self, at->sites[position]);
        *held = (claim){at->sites[position], (uint16_t)(held->count + 1),
                        held->count ? held->place : (uint16_t)at->place};
    }
}

/* Fills `next` with the ways that have the winner, and returns how many places they belong to. */
static unsigned extend_all(grower *self, const ballot *winner, way *next, unsigned *next_count) {
    unsigned holders = 0;
    const way *last = self->ways + self->way_count;
    memset(self->claims, 0, sizeof self->claims);
    for (const way *first = self->ways, *end = first; first < last; first = end) {
        while (end < last && end->at.place == first->at.place) {
            end++;
        }
        extension best[WAYS_PER_PLACE + 1];
        unsigned count = list_extensions(self, first, end, winner, best);
        unsigned i = 0;
        while (i < count && overlaps(self, best[i])) {
            i++;
        }
        const way *leader = &next[*next_count];
        for (; i < count; i++) {
            extend(self, best[i], &next[(*next_count)++]);
        }
        if (leader < &next[*next_count]) {
            claim_sites(self, &leader->at);
            holders++;
        }
    }
    return holders;
}

static void add_position(grower *self, const ballot *winner) {
    const host *graph = &self->land->host;
    sprout *grown = self->grown;
    const uint32_t *sites = self->ways[0].at.sites;
    unsigned added = grown->shape.size;
    (void)pattern_add_vertex(&grown->shape, graph->vertices[sites[added]].label);
    for (unsigned earlier = 0; earlier < added; earlier++) {
        bond joined = host_bond_between(graph, sites[added], sites[earlier]);
        if ((uint32_t)joined) {
            pattern_add_edge(&grown->shape, added, earlier, (uint32_t)joined - 1);
        }
        if (joined >> 32) {
            pattern_add_edge(&grown->shape, earlier, added, (uint32_t)(joined >> 32) - 1);
        }
    }
    bool is_leaf = profile_neighbours(self->land, winner->profile) == 1;
    bool steady = 100 * winner->alike >= (is_leaf ? STEADY_LEAF : STEADY) * winner->votes;
    grown->steady |= steady ? position_bit(added) : 0;
    grown->own |= winner->own ? position_bit(added) : 0;
    self->weight += steady + CYCLE_WEIGHT * (MAX(winner->bonds, 1U) - 1);
    grown->holders[added] = 0;
    for (unsigned w = 0; w < self->way_count; w++) {
        if (w == 0 || self->ways[w].at.place != self->ways[w - 1].at.place) {
            grown->holdings[added][grown->holders[added]++] = self->ways[w].at;
        }
    }
}

void grow(grower *scratch, const terrain *land, const sample *places, growth_limits limits,
          sprout *grown) {
    scratch->land = land;
    scratch->places = places;
    scratch->grown = grown;
    scratch->weight = 1;
    scratch->cycle_weight = limits.eager ? CYCLE_WEIGHT * SAMPLE_SIZE : CYCLE_WEIGHT;
    grown->shape.size = 0;
    grown->steady = grown->own = grown->work = 0;
    begin_ways(scratch);
    unsigned least = MAX((places->count * limits.least_percent + 99) / 100, MIN(places->count, 2));
    /* The later ways mostly repeat the first, so they vote only where the count must be exact. */
    unsigned voting_ways = limits.eager || 2 * least > places->count ? WAYS_PER_PLACE : VOTING_WAYS;
    unsigned aimless = 0; /* vertices in a row that only hang from the shape */
    while (grown->shape.size < limits.most_vertices && aimless < MOST_AIMLESS) {
        ballot winner = hold_vote(scratch, WHOLE_VOTE * least, voting_ways);
        way *next = scratch->pools[scratch->ways == scratch->pools[0]];
        unsigned next_count = 0;
        unsigned holders = winner.votes ? extend_all(scratch, &winner, next, &next_count) : 0;
        if (holders < MAX(least, 1)) {
            break;
        }
        scratch->ways = next;
        scratch->way_count = next_count;
        add_position(scratch, &winner);
        bool steady = grown->steady >> (grown->shape.size - 1);
        aimless = steady || winner.own || winner.bonds > 1 ? 0 : aimless + 1;
    }
}
