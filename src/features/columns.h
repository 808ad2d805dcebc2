/* The columns of a count: a model's rules, as patterns to seek in another graph and in words. Any
 * thread may call these. */
#ifndef BUGGE_FEATURES_COLUMNS_H
#define BUGGE_FEATURES_COLUMNS_H

#include "match/trie.h"
#include "model/model.h"
#include "render/text.h"

/* Adds each column's pattern to the trie, with the labels as `graph` numbers them, and finishes it.
 * Sets `usable` to how many columns have only labels that the graph has. False when memory runs
 * out. */
bool columns_to_trie(const bugge_model *model, const bugge_graph *graph, trie *trie,
                     uint32_t *usable);

/* As bugge_matches.same_as, for the caller to free. NULL when memory runs out. */
uint32_t *columns_same_as(const bugge_model *model);

/* Writes " (also 7, 9)" if later columns are the same as this one. */
void column_write_others(FILE *stream, const uint32_t *same_as, uint32_t columns, uint32_t column);

#endif
