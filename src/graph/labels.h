/* The distinct labels of a graph. Everything else holds their numbers, which ascend with the texts,
 * so that two tables agree on which of two labels is less. Zero is a table without labels. */
#ifndef BUGGE_GRAPH_LABELS_H
#define BUGGE_GRAPH_LABELS_H

#include "bugge.h"
#include "graph/names.h"

/* Of vertex labels, of edge labels, and of sets of edge labels. */
#define LABELS_MAX 16000000U
#define NO_LABEL UINT32_MAX

/* It may hold labels that its graph does not use. */
typedef struct {
    /* What each kind was called in the input. NULL exactly if there are no labels of that kind. */
    char *vertex_attribute, *edge_attribute;
    name_list vertex_texts, edge_texts; /* ascending as by strcmp; "" is a missing label */
    /* Sets of edge texts, none empty, in the lexicographic order of their ascending members. */
    ARRAY(uint32_t) set_ends; /* where each set ends in `set_members` */
    ARRAY(uint32_t) set_members;

    /* Derived by labels_finish. */
    bugge_label_set *sets;
    const char **set_texts;
} label_table;

static inline bool labels_any(const label_table *table) {
    return table->vertex_attribute || table->edge_attribute;
}

static inline uint32_t labels_set_start(const label_table *table, uint32_t set) {
    return set ? table->set_ends.items[set - 1] : 0;
}

/* These are false when memory runs out. The table must still be freed then. */
bool labels_finish(label_table *table);
bool labels_copy(label_table *copy, const label_table *table);

void labels_free(label_table *table);

#endif
