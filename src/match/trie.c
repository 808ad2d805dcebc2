#include "match/trie.h"

#include <string.h>

/* Until the trie is finished, an entry's children are a chain from first_child through `siblings`.
 * Returns the new child, or TRIE_NONE when memory runs out. */
static uint32_t add_child(trie *trie, uint32_t parent, trie_entry child) {
    const uint32_t place = (uint32_t)trie->entries.count;
    child.parent = parent;
    child.first_child = child.first_end = TRIE_NONE;
    const uint32_t sibling = place ? trie->entries.items[parent].first_child : TRIE_NONE;
    if (place == TRIE_NONE || !ARRAY_PUSH(trie->siblings, sibling) ||
        !ARRAY_PUSH(trie->entries, child)) {
        return TRIE_NONE;
    }
    if (place) {
        trie->entries.items[parent].first_child = place;
        trie->entries.items[parent].children++;
    }
    return place;
}

static bool has_top(trie *trie) {
    return trie->entries.count || add_child(trie, TRIE_NONE, (trie_entry){0}) == 0;
}

static uint32_t fork_for(trie *trie, uint32_t node, uint64_t joins) {
    uint32_t fork = trie->entries.items[node].first_child;
    while (fork != TRIE_NONE && trie->entries.items[fork].joins != joins) {
        fork = trie->siblings.items[fork];
    }
    return fork != TRIE_NONE ? fork : add_child(trie, node, (trie_entry){.joins = joins});
}

static uint32_t node_for(trie *trie, uint32_t fork, trie_entry wanted, const bond *bonds) {
    const size_t count = (size_t)__builtin_popcountll(wanted.joins), size = count * sizeof *bonds;
    for (uint32_t node = trie->entries.items[fork].first_child; node != TRIE_NONE;
         node = trie->siblings.items[node]) {
        trie_entry *entry = &trie->entries.items[node];
        if (entry->label == wanted.label && entry->after == wanted.after &&
            (!count || memcmp(&trie->bonds.items[entry->first_bond], bonds, size) == 0)) {
            entry->neighbours &= wanted.neighbours;
            entry->degree = MIN(entry->degree, wanted.degree);
            return node;
        }
    }
    wanted.first_bond = (uint32_t)trie->bonds.count;
    for (size_t i = 0; i < count; i++) {
        if (!ARRAY_PUSH(trie->bonds, bonds[i])) {
            return TRIE_NONE;
        }
    }
    return add_child(trie, fork, wanted);
}

/* The node that fills this turn of the order, and its bonds. */
static trie_entry describe_turn(const pattern *pattern, const pattern_order *order, unsigned turn,
                                bond *bonds) {
    const unsigned position = order->position[turn];
    trie_entry node = {.label = pattern->labels[position], .after = order->after[turn]};
    for (unsigned other = 0; other < pattern->size; other++) {
        const bond joined = pattern_bond(pattern, position, order->position[other]);
        if (joined) {
            node.degree++;
            node.neighbours |= neighbour_bit(joined, pattern->labels[order->position[other]]);
        }
        if (joined && other < turn) {
            node.joins |= position_bit(other);
            *bonds++ = bond_reversed(joined);
        }
    }
    return node;
}

static bool add_path(trie *trie, const pattern *pattern, unsigned root) {
    pattern_order order;
    pattern_choose_order(pattern, root, &order);
    uint32_t node = 0;
    for (unsigned turn = 0; turn < pattern->size; turn++) {
        bond bonds[PATTERN_MAX_SIZE] = {0};
        const trie_entry wanted = describe_turn(pattern, &order, turn, bonds);
        const uint32_t fork = turn ? fork_for(trie, node, wanted.joins) : 0;
        if (fork == TRIE_NONE || (node = node_for(trie, fork, wanted, bonds)) == TRIE_NONE) {
            return false;
        }
        trie->entries.items[fork].patterns++;
        trie->entries.items[node].patterns++;
    }
    uint32_t *first_end = &trie->entries.items[node].first_end;
    const trie_end end = {(uint32_t)trie->columns.count - 1, node, *first_end};
    *first_end = (uint32_t)trie->ends.count;
    return ARRAY_PUSH(trie->ends, end);
}

bool trie_skip(trie *trie) {
    return ARRAY_PUSH(trie->columns, (uint32_t)trie->ends.count);
}

bool trie_add(trie *trie, const pattern *pattern) {
    if (!has_top(trie) || !trie_skip(trie)) {
        return false;
    }
    if (!trie->rooted) {
        return add_path(trie, pattern, NO_POSITION);
    }
    for (uint64_t left = pattern_orbit_leaders(pattern); left; left &= left - 1) {
        if (!add_path(trie, pattern, first_position(left))) {
            return false;
        }
    }
    return true;
}

/* While entries are being moved, `parent` holds an entry's old place. */
static int by_label(const void *first, const void *second) {
    const trie_entry *a = first, *b = second;
    if (a->label != b->label) {
        return a->label < b->label ? -1 : 1;
    }
    return (a->parent > b->parent) - (a->parent < b->parent);
}

/* Lays the entries out breadth first, which puts each one's children side by side. */
bool trie_finish(trie *trie) {
    trie_entry *laid = has_top(trie) ? array_alloc(trie->entries.count, sizeof *laid) : NULL;
    if (!laid) {
        return false;
    }
    laid[0] = trie->entries.items[0];
    for (uint32_t place = 0, count = 1; place < count; place++) {
        const uint32_t first = count;
        for (uint32_t old = laid[place].first_child; old != TRIE_NONE;
             old = trie->siblings.items[old]) {
            laid[count] = trie->entries.items[old];
            laid[count++].parent = old;
        }
        qsort(&laid[first], count - first, sizeof *laid, by_label);
        for (uint32_t child = first; child < count; child++) {
            laid[child].parent = place;
        }
        laid[place].first_child = first;
        for (uint32_t end = laid[place].first_end; end != TRIE_NONE;
             end = trie->ends.items[end].next_here) {
            trie->ends.items[end].node = place;
        }
    }
    free(trie->entries.items);
    trie->entries.items = laid;
    trie->entries.capacity = trie->entries.count;
    return true;
}

void trie_free(trie *trie) {
    free(trie->entries.items);
    free(trie->bonds.items);
    free(trie->ends.items);
    free(trie->columns.items);
    free(trie->siblings.items);
}
