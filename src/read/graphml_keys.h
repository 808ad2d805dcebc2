/* What GraphML's keys are used for: to name a node, or to label nodes or edges. Zero is empty. */
#ifndef BUGGE_READ_GRAPHML_KEYS_H
#define BUGGE_READ_GRAPHML_KEYS_H

#include "read/same_value.h"

/* What a node's text may be, from least to most wanted as its name. */
typedef enum { TEXT_NONE, TEXT_DRAWN, TEXT_NAME, TEXT_LABEL, TEXT_WRITTEN } text_rank;

typedef struct {
    const char *id, *name, *domain, *type; /* "" if absent */
    bool drawing;                          /* it holds yEd's elements, and no value */
} key_declaration;

typedef struct {
    name_list naming[2]; /* ids of keys for TEXT_NAME and TEXT_LABEL; the first counts */
    /* By OF_VERTICES and OF_EDGES. Keys of several types may share the wanted name. */
    label_column labelling[2];  /* only as a set of ids */
    ARRAY(value_type) types[2]; /* beside those ids */
    byte_array defaults[2];
    value_type default_types[2];
    bool last_labels[2]; /* whether the last key is among them */
    value_type last_type;
    bool any, written; /* the latter: one is WRITTEN_NAME_KEY */
} graphml_keys;

bool keys_declare(reader *in, graphml_keys *keys, key_declaration key);
/* Of the key that was declared last. */
bool keys_set_default(reader *in, graphml_keys *keys, const byte_array *text);
/* Whether data under this key is the label. If so, sets its type. */
bool keys_is_label(reader *in, const graphml_keys *keys, int kind, const char *id,
                   value_type *type);
/* Whether the text that yEd draws on an item is the label. It goes by "label" if no key does. */
bool keys_is_drawn_label(reader *in, const graphml_keys *keys, int kind);
text_rank keys_rank(const graphml_keys *keys, const char *id);
void keys_free(graphml_keys *keys);

#endif
