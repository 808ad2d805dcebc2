#include "render/palette.h"

#include "render/phrase.h"

/* The most used label is the plainest, so that the rare ones stand out. */
static const char *const FILLS[FIRST_UNFILLED] = {
    "#e3e5e8", "#8ecbf0", "#f7b955", "#7fd1b0", "#e8a9cf", "#f3ea7c", "#b5a6ea", "#d0a583",
    "#ffffff", "#dceefb", "#fde8c8", "#d8f3e6", "#fbe2f0", "#fbf8d2", "#e8e2fb", "#aab0b8"};
static const char *const LINES[PALETTE_SIZE] = {"#222222", "#0072d6", "#e69500", "#009e60",
                                                "#b84fd0", "#45c0e0", "#8c5a2b", "#9aa0a8"};

const char *palette_fill(unsigned vertex_style) {
    return vertex_style < FIRST_UNFILLED ? FILLS[vertex_style] : "#f4f4f4";
}

const char *palette_line(unsigned edge_style) {
    return LINES[edge_style % PALETTE_SIZE];
}

/* Takes the first of the most used labels out of `uses`. NO_LABEL if none is left. */
static uint32_t take_most_used(uint64_t *uses, size_t count) {
    uint32_t most = 0;
    for (uint32_t label = 1; label < count; label++) {
        most = uses[label] > uses[most] ? label : most;
    }
    if (count == 0 || uses[most] == 0) {
        return NO_LABEL;
    }
    uses[most] = 0;
    return most;
}

static void count_uses(const bugge_model *model, uint64_t *vertex_uses, uint64_t *edge_uses) {
    for (uint32_t id = 0; id < model->info.rules; id++) {
        const bugge_rule *rule = &model->rules[id];
        for (uint32_t v = 0; rule->labels && v < rule->size; v++) {
            vertex_uses[model->rule_labels.items[id].vertex[v]] += rule->frequency;
        }
        for (uint32_t e = 0; rule->edge_labels && e < rule->edge_count; e++) {
            edge_uses[rule->edge_labels[e] - model->labels.sets] += rule->frequency;
        }
    }
}

void palette_of_uses(const label_table *table, uint64_t *uses, palette *colours) {
    size_t texts = table->vertex_texts.starts.count;
    for (unsigned style = 0; style < PALETTE_SIZE; style++) {
        uint32_t label = take_most_used(uses, texts);
        uint32_t set = take_most_used(uses + texts, table->set_ends.count);
        colours->vertex[style] = label == NO_LABEL ? NULL : names_get(&table->vertex_texts, label);
        colours->edge[style] = set == NO_LABEL ? NULL : &table->sets[set];
    }
}

bool palette_choose(const bugge_model *model, palette *colours) {
    const label_table *table = &model->labels;
    size_t texts = table->vertex_texts.starts.count;
    uint64_t *uses = array_zeroed(texts + table->set_ends.count, sizeof *uses);
    if (!uses) {
        return false;
    }
    count_uses(model, uses, uses + texts);
    palette_of_uses(table, uses, colours);
    free(uses);
    return true;
}

/* Labels by style: the palette's, then the spare ones met so far. A vertex's label is a set of one.
 */
typedef struct {
    bugge_label_set labels[UINT8_MAX];
    uint8_t count;
} style_list;

/* Once the spare styles run out, all further labels share the last one. */
static uint8_t style_for(style_list *list, bugge_label_set label) {
    uint8_t style = 0;
    while (style < list->count && !label_sets_equal(&list->labels[style], &label)) {
        style++;
    }
    if (style == list->count && style < UINT8_MAX) {
        list->labels[list->count++] = label;
    }
    return style;
}

rule_styles palette_apply(const palette *colours, const bugge_rule *rule, bool undirected) {
    style_list vertices = {.count = PALETTE_SIZE};
    style_list edges = {.count = PALETTE_SIZE};
    for (unsigned style = 0; style < PALETTE_SIZE; style++) {
        vertices.labels[style] =
            (bugge_label_set){colours->vertex[style] != NULL, &colours->vertex[style]};
        edges.labels[style] = colours->edge[style] ? *colours->edge[style] : (bugge_label_set){0};
    }
    rule_styles styles = {0};
    for (uint32_t v = 0; rule->labels && v < rule->size; v++) {
        styles.vertex[v] = style_for(&vertices, (bugge_label_set){1, &rule->labels[v]});
    }
    for (uint32_t e = 0; rule->edge_labels && e < rule->edge_count; e++) {
        bugge_edge edge = rule->edges[e];
        uint8_t style = style_for(&edges, *rule->edge_labels[e]);
        styles.edge[edge.source][edge.target] = style;
        if (undirected) {
            styles.edge[edge.target][edge.source] = style;
        }
    }
    return styles;
}
