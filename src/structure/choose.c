#include "structure/choose.h"

#include "structure/tuning.h"

typedef struct {
    size_t first_copy; /* in chooser.explained */
    size_t explained;
    bool yields, adds_nothing;
} standing;

typedef struct {
    const terrain *land;
    candidate_list *found;
    standing *standings; /* beside `found` */
    bool *explained;     /* by shape and copy */
    bool *marked;        /* by vertex: it is in a copy of the shape at hand */
} chooser;

static void mark(const chooser *self, const candidate *shape, bool value) {
    for (size_t i = 0; i < shape->copies.count; i++) {
        self->marked[shape->copies.items[i]] = value;
    }
}

static size_t count_marked(const chooser *self, const uint32_t *vertices, size_t count) {
    size_t marked = 0;
    for (size_t i = 0; i < count; i++) {
        marked += self->marked[vertices[i]];
    }
    return marked;
}

static bool has_marked_outsider(const chooser *self, const uint32_t *copy, unsigned size,
                                unsigned position) {
    const host *graph = &self->land->host;
    const host_vertex *vertex = &graph->vertices[self->land->site_of[copy[position]]];
    for (uint32_t i = 0; i < MIN(vertex->links, FRINGE); i++) {
        uint32_t site = host_neighbour(graph, vertex->first_link + i);
        bool outside = self->marked[site];
        for (unsigned p = 0; outside && p < size; p++) {
            outside = self->land->site_of[copy[p]] != site;
        }
        if (outside) {
            return true;
        }
    }
    return false;
}

/* Whether at some position most copies have a marked neighbour outside them. */
static bool leads_on(const chooser *self, const candidate *row) {
    size_t copies = candidate_copies(row);
    unsigned size = row->shape.size;
    for (unsigned position = 0; position < size; position++) {
        size_t spare = copies * (100 - ROW_SHARE) / 100 + 1;
        for (size_t c = 0; spare && c < copies; c++) {
            spare -= !has_marked_outsider(self, row->copies.items + c * size, size, position);
        }
        if (spare) {
            return true;
        }
    }
    return false;
}

/* The unit's copies are marked. A row may end in part of a unit, so one and a half will do. */
static bool is_row_of(const chooser *self, const candidate *row, const candidate *unit) {
    return 2 * row->shape.size >= 3 * unit->shape.size && 2 * unit->bits >= row->bits &&
           100 * count_marked(self, row->copies.items, row->copies.count) >=
               ROW_SHARE * row->copies.count &&
           leads_on(self, row);
}

/* The whole's copies are marked. It is larger, and yet nearly as good and as common. */
static bool is_part_of(const chooser *self, const candidate *part, const candidate *whole) {
    return whole->shape.size > part->shape.size && 100 * whole->bits >= NEARLY * part->bits &&
           100 * candidate_copies(whole) >= NEARLY * candidate_copies(part) &&
           100 * count_marked(self, part->copies.items, part->copies.count) >=
               NEARLY * part->copies.count;
}

/* Finds the shapes that yield to one with fewer bits. */
static void find_yielders(const chooser *self) {
    candidate **shapes = self->found->items;
    for (size_t worse = 1; worse < self->found->count; worse++) {
        mark(self, shapes[worse], true);
        for (size_t better = 0; better < worse; better++) {
            bool *yields = &self->standings[better].yields;
            *yields = *yields || is_row_of(self, shapes[better], shapes[worse]) ||
                      is_part_of(self, shapes[better], shapes[worse]);
        }
        mark(self, shapes[worse], false);
    }
}

static bool is_left_out(const chooser *self, size_t index) {
    return self->standings[index].yields || self->standings[index].adds_nothing ||
           100 * self->standings[index].explained >=
               EXPLAINED * candidate_copies(self->found->items[index]);
}

/* The better shape's copies are marked. A smaller shape must lie largely outside them. A larger one
 * must save more than the parts of them that it holds do. If it saves twice as much, as a large
 * clique does beside a small one, it may even lie wholly within them. */
static void compare(const chooser *self, size_t index, const candidate *better) {
    const candidate *shape = self->found->items[index];
    standing *own = &self->standings[index];
    size_t size = shape->shape.size;
    size_t marked = count_marked(self, shape->copies.items, shape->copies.count);
    double held = better->bits * (double)marked / (double)better->copies.count;
    bool smaller = size < better->shape.size;
    own->adds_nothing = smaller ? 100 * marked >= PART * shape->copies.count
                                : 100 * shape->bits <= (100 + LEAST_ADDED) * held;
    bool *explained = self->explained + own->first_copy;
    for (size_t c = 0; c < candidate_copies(shape) && (smaller || shape->bits < 2 * held); c++) {
        if (!explained[c] &&
            100 * count_marked(self, shape->copies.items + c * size, size) >= EXPLAINED * size) {
            explained[c] = true;
            own->explained++;
        }
    }
}

static void explain_by(const chooser *self, size_t index) {
    mark(self, self->found->items[index], true);
    for (size_t later = index + 1; later < self->found->count; later++) {
        if (!is_left_out(self, later)) {
            compare(self, later, self->found->items[index]);
        }
    }
    mark(self, self->found->items[index], false);
}

/* Keeps the shapes that save bits, with the most first. Ties keep their order. */
static void rank(candidate_list *found) {
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        candidate *shape = found->items[i];
        if (shape->bits < 1) {
            candidate_free(shape);
            continue;
        }
        size_t at = kept++;
        for (; at > 0 && found->items[at - 1]->bits < shape->bits; at--) {
            found->items[at] = found->items[at - 1];
        }
        found->items[at] = shape;
    }
    found->count = kept;
}

bool choose_structures(const terrain *land, uint64_t most, candidate_list *found) {
    rank(found);
    chooser self = {.land = land,
                    .found = found,
                    .standings = array_zeroed(found->count, sizeof *self.standings),
                    .marked = array_zeroed(land->host.vertex_count, sizeof *self.marked)};
    size_t copies = 0;
    for (size_t i = 0; self.standings && i < found->count; i++) {
        self.standings[i].first_copy = copies;
        copies += candidate_copies(found->items[i]);
    }
    self.explained = array_zeroed(copies, sizeof *self.explained);
    bool allocated = self.standings && self.marked && self.explained;
    if (allocated) {
        find_yielders(&self);
        size_t listed = 0;
        for (size_t i = 0; i < found->count; i++) {
            if (listed == most || is_left_out(&self, i)) {
                candidate_free(found->items[i]);
            } else {
                explain_by(&self, i);
                found->items[listed++] = found->items[i];
            }
        }
        found->count = listed;
    }
    free(self.standings);
    free(self.marked);
    free(self.explained);
    return allocated;
}
