#include "read/written.h"

#include "read/table/list.h"

#include <string.h>

uint8_t written_name_needs(const char *name, size_t length) {
    bool quoted = !length || name[0] == ' ' || name[length - 1] == ' ' || strchr("#%{", name[0]) ||
                  starts_with(name, "//|" BYTE_ORDER_MARK);
    bool quoted_alone = false;
    bool marked = !length;
    for (const char *c = name; *c; c++) {
        quoted |= *c == '"' || (unsigned char)*c < ' ';
        quoted_alone |= *c == ' ' || *c == ',' || *c == ';' || *c == '|';
        marked |= *c == '\r' || *c == '\n';
    }
    return (uint8_t)((quoted ? WRITTEN_QUOTED : 0) |
                     (quoted || quoted_alone ? WRITTEN_QUOTED_ALONE : 0) |
                     (marked ? WRITTEN_MARKED : 0));
}

/* Puts the head to the reader itself, so that the two cannot drift apart. */
bool written_head_needs_mark(const char *head, size_t size, bool *needed) {
    reader in = {.label = "", .limits = READ_LIMITS};
    (void)options_resolve(NULL, &in.options, NULL);
    in.bytes.items = array_copy(head, size, 1);
    if (!in.bytes.items) {
        return false;
    }
    in.bytes.count = in.bytes.capacity = size;
    uint64_t format = INPUT_AUTO;
    list_layout layout;
    *needed = !decode_text(&in) || !detect_format(&in, &format) || format != INPUT_AUTO ||
              !find_layout(&in, &layout) || layout.delimiter != '\t' ||
              layout.first != in.bytes.items || layout.source != 0 || layout.target != 1;
    reader_free(&in);
    return in.status != BUGGE_NO_MEMORY;
}
