/* N-Triples and N-Quads: each statement is an edge from its subject to its object. A vertex is
 * named by its term as written, so that an IRI, a blank node and a literal never meet. */
#include "read/attributes.h"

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

static const char *literal_end(const char *at) {
    const char *end = at + 1;
    for (; *end != '"'; end += 1 + (*end == '\\' && !ends_line(end[1]))) {
        if (ends_line(*end)) {
            return at;
        }
    }
    end++;
    if (*end == '@') {
        for (end++; is_letter(*end) || is_digit(*end) || *end == '-';) {
            end++;
        }
    }
    return end[0] == '^' && end[1] == '^' ? iri_end(end + 2) : end;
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

bool looks_like_ntriples(const char *line) {
    statement first;
    return parse_statement(line, &first);
}

/* The character of the \uXXXX or \UXXXXXXXX at `at`, or 0 if there is none that may stand bare. */
static uint32_t escaped_character(const char *at, size_t *length) {
    char digits[9] = "";
    size_t count = at[1] == 'u' ? 4 : 8;
    if (lower_case(at[1]) != 'u' || strspn(at + 2, "0123456789abcdefABCDEF") < count) {
        return 0;
    }
    memcpy(digits, at + 2, count);
    *length = 2 + count;
    unsigned long character = strtoul(digits, NULL, 16);
    bool bare = character >= ' ' && character != '"' && character != '\\';
    return bare && is_character(character) ? character : 0;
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
    size_t used = 0;
    for (size_t i = 0, length = 0; i < term.length; i += length) {
        uint32_t character = term.text[i] == '\\' ? escaped_character(term.text + i, &length) : 0;
        if (character) {
            used += utf8_encode(character, buffer->items + used);
        } else {
            length = term.text[i] == '\\' && i + 1 < term.length ? 2 : 1;
            memcpy(buffer->items + used, term.text + i, length);
            used += length;
        }
    }
    *spelled = field_of(buffer->items, used);
    return true;
}

static uint32_t term_vertex(reader *in, const char *line, char side, field term,
                            byte_array *buffer) {
    return unescape(in, buffer, &term) ? reader_side_vertex(in, line, side, term) : NO_NAME;
}

/* The predicate is also known as a table's column would be. */
static bool wants_predicates(reader *in) {
    field name = field_of_text("predicate");
    return field_is(field_of_text(attribute_wanted(in, OF_EDGES)), "2|relation")
               ? attribute_adopt(in, OF_EDGES, name)
               : attribute_offer(in, OF_EDGES, name);
}

static bool read_statements(reader *in, byte_array *buffer) {
    uint64_t literals = 0;
    bool predicates = wants_predicates(in);
    for (const char *line = next_content(in->text); *line; line = next_content(next_line(line))) {
        statement found;
        if (!parse_statement(line, &found)) {
            return reader_refuse(in, line,
                                 "'%.*s' is not N-Triples: a subject, a predicate, an object and a "
                                 "full stop",
                                 SHOWN(rest_of_line(line)));
        }
        literals += found.object.text[0] == '"';
        bool graphs = found.graph.length && attribute_offer(in, OF_EDGES, field_of_text("graph"));
        field label = graphs ? found.graph : found.predicate;
        uint32_t source = term_vertex(in, line, reader_side(in, SOURCE), found.subject, buffer);
        if (source == NO_NAME ||
            !reader_link(in, source,
                         term_vertex(in, line, reader_side(in, TARGET), found.object, buffer),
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
    bool fine = read_statements(in, &buffer);
    free(buffer.items);
    return fine;
}
