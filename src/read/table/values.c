#include "read/table/values.h"

#include <string.h>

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
