#include "render/use.h"

#include "render/json.h"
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
    const bugge_label_set *before, *after; /* NULL for no edge, or if edges have no labels */
} named_edit;

static const edit_history *history_of_edit(rule_use use, uint32_t index) {
    return &use.history->edits[use_step(use)->first_edit + index];
}

static named_vertex name_vertex(rule_use use, uint32_t vertex, uint32_t step) {
    return (named_vertex){vertex, names_get(&use.model->names, vertex),
                          history_group_size(use.history, step), step};
}

static named_vertex member_of(rule_use use, unsigned position) {
    uint64_t place = use_step(use)->first_member + position;
    return name_vertex(use, use.model->members.items[place], use.history->member_steps[place]);
}

static named_edit edit_of(rule_use use, uint32_t index) {
    const edit_history *edit = history_of_edit(use, index);
    named_vertex inside = member_of(use, edit->position);
    named_vertex outside = name_vertex(use, edit->outside, edit->outside_step);
    named_edit named = {.action = edit->relabelled ? "relabelled"
                                  : edit->added    ? "added"
                                                   : "removed",
                        .source = edit->way == WAY_OUT ? inside : outside,
                        .target = edit->way == WAY_OUT ? outside : inside};
    const label_table *table = &use.model->labels;
    if (table->edge_attribute) {
        edit_labels sets = use.model->edit_labels.items[use_step(use)->first_edit + index];
        named.before = sets.before == NO_LABEL ? NULL : &table->sets[sets.before];
        named.after = sets.after == NO_LABEL ? NULL : &table->sets[sets.after];
    }
    return named;
}

/* " (single)" or " (single to double)". Returns the width, and only measures without a stream. */
static size_t write_edit_labels(FILE *stream, const named_edit *edit, text_medium medium) {
    const bugge_label_set *sets[] = {edit->before, edit->after};
    size_t width = 0;
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        if (sets[i]) {
            if (stream) {
                fputs(width ? " to " : " (", stream);
            }
            width +=
                strlen(" to ") + text_write_label_set(stream, sets[i], text_write_label, medium);
        }
    }
    if (stream && width) {
        fputc(')', stream);
    }
    return width;
}

static void write_vertex(FILE *stream, named_vertex vertex, text_medium medium) {
    text_write_name(stream, vertex.name, medium);
    if (vertex.step != NO_STEP) {
        fprintf(stream, "%s(group of %s from step %" PRIu32 ")", medium == TEXT_DOT ? "\\n" : " ",
                text_count(vertex.size).text, vertex.step);
    }
}

/* NULL where the model has none. */
typedef struct {
    const char *name, *class;
} named_graph;

static named_graph graph_of(rule_use use) {
    const collection *all = &use.model->collection;
    uint32_t graph = collection_graph_of(all, member_of(use, 0).index);
    return (named_graph){collection_given(all) ? collection_name(all, graph) : NULL,
                         collection_class(all, graph)};
}

