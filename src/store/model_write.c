/* Packs a model into memory, then writes it at once.
 *
 * Threads pack ranges of each section's items into pieces. Once the pieces' lengths are known, they
 * shift each piece to its place in the stream of bits, and take its checksum. */
#include "base/chore.h"
#include "base/status.h"
#include "store/model_collection.h"
#include "store/model_file.h"
#include "store/model_labels.h"
#include "store/model_sections.h"

#include <zlib.h>

#define NOT_A_NUMBER UINT64_MAX

enum { PIECE_ITEMS = 1 << 12 };

/* What a range of names tells the ranges after it. */
typedef struct {
    uint64_t all_bits;
    bool has_number;
    uint64_t expected; /* the number that needs no spelling: after the range, and later before it */
} name_range;

typedef struct packer packer;

/* It has at most one of the two packers. */
typedef struct {
    const char *tag;
    bool present;
    void (*pack_whole)(bit_writer *out, const bugge_model *model);
    /* The items from `first` up to `end`, after whatever opens the section if `first` is 0. */
    void (*pack)(bit_writer *out, const packer *job, size_t first, size_t end);
    size_t items;
} section;

typedef struct {
    const section *section; /* NULL for a heading */
    size_t first;
    bit_writer bits;
    uint8_t carry, carry_count; /* the unfinished byte of the pieces before it */
    uint32_t checksum;
} piece;

struct packer {
    const bugge_model *model;
    FILE *stream;
    bugge_error *error;
    bugge_status status; /* of the stream */
    section sections[MODEL_SECTION_COUNT];
    size_t section_count;
    name_range *name_ranges;
    unsigned number_width;
    uint64_t pack_work;
    ARRAY(piece) pieces;
};

static unsigned vertex_width(const bugge_model *model) {
    return (unsigned)bits_to_index(model->names.starts.count);
}

/* Nothing, if the model has no such labels. */
static void put_edge_label(bit_writer *out, const bugge_model *model, const uint32_t *labels,
                           size_t place) {
    if (model->labels.edge_attribute) {
        put_index(out, labels[place], model->labels.set_ends.count);
    }
}

