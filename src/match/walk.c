/* A candidate for a turn must be joined to exactly the earlier turns that its fork names. To test
 * that in constant time, filling a turn marks the site's neighbours. The marks are a table of
 * bounded size, indexed by the last bits of a site's number, so unless a member is compact they can
 * only say "not joined" or "perhaps", and a binary search settles the rest. A hub marks nothing,
 * and is always "perhaps". */
#include "match/walk.h"

enum { MOST_MARKED_LINKS = 256, POLL_STEPS = 1 << 15, BATCH = 64 };

/* What some other work costs, in steps. */
enum { SEARCH_STEPS = 3, FILL_STEPS = 2, MARKS_IN_A_STEP = 2 };

bool walker_init(walker *walker) {
    uint32_t marks = 1;
    while (marks < MIN(walker->host->vertex_count, HOST_COMPACT_SPAN)) {
        marks *= 2;
    }
    walker->mark_mask = marks - 1;
    walker->marks = array_zeroed(marks, sizeof *walker->marks);
    walker->states = array_zeroed(walker->trie->entries.count, sizeof *walker->states);
    return walker->marks && walker->states;
}

void walker_free(walker *walker) {
    free(walker->marks);
    free(walker->states);
}

void walker_close(walker *walker, uint32_t column, bool closed) {
    const trie *trie = walker->trie;
    for (uint32_t end = trie->columns.items[column];
         end < trie->ends.count && trie->ends.items[end].column == column; end++) {
        for (uint32_t entry = trie->ends.items[end].node; entry != TRIE_NONE;
             entry = trie->entries.items[entry].parent) {
            walker->states[entry].closed += closed ? 1 : UINT32_MAX;
            walker->steps++;
        }
    }
}

static uint64_t choose(uint64_t from, uint64_t count) {
    count = MIN(count, from - count);
    unsigned __int128 ways = count ? from : 1;
    for (uint64_t i = 1; i < count && ways < INT64_MAX; i++) {
        ways = ways * (from - i) / (i + 1);
    }
    return (uint64_t)MIN(ways, INT64_MAX);
}

uint64_t walker_copies(const walker *walker, unsigned size) {
    uint64_t copies = 1;
    /* The last turn at a site knows how many there are. */
    for (uint64_t left = walker->twinned & UINT64_MAX >> (PATTERN_MAX_SIZE - size); left;) {
        const unsigned last = PATTERN_MAX_SIZE - 1 - (unsigned)__builtin_clzll(left);
        const uint32_t site = walker->site[last];
        left ^= position_bit(last);
        for (uint64_t others = walker->rank[last] ? left : 0; others; others &= others - 1) {
            const unsigned turn = first_position(others);
            left ^= (uint64_t)(walker->site[turn] == site) << turn;
        }
        const bool given = walker->trie->rooted && site == walker->site[0];
        const uint64_t ways =
            choose(walker->host->vertices[site].twins - given, walker->rank[last] + 1 - given);
        if (__builtin_mul_overflow(copies, ways, &copies) || copies > INT64_MAX) {
            return INT64_MAX;
        }
    }
    return copies;
}

static void set_marks(walker *walker, unsigned turn, bool on) {
    const uint32_t site = walker->site[turn], mask = walker->mark_mask;
    const host_vertex *vertex = &walker->host->vertices[site];
    const uint64_t kept = ~position_bit(turn), added = (uint64_t)on << turn;
    site_marks *marks = walker->marks;
    marks[site & mask].at ^= position_bit(turn);
    if (vertex->links > MOST_MARKED_LINKS) {
        walker->unmarked ^= position_bit(turn);
        return;
    }
    const uint32_t *links = &walker->host->links[vertex->first_link];
    for (uint32_t i = 0, count = vertex->links; i < count; i++) {
        uint64_t *beside = &marks[links[i] >> HOST_SIDE_BITS & mask].beside;
        *beside = (*beside & kept) | added;
    }
    walker->steps += vertex->links / MARKS_IN_A_STEP;
}

