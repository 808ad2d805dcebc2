/* Names and numbers for people to read, whatever the locale. A failed write shows in ferror. */
#ifndef BUGGE_RENDER_TEXT_H
#define BUGGE_RENDER_TEXT_H

#include "bugge.h"

typedef enum {
    TEXT_TERMINAL,
    TEXT_MARKUP, /* inside an HTML or SVG element or attribute */
    TEXT_DOT,    /* inside a quoted DOT label */
    TEXT_JSON,   /* inside a JSON string */
    TEXT_CSV     /* inside a quoted CSV field */
} text_medium;

/* Markup and DOT show this many characters of a name or label, and this many labels of a set. An
 * ellipsis stands for the rest. */
enum { TEXT_NAME_LIMIT = 48, TEXT_SET_LIMIT = 3 };

/* Writes any bytes so that they show as text. Characters that control a terminal, hide or reorder
 * text, or are not allowed in XML are spelt out, as \u001b; bytes that are not UTF-8 as \xff. */
void text_write(FILE *stream, const char *text, text_medium medium);

/* Likewise, in quotes if the name has spaces or punctuation that could be taken for syntax. */
void text_write_name(FILE *stream, const char *name, text_medium medium);

/* These return about how many characters wide the text is, and only measure if `stream` is NULL. */
typedef size_t (*label_writer)(FILE *stream, const char *label, text_medium medium);
/* As a name, and also in quotes if it starts as a formula or a set would. */
size_t text_write_label(FILE *stream, const char *label, text_medium medium);
/* For a label that stands alone: in quotes only if it is blank. */
size_t text_write_bare_label(FILE *stream, const char *label, text_medium medium);
/* One label by `write_one`, or several as {one,two}. */
size_t text_write_label_set(FILE *stream, const bugge_label_set *set, label_writer write_one,
                            text_medium medium);

/* One CSV field, with the name's exact bytes. An apostrophe is put
 * before a name that starts with one, or that a spreadsheet would run as a formula. */
void text_write_csv(FILE *stream, const char *name);
bool text_needs_apostrophe(const char *name);

/* Returned by value, to be used within one expression: printf("%s", text_count(n).text). */
typedef struct {
    char text[64];
} short_text;

short_text text_count(int64_t count);                      /* -12,345 */
short_text text_counted(uint64_t count, const char *noun); /* 1 edit; 2,000 edits */
short_text text_share(uint64_t part, uint64_t whole);      /* 71.7% */
short_text text_saving(int64_t bits);                      /* 12 bits saved; 1 bit lost */
short_text text_evidence(double bits);                     /* -12 bits of evidence */
short_text text_decimal(double bits);                      /* -12345.678, for a program to read */

#endif
