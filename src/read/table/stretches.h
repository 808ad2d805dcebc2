/* Reads a table's rows on several threads, with the result of reading them in order.
 *
 * The text is cut at line ends into stretches, and a wave of them is read ahead of its turn.
 * Meanwhile the reader's names do not change: a stretch looks its names up there, and lists those
 * that it does not find. The calling thread then adds each stretch's list in order, which numbers
 * the vertices as one thread would. Waves start small, while most names are new.
 *
 * A stretch that is ahead reports nothing. If it fails, or turns out to have begun within a quoted
 * field, the rest of its wave is read again in turn, so errors are those of one thread too. */
#ifndef BUGGE_READ_TABLE_STRETCHES_H
#define BUGGE_READ_TABLE_STRETCHES_H

#include "read/table/table.h"

/* Marks an edge's end as a place among a stretch's new names. No vertex has this bit. */
#define NEW_NAME (UINT32_C(1) << 31)

typedef struct {
    reader *in; /* only to be looked at while `ahead` */
    const table_layout *layout;
    bool ahead;
    table_tally tally;
    edge_array *edges;   /* the reader's, or else its own */
    label_column labels; /* of its own edges */
    name_list new_names;
    name_index new_index;
    byte_array scratch;
} stretch;

/* As the reader's functions of the same names, but silent while ahead. */
uint32_t stretch_vertex(stretch *part, const char *at, char side, field name);
bool stretch_link(stretch *part, uint32_t source, uint32_t target, bool two_way);
/* Labels the edges from `first` on. */
bool stretch_label(stretch *part, const char *at, field text, size_t first);
#define STRETCH_REFUSE(part, ...) (!(part)->ahead && reader_refuse((part)->in, __VA_ARGS__))

/* Reads the rows that start from `line` up to before `stop`. Returns the start of the next, or NULL
 * on failure. */
typedef const char *(*stretch_reader)(stretch *part, const char *line, const char *stop);

/* Reads from the layout's first row to the end, and adds to the tally. */
bool read_stretches(reader *in, const table_layout *layout, stretch_reader read_rows,
                    table_tally *tally);

#endif
