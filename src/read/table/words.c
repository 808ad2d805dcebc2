#include "read/table/words.h"

#include "base/array.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST = 48 };

/* A source's name becomes its target's when the one word replaces the other. In order of
 * preference. */
static const struct {
    const char *source, *target;
    pairing strength; /* of the two words by themselves */
} PAIRS[] = {
    {"source", "target", NAMED_ENDS},
    {"source", "destination", NAMED_ENDS},
    {"source", "dest", NAMED_ENDS},
    {"src", "dst", NAMED_ENDS},
    {"src", "dest", NAMED_ENDS},
    {"src", "tgt", NAMED_ENDS},
    {"src", "trg", NAMED_ENDS},
    {"src", "target", NAMED_ENDS},
    {"from", "to", NAMED_ENDS},
    {"origin", "destination", NAMED_ENDS},
    {"origin", "dest", PAIRED},
    {"source", "sink", PAIRED},
    {"sender", "receiver", PAIRED},
    {"sender", "recipient", PAIRED},
    {"caller", "callee", PAIRED},
    {"citing", "cited", PAIRED},
    {"follower", "followee", PAIRED},
    {"follower", "followed", PAIRED},
    {"regulator", "target", PAIRED},
    {"tf", "target", PAIRED},
    {"bait", "prey", PAIRED},
    {"ego", "alter", PAIRED},
    {"parent", "child", PAIRED},
    {"subject", "object", PAIRED},
    {"head", "tail", PAIRED},
    {"source", "cible", PAIRED},
    {"quelle", "ziel", PAIRED},
    {"von", "nach", PAIRED},
    {"origen", "destino", PAIRED},
    {"origem", "destino", PAIRED},
    {"init", "term", LOOSELY_PAIRED},
    {"winner", "loser", PAIRED},
    {"h", "t", PAIRED},
    {"s", "o", PAIRED},
    {"u", "v", PAIRED},
    {"i", "j", PAIRED},
    {"start", "end", LOOSELY_PAIRED},
    {"a", "b", LOOSELY_PAIRED},
    {"x", "y", LOOSELY_PAIRED},
    {"1", "2", UNPAIRED},
    {"0", "1", UNPAIRED},
};

/* The pairs whose edges people draw either way: an arc leaves its tail, and a triple its head. */
#define EITHER_WAY "head|h|parent|winner"

#define ID_WORDS "id|name|node|nodeid|nodename|vertex|vertexid|label|index|userid|user"

#define PEOPLE                                                                               \
    "user|person|actor|author|character|hero|customer|member|player|student|reviewer|voter|" \
    "patient"

#define THINGS                                                                                     \
    "item|paper|movie|film|comic|gene|protein|drug|disease|species|plant|pollinator|city|country|" \
    "airport|station|page|article|product|group|company|team|word|book|song|track|artist|tag|"     \
    "store|shop|event|course|business|game"

/* Words for the part that a vertex plays, which say nothing of its kind. */
#define ROLES                                                                                     \
    "node|vertex|source|target|from|to|head|tail|interactor|entity|tf|friend|predator|prey|"      \
    "parent|"                                                                                     \
    "child|father|mother|spouse|partner|peer|contact|neighbor|neighbour|follower|followee|"       \
    "followed|following|follows|manager|boss|supervisor|mentor|advisor|coauthor|opponent|winner|" \
    "loser|sender|receiver|recipient|referrer|cited|citing|reference|ref|reply|related|similar|"  \
    "linked|other|next|previous"

#define VERTEX_WORDS PEOPLE "|" THINGS "|" ROLES "|id|name|numeric|col|column|unnamed"

/* These make an attribute of any name that holds them. */
#define MEASURES                                                                               \
    "weight|weights|count|freq|frequency|score|rating|cost|capacity|distance|length|strength|" \
    "amount|time|timestamp|date|datetime|year|type|kind|lat|lon|latitude|longitude|color|colour"

#define ATTRIBUTE_WORDS                                                                      \
    MEASURES "|w|wt|value|sign|t|ts|start|end|timeset|interval|label|relation|relationship|" \
             "predicate|interaction|directed|key|width|edgeid|remarks|comment|notes|description"

/* A name in lower case, without blanks or punctuation; "" if it is too long to be a column's. */
typedef struct {
    char text[LONGEST];
    size_t length;
} plain_name;

static bool is_in_word(char c) {
    return is_letter(c) || is_digit(c) || (c & 0x80);
}

