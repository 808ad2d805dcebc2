/* What the page's script needs to follow a vertex through the steps:
 *
 *   {"best": STEPS, "all": [VERTICES, STEPS], "steps": [[RULE, INTO, MEMBER...]...], "rest":
 * [VERTEX...]}
 *
 * A VERTEX is a name, or [name, label], or in a collection [name, label or null, GRAPH]. A GRAPH is
 * [name] or [name, class] the first time, and its number later. Vertices are numbered as they
 * appear, so a MEMBER is a VERTEX the first time and that number later. The steps are a prefix of
 * the model's, and "rest" is the vertices that they do not hold. Both end early if they do not fit.
 */
#include "report/parts.h"

#include "render/json.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    FILE *stream;
    const bugge_model *model;
    long limit;
    uint32_t *numbers; /* by vertex: one more than its number, or 0 if it has not appeared */
    uint32_t count;
    uint32_t *graph_numbers; /* likewise */
    uint32_t graph_count;
} lookup;

static const char *label_of(const bugge_model *model, uint32_t vertex) {
    return model->labels.vertex_attribute
               ? names_get(&model->labels.vertex_texts, model->vertex_labels.items[vertex])
               : NULL;
}

/* Whether those vertices fit even if every byte of theirs needs an escape. */
static bool has_room(const lookup *data, const uint32_t *vertices, size_t count) {
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++) {
        const char *label = label_of(data->model, vertices[i]);
        bytes += strlen(names_get(&data->model->names, vertices[i])) + (label ? strlen(label) : 0);
        const collection *all = &data->model->collection;
        uint32_t graph = collection_graph_of(all, vertices[i]);
        const char *class = collection_class(all, graph);
        bytes += collection_given(all) ? strlen(collection_name(all, graph)) : 0;
        bytes += class ? strlen(class) : 0;
    }
    return ftell(data->stream) + (long)(bytes * strlen("\\u0000")) < data->limit;
}

static void write_graph(lookup *data, uint32_t graph) {
    if (data->graph_numbers[graph]) {
        fprintf(data->stream, ",%" PRIu32, data->graph_numbers[graph] - 1);
        return;
    }
    data->graph_numbers[graph] = ++data->graph_count;
    const collection *all = &data->model->collection;
    fputs(",[", data->stream);
    json_write_string(data->stream, collection_name(all, graph));
    if (collection_class(all, graph)) {
        fputc(',', data->stream);
        json_write_string(data->stream, collection_class(all, graph));
    }
    fputc(']', data->stream);
}

static void write_vertex(lookup *data, uint32_t vertex) {
    if (data->numbers[vertex]) {
        fprintf(data->stream, "%" PRIu32, data->numbers[vertex] - 1);
        return;
    }
    data->numbers[vertex] = ++data->count;
    const char *label = label_of(data->model, vertex);
    const collection *all = &data->model->collection;
    bool listed = label || collection_given(all);
    fputs(listed ? "[" : "", data->stream);
    json_write_string(data->stream, names_get(&data->model->names, vertex));
    if (label) {
        fputc(',', data->stream);
        json_write_string(data->stream, label);
    }
    if (collection_given(all)) {
        fputs(label ? "" : ",null", data->stream);
        write_graph(data, all->graph_of[vertex]);
    }
    fputs(listed ? "]" : "", data->stream);
}

static void write_steps(lookup *data) {
    const bugge_model *model = data->model;
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        uint32_t size = model->rules[step->rule].size;
        if (!has_room(data, members, size)) {
            return;
        }
        fprintf(data->stream, "%s[%" PRIu32 ",%u", s ? "," : "", step->rule, (unsigned)step->into);
        for (uint32_t i = 0; i < size; i++) {
            fputc(',', data->stream);
            write_vertex(data, members[i]);
        }
        fputc(']', data->stream);
    }
}

static void write_rest(lookup *data) {
    uint32_t held = data->count;
    for (uint32_t v = 0; v < data->model->info.vertices && ftell(data->stream) < data->limit; v++) {
        if (!data->numbers[v] && has_room(data, &v, 1)) {
            fputs(data->count > held ? "," : "", data->stream);
            write_vertex(data, v);
        }
    }
}

bool lookup_write_data(FILE *stream, const bugge_model *model, long budget) {
    const bugge_model_info *info = &model->info;
    lookup data = {.stream = stream,
                   .model = model,
                   .limit = ftell(stream) + budget,
                   .numbers = array_zeroed(info->vertices, sizeof *data.numbers),
                   .graph_numbers =
                       array_zeroed(collection_size(&model->collection), sizeof(uint32_t))};
    if (!data.numbers || !data.graph_numbers) {
        free(data.numbers);
        free(data.graph_numbers);
        return false;
    }
    fprintf(stream, "{\"best\":%" PRIu64 ",\"all\":[%" PRIu32 ",%" PRIu64 "],\"steps\":[",
            model_best_prefix(model), info->vertices, info->steps);
    write_steps(&data);
    fputs("],\"rest\":[", stream);
    write_rest(&data);
    fputs("]}", stream);
    free(data.numbers);
    free(data.graph_numbers);
    return true;
}
