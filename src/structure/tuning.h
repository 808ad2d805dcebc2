/* The constants that steer the search for structures. They change what is found and how soon, and
 * never whether a copy is one. Shares are percentages. */
#ifndef BUGGE_STRUCTURE_TUNING_H
#define BUGGE_STRUCTURE_TUNING_H

/* Growing a shape. */
enum {
    WAYS_PER_PLACE = 6, /* in which one place may hold the shape */
    VOTING_WAYS = 2,    /* of those, how many vote for a next vertex */
    SPARE_ODDITIES = 1, /* by which a way may trail its place's best */
    FRINGE = 40,        /* neighbours of the shape that a way keeps track of */
    NEWCOMERS = 16,     /* of those, how many one vertex may bring */
    CYCLE_WEIGHT = 8,   /* what an edge that closes a cycle is worth, in steady vertices */
    EAGER_SIZE = 8,     /* of a growth that seeks only cycles */
    MOST_AIMLESS = 4,   /* vertices in a row that close no cycle and are not steady */
    STEADY = 70,        /* of the places, must agree on a position's profile to make it steady */
    STEADY_LEAF = 40,   /* the same if that profile has one neighbour, and so ends the shape */
    LEAST_HOLDERS = 10, /* of the places, below which growth ends */
    BARE_MAJORITY = 51, /* of the places, if too few of them agree for MOST_HOLD */
    MOST_HOLD = 78      /* of the places, when a shape should be what most of them have */
};

/* Choosing what to grow and to match. */
enum {
    MOST_SEEDS = 512,
    CYCLIC_URGENCY = 3,  /* a factor for seeds whose rule has a cycle or shares its outside edges */
    COVERED_URGENCY = 5, /* the share of its urgency that a seed keeps once copies cover it */
    SEEDS_PER_WAVE = 8,
    REGROWN_PER_WAVE = 3,
    MATCHES_PER_WAVE = 6,
    FAVOURITES = 3,    /* of those, may have their copies packed again */
    LOOSE = 8,         /* edges to the outside, from which on a copy is not worth preferring */
    LAST_MATCHES = 3,  /* in a wave that has spent the budget */
    NOTABLE_LOSS = 13, /* of the places: before losing so many, a growth gives a shape */
    SHAPES_PER_GROWTH = 4,
    HOPED_BITS = 3 /* that each copy may gain, because the graph has more copies than the seed */
};

/* The budget for a list of USUAL_TOP structures, in the matcher's steps of about ten nanoseconds.
 * It follows the time of an extraction, which depends far more on vertices than on edges. */
enum {
    USUAL_TOP = 10,
    MOST_BUDGETS = 100, /* for a longer list */
    LEAST_STEPS = 600000,
    EARNING_SHARE = 6, /* of the vertices, that a new structure must cover to earn another wave */
    STEPS_PER_VERTEX = 300,
    STEPS_PER_EDGE = 20,
    LEAST_MATCH_STEPS = 600000, /* that a shape may take, however small the graph is */
    MATCH_SHARE = 8,            /* of the budget, that any shape may take */
    RETRY_SHARES = 3,           /* of those, for a second search */
    COPY_STEPS = 8, /* that it may also take for each expected copy, times its edges squared */
    MOST_EDGES_SQUARED = 2500,
    ROOT_STEPS = 2000 /* from one vertex, besides those for a copy */
};

/* Choosing the list. */
enum {
    EXPLAINED = 75,   /* of a copy's vertices, and then of a structure's copies: see choose.h */
    PART = 70,        /* of a part's vertices lie in copies of the larger structure */
    LEAST_ADDED = 10, /* to the bits of a better structure, by one that holds it */
    NEARLY = 93,      /* of a part's copies, vertices and bits, for it to yield to the whole */
    ROW_SHARE = 80    /* of a row's vertices lie in its unit, and of its copies lead on */
};

#endif
