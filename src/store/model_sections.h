/* Unpacking the sections of a model file. */
#ifndef BUGGE_STORE_MODEL_SECTIONS_H
#define BUGGE_STORE_MODEL_SECTIONS_H

#include "store/codes.h"

typedef enum { SECTION_REQUIRED, SECTION_OPTIONAL, SECTION_WITH_VERTEX_LABELS } section_need;

typedef struct {
    const char *tag;
    void (*unpack)(model_unpacker *in);
    section_need need;
} model_section;

/* In the order of the file. Each may rely on those before it. */
enum { MODEL_SECTION_COUNT = 12 };
extern const model_section MODEL_SECTIONS[MODEL_SECTION_COUNT];

#endif
