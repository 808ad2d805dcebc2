/* The constants that steer the search for structures. They change what is found and how soon, and
 * never whether a copy is one. Shares are percentages. */
#ifndef BUGGE_STRUCTURE_TUNING_H
#define BUGGE_STRUCTURE_TUNING_H

/* Growing a shape. */
enum {
    WAYS_PER_PLACE = 8, /* in which one place may hold the shape */
    PROPOSING_WAYS = 2, /* of those, how many may propose a next vertex */
    SPARE_ODDITIES = 1, /* by which a way may trail its place's best */
    FRINGE = 48,        /* neighbours of the shape that a way keeps track of */
    NEWCOMERS = 24,     /* of those, how many one vertex may bring */
    MOST_AIMLESS = 4,   /* vertices in a row that close no cycle and have no usual profile */
    STEADY = 70,        /* of the places, must agree on a position's profile to make it steady */
    STEADY_LEAF = 40,   /* the same if that profile has one neighbour, and so ends the shape */
    LEAST_HOLDERS = 10, /* of the places, below which growth ends */
    MOST_HOLD = 78      /* of the places, when a shape should be what most of them have */
};

/* Choosing shapes to match. */
enum {
    CYCLE_WEIGHT = 5, /* what an edge that closes a cycle is guessed to save, in steady vertices */
    MILD_LOSS = 25,   /* of the places, that a step past the best size may lose */
    MOST_SEEDS = 512,
    SEEDS_PER_WAVE = 12,
    REGROWN_PER_WAVE = 2,
    MATCHES_PER_WAVE = 8,
    COVERED_URGENCY = 5, /* what a seed's vertex counts for once a copy covers it */
    USUAL_TOP = 10,      /* structures in a list */
    USUAL_WAVES = 4,     /* for that many or fewer, and in proportion for more */
    MOST_WAVES = 64,
    /* The matcher's steps: from one vertex, and for each vertex and link of the graph. */
    ROOT_STEPS = 4000,
    STEPS_PER_ITEM = 24,
    LEAST_STEPS = 200000
};

/* Choosing the list. */
enum {
    EXPLAINED_COPY = 75, /* of a copy's vertices lie in copies of one better structure */
    EXPLAINED = 67,      /* of a structure's copies are like that, and it is left out */
    ROW_SHARE = 80       /* of a row's vertices lie in its unit, and of its copies lead on */
};

#endif
