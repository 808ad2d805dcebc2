#include "store/model_labels.h"

static void put_labels(bit_writer *out, const char *attribute, const name_list *texts) {
    put_text(out, attribute, "");
    put_texts(out, texts);
}

static void get_labels(model_unpacker *in, char **attribute, name_list *texts) {
    name_list heading = {0};
    get_text(in, &heading);
    *attribute = heading.text.items;
    free(heading.starts.items);
    get_ascending_texts(in, texts);
}

void put_vertex_table(bit_writer *out, const bugge_model *model) {
    put_labels(out, model->labels.vertex_attribute, &model->labels.vertex_texts);
}

void get_vertex_table(model_unpacker *in) {
    get_labels(in, &in->model->labels.vertex_attribute, &in->model->labels.vertex_texts);
}

void put_edge_table(bit_writer *out, const bugge_model *model) {
    const label_table *table = &model->labels;
    put_labels(out, table->edge_attribute, &table->edge_texts);
    put_count(out, table->set_ends.count);
    for (uint32_t set = 0; set < table->set_ends.count; set++) {
        put_count(out, table->sets[set].count - 1);
        for (uint32_t i = labels_set_start(table, set); i < table->set_ends.items[set]; i++) {
            put_index(out, table->set_members.items[i], table->edge_texts.starts.count);
        }
    }
}

static bool follows_previous(const label_table *table, uint32_t set) {
    const uint32_t *members = table->set_members.items;
    uint32_t start = labels_set_start(table, set);
    uint32_t ours = start;
    uint32_t theirs = labels_set_start(table, set - 1);
    for (; theirs < start && ours < table->set_ends.items[set]; theirs++, ours++) {
        if (members[theirs] != members[ours]) {
            return members[theirs] < members[ours];
        }
    }
    return ours < table->set_ends.items[set];
}

void get_edge_table(model_unpacker *in) {
    label_table *table = &in->model->labels;
    get_labels(in, &table->edge_attribute, &table->edge_texts);
    size_t texts = table->edge_texts.starts.count;
    for (uint32_t set = 0, sets = get_up_to(in, LABELS_MAX); set < sets && !in->bits.failed;
         set++) {
        for (uint32_t left = get_up_to(in, texts) + 1, least = 0; left && !in->bits.failed;
             left--) {
            uint32_t member = get_index(in, texts);
            require(in, member >= least && table->set_members.count < UINT32_MAX,
                    "labels out of order");
            stored(in, ARRAY_PUSH(table->set_members, member));
            least = member + 1;
        }
        if (stored(in, ARRAY_PUSH(table->set_ends, (uint32_t)table->set_members.count))) {
            require(in, !set || follows_previous(table, set), "sets of labels out of order");
        }
    }
    stored(in, in->bits.failed || labels_finish(table));
}

void put_lone_labels(bit_writer *out, const bugge_model *model) {
    bool *held = array_zeroed(model->vertex_labels.count, sizeof *held);
    out->failed |= !held;
    for (size_t i = 0; held && i < model->members.count; i++) {
        held[model->members.items[i]] = true;
    }
    for (size_t v = 0; held && v < model->vertex_labels.count; v++) {
        if (!held[v]) {
            put_index(out, model->vertex_labels.items[v], model->labels.vertex_texts.starts.count);
        }
    }
    free(held);
}

static void follow_steps(model_unpacker *in, uint32_t *current) {
    bugge_model *model = in->model;
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        const uint32_t *labels = model->rule_labels.items[step->rule].vertex;
        for (unsigned i = 0; i < model->keys.items[step->rule].size; i++) {
            if (current[members[i]] == NO_LABEL) {
                current[members[i]] = model->vertex_labels.items[members[i]] = labels[i];
            }
            require(in, current[members[i]] == labels[i], "a group whose label is not its head's");
        }
        current[members[step->into]] = model_head_label(model, step->rule);
    }
}

void get_lone_labels(model_unpacker *in) {
    bugge_model *model = in->model;
    size_t texts = model->labels.vertex_texts.starts.count;
    uint32_t *current = array_alloc(in->vertices, sizeof *current);
    bool *seen = array_zeroed(texts, sizeof *seen);
    if (current && seen && ARRAY_RESERVE(model->vertex_labels, in->vertices + 1)) {
        model->vertex_labels.count = in->vertices;
        memset(current, 0xFF, in->vertices * sizeof *current);
        follow_steps(in, current);
        for (size_t v = 0; v < in->vertices; v++) {
            uint32_t *label = &model->vertex_labels.items[v];
            *label = current[v] == NO_LABEL ? get_index(in, texts) : *label;
            if (!in->bits.failed) {
                model->vertex_label_count += !seen[*label];
                seen[*label] = true;
            }
        }
    } else {
        stored(in, false);
    }
    free(current);
    free(seen);
}
