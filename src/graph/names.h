/* Vertex names: distinct UTF-8 strings, packed end to end. Zero is the empty list. */
#ifndef BUGGE_GRAPH_NAMES_H
#define BUGGE_GRAPH_NAMES_H

#include "base/array.h"

#include <stdint.h>

/* In bytes. A name may be empty, and may hold any character but NUL. */
#define NAME_MAX_LENGTH 65536U

typedef struct {
    ARRAY(char) text;       /* each name with its terminating NUL */
    ARRAY(uint64_t) starts; /* where each name starts in `text` */
} name_list;

static inline const char *names_get(const name_list *names, uint32_t vertex) {
    return names->text.items + names->starts.items[vertex];
}

static inline size_t names_length(const name_list *names, uint32_t vertex) {
    size_t next = (size_t)vertex + 1;
    size_t end = next < names->starts.count ? names->starts.items[next] : names->text.count;
    return end - names->starts.items[vertex] - 1;
}

/* These are false when memory runs out. The list must still be freed then. */
bool names_add(name_list *names, const char *name, size_t length);
bool names_add_number(name_list *names, uint64_t number);
/* Adds the names "0" to count - 1. */
bool names_numbered(name_list *names, uint32_t count);
bool names_copy(name_list *copy, const name_list *names);

void names_free(name_list *names);

/* How many of the first bytes are well-formed UTF-8. */
size_t utf8_valid_prefix(const char *text, size_t size);
/* Writes up to four bytes, and returns how many. */
size_t utf8_encode(uint32_t character, char *bytes);

#endif
