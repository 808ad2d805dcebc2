#include "graph/label_column.h"

#include <string.h>

bool column_name(label_column *column, const char *attribute, size_t length) {
    char *copy = array_zeroed(length + 1, 1);
    if (copy) {
        memcpy(copy, attribute, length);
        free(column->attribute);
        column->attribute = copy;
    }
    return copy;
}

bool column_pad(label_column *column, size_t count) {
    if (column->codes.count >= count) {
        return true;
    }
    uint32_t missing = column_intern(column, "", 0);
    if (missing == NO_NAME || !ARRAY_RESERVE(column->codes, count)) {
        return false;
    }
    while (column->codes.count < count) {
        column->codes.items[column->codes.count++] = missing;
    }
    return true;
}

bool column_set(label_column *column, uint32_t code, size_t first, size_t end) {
    if (code == NO_NAME || !column_pad(column, first) || !ARRAY_RESERVE(column->codes, end)) {
        return false;
    }
    for (size_t item = first; item < end; item++) {
        column->codes.items[item] = code;
    }
    column->codes.count = MAX(column->codes.count, end);
    return true;
}

bool column_append(label_column *column, size_t first, const label_column *other) {
    if (!other->codes.count) {
        return true;
    }
    const name_list *texts = &other->texts;
    uint32_t *codes = array_zeroed(texts->starts.count, sizeof *codes);
    bool fine = codes && column_pad(column, first) &&
                ARRAY_RESERVE(column->codes, first + other->codes.count);
    for (uint32_t code = 0; fine && code < texts->starts.count; code++) {
        codes[code] = column_intern(column, names_get(texts, code), names_length(texts, code));
        fine = codes[code] != NO_NAME;
    }
    for (size_t i = 0; fine && i < other->codes.count; i++) {
        column->codes.items[column->codes.count++] = codes[other->codes.items[i]];
    }
    free(codes);
    return fine;
}

bool column_retext(label_column *column, const char *const *texts, size_t count) {
    label_column renamed = {0};
    uint32_t *codes = array_alloc(count, sizeof *codes);
    bool fine = codes;
    for (size_t i = 0; fine && i < count; i++) {
        codes[i] = column_intern(&renamed, texts[i], strlen(texts[i]));
        fine = codes[i] != NO_NAME;
    }
    for (size_t i = 0; fine && i < column->codes.count; i++) {
        column->codes.items[i] = codes[column->codes.items[i]];
    }
    free(codes);
    names_free(&column->texts);
    name_index_free(&column->index);
    column->texts = renamed.texts;
    column->index = renamed.index;
    return fine;
}

bool column_rename(label_column *column, const name_list *texts) {
    size_t count = texts->starts.count;
    const char **pointers = (const char **)array_alloc(count, sizeof *pointers);
    for (uint32_t code = 0; pointers && code < count; code++) {
        pointers[code] = names_get(texts, code);
    }
    bool fine = pointers && column_retext(column, pointers, count);
    free((void *)pointers);
    return fine;
}

void column_free(label_column *column) {
    free(column->attribute);
    names_free(&column->texts);
    name_index_free(&column->index);
    free(column->codes.items);
    *column = (label_column){0};
}
