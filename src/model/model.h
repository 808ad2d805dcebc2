/* A derivation: the steps that contract a graph, and what they leave. */
#ifndef BUGGE_MODEL_MODEL_H
#define BUGGE_MODEL_MODEL_H

#include "base/options.h"
#include "graph/graph.h"
#include "rule/bits.h"
#include "rule/labelled.h"

/* First the edits are made. Then the members induce the rule's fragment, their boundary fits its
 * masks, and they are contracted to the member at position `into`, which need not be in a mask. */
typedef struct {
    uint32_t rule;
    uint32_t into : 31;
    /* Known to leave that member's outside edges as they are, so that it only deletes the others.
     * The extractor's own note: files do not hold it. */
    uint32_t keeps : 1;
    uint32_t edit_count;
    int32_t edges_removed; /* the graph's edges before the edits, less those after contraction */
    uint64_t first_member; /* in model.members; the rule's size gives the count */
    uint64_t first_edit;   /* in model.edits */
} model_step;

/* The sets on an edited edge. One of them is NO_LABEL unless the edit relabels. */
typedef struct {
    uint32_t before, after;
} edit_labels;

typedef ARRAY(uint32_t) number_array;

enum { MODEL_MAX_PHASES = 8 };

/* Under an undirected grammar, keys hold each edge in both directions and have equal masks. All
 * else lists and counts an edge once: an edit from its member, and the remainder from the lower
 * end. */
struct bugge_model {
    /* Filled by the extractor or the file reader. */
    model_settings settings;
    bool complete;
    uint64_t edge_count;     /* of the input graph */
    name_list names;         /* one for each of its vertices */
    number_array self_loops; /* ascending */
    ARRAY(rule_key) keys;    /* by rule id: normal forms, in order of first use */
    ARRAY(model_step) steps; /* in order of extraction */
    number_array members;
    edge_array edits;     /* each has exactly one end among its step's members */
    edge_array remainder; /* ascending by source, then target */
    collection collection;

    /* Each array is empty where the table has no such labels. */
    label_table labels;
    uint32_t vertex_label_count, edge_label_count; /* as in bugge_graph_info */
    ARRAY(rule_labels) rule_labels;                /* beside `keys`, with either kind */
    number_array vertex_labels;                    /* of the input's vertices */
    number_array loop_labels, remainder_labels;
    ARRAY(edit_labels) edit_labels;

    /* Derived by model_finish. */
    bugge_model_info info;
    bugge_rule *rules;
    bugge_edge *rule_edges;
    const char **rule_texts;
    const bugge_label_set **rule_sets;

    /* NULL until it is counted, which may happen while other threads read the model. One block
     * holds it and its shares. */
    _Atomic(bugge_evidence *) evidence;

    /* run.threads is 0 unless the model comes straight from an extraction. */
    bugge_run_info run;
    bugge_phase phases[MODEL_MAX_PHASES];
    const bugge_phase *phase_pointers[MODEL_MAX_PHASES];
};

static inline bool model_is_undirected(const bugge_model *model) {
    return model->settings.grammar == GRAMMAR_UNDIRECTED;
}

static inline bool model_seeks_evidence(const bugge_model *model) {
    return model->settings.objective == OBJECTIVE_EVIDENCE;
}

/* The prefix that views call the best. A search for evidence makes only steps that it wants,
 * whatever the paper's count says of them. */
static inline uint64_t model_best_prefix(const bugge_model *model) {
    return model_seeks_evidence(model) ? model->info.steps : model->info.best_steps;
}

static inline bit_costs model_costs(const bugge_model *model) {
    return bit_costs_for(&model->settings, model->names.starts.count, model->vertex_label_count,
                         model->edge_label_count);
}

/* The label that a step gives its survivor. The model must have labels. */
static inline uint32_t model_head_label(const bugge_model *model, uint32_t rule) {
    const uint32_t *labels = model->rule_labels.items[rule].vertex;
    return labels[rule_head(model->keys.items[rule], labels)];
}

/* With all that it keeps of the input, and no steps or remainder. The graph decides the grammar.
 * NULL if memory runs out. */
bugge_model *model_start(const bugge_graph *graph, const model_settings *settings);

/* Derives info and rules from the rest. Call it once, on a zero-allocated and then filled model. */
bugge_status model_finish(bugge_model *model, bugge_error *error);

/* A walk over the description length of each prefix of the steps. */
typedef struct {
    size_t steps;  /* taken so far */
    int64_t bits;  /* after those steps */
    int64_t saved; /* by the last of them, less its rule's and its run's bits */
    uint32_t rules_used;
} model_tally;

model_tally model_tally_start(const bugge_model *model);
/* False, with no change, at the end. */
bool model_tally_next(const bugge_model *model, model_tally *tally);
/* At the end of the shortest prefix with the fewest bits. */
model_tally model_tally_best(const bugge_model *model);

#endif
