/* GML: nested lists of keys and values. Only graph, directed, node and edge matter. */
#include "read/attributes.h"
#include "read/entities.h"
#include "read/roster.h"

#include <string.h>

typedef enum { TOKEN_END, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_WORD, TOKEN_STRING, TOKEN_BAD } token_kind;

typedef struct {
    token_kind kind;
    field value;
} token;

typedef enum { AS_THE_GRAPH, ONE_WAY, TWO_WAY } direction;

typedef struct {
    reader *in;
    const char *at;
    roster vertices;
    byte_array label;
    ARRAY(uint8_t) directions; /* by edge, since the graph's own may come last */
    const char *without_id;    /* the first such node */
} gml;

static bool is_space(char c) {
    return is_blank(c) || c == '\n' || c == '\r';
}

static bool ends_word(char c) {
    return !c || is_space(c) || c == '[' || c == ']' || c == '"';
}

/* GML has no escapes, but some writers put pairs of \" within a string. One that could close the
 * string does, unless it is the second of a pair. */
static const char *closing_quote(const char *open) {
    const char *close = strchr(open + 1, '"');
    for (bool paired = false; close && close[-1] == '\\'; paired = !paired) {
        if (!paired && ends_word(close[1]) && close[1] != '"') {
            break;
        }
        close = strchr(close + 1, '"');
    }
    return close;
}

static token take_token(const char **at) {
    const char *c = *at;
    while (is_space(*c) || *c == '#') {
        c = *c == '#' ? next_line(c) : c + 1;
    }
    if (*c == '"') {
        const char *close = closing_quote(c);
        *at = close ? close + 1 : c;
        return (token){close ? TOKEN_STRING : TOKEN_BAD,
                       field_of(c + 1, close ? (size_t)(close - c - 1) : 0)};
    }
    if (*c == '[' || *c == ']') {
        *at = c + 1;
        return (token){*c == '[' ? TOKEN_OPEN : TOKEN_CLOSE, field_of(c, 1)};
    }
    for (*at = c; !ends_word(**at);) {
        ++*at;
    }
    return (token){*c ? TOKEN_WORD : TOKEN_END, field_of(c, (size_t)(*at - c))};
}

bool looks_like_gml(const char *text) {
    for (int pairs = 0; pairs < 16; pairs++) {
        token key = take_token(&text);
        token value = take_token(&text);
        if (key.kind != TOKEN_WORD || (value.kind != TOKEN_WORD && value.kind != TOKEN_STRING)) {
            return value.kind == TOKEN_OPEN && field_is(key.value, "graph");
        }
    }
    return false;
}

static bool refuse_token(gml *file, token found, const char *wanted) {
    if (found.kind == TOKEN_END || found.kind == TOKEN_BAD) {
        return reader_refuse(file->in, found.value.text, "the GML is cut short: a %s is not closed",
                             found.kind == TOKEN_END ? "list" : "string");
    }
    return reader_refuse(file->in, found.value.text, "expected a GML %s, not '%.*s'", wanted,
                         SHOWN(found.value));
}

/* Takes a key and its value. False at the token `last`, and on failure. */
static bool take_pair(gml *file, token_kind last, field *key, token *value) {
    token first = take_token(&file->at);
    if (first.kind == last || !reader_poll(file->in, file->at)) {
        return false;
    }
    *key = first.value;
    if (first.kind != TOKEN_WORD || field_is_number(*key)) {
        refuse_token(file, first, "key");
        return false;
    }
    *value = take_token(&file->at);
    return value->kind == TOKEN_OPEN || value->kind == TOKEN_WORD || value->kind == TOKEN_STRING ||
           refuse_token(file, *value, "value");
}

static bool skip_value(gml *file, token value) {
    for (size_t depth = value.kind == TOKEN_OPEN; depth > 0;) {
        token next = take_token(&file->at);
        if (next.kind == TOKEN_END || next.kind == TOKEN_BAD) {
            return refuse_token(file, next, "value");
        }
        depth = depth + (next.kind == TOKEN_OPEN) - (next.kind == TOKEN_CLOSE);
        if (depth > MAX_NESTING) {
            return reader_refuse(file->in, file->at, "lists nest deeper than the limit of %d",
                                 MAX_NESTING);
        }
        if (!reader_poll(file->in, file->at)) {
            return false;
        }
    }
    return true;
}

/* The keys of a node or an edge that are no mere attributes, and the plain values that were found.
 * An absent value has no text. */
typedef struct {
    int kind;
    const char *keys[4];
    field values[4];
    field label;
} record;

/* The first letter rules most keys out, and saves a call for each. */
static bool is_key(field key, const char *word) {
    return lower_case(*key.text) == *word && field_is(key, word);
}

static bool keep_value(gml *file, record *found, field key, field value) {
    size_t place = 0;
    while (place < COUNT_OF(found->keys) && !is_key(key, found->keys[place])) {
        place++;
    }
    bool special = place < COUNT_OF(found->keys);
    bool offered = !special || (found->kind == OF_VERTICES && place > 0);
    if (offered && attribute_offer(file->in, found->kind, key)) {
        bool second = found->label.text && !field_equals(found->label, value);
        found->label = value;
        return !second || reader_refuse(file->in, key.text,
                                        "'%.*s' has a second value, and only one can be the label",
                                        SHOWN(key));
    }
    if (special && !found->values[place].text) {
        found->values[place] = value;
    }
    return true;
}

