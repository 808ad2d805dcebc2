#include "read/graphml_keys.h"

#include "read/attributes.h"
#include "read/written.h"

/* A key's id and name cannot hold a space and the like, so they may have _ for them. */
static bool is_token_for(const char *token, const char *name) {
    for (; *token && *name &&
           (*token == *name || (*token == '_' && !is_letter(*name) && !is_digit(*name)));
         token++) {
        name++;
    }
    return !*token && !*name;
}

/* A key goes by its name, and by its id if no key has that name. */
static bool is_wanted(reader *in, int kind, key_declaration key) {
    field name = field_of_text(*key.name ? key.name : key.id);
    const char *wanted = attribute_wanted(in, kind);
    if (key.drawing) {
        return false;
    }
    return attribute_offer(in, kind, name) ||
           (*wanted && !reader_has_labels(in, kind) &&
            (is_token_for(key.id, wanted) || is_token_for(key.name, wanted)) &&
            attribute_adopt(in, kind, name));
}

static bool add_labelling(graphml_keys *keys, int kind, key_declaration key) {
    field name = field_of_text(key.type);
    value_type type = field_is(name, "int|integer|long|float|double") ? VALUE_NUMBER
                      : field_is(name, "boolean")                     ? VALUE_BOOLEAN
                                                                      : VALUE_TEXT;
    keys->last_type = type;
    uint32_t code = column_intern(&keys->labelling[kind], key.id, strlen(key.id));
    return code != NO_NAME &&
           (code < keys->types[kind].count || ARRAY_PUSH(keys->types[kind], type));
}

bool keys_declare(reader *in, graphml_keys *keys, key_declaration key) {
    field name = field_of_text(key.name);
    field domain = field_of_text(key.domain);
    bool of_all = !domain.length || field_is(domain, "all");
    bool names_nodes = field_is(name, "name|label") && (of_all || field_is(domain, "node"));
    keys->any = true;
    keys->written |= strcmp(key.id, WRITTEN_NAME_KEY) == 0;
    for (int kind = OF_VERTICES; kind <= OF_EDGES; kind++) {
        bool applies = of_all || field_is(domain, kind == OF_EDGES ? "edge" : "node");
        keys->last_labels[kind] = applies && is_wanted(in, kind, key);
        if (keys->last_labels[kind] && !add_labelling(keys, kind, key)) {
            return reader_no_memory(in);
        }
    }
    return !names_nodes || keys->last_labels[OF_VERTICES] ||
           names_add(&keys->naming[field_is(name, "label")], key.id, strlen(key.id)) ||
           reader_no_memory(in);
}

bool keys_set_default(reader *in, graphml_keys *keys, const byte_array *text) {
    for (int kind = OF_VERTICES; kind <= OF_EDGES; kind++) {
        if (keys->last_labels[kind]) {
            keys->default_types[kind] = keys->last_type;
            free(keys->defaults[kind].items);
            keys->defaults[kind] = (byte_array){0};
            if (!ARRAY_ASSIGN(keys->defaults[kind], text->items, text->count)) {
                return reader_no_memory(in);
            }
        }
    }
    return true;
}

bool keys_is_label(reader *in, const graphml_keys *keys, int kind, const char *id,
                   value_type *type) {
    *type = VALUE_TEXT;
    const label_column *ids = &keys->labelling[kind];
    if (ids->texts.starts.count) {
        uint32_t code = name_index_find(&ids->index, &ids->texts, id, strlen(id));
        *type = code == NO_NAME ? VALUE_TEXT : keys->types[kind].items[code];
        return code != NO_NAME;
    }
    /* Some writers declare no keys, or not all. */
    field name = field_of_text(id);
    return (!keys->any || field_equals(name, field_of_text(attribute_wanted(in, kind)))) &&
           attribute_offer(in, kind, name);
}

bool keys_is_drawn_label(reader *in, const graphml_keys *keys, int kind) {
    return attribute_offer(in, kind, field_of_text("label")) &&
           !keys->labelling[kind].texts.starts.count;
}

text_rank keys_rank(const graphml_keys *keys, const char *id) {
    if (keys->written && strcmp(id, WRITTEN_NAME_KEY) == 0) {
        return TEXT_WRITTEN;
    }
    for (int is_label = 1; is_label >= 0; is_label--) {
        const name_list *ids = &keys->naming[is_label];
        if (ids->starts.count && strcmp(names_get(ids, 0), id) == 0) {
            return is_label ? TEXT_LABEL : TEXT_NAME;
        }
    }
    return TEXT_NONE;
}

void keys_free(graphml_keys *keys) {
    for (int i = 0; i < 2; i++) {
        names_free(&keys->naming[i]);
        column_free(&keys->labelling[i]);
        free(keys->types[i].items);
        free(keys->defaults[i].items);
    }
}
