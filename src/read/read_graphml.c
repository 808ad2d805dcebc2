/* GraphML, through expat. Nested graphs are flattened. No entity is declared or fetched. */
#include "read/attributes.h"
#include "read/entities.h"
#include "read/graphml_keys.h"
#include "read/roster.h"

#include <expat.h>
#include <string.h>

#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
#define EVENT_START XML_GetCurrentByteIndex64
#define EVENT_LENGTH XML_GetCurrentByteCount64
#else
#define EVENT_START XML_GetCurrentByteIndex
#define EVENT_LENGTH XML_GetCurrentByteCount
#endif

/* expat parses an unfinished tag afresh for each piece, so tags are limited to a few pieces. */
enum { PIECE_BYTES = POLL_BYTES, MAX_TAG_BYTES = 16 * PIECE_BYTES };

typedef enum { IN_OTHER, IN_KEY, IN_NODE, IN_EDGE, IN_DATA } element_kind;

typedef struct {
    element_kind kind;
    bool two_way; /* what edges within it default to */
    bool labelled;
    uint32_t first, end; /* its vertex, or its one or two edges */
} element;

typedef struct {
    reader *in;
    XML_Parser parser;
    const char *start; /* of what expat was given */
    int64_t position;
    element open[MAX_NESTING + 1];
    size_t depth;
    roster vertices;
    graphml_keys keys;
    uint32_t node; /* the one whose label may yet come, or NO_NAME */
    byte_array label, text;
    text_rank label_rank, text_rank;
    size_t text_depth;
    byte_array value;   /* of a label or its default */
    size_t value_depth; /* or 0 */
    value_type value_type;
    value_table values[2]; /* by OF_VERTICES and OF_EDGES */
    size_t owner_depth;    /* of the element that the open <data> or <default> is in */
    bool graph_seen;
    bool outside_dtd; /* expat then drops the entities that it does not know, without a word */
    uint64_t edges, two_way_edges;
} graphml;

/* expat has no position to give while it puts off a long tag. */
static const char *here(graphml *file) {
    int64_t index = EVENT_START(file->parser);
    file->position = MAX(index, file->position);
    return file->start + file->position;
}

/* NULL if it is absent. */
static const char *find_attribute(const char **attributes, const char *name) {
    while (*attributes && strcmp(*attributes, name) != 0) {
        attributes += 2;
    }
    return *attributes ? attributes[1] : NULL;
}

/* "" if it is absent. */
static const char *attribute(const char **attributes, const char *name) {
    const char *value = find_attribute(attributes, name);
    return value ? value : "";
}

static bool declare_node(graphml *file) {
    uint32_t node = file->node;
    file->node = NO_NAME;
    field name = {file->label.count ? file->label.items : "", file->label.count,
                  file->label_rank == TEXT_WRITTEN};
    return node == NO_NAME || roster_declare(file->in, &file->vertices, here(file), node, name);
}

/* Refuses the first entity in the text that XML does not define. */
static bool check_entities(graphml *file, const char *at, const char *end) {
    for (size_t length = 0; (at = memchr(at, '&', (size_t)(end - at))); at++) {
        if (at[1] != '#' && !entity_at(at, ENTITIES_XML, &length)) {
            return reader_refuse(file->in, at,
                                 "the entity '%.*s;' is not declared; write the character itself",
                                 SHOWN(field_of(at, strcspn(at, ";"))));
        }
    }
    return true;
}

/* Likewise in what expat is reporting. */
static bool check_current_entities(graphml *file) {
    const char *at = here(file);
    return !file->outside_dtd || check_entities(file, at, at + EVENT_LENGTH(file->parser));
}

static uint32_t vertex_in(graphml *file, const char **attributes, const char *name) {
    const char *id = find_attribute(attributes, name);
    if (!id) {
        reader_refuse(file->in, here(file), "a GraphML %s has no %s",
                      strcmp(name, "id") == 0 ? "node" : "edge", name);
        return NO_NAME;
    }
    return check_current_entities(file) ? reader_vertex(file->in, here(file), field_of_text(id))
                                        : NO_NAME;
}

