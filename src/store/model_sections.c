#include "store/model_sections.h"

#include "graph/name_index.h"
#include "model/decode.h"
#include "store/model_collection.h"
#include "store/model_labels.h"

static void report(model_unpacker *in) {
    chore_advance(in->chore, in->bits.at / 8 - in->reported);
    in->reported = in->bits.at / 8;
}

static uint64_t get_field(model_unpacker *in, uint64_t low, uint64_t high, bool may_be_unset) {
    uint64_t value = get_bits(&in->bits, 64);
    bool fits = (value >= low && value <= high) || (may_be_unset && value == OPTION_UNSET);
    require(in, fits, "a size or an option that this version does not allow");
    return value;
}

static void get_head(model_unpacker *in) {
    model_settings *settings = &in->model->settings;
    in->vertices = get_field(in, 0, GRAPH_MAX_VERTICES, false);
    in->model->edge_count = get_field(in, 0, GRAPH_MAX_EDGES, false);
    settings->kmin = get_field(in, 2, RULE_MAX_SIZE, false);
    settings->kmax = get_field(in, settings->kmin, RULE_MAX_SIZE, false);
    settings->shortcut = get_field(in, 0, INT32_MAX, true);
    settings->batch = get_field(in, 1, UINT32_MAX, true);
    settings->objective = get_field(in, 0, OBJECTIVE_BITS, false);
    settings->encoding = get_field(in, 0, ENCODING_APPENDIX, false);
    settings->stop = get_field(in, 0, STOP_BEST, false);
    in->model->complete = get_field(in, 0, 1, false);
}

/* A section and not a value in HEAD, so that a reader that lacks this objective asks for a newer
 * bugge and does not call the file damaged. */
static void get_evidence_objective(model_unpacker *in) {
    require(in, in->model->settings.objective == OBJECTIVE_PCR, "another objective before it");
    in->model->settings.objective = OBJECTIVE_EVIDENCE;
}

static void get_undirected(model_unpacker *in) {
    in->model->settings.grammar = GRAMMAR_UNDIRECTED;
    require(in, in->model->edge_count <= GRAPH_MAX_EDGES / 2, "too many edges");
}

/* 0 if the model has no such labels. */
static uint32_t get_edge_label(model_unpacker *in) {
    const label_table *table = &in->model->labels;
    return table->edge_attribute ? get_index(in, table->set_ends.count) : 0;
}

static void get_names(model_unpacker *in) {
    name_list *names = &in->model->names;
    unsigned width = get_up_to(in, 64);
    uint64_t expected = 0;
    while (!in->bits.failed && names->starts.count < in->vertices) {
        bool spelled = get_bits(&in->bits, 1);
        if (spelled && get_bits(&in->bits, 1)) {
            get_text(in, names);
        } else {
            expected = spelled ? get_bits(&in->bits, width) : expected;
            stored(in, names_add_number(names, expected++));
        }
        report(in);
    }
    uint32_t repeat = NO_NAME;
    if (!in->bits.failed && stored(in, names_find_repeat(names, &repeat))) {
        require(in, repeat == NO_NAME, "two vertices of one name");
    }
}

static void get_self_loops(model_unpacker *in) {
    uint64_t lowest = 0;
    for (uint32_t left = get_up_to(in, in->vertices); left > 0 && !in->bits.failed; left--) {
        uint32_t vertex = below(in, lowest + get_count(&in->bits), in->vertices);
        stored(in, ARRAY_PUSH(in->model->self_loops, vertex));
        if (in->model->labels.edge_attribute) {
            stored(in, ARRAY_PUSH(in->model->loop_labels, get_edge_label(in)));
        }
        lowest = vertex + 1;
    }
}

typedef struct {
    rule_key key;
    const rule_labels *labels; /* or NULL */
} whole_rule;

static int compare_rules(const void *left, const void *right) {
    const whole_rule *a = left;
    const whole_rule *b = right;
    int order = rule_compare(a->key, b->key);
    return order || !a->labels ? order : rule_compare_labels(a->labels, b->labels);
}

static void require_distinct_rules(model_unpacker *in) {
    const bugge_model *model = in->model;
    size_t count = model->keys.count;
    whole_rule *sorted = array_alloc(count, sizeof *sorted);
    if (!sorted) {
        stored(in, false);
        return;
    }
    for (size_t id = 0; id < count; id++) {
        sorted[id] = (whole_rule){model->keys.items[id],
                                  model->rule_labels.count ? &model->rule_labels.items[id] : NULL};
    }
    qsort(sorted, count, sizeof *sorted, compare_rules);
    for (size_t i = 1; i < count; i++) {
        require(in, compare_rules(&sorted[i - 1], &sorted[i]), "one rule twice");
    }
    free(sorted);
}

static rule_labels get_rule_labels(model_unpacker *in, rule_key rule) {
    const label_table *table = &in->model->labels;
    bool undirected = model_is_undirected(in->model);
    rule_labels labels = {0};
    for (unsigned i = 0; table->vertex_attribute && i < rule.size; i++) {
        labels.vertex[i] = get_index(in, table->vertex_texts.starts.count);
    }
    for (uint64_t left = rule_edges_once(rule, undirected); left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        labels.edge[from][to] = get_edge_label(in);
        labels.edge[to][from] = undirected ? labels.edge[from][to] : labels.edge[to][from];
    }
    return labels;
}

