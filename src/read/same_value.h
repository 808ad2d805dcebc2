/* Values that a format lets its writers spell in several ways, such as 1 and 1.0. Each goes by the
 * spelling that the file gives it first. */
#ifndef BUGGE_READ_SAME_VALUE_H
#define BUGGE_READ_SAME_VALUE_H

#include "read/reader.h"

/* Zero is empty. */
typedef struct {
    byte_array key; /* what all spellings of the value in hand have in common */
    name_list keys;
    name_index index;
    ARRAY(uint32_t) firsts; /* by key */
} value_table;

/* The place for the label or vertex that the first value with the table's `key` became. It holds
 * NO_NAME if this is the first, and lasts until the next call. NULL on failure. */
uint32_t *values_first(reader *in, value_table *table);
void values_free(value_table *table);

typedef enum { VALUE_TEXT, VALUE_NUMBER, VALUE_BOOLEAN } value_type;

/* As reader_label. Unless the type is text, white space around the label is dropped, and equal
 * values are one label. Each kind of item needs a table of its own. */
bool label_by_value(reader *in, value_table *table, value_type type, int kind, const char *at,
                    field text, size_t first, size_t end);

#endif
