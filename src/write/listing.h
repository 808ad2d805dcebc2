/* A graph on its way to a file: one walk over its vertices and edges, which each format gives its
 * own syntax. Any thread may call these with a listing of its own. */
#ifndef BUGGE_WRITE_LISTING_H
#define BUGGE_WRITE_LISTING_H

#include "graph/graph.h"

/* A value for each vertex: a number, or with `texts` the text of that number. UINT32_MAX and ""
 * are missing values. */
typedef struct {
    const char *name;
    const uint32_t *numbers;
    const name_list *texts;
    const uint32_t *through; /* if not NULL, `numbers` is indexed by this entry for the vertex */
} vertex_column;

enum { LISTING_MAX_COLUMNS = 9 };

typedef struct {
    FILE *stream;
    const name_list *names;
    const bugge_graph *graph; /* NULL for a table of vertices */
    vertex_column columns[LISTING_MAX_COLUMNS];
    size_t column_count;
    /* By vertex. listing_write fills these, if the syntax has `name_needs` and `lone_vertex`. */
    uint8_t *name_needs;
    bool *linked;
    bool numbered; /* in GraphML: the names cannot be ids */
} listing;

/* Each is called with the stream locked, and may be NULL. They come in this order. */
typedef struct {
    void (*head)(const listing *list);
    void (*vertex)(const listing *list, uint32_t vertex);
    /* Once for each label, or with "" if there is none. An undirected edge comes from one end. */
    void (*edge)(const listing *list, bugge_edge edge, const char *label);
    void (*lone_vertex)(const listing *list, uint32_t vertex);
    const char *tail;
    /* What a name needs, worked out once for all its rows. */
    uint8_t (*name_needs)(const char *name, size_t length);
} listing_syntax;

extern const listing_syntax LISTING_TSV, LISTING_CSV, LISTING_TSV_VERTICES, LISTING_CSV_VERTICES,
    LISTING_GML;

/* `options` are resolved, or NULL for no reports. */
bugge_status listing_write(const listing *list, const listing_syntax *syntax,
                           const bugge_options *options, bugge_error *error);

typedef struct {
    char digits[12];
} number_text;

/* The text of a value, which may lie in `room`; "" if it is missing. */
const char *listing_value(const vertex_column *column, uint32_t vertex, number_text *room);
const char *listing_number(uint32_t number, number_text *room);

/* Adds the columns "graph" and "class", as far as the collection has those. */
void listing_add_collection(listing *list, const collection *all);
/* Sets, by vertex, whether it has an edge or a self-loop. */
void listing_mark_linked(const bugge_graph *graph, bool *linked);
/* A cell of TSV or CSV, which `after` ends. The caller has locked the stream. */
void listing_put_cell(FILE *stream, const char *text, bool quoted, char after);

/* What labels go under: their attribute, or "kind" if that holds a control character or is among
 * the words that the format has `taken`, such as "source|target". */
const char *listing_attribute(const char *attribute, const char *taken);

/* As listing_write, in GraphML. Refuses a graph with a name or label that XML cannot hold. */
bugge_status graphml_write(const listing *list, const bugge_options *options, bugge_error *error);

#endif
