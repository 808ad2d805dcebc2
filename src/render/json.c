#include "render/json.h"

#include "render/text.h"

#include <inttypes.h>

static void put_quote(FILE *stream, bool in_csv) {
    putc_unlocked('"', stream);
    if (in_csv) {
        putc_unlocked('"', stream);
    }
}

static void put_string(FILE *stream, const char *text, bool in_csv) {
    flockfile(stream);
    put_quote(stream, in_csv);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) {
            fprintf(stream, "\\u%04x", *++c);
        } else if (*c < ' ' || *c == 0x7F || *c == '<') {
            fprintf(stream, "\\u%04x", *c);
        } else if (*c == '"') {
            putc_unlocked('\\', stream);
            put_quote(stream, in_csv);
        } else {
            if (*c == '\\') {
                putc_unlocked('\\', stream);
            }
            putc_unlocked(*c, stream);
        }
    }
    put_quote(stream, in_csv);
    funlockfile(stream);
}

void json_write_string(FILE *stream, const char *text) {
    put_string(stream, text, false);
}

void json_write_label_set(FILE *stream, const bugge_label_set *set, bool in_csv) {
    if (!set) {
        fputs(in_csv ? "" : "null", stream);
        return;
    }
    fputc('[', stream);
    for (uint32_t i = 0; i < set->count; i++) {
        fputs(i ? ", " : "", stream);
        put_string(stream, set->labels[i], in_csv);
    }
    fputc(']', stream);
}

void json_write_vertex_labels(FILE *stream, const bugge_rule *rule, bool in_csv) {
    fputc('[', stream);
    for (uint32_t i = 0; i < rule->size; i++) {
        fputs(i ? ", " : "", stream);
        put_string(stream, rule->labels ? rule->labels[i] : "", in_csv);
    }
    fputc(']', stream);
}

void json_write_edge_labels(FILE *stream, const bugge_rule *rule, bool in_csv) {
    static const bugge_label_set NONE = {0};
    fputc('[', stream);
    for (uint32_t e = 0; e < rule->edge_count; e++) {
        fputs(e ? ", " : "", stream);
        json_write_label_set(stream, rule->edge_labels ? rule->edge_labels[e] : &NONE, in_csv);
    }
    fputc(']', stream);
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
    if (rule->labels || rule->edge_labels) {
        fputs(", \"labels\": ", stream);
        json_write_vertex_labels(stream, rule, false);
        fputs(", \"edge_labels\": ", stream);
        json_write_edge_labels(stream, rule, false);
        fprintf(stream, ", \"head\": %" PRIu32, rule->head);
    }
}

void json_write_rule_fields(FILE *stream, uint32_t id, const bugge_rule *rule) {
    fprintf(stream, "\"id\": %" PRIu32 ", ", id);
    json_write_rule_shape(stream, rule);
    fprintf(stream,
            ", \"frequency\": %" PRIu64 ", \"edits\": %" PRIu64 ", \"bits_saved\": %" PRId64
            ", \"literal\": %" PRIu64,
            rule->frequency, rule->edits, rule->bits_saved, rule->literal);
}

void json_write_rule_evidence(FILE *stream, uint32_t id, const bugge_evidence *evidence) {
    fprintf(stream, ", \"evidence\": %s",
            evidence ? text_decimal(evidence->shares[id]).text : "null");
}
