/* What the libFuzzer targets share. A broken promise aborts. */
#ifndef BUGGE_TESTS_FUZZ_H
#define BUGGE_TESTS_FUZZ_H

#include "bugge.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(promise) ((promise) ? (void)0 : broken(#promise, __FILE__, __LINE__))
_Noreturn void broken(const char *promise, const char *file, int line);

/* Reads the bytes as a file of this name, under limits low enough to be reached. NULL if they are
 * refused, which must be with a message. */
bugge_graph *read_bytes(const void *bytes, size_t size, const char *name,
                        const bugge_options *options, bugge_error *error);

/* One thread, and one of the settings that sway the readers. The caller frees them. */
bugge_options *some_options(const char *format, size_t pick);

/* The graph's names are distinct UTF-8, and it reads back with its labels as it is written under
 * this name. `pick` chooses the format. */
void check_round_trip(const bugge_graph *graph, const char *name, size_t pick);

/* NULL if the file or folder is refused, which must be with a message. */
bugge_graph *read_file(const char *path, const bugge_options *options);
/* Writes a file into a folder that is removed at exit, or with NULL bytes removes it. Returns its
 * path, which lasts until the next call. With "" it only gives the folder's. */
const char *place_file(const char *name, const void *bytes, size_t size);
/* Places the bytes up to the next form feed, or removes the file if there are none, and steps past
 * it. */
const char *place_part(const char *name, const uint8_t **bytes, size_t *size);
void set_option(bugge_options *options, const char *name, const char *value);

/* One of the file names that sway the readers. */
const char *file_name(size_t pick);

#endif