static bool open_root(graphml *file, field name) {
    if (field_is(name, "graphml")) {
        return true;
    }
    if (field_is(name, "html|error")) {
        return reader_refuse(file->in, NULL, "is an HTML or XML error page; " FETCH_AGAIN);
    }
    return reader_refuse(file->in, NULL, "is %s <%.*s>, not GraphML; export the graph as GraphML",
                         field_is(name, "gexf") ? "GEXF, with the root" : "XML with the root",
                         SHOWN(name));
}

static bool open_key(graphml *file, const char **attributes) {
    key_declaration key = {attribute(attributes, "id"), attribute(attributes, "attr.name"),
                           attribute(attributes, "for"), attribute(attributes, "attr.type"),
                           *attribute(attributes, "yfiles.type")};
    return keys_declare(file->in, &file->keys, key);
}

static int kind_of(const element *item) {
    return item->kind == IN_EDGE ? OF_EDGES : OF_VERTICES;
}

static bool give_label(graphml *file, const element *item, value_type type, field text) {
    int kind = kind_of(item);
    return label_by_value(file->in, &file->values[kind], type, kind, here(file), text, item->first,
                          item->end);
}

static bool give_default(graphml *file, const element *item) {
    const byte_array *text = &file->keys.defaults[kind_of(item)];
    return !text->count || give_label(file, item, file->keys.default_types[kind_of(item)],
                                      field_of(text->items, text->count));
}

static bool open_graph(graphml *file, const char **attributes, element *graph) {
    if (file->depth == 2 && file->graph_seen) {
        return reader_refuse(file->in, here(file),
                             "a second graph starts; give each a GraphML file of its own");
    }
    file->graph_seen = true;
    field direction = field_of_text(attribute(attributes, "edgedefault"));
    graph->two_way = !field_is(direction, "directed");
    return declare_node(file);
}

static bool open_edge(graphml *file, const char **attributes, element *edge) {
    field directed = field_of_text(attribute(attributes, "directed"));
    bool two_way = directed.length ? !field_is(directed, "true|1") : edge->two_way;
    file->edges++;
    file->two_way_edges += two_way;
    uint32_t source = vertex_in(file, attributes, "source");
    edge->first = (uint32_t)file->in->edges.count;
    if (source == NO_NAME ||
        !reader_link(file->in, source, vertex_in(file, attributes, "target"), two_way)) {
        return false;
    }
    edge->end = (uint32_t)file->in->edges.count;
    return give_default(file, edge);
}

static bool open_node(graphml *file, const char **attributes, element *node) {
    if (!declare_node(file)) {
        return false;
    }
    file->label.count = 0;
    file->label_rank = TEXT_NONE;
    node->first = file->node = vertex_in(file, attributes, "id");
    node->end = node->first + 1;
    return file->node != NO_NAME && give_default(file, node);
}

/* Starts to keep the text of the element, if it would name the open node better. */
static void want_text(graphml *file, text_rank rank) {
    if (file->node != NO_NAME && rank > file->label_rank && file->text_rank == TEXT_NONE) {
        file->text_rank = rank;
        file->text_depth = file->depth;
        file->text.count = 0;
    }
}

static void open_data(graphml *file, const element *parent, field name, const char *key) {
    bool of_item = (parent->kind == IN_NODE || parent->kind == IN_EDGE) && field_is(name, "data");
    file->owner_depth = file->depth - 1;
    if (of_item ? keys_is_label(file->in, &file->keys, kind_of(parent), key, &file->value_type)
                : parent->kind == IN_KEY && field_is(name, "default")) {
        file->value_depth = file->depth;
        file->value.count = 0;
    } else if (of_item && parent->kind == IN_NODE) {
        want_text(file, keys_rank(&file->keys, key));
    }
}

/* yEd has an item's text deep within the data that say how to draw it. */
static void open_drawing(graphml *file, field name) {
    const element *owner = &file->open[file->owner_depth];
    bool drawn = (owner->kind == IN_NODE || owner->kind == IN_EDGE) && !file->value_depth &&
                 field_is(name, "NodeLabel|EdgeLabel|Label.Text");
    if (drawn && keys_is_drawn_label(file->in, &file->keys, kind_of(owner))) {
        file->value_depth = file->depth;
        file->value.count = 0;
    } else if (field_is(name, "NodeLabel")) {
        want_text(file, TEXT_DRAWN);
    }
}

