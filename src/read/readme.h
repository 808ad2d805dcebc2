/* The README of a TU Dortmund folder, which may give names to the numbers that are its labels:
 *
 *     Node labels were converted to integer values using this map:
 *
 *     Component 0:
 *         0   C
 *
 * The name may also come before the number. A label of several numbers, such as "0, 1", has a
 * component for each. A map of one component need not say so. */
#ifndef BUGGE_READ_README_H
#define BUGGE_READ_README_H

#include "read/reader.h"

/* The first line of the text's map for that kind of label, or NULL. */
const char *readme_find_map(const char *text, int kind);

typedef struct {
    const char *line; /* of the present row */
    const char *next; /* set it to the map's first line to begin */
    uint64_t component;
    field number, name;
} map_row;

/* Steps to the next row. False at the end of the map. */
bool readme_next_row(map_row *entry);

#endif
