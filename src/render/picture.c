/* From the positions of vertices to a whole picture: bend edges round vertices, and put each
 * boundary edge where there is most room. */
#include "render/picture.h"

#include "base/machine.h"
#include "base/status.h"
#include "render/key.h"
#include "render/phrase.h"

/* In points. */
enum { STUB_CLEARANCE = 11, MARGIN = 4 };
/* In degrees, anticlockwise from the right. */
enum { IN_ANGLE = 120, OUT_ANGLE = 60, UNDIRECTED_ANGLE = 90, LETTER_ANGLE = 270, ANGLE_STEP = 5 };
enum { CURVE_PIECES = 6, MOST_CHARACTERS_INSIDE = 2 };
/* The pictures that one run of Graphviz places, between two reports of progress. */
enum { BATCH = 200 };
/* With more edges than this, bends would only add to the tangle. */
enum { MOST_BENT = 128 };

static double distance_to_arrow(point p, const picture_arrow *arrow) {
    double least = INFINITY;
    point last = arrow->from;
    for (int i = 1; i <= CURVE_PIECES; i++) {
        point next = on_curve(arrow->from, arrow->through, arrow->to, (double)i / CURVE_PIECES);
        least = fmin(least, distance_to_segment(p, last, next));
        last = next;
    }
    return least;
}

/* Takes the slightest bend that clears the other vertices, or else the one that comes closest. An
 * edge with an `opposite` one always bends to its own side. */
static void add_edge(picture *drawing, unsigned from, unsigned to, uint8_t heads, bool opposite) {
    static const double BENDS[] = {0, 12, -12, 22, -22, 34, -34, 50, -50};
    picture_arrow arrow = {.from = drawing->at[from],
                           .to = drawing->at[to],
                           .heads = heads,
                           .style = drawing->styles.edge[from][to]};
    double best = -1;
    for (size_t i = opposite; i < COUNT_OF(BENDS) && best < EDGE_CLEARANCE; i += 1 + opposite) {
        arrow.through = moved(between(arrow.from, arrow.to, 0.5),
                              across(heading(arrow.from, arrow.to)), BENDS[i]);
        double room = INFINITY;
        for (unsigned v = 0; v < drawing->size && drawing->rule->edge_count <= MOST_BENT; v++) {
            if (v != from && v != to) {
                room = fmin(room, distance_to_arrow(drawing->at[v], &arrow));
            }
        }
        if (room > best) {
            best = room;
            drawing->arrows[drawing->arrow_count] = arrow;
        }
    }
    drawing->arrow_count++;
}

static point at_angle(point from, int degrees, double reach) {
    return moved(from, (point){cos(degrees * M_PI / 180), -sin(degrees * M_PI / 180)}, reach);
}

/* From `p` to the nearest arrow, or vertex other than `vertex`, up to STUB_CLEARANCE. */
static double room_at(const picture *drawing, unsigned vertex, point p) {
    double room = STUB_CLEARANCE;
    for (unsigned i = 0; i < drawing->arrow_count; i++) {
        room = fmin(room, distance_to_arrow(p, &drawing->arrows[i]));
    }
    for (unsigned v = 0; v < drawing->size; v++) {
        room = v == vertex ? room : fmin(room, distance(p, drawing->at[v]) - VERTEX_RADIUS);
    }
    return room;
}

static double room_for_stub(const picture *drawing, unsigned vertex, int angle) {
    /* Pointing into the fragment is a little worse than pointing out of it. */
    point at = drawing->at[vertex];
    double outward = 0;
    for (unsigned v = 0; v < drawing->size; v++) {
        outward += distance(at_angle(at, angle, STUB_REACH), drawing->at[v]) -
                   distance(at, drawing->at[v]);
    }
    double total = fmin(0, outward / drawing->size - STUB_CLEARANCE) / 4;
    for (int reach = STUB_REACH; reach > STUB_REACH / 2; reach -= 7) {
        total += room_at(drawing, vertex, at_angle(at, angle, reach));
    }
    return total;
}

/* The free direction that is nearest to `usual`. */
static int stub_angle(const picture *drawing, unsigned vertex, int usual) {
    int best_angle = usual;
    double best = -INFINITY;
    for (int turn = 0; turn <= 180 && best < 3 * STUB_CLEARANCE - turn / 100.0;
         turn += ANGLE_STEP) {
        for (int side = -1; side <= 1; side += 2) {
            double score = room_for_stub(drawing, vertex, usual + side * turn) - turn / 100.0;
            if (score > best) {
                best = score;
                best_angle = usual + side * turn;
            }
        }
    }
    return best_angle;
}

