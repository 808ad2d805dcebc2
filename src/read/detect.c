/* Tells the format from the start of the text. The file's name only breaks ties. */
#include "read/reader.h"
#include "read/written.h"

#include <string.h>

/* An XML or HTML opening, and not a list of names such as <http://example.org/a>. */
static bool is_markup(const char *start) {
    if (*start != '<') {
        return false;
    }
    const char *tag = start + 1 + strcspn(start + 1, ":> \t\r\n");
    if (starts_with(tag, ":graphml")) {
        return true;
    }
    return starts_with(start, "<?|<!|<graphml|<gexf|<html|<head|<body|<meta|<script|<title|<div|"
                              "<h1|<svg|<graph |<error") ||
           (*tag == ' ' && field_holds(rest_of_line(tag), "="));
}

static bool is_html(const char *start) {
    return starts_with(start, "<!doctype html|<html|<head|<body|<meta|<script|<title|<div|<h1");
}

/* Pajek skips whatever comes before its first keyword. */
static bool is_pajek(const char *line) {
    for (int i = 0; i < TITLE_ROWS; i++, line = next_content(next_line(line))) {
        const char *at = line;
        uint64_t count = 0;
        field keyword = take_word(&at);
        if ((i == 0 && field_is(keyword, "*network|*description|*vertices")) ||
            (field_is(keyword, "*vertices") && field_whole(take_word(&at), &count))) {
            return true;
        }
    }
    return false;
}

/* With no banner, "rows columns entries" and the name are enough. */
static bool is_bare_mtx(const reader *in, const char *line) {
    uint64_t sizes[3];
    if (!reader_named(in, "mtx") || take_wholes(line, sizes, 3) != 3 || sizes[0] != sizes[1]) {
        return false;
    }
    return count_content(next_line(line)) == sizes[2];
}

bool detect_format(reader *in, uint64_t *format) {
    const char *line = next_content(in->text);
    const char *start = skip_blanks(line);
    *format = in->options.input_format;
    if (*format != INPUT_AUTO || starts_with(in->text, WRITTEN_MARK) || has_csv_mark(in->text) ||
        reader_plain_delimiter(in)) {
        return true;
    }
    if (is_html(start)) {
        return reader_refuse(in, NULL, "is an HTML page, not a graph; " FETCH_AGAIN);
    }
    if (looks_like_ntriples(in->text) && !reader_has_columns(in)) {
        *format = INPUT_TRIPLES;
    } else if (is_markup(start)) {
        *format = INPUT_GRAPHML;
    } else if (mtx_banner(in->text) || is_bare_mtx(in, line)) {
        *format = INPUT_MTX;
    } else if (is_pajek(line)) {
        *format = INPUT_PAJEK;
    } else if (looks_like_gml(line)) {
        *format = INPUT_GML;
    } else if (reader_has_columns(in)) {
        return true;
    } else if (detect_records(in->text) != INPUT_AUTO) {
        *format = detect_records(in->text);
    } else if (!refuse_foreign(in)) {
        return false;
    } else if (*line && !field_holds(rest_of_line(line), "\t")) {
        /* A damaged file then gets its own format's message. */
        *format = reader_named(in, "gml") ? INPUT_GML : *format;
        *format = reader_named(in, "graphml|graphmlz|xml|gexf") ? INPUT_GRAPHML : *format;
    }
    return true;
}
