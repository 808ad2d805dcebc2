/* A stream that compresses what it is given into another. One thread at a time may use it. */
#ifndef BUGGE_BASE_GZIP_H
#define BUGGE_BASE_GZIP_H

#include <stdbool.h>
#include <stdio.h>

typedef struct gzip_writer gzip_writer;

/* Borrows `target`. NULL when memory runs out. */
gzip_writer *gzip_open(FILE *target);
/* It has no descriptor, and lasts until gzip_free. */
FILE *gzip_stream(gzip_writer *writer);
/* Ends the data, which is no whole gzip file until then. False, with errno, if a write failed. */
bool gzip_finish(gzip_writer *writer);
/* Writes nothing more. Accepts NULL. */
void gzip_free(gzip_writer *writer);

#endif