static void add_stub(picture *drawing, point vertex, int angle, bool incoming) {
    point end = at_angle(vertex, angle, STUB_REACH);
    drawing->arrows[drawing->arrow_count++] = (picture_arrow){.from = incoming ? end : vertex,
                                                              .through = between(vertex, end, 0.5),
                                                              .to = incoming ? vertex : end,
                                                              .heads = !drawing->undirected,
                                                              .boundary = true};
}

static int out_angle(const picture *drawing) {
    return drawing->undirected ? UNDIRECTED_ANGLE : OUT_ANGLE;
}

static void mark_arrow(picture_arrow *arrow, const picture_subject *subject, bugge_edge edge) {
    arrow->cut = (subject->cuts[edge.source] >> edge.target & 1) ||
                 (arrow->heads != 1 && (subject->cuts[edge.target] >> edge.source & 1));
    arrow->marked = !arrow->cut && subject->members[edge.source] != NOT_IN_RULE &&
                    subject->members[edge.target] != NOT_IN_RULE;
}

static void add_cut_stub(picture *drawing, unsigned vertex, bool incoming) {
    add_stub(drawing, drawing->at[vertex],
             stub_angle(drawing, vertex, incoming ? IN_ANGLE : OUT_ANGLE), incoming);
    picture_arrow *stub = &drawing->arrows[drawing->arrow_count - 1];
    stub->cut = true;
}

static void add_fragment(picture *drawing, const picture_subject *subject) {
    const bugge_rule *rule = drawing->rule;
    for (const bugge_edge *edge = rule->edges; edge < rule->edges + rule->edge_count; edge++) {
        unsigned a = edge->source;
        unsigned b = edge->target;
        if (!rule_pair_is_alike(rule, drawing->undirected, a, b)) {
            add_edge(drawing, a, b, 1, rule_joins(rule, false, b, a));
        } else if (a < b) {
            add_edge(drawing, a, b, drawing->undirected ? 0 : 2, false);
        } else {
            continue;
        }
        if (subject->members) {
            mark_arrow(&drawing->arrows[drawing->arrow_count - 1], subject, *edge);
        }
    }
    for (unsigned v = 0; v < rule->size; v++) {
        if (subject->cut_in >> v & 1 && !drawing->undirected) {
            add_cut_stub(drawing, v, true);
        }
        if (subject->cut_out >> v & 1) {
            add_cut_stub(drawing, v, false);
        }
    }
    for (unsigned v = 0; v < rule->size && !drawing->is_structure; v++) {
        if (rule->in_mask >> v & 1 && !drawing->undirected) {
            add_stub(drawing, drawing->at[v], stub_angle(drawing, v, IN_ANGLE), true);
        }
        if (rule->out_mask >> v & 1) {
            add_stub(drawing, drawing->at[v], stub_angle(drawing, v, out_angle(drawing)), false);
        }
    }
}

/* Under the vertex, or as near to that as there is room. */
static point place_letter(const picture *drawing, unsigned vertex) {
    point place = drawing->at[vertex];
    double best = -INFINITY;
    for (int turn = -180; turn < 180; turn += 3 * ANGLE_STEP) {
        point p = at_angle(drawing->at[vertex], LETTER_ANGLE + turn, LETTER_REACH);
        double score = room_at(drawing, vertex, p) - abs(turn) / 100.0;
        if (score > best) {
            best = score;
            place = p;
        }
    }
    return place;
}

static void add_letters(picture *drawing) {
    const char *const *labels = drawing->rule->labels;
    drawing->labels_inside = labels;
    for (unsigned v = 0; labels && v < drawing->size; v++) {
        drawing->labels_inside &=
            text_write_bare_label(NULL, labels[v], TEXT_MARKUP) <= MOST_CHARACTERS_INSIDE;
    }
    for (unsigned v = 0; v < drawing->size; v++) {
        drawing->letters[v] = drawing->labels_inside ? place_letter(drawing, v) : drawing->at[v];
    }
}

typedef struct {
    point low, high;
} box;

static void include(box *bounds, point p, double radius) {
    bounds->low = (point){fmin(bounds->low.x, p.x - radius), fmin(bounds->low.y, p.y - radius)};
    bounds->high = (point){fmax(bounds->high.x, p.x + radius), fmax(bounds->high.y, p.y + radius)};
}

