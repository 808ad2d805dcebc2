#include "search/compare.h"

#include "base/random.h"

#include <string.h>

enum { RUN = 4 /* equal links that are passed over at once */ };

typedef struct {
    const uint32_t *next, *end;
} link_span;

static link_span span_of(const network *net, uint32_t vertex) {
    const network_vertex *owner = &net->vertices[vertex == NO_VERTEX ? 0 : vertex];
    return (link_span){owner->links, owner->links + (vertex == NO_VERTEX ? 0 : owner->count)};
}

static inline bool note(const network *net, uint32_t link, unsigned limit, comparison *found) {
    found->links[found->count] = link;
    found->count += (unsigned)network_alive(net, link_vertex(link)) & (link | link >> 1);
    return found->count <= limit;
}

static void find_differences(const network *net, link_span a, link_span b, unsigned sides,
                             unsigned limit, comparison *found) {
    uint32_t wanted = ~(uint32_t)BOTH_SIDES | sides;
    found->count = 0;
    while (a.next < a.end && b.next < b.end) {
        if (a.end - a.next >= RUN && b.end - b.next >= RUN &&
            memcmp(a.next, b.next, RUN * sizeof *a.next) == 0) {
            a.next += RUN;
            b.next += RUN;
            continue;
        }
        uint32_t ours = *a.next;
        uint32_t theirs = *b.next;
        bool in_ours = link_vertex(ours) <= link_vertex(theirs);
        bool in_theirs = link_vertex(theirs) <= link_vertex(ours);
        a.next += in_ours;
        b.next += in_theirs;
        uint32_t link =
            MIN(ours, theirs) ^ ((in_ours & in_theirs) ? link_sides(MAX(ours, theirs)) : 0);
        if (!note(net, link & wanted, limit, found)) {
            return;
        }
    }
    for (link_span rest = a.next < a.end ? a : b; rest.next < rest.end; rest.next++) {
        if (*rest.next & sides && !note(net, *rest.next & wanted, limit, found)) {
            return;
        }
    }
}

/* Whether more of the neighbours that the two share have other labels than a cheap set could know.
 */
static bool differ_in_labels(const network *net, uint32_t vertex, uint32_t other, unsigned sides) {
    link_span a = span_of(net, vertex);
    link_span b = span_of(net, other);
    unsigned differing = 0;
    for (; a.next < a.end && differing <= MOST_KNOWN; a.next++) {
        uint32_t neighbour = link_vertex(*a.next);
        while (b.next < b.end && link_vertex(*b.next) < neighbour) {
            b.next++;
        }
        if (b.next < b.end && link_vertex(*b.next) == neighbour && network_alive(net, neighbour)) {
            differing += !network_same_labels(net, vertex, other,
                                              neighbour << 2 | (*a.next & *b.next & sides));
        }
    }
    return differing > MOST_KNOWN;
}

/* NULL if the part cannot afford it. */
static const comparison *compare_long(comparer *lists, uint32_t vertex, uint32_t other,
                                      unsigned sides) {
    uint64_t hash = mix64((uint64_t)(vertex << 2 | sides) << 32 | other);
    link_span a = span_of(lists->net, vertex);
    link_span b = span_of(lists->net, other);
    if (!comparer_recalls(lists, hash)) {
        if (!comparer_afford(lists, (a.end - a.next) + (b.end - b.next))) {
            return NULL;
        }
        comparer_remember(lists, hash);
    }
    comparison *found = &lists->kept[hash / (UINT64_MAX / COMPARISONS + 1)];
    if (found->vertex != vertex || found->other != other || found->sides != sides ||
        found->round != lists->round) {
        found->vertex = vertex;
        found->other = other;
        found->sides = sides;
        found->round = lists->round;
        find_differences(lists->net, a, b, sides, other == NO_VERTEX ? SHORT_LIST : MOST_KNOWN,
                         found);
        if (lists->net->labels.ports && found->count <= MOST_KNOWN &&
            differ_in_labels(lists->net, vertex, other, sides)) {
            found->count = MOST_KNOWN + 1;
        }
    }
    return found;
}

static bool is_short(const network_vertex *vertex, unsigned sides) {
    uint32_t edges =
        (sides >> OUT & 1 ? vertex->degree[OUT] : 0) + (sides >> IN & 1 ? vertex->degree[IN] : 0);
    return MIN(edges, vertex->count) <= SHORT_LIST;
}

/* A long list may have few links on these sides. Those are picked out once, into `copy`. */
static bool shorten(comparer *lists, uint32_t vertex, unsigned sides, uint32_t *copy,
                    link_span *span) {
    *span = span_of(lists->net, vertex);
    if (span->end - span->next <= SHORT_LIST) {
        return true;
    }
    const comparison *few = compare_long(lists, vertex, NO_VERTEX, sides);
    if (few) {
        memcpy(copy, few->links, sizeof few->links);
        *span = (link_span){copy, copy + few->count};
    }
    return few;
}

const comparison *compare_lists(comparer *lists, uint32_t vertex, uint32_t other, unsigned sides) {
    const network_vertex *vertices = lists->net->vertices;
    const comparison *found = NULL;
    uint32_t copies[2][SHORT_LIST + 1];
    link_span a;
    link_span b;
    if (other == NO_VERTEX || !is_short(&vertices[vertex], sides) ||
        !is_short(&vertices[other], sides)) {
        found = compare_long(lists, vertex, other, sides);
    } else if (shorten(lists, vertex, sides, copies[0], &a) &&
               shorten(lists, other, sides, copies[1], &b)) {
        find_differences(lists->net, a, b, sides, MOST_KNOWN, &lists->passing);
        found = &lists->passing;
    }
    return found && found->count <= (other == NO_VERTEX ? SHORT_LIST : MOST_KNOWN) ? found : NULL;
}