static bool close_value(graphml *file) {
    element *owner = &file->open[file->owner_depth];
    field text = field_of(file->value.count ? file->value.items : "", file->value.count);
    file->value_depth = 0;
    /* Of several drawn texts, the first that is not blank counts. */
    if (file->depth > file->owner_depth + 1) {
        text = field_stripped(text, " \t\r\n");
        bool first = text.length && !owner->labelled;
        owner->labelled |= first;
        return !first || give_label(file, owner, VALUE_TEXT, text);
    }
    if (owner->kind == IN_KEY) {
        return keys_set_default(file->in, &file->keys, &file->value);
    }
    if (owner->labelled) {
        return reader_refuse(file->in, here(file),
                             "'%s' has a second value, and only one can be the label",
                             attribute_wanted(file->in, kind_of(owner)));
    }
    owner->labelled = true;
    return give_label(file, owner, file->value_type, text);
}

static bool open_element(graphml *file, field name, const char **attributes) {
    element parent = file->open[file->depth - 1];
    element *self = &file->open[file->depth];
    *self =
        (element){.kind = parent.kind == IN_DATA ? IN_DATA : IN_OTHER, .two_way = parent.two_way};
    if (file->depth == 1) {
        return open_root(file, name);
    }
    if (parent.kind == IN_DATA) {
        open_drawing(file, name);
    } else if (field_is(name, "data|default|desc")) {
        self->kind = IN_DATA;
        open_data(file, &parent, name, attribute(attributes, "key"));
    } else if (field_is(name, "edge")) {
        self->kind = IN_EDGE;
        return open_edge(file, attributes, self);
    } else if (field_is(name, "node")) {
        self->kind = IN_NODE;
        return open_node(file, attributes, self);
    } else if (field_is(name, "key")) {
        self->kind = IN_KEY;
        return open_key(file, attributes);
    } else if (field_is(name, "graph")) {
        return open_graph(file, attributes, self);
    } else if (field_is(name, "hyperedge|locator")) {
        return reader_refuse(file->in, here(file), "GraphML's <%.*s> is not read", SHOWN(name));
    }
    return true;
}

/* expat may call a few more handlers after it is told to stop. */
static bool running(const graphml *file) {
    return file->in->status == BUGGE_OK;
}

static void stop_if_failed(graphml *file) {
    if (!running(file)) {
        (void)XML_StopParser(file->parser, XML_FALSE);
    }
}

static void on_open(void *context, const char *name, const char **attributes) {
    graphml *file = context;
    const char *colon = strchr(name, ':');
    if (running(file) && file->depth == MAX_NESTING) {
        reader_refuse(file->in, here(file), "elements nest deeper than the limit of %d",
                      MAX_NESTING);
    } else if (running(file)) {
        file->depth++;
        open_element(file, field_of_text(colon ? colon + 1 : name), attributes);
    }
    stop_if_failed(file);
}

static void keep_text(graphml *file) {
    bool exact = file->text_rank == TEXT_WRITTEN;
    while (!exact && file->text.count && strchr(" \t\n", file->text.items[file->text.count - 1])) {
        file->text.count--;
    }
    if (exact || file->text.count) {
        byte_array old = file->label;
        file->label = file->text;
        file->text = old;
        file->label_rank = file->text_rank;
    }
    file->text_rank = TEXT_NONE;
}

static void on_close(void *context, const char *name) {
    (void)name;
    graphml *file = context;
    if (!running(file)) {
        return;
    }
    if (file->text_rank != TEXT_NONE && file->depth == file->text_depth) {
        keep_text(file);
    }
    if (file->depth == file->value_depth) {
        close_value(file);
    }
    if (file->open[file->depth--].kind == IN_NODE) {
        declare_node(file);
    }
    stop_if_failed(file);
}

static bool in_wanted_text(const graphml *file) {
    return file->text_rank != TEXT_NONE && file->depth == file->text_depth;
}