static plain_name plain(field name) {
    plain_name result = {0};
    for (size_t i = 0; name.length < LONGEST && i < name.length; i++) {
        if (is_in_word(name.text[i])) {
            result.text[result.length++] = lower_case(name.text[i]);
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

/* Whether one of the words stands in the name, which may be in camelCase. */
static bool mentions(field name, const char *words) {
    const char *text = name.text;
    for (size_t start = 0, end = 1; name.length < LONGEST && start < name.length; start = end++) {
        while (end < name.length && is_letter(text[start]) && is_letter(text[end]) &&
               !(text[end - 1] >= 'a' && text[end] < 'a')) {
            end++;
        }
        if (field_is(field_of(text + start, end - start), words)) {
            return true;
        }
    }
    return false;
}

/* Databases mark their own columns so: "_start" is no time. */
static bool is_reserved(field name) {
    return name.length && (name.text[0] == '_' || name.text[0] == ':');
}

bool is_attribute_name(field name) {
    return is_called(name, ATTRIBUTE_WORDS) && !(is_reserved(name) && is_called(name, "start|end"));
}

bool mentions_attribute(field name) {
    return is_attribute_name(name) || mentions(name, MEASURES);
}

bool mentions_role(field name) {
    return mentions(name, ROLES);
}

bool is_index_name(field name) {
    return is_called(name, "id|idx|index|unnamed0|no|row|rowid|linkid");
}

static bool is_vertex_word(const plain_name *name) {
    for (size_t split = 1; split <= name->length; split++) {
        if ((split == name->length || field_is(part(name, split, name->length), ID_WORDS "|s")) &&
            field_is(part(name, 0, split), VERTEX_WORDS)) {
            return true;
        }
    }
    return false;
}

bool is_vertex_name(field name) {
    plain_name called = plain(name);
    return is_vertex_word(&called);
}

/* The name with `word` in place of the `length` letters at `at`; "" if that is too long. */
static plain_name replaced(const plain_name *name, size_t at, size_t length, const char *word) {
    plain_name result = {0};
    size_t added = strlen(word);
    if (name->length - length + added < LONGEST) {
        result.length = name->length - length + added;
        memcpy(result.text, name->text, at);
        memcpy(result.text + at, word, added + 1);
        memcpy(result.text + at + added, name->text + at + length, name->length - at - length);
    }
    return result;
}

/* The names of a row, made plain once. */
typedef struct {
    const row *cells;
    size_t count;
    plain_name names[ROW_FIELDS];
} plain_row;

static void make_plain(const row *cells, plain_row *all) {
    all->cells = cells;
    all->count = MIN(cells->width, ROW_FIELDS);
    for (size_t column = 0; column < all->count; column++) {
        all->names[column] = plain(cells->fields[column]);
    }
}

/* `count` if no column has the name. */
static size_t column_called(const plain_row *all, const plain_name *name) {
    size_t column = name->length ? 0 : all->count;
    while (column < all->count && (all->names[column].length != name->length ||
                                   strcmp(all->names[column].text, name->text) != 0)) {
        column++;
    }
    return column;
}

/* For a name that has the pair's word and `stem` around it. */
static pairing strength_of(size_t pair, field name, const plain_name *stem) {
    pairing alone = PAIRS[pair].strength;
    if (!stem->length) {
        return alone == LOOSELY_PAIRED && is_reserved(name) ? PAIRED : alone;
    }
    if (field_is(part(stem, 0, stem->length), ID_WORDS)) {
        return MAX(alone, PAIRED);
    }
    if (field_is_number(part(stem, 0, stem->length))) {
        return UNPAIRED;
    }
    bool of_vertices = is_vertex_word(stem) || mentions(name, PEOPLE "|" THINGS "|interactor|id");
    return of_vertices && !mentions(name, MEASURES) ? PAIRED : LOOSELY_PAIRED;
}

static bool is_surer(column_pair a, column_pair b) {
    return a.strength > b.strength || (a.strength == NAMED_ENDS && a.rank < b.rank);
}

/* Whether the digit at `at` counts up to 2 or 3 across the row, and so only numbers columns. */
static bool is_series(const plain_row *all, const plain_name *name, size_t at) {
    char digit = name->text[at];
    if (!is_digit(digit)) {
        return false;
    }
    plain_name before = replaced(name, at, 1, (char[]){(char)(digit - 1), '\0'});
    plain_name after = replaced(name, at, 1, (char[]){(char)(digit + 2), '\0'});
    return column_called(all, &before) < all->count || column_called(all, &after) < all->count;
}

static column_pair partner_of(const plain_row *all, size_t source) {
    const plain_name *name = &all->names[source];
    column_pair best = {UNPAIRED, source, source, SIZE_MAX, false};
    for (size_t pair = 0; pair < COUNT_OF(PAIRS); pair++) {
        const char *word = PAIRS[pair].source;
        for (const char *hit = name->text; (hit = strstr(hit, word)); hit++) {
            size_t at = (size_t)(hit - name->text);
            plain_name wanted = replaced(name, at, strlen(word), PAIRS[pair].target);
            size_t target = column_called(all, &wanted);
            if (target == all->count || is_series(all, name, at)) {
                continue;
            }
            plain_name stem = replaced(name, at, strlen(word), "");
            column_pair found = {strength_of(pair, all->cells->fields[source], &stem), source,
                                 target, pair + (stem.length ? COUNT_OF(PAIRS) : 0),
                                 !field_is(field_of_text(word), EITHER_WAY)};
            best = is_surer(found, best) ? found : best;
        }
    }
    return best;
}

void find_partners(const row *names, column_pair *pairs) {
    plain_row all;
    make_plain(names, &all);
    for (size_t column = 0; column < all.count; column++) {
        pairs[column] = partner_of(&all, column);
    }
}

column_pair find_named_pair(const row *names) {
    plain_row all;
    make_plain(names, &all);
    column_pair best = {UNPAIRED, 0, 1, SIZE_MAX, false};
    for (size_t column = 0; column < all.count; column++) {
        bool figure = field_is_number(names->fields[column]);
        column_pair found = figure ? best : partner_of(&all, column);
        best = is_surer(found, best) ? found : best;
    }
    return best;
}

bool is_numbering(const row *names) {
    size_t index = !row_field(names, 0).length;
    plain_name first = plain(row_field(names, index));
    size_t stem = first.length - 1;
    if (!first.length || (first.text[stem] != '0' && first.text[stem] != '1')) {
        return false;
    }
    for (size_t column = index; column < MIN(names->width, ROW_FIELDS); column++) {
        char wanted[LONGEST + 24];
        (void)snprintf(wanted, sizeof wanted, "%.*s%zu", (int)stem, first.text,
                       column - index + (first.text[stem] == '1'));
        if (!is_called(names->fields[column], wanted)) {
            return false;
        }
    }
    return true;
}

/* The name without a last "id", and whether it had one. */
static bool drop_id(plain_name *name) {
    bool has_id = name->length > 2 && strcmp(name->text + name->length - 2, "id") == 0;
    name->length -= has_id ? 2 : 0;
    name->text[name->length] = '\0';
    return has_id;
}

/* As "home_team" and "away_team" do. */
static bool end_alike(const plain_name *a, const plain_name *b) {
    enum { WORD = 4 };
    return a->length > WORD && b->length > WORD &&
           strcmp(a->text + a->length - WORD, b->text + b->length - WORD) == 0;
}

kinds compare_kinds(field source, field target) {
    row both = {.cut.taken = 2, .width = 2, .fields = {source, target}};
    if (find_named_pair(&both).strength != UNPAIRED || is_numbering(&both)) {
        return SAME_KIND;
    }
    plain_name stems[] = {plain(source), plain(target)};
    int ids = 0;
    int people = 0;
    int things = 0;
    for (int end = 0; end < 2; end++) {
        ids += drop_id(&stems[end]);
        field stem = part(&stems[end], 0, stems[end].length);
        if (mentions_role(both.fields[end]) || field_is(stem, ROLES "|id")) {
            return SAME_KIND;
        }
        bool person = mentions(both.fields[end], PEOPLE) || field_is(stem, PEOPLE);
        people += person;
        things += !person && (mentions(both.fields[end], THINGS) || field_is(stem, THINGS));
    }
    if (strstr(stems[0].text, stems[1].text) || strstr(stems[1].text, stems[0].text) ||
        end_alike(&stems[0], &stems[1])) {
        return SAME_KIND;
    }
    if (people == 1 && things == 1) {
        return TWO_KINDS;
    }
    if (ids == 2 || things == 2 || (ids && people + things)) {
        return LIKELY_TWO_KINDS;
    }
    return people + things == 1 ? PERHAPS_TWO_KINDS : SAME_KIND;
}
