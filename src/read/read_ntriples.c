/* N-Triples and N-Quads: each statement is an edge from its subject to its object. A vertex is
 * named by its term as it is first written, so that an IRI, a blank node and a literal never meet.
 */
#include "read/attributes.h"
#include "read/same_value.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    field subject, predicate, object, graph;
} statement;

/* These return the end of the term that starts at `at`, or `at` if none does. */

static const char *iri_end(const char *at) {
    const char *close = *at == '<' ? at + 1 + strcspn(at + 1, "<>\t\r\n") : at;
    return close > at && *close == '>' ? close + 1 : at;
}

static const char *resource_end(const char *at) {
    if (at[0] != '_' || at[1] != ':') {
        return iri_end(at);
    }
    const char *end = at + strcspn(at, "<\"# \t\r\n");
    while (end[-1] == '.') { /* A label may hold full stops, but not end in one. */
        end--;
    }
    return end;
}

/* The quote that closes the one at `at`, or NULL. */
static const char *closing_quote(const char *at) {
    for (at++; *at != '"'; at += 1 + (*at == '\\' && !ends_line(at[1]))) {
        if (ends_line(*at)) {
            return NULL;
        }
    }
    return at;
}

/* A language or a datatype may follow the quotes. */
static const char *literal_end(const char *at) {
    const char *close = closing_quote(at);
    if (!close) {
        return at;
    }
    const char *end = skip_blanks(close + 1);
    if (*end == '@') {
        for (end++; is_letter(*end) || is_digit(*end) || *end == '-';) {
            end++;
        }
        return end;
    }
    return end[0] == '^' && end[1] == '^' ? iri_end(skip_blanks(end + 2)) : close + 1;
}

static field take_term(const char **at, bool may_be_literal) {
    const char *start = skip_blanks(*at);
    *at = may_be_literal && *start == '"' ? literal_end(start) : resource_end(start);
    return field_of(start, (size_t)(*at - start));
}

static bool parse_statement(const char *at, statement *found) {
    found->subject = take_term(&at, false);
    found->predicate = take_term(&at, false);
    found->object = take_term(&at, true);
    found->graph = take_term(&at, false);
    at = skip_blanks(at);
    if (!found->subject.length || !found->predicate.length || !found->object.length || *at != '.') {
        return false;
    }
    at = skip_blanks(at + 1);
    return ends_line(*at) || *at == '#';
}

/* RDF 1.2 lets a whole statement, between << and >>, be the subject or object of another. */
static bool has_triple_term(const char *at) {
    for (int place = 0; !starts_with(skip_blanks(at), "<<"); place++) {
        if (place == 3 || !take_term(&at, true).length) {
            return false;
        }
    }
    /* A table may have a name such as <<actor>>. */
    const char *inner = skip_blanks(at) + 2;
    inner = skip_blanks(inner + (*inner == '('));
    return take_term(&inner, true).length || starts_with(inner, "<<");
}

/* Skips comments, and lines such as VERSION "1.2". */
static const char *next_triple(const char *line) {
    line = next_statement(line);
    while (is_record(line, "VERSION", 0) && field_holds(rest_of_line(line), "\"")) {
        line = next_statement(next_line(line));
    }
    return line;
}

bool looks_like_ntriples(const char *text) {
    statement first;
    const char *line = next_triple(text);
    return parse_statement(line, &first) || has_triple_term(line);
}

#define NO_CHARACTER UINT32_MAX

/* The character of the \uXXXX or \UXXXXXXXX at `at`, or NO_CHARACTER. */
static uint32_t numbered_character(const char *at, size_t *length) {
    char digits[9] = "";
    size_t count = at[1] == 'u' ? 4 : 8;
    if (lower_case(at[1]) != 'u' ||
        field_span(field_of(at + 2, strnlen(at + 2, count)), "0123456789abcdefABCDEF") < count) {
        return NO_CHARACTER;
    }
    memcpy(digits, at + 2, count);
    *length = 2 + count;
    unsigned long character = strtoul(digits, NULL, 16);
    return is_character(character) ? (uint32_t)character : NO_CHARACTER;
}

/* Likewise for any escape, such as \t. */
static uint32_t escaped_character(const char *at, size_t *length) {
    static const char LETTERS[] = "tbnrf\"'\\";
    static const char MEANINGS[] = "\t\b\n\r\f\"'\\";
    const char *letter = at[1] ? strchr(LETTERS, at[1]) : NULL;
    *length = 2;
    return letter ? (uint32_t)MEANINGS[letter - LETTERS] : numbered_character(at, length);
}

/* Adds the text to a buffer that has room for it. With `all`, every escape is undone, and otherwise
 * only the numbered characters that can stand bare in a name. */
