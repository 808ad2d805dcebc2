/* The lists hold only the edges that leave a node. So a directed count first marks those that have
 * an opposite, and then tells the targets of the others. Without labels a target needs only how
 * many arrive, and no list is turned round or sorted by kind. */
#include "evidence/profiles.h"

#include "base/random.h"

#include <stdatomic.h>
#include <string.h>

enum { WORK_PER_TASK = 1 << 13 /* nodes and ends */, SHORT_LIST = 16 };

typedef struct census census;
typedef void (*node_range)(census *job, uint32_t first, uint32_t end, profile_list *own);

struct census {
    const forest *forest;
    const loose_lists *lists;
    team *team;
    profile_set *set;
    bool labelled;
    node_range visit; /* what the job in hand does */
    /* These three are NULL under an undirected grammar. */
    bool *mutual; /* beside the ends */
    /* By node. Without labels: the one-way edges that arrive, with the negative ones counted in the
     * top half. With labels: their count, and later where their stubs start in `arrived`. */
    _Atomic uint64_t *arrivals;
    uint64_t *arrived;
};

/* A merge sort. `spare` has room for half the items. */
/* NOLINTNEXTLINE(misc-no-recursion): it halves the count */
static void sort_numbers(uint64_t *items, size_t count, uint64_t *spare) {
    if (count <= SHORT_LIST) {
        for (size_t i = 1; i < count; i++) {
            uint64_t item = items[i];
            size_t at = i;
            for (; at && items[at - 1] > item; at--) {
                items[at] = items[at - 1];
            }
            items[at] = item;
        }
        return;
    }
    size_t half = count / 2;
    sort_numbers(items, half, spare);
    sort_numbers(items + half, count - half, spare);
    memcpy(spare, items, half * sizeof *items);
    for (size_t left = 0, right = half, at = 0; left < half; at++) {
        bool takes_right = right < count && items[right] < spare[left];
        items[at] = takes_right ? items[right] : spare[left];
        right += takes_right;
        left += !takes_right;
    }
}

static bool sort_with(census *job, profile_list *own, uint64_t *items, size_t count) {
    if (!ARRAY_RESERVE(own->spare, count / 2)) {
        return out_of_memory(job->team);
    }
    sort_numbers(items, count, own->spare.items);
    return true;
}

static void sort_lists(census *job, uint32_t first, uint32_t end, profile_list *own) {
    const uint64_t *offsets = job->lists->offsets;
    for (uint32_t node = first; node < end; node++) {
        (void)sort_with(job, own, job->lists->ends + offsets[node],
                        offsets[node + 1] - offsets[node]);
    }
}

/* The first place in a node's list whose end is not below `wanted`. */
static uint64_t seek(const loose_lists *lists, uint32_t node, uint64_t wanted) {
    uint64_t at = lists->offsets[node];
    uint64_t length = lists->offsets[node + 1] - at;
    for (; length > 1; length -= length / 2) {
        at += loose_end(lists, at + length / 2 - 1) < wanted ? length / 2 : 0;
    }
    return at + (length && loose_end(lists, at) < wanted);
}

/* The lower node marks both edges of a pair. The nth repeat of an edge pairs with the nth of its
 * opposite. */
static void mark_mutual(census *job, uint32_t first, uint32_t end, profile_list *own) {
    const loose_lists lists = *job->lists;
    (void)own;
    for (uint32_t node = first; node < end; node++) {
        uint64_t last = 0;
        uint64_t back = 0;
        for (uint64_t at = lists.offsets[node]; at < lists.offsets[node + 1]; at++) {
            uint64_t ahead = loose_end(&lists, at);
            uint32_t far = (uint32_t)(ahead >> 32);
            if (far > node) {
                uint64_t opposite = (uint64_t)node << 32 | (uint32_t)ahead;
                back = ahead == last ? back + 1 : seek(&lists, far, opposite);
                last = ahead;
                if (back < lists.offsets[far + 1] && loose_end(&lists, back) == opposite) {
                    job->mutual[at] = job->mutual[back] = true;
                }
            }
        }
    }
}

static uint64_t stub_kind(uint64_t end, uint64_t side, uint32_t far_label) {
    return (end >> LABEL_BITS & 1) << STUB_SIGN_SHIFT | side << STUB_SIDE_SHIFT |
           (end & LABEL_MASK) << LABEL_BITS | far_label;
}

/* Returns the sum. A locked addition costs several times as much, so one thread does without. */
static uint64_t add_to(_Atomic uint64_t *counter, uint64_t amount, bool shared) {
    if (shared) {
        return atomic_fetch_add_explicit(counter, amount, memory_order_relaxed) + amount;
    }
    amount += atomic_load_explicit(counter, memory_order_relaxed);
    atomic_store_explicit(counter, amount, memory_order_relaxed);
    return amount;
}

