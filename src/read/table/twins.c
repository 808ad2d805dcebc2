#include "read/table/twins.h"

#include <string.h>
#include <utf8proc.h>

/* Longer names are compared as they are. */
enum { MOST_CHARACTERS = 512 };

typedef struct {
    char text[4 * MOST_CHARACTERS];
} fold_buffer;

static field fold_unicode(field name, fold_buffer *buffer) {
    utf8proc_int32_t characters[MOST_CHARACTERS];
    utf8proc_ssize_t count = utf8proc_decompose(
        (const utf8proc_uint8_t *)name.text, (utf8proc_ssize_t)name.length, characters,
        MOST_CHARACTERS,
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
    if (count < 0 || count > MOST_CHARACTERS) {
        return name;
    }
    size_t length = 0;
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        length += utf8_encode((uint32_t)characters[i], buffer->text + length);
    }
    return field_of(buffer->text, length);
}

static field folded(field name, fold_buffer *buffer) {
    if (name.length > MOST_CHARACTERS) {
        return name;
    }
    unsigned bits = 0;
    for (size_t i = 0; i < name.length; i++) {
        buffer->text[i] = lower_case(name.text[i]);
        bits |= (unsigned char)name.text[i];
    }
    name = bits & 0x80 ? fold_unicode(name, buffer) : field_of(buffer->text, name.length);
    for (; name.length && *name.text == ' '; name.length--) {
        name.text++;
    }
    while (name.length && name.text[name.length - 1] == ' ') {
        name.length--;
    }
    name.length -= name.length > 2 && memcmp(name.text + name.length - 2, ".0", 2) == 0 ? 2 : 0;
    return name;
}

static bool any_name_folds(const name_list *names) {
    fold_buffer buffer;
    for (uint32_t vertex = 0; vertex < names->starts.count; vertex++) {
        if (!field_equals(folded(name_field(names, vertex), &buffer), name_field(names, vertex))) {
            return true;
        }
    }
    return false;
}

bool note_twins(reader *in) {
    /* Names that are plain numbers have no other form. */
    if (!in->index.count || !any_name_folds(&in->names)) {
        return true;
    }
    name_list forms = {0};
    bool fine = PAGES_RESERVE(forms.text, in->names.text.count) &&
                PAGES_RESERVE(forms.starts, in->names.starts.count);
    for (uint32_t vertex = 0; fine && vertex < in->names.starts.count; vertex++) {
        fold_buffer buffer;
        field form = folded(name_field(&in->names, vertex), &buffer);
        fine = names_add(&forms, form.text, form.length);
    }
    uint32_t later = NO_NAME;
    fine = fine && names_find_repeat(&forms, &later);
    if (later != NO_NAME) {
        uint32_t earlier = 0;
        while (!field_equals(name_field(&forms, earlier), name_field(&forms, later))) {
            earlier++;
        }
        reader_note(in,
                    "'%.*s' and '%.*s' are different vertices, though they differ only in letter "
                    "case, spacing or Unicode form",
                    SHOWN(name_field(&in->names, earlier)), SHOWN(name_field(&in->names, later)));
    }
    names_free(&forms);
    return fine || reader_no_memory(in);
}
