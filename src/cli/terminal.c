/* Results on their way to a terminal. Names and labels come from files, so any character in them
 * that would drive the terminal or reorder its text is spelt out here, once for every command. */
#include "cli/frame.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

typedef struct {
    FILE *screen;
    unsigned char held[4]; /* a character may be split between writes */
    int count;
} filter;

static bool is_harmful(utf8proc_int32_t code) {
    const utf8proc_property_t *is = utf8proc_get_property(code);
    switch (is->category) {
    case UTF8PROC_CATEGORY_CC:
        return code != '\t' && code != '\n';
    case UTF8PROC_CATEGORY_CF: /* those that have no direction, such as joiners, only shape text */
        return code <= 0xFFFF && is->bidi_class != UTF8PROC_BIDI_CLASS_BN;
    default:
        return is->category == UTF8PROC_CATEGORY_ZL || is->category == UTF8PROC_CATEGORY_ZP;
    }
}

/* What is held is one character, or else it is not UTF-8. */
static void release(filter *text) {
    utf8proc_int32_t code = 0;
    if (utf8proc_iterate(text->held, text->count, &code) != text->count) {
        for (int i = 0; i < text->count; i++) {
            fprintf(text->screen, "\\x%02x", text->held[i]);
        }
    } else if (text->count && is_harmful(code)) {
        fprintf(text->screen, "\\u%04x", (unsigned)code);
    } else {
        fwrite(text->held, 1, (size_t)text->count, text->screen);
    }
    text->count = 0;
}

static ssize_t take(void *context, const char *bytes, size_t size) {
    filter *text = context;
    for (size_t i = 0; i < size; i++) {
        if (text->count && (bytes[i] & 0xC0) != 0x80) {
            release(text);
        }
        text->held[text->count++] = (unsigned char)bytes[i];
        if (text->count >= utf8proc_utf8class[text->held[0]]) {
            release(text);
        }
    }
    return ferror(text->screen) ? 0 : (ssize_t)size;
}

static int finish(void *context) {
    release(context);
    free(context);
    return 0;
}

FILE *terminal_open(FILE *screen) {
    filter *text = calloc(1, sizeof *text);
    cookie_io_functions_t calls = {.write = take, .close = finish};
    FILE *stream = text ? fopencookie(text, "w", calls) : NULL;
    if (!stream) {
        free(text);
        return NULL;
    }
    text->screen = screen;
    setvbuf(stream, NULL, _IOLBF, 0); /* so that notes keep their place among the results */
    return stream;
}
