/* The names that people and tools give to the columns of an edge list. */
#include "read/table/list.h"

#include <string.h>

enum { LONGEST = 48, STRONG_PAIRS = 10 };

/* In order of preference. */
static const struct {
    const char *source, *target;
} PAIRS[] = {
    {"source", "target"},
    {"source", "destination"},
    {"source", "dest"},
    {"src", "dst"},
    {"src", "dest"},
    {"src", "tgt"},
    {"src", "trg"},
    {"src", "target"},
    {"from", "to"},
    {"origin", "destination"},
    /* Not strong: */
    {"origin", "dest"},
    {"source", "sink"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"citing", "cited"},
    {"follower", "followee"},
    {"follower", "followed"},
    {"regulator", "target"},
    {"ego", "alter"},
    {"parent", "child"},
    {"source", "cible"},
    {"quelle", "ziel"},
    {"von", "nach"},
    {"origen", "destino"},
    {"origem", "destino"},
    {"start", "end"},
};

#define ID_WORDS "id|name|node|nodeid|nodename|vertex|vertexid|label|index|userid|user"

#define VERTEX_WORDS                                                                               \
    "node|vertex|id|name|user|item|person|actor|author|paper|movie|film|character|hero|comic|"     \
    "gene|"                                                                                        \
    "protein|drug|disease|species|plant|pollinator|predator|prey|city|country|airport|station|"    \
    "page|article|product|customer|friend|member|group|company|player|team|source|target|from|to|" \
    "head|tail|interactor|numeric|entity|word|col|column|unnamed"

#define ATTRIBUTE_WORDS                                                                         \
    "weight|weights|w|wt|value|count|freq|frequency|score|rating|sign|cost|capacity|distance|"  \
    "length|strength|amount|time|timestamp|t|ts|date|datetime|year|start|end|timeset|interval|" \
    "type|kind|label|relation|relationship|interaction|directed|key|color|colour|width|edgeid|" \
    "remarks|comment|notes|description"

/* A name in lower case, without blanks or punctuation; "" if it is too long to be a column's. */
typedef struct {
    char text[LONGEST];
    size_t length;
} plain_name;

static plain_name plain(field name) {
    plain_name result = {0};
    for (size_t i = 0; name.length < LONGEST && i < name.length; i++) {
        char c = name.text[i];
        if (is_letter(c) || is_digit(c) || (c & 0x80)) {
            result.text[result.length++] = lower_case(c);
        }
    }
    return result;
}

static field part(const plain_name *name, size_t from, size_t to) {
    return field_of(name->text + from, to - from);
}

bool is_called(field name, const char *words) {
    plain_name called = plain(name);
    return field_is(part(&called, 0, called.length), words);
}

bool is_attribute_name(field name) {
    return is_called(name, ATTRIBUTE_WORDS);
}

static bool is_vertex_word(const plain_name *name, size_t length) {
    for (size_t split = 1; split <= length; split++) {
        if (field_is(part(name, 0, split), VERTEX_WORDS) &&
            (split == length || field_is(part(name, split, length), ID_WORDS))) {
            return true;
        }
    }
    return false;
}

bool is_vertex_name(field name) {
    plain_name called = plain(name);
    return is_vertex_word(&called, called.length);
}

/* If the name is `word` with something after it, or else before it, gives that something and the
 * name with `other` in the word's place. */
static bool swap_word(const plain_name *name, const char *word, const char *other, field *affix,
                      char *swapped) {
    size_t length = strlen(word);
    if (name->length < length) {
        return false;
    }
    bool leads = memcmp(name->text, word, length) == 0;
    if (!leads && strcmp(name->text + name->length - length, word) != 0) {
        return false;
    }
    *affix = leads ? part(name, length, name->length) : part(name, 0, name->length - length);
    (void)snprintf(swapped, 2 * LONGEST, "%s%.*s%s", leads ? other : "", (int)affix->length,
                   affix->text, leads ? "" : other);
    return true;
}

/* "node1" goes with "node2", "id_0" with "id_1", and "Gene A" with "Gene B". */
static bool next_in_series(const plain_name *name, char *swapped) {
    if (name->length < 2 || !strchr("01a", name->text[name->length - 1])) {
        return false;
    }
    memcpy(swapped, name->text, name->length + 1);
    swapped[name->length - 1]++;
    return true;
}

bool are_paired_names(field source, field target) {
    plain_name name = plain(source);
    char swapped[2 * LONGEST];
    field affix;
    for (size_t pair = 0; pair < COUNT_OF(PAIRS); pair++) {
        if (swap_word(&name, PAIRS[pair].source, PAIRS[pair].target, &affix, swapped) &&
            is_called(target, swapped)) {
            return true;
        }
    }
    return next_in_series(&name, swapped) && is_letter(*swapped) && is_called(target, swapped);
}

/* Lower is better: the pairs as they are, with "id" or the like, then a series such as node1. */
static size_t rank_of(size_t pair, field affix) {
    bool times = !affix.length && strcmp(PAIRS[pair].source, "start") == 0;
    if (times || (affix.length && !field_is(affix, ID_WORDS))) {
        return SIZE_MAX;
    }
    return pair < STRONG_PAIRS ? pair + (affix.length ? STRONG_PAIRS : 0)
                               : 2 * (STRONG_PAIRS + pair) + (affix.length > 0);
}

typedef struct {
    size_t rank, source, target;
} choice;

static void offer(const row *cells, size_t source, const char *target_name, size_t rank,
                  choice *best) {
    for (size_t column = 0; rank < best->rank && column < MIN(cells->width, ROW_FIELDS); column++) {
        if (is_called(cells->fields[column], target_name)) {
            *best = (choice){rank, source, column};
        }
    }
}

int find_named_ends(const row *cells, size_t *source, size_t *target) {
    choice best = {SIZE_MAX, 0, 1};
    for (size_t column = 0; column < MIN(cells->width, ROW_FIELDS); column++) {
        plain_name name = plain(cells->fields[column]);
        char swapped[2 * LONGEST];
        field affix;
        for (size_t pair = 0; pair < COUNT_OF(PAIRS); pair++) {
            if (swap_word(&name, PAIRS[pair].source, PAIRS[pair].target, &affix, swapped)) {
                offer(cells, column, swapped, rank_of(pair, affix), &best);
            }
        }
        if (next_in_series(&name, swapped) && is_vertex_word(&name, name.length - 1)) {
            offer(cells, column, swapped, SIZE_MAX - 1, &best);
        }
    }
    if (best.rank == SIZE_MAX) {
        return 0;
    }
    *source = best.source;
    *target = best.target;
    return best.rank < 2 * STRONG_PAIRS ? 2 : 1;
}
