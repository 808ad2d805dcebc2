/* Character entities such as &#252; and &amp;, as GML and Pajek borrow them from HTML. */
#ifndef BUGGE_READ_ENTITIES_H
#define BUGGE_READ_ENTITIES_H

#include "read/reader.h"

/* Numeric entities alone, or XML's five named ones as well. */
typedef enum { ENTITIES_NUMERIC, ENTITIES_XML } entity_set;

/* The character that the entity at `text` stands for, or 0. Sets `length` to the entity's. */
uint32_t entity_at(const char *text, entity_set known, size_t *length);
/* Points `text` to a copy in `buffer` with its known entities expanded. */
bool expand_entities(reader *in, entity_set known, byte_array *buffer, field *text);

#endif
