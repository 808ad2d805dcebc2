/* Where the vertices of fragments go in their pictures. Any thread may call this. */
#ifndef BUGGE_RENDER_LAYOUT_H
#define BUGGE_RENDER_LAYOUT_H

#include "render/graphviz.h"

/* In points. */
enum { VERTEX_RADIUS = 9, EDGE_CLEARANCE = VERTEX_RADIUS + 4 };

/* Fills `at` for each fragment's `rule`. Graphviz tries several starts for each, in one run, and
 * the clearest is turned to lie flat and spaced evenly. */
bugge_status layout_fragments(placed_fragment *fragments, size_t count, bugge_error *error);

#endif
