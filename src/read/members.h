/* Reading a collection: its graphs, which of them each vertex is in, and their classes. */
#ifndef BUGGE_READ_MEMBERS_H
#define BUGGE_READ_MEMBERS_H

#include "read/reader.h"

static inline uint32_t reader_graph_count(const reader *in) {
    return (uint32_t)in->graphs.texts.starts.count;
}

/* Adds a graph, whose name must be new. Not after reader_find_graph. */
bool reader_add_graph(reader *in, field name);
bool reader_add_numbered_graph(reader *in, uint64_t number);
/* NO_NAME if there is none and it is not to be added, or if memory has run out. */
uint32_t reader_find_graph(reader *in, field name, bool add);
/* The vertex GRAPH:ID, which is added if `index`, that of the reader's names, lacks it. `side` is
 * the file that has the id, for messages. */
uint32_t reader_graph_vertex(reader *in, reader *side, const char *at, name_index *index,
                             uint32_t graph, field id);
/* Finds a graph for each vertex that the table `side` has added to a collection: the one that its
 * name starts with, or else one for all the others. */
bool reader_place_strangers(reader *in, reader *side);
/* Puts the vertices that are in no graph yet into this one. */
bool reader_place_vertices(reader *in, uint32_t graph);
/* An empty text is no class. `side` is the file that has it, for messages. */
bool reader_classify(reader *in, reader *side, const char *at, uint32_t graph, field text);
/* Notes how many graphs there are, and how their vertices are named. */
void reader_note_joined(reader *in, const char *naming);
/* Notes the classes, and the graphs that lack one or have no vertices. */
bool reader_note_collection(reader *in, const bugge_graph *graph);

#endif
