#include "read/table/values.h"

#include <string.h>

static bool is_among(field cell, const char *const *words) {
    for (; *words; words++) {
        if (**words == *cell.text && field_equals(cell, field_of(*words, strlen(*words)))) {
            return true;
        }
    }
    return false;
}

marker marker_in(field cell) {
    static const char *const SURE[] = {"\\N", "NULL", "#N/A", "<NA>", NULL};
    static const char *const DOUBTFUL[] = {"NA",   "N/A", "n/a", "NaN", "nan", "None",
                                           "null", "-",   ".",   "?",   NULL};
    if (cell.quoted || !cell.length || cell.length > 4 || is_digit(*cell.text)) {
        return NO_MARKER;
    }
    if (is_among(cell, SURE)) {
        return SURE_MARKER;
    }
    return is_among(cell, DOUBTFUL) ? DOUBTFUL_MARKER : NO_MARKER;
}

bool is_missing(const reader *in, const table_layout *layout, int end, field cell) {
    const char *given = in->options.missing;
    if (!cell.length) {
        return !(cell.quoted && layout->marked);
    }
    if (*given) {
        return strcmp(given, "blank") != 0 && field_equals(cell, field_of(given, strlen(given)));
    }
    marker found = layout->marked ? NO_MARKER : marker_in(cell);
    return found == SURE_MARKER ||
           (found && (layout->styles[end].wholes || layout->styles[end].quoted));
}

static field take_digits(const char **at, const char *end) {
    field digits = field_of(*at, 0);
    for (; *at < end && is_digit(**at); ++*at) {
        digits.length++;
    }
    return digits;
}

field respell_whole(field cell, char digits[WHOLE_DIGITS]) {
    const char *end = cell.text + cell.length;
    size_t sign = cell.length && *cell.text == '-';
    const char *at = cell.text + sign;
    field units = take_digits(&at, end);
    if (at == end || !units.length || (units.length > 1 && *units.text == '0')) {
        return cell;
    }
    bool comma = *at == ',';
    at += comma || *at == '.';
    field decimals = take_digits(&at, end);
    uint64_t exponent = 0;
    /* Without its sign an exponent may be part of a code, and three digits may be thousands. */
    bool scientific = end - at > 2 && lower_case(at[0]) == 'e' && at[1] == '+' &&
                      field_whole(field_of(at + 2, (size_t)(end - at - 2)), &exponent);
    bool fixed = at == end && (comma ? decimals.length == 1 : decimals.length != 3);
    if (!(scientific || (fixed && decimals.length)) || (exponent && *units.text == '0') ||
        sign + units.length + exponent > WHOLE_DIGITS) {
        return cell;
    }
    for (size_t i = exponent; i < decimals.length; i++) {
        if (decimals.text[i] != '0') {
            return cell;
        }
    }
    size_t length = sign + units.length;
    memcpy(digits, cell.text, length);
    memset(digits + length, '0', exponent);
    memcpy(digits + length, decimals.text, MIN(exponent, decimals.length));
    return field_of(digits, length + exponent);
}

bool is_zero(field cell) {
    if (!field_is_number(cell)) {
        return !cell.length || marker_in(cell) || field_is(cell, "false|f|no|n");
    }
    for (size_t i = 0; i < cell.length && lower_case(cell.text[i]) != 'e'; i++) {
        if (cell.text[i] > '0') {
            return false;
        }
    }
    return true;
}

bool is_date(field cell) {
    const char *at = cell.text;
    const char *end = at + cell.length;
    size_t lengths[3] = {take_digits(&at, end).length};
    if (!lengths[0] || at == end || !strchr("-/.:", *at)) {
        return false;
    }
    char between = *at;
    for (int i = 1; i < 3 && at < end && *at == between; i++) {
        at++;
        lengths[i] = take_digits(&at, end).length;
    }
    if (between == ':') {
        return lengths[0] <= 2 && lengths[1] == 2;
    }
    size_t year = MAX(lengths[0], lengths[2]);
    size_t day = MIN(lengths[0], lengths[2]);
    return (at == end || *at == ' ' || *at == 'T') && lengths[1] && lengths[1] <= 2 && day &&
           day <= 2 && (year == 4 || (year == 2 && between == '/'));
}

bool take_listed(field *list, const char *separator, field *name) {
    static const char AROUND[] = " \t[]{}'\"";
    for (name->length = 0; list->length && !name->length;) {
        const char *next = memmem(list->text, list->length, separator, strlen(separator));
        *name = *list;
        name->length = next ? (size_t)(next - list->text) : list->length;
        size_t taken = name->length + (next ? strlen(separator) : 0);
        list->text += taken;
        list->length -= taken;
        for (; name->length && strchr(AROUND, *name->text); name->length--) {
            name->text++;
        }
        while (name->length && strchr(AROUND, name->text[name->length - 1])) {
            name->length--;
        }
    }
    return name->length > 0;
}
