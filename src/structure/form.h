/* A shape's canonical order and its symmetry, from bliss. Any number of threads may call these. */
#ifndef BUGGE_STRUCTURE_FORM_H
#define BUGGE_STRUCTURE_FORM_H

#ifdef __cplusplus
extern "C" {
#endif

#include "match/pattern.h"

typedef struct {
    /* The positions in bliss's order. It may differ between versions of bliss, so it serves only
     * form_same. */
    uint8_t order[PATTERN_MAX_SIZE];
    uint8_t orbit[PATTERN_MAX_SIZE]; /* the least position that a symmetry takes each one to */
    double symmetry_bits;            /* log2 of the automorphisms */
} form;

/* False when memory runs out. */
bool form_find(const pattern *shape, form *found);

/* Whether two shapes are isomorphic, with their labels. */
bool form_same(const pattern *a, const form *of_a, const pattern *b, const form *of_b);

#ifdef __cplusplus
}
#endif

#endif
