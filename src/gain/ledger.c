#include "gain/ledger.h"

bool ledger_init(ledger *main, const bugge_graph *graph, bit_costs costs) {
    *main = (ledger){.graph = graph,
                     .costs = costs,
                     .logs = array_zeroed(LEDGER_LOGS, sizeof(double)),
                     .vertex_cells =
                         array_zeroed(graph->info.vertices, CELLS_PER_VERTEX * sizeof(uint64_t))};
    for (unsigned number = 1; main->logs && number < LEDGER_LOGS; number++) {
        main->logs[number] = log2(number);
    }
    return main->logs && main->vertex_cells && cells_grow(&main->cells);
}

void ledger_start_trial(ledger *trial, const ledger *main) {
    trial->main = main;
    trial->graph = main->graph;
    trial->costs = main->costs;
    trial->logs = main->logs;
    trial->bits = trial->spelling = 0;
    trial->steps = main->steps;
    trial->log.count = trial->records.count = 0;
    cells_clear(&trial->cells);
}

void ledger_free(ledger *book) {
    if (!book->main) {
        free(book->logs);
    }
    free(book->vertex_cells);
    free(book->cells.slots);
    free(book->log.items);
    free(book->records.items);
    free(book->unsettled.items);
    *book = (ledger){0};
}

/* A map takes no key 0, so each is stored plus 1. */
static inline uint64_t *find(ledger *book, uint64_t key) {
    if (!book->main && !(key & CELL_HASHED)) {
        return &book->vertex_cells[key];
    }
    cell *found = cells_slot(&book->cells, key + 1);
    if (!found->key) {
        *found = (cell){key + 1, book->main ? ledger_read(book->main, key) : 0};
        book->cells.count++;
    }
    return &found->value;
}

uint64_t *ledger_open(ledger *book, uint64_t key) {
    if (!cells_make_room(&book->cells) || !ARRAY_RESERVE(book->log, book->log.count + 1)) {
        book->failed = true;
        return &book->lost;
    }
    uint64_t *value = find(book, key);
    book->log.items[book->log.count++] = (cell){key, *value};
    return value;
}

void ledger_undo(ledger *book, ledger_mark mark) {
    while (book->log.count > mark.logged) {
        cell before = book->log.items[--book->log.count];
        *find(book, before.key) = before.value;
    }
    book->bits = mark.bits;
    book->spelling = mark.spelling;
    book->steps = mark.steps;
    book->records.count = mark.recorded;
}
