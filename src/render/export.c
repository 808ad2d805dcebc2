/* The whole derivation as JSON, with one rule or step to a line. */
#include "base/status.h"
#include "evidence/evidence.h"
#include "model/model.h"
#include "render/json.h"
#include "render/text.h"

#include <inttypes.h>

static void write_set(FILE *stream, const char *before, const bugge_model *model, uint32_t set) {
    fputs(before, stream);
    json_write_label_set(stream, set == NO_LABEL ? NULL : &model->labels.sets[set], false);
}

static void write_sets(FILE *stream, const char *key, const bugge_model *model,
                       const uint32_t *sets, size_t count) {
    fprintf(stream, ",\n \"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        write_set(stream, i ? ", " : "", model, sets[i]);
    }
    fputc(']', stream);
}

static void write_edit_labels(FILE *stream, const bugge_model *model, const model_step *step) {
    fputs(", \"edit_labels\": [", stream);
    for (uint32_t e = 0; e < step->edit_count; e++) {
        edit_labels sets = model->edit_labels.items[step->first_edit + e];
        write_set(stream, e ? ", {\"before\": " : "{\"before\": ", model, sets.before);
        write_set(stream, ", \"after\": ", model, sets.after);
        fputc('}', stream);
    }
    fputc(']', stream);
}

static void write_labels(FILE *stream, const bugge_model *model) {
    const label_table *table = &model->labels;
    if (table->vertex_attribute) {
        fputs(",\n \"vertex_attribute\": ", stream);
        json_write_string(stream, table->vertex_attribute);
        fputs(",\n \"labels\": [", stream);
        for (uint32_t v = 0; v < model->info.vertices; v++) {
            fputs(v ? ", " : "", stream);
            json_write_string(stream,
                              names_get(&table->vertex_texts, model->vertex_labels.items[v]));
        }
        fputc(']', stream);
    }
    if (table->edge_attribute) {
        fputs(",\n \"edge_attribute\": ", stream);
        json_write_string(stream, table->edge_attribute);
        write_sets(stream, "self_loop_labels", model, model->loop_labels.items,
                   model->loop_labels.count);
        write_sets(stream, "remainder_labels", model, model->remainder_labels.items,
                   model->remainder_labels.count);
    }
}

/* "graphs" has their names, "graph_of" a place there by vertex, and "classes" a text by graph. */
static void write_collection(FILE *stream, const bugge_model *model) {
    const collection *all = &model->collection;
    if (!collection_given(all)) {
        return;
    }
    fputs(",\n \"graphs\": [", stream);
    for (uint32_t graph = 0; graph < collection_size(all); graph++) {
        fputs(graph ? ", " : "", stream);
        json_write_string(stream, collection_name(all, graph));
    }
    fputs("],\n \"classes\": [", stream);
    for (uint32_t graph = 0; graph < collection_size(all); graph++) {
        fputs(graph ? ", " : "", stream);
        if (collection_class(all, graph)) {
            json_write_string(stream, collection_class(all, graph));
        } else {
            fputs("null", stream);
        }
    }
    fputs("],\n \"graph_of\": ", stream);
    json_write_numbers(stream, all->graph_of, model->info.vertices);
}

static void write_step(FILE *stream, const bugge_model *model, const model_step *step) {
    const uint32_t *members = model->members.items + step->first_member;
    fprintf(stream, "{\"rule\": %" PRIu32 ", \"members\": ", step->rule);
    json_write_numbers(stream, members, model->rules[step->rule].size);
    fprintf(stream, ", \"into\": %" PRIu32 ", \"edits\": ", members[step->into]);
    json_write_edges(stream, step->edit_count ? model->edits.items + step->first_edit : NULL,
                     step->edit_count);
    if (model->labels.edge_attribute) {
        write_edit_labels(stream, model, step);
    }
    fputc('}', stream);
}

bugge_status bugge_model_export(const bugge_model *model, FILE *stream, bugge_error *error) {
    const bugge_evidence *evidence = NULL;
    bugge_status status = evidence_for_view(model, NULL, NULL, &evidence, error);
    if (status != BUGGE_OK) {
        return status;
    }
    fprintf(stream, "{\"version\": 1,\n \"undirected\": %s,\n \"vertices\": [",
            model->info.undirected ? "true" : "false");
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
        json_write_rule_evidence(stream, id, evidence);
        fputc('}', stream);
    }
    fputs("],\n \"steps\": [", stream);
    for (size_t s = 0; s < model->steps.count && !ferror(stream); s++) {
        fputs(s ? ",\n  " : "\n  ", stream);
        write_step(stream, model, &model->steps.items[s]);
    }
    fputs("],\n \"remainder\": ", stream);
    json_write_edges(stream, model->remainder.items, model->remainder.count);
    write_labels(stream, model);
    write_collection(stream, model);
    fprintf(stream, ",\n \"evidence\": {\"degrees\": %s, \"grammar\": %s, \"bits\": %s}}\n",
            text_decimal(evidence->degrees).text, text_decimal(evidence->grammar).text,
            text_decimal(evidence->bits).text);
    return stream_status(stream, error);
}
