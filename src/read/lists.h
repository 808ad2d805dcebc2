/* Cells that list several names, such as "Bo;Cy". The writers rely on these (see written.h), so to
 * suspect more lists would change how their files read. Any thread may call these. */
#ifndef BUGGE_READ_LISTS_H
#define BUGGE_READ_LISTS_H

#include "graph/names.h"
#include "read/rows.h"

/* Takes the next name from a cell that lists several, without the blanks, quotes and brackets
 * around it. False when there are no more. */
bool take_listed(field *list, const char *separator, field *name);

/* A graph's names, and a way to look one up. */
typedef struct {
    const name_list *names;
    bool (*has)(const void *context, field name);
    const void *context;
} name_set;

/* What seems to join several of the names into one, or NUL. Their order does not matter. */
char find_list_separator(name_set all);

#endif
