#include "gain/offer.h"

#include "base/random.h"
#include "gain/enter.h"
#include "gain/tuning.h"
#include "rule/labelled.h"

enum { MOST_PATTERNS = 64 }; /* that are told apart; the rest are left out of the estimate */

typedef struct {
    unsigned mask;
    double gain;
    int64_t edits;
} mask_choice;

/* The outside vertices that have one pattern of several members. */
typedef struct {
    unsigned pattern;
    int64_t vertices;
    double bits; /* of naming each as the far end of an edge */
} shared_pattern;

typedef struct {
    int64_t outer[RULE_MAX_SIZE], boundary; /* edges that a later step could use */
    int64_t loose[RULE_MAX_SIZE];           /* those, and the ones that edits have put aside */
    unsigned pattern_count;
    shared_pattern patterns[MOST_PATTERNS];
} side_view;

double weight_of_step(unsigned size, uint64_t edits) {
    return edits ? MEMBER_WEIGHT * size + (double)edits : EXACT_WEIGHT;
}

static void start_set(offerer *own, uint32_t root, bool reads_lists) {
    uint32_t component = terms_node(own->book, 2 * root)->component;
    own->edge_bits = ledger_log2(own->book, terms_edges(own->book, component));
    own->root_bits = ledger_log2(own->book, terms_roots(own->book, component));
    own->longest =
        reads_lists ? READ_LINKS + (uint64_t)READ_TIMES * own->net->vertices[root].count : 0;
    own->size = 0;
    own->edges = 0;
    patterns_clear(&own->boundary);
    offer_add(own, root);
}

void offer_start(offerer *own, uint32_t root) {
    start_set(own, root, true);
}

void offer_add(offerer *own, uint32_t vertex) {
    const network *net = own->net;
    const network_vertex *added = &net->vertices[vertex];
    unsigned position = own->size++;
    own->members[position] = vertex;
    for (unsigned i = 0; i < position; i++) {
        uint64_t sides = network_sides(net, vertex, own->members[i]);
        own->edges |= (sides >> OUT & 1) * rule_edge_bit(position, i) |
                      (sides >> IN & 1) * rule_edge_bit(i, position);
    }
    for (uint32_t i = 0; added->count <= own->longest && i < added->count; i++) {
        uint32_t link = added->links[i];
        own->failed |=
            link_is_live(net, added, link) &&
            !patterns_add(&own->boundary, link_vertex(link), link_sides(link), position, NULL);
    }
}

static int64_t loose_degree(const offerer *own, uint32_t vertex, unsigned side) {
    return terms_node(own->book, terms_port(own->book, vertex, side))->ends[side];
}

static double log_of(const offerer *own, int64_t number) {
    return ledger_log2(own->book, (uint64_t)MAX(number, 1));
}

/* log2 of number!, by Stirling's series. */
static double log_factorial(const offerer *own, int64_t number) {
    double n = (double)number;
    return number < 2 ? 0 : (n + 0.5) * log_of(own, number) - M_LOG2E * n + 1.36;
}

/* Commoner patterns drift to the front. */
static void note_pattern(side_view *view, unsigned pattern, double bits) {
    unsigned at = 0;
    while (at < view->pattern_count && view->patterns[at].pattern != pattern) {
        at++;
    }
    if (at == MOST_PATTERNS) {
        return;
    }
    if (at == view->pattern_count) {
        view->patterns[view->pattern_count++] = (shared_pattern){pattern, 0, 0};
    }
    view->patterns[at].vertices++;
    view->patterns[at].bits += bits;
    if (at && view->patterns[at].vertices > view->patterns[at - 1].vertices) {
        shared_pattern commoner = view->patterns[at];
        view->patterns[at] = view->patterns[at - 1];
        view->patterns[at - 1] = commoner;
    }
}

static void view_side(const offerer *own, unsigned side, side_view *view) {
    view->boundary = view->outer[0] = 0;
    view->pattern_count = 0;
    for (unsigned i = 0; i < own->size; i++) {
        int64_t inner = __builtin_popcount(side == OUT ? rule_successors(own->edges, i)
                                                       : rule_predecessors(own->edges, i));
        view->outer[i] = own->net->vertices[own->members[i]].degree[side] - inner;
        view->loose[i] = loose_degree(own, own->members[i], side) - inner;
        view->boundary += view->outer[i];
    }
    for (size_t i = 0; i < own->boundary.entries.count; i++) {
        const pattern_entry *far = &own->boundary.entries.items[i];
        if (has_several(far->pattern[side]) && !offer_holds(own, far->vertex)) {
            double bits = own->edge_bits - log_of(own, loose_degree(own, far->vertex, !side));
            bool mutual = !own->net->undirected && far->pattern[OUT] == far->pattern[IN];
            note_pattern(view, far->pattern[side], mutual ? bits * MUTUAL_SHARE : bits);
        }
    }
}

