#include "match/tally.h"

bool tallies_init(tally_list *list, size_t columns) {
    *list = (tally_list){.items = array_alloc(columns, sizeof *list->items),
                         .places = array_zeroed(columns, sizeof *list->places)};
    return list->items && list->places;
}

void tallies_free(tally_list *list) {
    free(list->items);
    free(list->places);
}

void tallies_clear(tally_list *list) {
    while (list->count) {
        list->places[list->items[--list->count].column] = 0;
    }
}

static tally *tally_of(tally_list *list, uint32_t column) {
    if (!list->places[column]) {
        list->items[list->count] = (tally){.column = column};
        list->places[column] = ++list->count;
    }
    return &list->items[list->places[column] - 1];
}

void tallies_add(tally_list *list, const tally *tallies, size_t count) {
    for (size_t i = 0; i < count; i++) {
        tally *sum = tally_of(list, tallies[i].column);
        sum->cut |= tallies[i].cut;
        sum->settled = copies_sum(sum->settled, tallies[i].settled);
        sum->doubtful = copies_sum(sum->doubtful, tallies[i].doubtful);
    }
}

/* Lowers the copies that a column wants, and closes it if that leaves none. */
static void want_fewer(counter *counter, uint32_t column, uint64_t copies) {
    uint64_t *wanted = &counter->wanted[column];
    if (*wanted == counter->most) {
        counter->changed[counter->changed_count++] = column;
    }
    *wanted -= MIN(*wanted, copies);
    if (!*wanted) {
        walker_close(&counter->walker, column, true);
    }
}

static void count_copies(walker *walker, const trie_entry *node, unsigned size) {
    counter *counter = walker->context;
    const trie_end *ends = walker->trie->ends.items;
    for (uint32_t end = node->first_end; end != TRIE_NONE; end = ends[end].next_here) {
        const uint32_t column = ends[end].column;
        if (counter->wanted[column]) {
            const uint64_t copies = walker_copies(walker, size);
            if (!counter->in_walk[column]) {
                counter->met[counter->met_count++] = column;
            }
            counter->in_walk[column] = copies_sum(counter->in_walk[column], copies);
            want_fewer(counter, column, copies);
        }
    }
}

/* Marks the columns that are still sought at this entry or below it. */
static void mark_cut(walker *walker, uint32_t index) {
    counter *counter = walker->context;
    const trie_entry *entry = &walker->trie->entries.items[index];
    const trie_end *ends = walker->trie->ends.items;
    walker->steps++;
    if (!walker_seeks(walker, index)) {
        return;
    }
    counter->walk_cut = true;
    for (uint32_t end = entry->first_end; end != TRIE_NONE; end = ends[end].next_here) {
        if (counter->wanted[ends[end].column]) {
            tally_of(&counter->found, ends[end].column)->cut = true;
        }
    }
    for (uint32_t child = 0; child < entry->children; child++) {
        mark_cut(walker, entry->first_child + child);
    }
}

bool counter_init(counter *made, team *team, unsigned thread, const host *host, const trie *trie,
                  uint64_t most) {
    const size_t columns = trie->columns.count;
    *made = (counter){.walker = {.host = host,
                                 .trie = trie,
                                 .team = team,
                                 .thread = thread,
                                 .context = made,
                                 .found = count_copies,
                                 .cut = mark_cut},
                      .most = most,
                      .wanted = array_alloc(columns, sizeof *made->wanted),
                      .in_walk = array_zeroed(columns, sizeof *made->in_walk),
                      .met = array_alloc(columns, sizeof *made->met),
                      .changed = array_alloc(columns, sizeof *made->changed)};
    if (!made->wanted || !made->in_walk || !made->met || !made->changed) {
        return false;
    }
    for (size_t column = 0; column < columns; column++) {
        made->wanted[column] = most;
    }
    return walker_init(&made->walker) && tallies_init(&made->found, columns);
}

void counter_free(counter *counter) {
    walker_free(&counter->walker);
    tallies_free(&counter->found);
    free(counter->wanted);
    free(counter->in_walk);
    free(counter->met);
    free(counter->changed);
}

static void recall_known(counter *counter, const scan_plan *plan) {
    const tally_list *known = plan->known;
    for (uint32_t i = 0; i < known->count; i++) {
        const tally *tally = &known->items[i];
        const bool done = tally->exact || tally->best >= counter->most;
        const uint64_t copies = done ? counter->most : copies_sum(tally->settled, tally->doubtful);
        if (copies) {
            want_fewer(counter, tally->column, copies);
        }
    }
    for (uint32_t column = 0; plan->again && column < counter->walker.trie->columns.count;
         column++) {
        if (!known->places[column]) {
            want_fewer(counter, column, counter->most);
        }
    }
}

static void forget_known(counter *counter) {
    while (counter->changed_count) {
        const uint32_t column = counter->changed[--counter->changed_count];
        if (!counter->wanted[column]) {
            walker_close(&counter->walker, column, false);
        }
        counter->wanted[column] = counter->most;
    }
}

static void end_walk(counter *counter) {
    while (counter->met_count) {
        const uint32_t column = counter->met[--counter->met_count];
        tally *tally = tally_of(&counter->found, column);
        uint64_t *sum = counter->walk_cut ? &tally->doubtful : &tally->settled;
        *sum = copies_sum(*sum, counter->in_walk[column]);
        counter->in_walk[column] = 0;
    }
}

uint64_t scan_sites(counter *counter, const scan_plan *plan) {
    walker *walker = &counter->walker;
    tallies_clear(&counter->found);
    const uint64_t first_step = walker->steps;
    recall_known(counter, plan);
    walker->last_step = walker->steps + MIN(plan->steps, UINT64_MAX - walker->steps);
    walker->fork_steps = plan->fork_steps;
    walker->ended = false;
    for (uint32_t i = 0; i < plan->count; i++) {
        counter->walk_cut = walker->ended;
        if (!walker->ended && walker_seeks(walker, 0)) {
            walk_from(walker, plan->sites[i]);
            if (walker->ended) {
                mark_cut(walker, 0);
            }
            end_walk(counter);
        }
        plan->cut[i] = counter->walk_cut;
    }
    forget_known(counter);
    return walker->steps - first_step;
}
