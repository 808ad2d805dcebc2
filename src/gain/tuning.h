/* Every number that trades the evidence found for time, with its reason. Changing one changes
 * models, but no step is ever taken on an estimate. */
#ifndef BUGGE_GAIN_TUNING_H
#define BUGGE_GAIN_TUNING_H

/* Which sets are looked at. */
enum {
    /* A root reads this many links of its neighbours' lists, and so many more for each neighbour.
     * That is a fair sample of its twins, and keeps a clique from costing its size cubed. */
    WALK_LINKS = 256,
    WALK_LINKS_PER_NEIGHBOUR = 24,
    /* It walks past its neighbours only until it has read this many. That reaches a ring of eight
     * on a road map, and where there are more links a long ring is no surprise. */
    RING_WALK_LINKS = 150,
    /* A twin that shares more edges than this in the sample is taken to be as alike in the rest. */
    FEW_SHARED = 4,
    /* Sets grow from this many of its best twins, and rings. Its neighbours start from theirs. */
    TWIN_SEEDS = 3,
    RING_SEEDS = 4,
    /* A member's list is read only if it is no longer than this, and so many times the root's. One
     * with more edges is no twin of the root. */
    READ_LINKS = 64,
    READ_TIMES = 6,
    /* Masks of several members are tried for this many of the commonest patterns. */
    MASKS_TRIED = 8,
    /* A set that would keep no more edges than this is also offered with no mask. A ring then has
     * all its symmetries, which are worth several bits, or half of what a city block gains. */
    EDGES_WORTH_SYMMETRY = 2,
    /* Chance makes many trees of a few vertices in a sparse random graph. The count credits a rule
     * for them, since it codes labels and degrees without regard to a component's size. So no step
     * is sought in a component that is a tree of up to this many. */
    LARGEST_CHANCE_TREE = 8,
};
/* A set is offered only if it scores this share of the root's best. If that one is lost to another
 * step, the root is explored again. */
static const double SHARE_OF_BEST = 0.4;
/* A set grows for as long as it keeps this share of its own best score. */
static const double SHARE_TO_GROW = 0.9;

/* Estimates, in bits. They only decide what is tried, and in which order. */

/* A member's place may say something about its degree, so a set is offered if it would gain with
 * this much more for each member, and a new rule is tried if it would with twice as much. */
static const double MEMBER_HOPE = 1;
/* What a negative edge costs, and the degree of a group with a mask of several. */
static const double NEGATIVE_EDGE_BITS = 10;
static const double GROUP_DEGREE_BITS = 1.5;
/* What it costs to take in the vertex between two twins, beyond what its edges repay. */
static const double BETWEEN_BITS = 4;
/* A shared mutual edge is met on both sides, and each is credited with this share of it. */
static const double MUTUAL_SHARE = 0.6;
/* A rule's estimates are corrected by the mean error of so many of its latest steps, plus
 * STEP_HOPE, since an estimate that is too low is never put right. For the same reason a step
 * counts as falling short by no more than WORST_ERROR. */
static const double ERRORS_REMEMBERED = 32;
static const double STEP_HOPE = 1;
static const double WORST_ERROR = 8;
/* Later steps are expected to repay this share of what a step spends on spelling new values. */
static const double SPELLING_REPAID = 0.35;

/* Which steps come first. A step's score is its gain over its weight, which stands for what it
 * denies to later steps. An edited edge stays loose for good, and weighs 1. */

/* The weight of each member of a step with edits, and of a whole step with none: that loses no
 * edge, so the larger it is the better. */
static const double MEMBER_WEIGHT = 1;
static const double EXACT_WEIGHT = 2;
/* A batch takes the steps that score at least this share of the best, which is its level. Below
 * LOWEST_LEVEL it takes all that gain. */
static const double LEVEL_SHARE = 0.8;
static const double LOWEST_LEVEL = 0.02;
/* Roots that have lost their best sets are looked for whenever the level has fallen to this share.
 */
static const double RECHECK_SHARE = 0.7;
/* A new rule is tried on the candidates that score this share of the level. */
static const double TRIAL_DEPTH = 0.5;
/* When no candidate gains, each is tried again that would with this many more bits, since rules
 * grow cheaper with use. That is repeated while it adds this share to the evidence. */
static const double SECOND_HOPE = 3;
static const double WORTH_REPEATING = 0.005;

enum {
    /* A batch starts no further rule once it has removed one in so many of the vertices and edges,
     * since steps that the first ones enable may be better. */
    BATCH_SHARE = 16,
    /* A trial of a new rule ends after the most steps, or after the fewest if it has by then gained
     * so many times what it has spelt. */
    MOST_TRIAL_STEPS = 2048,
    FEWEST_TRIAL_STEPS = 32,
    CLEAR_GAIN = 8,
    /* A rule without uses is scored anew when its candidates have grown by one in so many. */
    RESCORE_SHARE = 4,
    /* The rival search gives up when it has edited one in so many of the input's edges. It wins
     * only on graphs that a grammar fits almost exactly. */
    RIVAL_EDIT_SHARE = 16,
};

#endif