/* Counts the one-way edges at their targets. Once `arrived` has room, it lists their stubs. */
static void tell_targets(census *job, uint32_t first, uint32_t end, profile_list *own) {
    const loose_lists lists = *job->lists;
    bool shared = job->set->count > 1;
    (void)own;
    for (uint32_t node = first; node < end; node++) {
        for (uint64_t at = lists.offsets[node]; at < lists.offsets[node + 1]; at++) {
            if (job->mutual[at]) {
                continue;
            }
            uint64_t ahead = loose_end(&lists, at);
            _Atomic uint64_t *counter = &job->arrivals[ahead >> 32];
            if (job->arrived) {
                job->arrived[add_to(counter, UINT64_MAX, shared)] =
                    stub_kind(ahead, STUB_IN, forest_label(job->forest, node));
            } else {
                bool apart = !job->labelled && (ahead & END_NEGATIVE);
                (void)add_to(counter, UINT64_C(1) << 32 * apart, shared);
            }
        }
    }
}

static unsigned side_at(const census *job, uint64_t at) {
    return !job->mutual || job->mutual[at] ? STUB_MUTUAL : STUB_OUT;
}

/* Each of the next two adds a node's degree to the end of the thread's stubs. */

static bool add_plain_degree(census *job, uint32_t node, profile_list *own) {
    const loose_lists *lists = job->lists;
    uint64_t first = lists->offsets[node];
    uint64_t end = lists->offsets[node + 1];
    uint64_t arrivals = job->arrivals ? job->arrivals[node] : 0;
    /* Like the arrivals, these count the negative edges in their top half. */
    uint64_t mutual = 0;
    uint64_t all = 0;
    for (uint64_t at = first; at < end; at++) {
        uint64_t one = lists->ends && (lists->ends[at] & END_NEGATIVE) ? UINT64_C(1) << 32 : 1;
        all += one;
        mutual += side_at(job, at) == STUB_MUTUAL ? one : 0;
    }
    uint64_t sides[] = {[STUB_MUTUAL] = mutual, [STUB_OUT] = all - mutual, [STUB_IN] = arrivals};
    if (!ARRAY_RESERVE(own->stubs, own->stubs.count + 2 * COUNT_OF(sides))) {
        return out_of_memory(job->team);
    }
    for (uint64_t negative = 0; negative < 2; negative++) {
        for (unsigned side = 0; side < COUNT_OF(sides); side++) {
            uint32_t count = (uint32_t)(sides[side] >> 32 * negative);
            own->stubs.items[own->stubs.count] =
                (stub_count){stub_kind(negative * END_NEGATIVE, side, 0), count};
            own->stubs.count += count > 0;
        }
    }
    return true;
}

