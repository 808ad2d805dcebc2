/* The vertices of formats that declare them with an id and perhaps a label. While a file is read,
 * the reader's names are the ids; settling puts the vertices in declared order and names them.
 * Zero is the empty roster. */
#ifndef BUGGE_READ_ROSTER_H
#define BUGGE_READ_ROSTER_H

#include "read/reader.h"

typedef struct {
    uint32_t place; /* in declared order, plus one; 0 until it is declared */
    uint32_t label; /* in `labels`, or NO_NAME */
} roster_entry;

typedef struct {
    ARRAY(roster_entry) entries; /* by the reader's vertex */
    uint32_t declared;
    uint64_t declared_again;
    name_list labels;
    name_index label_index;
} roster;

/* An empty label is none, unless it is marked as quoted. Fails if `vertex` is NO_NAME. */
bool roster_declare(reader *in, roster *list, const char *at, uint32_t vertex, field label);
/* A vertex is named by its label if no other has it, by "label [id]" if one does, and otherwise by
 * its id. */
bool roster_settle(reader *in, roster *list);
void roster_free(roster *list);

#endif
