/* The model file, whose layout is in docs/model-file.md. */
#ifndef BUGGE_STORE_MODEL_FILE_H
#define BUGGE_STORE_MODEL_FILE_H

#include "bugge.h"

#define MODEL_MAGIC "\211BUGGE\r\n"

enum {
    MODEL_VERSION = 1,
    MODEL_MAGIC_BYTES = 8,
    MODEL_HEADER_BYTES = 20, /* the magic, the version and the file's length */
    MODEL_CHECKSUM_BYTES =
        4, /* at the end: zlib's CRC-32 of all that precedes it, low byte first */
    MODEL_TAG_BYTES = 4,
    MODEL_MAX_PREFIX = 255 /* the most bytes that a name takes from the one before it */
};

/* True also for a model that was cut short within the magic or had its line ends converted, so
 * that model_parse can say so. */
bool model_has_magic(const unsigned char *bytes, size_t size);

/* Checks everything, so the model is sure to decode. `label` names the file in messages. */
bugge_status model_parse(const unsigned char *bytes, size_t size, const char *label,
                         bugge_model **model, bugge_error *error);
/* The same, with progress reports as the resolved `options` ask. */
bugge_status model_parse_with(const bugge_options *options, const unsigned char *bytes, size_t size,
                              const char *label, bugge_model **model, bugge_error *error);

#endif
