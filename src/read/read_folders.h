/* The readers of the formats that are folders. Each loads its own files. */
#ifndef BUGGE_READ_READ_FOLDERS_H
#define BUGGE_READ_READ_FOLDERS_H

#include "read/folder.h"

bool read_tu(folder *set);
bool read_ogb(folder *set);

#endif
