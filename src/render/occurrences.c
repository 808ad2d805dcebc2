/* Every use of one rule, by the input's vertex names. A contracted group goes by the name of the
 * member that its step kept. */
#include "render/rules.h"

#include "base/status.h"
#include "render/json.h"
#include "render/picture.h"
#include "render/rule_dot.h"
#include "rule/words.h"

#include <inttypes.h>
#include <string.h>

/* A vertex as a step found it. */
typedef struct {
    uint32_t index;
    const char *name;
    uint32_t size; /* the input's vertices that it stands for */
    uint32_t step; /* that made it, or NO_STEP */
} named_vertex;

typedef struct {
    const char *action;
    named_vertex source, target;
} named_edit;

static const model_step *step_of(rule_use use) {
    return &use.model->steps.items[use.step];
}

static rule_key key_of(rule_use use) {
    return use.model->keys.items[step_of(use)->rule];
}

static const edit_history *history_of_edit(rule_use use, uint32_t index) {
    return &use.history->edits[step_of(use)->first_edit + index];
}

static named_vertex name_vertex(rule_use use, uint32_t vertex, uint32_t step) {
    return (named_vertex){vertex, names_get(&use.model->names, vertex),
                          history_group_size(use.history, step), step};
}

static named_vertex member_of(rule_use use, unsigned position) {
    uint64_t place = step_of(use)->first_member + position;
    return name_vertex(use, use.model->members.items[place], use.history->member_steps[place]);
}

static named_edit edit_of(rule_use use, uint32_t index) {
    const edit_history *edit = history_of_edit(use, index);
    named_vertex inside = member_of(use, edit->position);
    named_vertex outside = name_vertex(use, edit->outside, edit->outside_step);
    return (named_edit){edit->added ? "added" : "removed", edit->way == WAY_OUT ? inside : outside,
                        edit->way == WAY_OUT ? outside : inside};
}

static void write_vertex(FILE *stream, named_vertex vertex, text_medium medium) {
    text_write_name(stream, vertex.name, medium);
    if (vertex.step != NO_STEP) {
        fprintf(stream, "%s(group of %s from step %" PRIu32 ")", medium == TEXT_DOT ? "\\n" : " ",
                text_count(vertex.size).text, vertex.step);
    }
}

void use_write_member(FILE *stream, rule_use use, unsigned position, text_medium medium) {
    fprintf(stream, "%c = ", position_letter(position));
    write_vertex(stream, member_of(use, position), medium);
}

void use_write_edit(FILE *stream, rule_use use, uint32_t index, text_medium medium) {
    named_edit edit = edit_of(use, index);
    /* The member has been described already. */
    (history_of_edit(use, index)->way == WAY_OUT ? &edit.source : &edit.target)->step = NO_STEP;
    fprintf(stream, "%s ", edit.action);
    write_vertex(stream, edit.source, medium);
    text_write(stream, " -> ", medium);
    write_vertex(stream, edit.target, medium);
}

static void write_text(FILE *stream, rule_use use) {
    fprintf(stream, "step %" PRIu32 ": ", use.step);
    for (unsigned i = 0; i < key_of(use).size; i++) {
        fputs(i ? ", " : "", stream);
        use_write_member(stream, use, i, TEXT_TERMINAL);
    }
    for (uint32_t e = 0; e < step_of(use)->edit_count; e++) {
        fputs("\n    ", stream);
        use_write_edit(stream, use, e, TEXT_TERMINAL);
    }
    fputc('\n', stream);
}

static void write_json_vertex(FILE *stream, const char *before, named_vertex vertex) {
    fprintf(stream, "%s{\"name\": ", before);
    json_write_string(stream, vertex.name);
    fprintf(stream, ", \"size\": %" PRIu32 ", \"from_step\": ", vertex.size);
    fprintf(stream, vertex.step == NO_STEP ? "null}" : "%" PRIu32 "}", vertex.step);
}

static void write_json(FILE *stream, rule_use use) {
    fprintf(stream, "\n  {\"step\": %" PRIu32 ", \"members\": [", use.step);
    for (unsigned i = 0; i < key_of(use).size; i++) {
        write_json_vertex(stream, i ? ", " : "", member_of(use, i));
    }
    fputs("], \"into\": ", stream);
    json_write_string(stream, member_of(use, step_of(use)->into).name);
    fputs(", \"edits\": [", stream);
    for (uint32_t e = 0; e < step_of(use)->edit_count; e++) {
        named_edit edit = edit_of(use, e);
        fprintf(stream, "%s{\"action\": \"%s\"", e ? ", " : "", edit.action);
        write_json_vertex(stream, ", \"source\": ", edit.source);
        write_json_vertex(stream, ", \"target\": ", edit.target);
        fputc('}', stream);
    }
    fputs("]}", stream);
}

