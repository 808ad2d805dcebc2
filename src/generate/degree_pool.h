/* The vertices of a growing graph, filed by label, in-degree and out-degree so that one of similar
 * degree can be drawn in constant time. One thread at a time. */
#ifndef BUGGE_GENERATE_DEGREE_POOL_H
#define BUGGE_GENERATE_DEGREE_POOL_H

#include "base/random.h"
#include "generate/growth.h"

#define NO_VERTEX UINT32_MAX

/* Degrees up to 7 have a class each, and then each doubling has four, until the last takes all. */
enum { DEGREE_CLASSES = 64 };

typedef ARRAY(uint32_t) pool_cell;

typedef struct {
    uint32_t cell;  /* DEGREE_CLASSES * in class + out class, plus 1; or 0 if not filed */
    uint32_t place; /* in that cell */
} pool_entry;

/* The vertices of one label. Rows are made on first use, since labels can be many. */
typedef struct {
    pool_cell all;
    pool_cell *rows[DEGREE_CLASSES];   /* by in class, then out class */
    uint64_t occupied[DEGREE_CLASSES]; /* for each in class, the out classes that have a vertex */
} pool_shelf;

typedef struct {
    pool_shelf **shelves; /* by label; NULL while it has no vertex */
    size_t labels;
    pool_entry *entries; /* by vertex */
} degree_pool;

/* These are false when memory runs out. The pool may then only be freed. */
bool pool_start(degree_pool *pool, uint32_t vertices, size_t labels);
/* Adds the vertex, or moves it to match its degrees. Its label must not have changed. */
bool pool_file(degree_pool *pool, const growth *graph, uint32_t vertex);
void pool_free(degree_pool *pool);

/* A random vertex of the nearest class to `degree`. A difference in each direction counts as many
 * times as its `weight`. */
uint32_t pool_similar(const pool_shelf *shelf, const uint32_t *degree, const uint32_t *weight,
                      random_source *random);

/* A random vertex of those with no edges in that direction, or NO_VERTEX. */
uint32_t pool_without(const pool_shelf *shelf, edge_way way, random_source *random);

static inline uint32_t pool_draw(const pool_cell *cell, random_source *random) {
    return cell->items[random_below(random, cell->count)];
}

#endif