/* Leaves room for the left-hand side, level with the middle of the fragment's vertices. */
static void frame(picture *drawing) {
    box bounds = {drawing->at[0], drawing->at[0]};
    for (unsigned v = 0; v < drawing->size; v++) {
        include(&bounds, drawing->at[v], VERTEX_RADIUS + (drawing->members ? 2 : 1) * MARGIN);
    }
    double middle = (bounds.low.y + bounds.high.y) / 2;
    include(&bounds, (point){drawing->at[0].x, middle - (drawing->is_structure ? 0 : STUB_REACH)},
            0);
    for (unsigned v = 0; v < drawing->size; v++) {
        include(&bounds, drawing->letters[v], 2 * MARGIN);
    }
    for (const picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count;
         a++) {
        for (int i = 0; i <= CURVE_PIECES; i++) {
            include(&bounds, on_curve(a->from, a->through, a->to, (double)i / CURVE_PIECES),
                    MARGIN);
        }
    }
    point shift = {(drawing->is_structure ? 0 : LEFT_SIDE_WIDTH) - bounds.low.x, -bounds.low.y};
    for (unsigned v = 0; v < drawing->size; v++) {
        drawing->at[v] = moved(drawing->at[v], shift, 1);
        drawing->letters[v] = moved(drawing->letters[v], shift, 1);
    }
    for (picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count; a++) {
        a->from = moved(a->from, shift, 1);
        a->through = moved(a->through, shift, 1);
        a->to = moved(a->to, shift, 1);
    }
    drawing->left = (point){STUB_REACH / 2.0 + MARGIN, middle + shift.y};
    drawing->width = (int)ceil(bounds.high.x + shift.x);
    drawing->height = (int)ceil(bounds.high.y + shift.y);
}

/* The picture has its `undirected` and the room for its arrows. */
static void compose(const picture_subject *subject, const placed_fragment *fragment,
                    const palette *colours, picture *drawing) {
    const bugge_rule *rule = drawing->rule = subject->rule;
    drawing->members = subject->members;
    drawing->is_structure = subject->is_structure;
    drawing->styles = palette_apply(colours, rule, drawing->undirected);
    drawing->size = rule->size;
    for (unsigned v = 0; v < rule->size; v++) {
        drawing->at[v] = fragment->at[v];
    }
    add_fragment(drawing, subject);
    add_letters(drawing);
    frame(drawing);
    key_make_room(drawing);
    if (drawing->is_structure) {
        return;
    }
    if (rule->in_mask && !drawing->undirected) {
        add_stub(drawing, drawing->left, IN_ANGLE, true);
    }
    if (rule->out_mask) {
        add_stub(drawing, drawing->left, out_angle(drawing), false);
    }
}

static size_t most_arrows(const bugge_rule *rule) {
    return rule->edge_count + 2 * ((size_t)rule->size + 1);
}

/* The arrows follow the pictures. */
static picture *allocate_pictures(picture_order order) {
    size_t arrows = 0;
    for (size_t i = 0; i < order.count; i++) {
        arrows += most_arrows(order.subjects[i].rule);
    }
    picture *pictures =
        array_zeroed(order.count * sizeof(picture) + arrows * sizeof(picture_arrow), 1);
    arrows = 0;
    for (size_t i = 0; pictures && i < order.count; i++) {
        pictures[i].undirected = order.undirected;
        pictures[i].arrows = (picture_arrow *)(pictures + order.count) + arrows;
        arrows += most_arrows(order.subjects[i].rule);
    }
    return pictures;
}

static bool may_go_on(picture_order order, size_t done, double started) {
    bugge_progress progress = {"pictures", done, order.count, 0, machine_seconds() - started};
    return done == 0 || !order.options || !order.options->progress ||
           order.options->progress(&progress, order.options->progress_context);
}

bugge_status pictures_draw(picture_order order, picture **pictures, bugge_error *error) {
    double started = machine_seconds();
    placed_fragment *fragments = array_alloc(MIN(order.count, BATCH), sizeof *fragments);
    *pictures = allocate_pictures(order);
    bugge_status status = fragments && *pictures ? BUGGE_OK : FAIL_NO_MEMORY(error);
    for (size_t first = 0; status == BUGGE_OK && first < order.count; first += BATCH) {
        const picture_subject *subjects = order.subjects + first;
        size_t count = MIN(order.count - first, BATCH);
        for (size_t i = 0; i < count; i++) {
            fragments[i] =
                (placed_fragment){.rule = subjects[i].rule, .undirected = order.undirected};
        }
        status = may_go_on(order, first, started) ? layout_fragments(fragments, count, error)
                                                  : FAIL_STOPPED(error, BUGGE_STOP_REQUEST);
        for (size_t i = 0; status == BUGGE_OK && i < count; i++) {
            compose(&subjects[i], &fragments[i], order.colours, *pictures + first + i);
        }
    }
    free(fragments);
    return status;
}

bugge_status pictures_of_rules(const bugge_model *model, const uint32_t *ids, size_t count,
                               const bugge_options *options, picture **pictures,
                               bugge_error *error) {
    *pictures = NULL;
    picture_subject *subjects = array_zeroed(count, sizeof *subjects);
    palette colours;
    if (!subjects || !palette_choose(model, &colours)) {
        free(subjects);
        return FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        subjects[i].rule = &model->rules[ids[i]];
    }
    bugge_status status =
        pictures_draw((picture_order){subjects, count, model->info.undirected, &colours, options},
                      pictures, error);
    free(subjects);
    return status;
}
