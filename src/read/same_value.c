#include "read/same_value.h"

#include "read/attributes.h"

#include <inttypes.h>

uint32_t *values_first(reader *in, value_table *table) {
    uint32_t place =
        name_index_intern(&table->index, &table->keys, table->key.items, table->key.count);
    if (place == NO_NAME || (place == table->firsts.count && !ARRAY_PUSH(table->firsts, NO_NAME))) {
        reader_no_memory(in);
        return NULL;
    }
    return &table->firsts.items[place];
}

void values_free(value_table *table) {
    free(table->key.items);
    names_free(&table->keys);
    name_index_free(&table->index);
    free(table->firsts.items);
}

enum { EXPONENT_BYTES = 24 };

/* Spells a number as its sign, its digits without outer zeros, and a power of ten: -1.50 and
 * -15e-1 both give "-15e-1". No digit is lost, so long ids stay apart. Returns the length. */
static size_t number_key(field number, char *key) {
    const char *at = number.text;
    const char *end = at + number.length;
    key[0] = *at == '-' ? '-' : '+';
    at += *at == '-' || *at == '+';
    size_t length = 1;
    int64_t power = 0;
    for (bool fraction = false; at < end && lower_case(*at) != 'e'; at++) {
        power -= fraction;
        fraction |= *at == '.';
        if (*at != '.' && (*at != '0' || length > 1)) {
            key[length++] = *at;
        }
    }
    for (; key[length - 1] == '0'; length--) {
        power++;
    }
    if (length == 1) {
        key[0] = '0';
        return 1;
    }
    if (at < end) {
        bool negative = at[1] == '-';
        at += 1 + !is_digit(at[1]);
        uint64_t exponent = 0;
        if (!field_whole(take_digits(&at, end), &exponent)) {
            return 0;
        }
        power += negative ? -(int64_t)exponent : (int64_t)exponent;
    }
    return length + (size_t)snprintf(key + length, EXPONENT_BYTES, "e%" PRId64, power);
}

/* The length of the key, or 0 if the text is no value of its type. */
static size_t make_key(value_type type, field text, char *key) {
    if (type == VALUE_NUMBER) {
        return field_is_number(text) && !field_holds(text, ",") ? number_key(text, key) : 0;
    }
    key[0] = field_is(text, "true|1") ? 't' : 'f';
    return field_is(text, "true|1|false|0");
}

bool label_by_value(reader *in, value_table *table, value_type type, int kind, const char *at,
                    field text, size_t first, size_t end) {
    if (type == VALUE_TEXT || !text.length) {
        return reader_label(in, kind, at, text, first, end);
    }
    text = field_stripped(text, " \t\r\n");
    if (!ARRAY_RESERVE(table->key, text.length + 1 + EXPONENT_BYTES) || !table->key.items) {
        return reader_no_memory(in);
    }
    table->key.count = make_key(type, text, table->key.items);
    if (!table->key.count) {
        return reader_label(in, kind, at, text, first, end);
    }
    uint32_t *code = values_first(in, table);
    if (code && *code != NO_NAME) {
        return column_set(&in->labels[kind], *code, first, end) || reader_no_memory(in);
    }
    if (!code || !reader_label(in, kind, at, text, first, end)) {
        return false;
    }
    *code = in->labels[kind].codes.items[first];
    return true;
}
