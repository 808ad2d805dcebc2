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

/* The graph's names are distinct UTF-8, and it reads back as it is written under this name. */
void check_round_trip(const bugge_graph *graph, const char *name);

/* One of the file names that sway the readers. */
const char *file_name(size_t pick);

#endif
