/* From Graphviz's vertex positions to a whole picture: turn the fragment to lie flat, bend edges
 * round vertices, and put each boundary edge where there is most room. */
#include "render/picture.h"

#include "base/status.h"
#include "render/key.h"
#include "render/phrase.h"
#include "render/rule_dot.h"

/* In points. */
enum { LEAST_SPACING = 40, EDGE_CLEARANCE = VERTEX_RADIUS + 4, STUB_CLEARANCE = 11, MARGIN = 4 };
/* In degrees, anticlockwise from the right. */
enum { IN_ANGLE = 120, OUT_ANGLE = 60, UNDIRECTED_ANGLE = 90, LETTER_ANGLE = 270, ANGLE_STEP = 5 };
enum { CURVE_PIECES = 6, MOST_ATTEMPTS = 4, MOST_CHARACTERS_INSIDE = 2 };

static point centre_of(const placed_fragment *fragment, unsigned set) {
    point sum = {0, 0};
    for (unsigned left = set; left; left &= left - 1) {
        sum = moved(sum, fragment->at[__builtin_ctz(left)], 1.0 / __builtin_popcount(set));
    }
    return sum;
}

/* Turns the longest axis horizontal, with incoming edges to the left and masks uppermost. */
static void lay_flat(placed_fragment *fragment) {
    rule_key rule = fragment->rule;
    point centre = centre_of(fragment, (1U << rule.size) - 1);
    double stretch = 0;
    double shear = 0;
    for (unsigned v = 0; v < rule.size; v++) {
        point p = fragment->at[v] = moved(fragment->at[v], centre, -1);
        stretch += p.x * p.x - p.y * p.y;
        shear += 2 * p.x * p.y;
    }
    double angle = atan2(shear, stretch) / 2;
    for (unsigned v = 0; v < rule.size; v++) {
        point p = fragment->at[v];
        fragment->at[v] =
            (point){p.x * cos(angle) + p.y * sin(angle), p.y * cos(angle) - p.x * sin(angle)};
    }
    double lean = centre_of(fragment, rule.in).x - centre_of(fragment, rule.out).x / 2;
    point flip = {lean > 0 ? -1 : 1, centre_of(fragment, rule.in | rule.out).y > 0 ? -1 : 1};
    for (unsigned v = 0; v < rule.size; v++) {
        fragment->at[v] = (point){flip.x * fragment->at[v].x, flip.y * fragment->at[v].y};
    }
}

static bool is_path(rule_key rule) {
    unsigned ends = 0;
    for (unsigned a = 0; a < rule.size; a++) {
        unsigned neighbours = 0;
        for (unsigned b = 0; b < rule.size; b++) {
            neighbours += rule_has_edge(rule, a, b) || rule_has_edge(rule, b, a);
        }
        if (neighbours > 2) {
            return false;
        }
        ends += neighbours == 1;
    }
    return ends == 2;
}

/* Scales the closest pair to a spacing that leaves room for arrowheads, and straightens a path. */
static void space_evenly(placed_fragment *fragment) {
    double wanted = LEAST_SPACING + __builtin_popcountll(fragment->rule.edges) / 3.0;
    double least = INFINITY;
    double most = 1;
    double thickness = 0;
    for (unsigned a = 0; a < fragment->rule.size; a++) {
        thickness = fmax(thickness, fabs(fragment->at[a].y));
        for (unsigned b = 0; b < a; b++) {
            least = fmin(least, distance(fragment->at[a], fragment->at[b]));
            most = fmax(most, distance(fragment->at[a], fragment->at[b]));
        }
    }
    bool straight = is_path(fragment->rule) && thickness < least;
    double scale = wanted / fmax(least, most / RULE_MAX_SIZE);
    for (unsigned v = 0; v < fragment->rule.size; v++) {
        point p = fragment->at[v];
        fragment->at[v] = (point){scale * p.x, straight ? 0 : scale * p.y};
    }
}

