/* GraphML. A node's id is its name, and a key's id is its attribute's name. The schema wants each
 * of those to be a name token: letters, digits and . - _ : alone. If some vertex's name is none,
 * the nodes are numbered and have their names as data. An attribute gets _ for what it cannot hold.
 */
#include "base/status.h"
#include "read/written.h"
#include "write/listing.h"

#include <expat.h>
#include <string.h>

/* XML 1.0 has no way to write these, not even by number. */
static bool fits_xml(const char *text) {
    for (const char *c = text; *c; c++) {
        if ((unsigned char)*c < ' ' && !strchr("\t\n\r", *c)) {
            return false;
        }
    }
    return !strstr(text, "\xEF\xBF\xBE") && !strstr(text, "\xEF\xBF\xBF");
}

static const char *first_misfit(const name_list *texts) {
    for (uint32_t i = 0; i < texts->starts.count; i++) {
        if (!fits_xml(names_get(texts, i))) {
            return names_get(texts, i);
        }
    }
    return NULL;
}

static bugge_status check_texts(const listing *list, bugge_error *error) {
    const label_table *labels = &list->graph->labels;
    const char *name = first_misfit(list->names);
    const char *misfit = name ? name : first_misfit(&labels->vertex_texts);
    misfit = misfit ? misfit : first_misfit(&labels->edge_texts);
    return misfit ? FAIL(error, BUGGE_BAD_DATA,
                         "the %s '%.80s' has a control character, which GraphML cannot hold; "
                         "write TSV, CSV or GML",
                         name ? "name" : "label", misfit)
                  : BUGGE_OK;
}

/* Markup, and then text. A parser would turn a bare tab or line end into something else. */
static void put(FILE *stream, const char *markup, const char *text) {
    static const char SPECIAL[] = "&<>\"\t\n\r";
    static const char *const SPELT[] = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                        "&#9;",  "&#10;", "&#13;"};
    fputs_unlocked(markup, stream);
    while (*text) {
        size_t plain = strcspn(text, SPECIAL);
        fwrite_unlocked(text, 1, plain, stream);
        text += plain;
        if (*text) {
            fputs_unlocked(SPELT[strchr(SPECIAL, *text++) - SPECIAL], stream);
        }
    }
}

/* Ids are shared between nodes' keys and edges' keys, though names are not. */
static const char *edge_key(const listing *list) {
    const char *name = list->graph->info.edge_attribute;
    for (size_t i = 0; i < list->column_count; i++) {
        if (strcmp(list->columns[i].name, name) == 0) {
            return strcmp(name, "edge_label") == 0 ? "edge_kind" : "edge_label";
        }
    }
    return name;
}

static void put_key(FILE *stream, const char *id, const char *owner, const char *name, bool text) {
    put(stream, "  <key id=\"", id);
    put(stream, "\" for=\"", owner);
    put(stream, "\" attr.name=\"", name);
    put(stream, "\" attr.type=\"", text ? "string" : "int");
    fputs_unlocked("\"/>\n", stream);
}

static void put_head(const listing *list) {
    const bugge_graph_info *info = &list->graph->info;
    fputs_unlocked("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                   "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
                   list->stream);
    for (size_t i = 0; i < list->column_count; i++) {
        const char *name = list->columns[i].name;
        put_key(list->stream, name, "node", name, list->columns[i].texts);
    }
    if (info->edge_attribute) {
        put_key(list->stream, edge_key(list), "edge", info->edge_attribute, true);
    }
    if (list->numbered) {
        bool taken = list->column_count && strcmp(list->columns[0].name, "name") == 0;
        put_key(list->stream, WRITTEN_NAME_KEY, "node", taken ? "label" : "name", true);
    }
    put(list->stream, "  <graph edgedefault=\"", info->undirected ? "undirected" : "directed");
    fputs_unlocked("\">\n", list->stream);
}

static void put_data(FILE *stream, const char *key, const char *value) {
    put(stream, "<data key=\"", key);
    put(stream, "\">", value);
    fputs_unlocked("</data>", stream);
}

static void put_id(const listing *list, const char *markup, uint32_t vertex) {
    number_text room;
    fputs_unlocked(markup, list->stream);
    put(list->stream, list->numbered ? "n" : "",
        list->numbered ? listing_number(vertex, &room) : names_get(list->names, vertex));
}

