#include "store/model_sections.h"

#include "graph/name_index.h"
#include "model/decode.h"
#include "store/model_file.h"

/* Keeps the first fault. Returns whether all is still well. */
static bool require(model_unpacker *in, bool holds, const char *fault) {
    if (!holds && !in->bits.failed) {
        in->fault = fault;
        in->bits.failed = true;
    }
    return !in->bits.failed;
}

static bool stored(model_unpacker *in, bool allocated) {
    in->out_of_memory |= !allocated;
    return require(in, allocated, NULL);
}

static void report(model_unpacker *in) {
    chore_advance(in->chore, in->bits.at / 8 - in->reported);
    in->reported = in->bits.at / 8;
}

/* These give 0 after a fault. */
static uint32_t below(model_unpacker *in, uint64_t value, uint64_t bound) {
    return require(in, value < bound, "a number out of range") ? (uint32_t)value : 0;
}

static uint32_t get_index(model_unpacker *in, uint64_t bound) {
    return below(in, get_bits(&in->bits, (unsigned)bits_to_index(bound)), bound);
}

static uint32_t get_up_to(model_unpacker *in, uint64_t most) {
    return below(in, get_count(&in->bits), most + 1);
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

/* `name` has room for the longest name. */
static void get_text(model_unpacker *in, char *name) {
    name_list *names = &in->model->names;
    uint32_t count = (uint32_t)names->starts.count;
    size_t length =
        get_up_to(in, count ? MIN(names_length(names, count - 1), MODEL_MAX_PREFIX) : 0);
    memcpy(name, count ? names_get(names, count - 1) : "", length);
    for (size_t left = get_up_to(in, NAME_MAX_LENGTH - length); left > 0; left--) {
        name[length++] = (char)get_bits(&in->bits, 8);
    }
    if (require(in, !memchr(name, 0, length) && utf8_valid_prefix(name, length) == length,
                "a name that is not UTF-8 text")) {
        stored(in, names_add(names, name, length));
    }
}

static void get_names(model_unpacker *in) {
    name_list *names = &in->model->names;
    char *name = malloc(NAME_MAX_LENGTH);
    if (!name) {
        stored(in, false);
        return;
    }
    unsigned width = get_up_to(in, 64);
    uint64_t expected = 0;
    while (!in->bits.failed && names->starts.count < in->vertices) {
        bool spelled = get_bits(&in->bits, 1);
        if (spelled && get_bits(&in->bits, 1)) {
            get_text(in, name);
        } else {
            expected = spelled ? get_bits(&in->bits, width) : expected;
            stored(in, names_add_number(names, expected++));
        }
        report(in);
    }
    free(name);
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
        lowest = vertex + 1;
    }
}

static int compare_keys(const void *a, const void *b) {
    return rule_compare(*(const rule_key *)a, *(const rule_key *)b);
}

static void require_distinct_rules(model_unpacker *in) {
    size_t count = in->model->keys.count;
    rule_key *sorted = array_copy(in->model->keys.items, count, sizeof *sorted);
    if (!sorted) {
        stored(in, false);
        return;
    }
    qsort(sorted, count, sizeof *sorted, compare_keys);
    for (size_t i = 1; i < count; i++) {
        require(in, !rule_equal(sorted[i - 1], sorted[i]), "one rule twice");
    }
    free(sorted);
}

static void get_rules(model_unpacker *in) {
    const model_settings *settings = &in->model->settings;
    for (uint32_t left = get_up_to(in, in->vertices); left > 0 && !in->bits.failed; left--) {
        rule_key rule = {.size = (uint8_t)get_up_to(in, settings->kmax)};
        rule.in = (uint8_t)get_bits(&in->bits, rule.size);
        rule.out = (uint8_t)get_bits(&in->bits, rule.size);
        for (unsigned from = 0; from < rule.size; from++) {
            rule.edges |= get_bits(&in->bits, rule.size) << 8 * from;
        }
        if (require(in, rule.size >= settings->kmin && rule_is_valid(rule), "an invalid rule") &&
            require(in, rule_equal(rule, rule_normal_form(rule, NULL)),
                    "a rule that is not in normal form")) {
            stored(in, ARRAY_PUSH(in->model->keys, rule));
        }
    }
    require_distinct_rules(in);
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
    step.edit_count = get_up_to(in, MODEL_MAX_EDITS - model->edits.count);
    for (uint32_t e = 0; e < step.edit_count && !in->bits.failed; e++) {
        uint32_t member = members[get_index(in, size)];
        bool inward = get_bits(&in->bits, 1);
        uint32_t other = get_index(in, in->vertices);
        bugge_edge edit = {inward ? other : member, inward ? member : other};
        stored(in, ARRAY_PUSH(model->edits, edit));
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
        stored(in, ARRAY_PUSH(*remainder, edge));
        report(in);
    }
}

const model_section MODEL_SECTIONS[MODEL_SECTION_COUNT] = {
    {"HEAD", get_head},  {"NAME", get_names}, {"LOOP", get_self_loops},
    {"RULE", get_rules}, {"STEP", get_steps}, {"REST", get_remainder},
};
