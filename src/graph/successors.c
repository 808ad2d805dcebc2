/* A counting sort in two levels, each parallel and each within the cache. Slices of the input are
 * dealt into buckets of consecutive sources. Each bucket is then dealt into rows, which are sorted
 * and thinned. An input that is already in order of bucket is not moved. */
#include "graph/successors.h"

#include "base/chore.h"
#include "base/pages.h"
#include "base/prefetch.h"

#include <string.h>

enum {
    SHORT_ROW = 48,
    SLICE_EDGES = 1 << 16,
    MOST_SLICES = 256,
    BUCKET_ITEMS = 1 << 15,
    MOST_BUCKETS = 1024
};

/* Work for each edge in each job. */
enum { COUNT_WORK = 1, DEAL_WORK = 1, SETTLE_WORK = 2 };

typedef ARRAY(uint32_t) vertex_list;

typedef struct {
    size_t start, count; /* of its edges as given */
    size_t kept;
    vertex_list loops;
    size_t first_kept, first_loop; /* in the finished lists */
} bucket;

typedef struct {
    uint32_t vertices;
    const bugge_edge *edges;
    size_t edge_count;
    successor_lists *lists;

    unsigned shift; /* from a source to its bucket */
    size_t bucket_count, slice_count;
    bucket *buckets;
    uint32_t *places; /* by slice and then bucket: a count of edges, and then where they go */
    bool ordered[MOST_SLICES];
    bugge_edge *dealt;
    uint32_t *rows; /* each bucket's kept targets, from its `start` */
} sorter;

static void insertion_sort(uint32_t *row, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint32_t item = row[i];
        size_t at = i;
        for (; at > 0 && row[at - 1] > item; at--) {
            row[at] = row[at - 1];
        }
        row[at] = item;
    }
}

/* Every item is below `bound`. `spare` is as long as the row. */
static void radix_sort(uint32_t *row, uint32_t *spare, size_t count, uint32_t bound) {
    for (unsigned shift = 0; shift < 32 && (bound - 1) >> shift; shift += 8) {
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(row[i] >> shift & 255) + 1]++;
        }
        for (size_t digit = 1; digit < 256; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            spare[starts[row[i] >> shift & 255]++] = row[i];
        }
        memcpy(row, spare, count * sizeof *row);
    }
}

static bool ascends(const uint32_t *row, size_t count) {
    size_t i = 1;
    while (i < count && row[i - 1] <= row[i]) {
        i++;
    }
    return i >= count;
}

static size_t slice_start(const sorter *sort, size_t slice) {
    return sort->edge_count * slice / sort->slice_count;
}

static uint32_t first_vertex(const sorter *sort, size_t bucket) {
    return (uint32_t)MIN((uint64_t)bucket << sort->shift, sort->vertices);
}

static bool count_slice(void *context, size_t slice, unsigned thread) {
    (void)thread;
    sorter *sort = context;
    uint32_t counts[MOST_BUCKETS] = {0};
    size_t start = slice_start(sort, slice);
    size_t end = slice_start(sort, slice + 1);
    uint32_t previous = start ? sort->edges[start - 1].source >> sort->shift : 0;
    bool ordered = true;
    for (size_t i = start; i < end; i++) {
        uint32_t home = sort->edges[i].source >> sort->shift;
        counts[home]++;
        ordered &= previous <= home;
        previous = home;
    }
    memcpy(sort->places + slice * sort->bucket_count, counts, sort->bucket_count * sizeof *counts);
    sort->ordered[slice] = ordered;
    return true;
}

static bool deal_slice(void *context, size_t slice, unsigned thread) {
    (void)thread;
    const sorter *sort = context;
    bugge_edge *next[MOST_BUCKETS];
    for (size_t home = 0; home < sort->bucket_count; home++) {
        next[home] = sort->dealt + sort->buckets[home].start +
                     sort->places[slice * sort->bucket_count + home];
    }
    const bugge_edge *end = sort->edges + slice_start(sort, slice + 1);
    for (const bugge_edge *edge = sort->edges + slice_start(sort, slice); edge < end; edge++) {
        bugge_edge *place = next[edge->source >> sort->shift]++;
        prefetch(place + 8);
        *place = *edge;
    }
    return true;
}

/* Afterwards sort->edges holds each bucket's edges together. */
static bool fill_buckets(chore *chore, sorter *sort) {
    if (sort->bucket_count == 1) {
        sort->buckets->count = sort->edge_count;
        return true;
    }
    sort->places = array_alloc(sort->slice_count * sort->bucket_count, sizeof *sort->places);
    if (!sort->places ||
        !chore_for(chore, count_slice, sort, sort->slice_count, COUNT_WORK * sort->edge_count)) {
        return false;
    }
    bool ordered = true;
    uint32_t *place = sort->places;
    for (size_t slice = 0; slice < sort->slice_count; slice++) {
        ordered &= sort->ordered[slice];
        for (size_t home = 0; home < sort->bucket_count; home++, place++) {
            uint32_t count = *place;
            *place = (uint32_t)sort->buckets[home].count;
            sort->buckets[home].count += count;
        }
    }
    for (size_t home = 1; home < sort->bucket_count; home++) {
        sort->buckets[home].start = sort->buckets[home - 1].start + sort->buckets[home - 1].count;
    }
    if (ordered) {
        chore_advance(chore, DEAL_WORK * sort->edge_count);
        return true;
    }
    sort->dealt = pages_alloc(sort->edge_count, sizeof *sort->dealt);
    bool dealt = sort->dealt && chore_for(chore, deal_slice, sort, sort->slice_count,
                                          DEAL_WORK * sort->edge_count);
    sort->edges = sort->dealt;
    return dealt;
}

