#include "read/table/columns.h"

bool is_column_name(const char *given) {
    uint64_t number = 0;
    return *given && !field_whole(field_of_text(given), &number);
}

size_t column_meant(const row *names, const char *given) {
    uint64_t number = 0;
    if (field_whole(field_of_text(given), &number)) {
        return number ? number - 1 : NO_COLUMN;
    }
    /* A header that is written as a comment has lost its mark. */
    field wanted = field_of(given, strlen(given));
    field unmarked = field_of(given + 1, wanted.length - 1);
    size_t in_other_case = NO_COLUMN;
    cutter cut = {.at = names->start, .delimiter = names->cut.delimiter};
    for (size_t column = 0; *given && column < names->width; column++) {
        field name = field_of("", 0);
        if (names->width > ROW_FIELDS) {
            take_field(&cut, &name);
        } else {
            name = names->fields[column];
        }
        if (field_equals(name, wanted) || (*given == '#' && field_equals(name, unmarked))) {
            return column;
        }
        in_other_case = !strchr(given, '|') && field_is(name, given) ? column : in_other_case;
    }
    return in_other_case;
}

bool refuse_column(reader *in, const table_layout *layout, const char *flag, const char *given,
                   size_t width) {
    if (!width) {
        return reader_refuse(in, NULL, "is empty, so --%s %s is none of its columns", flag, given);
    }
    const row *names = &layout->names;
    const char *top = names->width ? names->start : next_content(layout->first);
    field shown = rest_of_line(top);
    shown.length = utf8_valid_prefix(shown.text, MIN(shown.length, 400));
    char listed[404];
    (void)snprintf(listed, sizeof listed, "%.*s", (int)shown.length, shown.text);
    for (char *tab = listed; (tab = strchr(tab, '\t'));) {
        *tab = ' ';
    }
    return reader_refuse(in, top, "--%s %s is none of the %zu columns of '%s'%s", flag, given,
                         width, listed, names->width ? "" : ", which go by their numbers from 1");
}

title_text column_title(const row *names, size_t column) {
    title_text title;
    field name = row_field(names, column);
    if (name.length) {
        (void)snprintf(title.text, sizeof title.text, "'%.*s'", SHOWN(name));
    } else {
        (void)snprintf(title.text, sizeof title.text, "column %zu", column + 1);
    }
    return title;
}

column_pair pair_of_ends(const table_layout *layout) {
    row names = {.cut.taken = 2, .width = 2};
    for (int end = 0; end < 2; end++) {
        names.fields[end] = row_field(&layout->names, layout->ends[end]);
    }
    return find_named_pair(&names);
}
