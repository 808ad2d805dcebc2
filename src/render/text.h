/* Names and numbers for people to read, whatever the locale. A failed write shows in ferror. */
#ifndef BUGGE_RENDER_TEXT_H
#define BUGGE_RENDER_TEXT_H

#include <stdint.h>
#include <stdio.h>

typedef enum {
    TEXT_TERMINAL,
    TEXT_MARKUP, /* inside an HTML or SVG element or attribute */
    TEXT_DOT     /* inside a quoted DOT label */
} text_medium;

/* Characters that a name may have outside a terminal, before it is cut short with an ellipsis. */
enum { TEXT_NAME_LIMIT = 48 };

/* Writes any bytes so that they show as text. Characters that control a terminal, hide or reorder
 * text, or are not allowed in XML are spelt out, as \u001b; bytes that are not UTF-8 as \xff. */
void text_write(FILE *stream, const char *text, text_medium medium);

/* Likewise, in quotes if the name has spaces or punctuation that could be taken for syntax. */
void text_write_name(FILE *stream, const char *name, text_medium medium);

/* One CSV field. An apostrophe is put before a name that starts with one, or that a spreadsheet
 * would run as a formula. */
void text_write_csv(FILE *stream, const char *name);

/* Returned by value, to be used within one expression: printf("%s", text_count(n).text). */
typedef struct {
    char text[64];
} short_text;

short_text text_count(int64_t count);                      /* -12,345 */
short_text text_counted(uint64_t count, const char *noun); /* 1 edit; 2,000 edits */
short_text text_share(uint64_t part, uint64_t whole);      /* 71.7% */

#endif
