/* A collection: the graphs that an input is made of, and their classes. No edge joins two of them.
 * Their vertices need not stand together, and a graph may have none. Zero is any other input, which
 * the functions below present as one graph without a class. Any thread may read a collection. */
#ifndef BUGGE_GRAPH_COLLECTION_H
#define BUGGE_GRAPH_COLLECTION_H

#include "graph/names.h"

#include "bugge.h"

#define SOLE_GRAPH_NAME "1"
/* Stands between the two parts of a vertex's name, in GRAPH:ID. */
#define GRAPH_ID_SEPARATOR ':'

typedef struct {
    name_list names;       /* distinct, in input order */
    uint32_t *graph_of;    /* by vertex; NULL exactly if the input is no collection */
    name_list class_names; /* ascending as by strcmp; none is "", and each is some graph's */
    uint32_t *class_of;    /* by graph, or BUGGE_NO_CLASS; NULL exactly if there are no classes */
    bugge_collection view; /* derived by collection_finish */
} collection;

static inline bool collection_given(const collection *all) {
    return all->graph_of;
}

static inline uint32_t collection_size(const collection *all) {
    return all->graph_of ? (uint32_t)all->names.starts.count : 1;
}

static inline uint32_t collection_graph_of(const collection *all, uint32_t vertex) {
    return all->graph_of ? all->graph_of[vertex] : 0;
}

static inline const char *collection_name(const collection *all, uint32_t graph) {
    return all->graph_of ? names_get(&all->names, graph) : SOLE_GRAPH_NAME;
}

/* NULL if the graph has no class. */
static inline const char *collection_class(const collection *all, uint32_t graph) {
    bool classed = all->class_of && all->class_of[graph] != BUGGE_NO_CLASS;
    return classed ? names_get(&all->class_names, all->class_of[graph]) : NULL;
}

/* Adds the name GRAPH:ID to the list. False when memory runs out. */
bool collection_name_vertex(name_list *names, const char *graph, const char *id);

/* Graph g has vertices[starts[g]] up to vertices[starts[g + 1]], ascending. Zero is empty. */
typedef struct {
    uint32_t *starts, *vertices;
} vertices_by_graph;

/* False when memory runs out. The order must still be freed then. */
bool collection_sort(const collection *all, uint32_t vertices, vertices_by_graph *order);
void vertices_by_graph_free(vertices_by_graph *order);

void collection_finish(collection *all);
const bugge_collection *collection_view(const collection *all);
/* False when memory runs out. The copy must still be freed then. */
bool collection_copy(collection *copy, const collection *all, size_t vertices);
void collection_free(collection *all);

#endif
