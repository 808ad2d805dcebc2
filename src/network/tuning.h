/* Every number that trades the search's reach for its time, with its reason. Changing one changes
 * models, though never what a model means. */
#ifndef BUGGE_NETWORK_TUNING_H
#define BUGGE_NETWORK_TUNING_H

enum {
    /* Sets of up to this many edits are found exactly. It is one mutual pair, and each further
     * edit takes several times as long. */
    CHEAP_EDITS = 2,

    /* A root with more links is scanned in parts, so that no task keeps the other threads waiting.
     * Stars of every size divide this evenly. */
    PART_LINKS = 420,
    /* Once edits are allowed a link takes several times as long, and most stars have gone. */
    PART_LINKS_WITH_EDITS = 105,

    /* A list of up to this length is read whenever it is needed. */
    SHORT_LIST = 24,
    /* Longer ones are paid for from a root's allowance: this many links, and so many for each of
     * its own. That buys a full set of twins, and keeps a clique from costing its size cubed. */
    ALLOWANCE = 1024,
    ALLOWANCE_PER_LINK = 24,
    /* It has this many more for reading their labels, which each size of a set does anew. */
    LABEL_ALLOWANCES = 2,
    /* For the same reason a root keeps only its best few pairs with twins whose lists are long. */
    LONG_TWINS = 12,

    /* A part tries this many neighbours from long lists, and its own twice over, since a hub may be
     * in one mask or in both. */
    LONG_TRIALS = 64,
    /* Up to this many kinds of neighbour that could join a set, it tries every combination. Past
     * that they are too many, and it takes only runs of those that are most alike. */
    FEW_KINDS = 10,
    /* A longer shortlist has only such runs, and they do not overlap, since a score counts each
     * vertex once. */
    LONG_SHORTLIST = 16,
    /* Labels split leaves into many kinds, and make each combination a rule of its own, so with
     * labels the combinations must be this few as well. */
    FEW_COMBINATIONS = 256,

    /* Dear sets grow from this many of a root's best pairs. Its neighbours start from theirs. */
    SEEDS = 3,
    /* Under `pcr`, a dearer pair than this starts one only if it shares a mask. Beside any other,
     * a third member adds nearly its whole degree. */
    GROWN_PAIR = 4,
    /* Two of a root's neighbours may be this many edits apart for it to bridge them, since that
     * saves it at most four. Under `bits`, it looks for such twins from this far below its own
     * degree. */
    BRIDGE_REACH = 6,

    /* A hub is rescanned once one in so many of its edges has changed. Without that a wheel takes
     * quadratic time. It waits longer once dear sets are stored, when few of its new neighbours are
     * leaves and a rescan intersects more lists, and longest if it is a giant. */
    OVERDUE_SHARE = 8,
    OVERDUE_SHARE_DEAR = 3,
    GIANT_DEGREE = 4096,
    GIANT_SHARE = 2,

    /* A batch's quota is this share of the vertices and edges that are left. A larger one means
     * fewer rounds for threads to meet in, and more steps chosen on an old table. */
    QUOTA_SHARE = 48,
    /* It stops falling at the first quota over this, so that the last rounds are not tiny. */
    QUOTA_FLOOR = 3,
    /* A graph of fewer vertices and edges has no quota: it is quick anyway, and shows every slip.
     */
    QUOTA_FROM = 8192,
    /* Steps with edits have their whole quota once the free ones have run out this many times. */
    STALLS = 16,
    /* The level falls when it is this far above the costs taken. Any nearer, and it would swing. */
    LEVEL_LEAD = 3,

    /* An edge that a step leaves may still go for nothing in a later one, so under `bits` removing
     * it is worth this many less than it takes to store. At full worth the search deletes edges
     * that a lattice needs. */
    EDGE_DISCOUNT = 2,
    /* The binary digits of a gain from twins that its price keeps, so that a rule has few buckets.
     */
    PRICE_DIGITS = 4,
    /* Under `bits`, a set this far below cost 0 is of near twins, and is extended only by more. */
    NEAR_TWINS = -6,
};

#endif
