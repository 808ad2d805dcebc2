/* What the C tests share. It includes cmocka. Call these from the test's main thread; a helper
 * that cannot do its job fails the test. */
#ifndef BUGGE_TESTS_SUPPORT_H
#define BUGGE_TESTS_SUPPORT_H

#include "bugge.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Fails with the library's message. */
#define assert_ok(status, error) check_ok((status), (error), __FILE__, __LINE__)
void check_ok(bugge_status status, const bugge_error *error, const char *file, int line);

#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* Options from names and values, such as "kmax=3 shortcut=none". The caller frees them. */
bugge_options *options_from(const char *settings);

/* The same names, edges and self-loops, under the same vertex numbers. */
void assert_same_graph(const bugge_graph *a, const bugge_graph *b);

/* For two such graphs: the same tables of labels, and the same numbers from them. */
void assert_same_labels(const bugge_graph *a, const bugge_graph *b);

/* Fails the test unless it succeeds. The caller frees the model. */
bugge_model *extracted(const bugge_graph *graph, const char *settings);
/* A graph from bugge_graph_synth, for the caller to free. */
bugge_graph *synthetic(const char *kind, const char *settings);

/* A path in a folder that is removed at exit. It lasts until the eighth call after this one. */
const char *scratch_path(const char *name);
/* Writes the file, and returns its scratch_path. */
const char *scratch_file(const char *name, const void *bytes, size_t size);
/* The file's bytes and a NUL, for the caller to free. `size` may be NULL. */
char *file_contents(const char *path, size_t *size);

/* Work that may allocate on any thread. It frees whatever it made, and returns its status. */
typedef bugge_status (*fallible_work)(void *context, bugge_error *error);

/* Runs the work with its first allocation failing, then its second, and so on until a run makes
 * fewer; that run must return BUGGE_OK. Each other run must return BUGGE_NO_MEMORY with a message,
 * or BUGGE_OK if it could do without, and none may leak. Returns how many ran out of memory.
 * It sees the malloc family, strdup and strndup as called from this project's own code. */
size_t fail_each_allocation(fallible_work work, void *context);

/* One such run, with allocation number `number` (from 0) failing; for work with too many to try
 * them all. Returns whether it ran out of memory, and sets `made` to its count of allocations. */
bool fail_one_allocation(fallible_work work, void *context, size_t number, size_t *made);

#endif
