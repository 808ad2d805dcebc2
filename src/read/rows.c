#include "read/rows.h"

#include "base/array.h"
#include "graph/names.h"

#include <string.h>

int field_shown_length(field value) {
    return (int)utf8_valid_prefix(value.text, MIN(value.length, 60));
}

field rest_of_line(const char *at) {
    return field_of(at, strcspn(at, "\r\n"));
}

const char *next_line(const char *at) {
    at += ends_line(*at) ? 0 : rest_of_line(at).length;
    return at + (*at != '\0') + (at[0] == '\r' && at[1] == '\n');
}

static bool is_upper_hex(char c) {
    return is_digit(c) || (c >= 'A' && c <= 'F');
}

/* Names taken from URLs start so: %C3%89cole, %22Heroes%22. */
static bool starts_percent_encoded(const char *c) {
    bool accented = c[1] >= 'C' && c[1] <= 'F' && is_upper_hex(c[2]) && c[3] == '%';
    return accented || (c[1] == '2' && is_upper_hex(c[2]) && (is_letter(c[3]) || c[3] == '%'));
}

bool is_comment(const char *line) {
    while (*line == ' ') {
        line++;
    }
    if (*line == '#') { /* Spreadsheets write their errors into cells so. */
        return !starts_with(line, "#N/A|#REF!|#NAME?|#VALUE!|#DIV/0!|#NUM!");
    }
    return (*line == '%' && !starts_percent_encoded(line)) ||
           (line[0] == '/' && line[1] == '/' && is_blank(line[2]));
}

const char *next_content(const char *line) {
    while (*line && (is_comment(line) || ends_line(*skip_blanks(line)))) {
        line = next_line(line);
    }
    return line;
}

const char *next_statement(const char *line) {
    while (*line &&
           (strchr("#%\r\n", *skip_blanks(line)) || starts_with(skip_blanks(line), "//"))) {
        line = next_line(line);
    }
    return line;
}

uint64_t count_content(const char *line) {
    uint64_t count = 0;
    for (line = next_content(line); *line; line = next_content(next_line(line))) {
        count++;
    }
    return count;
}

/* Whether one of the words is the first `length` characters, or with `prefix` starts them. */
static bool matches(const char *text, size_t length, const char *words, bool prefix) {
    for (const char *word = words; *word;) {
        size_t same = 0;
        while (same < length && word[same] && word[same] != '|' &&
               lower_case(text[same]) == lower_case(word[same])) {
            same++;
        }
        if ((!word[same] || word[same] == '|') && (prefix || same == length)) {
            return true;
        }
        word += strcspn(word, "|");
        word += *word != '\0';
    }
    return false;
}

bool field_is(field value, const char *words) {
    return matches(value.text, value.length, words, false);
}

bool starts_with(const char *text, const char *words) {
    return matches(text, SIZE_MAX, words, true);
}

field field_stripped(field value, const char *characters) {
    size_t before = field_span(value, characters);
    value.text += before;
    value.length -= before;
    while (value.length && strchr(characters, value.text[value.length - 1])) {
        value.length--;
    }
    return value;
}

