/* The codes of a model file's sections: plain to write, and checked as they are read. */
#ifndef BUGGE_STORE_CODES_H
#define BUGGE_STORE_CODES_H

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
    char *text;        /* room for the longest name */
    const char *fault; /* what is wrong, where that is known */
    bool out_of_memory;
} model_unpacker;

/* Keeps the first fault. Returns whether all is still well. */
static inline bool require(model_unpacker *in, bool holds, const char *fault) {
    if (!holds && !in->bits.failed) {
        in->fault = fault;
        in->bits.failed = true;
    }
    return !in->bits.failed;
}

static inline bool stored(model_unpacker *in, bool allocated) {
    in->out_of_memory |= !allocated;
    return require(in, allocated, NULL);
}

/* These give 0 after a fault. */
static inline uint32_t below(model_unpacker *in, uint64_t value, uint64_t bound) {
    return require(in, value < bound, "a number out of range") ? (uint32_t)value : 0;
}

static inline uint32_t get_index(model_unpacker *in, uint64_t bound) {
    return below(in, get_bits(&in->bits, (unsigned)bits_to_index(bound)), bound);
}

static inline uint32_t get_up_to(model_unpacker *in, uint64_t most) {
    return below(in, get_count(&in->bits), most + 1);
}

static inline void put_index(bit_writer *out, uint64_t value, uint64_t bound) {
    put_bits(out, value, (unsigned)bits_to_index(bound));
}

/* A text is given by what it adds to the start of the one before it. */
void put_text(bit_writer *out, const char *text, const char *previous);
void get_text(model_unpacker *in, name_list *texts);
/* A count, and that many texts. */
void put_texts(bit_writer *out, const name_list *texts);
void get_ascending_texts(model_unpacker *in, name_list *texts);

#endif
