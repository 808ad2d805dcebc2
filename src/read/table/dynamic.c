#include "read/table/dynamic.h"

#include <inttypes.h>

typedef struct {
    bugge_edge edge;
    uint64_t time;
    uint32_t place, label;
    bool removes;
} event;

static int compare(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static int compare_edges(const event *a, const event *b) {
    int order = compare(a->edge.source, b->edge.source);
    return order ? order : compare(a->edge.target, b->edge.target);
}

static int compare_events(const void *one, const void *other) {
    const event *a = one;
    const event *b = other;
    int order = compare_edges(a, b);
    order = order ? order : compare(a->time, b->time);
    return order ? order : compare(a->place, b->place);
}

static bool list_events(reader *in, const table_layout *layout, event *events) {
    row cells = {.next = layout->first};
    const label_column *labels = &in->labels[OF_EDGES];
    uint32_t count = 0;
    bool both_ways = in->undirected && !in->options.directed && !in->bipartite;
    for (; count < in->edges.count && next_row(layout->delimiter, &cells); count++) {
        field change = row_field(&cells, 2);
        field time = row_field(&cells, 3);
        bugge_edge edge = in->edges.items[count];
        if (both_ways && edge.source > edge.target) {
            edge = (bugge_edge){edge.target, edge.source};
        }
        events[count] =
            (event){edge, 0, count, count < labels->codes.count ? labels->codes.items[count] : 0,
                    field_is(change, "-1")};
        if (!field_is(change, "1|+1|-1") ||
            (time.length && !field_whole(time, &events[count].time))) {
            return reader_refuse(in, cells.start,
                                 "'%.*s' is no event of a dynamic network: two ends, +1 or -1, and "
                                 "a time",
                                 SHOWN(rest_of_line(cells.start)));
        }
        if (!reader_poll(in, cells.next)) {
            return false;
        }
    }
    return (count == in->edges.count && !next_row(layout->delimiter, &cells)) ||
           reader_refuse(in, NULL, "each row of a dynamic network must be one edge's event");
}

bool replay_events(reader *in, const table_layout *layout) {
    size_t count = in->edges.count;
    event *events = array_alloc(count, sizeof *events);
    if (!events || !list_events(in, layout, events)) {
        free(events);
        return in->status == BUGGE_OK && reader_no_memory(in);
    }
    qsort(events, count, sizeof *events, compare_events);
    uint64_t removed = 0;
    label_column *labels = &in->labels[OF_EDGES];
    bool labelled = labels->codes.count == count;
    in->edges.count = labels->codes.count = 0;
    for (const event *last = events; last < events + count; last++) {
        if (last + 1 == events + count || compare_edges(last, last + 1)) {
            in->edges.items[in->edges.count] = last->edge;
            if (labelled && !last->removes) {
                labels->codes.items[labels->codes.count++] = last->label;
            }
            in->edges.count += !last->removes;
            removed += last->removes;
        }
    }
    free(events);
    reader_note(in,
                "dynamic: this is the graph after the last event; edges removed by then: %" PRIu64,
                removed);
    return true;
}
