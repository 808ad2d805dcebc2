/* Matching a set again, with the labels of its boundary edges. One thread per matcher.
 *
 * Labels can only make a mask of several members dearer, and leave the others as they are. So the
 * search goes by the costs without them, and reads them only where such a mask has won. */
#ifndef BUGGE_SEARCH_REMATCH_H
#define BUGGE_SEARCH_REMATCH_H

#include "search/match.h"

/* An outside vertex whose edges to the set have different labels. */
typedef struct {
    uint64_t classes; /* a byte for each label: the members that have it */
    unsigned pattern;
} mixed_vertex;

typedef struct {
    const network *net;
    const policy *policy;
    const kernels *kernels;
    int64_t allowance; /* links of long lists; past it, only one-vertex masks are offered */
    ARRAY(mixed_vertex) mixed;
} label_matcher;

/* Corrects the masks, their waste and the cost. False when memory runs out. */
bool rematch_with_labels(label_matcher *own, set_match *match);

#endif
