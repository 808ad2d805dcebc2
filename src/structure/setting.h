/* A rule's setting: the piece of the input graph that most of its uses lie in. It shows what the
 * rule's own picture cannot, such as the second ring that a tail is part of. */
#ifndef BUGGE_STRUCTURE_SETTING_H
#define BUGGE_STRUCTURE_SETTING_H

#include "structure/structures.h"

#define NO_STRUCTURE UINT32_MAX
enum { NO_MEMBER = UINT8_MAX };

/* Zero may be freed. */
typedef struct {
    uint32_t rule;
    /* Of so many uses that were sampled, how many have the setting. That is 0 if the uses agree on
     * nothing that the rule does not show, and the fields after these are then not set. */
    unsigned sampled, holders;
    bool literal;       /* the sample was of literal uses */
    uint32_t structure; /* the listed one that has the same shape, or NO_STRUCTURE */
    fragment fragment;  /* its labels are the model's */
    /* By position: the rule's member that stands for the vertex, or NO_MEMBER. */
    uint8_t members[PATTERN_MAX_SIZE];
    /* By source, a bit for each target. An edge is cut if the rule has no place for it: it joins
     * two members that the rule does not, or leaves a member that is not in the mask of that side.
     */
    uint64_t cuts[PATTERN_MAX_SIZE];
    /* Positions at which most uses have such an edge that enters from outside the setting, and that
     * leaves for there. */
    uint64_t cut_in, cut_out;
} setting;

typedef struct {
    uint64_t steps; /* only the uses among the first so many steps count */
    unsigned most_vertices;
    const bugge_structures *list;
    setting *settings; /* zero but for their `rule` */
    size_t count;
} setting_request;

/* Fills the settings. For the body of a team, to which it reports a lack of memory. */
void settings_find(team *team, const terrain *land, const lineage *nodes, setting_request request);

#endif