static void write_csv_vertex(FILE *stream, named_vertex vertex) {
    fputc(',', stream);
    text_write_csv(stream, vertex.name);
    fprintf(stream, vertex.step == NO_STEP ? ",%" PRIu32 "," : ",%" PRIu32 ",%" PRIu32, vertex.size,
            vertex.step);
}

static void write_csv(FILE *stream, rule_use use) {
    for (unsigned i = 0; i < key_of(use).size; i++) {
        fprintf(stream, "%" PRIu32 ",member,%c", use.step, position_letter(i));
        write_csv_vertex(stream, member_of(use, i));
        fputs(",,,\n", stream);
    }
    for (uint32_t e = 0; e < step_of(use)->edit_count; e++) {
        named_edit edit = edit_of(use, e);
        fprintf(stream, "%" PRIu32 ",%s,%c", use.step, edit.action,
                position_letter(history_of_edit(use, e)->position));
        write_csv_vertex(stream, edit.source);
        write_csv_vertex(stream, edit.target);
        fputc('\n', stream);
    }
}

static void write_dot_edit(FILE *stream, rule_use use, uint32_t index) {
    const edit_history *edit = history_of_edit(use, index);
    fprintf(stream, "  v%" PRIu32 " [color=gray, label=\"", edit->outside);
    write_vertex(stream, name_vertex(use, edit->outside, edit->outside_step), TEXT_DOT);
    char member = position_letter(edit->position);
    if (edit->way == WAY_OUT) {
        fprintf(stream, "\"];\n  %c -> v%" PRIu32, member, edit->outside);
    } else {
        fprintf(stream, "\"];\n  v%" PRIu32 " -> %c", edit->outside, member);
    }
    fprintf(stream, " [color=red, style=dashed, label=\" %s \"];\n", edit_of(use, index).action);
}

static void write_dot(FILE *stream, rule_use use) {
    fprintf(stream,
            "digraph step_%" PRIu32 " {\n"
            "  graph [label=\"Rule %" PRIu32 ", step %" PRIu32 "\", fontname=Helvetica];\n"
            "  node [shape=box, style=rounded, height=0.3, fontname=Helvetica, fontsize=10];\n"
            "  edge [arrowsize=0.6, fontname=Helvetica, fontsize=9];\n",
            use.step, step_of(use)->rule, use.step);
    for (unsigned i = 0; i < key_of(use).size; i++) {
        fprintf(stream, "  %c [label=\"", position_letter(i));
        use_write_member(stream, use, i, TEXT_DOT);
        fputs("\"];\n", stream);
    }
    rule_write_dot_edges(stream, key_of(use));
    for (uint32_t e = 0; e < step_of(use)->edit_count; e++) {
        write_dot_edit(stream, use, e);
    }
    fputs("}\n", stream);
}

typedef struct {
    const bugge_model *model;
    model_history history;
    uint32_t id;
    ARRAY(uint32_t) steps; /* those to list */
} listing;

static rule_use use_at(const listing *list, size_t index) {
    return (rule_use){list->model, &list->history, list->steps.items[index]};
}

/* In points. */
enum { MARGIN = 12, LINE = 16, INDENT = 100, CHARACTER_WIDTH = 8, GROUP_CHARACTERS = 40 };

static size_t shown_length(named_vertex vertex) {
    return MIN(strlen(vertex.name), TEXT_NAME_LIMIT) + 8 +
           (vertex.step == NO_STEP ? 0 : GROUP_CHARACTERS);
}

/* Counts the lines under the picture, and estimates the longest. */
static uint64_t measure_svg(const listing *list, size_t *characters) {
    uint64_t lines = 0;
    for (size_t u = 0; u < list->steps.count; u++) {
        rule_use use = use_at(list, u);
        lines += key_of(use).size + step_of(use)->edit_count + 1;
        for (unsigned i = 0; i < key_of(use).size; i++) {
            *characters = MAX(*characters, shown_length(member_of(use, i)));
        }
        for (uint32_t e = 0; e < step_of(use)->edit_count; e++) {
            named_edit edit = edit_of(use, e);
            *characters = MAX(*characters, shown_length(edit.source) + shown_length(edit.target));
        }
    }
    return lines;
}

