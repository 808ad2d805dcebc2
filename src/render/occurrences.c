#include "render/occurrences.h"

#include "base/status.h"
#include "render/json.h"
#include "render/phrase.h"
#include "render/picture.h"
#include "render/sheet.h"
#include "render/use.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const bugge_model *model;
    const rule_selection *chosen;
    model_history history;
    palette colours;
    uint32_t id;
    ARRAY(uint32_t) steps; /* those to list */
} use_list;

static rule_use use_at(const use_list *list, size_t index) {
    return (rule_use){list->model, &list->history, &list->colours, list->steps.items[index]};
}

/* In points. */
enum { MARGIN = 12, LINE = 16, INDENT = 100, CHARACTER_WIDTH = 8 };

/* Counts the lines under the picture, and estimates the longest. */
static uint64_t measure_svg(const use_list *list, size_t *characters) {
    uint64_t lines = 0;
    for (size_t u = 0; u < list->steps.count; u++) {
        rule_use use = use_at(list, u);
        lines += use_size(use) + use_step(use)->edit_count + 1 +
                 collection_given(&list->model->collection);
        *characters = MAX(*characters, use_width(use));
    }
    return lines;
}

static void write_svg_use(FILE *stream, rule_use use, uint64_t *y) {
    unsigned size = use_size(use);
    *y += LINE;
    fprintf(stream, "<text x=\"%d\" y=\"%" PRIu64 "\" fill=\"#666\">step %" PRIu32, MARGIN, *y,
            use.step);
    use_write_graph(stream, use, TEXT_MARKUP);
    fputs("</text>\n", stream);
    *y += collection_given(&use.model->collection) ? LINE : 0;
    for (uint32_t line = 0; line < size + use_step(use)->edit_count; line++, *y += LINE) {
        fprintf(stream, "<text x=\"%d\" y=\"%" PRIu64 "\"%s>", INDENT, *y,
                line < size ? "" : " fill=\"#d62728\"");
        if (line < size) {
            use_write_member(stream, use, line, TEXT_MARKUP);
        } else {
            use_write_edit(stream, use, line - size, TEXT_MARKUP);
        }
        fputs("</text>\n", stream);
    }
}

static bugge_status write_svg(FILE *stream, const use_list *list, bugge_error *error) {
    picture *drawing = NULL;
    bugge_status status = pictures_make(list->model, &list->id, 1, &drawing, error);
    if (status == BUGGE_OK) {
        rule_caption caption = caption_for_rule(list->chosen, list->id);
        size_t characters = strlen(caption.first);
        uint64_t lines = measure_svg(list, &characters);
        uint64_t y = (uint64_t)drawing->height + 2 * MARGIN + LINE;
        sheet_open(stream, INDENT + MAX(CHARACTER_WIDTH * characters, (size_t)drawing->width),
                   y + (lines + 1) * LINE);
        picture_write(stream, drawing, "x=\"12\" y=\"12\"");
        fprintf(stream, "\n<text x=\"%d\" y=\"%" PRIu64 "\">", MARGIN, y);
        text_write(stream, caption.first, TEXT_MARKUP);
        fputs("</text>\n", stream);
        y += LINE;
        for (size_t u = 0; u < list->steps.count; u++) {
            write_svg_use(stream, use_at(list, u), &y);
        }
        fputs("</svg>\n", stream);
    }
    free(drawing);
    return status;
}

static void write_each(FILE *stream, const use_list *list, void (*write)(FILE *, rule_use),
                       const char *separator) {
    for (size_t u = 0; u < list->steps.count && !ferror(stream); u++) {
        fputs(u ? separator : "", stream);
        write(stream, use_at(list, u));
    }
}

static void write_text(FILE *stream, const use_list *list) {
    rule_caption caption = caption_for_rule(list->chosen, list->id);
    fprintf(stream, "%s, %s\nOne vertex becomes ", caption.first, caption.second);
    rule_write_words(stream, &list->model->rules[list->id], list->model->info.undirected,
                     TEXT_TERMINAL);
    fputs("\n\n", stream);
    write_each(stream, list, use_write_text, "");
    uint64_t unlisted = list->chosen->rules[list->id].frequency - list->steps.count;
    if (unlisted) {
        fprintf(stream, "and %s\n", text_counted(unlisted, "more use").text);
    }
}

static bugge_status write_uses(FILE *stream, const use_list *list, uint64_t format,
                               bugge_error *error) {
    switch (format) {
    case FORMAT_SVG:
        return write_svg(stream, list, error);
    case FORMAT_DOT:
        write_each(stream, list, use_write_dot, "");
        break;
    case FORMAT_CSV:
        fputs("step,role,position,name,size,from_step,target,target_size,target_from_step", stream);
        fputs(list->model->labels.edge_attribute ? ",before,after" : "", stream);
        fputs(collection_given(&list->model->collection) ? ",graph,class\n" : "\n", stream);
        write_each(stream, list, use_write_csv, "");
        break;
    case FORMAT_JSON:
        fputs("{\"rule\": {", stream);
        json_write_rule_fields(stream, list->id, &list->chosen->rules[list->id]);
        json_write_rule_evidence(stream, list->id, list->chosen->evidence);
        fputs("},\n \"occurrences\": [", stream);
        write_each(stream, list, use_write_json, ",");
        fputs("\n]}\n", stream);
        break;
    default:
        write_text(stream, list);
    }
    return BUGGE_OK;
}

bugge_status occurrences_write(const rule_selection *chosen, const bugge_options *options,
                               FILE *stream, bugge_error *error) {
    const bugge_model *model = chosen->model;
    bugge_status status = selection_check_id(model, options->occurrences, error);
    if (status != BUGGE_OK) {
        return status;
    }
    use_list list = {.model = model, .chosen = chosen, .id = (uint32_t)options->occurrences};
    bool ok = history_recover(model, &list.history) && palette_choose(model, &list.colours);
    for (uint32_t s = (uint32_t)chosen->first;
         ok && s < chosen->first + chosen->steps && list.steps.count < options->top; s++) {
        ok = model->steps.items[s].rule != list.id || ARRAY_PUSH(list.steps, s);
    }
    status = ok ? write_uses(stream, &list, options->format, error) : FAIL_NO_MEMORY(error);
    history_free(&list.history);
    free(list.steps.items);
    return status;
}