/* Each fragment edge no longer has to be matched, and each member but one has to be named. */
static double fragment_gain(const offerer *own, const side_view *views) {
    rule_key fragment = {.edges = own->edges};
    int64_t taken[SIDES][RULE_MAX_SIZE] = {{0}};
    unsigned in = own->net->undirected ? OUT : IN;
    double gain = -own->root_bits * (own->size - 1);
    for (uint64_t left = rule_edges_once(fragment, own->net->undirected); left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        double bits = own->edge_bits - log_of(own, views[OUT].loose[from] + ++taken[OUT][from]) -
                      log_of(own, views[in].loose[to] + ++taken[in][to]);
        gain += !own->net->undirected && rule_has_edge(fragment, to, from) ? bits / 2 : bits;
    }
    return gain;
}

/* Each shared edge is matched once for all its members, and their stubs become the group's. */
static mask_choice price_mask(const offerer *own, const side_view *view, unsigned mask) {
    mask_choice choice = {mask, 0, view->boundary};
    int64_t merged[RULE_MAX_SIZE] = {0};
    int64_t kept = 0;
    int width = __builtin_popcount(mask);
    for (unsigned i = 0; i < view->pattern_count; i++) {
        const shared_pattern *shared = &view->patterns[i];
        int joined = __builtin_popcount(shared->pattern & mask);
        if (2 * joined > width) {
            kept += shared->vertices;
            choice.edits -= shared->vertices * (2 * joined - width);
            choice.gain += (joined - 1) * shared->bits -
                           (double)(shared->vertices * (width - joined)) * NEGATIVE_EDGE_BITS;
            for (unsigned left = shared->pattern & mask; left; left &= left - 1) {
                merged[__builtin_ctz(left)] += shared->vertices;
            }
        }
    }
    choice.gain += log_factorial(own, kept) - log_of(own, kept + 1) - GROUP_DEGREE_BITS;
    for (unsigned left = mask; left; left &= left - 1) {
        unsigned i = (unsigned)__builtin_ctz(left);
        choice.gain -=
            log_factorial(own, view->loose[i]) - log_factorial(own, view->loose[i] - merged[i]);
    }
    return choice;
}

/* The first choice is the one member that keeps the most edges. The rest are of several. */
static unsigned list_masks(const offerer *own, const side_view *views, unsigned side,
                           mask_choice *choices) {
    const side_view *view = &views[side];
    const side_view *other = &views[own->net->undirected ? side : !side];
    unsigned best = 0;
    for (unsigned i = 1; i < own->size; i++) {
        if (view->outer[i] != view->outer[best] ? view->outer[i] > view->outer[best]
                                                : other->outer[i] > other->outer[best]) {
            best = i;
        }
    }
    unsigned count = 0;
    choices[count++] = (mask_choice){1U << best, 0, view->boundary - view->outer[best]};
    for (unsigned i = 0; i < MIN(view->pattern_count, (unsigned)MASKS_TRIED); i++) {
        choices[count++] = price_mask(own, view, view->patterns[i].pattern);
    }
    return count;
}

static uint64_t hash_rule(rule_key key, const rule_labels *labels) {
    uint64_t hash = mix64(mix64(key.edges) + (uint64_t)(key.size << 16 | key.in << 8 | key.out));
    if (labels) {
        uint32_t packed[RULE_MAX_LABELS];
        rule_pack_labels(key, labels, NULL, packed);
        for (unsigned i = 0; i < rule_label_count(key); i++) {
            hash = mix64(hash + packed[i]);
        }
    }
    return hash | 1;
}

