/* A rule of a model as one line for a person. Labels name their vertices and edges, as in
 * "N(a) O(b,c); single(a-b) double(a-c); outside edges attach to a". Any thread may call these. */
#ifndef BUGGE_RENDER_PHRASE_H
#define BUGGE_RENDER_PHRASE_H

#include "render/text.h"
#include "rule/rule.h"

void rule_write_words(FILE *stream, const bugge_rule *rule, bool undirected, text_medium medium);
/* The same without the masks: "N(a) O(b,c); single(a-b) double(a-c)". */
void rule_write_fragment(FILE *stream, const bugge_rule *rule, bool undirected, text_medium medium);

/* The rule without its labels. */
rule_key rule_key_of(const bugge_rule *rule, bool undirected);

/* The rest also take a structure in the form of a rule, which may have more positions. */

bool rule_joins(const bugge_rule *rule, bool undirected, unsigned from, unsigned to);

/* NULL if edges have no labels. The rule must have that edge, in either order if undirected. */
const bugge_label_set *rule_edge_labels(const bugge_rule *rule, bool undirected, unsigned from,
                                        unsigned to);

/* Whether one line with two heads can show both edges of a pair. */
bool rule_pair_is_alike(const bugge_rule *rule, bool undirected, unsigned a, unsigned b);

bool label_sets_equal(const bugge_label_set *a, const bugge_label_set *b);

#endif