static bool add_labelled_degree(census *job, uint32_t node, profile_list *own) {
    const loose_lists *lists = job->lists;
    uint64_t first = job->arrivals ? job->arrivals[node] : 0;
    uint64_t arrivals = job->arrivals ? job->arrivals[node + 1] - first : 0;
    if (!ARRAY_RESERVE(own->kinds, arrivals + lists->offsets[node + 1] - lists->offsets[node])) {
        return out_of_memory(job->team);
    }
    uint64_t *kinds = own->kinds.items;
    size_t count = 0;
    for (uint64_t at = lists->offsets[node]; at < lists->offsets[node + 1]; at++) {
        uint64_t ahead = loose_end(lists, at);
        kinds[count++] =
            stub_kind(ahead, side_at(job, at), forest_label(job->forest, (uint32_t)(ahead >> 32)));
    }
    for (uint64_t i = 0; i < arrivals; i++) {
        kinds[count++] = job->arrived[first + i];
    }
    if (!sort_with(job, own, kinds, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (i && kinds[i] == kinds[i - 1]) {
            own->stubs.items[own->stubs.count - 1].count++;
        } else if (!ARRAY_PUSH(own->stubs, (stub_count){kinds[i], 1})) {
            return out_of_memory(job->team);
        }
    }
    return true;
}

/* A mutual edge is in two lists, and its repeats are counted in the lower node's. */
static void count_repeats(const census *job, uint32_t node, profile_list *own) {
    const uint64_t *ends = job->lists->ends;
    uint64_t end = job->lists->offsets[node + 1];
    for (uint64_t at = job->lists->offsets[node]; at + 1 < end;) {
        uint64_t first = at++;
        while (at < end && ends[at] == ends[first] && side_at(job, at) == side_at(job, first)) {
            at++;
        }
        if (at - first > 1 && (side_at(job, first) == STUB_OUT || ends[first] >> 32 > node)) {
            own->repeats += exact_from(factorial_bits(at - first));
        }
    }
}

static void take_profiles(census *job, uint32_t first, uint32_t end, profile_list *own) {
    const forest *forest = job->forest;
    for (uint32_t node = first; node < end; node++) {
        profile met = {.node = node};
        size_t first_kind = own->stubs.count;
        if (!(job->labelled ? add_labelled_degree : add_plain_degree)(job, node, own)) {
            return;
        }
        if (job->lists->ends) {
            count_repeats(job, node, own);
        }
        for (size_t i = first_kind; i < own->stubs.count; i++, met.kinds++) {
            stub_count stub = own->stubs.items[i];
            met.degree_hash = mix64(mix64(~stub.kind ^ met.degree_hash) + stub.count);
        }
        /* Rule ids are below 2^30, as the vertices are. */
        uint64_t rules = (uint64_t)forest_maker(forest, node) << 30 | forest->holder[node];
        tally_key key = {forest_label(forest, node), rules * RULE_MAX_SIZE + forest->orbit[node],
                         met.degree_hash};
        const tally_entry *entry = tally_enter(&own->nodes, key, 1);
        if (!entry || (entry->count == 1 && !ARRAY_PUSH(own->profiles, met))) {
            (void)out_of_memory(job->team);
            return;
        }
        own->stubs.count = entry->count == 1 ? own->stubs.count : first_kind;
        job->set->of_node[node] =
            (uint64_t)(own - job->set->lists) << 32 | (uint64_t)(entry - own->nodes.entries.items);
    }
}

/* Once the stubs have stopped moving. False when memory runs out. */
static bool point_to_stubs(profile_list *list) {
    if (!ARRAY_RESERVE(list->stubs, 1)) {
        return false;
    }
    const stub_count *next = list->stubs.items;
    for (size_t i = 0; i < list->profiles.count; i++) {
        list->profiles.items[i].stubs = next;
        next += list->profiles.items[i].kinds;
    }
    return true;
}

/* The first node that has at least this much work before it. */
static uint32_t node_after(const loose_lists *lists, uint64_t work) {
    uint32_t low = 0;
    for (uint32_t high = lists->nodes; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (middle + lists->offsets[middle] < work) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void run_task(void *context, size_t task, unsigned thread) {
    census *job = context;
    if (team_poll(job->team, thread)) {
        job->visit(job, node_after(job->lists, task * WORK_PER_TASK),
                   node_after(job->lists, (task + 1) * WORK_PER_TASK), &job->set->lists[thread]);
    }
}

static bool for_each_node(census *job, node_range visit) {
    uint64_t work = job->lists->nodes + job->lists->offsets[job->lists->nodes];
    job->visit = visit;
    team_for(job->team, (team_job){.run = run_task,
                                   .context = job,
                                   .count = (work + WORK_PER_TASK - 1) / WORK_PER_TASK,
                                   .seconds = 5e-9 * (double)work});
    return !team_halted(job->team);
}

static bool find_arrivals(census *job) {
    uint32_t nodes = job->lists->nodes;
    job->mutual = array_zeroed(job->lists->offsets[nodes], sizeof *job->mutual);
    job->arrivals = array_zeroed((size_t)nodes + 1, sizeof *job->arrivals);
    if (!job->mutual || !job->arrivals) {
        return out_of_memory(job->team);
    }
    bool going = for_each_node(job, mark_mutual) && for_each_node(job, tell_targets);
    if (!going || !job->labelled) {
        return going;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        (void)add_to(&job->arrivals[node + 1], job->arrivals[node], false);
    }
    job->arrived = array_alloc(job->arrivals[nodes], sizeof *job->arrived);
    return job->arrived ? for_each_node(job, tell_targets) : out_of_memory(job->team);
}

bool profiles_find(profile_set *set, const forest *forest, const loose_lists *lists, team *team) {
    set->lists = team_array(team_threads(team), sizeof *set->lists);
    set->of_node = array_alloc(lists->nodes, sizeof *set->of_node);
    if (!set->lists || !set->of_node) {
        return out_of_memory(team);
    }
    set->count = team_threads(team);
    census job = {forest, lists, team, set, .labelled = labels_any(&forest->model->labels)};
    bool going = (!lists->ends || for_each_node(&job, sort_lists)) &&
                 (model_is_undirected(forest->model) || find_arrivals(&job)) &&
                 for_each_node(&job, take_profiles);
    for (unsigned i = 0; going && i < set->count; i++) {
        going = point_to_stubs(&set->lists[i]) || out_of_memory(team);
    }
    free(job.mutual);
    free((void *)job.arrivals);
    free(job.arrived);
    return going;
}

void profiles_free(profile_set *set) {
    for (unsigned i = 0; i < set->count; i++) {
        tally_free(&set->lists[i].nodes);
        free(set->lists[i].profiles.items);
        free(set->lists[i].stubs.items);
        free(set->lists[i].kinds.items);
        free(set->lists[i].spare.items);
    }
    free(set->lists);
    free(set->of_node);
}