static bool is_symmetric(rule_key rule) {
    bool symmetric = rule.in == rule.out;
    for (unsigned i = 0; i < rule.size; i++) {
        symmetric &= rule_successors(rule.edges, i) == rule_predecessors(rule.edges, i);
    }
    return symmetric;
}

static void get_rule(model_unpacker *in) {
    bugge_model *model = in->model;
    rule_key rule = {.size = (uint8_t)get_up_to(in, model->settings.kmax)};
    rule.in = (uint8_t)get_bits(&in->bits, rule.size);
    rule.out = (uint8_t)get_bits(&in->bits, rule.size);
    for (unsigned from = 0; from < rule.size; from++) {
        rule.edges |= get_bits(&in->bits, rule.size) << 8 * from;
    }
    if (!require(in,
                 rule.size >= model->settings.kmin && rule_is_valid(rule) &&
                     (!model_is_undirected(model) || is_symmetric(rule)),
                 "an invalid rule")) {
        return;
    }
    bool labelled = labels_any(&model->labels);
    rule_labels labels = get_rule_labels(in, rule);
    rule_labels normal = labels;
    require(in,
            rule_equal(rule, rule_labelled_normal_form(rule, labelled ? &normal : NULL, NULL)) &&
                !rule_compare_labels(&labels, &normal),
            "a rule that is not in normal form");
    stored(in,
           (!labelled || ARRAY_PUSH(model->rule_labels, labels)) && ARRAY_PUSH(model->keys, rule));
}

static void get_rules(model_unpacker *in) {
    for (uint32_t left = get_up_to(in, in->vertices); left > 0 && !in->bits.failed; left--) {
        get_rule(in);
    }
    if (!in->bits.failed) {
        require_distinct_rules(in);
    }
}

static void get_step(model_unpacker *in, uint32_t rule) {
    bugge_model *model = in->model;
    unsigned size = model->keys.items[rule].size;
    model_step step = {.rule = rule,
                       .into = get_index(in, size),
                       .first_member = model->members.count,
                       .first_edit = model->edits.count};
    uint32_t members[RULE_MAX_SIZE] = {0};
    for (unsigned i = 0; i < size; i++) {
        members[i] = get_index(in, in->vertices);
        stored(in, ARRAY_PUSH(model->members, members[i]));
    }
    bool undirected = model_is_undirected(model);
    step.edit_count = get_up_to(in, (MODEL_MAX_EDITS >> undirected) - model->edits.count);
    for (uint32_t e = 0; e < step.edit_count && !in->bits.failed; e++) {
        uint32_t member = members[get_index(in, size)];
        bool inward = !undirected && get_bits(&in->bits, 1);
        uint32_t other = get_index(in, in->vertices);
        bugge_edge edit = {inward ? other : member, inward ? member : other};
        stored(in, ARRAY_PUSH(model->edits, edit));
        if (model->labels.edge_attribute) {
            uint32_t before = get_bits(&in->bits, 1) ? get_edge_label(in) : NO_LABEL;
            stored(in, ARRAY_PUSH(model->edit_labels, (edit_labels){before, NO_LABEL}));
        }
    }
    stored(in, ARRAY_PUSH(model->steps, step));
}

static void get_steps(model_unpacker *in) {
    size_t rule_count = in->model->keys.count;
    uint32_t rule = 0;
    uint32_t used = 0;
    for (uint32_t left = get_up_to(in, rule_count ? in->vertices : 0); left > 0; left--) {
        rule = get_bits(&in->bits, 1) ? get_index(in, rule_count) : rule;
        if (!require(in, rule <= used, "rules that are not in order of first use")) {
            return;
        }
        used += rule == used;
        get_step(in, rule);
        report(in);
    }
    require(in, used == rule_count, "no use of some rule");
}

static void get_remainder(model_unpacker *in) {
    edge_array *remainder = &in->model->remainder;
    bugge_edge edge = {0, 0};
    for (uint32_t left = get_up_to(in, GRAPH_MAX_EDGES); left > 0 && !in->bits.failed; left--) {
        bugge_edge previous = edge;
        edge.source = below(in, edge.source + get_count(&in->bits), in->vertices);
        edge.target = get_index(in, in->vertices);
        require(in, edge.source != edge.target, "a self-loop");
        require(in, edge.source > previous.source || edge.target > previous.target,
                "edges out of order");
        require(in, edge.source < edge.target || !model_is_undirected(in->model),
                "an undirected edge from its higher end");
        stored(in, ARRAY_PUSH(*remainder, edge));
        if (in->model->labels.edge_attribute) {
            stored(in, ARRAY_PUSH(in->model->remainder_labels, get_edge_label(in)));
        }
        report(in);
    }
}

const model_section MODEL_SECTIONS[MODEL_SECTION_COUNT] = {
    {"HEAD", get_head, SECTION_REQUIRED},
    {"EVID", get_evidence_objective, SECTION_OPTIONAL},
    {"UNDI", get_undirected, SECTION_OPTIONAL},
    {"VLAB", get_vertex_table, SECTION_OPTIONAL},
    {"ELAB", get_edge_table, SECTION_OPTIONAL},
    {"NAME", get_names, SECTION_REQUIRED},
    {"LOOP", get_self_loops, SECTION_REQUIRED},
    {"RULE", get_rules, SECTION_REQUIRED},
    {"STEP", get_steps, SECTION_REQUIRED},
    {"REST", get_remainder, SECTION_REQUIRED},
    {"LONE", get_lone_labels, SECTION_WITH_VERTEX_LABELS},
    {"coll", get_collection, SECTION_OPTIONAL},
};
