/* Reading a collection: its graphs, which of them each vertex is in, and their classes. */
#ifndef BUGGE_READ_MEMBERS_H
#define BUGGE_READ_MEMBERS_H

#include "read/reader.h"

static inline uint32_t reader_graph_count(const reader *in) {
    return (uint32_t)in->graphs.texts.starts.count;
}

/* Adds a graph, whose name must be new. `reader.graphs` gets no index of it. */
bool reader_add_graph(reader *in, field name);
bool reader_add_numbered_graph(reader *in, uint64_t number);
/* Puts the vertices that are in no graph yet into this one. */
bool reader_place_vertices(reader *in, uint32_t graph);
/* An empty text is no class. `side` is the file that has it, for messages. */
bool reader_classify(reader *in, reader *side, const char *at, uint32_t graph, field text);
/* Notes how many graphs there are, and how their vertices are named. */
void reader_note_joined(reader *in, const char *naming);
/* Notes the classes, and the graphs that lack one or have no vertices. */
bool reader_note_collection(reader *in, const bugge_graph *graph);

#endif
