/* Unpacking the sections of a model file. */
#ifndef BUGGE_STORE_MODEL_SECTIONS_H
#define BUGGE_STORE_MODEL_SECTIONS_H

#include "base/chore.h"
#include "model/model.h"
#include "store/model_bits.h"

/* Nothing is allocated on the word of a count: arrays grow as their items arrive. */
typedef struct {
    bit_reader bits; /* of the section at hand; any fault fails it */
    bugge_model *model;
    chore *chore;      /* advances by the file's bytes */
    uint64_t reported; /* bytes of the section at hand */
    uint64_t vertices;
    const char *fault; /* what is wrong, where that is known */
    bool out_of_memory;
} model_unpacker;

typedef struct {
    const char *tag;
    void (*unpack)(model_unpacker *in);
} model_section;

/* In the order of the file. Each may rely on those before it. */
enum { MODEL_SECTION_COUNT = 6 };
extern const model_section MODEL_SECTIONS[MODEL_SECTION_COUNT];

#endif
