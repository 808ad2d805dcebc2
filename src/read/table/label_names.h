/* A table that gives names to labels, such as N to 1. */
#ifndef BUGGE_READ_TABLE_LABEL_NAMES_H
#define BUGGE_READ_TABLE_LABEL_NAMES_H

#include "read/reader.h"

/* Renames the labels of that kind in `column`. Those that the table lacks stay as they are. */
bool read_label_names(reader *in, int kind, const char *path, label_column *column);

#endif
