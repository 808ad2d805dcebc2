/* A row for each input vertex: its group, and the first step that held it. */
#include "base/status.h"
#include "model/model.h"
#include "render/json.h"
#include "render/text.h"
#include "rule/words.h"
#include "write/graph_write.h"

#include <inttypes.h>
#include <string.h>

enum { GROUP, SIZE, STEP, RULE, POSITION, COLUMN_COUNT };
enum { WIDEST_NAME = 32 }; /* a longer one pushes its row aside */

typedef struct {
    uint32_t size, group, vertex;
} row_key;

static int compare_rows(const void *left, const void *right) {
    const row_key *a = left;
    const row_key *b = right;
    if (a->size != b->size) {
        return a->size > b->size ? -1 : 1;
    }
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

static int characters_in(const char *text) {
    int count = 0;
    for (; *text; text++) {
        count += (*text & 0xC0) != 0x80;
    }
    return count;
}

static void write_text_row(FILE *stream, const char *const *cells, int width) {
    for (int i = 0; i < 2; i++) {
        text_write(stream, cells[i], TEXT_TERMINAL);
        fprintf(stream, "%*s", 2 + MAX(0, width - characters_in(cells[i])), "");
    }
    fprintf(stream, "%10s  %9s  %6s  %8s\n", cells[2], cells[3], cells[4], cells[5]);
}

/* A person looks for a group's members, so they come together, the largest group first. */
static bugge_status write_text(const listing *list, const bugge_groups_info *groups,
                               bugge_error *error) {
    row_key *rows = array_alloc(groups->vertices, sizeof *rows);
    if (!rows) {
        return FAIL_NO_MEMORY(error);
    }
    int width = (int)strlen("group");
    for (uint32_t v = 0; v < groups->vertices; v++) {
        rows[v] = (row_key){groups->size[v], groups->group[v], v};
        width = MAX(width, characters_in(names_get(list->names, v)));
    }
    width = MIN(width, WIDEST_NAME);
    qsort(rows, groups->vertices, sizeof *rows, compare_rows);
    const char *cells[1 + COLUMN_COUNT] = {"name"};
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        cells[1 + i] = list->columns[i].name;
    }
    write_text_row(list->stream, cells, width);
    for (const row_key *row = rows; row < rows + groups->vertices && !ferror(list->stream); row++) {
        number_text room[COLUMN_COUNT];
        cells[0] = names_get(list->names, row->vertex);
        for (size_t i = 0; i < COLUMN_COUNT; i++) {
            cells[1 + i] = listing_value(&list->columns[i], row->vertex, &room[i]);
        }
        char letter[] = {position_letter(groups->position[row->vertex]), '\0'};
        cells[1 + POSITION] = letter;
        if (groups->step[row->vertex] == UINT32_MAX) {
            cells[1 + STEP] = cells[1 + RULE] = cells[1 + POSITION] = "-";
        }
        write_text_row(list->stream, cells, width);
    }
    free(rows);
    fprintf(list->stream, "%s after %s\n", text_counted(groups->groups, "group").text,
            text_counted(groups->steps, "step").text);
    return stream_status(list->stream, error);
}

static bugge_status write_json(const listing *list, const bugge_groups_info *groups,
                               bugge_error *error) {
    FILE *stream = list->stream;
    fprintf(stream, "{\"steps\": %" PRIu64 ", \"groups\": %" PRIu32 ", \"vertices\": [",
            groups->steps, groups->groups);
    for (uint32_t v = 0; v < groups->vertices && !ferror(stream); v++) {
        fputs(v ? ",\n  {\"name\": " : "\n  {\"name\": ", stream);
        json_write_string(stream, names_get(list->names, v));
        for (size_t i = 0; i < COLUMN_COUNT; i++) {
            number_text room;
            const char *value = listing_value(&list->columns[i], v, &room);
            fprintf(stream, ", \"%s\": ", list->columns[i].name);
            if (list->columns[i].texts) {
                json_write_string(stream, value);
            } else {
                fputs(*value ? value : "null", stream);
            }
        }
        fputc('}', stream);
    }
    fputs("]}\n", stream);
    return stream_status(stream, error);
}

/* Like the other views, this one is for spreadsheets, which must not run a name as a formula. */
static bugge_status write_csv(listing list, const bugge_options *options, bugge_error *error) {
    name_list guarded = {0};
    char *name = array_alloc(NAME_MAX_LENGTH + 2, 1);
    bool fine = name;
    for (uint32_t v = 0; fine && v < list.names->starts.count; v++) {
        const char *own = names_get(list.names, v);
        (void)snprintf(name, NAME_MAX_LENGTH + 2, "%s%s", text_needs_apostrophe(own) ? "'" : "",
                       own);
        fine = names_add(&guarded, name, strlen(name));
    }
    list.names = list.columns[GROUP].texts = &guarded;
    bugge_status status =
        fine ? listing_write(&list, &LISTING_CSV_VERTICES, options, error) : FAIL_NO_MEMORY(error);
    names_free(&guarded);
    free(name);
    return status;
}

static bugge_status write_on_graph(const bugge_model *model, const listing *list,
                                   bugge_options *options, bugge_error *error) {
    bugge_graph *graph = NULL;
    options->at = OPTION_UNSET;
    bugge_status status = bugge_model_decode_with(model, options, &graph, error);
    if (status == BUGGE_OK) {
        status = graph_write(graph, list->columns, COLUMN_COUNT, options, list->stream, error);
    }
    bugge_graph_free(graph);
    return status;
}

static bugge_status write_groups(const bugge_model *model, const bugge_groups_info *groups,
                                 bugge_options *options, FILE *stream, bugge_error *error) {
    listing list = {stream, &model->names, .column_count = COLUMN_COUNT,
                    .columns = {[GROUP] = {"group", groups->group, &model->names},
                                [SIZE] = {"group_size", groups->size, NULL},
                                [STEP] = {"step", groups->step, NULL},
                                [RULE] = {"rule", groups->rule, NULL},
                                [POSITION] = {"position", groups->position, NULL}}};
    if (options->output_format == OUTPUT_GRAPHML || options->output_format == OUTPUT_GML) {
        return write_on_graph(model, &list, options, error);
    }
    switch (options->format) {
    case FORMAT_TEXT:
        return write_text(&list, groups, error);
    case FORMAT_JSON:
        return write_json(&list, groups, error);
    case FORMAT_CSV:
        return write_csv(list, options, error);
    default:
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the --format of groups is text, csv or json");
    }
}

bugge_status bugge_model_show_groups(const bugge_model *model, const bugge_options *options,
                                     FILE *stream, bugge_error *error) {
    bugge_groups *groups = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = bugge_model_groups(model, &resolved, &groups, error);
    }
    if (status == BUGGE_OK) {
        status = write_groups(model, bugge_groups_describe(groups), &resolved, stream, error);
    }
    bugge_groups_free(groups);
    return status;
}
