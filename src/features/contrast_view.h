/* What the text and the HTML of a contrast say in the same way. Any thread may call these. */
#ifndef BUGGE_FEATURES_CONTRAST_VIEW_H
#define BUGGE_FEATURES_CONTRAST_VIEW_H

#include "render/text.h"

/* With more classes than this, a row shows only the class that differs most, and the rest. */
enum { MOST_CLASSES_SHOWN = 6 };

/* Takes time in proportion to the class's number. */
const char *contrast_class_name(const bugge_contrast *contrast, uint32_t class_index);

typedef struct {
    uint64_t graphs, holders, unknown;
} class_share;

class_share contrast_share(const bugge_contrast *contrast, uint32_t column, uint32_t class_index);
/* Of all the classes but the one that differs most. */
class_share contrast_rest(const bugge_contrast *contrast, uint32_t column);

/* "12.5%", or "12.5%+" if it is a lower bound. */
short_text share_in_words(class_share share);
/* "0.031" or "2e-45" */
short_text chance_in_words(double chance);

/* Whether the column's q-value is low enough to count as telling the classes apart. */
bool contrast_finds(const bugge_contrast *contrast, uint32_t column);

/* A sentence on how many fragments tell the classes apart. */
void contrast_write_finding(FILE *stream, const bugge_contrast *contrast);

#endif
