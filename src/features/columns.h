/* The columns of a count: a model's rules by id, and then any structures, as patterns to seek in
 * another graph and in words. Any thread may call these. */
#ifndef BUGGE_FEATURES_COLUMNS_H
#define BUGGE_FEATURES_COLUMNS_H

#include "match/trie.h"
#include "model/model.h"
#include "render/text.h"

typedef struct {
    const bugge_model *model;
    const bugge_structures *structures; /* of that model, or NULL */
    const uint32_t *same_as;            /* only for column_write_others */
} column_list;

uint32_t columns_count(const column_list *columns);

static inline bool column_is_rule(const column_list *columns, uint32_t column) {
    return column < columns->model->info.rules;
}

/* Among the rules, or among the structures. */
static inline uint32_t column_id(const column_list *columns, uint32_t column) {
    return column_is_rule(columns, column) ? column : column - columns->model->info.rules;
}

static inline const char *column_kind(const column_list *columns, uint32_t column) {
    return column_is_rule(columns, column) ? "rule" : "structure";
}

/* Adds each column's pattern to the trie, with the labels as `graph` numbers them, and finishes it.
 * Sets `usable` to how many columns have only labels that the graph has. False when memory runs
 * out. */
bool columns_to_trie(const column_list *columns, const bugge_graph *graph, trie *trie,
                     uint32_t *usable);

/* As bugge_matches.same_as, for the caller to free. NULL when memory runs out. */
uint32_t *columns_same_as(const column_list *columns);

/* For a person: "7" is a rule, and "S7" a structure. */
short_text column_tag(const column_list *columns, uint32_t column);

/* Its vertices and edges in words. */
void column_write_shape(FILE *stream, const column_list *columns, uint32_t column,
                        text_medium medium);

/* Writes " (also 7, 9)" if later columns are the same as this one. */
void column_write_others(FILE *stream, const column_list *columns, uint32_t column);

#endif
