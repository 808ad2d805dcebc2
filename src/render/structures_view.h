/* What other views share with that of structures. Any thread may call these. */
#ifndef BUGGE_RENDER_STRUCTURES_VIEW_H
#define BUGGE_RENDER_STRUCTURES_VIEW_H

#include "render/sheet.h"

/* "Structure 3: 10 vertices, 11 edges" and "96 copies, 1,234 bits saved" */
rule_caption caption_for_structure(const bugge_structures *list, uint32_t id);

/* "rules 3, 5 and 8", with the first few of many; or "vertices that no rule holds". */
void structure_write_origin(FILE *stream, const bugge_structure *shown);

/* "0 = alice, 1 = bob" */
void structure_write_copy(FILE *stream, const bugge_structures *list, const bugge_structure *shown,
                          uint32_t copy, text_medium medium);

/* As pictures_draw, for the structures `ids`, or the first ones if that is NULL. */
bugge_status pictures_of_structures(const bugge_structures *list, const uint32_t *ids, size_t count,
                                    const palette *colours, const bugge_options *options,
                                    picture **pictures, bugge_error *error);

/* Why a list is empty, as a sentence. */
const char *structures_absence(const bugge_structures *list);

#endif