/* Reads a list to its end. */
static bool take_record(gml *file, record *found) {
    field key;
    token value;
    while (take_pair(file, TOKEN_CLOSE, &key, &value) && skip_value(file, value) &&
           (value.kind == TOKEN_OPEN || keep_value(file, found, key, value.value))) {
    }
    return file->in->status == BUGGE_OK;
}

static bool give_label(gml *file, const record *found, size_t item) {
    field label = found->label;
    return !label.text ||
           (expand_entities(file->in, ENTITIES_XML, &file->label, &label) &&
            reader_label(file->in, found->kind, found->label.text, label, item, item + 1));
}

static bool read_node(gml *file) {
    const char *start = file->at;
    record node = {.kind = OF_VERTICES, .keys = {"id", "label", "name", ""}};
    field *values = node.values;
    if (!take_record(file, &node)) {
        return false;
    }
    /* A node that no edge names needs no id. No file can spell this one, for its quotes. */
    char stand_in[32];
    if (!values[0].text) {
        int length =
            snprintf(stand_in, sizeof stand_in, "node \"%u\"", file->vertices.declared + 1);
        values[0] = field_of(stand_in, (size_t)length);
        file->without_id = file->without_id ? file->without_id : start;
    }
    field label = values[1].length ? values[1] : values[2];
    uint32_t vertex = reader_vertex(file->in, start, values[0]);
    return expand_entities(file->in, ENTITIES_XML, &file->label, &label) &&
           roster_declare(file->in, &file->vertices, start, vertex, label) &&
           give_label(file, &node, vertex);
}

static bool read_edge(gml *file) {
    const char *start = file->at;
    record edge = {.kind = OF_EDGES, .keys = {"source", "target", "id", "directed"}};
    const field *values = edge.values;
    if (!take_record(file, &edge)) {
        return false;
    }
    if (!values[0].text || !values[1].text) {
        return reader_refuse(file->in, start, "a GML edge has no %s",
                             values[0].text ? "target" : "source");
    }
    direction own = field_is(values[3], "1|true") ? ONE_WAY : AS_THE_GRAPH;
    if (!ARRAY_PUSH(file->directions, field_is(values[3], "0|false") ? TWO_WAY : own)) {
        return reader_no_memory(file->in);
    }
    uint32_t source = reader_vertex(file->in, start, values[0]);
    return source != NO_NAME &&
           reader_link(file->in, source, reader_vertex(file->in, start, values[1]), false) &&
           give_label(file, &edge, file->in->edges.count - 1);
}

static bool read_graph(gml *file) {
    field key;
    token value;
    bool fine = true;
    file->in->undirected = true;
    while (fine && take_pair(file, TOKEN_CLOSE, &key, &value)) {
        if (value.kind == TOKEN_OPEN && field_is(key, "node")) {
            fine = read_node(file);
        } else if (value.kind == TOKEN_OPEN && field_is(key, "edge")) {
            fine = read_edge(file);
        } else if (field_is(key, "directed")) {
            file->in->undirected = field_is(value.value, "0|false");
            fine = field_is(value.value, "0|false|1|true") || refuse_token(file, value, "0 or 1");
        } else {
            fine = skip_value(file, value);
        }
    }
    return file->in->status == BUGGE_OK;
}

static bool read_top(gml *file) {
    reader *in = file->in;
    field key;
    token value;
    bool found = false;
    while (in->status == BUGGE_OK && take_pair(file, TOKEN_END, &key, &value)) {
        if (value.kind != TOKEN_OPEN || !field_is(key, "graph")) {
            skip_value(file, value);
        } else if (found) {
            reader_refuse(in, key.text, "a second graph starts; give each a GML file of its own");
        } else {
            found = read_graph(file);
        }
    }
    return in->status == BUGGE_OK &&
           (found || reader_refuse(in, NULL,
                                   "has no 'graph [', so it is not GML; --input-format "
                                   "names another format"));
}

static bool add_opposite(reader *in, size_t place) {
    bugge_edge edge = in->edges.items[place];
    label_column *labels = &in->labels[OF_EDGES];
    size_t added = in->edges.count;
    return reader_link(in, edge.target, edge.source, false) &&
           (place >= labels->codes.count ||
            column_set(labels, labels->codes.items[place], added, added + 1) ||
            reader_no_memory(in));
}

/* Lets the edges that say otherwise than the graph have their way. */
static bool mix_directions(gml *file) {
    reader *in = file->in;
    direction usual = in->undirected ? TWO_WAY : ONE_WAY;
    size_t count = file->directions.count;
    if (!count || !memchr(file->directions.items, in->undirected ? ONE_WAY : TWO_WAY, count)) {
        return true;
    }
    in->undirected = false;
    uint64_t two_way = 0;
    for (size_t i = 0; i < count; i++) {
        direction own = file->directions.items[i];
        bugge_edge edge = in->edges.items[i];
        if ((own == AS_THE_GRAPH ? usual : own) != TWO_WAY) {
            continue;
        }
        two_way++;
        if (reader_adds_opposite(in, edge) && !add_opposite(in, i)) {
            return false;
        }
    }
    reader_note_two_way(in, two_way, count);
    return true;
}

static bool check_ids(const gml *file) {
    return !file->without_id || file->vertices.declared == file->in->names.starts.count ||
           reader_refuse(file->in, file->without_id,
                         "a GML node has no id, and edges name ids that no node has");
}

bool read_gml(reader *in) {
    gml file = {.in = in, .at = next_content(in->text)};
    bool fine = read_top(&file) && check_ids(&file) && mix_directions(&file) &&
                roster_settle(in, &file.vertices);
    roster_free(&file.vertices);
    free(file.label.items);
    free(file.directions.items);
    return fine;
}