/* The bond from a turn's site to another, found in the shorter of their lists. */
static bond bond_from(walker *walker, unsigned turn, uint32_t site) {
    const host *host = walker->host;
    const uint32_t from = walker->site[turn];
    walker->steps += SEARCH_STEPS;
    return host->vertices[from].links <= host->vertices[site].links
               ? host_bond_between(host, from, site)
               : bond_reversed(host_bond_between(host, site, from));
}

bool walker_goes_on(walker *walker) {
    if (walker->steps >= walker->next_poll) {
        walker->next_poll = walker->steps + POLL_STEPS;
        walker->ended |= walker->team && !team_poll(walker->team, walker->thread);
    }
    walker->ended |= walker->steps > walker->last_step;
    return !walker->ended;
}

static void search_fork(walker *walker, uint32_t fork, unsigned turn);

static void enter_node(walker *walker, const trie_entry *node, unsigned turn) {
    if (node->first_end != TRIE_NONE) {
        walker->found(walker, node, turn + 1);
    }
    bool marked = false;
    for (uint32_t fork = node->first_child; fork < node->first_child + node->children; fork++) {
        const entry_state *state = &walker->states[fork];
        const bool spent = state->walk == walker->walk && state->steps > walker->fork_steps;
        walker->steps++;
        if (!spent && walker_seeks(walker, fork) && walker_goes_on(walker)) {
            if (!marked) {
                set_marks(walker, turn, marked = true);
            }
            search_fork(walker, fork, turn + 1);
        }
    }
    if (marked) {
        set_marks(walker, turn, false);
    }
}

/* A site that may be joined to the turns of a fork. */
typedef struct {
    uint32_t site, rank;
    unsigned anchor; /* the turn in whose list it was found */
    bond from_anchor;
} candidate;

/* Fills `bonds` for the turns of `joins`. False if the site is joined to any other. */
static bool read_bonds(walker *walker, uint64_t joins, candidate next, bond *bonds) {
    const uint64_t perhaps = walker->marks[next.site & walker->mark_mask].beside | walker->unmarked;
    for (uint64_t left = perhaps & ~joins; left; left &= left - 1) {
        if (bond_from(walker, first_position(left), next.site)) {
            return false;
        }
    }
    for (uint64_t left = joins; left; left &= left - 1) {
        const unsigned turn = first_position(left);
        *bonds++ = turn == next.anchor ? next.from_anchor : bond_from(walker, turn, next.site);
    }
    return true;
}

static bool same_bonds(const bond *a, const bond *b, uint64_t joins) {
    for (; joins; joins &= joins - 1) {
        if (*a++ != *b++) {
            return false;
        }
    }
    return true;
}

static uint32_t first_with_label(const trie_entry *entries, const trie_entry *fork,
                                 uint32_t label) {
    uint32_t first = fork->first_child;
    for (uint32_t left = fork->children; left > 1; left -= left / 2) {
        first += entries[first + left / 2 - 1].label < label ? left / 2 : 0;
    }
    return first;
}

/* Enters each of the fork's nodes that the candidate fits. */
static void try_candidate(walker *walker, const trie_entry *fork, unsigned turn, candidate next) {
    const trie *trie = walker->trie;
    const host_vertex *vertex = &walker->host->vertices[next.site];
    if (next.rank + (walker->gone ? walker->gone[next.site] : 0) >= vertex->twins) {
        return;
    }
    bond bonds[PATTERN_MAX_SIZE];
    bool read = false;
    const uint32_t end = fork->first_child + fork->children;
    for (uint32_t child = first_with_label(trie->entries.items, fork, vertex->label);
         child < end && trie->entries.items[child].label == vertex->label && !walker->ended;
         child++) {
        const trie_entry *node = &trie->entries.items[child];
        walker->steps++;
        /* Twins are taken in ascending order, so two turns at one site are in order too. */
        if ((node->neighbours & ~vertex->neighbours) || node->degree > vertex->degree ||
            (node->after != NO_POSITION && next.site < walker->site[node->after]) ||
            !walker_seeks(walker, child)) {
            continue;
        }
        if (!read && !read_bonds(walker, fork->joins, next, bonds)) {
            return;
        }
        read = true;
        if (!turn || same_bonds(&trie->bonds.items[node->first_bond], bonds, fork->joins)) {
            walker->site[turn] = next.site;
            walker->rank[turn] = next.rank;
            walker->twinned &= ~position_bit(turn);
            walker->twinned |= (uint64_t)(vertex->twins > 1) << turn;
            walker->steps += FILL_STEPS;
            enter_node(walker, node, turn);
        }
    }
}