bool field_equals(field a, field b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

bool field_holds(field value, const char *characters) {
    while (*characters && !memchr(value.text, *characters, value.length)) {
        characters++;
    }
    return *characters != '\0';
}

size_t field_span(field value, const char *characters) {
    size_t length = 0;
    while (length < value.length && strchr(characters, value.text[length])) {
        length++;
    }
    return length;
}

bool field_whole(field value, uint64_t *number) {
    *number = 0;
    if (value.length == 0 || value.length > 18) {
        return false;
    }
    for (size_t i = 0; i < value.length; i++) {
        if (!is_digit(value.text[i])) {
            return false;
        }
        *number = 10 * *number + (uint64_t)(value.text[i] - '0');
    }
    return true;
}

field take_digits(const char **at, const char *end) {
    field digits = field_of(*at, 0);
    for (; *at < end && is_digit(**at); ++*at) {
        digits.length++;
    }
    return digits;
}

/* Steps over the next character if it is `one` or `other`. */
static bool take_either(const char **at, const char *end, char one, char other) {
    bool found = *at < end && (**at == one || **at == other);
    *at += found;
    return found;
}

bool field_is_number(field value) {
    const char *at = value.text;
    const char *end = at + value.length;
    take_either(&at, end, '+', '-');
    size_t digits = take_digits(&at, end).length;
    if (take_either(&at, end, '.', ',')) {
        digits += take_digits(&at, end).length;
    }
    if (digits && take_either(&at, end, 'e', 'E')) {
        take_either(&at, end, '+', '-');
        digits = take_digits(&at, end).length;
    }
    return digits && at == end;
}

field take_word(const char **at) {
    const char *start = skip_blanks(*at);
    const char *end = start;
    while (!is_blank(*end) && !ends_line(*end)) {
        end++;
    }
    *at = end;
    return field_of(start, (size_t)(end - start));
}

size_t take_wholes(const char *at, uint64_t *numbers, size_t capacity) {
    size_t count = 0;
    for (field word = take_word(&at); word.length; word = take_word(&at)) {
        if (count == capacity || !field_whole(word, &numbers[count++])) {
            return 0;
        }
    }
    return count;
}

bool is_record(const char *line, const char *words, int numbers) {
    uint64_t number = 0;
    bool fits = field_is(take_word(&line), words);
    while (fits && numbers-- > 0) {
        fits = field_whole(take_word(&line), &number);
    }
    return fits;
}

static bool at_delimiter(const char *at, const char *delimiter) {
    return *at == *delimiter && (!delimiter[1] || strncmp(at, delimiter, strlen(delimiter)) == 0);
}

/* Blanks around a field are no part of it, unless they are the delimiter. */
static const char *skip_padding(const char *at, const char *delimiter) {
    while (is_blank(*at) && (is_spaced(delimiter) || !at_delimiter(at, delimiter))) {
        at++;
    }
    return at;
}

static bool ends_field(const char *at, const char *delimiter) {
    return at_delimiter(at, delimiter) || ends_line(*at) || (*at == '\t' && is_spaced(delimiter));
}

/* Takes the field that opens with the quote at `start`, if a quote closes it. */
static bool take_quoted(cutter *cut, const char *start, field *value) {
    const char *stops = is_spaced(cut->delimiter) ? "\"\r\n" : "\"";
    const char *close = start + 1 + strcspn(start + 1, stops);
    while (close[0] == '"' && close[1] == '"') {
        close += 2 + strcspn(close + 2, stops);
    }
    if (*close != '"') {
        return false;
    }
    const char *after =
        is_spaced(cut->delimiter) ? close + 1 : skip_padding(close + 1, cut->delimiter);
    if (!ends_field(after, cut->delimiter)) {
        return false;
    }
    *value = (field){start + 1, (size_t)(close - start - 1), true};
    cut->multiline |= field_holds(*value, "\r\n");
    cut->at = after;
    return true;
}

static void take_plain(cutter *cut, const char *start, field *value) {
    const char *end = start;
    /* Only the delimiter's first byte and control characters need a closer look. */
    for (char first = *cut->delimiter;
         (*end != first && (unsigned char)*end > '\r') || !ends_field(end, cut->delimiter);) {
        end++;
    }
    cut->at = end;
    while (end > start && is_blank(end[-1])) {
        end--;
    }
    *value = field_of(start, (size_t)(end - start));
}

/* Whether what is left of the row, from `start`, holds no more fields. */
static bool at_tail(cutter *cut, const char *start) {
    cut->dictionary = cut->taken && start[0] == '{' && start[1] && strchr("}'\"", start[1]);
    bool remark = cut->taken >= 2 && start[0] == '#' && (is_blank(start[1]) || ends_line(start[1]));
    return cut->dictionary || (is_spaced(cut->delimiter) && (remark || ends_line(*start)));
}

bool take_field(cutter *cut, field *value) {
    if (cut->done) {
        return false;
    }
    const char *start = skip_padding(cut->at, cut->delimiter);
    if (at_tail(cut, start)) {
        cut->at = start;
        cut->done = true;
        return false;
    }
    if (*start != '"' || !take_quoted(cut, start, value)) {
        /* Lists with blanks between names seldom quote, so "Heroes"_(album) is a name there. */
        cut->bad_quote |= *start == '"' && !is_blank(*cut->delimiter);
        take_plain(cut, start, value);
    }
    cut->done = ends_line(*cut->at);
    cut->at += cut->done ? 0 : cut->delimiter[1] ? strlen(cut->delimiter) : 1;
    cut->taken++;
    return true;
}

void split_row(const char *line, const char *delimiter, row *cells) {
    cells->start = line;
    cells->cut = (cutter){.at = line, .delimiter = delimiter};
    cells->width = cells->filled = 0;
    for (field value; take_field(&cells->cut, &value);) {
        if (cells->cut.taken <= ROW_FIELDS) {
            cells->fields[cells->cut.taken - 1] = value;
        }
        if (value.length) {
            cells->width = cells->cut.taken;
            cells->filled++;
        }
    }
    cells->next = next_line(cells->cut.at);
}

field far_field(const row *cells, size_t column) {
    cutter cut = {.at = cells->start, .delimiter = cells->cut.delimiter};
    field value = field_of("", 0);
    while (cut.taken <= column && take_field(&cut, &value)) {
    }
    return value;
}

bool next_row(const char *delimiter, row *cells) {
    do {
        const char *line = next_content(cells->next);
        if (!*line) {
            return false;
        }
        split_row(line, delimiter, cells);
    } while (!cells->filled);
    return true;
}
