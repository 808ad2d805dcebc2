/* A hash table from a name to its place in a name_list. Zero is the empty index. */
#ifndef BUGGE_GRAPH_NAME_INDEX_H
#define BUGGE_GRAPH_NAME_INDEX_H

#include "graph/names.h"

#define NO_NAME UINT32_MAX

typedef struct {
    uint32_t hash;
    uint32_t place; /* one more than the name's place; 0 in an empty slot */
} name_slot;

typedef struct {
    name_slot *slots;
    size_t capacity, count; /* the capacity is 0 or a power of two, and the table half empty */
    uint64_t key[2];        /* drawn afresh, so that no file can be made to collide */
} name_index;

/* The name's place, or NO_NAME. */
uint32_t name_index_find(const name_index *index, const name_list *names, const char *name,
                         size_t length);
/* The name's place, after adding it to both if the index lacks it. NO_NAME when memory runs out. */
uint32_t name_index_intern(name_index *index, name_list *names, const char *name, size_t length);
/* Starts to fetch the memory that looking the name up will need first. */
void name_index_prefetch(const name_index *index, const char *name, size_t length);
/* Forgets the names, and keeps the memory. */
void name_index_clear(name_index *index);
void name_index_free(name_index *index);

/* Sets `repeat` to the first name that equals an earlier one, or to NO_NAME. False when memory
 * runs out. */
bool names_find_repeat(const name_list *names, uint32_t *repeat);

#endif
