/* The attributes that a file has for its vertices and edges, and the labels taken from one of them.
 * `kind` is OF_VERTICES or OF_EDGES. */
#ifndef BUGGE_READ_ATTRIBUTES_H
#define BUGGE_READ_ATTRIBUTES_H

#include "read/reader.h"

/* As the value of --edge-label, unless the file has an attribute of this name. */
#define COUNT_ATTRIBUTE "count"
/* Of the formats that give an edge a number, and that no name. */
#define WEIGHT_ATTRIBUTE "weight"

static inline bool reader_has_labels(const reader *in, int kind) {
    return in->labels[kind].attribute;
}

/* The attribute of the graph's own file that the user asks for, or "". */
const char *attribute_wanted(const reader *in, int kind);
/* Makes the labels go by this name. */
bool attribute_adopt(reader *in, int kind, field name);
/* Records that the file has the attribute. Returns whether it is wanted, and then adopts it. The
 * status tells of a failure. */
bool attribute_offer(reader *in, int kind, field name);
/* Likewise for the labels of a format that always has them, which are wanted by default. */
bool attribute_offer_own(reader *in, int kind);
/* Refuses a wanted attribute that was not offered, and notes those that were set aside. */
bool attributes_settle(reader *in, int kind);

/* Gives the label to the items from `first` up to before `end`. `at` is for messages. */
bool reader_label(reader *in, int kind, const char *at, field text, size_t first, size_t end);
/* Gives it to the edges from `first` on. */
static inline bool reader_label_edges(reader *in, const char *at, field text, size_t first) {
    return reader_label(in, OF_EDGES, at, text, first, in->edges.count);
}

#endif