/* Leaves offsets[v] at the end of v's row within the bucket. */
static void deal_rows(const sorter *sort, size_t home) {
    const bucket *own = &sort->buckets[home];
    uint64_t *offsets = sort->lists->offsets;
    uint32_t first = first_vertex(sort, home);
    uint32_t end = first_vertex(sort, home + 1);
    memset(offsets + first, 0, (end - first) * sizeof *offsets);
    for (size_t i = own->start; i < own->start + own->count; i++) {
        offsets[sort->edges[i].source]++;
    }
    uint64_t start = 0;
    for (uint32_t v = first; v < end; v++) {
        uint64_t count = offsets[v];
        offsets[v] = start;
        start += count;
    }
    uint32_t *rows = sort->rows + own->start;
    for (size_t i = own->start, stop = own->start + own->count; i < stop; i++) {
        rows[offsets[sort->edges[i].source]++] = sort->edges[i].target;
    }
}

static bool sort_row(uint32_t *row, size_t count, uint32_t bound, vertex_list *spare) {
    if (count <= SHORT_ROW) {
        insertion_sort(row, count);
    } else if (!ascends(row, count)) {
        if (!ARRAY_RESERVE(*spare, count)) {
            return false;
        }
        radix_sort(row, spare->items, count, bound);
    }
    return true;
}

/* Sorts the rows and closes them up over repeats and self-loops. Leaves offsets[v] at the start of
 * v's row within the bucket. */
static bool settle_bucket(void *context, size_t home, unsigned thread) {
    (void)thread;
    const sorter *sort = context;
    deal_rows(sort, home);
    bucket own = sort->buckets[home];
    uint64_t *offsets = sort->lists->offsets;
    uint32_t *rows = sort->rows + own.start;
    vertex_list spare = {0};
    bool fine = true;
    size_t at = 0;
    for (uint32_t v = first_vertex(sort, home), last = first_vertex(sort, home + 1);
         fine && v < last; v++) {
        size_t end = offsets[v];
        fine = sort_row(rows + at, end - at, sort->vertices, &spare);
        offsets[v] = own.kept;
        for (uint32_t previous = UINT32_MAX; at < end; at++) {
            uint32_t target = rows[at];
            if (target != previous && target == v) {
                fine = fine && ARRAY_PUSH(own.loops, v);
            } else if (target != previous) {
                rows[own.kept++] = target;
            }
            previous = target;
        }
    }
    free(spare.items);
    sort->buckets[home] = own;
    return fine;
}

static bool place_bucket(void *context, size_t home, unsigned thread) {
    (void)thread;
    const sorter *sort = context;
    const bucket *own = &sort->buckets[home];
    successor_lists *lists = sort->lists;
    for (uint32_t v = first_vertex(sort, home), end = first_vertex(sort, home + 1); v < end; v++) {
        lists->offsets[v] += own->first_kept;
    }
    for (size_t i = 0; i < own->loops.count; i++) {
        lists->self_loops[own->first_loop + i] = own->loops.items[i];
    }
    if (lists->targets != sort->rows) {
        memcpy(lists->targets + own->first_kept, sort->rows + own->start,
               own->kept * sizeof *sort->rows);
    }
    return true;
}

static bool join_buckets(chore *chore, sorter *sort) {
    successor_lists *lists = sort->lists;
    bool gaps = false;
    for (bucket *each = sort->buckets; each < sort->buckets + sort->bucket_count; each++) {
        each->first_kept = lists->edge_count;
        each->first_loop = lists->self_loop_count;
        gaps |= each->first_kept != each->start;
        lists->edge_count += each->kept;
        lists->self_loop_count += each->loops.count;
    }
    lists->offsets[sort->vertices] = lists->edge_count;
    lists->targets = gaps ? pages_alloc(lists->edge_count, sizeof *lists->targets) : sort->rows;
    lists->self_loops = array_alloc(lists->self_loop_count, sizeof *lists->self_loops);
    return lists->targets && lists->self_loops &&
           chore_for(chore, place_bucket, sort, sort->bucket_count, sort->vertices);
}

static bool sort_edges(chore *chore, void *context) {
    sorter *sort = context;
    bool settled =
        fill_buckets(chore, sort) &&
        chore_for(chore, settle_bucket, sort, sort->bucket_count, SETTLE_WORK * sort->edge_count);
    free(sort->places);
    free(sort->dealt);
    return settled && join_buckets(chore, sort);
}

bool successors_build(const bugge_options *options, uint32_t vertices, const bugge_edge *edges,
                      size_t edge_count, successor_lists *lists) {
    sorter sort = {vertices, edges, edge_count, lists,
                   .slice_count = MIN(1 + edge_count / SLICE_EDGES, MOST_SLICES)};
    size_t most = MIN(1 + (edge_count + vertices) / BUCKET_ITEMS, MOST_BUCKETS);
    while (vertices >> sort.shift >= most) {
        sort.shift++;
    }
    sort.bucket_count = (vertices >> sort.shift) + 1;
    sort.buckets = array_zeroed(sort.bucket_count, sizeof *sort.buckets);
    sort.rows = pages_alloc(edge_count, sizeof *sort.rows);
    *lists = (successor_lists){.offsets = pages_alloc((size_t)vertices + 1, sizeof(uint64_t))};
    chore_plan plan = {"build", "read",
                       (COUNT_WORK + DEAL_WORK + SETTLE_WORK) * edge_count + vertices};
    bool built =
        sort.buckets && sort.rows && lists->offsets && chore_run(options, plan, sort_edges, &sort);
    for (size_t home = 0; sort.buckets && home < sort.bucket_count; home++) {
        free(sort.buckets[home].loops.items);
    }
    free(sort.buckets);
    if (sort.rows != lists->targets) {
        free(sort.rows);
    }
    return built;
}
