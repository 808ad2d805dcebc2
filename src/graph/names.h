/* Vertex names: distinct UTF-8 strings, packed end to end. Zero is the empty list. */
#ifndef BUGGE_GRAPH_NAMES_H
#define BUGGE_GRAPH_NAMES_H

#include "base/array.h"

#include <stdint.h>

typedef struct {
    ARRAY(char) text;       /* each name with its terminating NUL */
    ARRAY(uint64_t) starts; /* where each name starts in `text` */
} name_list;

static inline const char *names_get(const name_list *names, uint32_t vertex) {
    return names->text.items + names->starts.items[vertex];
}

/* These are false when memory runs out. The list must still be freed then. */
bool names_add(name_list *names, const char *name, size_t length);
/* Adds the names "0" to count - 1. */
bool names_numbered(name_list *names, uint32_t count);
bool names_copy(name_list *copy, const name_list *names);

void names_free(name_list *names);

#endif
