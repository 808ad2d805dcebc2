/* The {'key': value} that NetworkX writes after an edge. */
#ifndef BUGGE_READ_TABLE_DICTIONARY_H
#define BUGGE_READ_TABLE_DICTIONARY_H

#include "read/reader.h"

/* Offers each key of the dictionary at `at`, and labels the edges from `first` on by the wanted
 * one. A string loses its quotes, and any other value stays as Python wrote it. */
bool label_from_dictionary(reader *in, const char *at, size_t first);

#endif
