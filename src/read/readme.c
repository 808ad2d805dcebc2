#include "read/readme.h"

static bool parse_row(const char *line, map_row *entry) {
    uint64_t ignored = 0;
    field text = field_trimmed(rest_of_line(line));
    const char *at = line;
    entry->number = field_stripped(take_word(&at), ":");
    entry->name = field_trimmed(rest_of_line(at));
    if (entry->name.length && !field_whole(entry->number, &ignored)) {
        size_t last = text.length;
        while (!is_blank(text.text[last - 1])) {
            last--;
        }
        entry->number = field_of(text.text + last, text.length - last);
        entry->name = field_trimmed(field_of(text.text, last));
    }
    return entry->name.length && field_whole(entry->number, &ignored);
}

/* Whether the line is such as "Component 1:". */
static bool starts_component(const char *line, uint64_t *component) {
    return field_is(take_word(&line), "component") &&
           field_whole(field_stripped(take_word(&line), ":"), component);
}

/* A blank line ends the map, unless another component follows. */
bool readme_next_row(map_row *entry) {
    bool ended = false;
    for (const char *line = entry->next; *line; line = next_line(line)) {
        if (ends_line(*skip_blanks(line))) {
            ended = entry->line;
        } else if (starts_component(line, &entry->component)) {
            ended = false;
            entry->line = NULL;
        } else {
            entry->line = line;
            entry->next = next_line(line);
            return !ended && parse_row(line, entry);
        }
    }
    return false;
}

/* An earlier heading may have no map, as in "Node labels: [symbol]". */
const char *readme_find_map(const char *text, int kind) {
    for (const char *line = text; *line; line = next_line(line)) {
        const char *heading = line + strspn(line, " \t=#");
        if (starts_with(heading, kind == OF_EDGES ? "edge label" : "node label|vertex label") &&
            readme_next_row(&(map_row){.next = next_line(line)})) {
            return next_line(line);
        }
    }
    return NULL;
}
