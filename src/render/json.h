/* Pieces of JSON. A failed write shows in ferror(stream). */
#ifndef BUGGE_RENDER_JSON_H
#define BUGGE_RENDER_JSON_H

#include "bugge.h"

/* UTF-8 text, in quotes. Control characters and '<' are escaped, so the result is inert on a
 * terminal and inside an HTML script element. */
void json_write_string(FILE *stream, const char *text);

/* A list of texts, or null; a list of texts by position; and a list of lists by edge. With `in_csv`
 * they are the inside of a quoted CSV field, where null is nothing. */
void json_write_label_set(FILE *stream, const bugge_label_set *set, bool in_csv);
void json_write_vertex_labels(FILE *stream, const bugge_rule *rule, bool in_csv);
void json_write_edge_labels(FILE *stream, const bugge_rule *rule, bool in_csv);

/* "size": 2, "edges": [[0, 1]], "in": [1], "out": [1], and with labels of either kind "labels",
 * "edge_labels" and "head". */
void json_write_rule_shape(FILE *stream, const bugge_rule *rule);

/* "id", the shape, "frequency", "edits", "bits_saved" and "literal". The caller writes the braces,
 * and so can add keys. */
void json_write_rule_fields(FILE *stream, uint32_t id, const bugge_rule *rule);

/* The key "evidence" after a comma, with the rule's share; null if `evidence` is NULL. */
void json_write_rule_evidence(FILE *stream, uint32_t id, const bugge_evidence *evidence);

/* [1, 2] and [[0, 1], [1, 2]] */
void json_write_numbers(FILE *stream, const uint32_t *numbers, size_t count);
void json_write_edges(FILE *stream, const bugge_edge *edges, size_t count);

#endif
