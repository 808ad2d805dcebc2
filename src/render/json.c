#include "render/json.h"

#include <inttypes.h>

void json_write_string(FILE *stream, const char *text) {
    flockfile(stream);
    putc_unlocked('"', stream);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) {
            fprintf(stream, "\\u%04x", *++c);
        } else if (*c < ' ' || *c == 0x7F || *c == '<') {
            fprintf(stream, "\\u%04x", *c);
        } else {
            if (*c == '"' || *c == '\\') {
                putc_unlocked('\\', stream);
            }
            putc_unlocked(*c, stream);
        }
    }
    putc_unlocked('"', stream);
    funlockfile(stream);
}

void json_write_numbers(FILE *stream, const uint32_t *numbers, size_t count) {
    fputc('[', stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "%s%" PRIu32, i ? ", " : "", numbers[i]);
    }
    fputc(']', stream);
}

void json_write_edges(FILE *stream, const bugge_edge *edges, size_t count) {
    fputc('[', stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "%s[%" PRIu32 ", %" PRIu32 "]", i ? ", " : "", edges[i].source,
                edges[i].target);
    }
    fputc(']', stream);
}

static void write_mask(FILE *stream, uint32_t mask) {
    uint32_t positions[32] = {0};
    size_t count = 0;
    for (; mask; mask &= mask - 1) {
        positions[count++] = (uint32_t)__builtin_ctz(mask);
    }
    json_write_numbers(stream, positions, count);
}

void json_write_rule_shape(FILE *stream, const bugge_rule *rule) {
    fprintf(stream, "\"size\": %" PRIu32 ", \"edges\": ", rule->size);
    json_write_edges(stream, rule->edges, rule->edge_count);
    fputs(", \"in\": ", stream);
    write_mask(stream, rule->in_mask);
    fputs(", \"out\": ", stream);
    write_mask(stream, rule->out_mask);
}

void json_write_rule_fields(FILE *stream, uint32_t id, const bugge_rule *rule) {
    fprintf(stream, "\"id\": %" PRIu32 ", ", id);
    json_write_rule_shape(stream, rule);
    fprintf(stream,
            ", \"frequency\": %" PRIu64 ", \"edits\": %" PRIu64 ", \"bits_saved\": %" PRId64,
            rule->frequency, rule->edits, rule->bits_saved);
}
