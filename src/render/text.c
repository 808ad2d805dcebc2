#include "render/text.h"

#include "base/array.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The length of the UTF-8 character at `text`, or 0 if it is malformed. */
static size_t decode(const unsigned char *text, uint32_t *code) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = *text < 0x80 ? 1 : *text < 0xC0 ? 0 : *text < 0xE0 ? 2 : *text < 0xF0 ? 3 : 4;
    *code = length > 1 ? *text & 0xFFU >> length : *text;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (text[i] & 0x3F);
    }
    bool surrogate = *code >= 0xD800 && *code < 0xE000;
    return *code < LEAST[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

static bool is_hidden(uint32_t code) {
    static const uint32_t RANGES[][2] = {{0, 0x1F},        {0x7F, 0x9F},     {0x61C, 0x61C},
                                         {0x200B, 0x200B}, {0x200E, 0x200F}, {0x2028, 0x202E},
                                         {0x2066, 0x2069}, {0xFEFF, 0xFEFF}, {0xFFFE, 0xFFFF}};
    for (size_t i = 0; i < COUNT_OF(RANGES) && code >= RANGES[i][0]; i++) {
        if (code <= RANGES[i][1]) {
            return true;
        }
    }
    return false;
}

static bool is_drawn(text_medium medium) {
    return medium == TEXT_MARKUP || medium == TEXT_DOT;
}

static void put_bytes(FILE *stream, const char *bytes, size_t count, text_medium medium) {
    for (const char *c = bytes; stream && c < bytes + count; c++) {
        if ((medium == TEXT_DOT || medium == TEXT_JSON) && (*c == '"' || *c == '\\')) {
            fprintf(stream, "\\%c", *c);
        } else if (medium == TEXT_CSV && *c == '"') {
            fputs("\"\"", stream);
        } else if (is_drawn(medium) && strchr("&<>\"", *c)) {
            /* Graphviz reads entities in labels too. */
            fputs(*c == '&' ? "&amp;" : *c == '<' ? "&lt;" : *c == '>' ? "&gt;" : "&quot;", stream);
        } else {
            fputc(*c, stream);
        }
    }
}

/* One character of a text, and how it is shown. */
typedef struct {
    size_t length;
    char spelt[8]; /* empty if it stands for itself */
} character;

static character next_character(const char *text, bool quoted) {
    uint32_t code = 0;
    character next = {decode((const unsigned char *)text, &code), ""};
    if (next.length == 0) {
        next.length = 1;
        (void)snprintf(next.spelt, sizeof next.spelt, "\\x%02x", (unsigned char)*text);
    } else if (is_hidden(code)) {
        (void)snprintf(next.spelt, sizeof next.spelt, "\\u%04x", (unsigned)(uint16_t)code);
    } else if (quoted && (code == '"' || code == '\\')) {
        (void)snprintf(next.spelt, sizeof next.spelt, "\\%c", *text);
    }
    return next;
}

static size_t count_characters(const char *text) {
    size_t count = 0;
    for (; *text; count++) {
        text += next_character(text, false).length;
    }
    return count;
}

/* Characters kept at the start and at the end of a text that is too long for both. */
typedef struct {
    size_t head, tail;
} kept_ends;

static const kept_ends WHOLE = {SIZE_MAX, 0};
static const kept_ends OF_NAME = {TEXT_NAME_LIMIT, 0};
/* Long labels are mostly paths and IRIs, which differ at the end. */
static const kept_ends OF_LABEL = {TEXT_NAME_LIMIT / 4, TEXT_NAME_LIMIT - TEXT_NAME_LIMIT / 4};

/* Returns the width in characters, and only measures if `stream` is NULL. */
static size_t put_text(FILE *stream, const char *text, text_medium medium, bool quoted,
                       kept_ends kept) {
    static const char ELLIPSIS[] = "\u2026";
    size_t count = is_drawn(medium) ? count_characters(text) : 0;
    size_t resume = count - MIN(count, kept.tail);
    size_t width = quoted ? 2 : 0;
    size_t capitals = 0; /* each is about a quarter wider */
    put_bytes(stream, "\"", quoted, medium);
    for (size_t i = 0; *text; i++) {
        character next = next_character(text, quoted);
        if (i < kept.head || i >= resume) {
            size_t spelt = strlen(next.spelt);
            put_bytes(stream, spelt ? next.spelt : text, spelt ? spelt : next.length, medium);
            /* From three bytes on, a character is likely to be of double width. */
            width += spelt ? spelt : 1 + (next.length > 2);
            capitals += *text >= 'A' && *text <= 'Z';
        } else if (i == kept.head) {
            put_bytes(stream, ELLIPSIS, strlen(ELLIPSIS), medium);
            width += 2;
        }
        text += next.length;
    }
    put_bytes(stream, "\"", quoted, medium);
    return width + capitals / 4;
}

void text_write(FILE *stream, const char *text, text_medium medium) {
    (void)put_text(stream, text, medium, false, WHOLE);
}

static bool needs_quotes(const char *name) {
    return !*name || strpbrk(name, " ,;=()<>\"\\");
}

void text_write_name(FILE *stream, const char *name, text_medium medium) {
    (void)put_text(stream, name, medium, needs_quotes(name), OF_NAME);
}

size_t text_write_label(FILE *stream, const char *label, text_medium medium) {
    return put_text(stream, label, medium, needs_quotes(label) || strchr("+-@'{", *label),
                    OF_LABEL);
}

size_t text_write_bare_label(FILE *stream, const char *label, text_medium medium) {
    return put_text(stream, label, medium, !label[strspn(label, " ")], OF_LABEL);
}

size_t text_write_label_set(FILE *stream, const bugge_label_set *set, label_writer write_one,
                            text_medium medium) {
    if (set->count == 1) {
        return write_one(stream, set->labels[0], medium);
    }
    uint32_t shown = is_drawn(medium) ? MIN(set->count, TEXT_SET_LIMIT) : set->count;
    size_t width = 0;
    for (uint32_t i = 0; i < shown; i++) {
        width += put_text(stream, i ? "," : "{", medium, false, WHOLE);
        width += text_write_label(stream, set->labels[i], medium);
    }
    return width + put_text(stream, shown < set->count ? ",\u2026}" : "}", medium, false, WHOLE);
}

bool text_needs_apostrophe(const char *name) {
    char first = name[strspn(name, " ")];
    return first && strchr("=+-@\t\r\n'", first);
}

void text_write_csv(FILE *stream, const char *name) {
    fputs(text_needs_apostrophe(name) ? "\"'" : "\"", stream);
    put_bytes(stream, name, strlen(name), TEXT_CSV);
    fputc('"', stream);
}

short_text text_count(int64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRId64, count);
    short_text result = {""};
    char *next = result.text;
    for (int i = 0; i < length; i++) {
        *next++ = digits[i];
        if (digits[i] != '-' && i + 1 < length && (length - i) % 3 == 1) {
            *next++ = ',';
        }
    }
    return result;
}

