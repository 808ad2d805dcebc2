/* A structure as one line for a person, such as "C(0..5) N(6); aromatic(0-1-2-3-4-5-0)
 * single(0-6)". It reads like a rule, with numbers for positions. Any thread may call this. */
#ifndef BUGGE_RENDER_STRUCTURE_WORDS_H
#define BUGGE_RENDER_STRUCTURE_WORDS_H

#include "render/text.h"

/* `shape` has only a size, edges and labels. */
void structure_write_words(FILE *stream, const bugge_rule *shape, bool undirected,
                           text_medium medium);

#endif