static void on_unknown_entity(void *context, const char *name, int is_parameter) {
    (void)name, (void)is_parameter;
    graphml *file = context;
    if (running(file) && (in_wanted_text(file) || file->depth == file->value_depth)) {
        check_current_entities(file);
        stop_if_failed(file);
    }
}

static void on_text(void *context, const char *text, int length) {
    graphml *file = context;
    bool value = file->depth == file->value_depth;
    bool wanted = value || in_wanted_text(file);
    byte_array *kept = value ? &file->value : &file->text;
    for (int i = 0; wanted && i < length && running(file); i++) {
        bool leading =
            !value && file->text_rank != TEXT_WRITTEN && !kept->count && strchr(" \t\n", text[i]);
        if (!leading && !ARRAY_PUSH(*kept, text[i])) {
            reader_no_memory(file->in);
            stop_if_failed(file);
        }
    }
}

/* Entities can name other files or expand without bound, and attribute defaults can multiply the
 * text. Both need declarations within the file, which GraphML has no use for. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_declarations) {
    (void)name, (void)public;
    graphml *file = context;
    file->outside_dtd = system;
    if (has_declarations) {
        reader_refuse(file->in, here(file),
                      "the DOCTYPE declares entities or defaults, which are not read");
        stop_if_failed(file);
    }
}

static bool refuse_xml(graphml *file) {
    reader *in = file->in;
    enum XML_Error code = XML_GetErrorCode(file->parser);
    const char *at = here(file);
    if (code == XML_ERROR_NO_MEMORY) {
        return reader_no_memory(in);
    }
    if (code == XML_ERROR_UNDEFINED_ENTITY && !check_entities(file, at, in->end)) {
        return false;
    }
    if (*at > 0 && *at < ' ' && !is_blank(*at) && !ends_line(*at)) {
        return reader_refuse(in, at,
                             "XML forbids the control character U+%04X; remove such characters "
                             "with tr -d '\\001-\\010\\013\\014\\016-\\037'",
                             (unsigned)*at);
    }
    bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    return reader_refuse(in, at, "the XML is %s (%s)", cut ? "cut short" : "malformed",
                         XML_ErrorString(code));
}

static bool parse_pieces(graphml *file) {
    reader *in = file->in;
    for (const char *at = file->start;;) {
        int size = (int)MIN(in->end - at, PIECE_BYTES);
        bool last = at + size == in->end;
        if (XML_Parse(file->parser, at, size, last) != XML_STATUS_OK) {
            break;
        }
        at += size;
        if (last || !reader_report(in)) {
            return last;
        }
        if (at - here(file) > MAX_TAG_BYTES) {
            return reader_refuse(in, here(file), "a tag is longer than the limit of %d bytes",
                                 MAX_TAG_BYTES);
        }
    }
    return running(file) && refuse_xml(file);
}

static bool finish(graphml *file) {
    reader *in = file->in;
    if (!file->graph_seen) {
        return reader_refuse(in, NULL, "the GraphML holds no <graph>");
    }
    reader_note_two_way(in, file->two_way_edges, file->edges);
    return roster_settle(in, &file->vertices);
}

bool read_graphml(reader *in) {
    static const XML_Memory_Handling_Suite MEMORY = {malloc, realloc, free};
    graphml file = {.in = in, .node = NO_NAME, .start = in->text + strspn(in->text, " \t\r\n")};
    /* The text is UTF-8 by now, whatever it declares. */
    file.parser = XML_ParserCreate_MM("UTF-8", &MEMORY, NULL);
    if (!file.parser) {
        return reader_no_memory(in);
    }
    XML_SetUserData(file.parser, &file);
    XML_SetElementHandler(file.parser, on_open, on_close);
    XML_SetCharacterDataHandler(file.parser, on_text);
    XML_SetSkippedEntityHandler(file.parser, on_unknown_entity);
    XML_SetStartDoctypeDeclHandler(file.parser, on_doctype);
    bool fine = parse_pieces(&file) && finish(&file);
    XML_ParserFree(file.parser);
    roster_free(&file.vertices);
    keys_free(&file.keys);
    values_free(&file.values[OF_VERTICES]);
    values_free(&file.values[OF_EDGES]);
    free(file.value.items);
    free(file.label.items);
    free(file.text.items);
    return fine;
}