void use_write_graph(FILE *stream, rule_use use, text_medium medium) {
    named_graph graph = graph_of(use);
    if (graph.name) {
        fputs(" in graph ", stream);
        text_write_name(stream, graph.name, medium);
    }
    if (graph.class) {
        fputs(" (class ", stream);
        text_write_name(stream, graph.class, medium);
        fputc(')', stream);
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
    text_write(stream, use.model->info.undirected ? " - " : " -> ", medium);
    write_vertex(stream, edit.target, medium);
    (void)write_edit_labels(stream, &edit, medium);
}

static size_t shown_length(named_vertex vertex) {
    enum { OTHER_CHARACTERS = 8, GROUP_CHARACTERS = 40 };
    return MIN(strlen(vertex.name), TEXT_NAME_LIMIT) + OTHER_CHARACTERS +
           (vertex.step == NO_STEP ? 0 : GROUP_CHARACTERS);
}

size_t use_width(rule_use use) {
    enum { GRAPH_CHARACTERS = 24 };
    named_graph graph = graph_of(use);
    size_t width = graph.name ? GRAPH_CHARACTERS + MIN(strlen(graph.name), TEXT_NAME_LIMIT) : 0;
    width += graph.class ? MIN(strlen(graph.class), TEXT_NAME_LIMIT) : 0;
    for (unsigned i = 0; i < use_size(use); i++) {
        width = MAX(width, shown_length(member_of(use, i)));
    }
    for (uint32_t e = 0; e < use_step(use)->edit_count; e++) {
        named_edit edit = edit_of(use, e);
        size_t labels = write_edit_labels(NULL, &edit, TEXT_MARKUP);
        width = MAX(width, shown_length(edit.source) + shown_length(edit.target) + labels);
    }
    return width;
}

void use_write_text(FILE *stream, rule_use use) {
    fprintf(stream, "step %" PRIu32, use.step);
    use_write_graph(stream, use, TEXT_TERMINAL);
    fputs(": ", stream);
    for (unsigned i = 0; i < use_size(use); i++) {
        fputs(i ? ", " : "", stream);
        use_write_member(stream, use, i, TEXT_TERMINAL);
    }
    for (uint32_t e = 0; e < use_step(use)->edit_count; e++) {
        fputs("\n    ", stream);
        use_write_edit(stream, use, e, TEXT_TERMINAL);
    }
    fputc('\n', stream);
}

/* "before" and "after", as keys or as columns, if edges have labels. */
static void write_label_fields(FILE *stream, const named_edit *edit, bool in_csv) {
    if (edit->before || edit->after) {
        fputs(in_csv ? ",\"" : ", \"before\": ", stream);
        json_write_label_set(stream, edit->before, in_csv);
        fputs(in_csv ? "\",\"" : ", \"after\": ", stream);
        json_write_label_set(stream, edit->after, in_csv);
        fputs(in_csv ? "\"" : "", stream);
    }
}

static void write_json_vertex(FILE *stream, const char *before, named_vertex vertex) {
    fprintf(stream, "%s{\"name\": ", before);
    json_write_string(stream, vertex.name);
    fprintf(stream, ", \"size\": %" PRIu32 ", \"from_step\": ", vertex.size);
    fprintf(stream, vertex.step == NO_STEP ? "null}" : "%" PRIu32 "}", vertex.step);
}

void use_write_json(FILE *stream, rule_use use) {
    fprintf(stream, "\n  {\"step\": %" PRIu32, use.step);
    named_graph graph = graph_of(use);
    if (graph.name) {
        fputs(", \"graph\": ", stream);
        json_write_string(stream, graph.name);
        fputs(graph.class ? ", \"class\": " : ", \"class\": null", stream);
    }
    if (graph.class) {
        json_write_string(stream, graph.class);
    }
    fputs(", \"members\": [", stream);
    for (unsigned i = 0; i < use_size(use); i++) {
        write_json_vertex(stream, i ? ", " : "", member_of(use, i));
    }
    fputs("], \"into\": ", stream);
    json_write_string(stream, member_of(use, use_step(use)->into).name);
    fputs(", \"edits\": [", stream);
    for (uint32_t e = 0; e < use_step(use)->edit_count; e++) {
        named_edit edit = edit_of(use, e);
        fprintf(stream, "%s{\"action\": \"%s\"", e ? ", " : "", edit.action);
        write_json_vertex(stream, ", \"source\": ", edit.source);
        write_json_vertex(stream, ", \"target\": ", edit.target);
        write_label_fields(stream, &edit, false);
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

bool class_needs_apostrophe(const char *class) {
    return text_needs_apostrophe(class) && class[strspn(class, "+-.0123456789")];
}

static void end_csv_row(FILE *stream, rule_use use) {
    named_graph graph = graph_of(use);
    if (graph.name) {
        fputc(',', stream);
        text_write_csv(stream, graph.name);
        fputc(',', stream);
    }
    if (graph.class && text_needs_apostrophe(graph.class) && !class_needs_apostrophe(graph.class)) {
        fputs(graph.class, stream);
    } else if (graph.class) {
        text_write_csv(stream, graph.class);
    }
    fputc('\n', stream);
}

void use_write_csv(FILE *stream, rule_use use) {
    for (unsigned i = 0; i < use_size(use); i++) {
        fprintf(stream, "%" PRIu32 ",member,%c", use.step, position_letter(i));
        write_csv_vertex(stream, member_of(use, i));
        fputs(use.model->labels.edge_attribute ? ",,,,," : ",,,", stream);
        end_csv_row(stream, use);
    }
    for (uint32_t e = 0; e < use_step(use)->edit_count; e++) {
        named_edit edit = edit_of(use, e);
        fprintf(stream, "%" PRIu32 ",%s,%c", use.step, edit.action,
                position_letter(history_of_edit(use, e)->position));
        write_csv_vertex(stream, edit.source);
        write_csv_vertex(stream, edit.target);
        write_label_fields(stream, &edit, true);
        end_csv_row(stream, use);
    }
}

static void write_dot_edit(FILE *stream, rule_use use, uint32_t index) {
    const edit_history *edit = history_of_edit(use, index);
    fprintf(stream, "  v%" PRIu32 " [color=gray, label=\"", edit->outside);
    write_vertex(stream, name_vertex(use, edit->outside, edit->outside_step), TEXT_DOT);
    char member = position_letter(edit->position);
    if (edit->way == WAY_OUT) {
        fprintf(stream, "\"];\n  %c %s v%" PRIu32, member,
                dot_edge_word(use.model->info.undirected), edit->outside);
    } else {
        fprintf(stream, "\"];\n  v%" PRIu32 " -> %c", edit->outside, member);
    }
    named_edit named = edit_of(use, index);
    fprintf(stream, " [color=red, style=dashed, label=\" %s", named.action);
    (void)write_edit_labels(stream, &named, TEXT_DOT);
    fputs(" \"];\n", stream);
}

void use_write_dot(FILE *stream, rule_use use) {
    dot_rule shown = dot_rule_of(use.model, use.colours, use_step(use)->rule);
    fprintf(stream, "%s step_%" PRIu32 " {\n  graph [label=\"Rule %" PRIu32 ", step %" PRIu32,
            dot_graph_word(shown.undirected), use.step, use_step(use)->rule, use.step);
    use_write_graph(stream, use, TEXT_DOT);
    fputs("\", fontname=Helvetica];\n"
          "  node [shape=box, style=rounded, height=0.3, fontname=Helvetica, fontsize=10];\n"
          "  edge [arrowsize=0.6, fontname=Helvetica, fontsize=9];\n",
          stream);
    for (unsigned i = 0; i < use_size(use); i++) {
        fprintf(stream, "  %c [label=\"", position_letter(i));
        use_write_member(stream, use, i, TEXT_DOT);
        if (shown.rule->labels) {
            fputs("\\n", stream);
            (void)text_write_bare_label(stream, shown.rule->labels[i], TEXT_DOT);
            fprintf(stream, "\", style=\"rounded,filled\", fillcolor=\"%s",
                    palette_fill(shown.styles.vertex[i]));
        }
        fputs("\"];\n", stream);
    }
    rule_write_dot_edges(stream, &shown);
    for (uint32_t e = 0; e < use_step(use)->edit_count; e++) {
        write_dot_edit(stream, use, e);
    }
    fputs("}\n", stream);
}
