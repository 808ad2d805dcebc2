/* GraphML. A node's id is its name, and a key's id is its attribute's name. */
#include "base/status.h"
#include "write/listing.h"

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

bugge_status graphml_check(const listing *list, bugge_error *error) {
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

static const char *key_name(const char *attribute) {
    return fits_xml(attribute) ? listing_attribute(attribute, "") : "kind";
}

/* Ids are shared between nodes' keys and edges' keys, though names are not. */
static const char *edge_key(const listing *list) {
    const char *name = key_name(list->graph->info.edge_attribute);
    for (size_t i = 0; i < list->column_count; i++) {
        if (strcmp(key_name(list->columns[i].name), name) == 0) {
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
        const char *name = key_name(list->columns[i].name);
        put_key(list->stream, name, "node", name, list->columns[i].texts);
    }
    if (info->edge_attribute) {
        put_key(list->stream, edge_key(list), "edge", key_name(info->edge_attribute), true);
    }
    put(list->stream, "  <graph edgedefault=\"", info->undirected ? "undirected" : "directed");
    fputs_unlocked("\">\n", list->stream);
}

static void put_data(FILE *stream, const char *key, const char *value) {
    put(stream, "<data key=\"", key);
    put(stream, "\">", value);
    fputs_unlocked("</data>", stream);
}

static void put_node(const listing *list, uint32_t vertex) {
    put(list->stream, "    <node id=\"", names_get(list->names, vertex));
    fputs_unlocked(list->column_count ? "\">" : "\"/>\n", list->stream);
    for (size_t i = 0; i < list->column_count; i++) {
        number_text room;
        const char *value = listing_value(&list->columns[i], vertex, &room);
        if (*value) {
            put_data(list->stream, key_name(list->columns[i].name), value);
        }
    }
    fputs_unlocked(list->column_count ? "</node>\n" : "", list->stream);
}

static void put_edge(const listing *list, bugge_edge edge, const char *label) {
    put(list->stream, "    <edge source=\"", names_get(list->names, edge.source));
    put(list->stream, "\" target=\"", names_get(list->names, edge.target));
    fputs_unlocked(*label ? "\">" : "\"/>\n", list->stream);
    if (*label) {
        put_data(list->stream, edge_key(list), label);
        fputs_unlocked("</edge>\n", list->stream);
    }
}

const listing_syntax LISTING_GRAPHML = {
    put_head, put_node, put_edge, NULL, "  </graph>\n</graphml>\n", NULL};
