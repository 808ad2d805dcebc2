#include "render/text.h"

#include "base/array.h"

#include <inttypes.h>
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

static void put_bytes(FILE *stream, const char *bytes, size_t count, text_medium medium) {
    for (const char *c = bytes; c < bytes + count; c++) {
        if (medium == TEXT_DOT && (*c == '"' || *c == '\\')) {
            fprintf(stream, "\\%c", *c);
        } else if (medium != TEXT_TERMINAL && strchr("&<>\"", *c)) {
            /* Graphviz reads entities in labels too. */
            fputs(*c == '&' ? "&amp;" : *c == '<' ? "&lt;" : *c == '>' ? "&gt;" : "&quot;", stream);
        } else {
            fputc(*c, stream);
        }
    }
}

static void put_text(FILE *stream, const char *text, text_medium medium, bool quoted,
                     size_t limit) {
    put_bytes(stream, "\"", quoted, medium);
    for (; *text && limit > 0; limit--) {
        char spelt[8] = "";
        uint32_t code = 0;
        size_t length = decode((const unsigned char *)text, &code);
        if (length == 0) {
            (void)snprintf(spelt, sizeof spelt, "\\x%02x", (unsigned char)*text);
        } else if (is_hidden(code)) {
            (void)snprintf(spelt, sizeof spelt, "\\u%04x", (unsigned)(uint16_t)code);
        } else if (quoted && (code == '"' || code == '\\')) {
            (void)snprintf(spelt, sizeof spelt, "\\%c", *text);
        }
        put_bytes(stream, *spelt ? spelt : text, *spelt ? strlen(spelt) : length, medium);
        text += MAX(length, 1);
    }
    fputs(*text ? "\u2026" : "", stream);
    put_bytes(stream, "\"", quoted, medium);
}

void text_write(FILE *stream, const char *text, text_medium medium) {
    put_text(stream, text, medium, false, SIZE_MAX);
}

void text_write_name(FILE *stream, const char *name, text_medium medium) {
    bool quoted = !*name || strpbrk(name, " ,;=()<>\"\\");
    put_text(stream, name, medium, quoted, medium == TEXT_TERMINAL ? SIZE_MAX : TEXT_NAME_LIMIT);
}

void text_write_csv(FILE *stream, const char *name) {
    char first = name[strspn(name, " ")];
    fputs(first && strchr("=+-@\t\r\n'", first) ? "\"'" : "\"", stream);
    for (; *name; name++) {
        fputs(*name == '"' ? "\"" : "", stream);
        fputc(*name, stream);
    }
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
