/* Packs a model into memory, then writes it at once. */
#include "base/status.h"
#include "model/model.h"
#include "store/model_bits.h"
#include "store/model_file.h"

#include <zlib.h>

#define NOT_A_NUMBER UINT64_MAX

static unsigned vertex_width(const bugge_model *model) {
    return (unsigned)bits_to_index(model->names.starts.count);
}

static void put_head(bit_writer *out, const bugge_model *model) {
    const model_settings *settings = &model->settings;
    const uint64_t fields[] = {model->names.starts.count,
                               model->edge_count,
                               settings->kmin,
                               settings->kmax,
                               settings->shortcut,
                               settings->batch,
                               settings->objective,
                               settings->encoding,
                               settings->stop,
                               model->complete};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        put_bits(out, fields[i], 64);
    }
}

/* The number that prints as exactly this name. */
static uint64_t number_named(const char *name) {
    uint64_t number = 0;
    size_t length = 0;
    for (; name[length] >= '0' && name[length] <= '9'; length++) {
        number = 10 * number + (uint64_t)(name[length] - '0');
    }
    bool plain = length > 0 && length <= 19 && !name[length] && (name[0] != '0' || length == 1);
    return plain ? number : NOT_A_NUMBER;
}

static void put_text(bit_writer *out, const char *name, const char *previous) {
    size_t shared = 0;
    while (shared < MODEL_MAX_PREFIX && name[shared] && name[shared] == previous[shared]) {
        shared++;
    }
    put_count(out, shared);
    put_count(out, strlen(name + shared));
    for (const char *c = name + shared; *c; c++) {
        put_bits(out, (unsigned char)*c, 8);
    }
}

static void put_names(bit_writer *out, const bugge_model *model) {
    const name_list *names = &model->names;
    uint64_t all_bits = 0;
    for (uint32_t v = 0; v < names->starts.count; v++) {
        uint64_t number = number_named(names_get(names, v));
        all_bits |= number == NOT_A_NUMBER ? 0 : number;
    }
    unsigned width = bit_length(all_bits);
    put_count(out, width);
    uint64_t expected = 0;
    for (uint32_t v = 0; v < names->starts.count; v++) {
        uint64_t number = number_named(names_get(names, v));
        put_bits(out, number != expected, 1);
        if (number != expected) {
            put_bits(out, number == NOT_A_NUMBER, 1);
        }
        if (number == NOT_A_NUMBER) {
            put_text(out, names_get(names, v), v ? names_get(names, v - 1) : "");
        } else {
            put_bits(out, number, number == expected ? 0 : width);
            expected = number + 1;
        }
    }
}

static void put_self_loops(bit_writer *out, const bugge_model *model) {
    put_count(out, model->self_loops.count);
    uint32_t lowest = 0;
    for (size_t i = 0; i < model->self_loops.count; i++) {
        put_count(out, model->self_loops.items[i] - lowest);
        lowest = model->self_loops.items[i] + 1;
    }
}

static void put_rules(bit_writer *out, const bugge_model *model) {
    put_count(out, model->keys.count);
    for (size_t id = 0; id < model->keys.count; id++) {
        rule_key rule = model->keys.items[id];
        put_count(out, rule.size);
        put_bits(out, rule.in, rule.size);
        put_bits(out, rule.out, rule.size);
        for (unsigned from = 0; from < rule.size; from++) {
            put_bits(out, rule.edges >> 8 * from, rule.size);
        }
    }
}

static void put_step(bit_writer *out, const bugge_model *model, const model_step *step) {
    const uint32_t *members = model->members.items + step->first_member;
    unsigned size = model->keys.items[step->rule].size;
    unsigned position_width = (unsigned)bits_to_index(size);
    unsigned width = vertex_width(model);
    put_bits(out, step->into, position_width);
    for (unsigned i = 0; i < size; i++) {
        put_bits(out, members[i], width);
    }
    put_count(out, step->edit_count);
    for (uint32_t e = 0; e < step->edit_count; e++) {
        bugge_edge edit = model->edits.items[step->first_edit + e];
        unsigned at = 0;
        while (at + 1 < size && members[at] != edit.source && members[at] != edit.target) {
            at++;
        }
        bool inward = members[at] == edit.target;
        put_bits(out, at, position_width);
        put_bits(out, inward, 1);
        put_bits(out, inward ? edit.source : edit.target, width);
    }
}

static void put_steps(bit_writer *out, const bugge_model *model) {
    put_count(out, model->steps.count);
    uint32_t rule = 0;
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        put_bits(out, step->rule != rule, 1);
        if (step->rule != rule) {
            rule = step->rule;
            put_bits(out, rule, (unsigned)bits_to_index(model->keys.count));
        }
        put_step(out, model, step);
    }
}

static void put_remainder(bit_writer *out, const bugge_model *model) {
    put_count(out, model->remainder.count);
    uint32_t source = 0;
    for (size_t i = 0; i < model->remainder.count; i++) {
        bugge_edge edge = model->remainder.items[i];
        put_count(out, edge.source - source);
        put_bits(out, edge.target, vertex_width(model));
        source = edge.source;
    }
}

static void put_bytes(bit_writer *out, const char *bytes) {
    for (; *bytes; bytes++) {
        put_bits(out, (unsigned char)*bytes, 8);
    }
}

/* Fills in the 64-bit field that ends at byte `end`. */
static void patch_length(bit_writer *out, size_t end, uint64_t length) {
    uint64_t stored = htole64(length);
    if (!out->failed) {
        memcpy(out->bytes.items + end - sizeof stored, &stored, sizeof stored);
    }
}

static void put_section(bit_writer *out, const bugge_model *model, const char *tag,
                        void (*put)(bit_writer *, const bugge_model *)) {
    put_bytes(out, tag);
    put_bits(out, 0, 64);
    size_t start = out->bytes.count;
    put(out, model);
    put_bits(out, 0, -out->pending_count % 8);
    patch_length(out, start, out->bytes.count - start);
}

bugge_status bugge_model_write(const bugge_model *model, FILE *stream, bugge_error *error) {
    bit_writer out = {0};
    put_bytes(&out, MODEL_MAGIC);
    put_bits(&out, MODEL_VERSION, 32);
    put_bits(&out, 0, 64);
    put_section(&out, model, "HEAD", put_head);
    put_section(&out, model, "NAME", put_names);
    put_section(&out, model, "LOOP", put_self_loops);
    put_section(&out, model, "RULE", put_rules);
    put_section(&out, model, "STEP", put_steps);
    put_section(&out, model, "REST", put_remainder);
    patch_length(&out, MODEL_HEADER_BYTES, out.bytes.count + MODEL_CHECKSUM_BYTES);
    put_bits(&out, crc32_z(0, out.bytes.items, out.bytes.count), 32);
    if (!out.failed) {
        fwrite(out.bytes.items, 1, out.bytes.count, stream);
    }
    bugge_status status = out.failed ? FAIL_NO_MEMORY(error) : stream_status(stream, error);
    free(out.bytes.items);
    return status;
}
