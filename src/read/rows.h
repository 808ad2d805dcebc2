/* Lines, words and fields of NUL-terminated text. A line ends at LF, CRLF or a bare CR. Nothing
 * here allocates or follows the locale. */
#ifndef BUGGE_READ_ROWS_H
#define BUGGE_READ_ROWS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* How many rows may stand above a header, and how many of the first a layout is judged by. */
enum { TITLE_ROWS = 20, HEAD_ROWS = 200 };

typedef struct {
    const char *text;
    size_t length;
    bool quoted; /* `text` is what was between the quotes, with its own quotes still doubled */
} field;

static inline field field_of(const char *text, size_t length) {
    return (field){text, length, false};
}

static inline field field_of_text(const char *text) {
    return field_of(text, strlen(text));
}

/* The two arguments of "%.*s" that show the start of a field in a message. */
#define SHOWN(value) field_shown_length(value), (value).text
int field_shown_length(field value);

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline char lower_case(char c) {
    return (char)(is_letter(c) ? c | 0x20 : c);
}

/* Whether UTF-8 can hold it. */
static inline bool is_character(unsigned long code) {
    return code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool ends_line(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at)) {
        at++;
    }
    return at;
}

/* The rest of the line, without its end. */
field rest_of_line(const char *at);
const char *next_line(const char *at);
bool is_comment(const char *line);
/* The first line from `line` on that is neither blank nor a comment, or the NUL. */
const char *next_content(const char *line);
/* How many such lines there are. */
uint64_t count_content(const char *line);

/* As next_content, for formats whose lines are no rows: a comment may follow tabs too. */
const char *next_statement(const char *line);

/* These compare in any letter case with each of the `|`-separated `words`. */
bool field_is(field value, const char *words);
bool starts_with(const char *text, const char *words);

/* Without any of the characters at either end. */
field field_stripped(field value, const char *characters);
static inline field field_trimmed(field value) {
    return field_stripped(value, " \t");
}
bool field_equals(field a, field b);
/* Whether the field holds any of the characters. */
bool field_holds(field value, const char *characters);
/* How many of its first bytes are among them. */
size_t field_span(field value, const char *characters);
/* Digits alone, and at most 18. */
bool field_whole(field value, uint64_t *number);
/* Such as -3, 2.5E+03 or 0,5. */
bool field_is_number(field value);

/* Takes the run of digits at `at`, which may be empty. */
field take_digits(const char **at, const char *end);
/* Takes the next run of non-blanks on the line. It is empty at the line's end. */
field take_word(const char **at);
/* How many words the rest of the line has, if all are whole numbers and they fit; otherwise 0. */
size_t take_wholes(const char *at, uint64_t *numbers, size_t capacity);
/* Whether the line is one of the `words` and then `numbers` whole numbers, at least. */
bool is_record(const char *line, const char *words, int numbers);

/* A delimiter is any text without quotes or line ends. One space stands for any run of blanks. */
static inline bool is_spaced(const char *delimiter) {
    return delimiter[0] == ' ' && !delimiter[1];
}

/* Walks the fields of one row. */
typedef struct {
    const char *at;
    const char *delimiter;
    bool done;
    bool bad_quote;
    bool multiline;  /* a quoted field held a line end */
    bool dictionary; /* the row ended in NetworkX's {'key': value}, which is no field */
    size_t taken;
} cutter;

bool take_field(cutter *cut, field *value);

enum { ROW_FIELDS = 256 };

typedef struct {
    const char *start, *next;
    cutter cut;    /* as it ended */
    size_t width;  /* up to the last field that is not empty */
    size_t filled; /* fields that are not empty */
    field fields[ROW_FIELDS];
} row;

void split_row(const char *line, const char *delimiter, row *cells);
/* Splits the next row from `cells->next` on that is no comment and not empty. */
bool next_row(const char *delimiter, row *cells);

/* A field past those that a row keeps, which is cut from its line again. */
field far_field(const row *cells, size_t column);

/* Empty where the row has no such column. */
static inline field row_field(const row *cells, size_t column) {
    if (column >= cells->cut.taken) {
        return field_of("", 0);
    }
    return column < ROW_FIELDS ? cells->fields[column] : far_field(cells, column);
}

#endif
