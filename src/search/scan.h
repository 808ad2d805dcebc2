/* The occurrences that one root owns: its pairs, its cheap sets, and the dear sets that grow from
 * its best pairs. Under `--shortcut none`, all its connected sets instead. */
#ifndef BUGGE_SEARCH_SCAN_H
#define BUGGE_SEARCH_SCAN_H

#include "search/scanner.h"

/* NULL when memory runs out. It borrows the first three. */
scanner *scanner_new(const scan_setting *setting, const kernels *kernels, mail *post,
                     unsigned thread);
void scanner_free(scanner *scan);

/* Sends the parts' occurrences to `post`, and their reminders. Each one's list must be tidy. */
void scan_parts(scanner *scan, const scan_part *parts, size_t count);

#endif
