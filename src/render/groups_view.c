/* A row for each input vertex: its group, and the first step that held it. */
#include "base/status.h"
#include "model/model.h"
#include "render/json.h"
#include "render/text.h"
#include "render/use.h"
#include "rule/words.h"
#include "write/graph_write.h"

#include <inttypes.h>
#include <string.h>

enum { GROUP, SIZE, STEP, RULE, POSITION, GRAPH, CLASS }; /* the last two only for a collection */
enum { WIDEST_NAME = 32 };                                /* a longer one pushes its row aside */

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

/* The last cells, if there are more than the fixed ones, are the graph and its class. */
static void write_text_row(const listing *list, const char *const *cells, const int *widths) {
    FILE *stream = list->stream;
    for (int i = 0; i < 2; i++) {
        text_write(stream, cells[i], TEXT_TERMINAL);
        fprintf(stream, "%*s", 2 + MAX(0, widths[0] - characters_in(cells[i])), "");
    }
    fprintf(stream, "%10s  %9s  %6s  %8s", cells[2], cells[3], cells[4], cells[5]);
    for (size_t i = 1 + GRAPH; i <= list->column_count; i++) {
        int padding = i > 1 + GRAPH ? MAX(0, widths[1] - characters_in(cells[i - 1])) : 0;
        fprintf(stream, "%*s", 2 + padding, "");
        text_write(stream, *cells[i] ? cells[i] : "-", TEXT_TERMINAL);
    }
    fputc('\n', stream);
}

static int column_width(const char *heading, const name_list *names) {
    int width = characters_in(heading);
    for (uint32_t i = 0; names && i < names->starts.count; i++) {
        width = MAX(width, characters_in(names_get(names, i)));
    }
    return MIN(width, WIDEST_NAME);
}

/* A person looks for a group's members, so they come together, the largest group first. */
static bugge_status write_text(const listing *list, const bugge_groups_info *groups,
                               bugge_error *error) {
    row_key *rows = array_alloc(groups->vertices, sizeof *rows);
    if (!rows) {
        return FAIL_NO_MEMORY(error);
    }
    const int widths[] = {column_width("group", list->names),
                          column_width("graph", list->columns[GRAPH].texts)};
    for (uint32_t v = 0; v < groups->vertices; v++) {
        rows[v] = (row_key){groups->size[v], groups->group[v], v};
    }
    qsort(rows, groups->vertices, sizeof *rows, compare_rows);
    const char *cells[1 + LISTING_MAX_COLUMNS] = {"name"};
    for (size_t i = 0; i < list->column_count; i++) {
        cells[1 + i] = list->columns[i].name;
    }
    write_text_row(list, cells, widths);
    for (const row_key *row = rows; row < rows + groups->vertices && !ferror(list->stream); row++) {
        number_text room[LISTING_MAX_COLUMNS];
        cells[0] = names_get(list->names, row->vertex);
        for (size_t i = 0; i < list->column_count; i++) {
            cells[1 + i] = listing_value(&list->columns[i], row->vertex, &room[i]);
        }
        char letter[] = {position_letter(groups->position[row->vertex]), '\0'};
        cells[1 + POSITION] = letter;
        if (groups->step[row->vertex] == UINT32_MAX) {
            cells[1 + STEP] = cells[1 + RULE] = cells[1 + POSITION] = "-";
        }
        write_text_row(list, cells, widths);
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
        for (size_t i = 0; i < list->column_count; i++) {
            number_text room;
            const char *value = listing_value(&list->columns[i], v, &room);
            fprintf(stream, ", \"%s\": ", list->columns[i].name);
            if (list->columns[i].texts && (*value || i != CLASS)) {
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

/* Points `names` to such a copy, unless it is NULL. `room` holds the longest name and two bytes. */
static bool guard(const name_list **names, bool (*needs)(const char *), name_list *guarded,
                  char *room) {
    bool fine = true;
    for (uint32_t i = 0; fine && *names && i < (*names)->starts.count; i++) {
        const char *own = names_get(*names, i);
        (void)snprintf(room, NAME_MAX_LENGTH + 2, "%s%s", needs(own) ? "'" : "", own);
        fine = names_add(guarded, room, strlen(room));
    }
    *names = *names ? guarded : NULL;
    return fine;
}

/* Like the other views, this one is for spreadsheets, which must not run a name as a formula. */
static bugge_status write_csv(listing list, const bugge_options *options, bugge_error *error) {
    name_list guarded[3] = {0};
    char *room = array_alloc(NAME_MAX_LENGTH + 2, 1);
    bool fine = room && guard(&list.names, text_needs_apostrophe, &guarded[0], room) &&
                guard(&list.columns[GRAPH].texts, text_needs_apostrophe, &guarded[1], room) &&
                guard(&list.columns[CLASS].texts, class_needs_apostrophe, &guarded[2], room);
    list.columns[GROUP].texts = list.names;
    bugge_status status =
        fine ? listing_write(&list, &LISTING_CSV_VERTICES, options, error) : FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < COUNT_OF(guarded); i++) {
        names_free(&guarded[i]);
    }
    free(room);
    return status;
}

static bugge_status write_on_graph(const bugge_model *model, const listing *list,
                                   bugge_options *options, bugge_error *error) {
    bugge_graph *graph = NULL;
    options->at = OPTION_UNSET;
    bugge_status status = bugge_model_decode_with(model, options, &graph, error);
    if (status == BUGGE_OK) {
        status =
            graph_write(graph, list->columns, list->column_count, options, list->stream, error);
    }
    bugge_graph_free(graph);
    return status;
}

static bugge_status write_groups(const bugge_model *model, const bugge_groups_info *groups,
                                 bugge_options *options, FILE *stream, bugge_error *error) {
    listing list = {stream, &model->names, .column_count = GRAPH,
                    .columns = {[GROUP] = {"group", groups->group, &model->names, NULL},
                                [SIZE] = {"group_size", groups->size, NULL, NULL},
                                [STEP] = {"step", groups->step, NULL, NULL},
                                [RULE] = {"rule", groups->rule, NULL, NULL},
                                [POSITION] = {"position", groups->position, NULL, NULL}}};
    listing_add_collection(&list, &model->collection);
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