static void write_svg_use(FILE *stream, rule_use use, uint64_t *y) {
    unsigned size = key_of(use).size;
    *y += LINE;
    fprintf(stream, "<text x=\"%d\" y=\"%" PRIu64 "\" fill=\"#666\">step %" PRIu32 "</text>\n",
            MARGIN, *y, use.step);
    for (uint32_t line = 0; line < size + step_of(use)->edit_count; line++, *y += LINE) {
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

static bugge_status write_svg(FILE *stream, const listing *list, bugge_error *error) {
    picture *drawing = NULL;
    bugge_status status = pictures_make(list->model, &list->id, 1, &drawing, error);
    if (status == BUGGE_OK) {
        rule_caption caption = caption_for_rule(list->model, list->id);
        size_t characters = strlen(caption.first);
        uint64_t lines = measure_svg(list, &characters);
        uint64_t y = (uint64_t)drawing->height + 2 * MARGIN + LINE;
        sheet_open(stream, INDENT + MAX(CHARACTER_WIDTH * characters, (size_t)drawing->width),
                   y + (lines + 1) * LINE);
        picture_write(stream, drawing, "x=\"12\" y=\"12\"",
                      rule_in_words(list->model->keys.items[list->id]).text);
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

static void write_each(FILE *stream, const listing *list, void (*write)(FILE *, rule_use),
                       const char *separator) {
    for (size_t u = 0; u < list->steps.count && !ferror(stream); u++) {
        fputs(u ? separator : "", stream);
        write(stream, use_at(list, u));
    }
}

static void write_text_listing(FILE *stream, const listing *list) {
    rule_caption caption = caption_for_rule(list->model, list->id);
    fprintf(stream, "%s, %s\nOne vertex becomes %s\n\n", caption.first, caption.second,
            rule_in_words(list->model->keys.items[list->id]).text);
    write_each(stream, list, write_text, "");
    uint64_t unlisted = list->model->rules[list->id].frequency - list->steps.count;
    if (unlisted) {
        fprintf(stream, "and %s\n", text_counted(unlisted, "more use").text);
    }
}

static bugge_status write_listing(FILE *stream, const listing *list, uint64_t format,
                                  bugge_error *error) {
    switch (format) {
    case FORMAT_SVG:
        return write_svg(stream, list, error);
    case FORMAT_DOT:
        write_each(stream, list, write_dot, "");
        break;
    case FORMAT_CSV:
        fputs("step,role,position,name,size,from_step,target,target_size,target_from_step\n",
              stream);
        write_each(stream, list, write_csv, "");
        break;
    case FORMAT_JSON:
        fputs("{\"rule\": {", stream);
        json_write_rule_fields(stream, list->id, &list->model->rules[list->id]);
        fputs("},\n \"occurrences\": [", stream);
        write_each(stream, list, write_json, ",");
        fputs("\n]}\n", stream);
        break;
    default:
        write_text_listing(stream, list);
    }
    return BUGGE_OK;
}

bugge_status occurrences_write(const bugge_model *model, const bugge_options *options, FILE *stream,
                               bugge_error *error) {
    if (options->occurrences >= model->info.rules) {
        return model->info.rules
                   ? FAIL(error, BUGGE_BAD_DATA,
                          "the model has no rule %" PRIu64 "; its ids run from 0 to %" PRIu32,
                          options->occurrences, model->info.rules - 1)
                   : FAIL(error, BUGGE_BAD_DATA, "the model has no rule %" PRIu64 ", nor any other",
                          options->occurrences);
    }
    listing list = {.model = model, .id = (uint32_t)options->occurrences};
    bool ok = history_recover(model, &list.history);
    for (uint32_t s = 0; ok && s < model->steps.count && list.steps.count < options->top; s++) {
        ok = model->steps.items[s].rule != list.id || ARRAY_PUSH(list.steps, s);
    }
    bugge_status status =
        ok ? write_listing(stream, &list, options->format, error) : FAIL_NO_MEMORY(error);
    history_free(&list.history);
    free(list.steps.items);
    return status;
}