/* Of the turns that a candidate must be joined to, the one with the shortest list. */
static unsigned choose_anchor(const walker *walker, uint64_t joins) {
    const host_vertex *vertices = walker->host->vertices;
    unsigned anchor = first_position(joins);
    while (joins &= joins - 1) {
        const unsigned turn = first_position(joins);
        if (vertices[walker->site[turn]].links < vertices[walker->site[anchor]].links) {
            anchor = turn;
        }
    }
    return anchor;
}

/* A bit for each of these links whose site may be joined to just the `needed` marked turns,
 * and is not known to be used up. Most links fail, at random, so this does not branch on them. */
static uint64_t screen_links(walker *walker, uint32_t first, uint32_t count, uint64_t needed,
                             bool compact) {
    const uint64_t compared = compact ? UINT64_MAX : needed;
    const uint64_t used_up = compact ? ~walker->twinned : 0;
    uint64_t fitting = 0;
    for (uint32_t i = 0; i < count; i++) {
        const site_marks marks =
            walker->marks[host_neighbour(walker->host, first + i) & walker->mark_mask];
        fitting |= (uint64_t) !(((marks.beside & compared) ^ needed) | (marks.at & used_up)) << i;
    }
    walker->steps += count;
    return fitting;
}

static void search_fork(walker *walker, uint32_t index, unsigned turn) {
    const host *host = walker->host;
    const trie_entry *fork = &walker->trie->entries.items[index];
    entry_state *state = &walker->states[index];
    if (state->walk != walker->walk) {
        state->walk = walker->walk;
        state->steps = 0;
    }
    const unsigned anchor = choose_anchor(walker, fork->joins);
    const host_vertex *from = &host->vertices[walker->site[anchor]];
    const uint64_t needed = fork->joins & ~walker->unmarked;
    const uint32_t count =
        (uint32_t)MIN(from->links, walker->fork_steps - state->steps); /* that it can afford */
    state->steps += from->links;
    const uint32_t end = from->first_link + count;
    for (uint32_t first = from->first_link; first < end; first += MIN(end - first, BATCH)) {
        uint64_t fitting =
            screen_links(walker, first, MIN(end - first, BATCH), needed, from->compact);
        for (; fitting; fitting &= fitting - 1) {
            const uint32_t link = first + first_position(fitting),
                           site = host_neighbour(host, link);
            candidate next = {.site = site, .anchor = anchor, .from_anchor = host_bond(host, link)};
            for (uint64_t at = walker->marks[site & walker->mark_mask].at; at; at &= at - 1) {
                next.rank += walker->site[first_position(at)] == site;
            }
            try_candidate(walker, fork, turn, next);
            if (!walker_seeks(walker, index) || !walker_goes_on(walker)) {
                return;
            }
        }
    }
    if (count < from->links) {
        walker->cut(walker, index);
    }
}

void walk_from(walker *walker, uint32_t site) {
    if (++walker->walk == 0) {
        for (size_t entry = 0; entry < walker->trie->entries.count; entry++) {
            walker->states[entry].walk = 0;
        }
        walker->walk = 1;
    }
    walker->ended = false;
    walker->steps++;
    if (walker_goes_on(walker)) {
        try_candidate(walker, walker->trie->entries.items, 0, (candidate){.site = site});
    }
}
