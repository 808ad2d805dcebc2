/* The section "coll" of a model file: the graphs of a collection, and their classes. */
#ifndef BUGGE_STORE_MODEL_COLLECTION_H
#define BUGGE_STORE_MODEL_COLLECTION_H

#include "store/codes.h"

void put_collection(bit_writer *out, const bugge_model *model);
/* After the steps and the remainder, which it checks against the graphs. */
void get_collection(model_unpacker *in);

#endif
