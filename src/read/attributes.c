#include "read/attributes.h"

#include "read/numeric_labels.h"

#include <string.h>

const char *attribute_wanted(const reader *in, int kind) {
    const bugge_options *options = &in->options;
    if (kind == OF_EDGES) {
        return options->edge_label;
    }
    return *options->vertex_table ? "" : options->vertex_label;
}

bool attribute_adopt(reader *in, int kind, field name) {
    name = name.length ? name : field_of_text(PLAIN_ATTRIBUTE);
    name.length = utf8_valid_prefix(name.text, MIN(name.length, NAME_MAX_LENGTH));
    return (spell_name(&in->scratch, '\0', &name) &&
            column_name(&in->labels[kind], name.text, name.length)) ||
           reader_no_memory(in);
}

static void remember(attribute_list *list, field name) {
    if (name.length >= sizeof *list->names) {
        name.length = utf8_valid_prefix(name.text, sizeof *list->names - 1);
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!list->names[i][name.length] && memcmp(list->names[i], name.text, name.length) == 0) {
            return;
        }
    }
    if (list->count == COUNT_OF(list->names)) {
        list->more = true;
    } else {
        memcpy(list->names[list->count++], name.text, name.length);
    }
}

bool attribute_offer(reader *in, int kind, field name) {
    if (!name.length) {
        return false;
    }
    remember(&in->offered[kind], name);
    return field_equals(name, field_of_text(attribute_wanted(in, kind))) &&
           (reader_has_labels(in, kind) || attribute_adopt(in, kind, name));
}

/* Whether the user has said where such labels come from. */
static bool is_replaced(const reader *in, int kind) {
    return *attribute_wanted(in, kind) || (kind == OF_VERTICES && *in->options.vertex_table);
}

bool attribute_offer_own(reader *in, int kind) {
    field name = field_of_text(PLAIN_ATTRIBUTE);
    if (is_replaced(in, kind) || in->options.no_labels) {
        return attribute_offer(in, kind, name);
    }
    return reader_has_labels(in, kind) || attribute_adopt(in, kind, name);
}

/* With `unused`, leaves out the label and what names the vertices. */
static void spell_list(const reader *in, int kind, bool unused, char *text, size_t size) {
    const attribute_list *list = &in->offered[kind];
    const char *taken = in->labels[kind].attribute;
    size_t used = 0;
    *text = '\0';
    for (size_t i = 0; i < list->count; i++) {
        const char *name = list->names[i];
        bool serves = (taken && strcmp(taken, name) == 0) ||
                      (kind == OF_VERTICES && field_is(field_of_text(name), "label|name"));
        if (!unused || !serves) {
            used += (size_t)snprintf(text + used, size - used, "%s'%s'", used ? ", " : "", name);
        }
    }
    (void)snprintf(text + used, size - used, "%s", list->more ? " and more" : "");
}

bool attributes_settle(reader *in, int kind) {
    const char *wanted = attribute_wanted(in, kind);
    const char *owners = kind == OF_EDGES ? "edges" : "vertices";
    bool counted = kind == OF_EDGES && strcmp(wanted, COUNT_ATTRIBUTE) == 0;
    bool absent = *wanted && !reader_has_labels(in, kind) && !counted;
    char list[sizeof(attribute_list) + 128];
    spell_list(in, kind, !absent, list, sizeof list);
    if (absent) {
        return reader_refuse(in, NULL, "--%s-label %s is no attribute of its %s, which have %s; %s",
                             kind_word(kind), wanted, owners, *list ? list : "none",
                             kind == OF_EDGES ? "--edge-label count counts their repeats"
                                              : "--vertex-table reads labels from another file");
    }
    if (*list && (reader_has_labels(in, kind) || is_replaced(in, kind))) {
        reader_note(in, "set aside the %s' other attributes: %s", owners, list);
    } else if (*list) {
        reader_note(in, "set aside the %s' attributes: %s; --%s-label keeps one as a label", owners,
                    list, kind_word(kind));
    }
    return true;
}

bool reader_label(reader *in, int kind, const char *at, field text, size_t first, size_t end) {
    if (!spell_name(&in->scratch, '\0', &text)) {
        return reader_no_memory(in);
    }
    if (text.length > NAME_MAX_LENGTH) {
        return reader_refuse(in, at, "a label is longer than the limit of %u bytes",
                             NAME_MAX_LENGTH);
    }
    if (!check_bins(in, in, kind, at, text)) {
        return false;
    }
    label_column *column = &in->labels[kind];
    return column_set(column, column_intern(column, text.length ? text.text : "", text.length),
                      first, end) ||
           reader_no_memory(in);
}
