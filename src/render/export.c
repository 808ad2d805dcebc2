/* The whole derivation as JSON, with one rule or step to a line. */
#include "base/status.h"
#include "model/model.h"
#include "render/json.h"

#include <inttypes.h>

static void write_step(FILE *stream, const bugge_model *model, const model_step *step) {
    const uint32_t *members = model->members.items + step->first_member;
    fprintf(stream, "{\"rule\": %" PRIu32 ", \"members\": ", step->rule);
    json_write_numbers(stream, members, model->rules[step->rule].size);
    fprintf(stream, ", \"into\": %" PRIu32 ", \"edits\": ", members[step->into]);
    json_write_edges(stream, step->edit_count ? model->edits.items + step->first_edit : NULL,
                     step->edit_count);
    fputc('}', stream);
}

bugge_status bugge_model_export(const bugge_model *model, FILE *stream, bugge_error *error) {
    fputs("{\"version\": 1,\n \"vertices\": [", stream);
    for (uint32_t v = 0; v < model->info.vertices; v++) {
        fputs(v ? ", " : "", stream);
        json_write_string(stream, names_get(&model->names, v));
    }
    fputs("],\n \"self_loops\": ", stream);
    json_write_numbers(stream, model->self_loops.items, model->self_loops.count);
    fputs(",\n \"rules\": [", stream);
    for (uint32_t id = 0; id < model->info.rules; id++) {
        fputs(id ? ",\n  {" : "\n  {", stream);
        json_write_rule_fields(stream, id, &model->rules[id]);
        fputc('}', stream);
    }
    fputs("],\n \"steps\": [", stream);
    for (size_t s = 0; s < model->steps.count && !ferror(stream); s++) {
        fputs(s ? ",\n  " : "\n  ", stream);
        write_step(stream, model, &model->steps.items[s]);
    }
    fputs("],\n \"remainder\": ", stream);
    json_write_edges(stream, model->remainder.items, model->remainder.count);
    fputs("}\n", stream);
    return stream_status(stream, error);
}
