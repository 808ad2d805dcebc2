#include "read/entities.h"

#include <string.h>

uint32_t entity_at(const char *text, entity_set known, size_t *length) {
    static const struct {
        const char *name;
        char character;
    } NAMED[] = {{"&amp;", '&'}, {"&quot;", '"'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&apos;", '\''}};
    for (size_t i = 0; known == ENTITIES_XML && i < COUNT_OF(NAMED); i++) {
        if (starts_with(text, NAMED[i].name)) {
            *length = strlen(NAMED[i].name);
            return (uint32_t)NAMED[i].character;
        }
    }
    bool hex = starts_with(text, "&#x");
    const char *digits = text + 2 + hex;
    size_t count =
        text[1] == '#' ? strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789") : 0;
    if (count == 0 || count > 7 || digits[count] != ';') {
        return 0;
    }
    *length = (size_t)(digits - text) + count + 1;
    unsigned long character = strtoul(digits, NULL, hex ? 16 : 10);
    return is_character(character) ? character : 0;
}

/* No entity is shorter than its character. */
bool expand_entities(reader *in, entity_set known, byte_array *buffer, field *text) {
    if (!text->length || !field_holds(*text, "&")) {
        return true;
    }
    if (!ARRAY_RESERVE(*buffer, text->length)) {
        return reader_no_memory(in);
    }
    size_t used = 0;
    for (size_t i = 0, length = 0; i < text->length;) {
        uint32_t character = text->text[i] == '&' ? entity_at(text->text + i, known, &length) : 0;
        if (character) {
            used += utf8_encode(character, buffer->items + used);
            i += length;
        } else {
            buffer->items[used++] = text->text[i++];
        }
    }
    *text = field_of(buffer->items, used);
    return true;
}