/* Edges that cross, and edges that pass through a vertex, which are worse. */
static unsigned clutter(const placed_fragment *fragment) {
    const point *at = fragment->at;
    unsigned total = 0;
    for (uint64_t left = fragment->rule.edges; left; left &= left - 1) {
        unsigned a = (unsigned)__builtin_ctzll(left) / 8;
        unsigned b = (unsigned)__builtin_ctzll(left) % 8;
        for (unsigned v = 0; v < fragment->rule.size; v++) {
            total +=
                3 * (v != a && v != b && distance_to_segment(at[v], at[a], at[b]) < EDGE_CLEARANCE);
        }
        for (uint64_t later = left & (left - 1); later; later &= later - 1) {
            total += segments_cross(at[a], at[b], at[__builtin_ctzll(later) / 8],
                                    at[__builtin_ctzll(later) % 8]);
        }
    }
    return total;
}

static const placed_fragment *clearest(placed_fragment *attempts, unsigned count) {
    const placed_fragment *best = attempts;
    for (unsigned i = 0; i < count && rule_shape(best->rule) != SHAPE_SHALLOW_TREE; i++) {
        lay_flat(&attempts[i]);
        space_evenly(&attempts[i]);
        best = clutter(&attempts[i]) < clutter(best) ? &attempts[i] : best;
    }
    return best;
}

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
        for (unsigned v = 0; v < drawing->size; v++) {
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

static void add_fragment(picture *drawing, rule_key rule) {
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        unsigned a = rule_first_source(left);
        unsigned b = rule_first_target(left);
        if (!rule_pair_is_alike(drawing->rule, drawing->undirected, a, b)) {
            add_edge(drawing, a, b, 1, rule_has_edge(rule, b, a));
        } else if (a < b) {
            add_edge(drawing, a, b, drawing->undirected ? 0 : 2, false);
        }
    }
    for (unsigned v = 0; v < rule.size; v++) {
        if (rule.in >> v & 1 && !drawing->undirected) {
            add_stub(drawing, drawing->at[v], stub_angle(drawing, v, IN_ANGLE), true);
        }
        if (rule.out >> v & 1) {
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
        include(&bounds, drawing->at[v], VERTEX_RADIUS + MARGIN);
    }
    double middle = (bounds.low.y + bounds.high.y) / 2;
    include(&bounds, (point){drawing->at[0].x, middle - STUB_REACH}, 0);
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
    point shift = {LEFT_SIDE_WIDTH - bounds.low.x, -bounds.low.y};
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

static void compose(const placed_fragment *fragment, picture *drawing) {
    rule_key rule = fragment->rule;
    drawing->size = rule.size;
    for (unsigned v = 0; v < rule.size; v++) {
        drawing->at[v] = fragment->at[v];
    }
    add_fragment(drawing, rule);
    add_letters(drawing);
    frame(drawing);
    key_make_room(drawing);
    if (rule.in && !drawing->undirected) {
        add_stub(drawing, drawing->left, IN_ANGLE, true);
    }
    if (rule.out) {
        add_stub(drawing, drawing->left, out_angle(drawing), false);
    }
}

/* Springs sometimes settle in a tangle. */
static unsigned attempts_for(rule_key rule) {
    return rule_shape(rule) == SHAPE_OTHER && rule.size > 3 ? MOST_ATTEMPTS : 1;
}

bugge_status pictures_make(const bugge_model *model, const uint32_t *ids, size_t count,
                           picture **pictures, bugge_error *error) {
    placed_fragment *attempts = array_zeroed(MOST_ATTEMPTS * count, sizeof *attempts);
    *pictures = array_zeroed(count, sizeof **pictures);
    palette colours;
    if (!attempts || !*pictures || !palette_choose(model, &colours)) {
        free(attempts);
        return FAIL_NO_MEMORY(error);
    }
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        rule_key rule = model->keys.items[ids[i]];
        for (unsigned seed = 0; seed < attempts_for(rule); seed++) {
            attempts[total++] = (placed_fragment){.rule = rule, .seed = seed};
        }
    }
    bugge_status status = graphviz_place(attempts, total, error);
    for (size_t i = 0, first = 0; status == BUGGE_OK && i < count; i++) {
        unsigned made = attempts_for(attempts[first].rule);
        picture *drawing = &(*pictures)[i];
        drawing->rule = &model->rules[ids[i]];
        drawing->undirected = model->info.undirected;
        drawing->styles = palette_apply(&colours, drawing->rule, drawing->undirected);
        compose(clearest(attempts + first, made), drawing);
        first += made;
    }
    free(attempts);
    return status;
}
