#include "read/roster.h"

#include <inttypes.h>
#include <string.h>

static bool cover_vertices(reader *in, roster *list) {
    while (list->entries.count < in->names.starts.count) {
        if (!ARRAY_PUSH(list->entries, (roster_entry){0, NO_NAME})) {
            return reader_no_memory(in);
        }
    }
    return true;
}

bool roster_declare(reader *in, roster *list, const char *at, uint32_t vertex, field label) {
    if (vertex == NO_NAME || !cover_vertices(in, list)) {
        return false;
    }
    if (label.length > NAME_MAX_LENGTH) {
        return reader_refuse(in, at, "a label is longer than the limit of %u bytes",
                             NAME_MAX_LENGTH);
    }
    uint32_t known = NO_NAME;
    if (label.length || label.quoted) {
        known = name_index_intern(&list->label_index, &list->labels, label.text, label.length);
        if (known == NO_NAME) {
            return reader_no_memory(in);
        }
    }
    roster_entry *entry = &list->entries.items[vertex];
    if (!entry->place) {
        *entry = (roster_entry){++list->declared, known};
        return true;
    }
    list->declared_again++;
    field id = name_field(&in->names, vertex);
    return entry->label == known ||
           reader_refuse(in, at, "two different vertices have the id '%.*s'", SHOWN(id));
}

/* `uses` counts the vertices of each label, and is NULL if labels are not wanted. */
static bool add_name(reader *in, const roster *list, uint32_t vertex, const uint32_t *uses,
                     name_list *names) {
    const char *id = names_get(&in->names, vertex);
    uint32_t label = uses ? list->entries.items[vertex].label : NO_NAME;
    if (label == NO_NAME) {
        return names_add(names, id, strlen(id));
    }
    const char *text = names_get(&list->labels, label);
    if (uses[label] == 1) {
        return names_add(names, text, strlen(text));
    }
    size_t length = strlen(text) + strlen(id) + strlen(" []");
    if (length > NAME_MAX_LENGTH) {
        return names_add(names, id, strlen(id));
    }
    if (!ARRAY_RESERVE(in->scratch, length + 1)) {
        return false;
    }
    (void)snprintf(in->scratch.items, length + 1, "%s [%s]", text, id);
    return names_add(names, in->scratch.items, length);
}

static bool list_names(reader *in, const roster *list, const uint32_t *order, const uint32_t *uses,
                       name_list *names) {
    names_free(names);
    for (size_t place = 0; place < list->entries.count; place++) {
        if (!add_name(in, list, order[place], uses, names)) {
            return false;
        }
    }
    return true;
}

static void note_labels(reader *in, const roster *list, const uint32_t *uses) {
    uint64_t shared = 0;
    for (size_t label = 0; label < list->labels.starts.count; label++) {
        shared += uses[label] > 1 ? uses[label] : 0;
    }
    if (shared) {
        reader_note(in,
                    "vertices are named by label; the %" PRIu64 " that share one have their "
                    "[id] added",
                    shared);
    } else {
        reader_note(in, "vertices are named by label");
    }
}

/* False when memory runs out. */
static bool choose_names(reader *in, const roster *list, const uint32_t *order, uint32_t *uses,
                         name_list *names) {
    if (!list->labels.starts.count) {
        return list_names(in, list, order, NULL, names);
    }
    uint32_t clash = NO_NAME;
    if (!list_names(in, list, order, uses, names) || !names_find_repeat(names, &clash)) {
        return false;
    }
    if (clash == NO_NAME) {
        note_labels(in, list, uses);
        return true;
    }
    reader_note(in, "vertices are named by id, because a label is another vertex's id");
    return list_names(in, list, order, NULL, names);
}

static void renumber_edges(reader *in, const roster *list) {
    const roster_entry *entries = list->entries.items;
    for (size_t i = 0; i < in->edges.count; i++) {
        bugge_edge *edge = &in->edges.items[i];
        *edge = (bugge_edge){entries[edge->source].place - 1, entries[edge->target].place - 1};
    }
}

/* False when memory runs out. */
static bool reorder_labels(label_column *column, const uint32_t *order, size_t count) {
    uint32_t *codes =
        column_pad(column, count) ? array_copy(column->codes.items, count, sizeof *codes) : NULL;
    for (size_t place = 0; codes && place < count; place++) {
        column->codes.items[place] = codes[order[place]];
    }
    bool copied = codes;
    free(codes);
    return copied;
}

/* Gives each vertex a place, the undeclared ones last, and counts the labels' uses. */
static void fill_order(roster *list, uint32_t *order, uint32_t *uses) {
    for (uint32_t vertex = 0; vertex < list->entries.count; vertex++) {
        roster_entry *entry = &list->entries.items[vertex];
        entry->place = entry->place ? entry->place : ++list->declared;
        order[entry->place - 1] = vertex;
        if (entry->label != NO_NAME) {
            uses[entry->label]++;
        }
    }
}

bool roster_settle(reader *in, roster *list) {
    if (!cover_vertices(in, list)) {
        return false;
    }
    if (list->declared < list->entries.count) {
        reader_note(in, "added %zu vertices that edges name but the file does not declare",
                    list->entries.count - list->declared);
    }
    reader_set_aside(in, list->declared_again, "repeated declaration", " of a vertex");
    uint32_t *order = array_zeroed(list->entries.count, sizeof *order);
    uint32_t *uses = array_zeroed(list->labels.starts.count, sizeof *uses);
    name_list names = {0};
    bool named = order && uses;
    if (named) {
        fill_order(list, order, uses);
        renumber_edges(in, list);
        label_column *labels = &in->labels[OF_VERTICES];
        named = choose_names(in, list, order, uses, &names) &&
                (!labels->attribute || reorder_labels(labels, order, list->entries.count));
    }
    free(order);
    free(uses);
    names_free(&in->names);
    in->names = names;
    return named || reader_no_memory(in);
}

void roster_free(roster *list) {
    free(list->entries.items);
    names_free(&list->labels);
    name_index_free(&list->label_index);
}
