#include "graph/names.h"

#include "base/pages.h"

#include <string.h>

bool names_add(name_list *names, const char *name, size_t length) {
    size_t start = names->text.count;
    if (!PAGES_RESERVE(names->text, start + length + 1) ||
        !PAGES_RESERVE(names->starts, names->starts.count + 1)) {
        return false;
    }
    names->starts.items[names->starts.count++] = start;
    memcpy(names->text.items + start, name, length);
    names->text.items[start + length] = '\0';
    names->text.count += length + 1;
    return true;
}

bool names_add_number(name_list *names, uint64_t number) {
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return names_add(names, digits + first, sizeof digits - first);
}

bool names_numbered(name_list *names, uint32_t count) {
    bool added = PAGES_RESERVE(names->starts, names->starts.count + count);
    for (uint32_t number = 0; added && number < count; number++) {
        added = names_add_number(names, number);
    }
    return added;
}

bool names_copy(name_list *copy, const name_list *names) {
    *copy = (name_list){0};
    copy->text.items = array_copy(names->text.items, names->text.count, sizeof(char));
    copy->starts.items = array_copy(names->starts.items, names->starts.count, sizeof(uint64_t));
    if (!copy->text.items || !copy->starts.items) {
        return false;
    }
    copy->text.count = copy->text.capacity = names->text.count;
    copy->starts.count = copy->starts.capacity = names->starts.count;
    return true;
}

void names_free(name_list *names) {
    free(names->text.items);
    free(names->starts.items);
    *names = (name_list){0};
}

/* The length of the well-formed character at `c`, which is not ASCII, or 0. */
static size_t character_length(const unsigned char *c, size_t left) {
    size_t length = 2 + (size_t)(*c >= 0xE0) + (size_t)(*c >= 0xF0);
    if (*c < 0xC2 || *c > 0xF4 || left < length) {
        return 0;
    }
    for (size_t i = 1; i < length; i++) {
        if ((c[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    bool overlong = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xF0 && c[1] < 0x90);
    bool no_character = (*c == 0xED && c[1] >= 0xA0) || (*c == 0xF4 && c[1] >= 0x90);
    return overlong || no_character ? 0 : length;
}

size_t utf8_valid_prefix(const char *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        const unsigned char *c = (const unsigned char *)text + at;
        size_t length = *c < 0x80 ? 1 : character_length(c, size - at);
        if (!length) {
            break;
        }
        at += length;
    }
    return at;
}

size_t utf8_encode(uint32_t character, char *bytes) {
    static const unsigned char FIRST[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, character >>= 6) {
        bytes[i] = (char)(0x80 | (character & 0x3F));
    }
    bytes[0] = (char)(FIRST[length] | character);
    return length;
}
