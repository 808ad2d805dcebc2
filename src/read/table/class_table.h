/* A second file, with a row for each graph of a collection: --classes. */
#ifndef BUGGE_READ_TABLE_CLASS_TABLE_H
#define BUGGE_READ_TABLE_CLASS_TABLE_H

#include "read/reader.h"

/* Replaces any classes that the graph's own file gave. */
bool read_class_table(reader *in);

#endif