static void put_head(bit_writer *out, const bugge_model *model) {
    const model_settings *settings = &model->settings;
    const uint64_t fields[] = {model->names.starts.count,
                               model->edge_count,
                               settings->kmin,
                               settings->kmax,
                               settings->shortcut,
                               settings->batch,
                               settings->objective == OBJECTIVE_BITS,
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

static bool survey_name_range(void *context, size_t index, unsigned thread) {
    (void)thread;
    const packer *job = context;
    const name_list *names = &job->model->names;
    name_range range = {0};
    for (size_t v = index * PIECE_ITEMS; v < MIN((index + 1) * PIECE_ITEMS, names->starts.count);
         v++) {
        uint64_t number = number_named(names_get(names, v));
        if (number != NOT_A_NUMBER) {
            range = (name_range){range.all_bits | number, true, number + 1};
        }
    }
    job->name_ranges[index] = range;
    return true;
}

static bool survey_names(chore *chore, packer *job) {
    size_t names = job->model->names.starts.count;
    size_t count = names / PIECE_ITEMS + 1;
    job->name_ranges = array_alloc(count, sizeof *job->name_ranges);
    if (!job->name_ranges || !chore_for(chore, survey_name_range, job, count, names)) {
        return false;
    }
    uint64_t all_bits = 0;
    uint64_t expected = 0;
    for (size_t i = 0; i < count; i++) {
        name_range range = job->name_ranges[i];
        job->name_ranges[i].expected = expected;
        expected = range.has_number ? range.expected : expected;
        all_bits |= range.all_bits;
    }
    job->number_width = bit_length(all_bits);
    return true;
}

static void put_names(bit_writer *out, const packer *job, size_t first, size_t end) {
    const name_list *names = &job->model->names;
    unsigned width = job->number_width;
    if (first == 0) {
        put_count(out, width);
    }
    uint64_t expected = job->name_ranges[first / PIECE_ITEMS].expected;
    for (size_t v = first; v < end; v++) {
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

static void put_self_loops(bit_writer *out, const packer *job, size_t first, size_t end) {
    const uint32_t *loops = job->model->self_loops.items;
    if (first == 0) {
        put_count(out, job->model->self_loops.count);
    }
    for (size_t i = first; i < end; i++) {
        put_count(out, i ? loops[i] - loops[i - 1] - 1 : loops[i]);
        put_edge_label(out, job->model, job->model->loop_labels.items, i);
    }
}

static void put_rule_labels(bit_writer *out, const bugge_model *model, size_t id) {
    rule_key rule = model->keys.items[id];
    const rule_labels *labels = &model->rule_labels.items[id];
    for (unsigned i = 0; model->labels.vertex_attribute && i < rule.size; i++) {
        put_index(out, labels->vertex[i], model->labels.vertex_texts.starts.count);
    }
    for (uint64_t left = rule_edges_once(rule, model_is_undirected(model)); left;
         left &= left - 1) {
        put_edge_label(out, model, labels->edge[rule_first_source(left)], rule_first_target(left));
    }
}

static void put_rules(bit_writer *out, const packer *job, size_t first, size_t end) {
    const bugge_model *model = job->model;
    if (first == 0) {
        put_count(out, model->keys.count);
    }
    for (size_t id = first; id < end; id++) {
        rule_key rule = model->keys.items[id];
        put_count(out, rule.size);
        put_bits(out, rule.in, rule.size);
        put_bits(out, rule.out, rule.size);
        for (unsigned from = 0; from < rule.size; from++) {
            put_bits(out, rule.edges >> 8 * from, rule.size);
        }
        if (labels_any(&model->labels)) {
            put_rule_labels(out, model, id);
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
        put_bits(out, inward, !model_is_undirected(model));
        put_bits(out, inward ? edit.source : edit.target, width);
        if (model->labels.edge_attribute) {
            uint32_t before = model->edit_labels.items[step->first_edit + e].before;
            put_bits(out, before != NO_LABEL, 1);
            if (before != NO_LABEL) {
                put_edge_label(out, model, &before, 0);
            }
        }
    }
}

static void put_steps(bit_writer *out, const packer *job, size_t first, size_t end) {
    const bugge_model *model = job->model;
    if (first == 0) {
        put_count(out, model->steps.count);
    }
    for (size_t s = first; s < end; s++) {
        const model_step *step = &model->steps.items[s];
        bool new_run = step->rule != (s ? step[-1].rule : 0);
        put_bits(out, new_run, 1);
        if (new_run) {
            put_bits(out, step->rule, (unsigned)bits_to_index(model->keys.count));
        }
        put_step(out, model, step);
    }
}

static void put_remainder(bit_writer *out, const packer *job, size_t first, size_t end) {
    const edge_array *remainder = &job->model->remainder;
    if (first == 0) {
        put_count(out, remainder->count);
    }
    for (size_t i = first; i < end; i++) {
        const bugge_edge *edge = &remainder->items[i];
        put_count(out, edge->source - (i ? edge[-1].source : 0));
        put_bits(out, edge->target, vertex_width(job->model));
        put_edge_label(out, job->model, job->model->remainder_labels.items, i);
    }
}

static void put_bytes(bit_writer *out, const char *bytes) {
    for (; *bytes; bytes++) {
        put_bits(out, (unsigned char)*bytes, 8);
    }
}

/* The file's heading, and then for each section a heading and at least one range. */
static bool list_pieces(packer *job) {
    bool listed = ARRAY_PUSH(job->pieces, (piece){0});
    for (const section *each = job->sections; listed && each < job->sections + job->section_count;
         each++) {
        listed = ARRAY_PUSH(job->pieces, (piece){0});
        for (size_t first = 0; listed && first < MAX(each->items, 1); first += PIECE_ITEMS) {
            listed = ARRAY_PUSH(job->pieces, (piece){.section = each, .first = first});
        }
    }
    return listed;
}

static bool pack_piece(void *context, size_t index, unsigned thread) {
    (void)thread;
    const packer *job = context;
    piece *own = &job->pieces.items[index];
    bit_writer out = {0};
    if (own->section && own->section->pack_whole) {
        own->section->pack_whole(&out, job->model);
    } else if (own->section && own->section->pack) {
        own->section->pack(&out, job, own->first,
                           MIN(own->first + PIECE_ITEMS, own->section->items));
    }
    own->bits = out;
    return !out.failed;
}

/* Pads each section to whole bytes, and fills in the headings. */
static void frame_sections(packer *job) {
    piece *pieces = job->pieces.items;
    uint64_t file_bytes = MODEL_HEADER_BYTES + MODEL_CHECKSUM_BYTES;
    size_t at = 1;
    for (const section *each = job->sections; each < job->sections + job->section_count; each++) {
        bit_writer *heading = &pieces[at++].bits;
        uint64_t bits = 0;
        for (; at < job->pieces.count && pieces[at].section; at++) {
            bits += 8 * pieces[at].bits.bytes.count + pieces[at].bits.pending_count;
        }
        put_bits(&pieces[at - 1].bits, 0, -bits % 8);
        put_bytes(heading, each->tag);
        put_bits(heading, (bits + 7) / 8, 64);
        file_bytes += heading->bytes.count + (bits + 7) / 8;
    }
    put_bytes(&pieces->bits, MODEL_MAGIC);
    put_bits(&pieces->bits, MODEL_VERSION, 32);
    put_bits(&pieces->bits, file_bytes, 64);
}

static void pass_carries(packer *job) {
    for (size_t i = 1; i < job->pieces.count; i++) {
        const piece *before = &job->pieces.items[i - 1];
        const bit_writer *bits = &before->bits;
        /* The stream's last bits so far: the pending ones, over a whole byte or the carry. */
        unsigned below = bits->bytes.count ? 8 : before->carry_count;
        uint64_t tail =
            bits->bytes.count ? bits->bytes.items[bits->bytes.count - 1] : before->carry;
        tail |= bits->pending << below;
        unsigned count = (before->carry_count + bits->pending_count) % 8;
        job->pieces.items[i].carry_count = (uint8_t)count;
        job->pieces.items[i].carry = (uint8_t)(tail >> (below + bits->pending_count - count));
    }
}

/* Makes the piece's whole bytes those of the file. Its unfinished byte is the next one's carry. */
static bool shift_piece(void *context, size_t index, unsigned thread) {
    (void)thread;
    const packer *job = context;
    piece *own = &job->pieces.items[index];
    bit_writer *bits = &own->bits;
    unsigned shift = own->carry_count;
    unsigned char *bytes = bits->bytes.items;
    size_t count = bits->bytes.count;
    uint64_t carry = own->carry;
    size_t at = shift ? 0 : count;
    for (uint64_t word = 0; at + sizeof word <= count; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        uint64_t shifted = htole64(le64toh(word) << shift | carry);
        memcpy(bytes + at, &shifted, sizeof shifted);
        carry = le64toh(word) >> 1 >> (63 - shift);
    }
    for (; at < count; at++, carry >>= 8) {
        carry |= (uint64_t)bytes[at] << shift;
        bytes[at] = (unsigned char)carry;
    }
    bit_writer end = {
        .bytes = bits->bytes, .pending = carry, .pending_count = shift, .failed = bits->failed};
    put_bits(&end, bits->pending, bits->pending_count);
    *bits = end;
    own->checksum = (uint32_t)crc32_z(0, end.bytes.items, end.bytes.count);
    return !end.failed;
}

static void write_pieces(chore *chore, packer *job, uint64_t work) {
    uint32_t checksum = 0;
    for (size_t i = 0; i < job->pieces.count && !ferror(job->stream); i++) {
        const piece *own = &job->pieces.items[i];
        size_t size = own->bits.bytes.count;
        chore_advance(chore, work / job->pieces.count);
        checksum = (uint32_t)crc32_combine(checksum, own->checksum, (z_off_t)size);
        (void)fwrite(own->bits.bytes.items, 1, size, job->stream);
    }
    checksum = htole32(checksum);
    (void)fwrite(&checksum, 1, sizeof checksum, job->stream);
    job->status = stream_status(job->stream, job->error);
}

/* Shifting and writing each take about a quarter as long as packing. */
static bool pack_and_write(chore *chore, void *context) {
    packer *job = context;
    if (!survey_names(chore, job) || !list_pieces(job) ||
        !chore_for(chore, pack_piece, job, job->pieces.count, job->pack_work)) {
        return false;
    }
    frame_sections(job);
    pass_carries(job);
    if (!chore_for(chore, shift_piece, job, job->pieces.count, job->pack_work / 4)) {
        return false;
    }
    write_pieces(chore, job, job->pack_work / 4);
    return true;
}

static bugge_status write_model(const bugge_model *model, const bugge_options *options,
                                FILE *stream, bugge_error *error) {
    size_t names = model->names.starts.count;
    bool vertex_labels = model->labels.vertex_attribute;
    const section sections[MODEL_SECTION_COUNT] = {
        {"HEAD", true, .pack_whole = put_head},
        {"EVID", .present = model->settings.objective == OBJECTIVE_EVIDENCE},
        {"UNDI", .present = model_is_undirected(model)},
        {"VLAB", vertex_labels, .pack_whole = put_vertex_table},
        {"ELAB", model->labels.edge_attribute != NULL, .pack_whole = put_edge_table},
        {"NAME", true, NULL, put_names, names},
        {"LOOP", true, NULL, put_self_loops, model->self_loops.count},
        {"RULE", true, NULL, put_rules, model->keys.count},
        {"STEP", true, NULL, put_steps, model->steps.count},
        {"REST", true, NULL, put_remainder, model->remainder.count},
        {"LONE", vertex_labels, .pack_whole = put_lone_labels},
        {"coll", collection_given(&model->collection), .pack_whole = put_collection},
    };
    packer job = {model, stream, error,
                  .pack_work =
                      names + model->members.count + model->edits.count + model->remainder.count};
    for (size_t i = 0; i < MODEL_SECTION_COUNT; i++) {
        job.sections[job.section_count] = sections[i];
        job.section_count += sections[i].present;
    }
    chore_plan plan = {"write", "write", names + job.pack_work + job.pack_work / 2};
    bool packed = chore_run(options, plan, pack_and_write, &job);
    for (size_t i = 0; i < job.pieces.count; i++) {
        free(job.pieces.items[i].bits.bytes.items);
    }
    free(job.pieces.items);
    free(job.name_ranges);
    return packed ? job.status : FAIL_NO_MEMORY(error);
}

bugge_status bugge_model_write(const bugge_model *model, FILE *stream, bugge_error *error) {
    return write_model(model, NULL, stream, error);
}

bugge_status bugge_model_write_with(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    return status == BUGGE_OK ? write_model(model, &resolved, stream, error) : status;
}
