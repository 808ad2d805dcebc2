/* What the calls on copies share. Any thread may call these. */
#ifndef BUGGE_FEATURES_MATCHES_H
#define BUGGE_FEATURES_MATCHES_H

#include "model/model.h"

enum { NOTES_SIZE = 1024 };

/* Adds a line to some notes, if there is room. */
void notes_add(char notes[NOTES_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* As bugge_model_match, with resolved options and without a note on lower bounds. */
bugge_status matches_find(const bugge_model *model, const bugge_graph *graph,
                          const bugge_options *options, const bugge_matches **matches,
                          bugge_error *error);

static inline const collection *matched_collection(const bugge_model *model,
                                                   const bugge_graph *graph) {
    return graph ? &graph->collection : &model->collection;
}

#endif
