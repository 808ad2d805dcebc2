#include "render/layout.h"

#include "base/status.h"
#include "render/phrase.h"
#include "render/rule_dot.h"

/* In points: between the closest vertices of a rule, and the same and the usual edge for anything
 * larger. */
enum { LEAST_SPACING = 40, CROWDED_SPACING = 23, USUAL_EDGE = 36, ARROWHEAD = 8, WIDEST = 800 };
enum { MOST_ATTEMPTS = 4 };

static point centre_of(const placed_fragment *fragment, uint64_t set) {
    point sum = {0, 0};
    for (uint64_t left = set; left; left &= left - 1) {
        sum = moved(sum, fragment->at[__builtin_ctzll(left)], 1.0 / __builtin_popcountll(set));
    }
    return sum;
}

/* Turns the longest axis horizontal, with incoming edges to the left and masks uppermost. */
static void lay_flat(placed_fragment *fragment) {
    const bugge_rule *rule = fragment->rule;
    point centre = centre_of(fragment, UINT64_MAX >> (MOST_DRAWN - rule->size));
    double stretch = 0;
    double shear = 0;
    for (unsigned v = 0; v < rule->size; v++) {
        point p = fragment->at[v] = moved(fragment->at[v], centre, -1);
        stretch += p.x * p.x - p.y * p.y;
        shear += 2 * p.x * p.y;
    }
    double angle = atan2(shear, stretch) / 2;
    for (unsigned v = 0; v < rule->size; v++) {
        point p = fragment->at[v];
        fragment->at[v] =
            (point){p.x * cos(angle) + p.y * sin(angle), p.y * cos(angle) - p.x * sin(angle)};
    }
    double lean = centre_of(fragment, rule->in_mask).x - centre_of(fragment, rule->out_mask).x / 2;
    point flip = {lean > 0 ? -1 : 1,
                  centre_of(fragment, rule->in_mask | rule->out_mask).y > 0 ? -1 : 1};
    for (unsigned v = 0; v < rule->size; v++) {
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
    rule_key rule = rule_key_of(fragment->rule, fragment->undirected);
    double wanted = LEAST_SPACING + __builtin_popcountll(rule.edges) / 3.0;
    double least = INFINITY;
    double most = 1;
    double thickness = 0;
    for (unsigned a = 0; a < rule.size; a++) {
        thickness = fmax(thickness, fabs(fragment->at[a].y));
        for (unsigned b = 0; b < a; b++) {
            least = fmin(least, distance(fragment->at[a], fragment->at[b]));
            most = fmax(most, distance(fragment->at[a], fragment->at[b]));
        }
    }
    bool straight = is_path(rule) && thickness < least;
    double scale = wanted / fmax(least, most / RULE_MAX_SIZE);
    for (unsigned v = 0; v < rule.size; v++) {
        point p = fragment->at[v];
        fragment->at[v] = (point){scale * p.x, straight ? 0 : scale * p.y};
    }
}

/* A large fragment would be too wide if its closest pair were as far apart as a rule's. */
static void space_tightly(placed_fragment *fragment) {
    const bugge_rule *rule = fragment->rule;
    point *at = fragment->at;
    double least = INFINITY;
    double most = 1;
    double edge = 0;
    for (unsigned a = 0; a < rule->size; a++) {
        for (unsigned b = 0; b < a; b++) {
            least = fmin(least, distance(at[a], at[b]));
            most = fmax(most, distance(at[a], at[b]));
        }
    }
    for (const bugge_edge *e = rule->edges; e < rule->edges + rule->edge_count; e++) {
        edge += distance(at[e->source], at[e->target]) / rule->edge_count;
    }
    double wanted = USUAL_EDGE + (fragment->undirected ? 0 : ARROWHEAD);
    double scale = fmax(wanted / fmax(edge, 1), fmin(CROWDED_SPACING / least, WIDEST / most));
    for (unsigned v = 0; v < rule->size; v++) {
        at[v] = moved((point){0, 0}, at[v], scale);
    }
}

/* Edges that cross, and edges that pass through a vertex, which are worse. */
static unsigned clutter(const placed_fragment *fragment) {
    const point *at = fragment->at;
    const bugge_rule *rule = fragment->rule;
    const bugge_edge *end = rule->edges + rule->edge_count;
    unsigned total = 0;
    for (const bugge_edge *edge = rule->edges; edge < end; edge++) {
        unsigned a = edge->source;
        unsigned b = edge->target;
        for (unsigned v = 0; v < rule->size; v++) {
            total +=
                3 * (v != a && v != b && distance_to_segment(at[v], at[a], at[b]) < EDGE_CLEARANCE);
        }
        for (const bugge_edge *later = edge + 1; later < end; later++) {
            total += (fragment->undirected ? 2 : 1) *
                     segments_cross(at[a], at[b], at[later->source], at[later->target]);
        }
    }
    return total;
}

static fragment_shape shape_of(const placed_fragment *fragment) {
    const bugge_rule *rule = fragment->rule;
    if (rule->size <= RULE_MAX_SIZE) {
        return rule_shape(rule_key_of(rule, fragment->undirected));
    }
    /* With this many edges, springs would only make a knot. */
    uint64_t lower[MOST_DRAWN] = {0};
    unsigned lines = 0;
    for (const bugge_edge *e = rule->edges; e < rule->edges + rule->edge_count; e++) {
        uint64_t *row = &lower[MAX(e->source, e->target)];
        uint64_t bit = UINT64_C(1) << MIN(e->source, e->target);
        lines += !(*row & bit);
        *row |= bit;
    }
    return lines > 3 * rule->size ? SHAPE_DENSE : SHAPE_OTHER;
}

/* Springs sometimes settle in a tangle. A large dense fragment needs no help from Graphviz. */
static unsigned attempts_for(const placed_fragment *fragment) {
    if (shape_of(fragment) == SHAPE_OTHER && fragment->rule->size > 3) {
        return MOST_ATTEMPTS;
    }
    return fragment->rule->size <= RULE_MAX_SIZE;
}

static void place_on_circle(placed_fragment *fragment) {
    unsigned size = fragment->rule->size;
    double radius = USUAL_EDGE * size / (2 * M_PI);
    for (unsigned v = 0; v < size; v++) {
        double angle = 2 * M_PI * v / size;
        fragment->at[v] = (point){radius * sin(angle), -radius * cos(angle)};
    }
}

static const placed_fragment *clearest(placed_fragment *attempts, unsigned count) {
    const placed_fragment *best = attempts;
    for (unsigned i = 0; i < count && shape_of(best) != SHAPE_SHALLOW_TREE; i++) {
        lay_flat(&attempts[i]);
        (best->rule->size <= RULE_MAX_SIZE ? space_evenly : space_tightly)(&attempts[i]);
        best = clutter(&attempts[i]) < clutter(best) ? &attempts[i] : best;
    }
    return best;
}

bugge_status layout_fragments(placed_fragment *fragments, size_t count, bugge_error *error) {
    placed_fragment *attempts = array_zeroed(MOST_ATTEMPTS * count, sizeof *attempts);
    if (!attempts) {
        return FAIL_NO_MEMORY(error);
    }
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        for (unsigned seed = 0; seed < attempts_for(&fragments[i]); seed++) {
            attempts[total] = fragments[i];
            attempts[total++].seed = seed;
        }
    }
    bugge_status status = graphviz_place(attempts, total, error);
    for (size_t i = 0, first = 0; status == BUGGE_OK && i < count; i++) {
        unsigned made = attempts_for(&fragments[i]);
        if (made) {
            fragments[i] = *clearest(attempts + first, made);
        } else {
            place_on_circle(&fragments[i]);
        }
        first += made;
    }
    free(attempts);
    return status;
}
