/* Tables of small files, each with the graph that it holds or the refusal that it earns. */
#ifndef BUGGE_TESTS_READING_H
#define BUGGE_TESTS_READING_H

#include "support/support.h"

typedef struct {
    const char *name; /* of the file, then any options: "x.csv header=no" */
    const char *bytes;
    size_t size;
    /* As graph_text gives it; or '!' and part of the error. */
    const char *expected;
    const char *note; /* part of the notes, or NULL */
} reading;

#define BYTES(literal) (literal), sizeof(literal) - 1

/* Each vertex in order, with its successors: "a>b,c|b|c>c", or with labels
 * "a(N)>b[x][y]|b()". The caller frees it. */
char *graph_text(const bugge_graph *graph);

void check_reading(const reading *sample);
/* Also reads each sample that gives a graph with every allocation failing in turn. */
void check_readings(const reading *samples, size_t count);

#endif