short_text text_counted(uint64_t count, const char *noun) {
    short_text result = text_count((int64_t)count);
    size_t used = strlen(result.text);
    (void)snprintf(result.text + used, sizeof result.text - used, " %s%s", noun,
                   count == 1 ? "" : "s");
    return result;
}

short_text text_share(uint64_t part, uint64_t whole) {
    uint64_t tenths = whole ? (1000 * part + whole / 2) / whole : 0;
    short_text result = {"<0.1%"};
    if (tenths || !part) {
        (void)snprintf(result.text, sizeof result.text, "%" PRIu64 ".%" PRIu64 "%%", tenths / 10,
                       tenths % 10);
    }
    return result;
}

short_text text_saving(int64_t bits) {
    short_text result = text_counted((uint64_t)imaxabs(bits), "bit");
    size_t used = strlen(result.text);
    (void)snprintf(result.text + used, sizeof result.text - used, bits < 0 ? " lost" : " saved");
    return result;
}

short_text text_evidence(double bits) {
    long long whole = llround(bits);
    short_text result = text_count(whole);
    size_t used = strlen(result.text);
    (void)snprintf(result.text + used, sizeof result.text - used, " bit%s of evidence",
                   llabs(whole) == 1 ? "" : "s");
    return result;
}

short_text text_decimal(double bits) {
    long long thousandths = llround(1000 * bits);
    short_text result;
    (void)snprintf(result.text, sizeof result.text, "%s%lld.%03lld", thousandths < 0 ? "-" : "",
                   llabs(thousandths) / 1000, llabs(thousandths) % 1000);
    return result;
}
