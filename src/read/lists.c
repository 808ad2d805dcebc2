#include "read/lists.h"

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

/* What splitting the names that hold a separator gives. */
typedef struct {
    uint64_t lists, listed;
    uint64_t known; /* listed parts that are names by themselves */
    size_t shortest, longest;
    bool bracketed;
} splitting;

static void split_name(name_set all, field name, const char *separator, splitting *found) {
    size_t count = 0;
    found->bracketed &= *name.text == '[' || *name.text == '{';
    for (field part; take_listed(&name, separator, &part); count++) {
        found->known += all.has(all.context, part);
    }
    found->lists += count > 1;
    found->listed += count;
    found->shortest = MIN(found->shortest, count);
    found->longest = MAX(found->longest, count);
}

/* Lists join names that also stand alone, and differ in length. Commas and spaces are common within
 * names, so they need more of these signs. */
static bool joins_names(name_set all, char separator) {
    splitting found = {.shortest = SIZE_MAX, .bracketed = true};
    for (uint32_t vertex = 0; vertex < all.names->starts.count; vertex++) {
        field name = field_of(names_get(all.names, vertex), names_length(all.names, vertex));
        if (memchr(name.text, separator, name.length)) {
            split_name(all, name, (char[]){separator, '\0'}, &found);
        }
        if (separator == ' ' && found.known < found.listed) {
            return false;
        }
    }
    if (separator == ' ') {
        return found.lists > 1;
    }
    bool varied = found.shortest < found.longest && found.longest > 2;
    bool some_known = found.lists > 1 && 5 * found.known >= found.listed;
    return (found.lists && 2 * found.known > found.listed) ||
           (separator == ',' && !found.bracketed ? varied && some_known : varied || some_known);
}

char find_list_separator(name_set all) {
    const char *tried = all.names->text.count ? ";|, " : "";
    while (*tried && !(memchr(all.names->text.items, *tried, all.names->text.count) &&
                       joins_names(all, *tried))) {
        tried++;
    }
    return *tried;
}