static void send(offerer *own, unsigned out, unsigned in, double estimate, int64_t edits) {
    rule_key key = {own->edges, (uint8_t)own->size, (uint8_t)in, (uint8_t)out};
    rule_labels found;
    rule_labels *labels = own->net->labels.graph ? &found : NULL;
    if (labels) {
        enter_read_labels(own->net, key, own->members, labels);
    }
    uint64_t given = hash_rule(key, labels);
    known_form *form = &own->forms[given >> (64 - FORM_MEMO_BITS)];
    if (form->given != given) {
        form->given = given;
        form->key = rule_labelled_normal_form(key, labels, form->order);
        form->hash = hash_rule(form->key, labels);
    }
    for (unsigned i = 0; i < own->sent_count; i++) {
        if (own->sent[i] == form->hash) {
            return;
        }
    }
    own->sent[own->sent_count++] = form->hash;
    offer *sent = mail_add(own->post, own->thread, offer_shard(form->hash), sizeof *sent);
    *sent = (offer){form->hash,
                    form->key,
                    {.estimate = (float)estimate,
                     .weight = (float)weight_of_step(own->size, (uint64_t)edits),
                     .steps = own->book->steps}};
    for (unsigned i = 0; i < own->size; i++) {
        sent->step.members[i] = own->members[form->order[i]];
    }
    own->offers++;
}

/* A set under its best masks. */
typedef struct {
    double score;
    double inner, gain; /* from the fragment alone, and in all */
    int64_t edits;
    unsigned masks[SIDES];
    int64_t boundary[SIDES]; /* an undirected edge is on OUT alone */
} priced_set;

static double score_of(const offerer *own, double gain, int64_t edits) {
    double hope = gain + MEMBER_HOPE * own->size;
    return hope > 0 ? hope / weight_of_step(own->size, (uint64_t)edits) : hope;
}

/* The best masks are those with the highest score, or else with the fewest edits. */
static priced_set price_set(offerer *own, bool by_edits) {
    bool undirected = own->net->undirected;
    unsigned sides = undirected ? 1 : SIDES;
    side_view views[SIDES];
    mask_choice choices[SIDES][MASKS_TRIED + 1];
    unsigned counts[SIDES] = {1, 1};
    priced_set best = {.score = -INFINITY};
    own->sets++;
    own->sent_count = 0;
    choices[IN][0] = (mask_choice){0};
    for (unsigned side = 0; side < sides; side++) {
        view_side(own, side, &views[side]);
        best.boundary[side] = views[side].boundary;
    }
    for (unsigned side = 0; side < sides; side++) {
        counts[side] = list_masks(own, views, side, choices[side]);
    }
    best.inner = fragment_gain(own, views);
    for (const mask_choice *out = choices[OUT]; out < choices[OUT] + counts[OUT]; out++) {
        for (const mask_choice *in = choices[IN]; in < choices[IN] + counts[IN]; in++) {
            int64_t edits = out->edits + in->edits;
            double gain = best.inner + out->gain + in->gain;
            double score = by_edits ? -(double)edits : score_of(own, gain, edits);
            if (score > best.score) {
                best.score = score;
                best.gain = gain;
                best.edits = edits;
                best.masks[OUT] = out->mask;
                best.masks[IN] = undirected ? out->mask : in->mask;
            }
        }
    }
    return best;
}

double offer_set(offerer *own, double least) {
    priced_set set = price_set(own, false);
    int64_t boundary = set.boundary[OUT] + set.boundary[IN];
    if (set.score > least && own->size >= own->kmin) {
        send(own, set.masks[OUT], set.masks[IN], set.gain, set.edits);
        if (boundary - set.edits <= EDGES_WORTH_SYMMETRY &&
            score_of(own, set.inner, boundary) > 0) {
            send(own, 0, 0, set.inner, boundary);
        }
    }
    return set.score;
}

/* Any mask fits a side with no edges. Each member is offered as one, so that the step can go to a
 * rule that has other uses. */
static void offer_exact(offerer *own) {
    priced_set set = price_set(own, true);
    bool free_out = !set.boundary[OUT];
    bool free_in = own->net->undirected ? free_out : !set.boundary[IN];
    for (unsigned i = 0; i < (free_out || free_in ? own->size : 1); i++) {
        send(own, free_out ? 1U << i : set.masks[OUT], free_in ? 1U << i : set.masks[IN], set.gain,
             set.edits);
    }
}

void offer_found(offerer *own, found_set found) {
    const network_vertex *vertices = own->net->vertices;
    uint32_t lightest = found.members[0];
    for (unsigned i = 1; i < found.size; i++) {
        lightest = vertices[found.members[i]].count < vertices[lightest].count ? found.members[i]
                                                                               : lightest;
    }
    start_set(own, lightest, !found.is_exact || found.shares_mask);
    for (unsigned i = 0; i < found.size; i++) {
        if (found.members[i] != lightest) {
            offer_add(own, found.members[i]);
        }
    }
    if (found.is_exact) {
        offer_exact(own);
    } else {
        (void)offer_set(own, 0);
    }
}
