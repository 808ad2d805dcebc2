/* The sections of a model file that hold label tables, and the labels of its vertices. */
#ifndef BUGGE_STORE_MODEL_LABELS_H
#define BUGGE_STORE_MODEL_LABELS_H

#include "store/codes.h"

void put_vertex_table(bit_writer *out, const bugge_model *model);
void put_edge_table(bit_writer *out, const bugge_model *model);
/* Those of the vertices that no step holds. The others have theirs from a rule. */
void put_lone_labels(bit_writer *out, const bugge_model *model);

void get_vertex_table(model_unpacker *in);
void get_edge_table(model_unpacker *in);
/* Also derives the others, and checks that each later step finds the label that it needs. */
void get_lone_labels(model_unpacker *in);

#endif
