/* The counters behind the strict count, kept so that a search can ask what a step would gain.
 *
 * The count is a sum of logarithms of counters: draws from urns, loose edges, stubs and roots. The
 * ledger holds each in a *cell*, and terms.h changes them. Every change is logged, and can be
 * undone.
 *
 * One *main* ledger follows the model. A *trial* ledger holds only its differences from the main
 * one, so any number of threads may each try steps in their own while the main one stands still.
 *
 * A ledger that runs out of memory sets `failed`. It is then safe to use, but means nothing. */
#ifndef BUGGE_GAIN_LEDGER_H
#define BUGGE_GAIN_LEDGER_H

#include "gain/cells.h"
#include "graph/graph.h"
#include "rule/bits.h"

#include <math.h>

/* Each vertex has this many cells, whose keys are CELLS_PER_VERTEX times its number and up. */
enum {
    CELL_RECORD,       /* where the record of its own node is */
    CELL_TOP,          /* the node that it now stands for, and above that whether it is taken */
    CELL_PORTS,        /* the nodes at which its edges out, and above that in, are loose */
    CELL_GROUP_RECORD, /* where the record is of the group made by the step with its number */
    CELLS_PER_VERTEX
};
/* The key of any other cell is a hash with this bit set. It starts at 0. */
#define CELL_HASHED (UINT64_C(1) << 63)

typedef struct {
    uint64_t kind; /* its sign, side and two labels, from the highest bits down */
    int64_t count;
} stub_total;

typedef struct {
    uint32_t node;
    stub_total by;
} stub_change;

enum { LEDGER_LOGS = 4096 };

typedef struct ledger {
    const struct ledger *main; /* NULL in the main ledger */
    const bugge_graph *graph;
    bit_costs costs;
    double *logs; /* of the numbers below LEDGER_LOGS; the main ledger owns them */

    double bits;     /* of the count, less what it was when this ledger started */
    double spelling; /* the part of that which spells out new rules and degrees */
    uint32_t steps;
    bool failed;

    uint64_t *vertex_cells; /* NULL in a trial, which hashes those too */
    cell_map cells;
    ARRAY(cell) log;         /* the value before each change */
    ARRAY(uint64_t) records; /* of nodes. A trial's are numbered after the main ledger's */
    ARRAY(stub_change) unsettled;
    uint64_t lost; /* stands in for a cell once memory has run out */
} ledger;

typedef struct {
    double bits, spelling;
    uint32_t steps;
    size_t logged, recorded;
} ledger_mark;

/* Makes an empty main ledger, which borrows the graph. False when memory runs out; it must be freed
 * either way. */
bool ledger_init(ledger *main, const bugge_graph *graph, bit_costs costs);
/* Makes a zeroed ledger, or an earlier trial, equal to the main one. */
void ledger_start_trial(ledger *trial, const ledger *main);
void ledger_free(ledger *book);

static inline ledger_mark ledger_now(const ledger *book) {
    return (ledger_mark){book->bits, book->spelling, book->steps, book->log.count,
                         book->records.count};
}

void ledger_undo(ledger *book, ledger_mark mark);

/* Makes all changes final. */
static inline void ledger_commit(ledger *book) {
    book->log.count = 0;
}

static inline double ledger_log2(const ledger *book, uint64_t number) {
    return number < LEDGER_LOGS ? book->logs[number] : log2((double)number);
}

static inline uint64_t ledger_read(const ledger *book, uint64_t key) {
    if (book->main) {
        const cell *own = book->cells.count ? cells_slot(&book->cells, key + 1) : NULL;
        if (own && own->key) {
            return own->value;
        }
        book = book->main;
    }
    return key & CELL_HASHED ? cells_slot(&book->cells, key + 1)->value : book->vertex_cells[key];
}

/* Logs a cell that is about to change. The pointer is valid until the next call. */
uint64_t *ledger_open(ledger *book, uint64_t key);

static inline uint64_t vertex_cell(uint32_t vertex, unsigned which) {
    return (uint64_t)vertex * CELLS_PER_VERTEX + which;
}

#endif