static void add_unescaped(byte_array *buffer, field text, bool all) {
    for (size_t i = 0, length = 0; i < text.length; i += length) {
        const char *at = text.text + i;
        uint32_t character = *at != '\\' ? NO_CHARACTER
                             : all       ? escaped_character(at, &length)
                                         : numbered_character(at, &length);
        bool bare = character >= ' ' && character != '"' && character != '\\';
        if (character != NO_CHARACTER && (all || bare)) {
            buffer->count += utf8_encode(character, buffer->items + buffer->count);
        } else {
            length = *at == '\\' && i + 1 < text.length ? 2 : 1;
            memcpy(buffer->items + buffer->count, at, length);
            buffer->count += length;
        }
    }
}

/* A term is the same whether its letters are escaped or not. */
static bool unescape(reader *in, byte_array *buffer, field *spelled) {
    field term = *spelled;
    if (!field_holds(term, "\\")) {
        return true;
    }
    if (!ARRAY_RESERVE(*buffer, term.length) || !buffer->items) {
        return reader_no_memory(in);
    }
    buffer->count = 0;
    add_unescaped(buffer, term, false);
    *spelled = field_of(buffer->items, buffer->count);
    return true;
}

static uint32_t term_vertex(reader *in, const char *line, char side, field term,
                            byte_array *buffer) {
    return unescape(in, buffer, &term) ? reader_side_vertex(in, line, side, term) : NO_NAME;
}

/* Literals are one term if they have the same characters, however those are escaped, and the same
 * datatype or language. A language's letter case does not count, and text is the default datatype.
 * The key needs no more room than the literal. */
static void make_key(field literal, byte_array *key) {
    static const char TEXT_TYPE[] = "<http://www.w3.org/2001/XMLSchema#string>";
    const char *close = closing_quote(literal.text);
    field suffix = field_of(close + 1, (size_t)(literal.text + literal.length - close - 1));
    suffix = field_stripped(suffix, " \t^");
    key->count = 0;
    add_unescaped(key, field_of(literal.text + 1, (size_t)(close - literal.text - 1)), true);
    key->items[key->count++] = '\xFF'; /* which no text holds */
    size_t start = key->count;
    add_unescaped(key, suffix, true);
    if (field_equals(field_of(key->items + start, key->count - start), field_of_text(TEXT_TYPE))) {
        key->count = start;
    }
    for (size_t i = start; i < key->count && key->items[start] == '@'; i++) {
        key->items[i] = lower_case(key->items[i]);
    }
}

static uint32_t object_vertex(reader *in, const char *line, field term, byte_array *buffer,
                              value_table *literals) {
    if (*term.text != '"') {
        return term_vertex(in, line, reader_side(in, TARGET), term, buffer);
    }
    if (!ARRAY_RESERVE(literals->key, term.length) || !literals->key.items) {
        reader_no_memory(in);
        return NO_NAME;
    }
    make_key(term, &literals->key);
    uint32_t *vertex = values_first(in, literals);
    if (vertex && *vertex == NO_NAME) {
        *vertex = term_vertex(in, line, reader_side(in, TARGET), term, buffer);
    }
    return vertex ? *vertex : NO_NAME;
}

static bool refuse_statement(reader *in, const char *line) {
    if (has_triple_term(line)) {
        return reader_refuse(in, line,
                             "RDF 1.2's triple terms, between << and >>, are not read, since an "
                             "edge cannot end at another; remove the statements that have them");
    }
    return reader_refuse(
        in, line, "'%.*s' is not N-Triples: a subject, a predicate, an object and a full stop",
        SHOWN(rest_of_line(line)));
}

/* The predicate is also known as a table's column would be. */
static bool wants_predicates(reader *in) {
    field name = field_of_text("predicate");
    return field_is(field_of_text(attribute_wanted(in, OF_EDGES)), "2|relation")
               ? attribute_adopt(in, OF_EDGES, name)
               : attribute_offer(in, OF_EDGES, name);
}

static bool read_statements(reader *in, byte_array *buffer, value_table *values) {
    uint64_t literals = 0;
    bool predicates = wants_predicates(in);
    for (const char *line = next_triple(in->text); *line; line = next_triple(next_line(line))) {
        statement found;
        if (!parse_statement(line, &found)) {
            return refuse_statement(in, line);
        }
        literals += found.object.text[0] == '"';
        bool graphs = found.graph.length && attribute_offer(in, OF_EDGES, field_of_text("graph"));
        field label = graphs ? found.graph : found.predicate;
        uint32_t source = term_vertex(in, line, reader_side(in, SOURCE), found.subject, buffer);
        if (source == NO_NAME ||
            !reader_link(in, source, object_vertex(in, line, found.object, buffer, values),
                         false) ||
            ((predicates || graphs) &&
             !(unescape(in, buffer, &label) &&
               reader_label_edges(in, line, label, in->edges.count - 1))) ||
            !reader_poll(in, line)) {
            return false;
        }
    }
    reader_note_first_edge(in, "subject", "object");
    if (literals) {
        reader_note(in, "objects that are literals are vertices too: %" PRIu64, literals);
    }
    return true;
}

bool read_ntriples(reader *in) {
    byte_array buffer = {0};
    value_table literals = {0};
    bool fine = read_statements(in, &buffer, &literals);
    values_free(&literals);
    free(buffer.items);
    return fine;
}
