#include "generate/degree_pool.h"

static unsigned class_of(uint32_t degree) {
    if (degree < 8) {
        return degree;
    }
    unsigned shift = 29 - (unsigned)__builtin_clz(degree);
    return MIN(4 * shift + (degree >> shift), DEGREE_CLASSES - 1);
}

bool pool_start(degree_pool *pool, uint32_t vertices, size_t labels) {
    *pool = (degree_pool){.shelves = array_zeroed(labels, sizeof(pool_shelf *)),
                          .labels = labels,
                          .entries = array_zeroed(vertices, sizeof(pool_entry))};
    return pool->shelves && pool->entries;
}

static void free_shelf(pool_shelf *shelf) {
    for (size_t in = 0; in < DEGREE_CLASSES; in++) {
        for (size_t out = 0; shelf->rows[in] && out < DEGREE_CLASSES; out++) {
            free(shelf->rows[in][out].items);
        }
        free(shelf->rows[in]);
    }
    free(shelf->all.items);
    free(shelf);
}

void pool_free(degree_pool *pool) {
    for (size_t label = 0; pool->shelves && label < pool->labels; label++) {
        if (pool->shelves[label]) {
            free_shelf(pool->shelves[label]);
        }
    }
    free((void *)pool->shelves);
    free(pool->entries);
}

static void take_out(degree_pool *pool, pool_shelf *shelf, pool_entry entry) {
    uint32_t in = (entry.cell - 1) / DEGREE_CLASSES;
    uint32_t out = (entry.cell - 1) % DEGREE_CLASSES;
    pool_cell *cell = &shelf->rows[in][out];
    uint32_t last = cell->items[--cell->count];
    cell->items[entry.place] = last;
    pool->entries[last].place = entry.place;
    if (cell->count == 0) {
        shelf->occupied[in] &= ~(UINT64_C(1) << out);
    }
}

/* With that row made. NULL when memory runs out. */
static pool_shelf *shelf_for(degree_pool *pool, uint32_t label, unsigned in) {
    if (!pool->shelves[label]) {
        pool->shelves[label] = array_zeroed(1, sizeof(pool_shelf));
    }
    pool_shelf *shelf = pool->shelves[label];
    if (shelf && !shelf->rows[in]) {
        shelf->rows[in] = array_zeroed(DEGREE_CLASSES, sizeof(pool_cell));
    }
    return shelf && shelf->rows[in] ? shelf : NULL;
}

bool pool_file(degree_pool *pool, const growth *graph, uint32_t vertex) {
    unsigned in = class_of(growth_degree(graph, WAY_IN, vertex));
    unsigned out = class_of(growth_degree(graph, WAY_OUT, vertex));
    uint32_t index = DEGREE_CLASSES * in + out + 1;
    pool_entry *entry = &pool->entries[vertex];
    if (entry->cell == index) {
        return true;
    }
    pool_shelf *shelf = shelf_for(pool, graph->labels[vertex], in);
    if (!shelf || (!entry->cell && !ARRAY_PUSH(shelf->all, vertex))) {
        return false;
    }
    if (entry->cell) {
        take_out(pool, shelf, *entry);
    }
    pool_cell *cell = &shelf->rows[in][out];
    *entry = (pool_entry){index, (uint32_t)cell->count};
    shelf->occupied[in] |= UINT64_C(1) << out;
    return ARRAY_PUSH(*cell, vertex);
}

/* The bit of a non-empty set that is nearest to `wanted`. */
static int nearest_bit(uint64_t set, int wanted, bool prefer_higher) {
    uint64_t above = set >> wanted;
    uint64_t below = set << (63 - wanted);
    int up = above ? __builtin_ctzll(above) : DEGREE_CLASSES;
    int down = below ? __builtin_clzll(below) : DEGREE_CLASSES;
    return up < down + prefer_higher ? wanted + up : wanted - down;
}

uint32_t pool_similar(const pool_shelf *shelf, const uint32_t *degree, const uint32_t *weight,
                      random_source *random) {
    int in = (int)class_of(degree[WAY_IN]);
    int out = (int)class_of(degree[WAY_OUT]);
    uint64_t coins = random_next(random); /* so that ties lean neither way */
    const pool_cell *best = &shelf->all;
    uint32_t least = UINT32_MAX;
    /* Rows in order of distance: 0, then 1 on each side, and so on. */
    for (uint32_t turn = 1; turn < 2 * DEGREE_CLASSES && turn / 2 * weight[WAY_IN] < least;
         turn++) {
        int row = in + ((turn ^ coins) & 1 ? 1 : -1) * (int)(turn / 2);
        if (row < 0 || row >= DEGREE_CLASSES || !shelf->occupied[row]) {
            continue;
        }
        int column = nearest_bit(shelf->occupied[row], out, coins & 2);
        uint32_t gap = turn / 2 * weight[WAY_IN] + (uint32_t)abs(column - out) * weight[WAY_OUT];
        if (gap < least) {
            least = gap;
            best = &shelf->rows[row][column];
        }
    }
    return pool_draw(best, random);
}

/* Of those without edges in that direction, the cell of class `other` in the other one. */
static pool_cell cell_without(const pool_shelf *shelf, edge_way way, size_t other) {
    const pool_cell *row = shelf->rows[way == WAY_IN ? 0 : other];
    return row ? row[way == WAY_IN ? other : 0] : (pool_cell){0};
}

uint32_t pool_without(const pool_shelf *shelf, edge_way way, random_source *random) {
    size_t total = 0;
    for (size_t i = 0; i < DEGREE_CLASSES; i++) {
        total += cell_without(shelf, way, i).count;
    }
    size_t pick = total ? random_below(random, total) : 0;
    for (size_t i = 0; i < DEGREE_CLASSES; i++) {
        pool_cell cell = cell_without(shelf, way, i);
        if (pick < cell.count) {
            return cell.items[pick];
        }
        pick -= cell.count;
    }
    return NO_VERTEX;
}
