/* The frame of a model file: its header, its checksum and the order of its sections. */
#include "base/status.h"
#include "model/decode.h"
#include "store/model_file.h"
#include "store/model_sections.h"

#include <inttypes.h>
#include <zlib.h>

#define FAIL_DAMAGED(error, label, format, ...) \
    FAIL((error), BUGGE_BAD_DATA, "%s: the model is damaged: " format, (label), __VA_ARGS__)

enum { SECTION_HEADER_BYTES = MODEL_TAG_BYTES + 8, MAGIC_WORD_BYTES = 6 };

bool model_has_magic(const unsigned char *bytes, size_t size) {
    return size > 0 && memcmp(bytes, MODEL_MAGIC, MIN(size, MAGIC_WORD_BYTES)) == 0;
}

static uint64_t number_at(const unsigned char *bytes, unsigned width) {
    bit_reader in = {.bytes = bytes, .end = width};
    return get_bits(&in, width);
}

static bugge_status check_frame(const unsigned char *bytes, size_t size, const char *label,
                                bugge_error *error) {
    if (!model_has_magic(bytes, size)) {
        return FAIL(error, BUGGE_BAD_DATA, "%s: %s; 'bugge extract GRAPH -o MODEL' makes one",
                    label, size ? "not a model" : "empty, so not a model");
    }
    if (size < MODEL_HEADER_BYTES + MODEL_CHECKSUM_BYTES) {
        return FAIL(error, BUGGE_BAD_DATA, "%s: the model is truncated: it has %zu bytes", label,
                    size);
    }
    if (memcmp(bytes, MODEL_MAGIC, MODEL_MAGIC_BYTES) != 0) {
        return FAIL_DAMAGED(error, label, "%s", "it seems to have been copied as text");
    }
    uint64_t version = number_at(bytes + MODEL_MAGIC_BYTES, 32);
    if (version != MODEL_VERSION) {
        return FAIL(error, BUGGE_BAD_DATA,
                    "%s: the model has format version %" PRIu64 " and this bugge reads version %d; "
                    "it is damaged, or needs a newer bugge",
                    label, version, MODEL_VERSION);
    }
    uint64_t declared = number_at(bytes + MODEL_MAGIC_BYTES + 4, 64);
    if (declared != size) {
        return FAIL(error, BUGGE_BAD_DATA,
                    "%s: the model is %s: it has %zu bytes and declares %" PRIu64, label,
                    size < declared ? "truncated" : "damaged", size, declared);
    }
    size_t body = size - MODEL_CHECKSUM_BYTES;
    if (number_at(bytes + body, 32) != crc32_z(0, bytes, body)) {
        return FAIL_DAMAGED(error, label, "%s", "its checksum does not match");
    }
    return BUGGE_OK;
}

static bugge_status unpack_section(model_unpacker *in, const model_section *section,
                                   const char *label, bugge_error *error) {
    section->unpack(in);
    if (in->out_of_memory) {
        return FAIL_NO_MEMORY(error);
    }
    uint64_t padding = in->bits.end - in->bits.at;
    if (in->bits.failed || padding >= 8 || get_bits(&in->bits, (unsigned)padding)) {
        return FAIL_DAMAGED(error, label, "its %s section has %s", section->tag,
                            in->fault ? in->fault : "the wrong length");
    }
    return BUGGE_OK;
}

static bool is_required(const model_section *section, const bugge_model *model) {
    return section->need == SECTION_REQUIRED ||
           (section->need == SECTION_WITH_VERTEX_LABELS && model->labels.vertex_attribute);
}

/* The first section from `next` on that must be in the file, or that may and has this tag. */
static size_t next_section(const bugge_model *model, size_t next, const void *tag) {
    for (; next < MODEL_SECTION_COUNT; next++) {
        const model_section *section = &MODEL_SECTIONS[next];
        if (is_required(section, model) ||
            (section->need == SECTION_OPTIONAL && !memcmp(tag, section->tag, MODEL_TAG_BYTES))) {
            break;
        }
    }
    return next;
}

static bugge_status unpack_sections(model_unpacker *in, const unsigned char *at,
                                    const unsigned char *end, const char *label,
                                    bugge_error *error) {
    size_t done = 0;
    while (at < end) {
        size_t left = (size_t)(end - at);
        uint64_t length = left < SECTION_HEADER_BYTES ? 0 : number_at(at + MODEL_TAG_BYTES, 64);
        if (left < SECTION_HEADER_BYTES || length > left - SECTION_HEADER_BYTES) {
            return FAIL_DAMAGED(error, label, "%s", "a section runs past its end");
        }
        size_t next = next_section(in->model, done, at);
        if (next < MODEL_SECTION_COUNT && !memcmp(at, MODEL_SECTIONS[next].tag, MODEL_TAG_BYTES)) {
            in->bits = (bit_reader){.bytes = at + SECTION_HEADER_BYTES, .end = 8 * length};
            in->reported = 0;
            bugge_status status = unpack_section(in, &MODEL_SECTIONS[next], label, error);
            if (status != BUGGE_OK) {
                return status;
            }
            done = next + 1;
        } else if (at[0] < 'a' || at[0] > 'z') {
            return FAIL(error, BUGGE_BAD_DATA,
                        "%s: the model has an unexpected section '%.4s'; it may need a newer bugge",
                        label, (const char *)at);
        }
        at += SECTION_HEADER_BYTES + length;
    }
    done = next_section(in->model, done, "none");
    if (done < MODEL_SECTION_COUNT) {
        return FAIL_DAMAGED(error, label, "it has no %s section", MODEL_SECTIONS[done].tag);
    }
    return BUGGE_OK;
}

typedef struct {
    const unsigned char *bytes;
    size_t size;
    const char *label;
    bugge_error *error;
    bugge_model *model;
    bugge_status status;
} unpacking;

static bool unpack(chore *chore, void *context) {
    unpacking *job = context;
    model_unpacker in = {.model = job->model, .chore = chore, .text = malloc(NAME_MAX_LENGTH)};
    if (!in.text) {
        return false;
    }
    job->status = check_frame(job->bytes, job->size, job->label, job->error);
    if (job->status == BUGGE_OK) {
        job->status =
            unpack_sections(&in, job->bytes + MODEL_HEADER_BYTES,
                            job->bytes + job->size - MODEL_CHECKSUM_BYTES, job->label, job->error);
    }
    free(in.text);
    return true;
}

static bugge_status verify(bugge_model *model, const bugge_options *options, const char *label,
                           bugge_error *error) {
    bugge_error fault;
    bugge_status status = model_verify(model, options, &fault);
    if (status == BUGGE_BAD_DATA) {
        return FAIL_DAMAGED(error, label, "%s", fault.message);
    }
    return status == BUGGE_OK ? model_finish(model, error) : FAIL_NO_MEMORY(error);
}

bugge_status model_parse_with(const bugge_options *options, const unsigned char *bytes, size_t size,
                              const char *label, bugge_model **model, bugge_error *error) {
    *model = NULL;
    unpacking job = {bytes, size, label, error, .model = array_zeroed(1, sizeof(bugge_model))};
    bool ran = job.model && chore_run(options, (chore_plan){"unpack", NULL, size}, unpack, &job);
    bugge_status status = ran ? job.status : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = verify(job.model, options, label, error);
    }
    if (status == BUGGE_OK) {
        *model = job.model;
    } else {
        bugge_model_free(job.model);
    }
    return status;
}

bugge_status model_parse(const unsigned char *bytes, size_t size, const char *label,
                         bugge_model **model, bugge_error *error) {
    return model_parse_with(NULL, bytes, size, label, model, error);
}
