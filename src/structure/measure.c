#include "structure/measure.h"

#include <math.h>

static double log_of(uint64_t count) {
    return log2((double)count);
}

/* That an edge of this joining has these labels. */
static double label_bits(const terrain *land, bond joined) {
    const tally_entry *alike = tally_find(&land->bonds, (tally_key){.value = joined});
    return alike ? log_of(land->pairs[joining_of(joined)]) - log_of(alike->count) : 0;
}

static uint64_t vertices_labelled(const terrain *land, uint32_t label) {
    return tally_find(&land->labels, (tally_key){.label = label})->count;
}

typedef struct {
    uint32_t inside[PATTERN_MAX_SIZE][JOININGS]; /* each position's degrees within the shape */
    double edge_bits;   /* that given ends of edges are paired and labelled as the shape's are */
    double description; /* its labels, a spanning tree, and the ends of its other edges */
} outline;

static outline outline_of(const terrain *land, const pattern *shape) {
    outline found = {.description = log_of(land->host.vertex_count)};
    double edges = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        found.description +=
            2 + log_of(land->host.vertex_count) - log_of(vertices_labelled(land, shape->labels[p]));
        for (unsigned q = 0; q < shape->size; q++) {
            bond joined = pattern_bond(shape, p, q);
            found.inside[p][joining_of(joined)] += joined != 0;
            if (joined && q < p) {
                edges++;
                found.edge_bits +=
                    log_of(land->pairs[joining_of(joined)]) + label_bits(land, joined);
                found.description += label_bits(land, joined) + (land->undirected ? 0 : log2(3));
            }
        }
    }
    found.description += (edges + 1 - shape->size) * (2 * log_of(shape->size) - 1);
    return found;
}

/* The vertices of a profile, times the ways to choose the ends of a position's edges at one. */
static double choice_bits(const terrain *land, uint32_t profile, const uint32_t *inside) {
    double bits = log_of(land->profiles.entries.items[profile].count);
    for (unsigned joining = 0; joining < JOININGS; joining++) {
        uint32_t degree = profile_degree(land, profile, joining);
        bits += factorial_bits(degree) - factorial_bits(degree - inside[joining]);
    }
    return bits;
}

bool measure_bits(const terrain *land, const pattern *shape, const form *symmetry,
                  const uint32_t *copies, size_t count, saving *bits) {
    tally draws = {0};
    for (size_t c = 0; c < count; c++) {
        for (unsigned p = 0; p < shape->size; p++) {
            uint32_t profile = land->profile_of[land->site_of[*copies++]];
            (void)tally_enter(&draws, (tally_key){.context = symmetry->orbit[p], .value = profile},
                              1);
        }
    }
    outline lines = outline_of(land, shape);
    double each = log_of(count) - M_LOG2E + symmetry->symmetry_bits + lines.edge_bits;
    double spent = 0;
    for (size_t i = 0; i < draws.entries.count; i++) {
        tally_entry *draw = &draws.entries.items[i];
        const tally_entry *profile = &land->profiles.entries.items[draw->key.value];
        spent += (double)draw->count *
                 choice_bits(land, (uint32_t)draw->key.value, lines.inside[draw->key.context]);
        draw->bits = log_of(vertices_labelled(land, profile->key.label)) - log_of(profile->count);
    }
    spent += exact_value(urn_close(&draws));
    *bits = (saving){each - spent / (double)count, lines.description};
    bool counted = !draws.failed;
    tally_free(&draws);
    return counted;
}
