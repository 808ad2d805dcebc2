#include "generate/degree_pool.h"

static unsigned class_of(uint32_t degree) {
    if (degree < 8) {
        return degree;
    }
    unsigned shift = 29 - (unsigned)__builtin_clz(degree);
    return MIN(4 * shift + (degree >> shift), DEGREE_CLASSES - 1);
}

static pool_cell *cell_at(const degree_pool *pool, unsigned in, unsigned out) {
    return &pool->cells[DEGREE_CLASSES * in + out];
}

bool pool_start(degree_pool *pool, uint32_t vertices) {
    *pool = (degree_pool){.cells = array_zeroed(DEGREE_CLASSES * DEGREE_CLASSES, sizeof(pool_cell)),
                          .entries = array_zeroed(vertices, sizeof(pool_entry))};
    return pool->cells && pool->entries;
}

void pool_free(degree_pool *pool) {
    for (size_t i = 0; pool->cells && i < DEGREE_CLASSES * DEGREE_CLASSES; i++) {
        free(pool->cells[i].items);
    }
    free(pool->cells);
    free(pool->entries);
}

static void take_out(degree_pool *pool, pool_entry entry) {
    uint32_t index = entry.cell - 1;
    pool_cell *cell = &pool->cells[index];
    uint32_t last = cell->items[--cell->count];
    cell->items[entry.place] = last;
    pool->entries[last].place = entry.place;
    if (cell->count == 0) {
        pool->occupied[index / DEGREE_CLASSES] &= ~(UINT64_C(1) << index % DEGREE_CLASSES);
    }
}

bool pool_file(degree_pool *pool, const growth *graph, uint32_t vertex) {
    unsigned in = class_of(growth_degree(graph, WAY_IN, vertex));
    unsigned out = class_of(growth_degree(graph, WAY_OUT, vertex));
    pool_cell *cell = cell_at(pool, in, out);
    pool_entry entry = {DEGREE_CLASSES * in + out + 1, (uint32_t)cell->count};
    if (pool->entries[vertex].cell == entry.cell) {
        return true;
    }
    if (pool->entries[vertex].cell) {
        take_out(pool, pool->entries[vertex]);
    }
    pool->entries[vertex] = entry;
    pool->occupied[in] |= UINT64_C(1) << out;
    return ARRAY_PUSH(*cell, vertex);
}

static uint32_t draw(const pool_cell *cell, random_source *random) {
    return cell->items[random_below(random, cell->count)];
}

/* The bit of a non-empty set that is nearest to `wanted`. */
static int nearest_bit(uint64_t set, int wanted, bool prefer_higher) {
    uint64_t above = set >> wanted;
    uint64_t below = set << (63 - wanted);
    int up = above ? __builtin_ctzll(above) : DEGREE_CLASSES;
    int down = below ? __builtin_clzll(below) : DEGREE_CLASSES;
    return up < down + prefer_higher ? wanted + up : wanted - down;
}

uint32_t pool_similar(const degree_pool *pool, const uint32_t *degree, const uint32_t *weight,
                      random_source *random) {
    int in = (int)class_of(degree[WAY_IN]);
    int out = (int)class_of(degree[WAY_OUT]);
    uint64_t coins = random_next(random); /* so that ties lean neither way */
    const pool_cell *best = pool->cells;
    uint32_t least = UINT32_MAX;
    /* Rows in order of distance: 0, then 1 on each side, and so on. */
    for (uint32_t turn = 1; turn < 2 * DEGREE_CLASSES && turn / 2 * weight[WAY_IN] < least;
         turn++) {
        int row = in + ((turn ^ coins) & 1 ? 1 : -1) * (int)(turn / 2);
        if (row < 0 || row >= DEGREE_CLASSES || !pool->occupied[row]) {
            continue;
        }
        int column = nearest_bit(pool->occupied[row], out, coins & 2);
        uint32_t gap = turn / 2 * weight[WAY_IN] + (uint32_t)abs(column - out) * weight[WAY_OUT];
        if (gap < least) {
            least = gap;
            best = cell_at(pool, (unsigned)row, (unsigned)column);
        }
    }
    return draw(best, random);
}

uint32_t pool_without(const degree_pool *pool, edge_way way, random_source *random) {
    size_t stride = way == WAY_IN ? 1 : DEGREE_CLASSES;
    size_t total = 0;
    for (size_t i = 0; i < DEGREE_CLASSES; i++) {
        total += pool->cells[i * stride].count;
    }
    if (total == 0) {
        return NO_VERTEX;
    }
    const pool_cell *cell = pool->cells;
    size_t pick = random_below(random, total);
    for (; pick >= cell->count; cell += stride) {
        pick -= cell->count;
    }
    return cell->items[pick];
}
