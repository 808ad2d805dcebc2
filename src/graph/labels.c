#include "graph/labels.h"

#include <string.h>

bool labels_finish(label_table *table) {
    if (!table->edge_attribute) {
        return true;
    }
    table->sets = array_alloc(table->set_ends.count, sizeof *table->sets);
    table->set_texts = (const char **)array_alloc(table->set_members.count, sizeof(char *));
    if (!table->sets || !table->set_texts) {
        return false;
    }
    for (size_t i = 0; i < table->set_members.count; i++) {
        table->set_texts[i] = names_get(&table->edge_texts, table->set_members.items[i]);
    }
    for (uint32_t set = 0; set < table->set_ends.count; set++) {
        uint32_t start = labels_set_start(table, set);
        table->sets[set] =
            (bugge_label_set){table->set_ends.items[set] - start, table->set_texts + start};
    }
    return true;
}

static bool copy_kind(char **attribute, name_list *texts, const char *from_attribute,
                      const name_list *from_texts) {
    *attribute = strdup(from_attribute);
    return *attribute && names_copy(texts, from_texts);
}

bool labels_copy(label_table *copy, const label_table *table) {
    *copy = (label_table){0};
    if (table->vertex_attribute && !copy_kind(&copy->vertex_attribute, &copy->vertex_texts,
                                              table->vertex_attribute, &table->vertex_texts)) {
        return false;
    }
    return !table->edge_attribute ||
           (copy_kind(&copy->edge_attribute, &copy->edge_texts, table->edge_attribute,
                      &table->edge_texts) &&
            ARRAY_ASSIGN(copy->set_ends, table->set_ends.items, table->set_ends.count) &&
            ARRAY_ASSIGN(copy->set_members, table->set_members.items, table->set_members.count) &&
            labels_finish(copy));
}

void labels_free(label_table *table) {
    free(table->vertex_attribute);
    free(table->edge_attribute);
    names_free(&table->vertex_texts);
    names_free(&table->edge_texts);
    free(table->set_ends.items);
    free(table->set_members.items);
    free(table->sets);
    free((void *)table->set_texts);
    *table = (label_table){0};
}
