#include "read/reader.h"

#include "base/machine.h"
#include "base/prefetch.h"
#include "base/status.h"
#include "read/written.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

static inline bool is_last_of_line(const char *c) {
    return (c[0] == '\n') | ((c[0] == '\r') & (c[1] != '\n'));
}

size_t reader_line(const reader *in, const char *at) {
    enum {
        BLOCK = 128
    }; /* a fixed length, whose count fits a byte, lets the compiler use vectors */
    size_t line = 1;
    const char *c = in->text;
    for (; at - c >= BLOCK; c += BLOCK) {
        uint8_t ends = 0;
        for (int i = 0; i < BLOCK; i++) {
            ends += is_last_of_line(c + i);
        }
        line += ends;
    }
    for (; c < at; c++) {
        line += is_last_of_line(c);
    }
    return line;
}

bool reader_refuse(reader *in, const char *at, const char *format, ...) {
    char cause[sizeof in->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (at) {
        error_set(in->error, "%s: line %zu: %s", in->label, reader_line(in, at), cause);
    } else {
        error_set(in->error, "%s: %s", in->label, cause);
    }
    in->status = BUGGE_BAD_DATA;
    return false;
}

bool reader_no_memory(reader *in) {
    in->status = FAIL_NO_MEMORY(in->error);
    return false;
}

void reader_note(reader *in, const char *format, ...) {
    char raw[sizeof in->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    bugge_error clean;
    error_set(&clean, "%s", raw);
    size_t used = strlen(in->notes);
    (void)snprintf(in->notes + used, sizeof in->notes - used, "%s\n", clean.message);
}

void reader_set_aside(reader *in, uint64_t count, const char *thing, const char *remark) {
    if (count) {
        reader_note(in, "set aside %" PRIu64 " %s%s%s", count, thing, count == 1 ? "" : "s",
                    remark);
    }
}

void reader_note_two_way(reader *in, uint64_t two_way, uint64_t edges) {
    if (two_way && !in->options.directed && !in->options.undirected) {
        reader_note(in,
                    "the file marks %" PRIu64 " of its %" PRIu64 " edges as undirected: each "
                    "of those counts as two opposite edges",
                    two_way, edges);
    }
}

void reader_note_first_edge(reader *in, const char *source, const char *target) {
    if (in->edges.count) {
        bugge_edge first = in->edges.items[0];
        reader_note(in, "edges run from %s to %s, the first from '%.*s' to '%.*s'", source, target,
                    SHOWN(name_field(&in->names, first.source)),
                    SHOWN(name_field(&in->names, first.target)));
    }
}

bool reader_check_count(reader *in, const char *at, uint64_t declared, uint64_t found) {
    if (found < declared && in->options.header != HEADER_NO) {
        return reader_refuse(in, at,
                             "declares %" PRIu64 " edges, but only %" PRIu64 " follow, so the file "
                             "may be cut short; --header no reads it as it is",
                             declared, found);
    }
    if (found != declared) {
        reader_note(in, "the header declares %" PRIu64 " edges, but %" PRIu64 " follow", declared,
                    found);
    }
    return true;
}

bool reader_named(const reader *in, const char *extensions) {
    size_t length = strlen(in->label);
    if (length > 3 && field_is(field_of(in->label + length - 3, 3), ".gz")) {
        length -= 3;
    }
    const char *dot = memrchr(in->label, '.', length);
    return dot && field_is(field_of(dot + 1, (size_t)(in->label + length - dot - 1)), extensions);
}

const char *reader_plain_delimiter(const reader *in) {
    const bugge_options *options = &in->options;
    bool told = options->input_format != INPUT_AUTO || options->header != HEADER_AUTO ||
                *options->delimiter || reader_has_columns(in) || *options->graph;
    return told ? NULL : plain_delimiter(in->text);
}

unsigned reader_threads(const reader *in, size_t bytes) {
    enum { WORTH_A_THREAD = 8 }; /* tasks */
    size_t worth = bytes / in->limits.task_bytes / WORTH_A_THREAD;
    unsigned threads = worth < 2 ? 1 : machine_threads(in->options.threads);
    return worth < 2 ? 1 : (unsigned)MIN(worth, threads);
}

bool reader_share(reader *in, unsigned threads, team_body body, void *context) {
    bugge_options unlimited = {.trace = in->options.trace};
    if (team_run(&unlimited, threads, "read", body, context, NULL) != BUGGE_OK) {
        reader_no_memory(in);
    }
    return in->status == BUGGE_OK;
}

void reader_for(const reader *in, team *team, void (*task)(void *, size_t, unsigned), void *context,
                size_t count) {
    team_for(team, (team_job){.run = task,
                              .context = context,
                              .count = count,
                              .seconds = in->limits.task_seconds * (double)count,
                              .name = "read"});
}

bool reader_report(reader *in) {
    if (!in->options.progress) {
        return true;
    }
    in->progress.seconds = machine_seconds() - in->started;
    if (!in->options.progress(&in->progress, in->options.progress_context)) {
        error_set_stop(in->error, BUGGE_STOP_REQUEST, in->label);
        in->status = BUGGE_STOPPED;
        return false;
    }
    return true;
}

static void drop_tables(reader *in) {
    name_index_free(&in->index);
    free(in->by_number);
    in->by_number = NULL;
    in->number_bound = 0;
}

bool reader_begin_graph(reader *in) {
    drop_tables(in);
    names_free(&in->names);
    in->edges.count = 0;
    /* Linear in the text, and only the pages that ids fall on are ever touched. */
    size_t bound = (size_t)(in->end - in->text) / 4;
    in->by_number = pages_sparse(bound, sizeof *in->by_number);
    in->number_bound = in->by_number ? bound : 0;
    return in->by_number || reader_no_memory(in);
}

/* Where `by_number` keeps the name, or NULL. "007" is a name of its own, not a number. */
static uint32_t *number_slot(const reader *in, field name) {
    uint64_t number = 0;
    bool plain = field_whole(name, &number) && (name.length == 1 || name.text[0] != '0');
    return plain && number < in->number_bound ? &in->by_number[number] : NULL;
}

uint32_t reader_find(const reader *in, field name) {
    const uint32_t *slot = number_slot(in, name);
    return slot ? *slot - 1 : name_index_find(&in->index, &in->names, name.text, name.length);
}

/* `slot` is the name's number_slot. NO_NAME when memory runs out. */
static uint32_t intern(reader *in, uint32_t *slot, field name) {
    if (!slot) {
        return name_index_intern(&in->index, &in->names, name.text, name.length);
    }
    if (!*slot && names_add(&in->names, name.text, name.length)) {
        *slot = (uint32_t)in->names.starts.count;
    }
    return *slot - 1;
}

bool spell_name(byte_array *buffer, char side, field *name) {
    if (!side && !name->quoted) {
        return true;
    }
    if (!ARRAY_RESERVE(*buffer, name->length + 1)) {
        return false;
    }
    char *copy = buffer->items;
    size_t length = side != '\0';
    copy[0] = side;
    for (size_t i = 0; i < name->length; i++) {
        copy[length++] = name->text[i];
        i += name->quoted && name->text[i] == '"';
    }
    *name = field_of(copy, length);
    return true;
}

uint32_t reader_side_vertex(reader *in, const char *at, char side, field name) {
    if (!spell_name(&in->scratch, side, &name)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    if (name.length > NAME_MAX_LENGTH) {
        reader_refuse(in, at, "a name is longer than the limit of %u bytes", NAME_MAX_LENGTH);
        return NO_NAME;
    }
    uint32_t vertex = intern(in, number_slot(in, name), name);
    if (vertex == NO_NAME) {
        reader_no_memory(in);
    } else if (vertex >= GRAPH_MAX_VERTICES) {
        reader_refuse(in, at, "there are more vertices than the limit of %u", GRAPH_MAX_VERTICES);
        return NO_NAME;
    }
    return vertex;
}

uint32_t reader_vertex(reader *in, const char *at, field name) {
    return reader_side_vertex(in, at, '\0', name);
}

bool reader_vertices(reader *in, const name_list *names, uint32_t *vertices) {
    enum { BATCH = 32 }; /* whose cache misses overlap */
    for (uint32_t first = 0; first < names->starts.count; first += BATCH) {
        uint32_t count = (uint32_t)MIN(BATCH, names->starts.count - first);
        uint32_t *slots[BATCH] = {0};
        for (uint32_t i = 0; i < count; i++) {
            field name = name_field(names, first + i);
            slots[i] = number_slot(in, name);
            if (slots[i]) {
                prefetch(slots[i]);
            } else {
                name_index_prefetch(&in->index, name.text, name.length);
            }
        }
        for (uint32_t i = 0; i < count; i++) {
            vertices[first + i] = intern(in, slots[i], name_field(names, first + i));
            if (vertices[first + i] == NO_NAME) {
                return reader_no_memory(in);
            }
        }
    }
    return true;
}

bool reader_check_vertices(reader *in, const char *at, uint64_t declared) {
    uint64_t most = in->limits.unlisted_vertices + (uint64_t)(in->end - in->text);
    most = MIN(most, GRAPH_MAX_VERTICES);
    return declared <= most ||
           reader_refuse(in, at,
                         "declares %" PRIu64 " vertices, past the limit of %" PRIu64
                         " for a file of this size",
                         declared, most);
}

bool reader_link(reader *in, uint32_t source, uint32_t target, bool two_way) {
    if (source == NO_NAME || target == NO_NAME) {
        return false;
    }
    if (in->edges.count >= GRAPH_MAX_EDGES) {
        return reader_refuse(in, NULL, "has more edges than the limit of %u", GRAPH_MAX_EDGES);
    }
    two_way = two_way && reader_adds_opposite(in, (bugge_edge){source, target});
    if (!PAGES_RESERVE(in->edges, in->edges.count + 2)) {
        return reader_no_memory(in);
    }
    in->edges.items[in->edges.count++] = (bugge_edge){source, target};
    if (two_way) {
        in->edges.items[in->edges.count++] = (bugge_edge){target, source};
    }
    return true;
}

void reader_drop_text(reader *in) {
    drop_tables(in);
    free(in->bytes.items);
    free(in->scratch.items);
    in->bytes = in->scratch = (byte_array){0};
    in->text = in->end = NULL;
}

void reader_free(reader *in) {
    reader_drop_text(in);
    names_free(&in->names);
    free(in->edges.items);
    column_free(&in->labels[OF_VERTICES]);
    column_free(&in->labels[OF_EDGES]);
    column_free(&in->graphs);
    column_free(&in->classes);
}
