#include "read/table/dictionary.h"

#include "read/attributes.h"

/* The closing quote, or the line's end. */
static const char *string_end(const char *open) {
    const char *at = open + 1;
    while (*at != *open && !ends_line(*at)) {
        at += 1 + (*at == '\\' && !ends_line(at[1]));
    }
    return at;
}

/* Takes the text up to one of `stops` that is outside all quotes and brackets. False if the line
 * ends first. */
static bool take_item(const char **at, const char *stops, field *item) {
    const char *c = *at;
    for (size_t depth = 0; !ends_line(*c) && (depth || !strchr(stops, *c)); c += !ends_line(*c)) {
        if (*c == '\'' || *c == '"') {
            c = string_end(c);
        } else if (strchr("([{", *c)) {
            depth++;
        } else if (depth && strchr(")]}", *c)) {
            depth--;
        }
    }
    *item = field_trimmed(field_of(*at, (size_t)(c - *at)));
    *at = c;
    if (item->length > 1 && strchr("'\"", *item->text) &&
        string_end(item->text) == item->text + item->length - 1) {
        *item = field_of(item->text + 1, item->length - 2);
    }
    return !ends_line(*c);
}

bool label_from_dictionary(reader *in, const char *at, size_t first) {
    const char *start = at;
    while (*at != '}' && *skip_blanks(at + 1) != '}') {
        field key;
        field value;
        at++;
        if (!take_item(&at, ":", &key) || (at++, !take_item(&at, ",}", &value))) {
            return reader_refuse(in, start, "'%.*s' is not a whole {'key': value}",
                                 SHOWN(rest_of_line(start)));
        }
        if (attribute_offer(in, OF_EDGES, key) && !reader_label_edges(in, start, value, first)) {
            return false;
        }
    }
    return true;
}
