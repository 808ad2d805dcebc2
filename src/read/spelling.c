#include "read/spelling.h"

#include "base/array.h"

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

bool is_several_numbers(field cell) {
    return cell.length && is_digit(cell.text[0]) && field_holds(cell, " \t,;|") &&
           field_span(cell, "0123456789. \t,;|") == cell.length;
}
