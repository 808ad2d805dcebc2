/* The occurrences that one root owns: its pairs, its cheap sets, and the dear sets that grow from
 * its best pairs. Under `--shortcut none`, all its connected sets instead. */
#ifndef BUGGE_SEARCH_SCAN_H
#define BUGGE_SEARCH_SCAN_H

#include "search/scanner.h"

/* NULL when memory runs out. It borrows the first three. */
scanner *scanner_new(const scan_setting *setting, const kernels *kernels, patch_post *post,
                     unsigned thread);
/* Frees its patches too. */
void scanner_free(scanner *scan);

/* Publishes the parts' occurrences, and sends their reminders. Each one's list must be tidy. A
 * vertex that is no root of this round looks for no cheap sets. */
void scan_parts(scanner *scan, const scan_part *parts, size_t count);

#endif