static void put_node(const listing *list, uint32_t vertex) {
    bool has_data = list->column_count || list->numbered;
    put_id(list, "    <node id=\"", vertex);
    fputs_unlocked(has_data ? "\">" : "\"/>\n", list->stream);
    if (list->numbered) {
        put_data(list->stream, WRITTEN_NAME_KEY, names_get(list->names, vertex));
    }
    for (size_t i = 0; i < list->column_count; i++) {
        number_text room;
        const char *value = listing_value(&list->columns[i], vertex, &room);
        if (*value) {
            put_data(list->stream, list->columns[i].name, value);
        }
    }
    fputs_unlocked(has_data ? "</node>\n" : "", list->stream);
}

static void put_edge(const listing *list, bugge_edge edge, const char *label) {
    put_id(list, "    <edge source=\"", edge.source);
    put_id(list, "\" target=\"", edge.target);
    fputs_unlocked(*label ? "\">" : "\"/>\n", list->stream);
    if (*label) {
        put_data(list->stream, edge_key(list), label);
        fputs_unlocked("</edge>\n", list->stream);
    }
}

static const listing_syntax GRAPHML = {
    put_head, put_node, put_edge, NULL, "  </graph>\n</graphml>\n", NULL};

static bool is_ascii_token(char c) {
    return is_letter(c) || is_digit(c) || c == '.' || c == '-' || c == '_' || c == ':';
}

/* Validators go by the letters that XML 1.0 listed up to its fourth edition. expat has that list,
 * so it is asked whether the text could end an element's name. */
static bool is_token(XML_Parser parser, const char *text) {
    bool ascii = true;
    for (const char *c = text; *c; c++) {
        if (!(*c & 0x80) && !is_ascii_token(*c)) {
            return false;
        }
        ascii &= !(*c & 0x80);
    }
    if (ascii) {
        return *text;
    }
    return XML_ParserReset(parser, "UTF-8") && XML_Parse(parser, "<_", 2, false) == XML_STATUS_OK &&
           XML_Parse(parser, text, (int)strlen(text), false) == XML_STATUS_OK &&
           XML_Parse(parser, "/>", 2, true) == XML_STATUS_OK;
}

/* A copy of the attribute that is a name token, for the caller to free. NULL if memory runs out. */
static char *token_for(XML_Parser parser, const char *attribute) {
    char *token = strdup(listing_attribute(attribute, WRITTEN_NAME_KEY));
    for (char *c = token && !is_token(parser, token) ? token : NULL; c && *c; c++) {
        *c = (char)(is_ascii_token(*c) ? *c : '_');
    }
    return token;
}

static bugge_status write_with_tokens(const listing *given, XML_Parser parser,
                                      const bugge_options *options, bugge_error *error) {
    listing list = *given;
    bugge_graph graph = *given->graph; /* only borrowed, to rename its edges' attribute */
    list.graph = &graph;
    for (uint32_t v = 0; v < graph.info.vertices && !list.numbered; v++) {
        list.numbered = !is_token(parser, names_get(list.names, v));
    }
    /* The labels are the first column, and the only one that the user names. */
    char *of_vertices = token_for(parser, list.column_count ? list.columns[0].name : "");
    char *of_edges = token_for(parser, graph.info.edge_attribute ? graph.info.edge_attribute : "");
    list.columns[0].name = of_vertices;
    for (size_t i = 1; of_vertices && i < list.column_count; i++) {
        list.columns[0].name = listing_attribute(list.columns[0].name, list.columns[i].name);
    }
    graph.info.edge_attribute = graph.info.edge_attribute ? of_edges : NULL;
    bugge_status status = of_vertices && of_edges ? listing_write(&list, &GRAPHML, options, error)
                                                  : FAIL_NO_MEMORY(error);
    free(of_vertices);
    free(of_edges);
    return status;
}

bugge_status graphml_write(const listing *list, const bugge_options *options, bugge_error *error) {
    bugge_status status = check_texts(list, error);
    if (status != BUGGE_OK) {
        return status;
    }
    XML_Parser parser = XML_ParserCreate("UTF-8");
    if (!parser) {
        return FAIL_NO_MEMORY(error);
    }
    status = write_with_tokens(list, parser, options, error);
    XML_ParserFree(parser);
    return status;
}
