/* A rule as the paper draws it: the left-hand vertex, an arrow, the fragment, and boundary edges in
 * red. A structure is drawn as a fragment alone, perhaps with a rule's part marked in it. Any
 * thread may call these. */
#ifndef BUGGE_RENDER_PICTURE_H
#define BUGGE_RENDER_PICTURE_H

#include "render/layout.h"
#include "render/text.h"
#include "rule/words.h"

/* In points. */
enum { STUB_REACH = 30, LEFT_SIDE_WIDTH = 70, LETTER_REACH = 15 };
enum { NOT_IN_RULE = UINT8_MAX };

typedef struct {
    point from, through, to; /* a quadratic curve between centres, and its control point */
    uint8_t heads;           /* none, one at `to`, or one at each end */
    uint8_t style;           /* of a fragment's edge */
    bool boundary;
    bool marked, cut; /* it is within a rule's part, or the rule's own picture lacks it */
} picture_arrow;

typedef struct {
    const bugge_rule *rule;
    bool is_structure;
    /* These are NULL unless a rule's part is marked. By position: the rule's member that holds the
     * vertex, or NOT_IN_RULE; and a bit for each target of an edge that is cut. */
    const uint8_t *members;
    const uint64_t *cuts;
    uint64_t cut_in, cut_out; /* positions that have a cut edge from, or to, the outside */
} picture_subject;

/* Everything lies between (0, 0) and (width, height). It points to what its subject does. */
typedef struct {
    const bugge_rule *rule;
    const uint8_t *members;
    bool undirected, is_structure;
    rule_styles styles;
    bool labels_inside; /* the vertices' labels are short enough to displace their letters */
    int width, height;
    int key_top, key_width; /* the key to its labels is under it */
    unsigned size, arrow_count;
    point left; /* the left-hand vertex */
    point at[MOST_DRAWN], letters[MOST_DRAWN];
    picture_arrow *arrows;
} picture;

typedef struct {
    const picture_subject *subjects;
    size_t count;
    bool undirected;
    const palette *colours;
    const bugge_options
        *options; /* for their progress callback, which can stop the work; or NULL */
} picture_order;

/* One picture for each subject, in one block. Free it even on failure. */
bugge_status pictures_draw(picture_order order, picture **pictures, bugge_error *error);

/* The same for the rules `ids`, with the options' progress callback or without. */
bugge_status pictures_of_rules(const bugge_model *model, const uint32_t *ids, size_t count,
                               const bugge_options *options, picture **pictures,
                               bugge_error *error);
static inline bugge_status pictures_make(const bugge_model *model, const uint32_t *ids,
                                         size_t count, picture **pictures, bugge_error *error) {
    return pictures_of_rules(model, ids, count, NULL, pictures, error);
}

/* What a vertex is called: a letter in a rule, and a number in a structure. Where a rule's part is
 * marked, only that has names, which are the rule's. */
static inline short_text picture_name(const picture *drawing, unsigned position) {
    unsigned member = drawing->members ? drawing->members[position] : position;
    if (drawing->is_structure && !drawing->members) {
        return text_count(position);
    }
    return (short_text){{member == NOT_IN_RULE ? '\0' : position_letter(member)}};
}

/* An svg element that needs no style sheet or definitions. `attributes` go into its tag. */
void picture_write(FILE *stream, const picture *drawing, const char *attributes);

#endif
