/* Growing one shape around a sample of places in the graph, a vertex at a time.
 *
 * Each place is a few vertices, such as those of one use of a rule. In each step the places vote
 * for a next vertex, by its label and its edges to the shape so far. Those that lack the winner
 * drop out, and so does one that would overlap an earlier place. For example, around uses of "a
 * ring with a tail of two" in fused rings, the ring and the tail come first, then a third atom of
 * the tail, then the atom that closes the second ring. After that the places disagree, and few are
 * left.
 *
 * A place may hold the shape in several ways, of which it keeps those whose degrees are most usual.
 * So growth is a heuristic, and only the matcher says how many copies a shape has. */
#ifndef BUGGE_STRUCTURE_GROW_H
#define BUGGE_STRUCTURE_GROW_H

#include "structure/terrain.h"

enum { SAMPLE_SIZE = 32, NO_SLOT = UINT8_MAX };

/* The shape takes a place's own vertices before others, and matches them only to vertices of the
 * same role in the other places. */
typedef struct {
    unsigned size;
    uint32_t sites[PATTERN_MAX_SIZE]; /* by slot */
    uint8_t roles[PATTERN_MAX_SIZE];
} place;

typedef struct {
    unsigned count;
    place places[SAMPLE_SIZE];
} sample;

/* Where one place holds the shape. Both arrays are by position. */
typedef struct {
    unsigned place;
    uint32_t sites[PATTERN_MAX_SIZE];
    uint8_t slots[PATTERN_MAX_SIZE]; /* NO_SLOT for a vertex from outside the place */
} holding;

/* A shape as it has grown. */
typedef struct {
    pattern shape;                     /* with its positions in the order that they were added */
    uint8_t holders[PATTERN_MAX_SIZE]; /* the places that were left once each had been added */
    uint64_t steady;                   /* positions that have one profile in most places */
    uint64_t own;                      /* positions that are the places' own vertices */
    uint64_t work;                     /* neighbours looked at */
    holding holdings[PATTERN_MAX_SIZE][SAMPLE_SIZE]; /* beside `holders` */
} sprout;

typedef struct {
    unsigned most_vertices;
    unsigned least_percent; /* of the places, that must hold the shape without overlapping */
    bool eager;             /* it closes a cycle as soon as enough places have one */
} growth_limits;

/* Scratch for one thread. NULL if memory runs out. Release it with free(). */
typedef struct grower grower;
grower *grower_new(void);

void grow(grower *scratch, const terrain *land, const sample *places, growth_limits limits,
          sprout *grown);

#endif
