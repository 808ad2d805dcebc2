/* Every number that trades the search's reach for its time, with its reason. Changing one changes
 * models, though never what a model means. */
#ifndef BUGGE_NETWORK_TUNING_H
#define BUGGE_NETWORK_TUNING_H

#include <stdint.h>

enum {
    /* Sets of up to this many edits are found exactly. It is one mutual pair, and each further
     * edit takes several times as long. */
    CHEAP_EDITS = 2,

    /* A root with more links is scanned in parts, so that no task keeps the other threads waiting.
     * It is a multiple of 1 to 7, so that no leaves are left over from the stars of any rule. */
    PART_LINKS = 420,
    /* Once edits are allowed a link takes several times as long, and most stars have gone. */
    PART_LINKS_WITH_EDITS = 70,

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
    FEW_COMBINATIONS = 32,

    /* A whole component has no boundary, so any masks fit it. With more vertices than this, it
     * takes both masks on one vertex, and is not offered under every other choice. A labelled star
     * of more vertices is treated likewise. */
    LARGEST_FREE_COMPONENT = 4,

    /* Dear sets grow from this many of a root's best pairs. Its neighbours start from theirs. */
    SEEDS = 3,
    /* Under `pcr`, a dearer pair than this starts one only if it shares a mask. Beside any other,
     * a third member adds nearly its whole degree. */
    GROWN_PAIR = 4,
    /* Two of a root's neighbours may be this many edits apart for it to bridge them, since that
     * saves it at most four. Under `bits`, it looks for such twins from this far below its own
     * degree. */
    BRIDGE_REACH = 6,
    /* Past this distance, the flips in two sketches of 128 bits have begun to cancel, and it says
       little. */
    SKETCH_RANGE = 48,

    /* A hub is rescanned once one in so many of its edges has changed. Without that a wheel takes
     * quadratic time. It waits longer once dear sets are stored, when few of its new neighbours are
     * leaves and a rescan intersects more lists, and longest if it is a giant. */
    OVERDUE_SHARE = 8,
    OVERDUE_SHARE_DEAR = 3,
    GIANT_DEGREE = 4096,
    GIANT_SHARE = 2,
    /* One that loses its occurrences sooner is scanned whole this many times at each cheap level,
     * while its best sets are being taken one in a round. After that it tries at least so many of
     * each part's neighbours. A whole scan each time would take its degree times the rounds. */
    UNPAID_SCANS = 2,
    SKIMMED_NEIGHBOURS = 14,
    /* Under `bits` it is scanned whole more often, since skimming grades a neighbour by itself and
     * so passes over the twins that gain together. */
    UNPAID_SCANS_TWINS = 16,
    /* It grades a neighbour by their pair's edits plus up to so many of its edges, in this many
       grades. */
    SKIM_OWN_EDGES = 4,
    SKIM_GRADES = 32,
    /* Passing over this many links takes as long as trying one. */
    SKIMMED_LINKS = 16,

    /* A bucket of up to this many occurrences is counted exactly whenever its rule might be chosen.
     * In a larger one the count changes the score by very little, and this many are sampled. */
    COUNTED_EXACTLY = 128,
    LIVE_SAMPLE = 64,
    /* The shards count the rules that would have been chosen in any of so many recent rounds,
     * or would have come within one part in so many of it, since scores fall as the run goes on. */
    BAR_ROUNDS = 4,
    BAR_MARGIN = 20,
    /* Once a shard of the table has this many labelled rules, a new one must be met this often
     * before it is stored. */
    CROWDED_SHARD = 128,
    SIGHTINGS = 2,
    /* Sightings are counted by hash, in this many slots for each rule, so that few are taken for
       another's. */
    SLOTS_PER_SIGHTING = 8,
    /* Within a batch, a rule that has never been used is passed over unless three quarters of its
     * first so many occurrences are still free. */
    INTACT_SAMPLE = 8,

    /* A scan is merged a slice at a time, each of about this many bytes of findings, and of between
     * so many tasks. Smaller slices take less memory, and make threads meet more often. */
    SLICE_BYTES = 4 << 20,
    SMALLEST_SLICE = 256,
    LARGEST_SLICE = 4096,
    /* A scan's tasks are weighed in links, with this many more for each root. It is cut into about
     * SCAN_TASKS, within these weights. */
    PART_WEIGHT = 16,
    SCAN_TASKS = 1024,
    LIGHTEST_TASK = 32,
    HEAVIEST_TASK = 256,
    /* Each change that a batch makes to the graph adds about this much weight to the next scan. */
    WEIGHT_PER_CHANGE = 16,
    /* Once the cheap sets have run out and pairs are most of the table, they are split into a
     * stripe for each so much of a slice's weight. A batch takes the stripes one by one, which
     * makes more runs, so there is at most one for each so many vertices and edges of the input. */
    STRIPE_WEIGHT = 8192,
    SIZE_PER_STRIPE = 1 << 18,

    /* A batch's quota is this share of the vertices and edges that are left. A larger one means
     * fewer rounds for threads to meet in, and more steps chosen on an old table. */
    QUOTA_SHARE = 24,
    /* It stops falling at the first quota over this, so that the last rounds are not tiny. */
    QUOTA_FLOOR = 3,
    /* A graph of fewer vertices and edges has no quota. It is quick without one, and each step that
     * is chosen on an old table is a larger share of its bits. */
    QUOTA_FROM = 16384,
    /* Steps with edits have their whole quota once the free ones have run out this many times. */
    STALLS = 16,
    /* So many batches count as one such time. A lattice of any size then takes one or two thousand
     * rounds, for about 1% more bits than a single chain. */
    PATIENCE = 512,
    /* One vertex in so many is a scout, but they are no fewer than this. A graph in which that
     * would be over a quarter has none, and its level rises as soon as a set of kmax vertices could
     * win. */
    SCOUT_SHARE = 32,
    FEWEST_SCOUTS = 1024,
    /* What the scouts find of a rule beyond this many uses is taken for a sample of the whole
     * graph. */
    CHANCE_USES = 2,
    /* With scouts, the level rises unasked only once a set could win with this share of kmax to
     * spare. */
    WIDENING_MARGIN = 4,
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

_Static_assert(PART_LINKS_WITH_EDITS <= PART_LINKS, "a scanner's lists hold PART_LINKS entries");
_Static_assert(2 * SKIMMED_NEIGHBOURS <= PART_LINKS && PART_LINKS < UINT16_MAX,
               "a part's neighbours are counted in 16 bits");
_Static_assert(FEW_KINDS <= LONG_SHORTLIST, "a long shortlist is marked as having too many kinds");
_Static_assert(LIVE_SAMPLE <= COUNTED_EXACTLY, "a bucket must be larger than its sample");

#endif
