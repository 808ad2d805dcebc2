/* The names that people and tools give to the columns of a table. Letter case, blanks and
 * punctuation do not count. Any thread may call these. */
#ifndef BUGGE_READ_TABLE_WORDS_H
#define BUGGE_READ_TABLE_WORDS_H

#include "read/rows.h"

/* Whether the name is one of the `|`-separated words. */
bool is_called(field name, const char *words);
/* "weight", "date" */
bool is_attribute_name(field name);
/* Also "combined_score", "start date" */
bool mentions_attribute(field name);
/* "id", "row" */
bool is_index_name(field name);
/* "manager_id", "best friend" */
bool mentions_role(field name);
/* "user", "gene_id" */
bool is_vertex_name(field name);

/* How surely two names are a source's and a target's. */
typedef enum {
    UNPAIRED,
    LOOSELY_PAIRED, /* "lat1" and "lat2": a pair, but of what? */
    PAIRED,         /* "parent" and "child", "Gene A" and "Gene B" */
    NAMED_ENDS      /* "source" and "target", "FromNodeId" and "ToNodeId" */
} pairing;

typedef struct {
    pairing strength;
    size_t source, target;
    size_t rank;   /* among NAMED_ENDS, lower is surer */
    bool directed; /* the names settle which is the source, as "head" and "tail" do not */
} column_pair;

/* Sets, for each column, the one whose name is a target's to its source's. */
void find_partners(const row *names, column_pair *pairs);
/* The surest pair in the row, and of equals the first. */
column_pair find_named_pair(const row *names);
/* Whether the names only number the columns: "V1", "V2", "V3", or pandas' "0", "1". */
bool is_numbering(const row *names);

/* Whether the names are of different kinds of thing, each with ids of its own. */
typedef enum { SAME_KIND, PERHAPS_TWO_KINDS, LIKELY_TWO_KINDS, TWO_KINDS } kinds;
kinds compare_kinds(field source, field target);

#endif
