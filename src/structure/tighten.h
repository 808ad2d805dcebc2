/* Better copies than the matcher's first. It takes any vertex that fits, so a copy of a shape with
 * branches may stray into its surroundings, and then spoil a neighbouring copy. The copies that a
 * person would point to are tight: they have few edges to the outside.
 *
 * Copies are the graph's vertices, by copy and then position, and are disjoint. Any thread may call
 * these, and those that allocate are false when memory runs out. */
#ifndef BUGGE_STRUCTURE_TIGHTEN_H
#define BUGGE_STRUCTURE_TIGHTEN_H

#include "match/copies.h"
#include "model/model.h"
#include "structure/terrain.h"

bool copies_append(number_array *copies, const uint32_t *copy, unsigned size);

/* Exchanges each vertex for a free one that fits as well and has fewer edges, if one is at hand. */
bool tighten_vertices(const terrain *land, const pattern *shape, number_array *copies);

/* Whether half the copies are nearly cut off from the graph, and some others are not. */
bool copies_stray(const terrain *land, const pattern *shape, const number_array *copies);

/* Visits overlapping copies too, within the request's bounds. Fills the empty `packed` with the
 * tightest of them that are disjoint, and then with those of `copies` that still fit. */
bool tighten_copies(const terrain *land, const pattern *shape, visit_request request,
                    const number_array *copies, number_array *packed);

#endif
