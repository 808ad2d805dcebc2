/* Structures as text, JSON, CSV, DOT and SVG. */
#include "render/structures_view.h"

#include "base/status.h"
#include "render/json.h"
#include "render/phrase.h"
#include "render/rule_dot.h"
#include "render/structure_words.h"
#include "structure/structures.h"

#include <inttypes.h>

enum { RULES_NAMED = 6 };

typedef struct {
    FILE *stream;
    const bugge_structures *list;
    const bugge_options *options;
    uint32_t *ids; /* to show */
    size_t count;
    bool every_copy;
    palette colours;
} view;

static const bugge_rule *shape_of(const bugge_structures *list, uint32_t id) {
    return &list->structures[id].fragment.plain;
}

static const char *name_at(const bugge_structures *list, const bugge_structure *shown,
                           uint32_t copy, uint32_t position) {
    return names_get(&list->names, shown->copies[(size_t)copy * shown->size + position]);
}

rule_caption caption_for_structure(const bugge_structures *list, uint32_t id) {
    const bugge_structure *shown = &list->structures[id].info;
    rule_caption caption;
    (void)snprintf(caption.first, sizeof caption.first,
                   "Structure %" PRIu32 ": %" PRIu32 " vertices, %s", id, shown->size,
                   text_counted(shown->edge_count, "edge").text);
    (void)snprintf(caption.second, sizeof caption.second, "%s%s copies, %s",
                   shown->cut_short ? "at least " : "", text_count(shown->copy_count).text,
                   text_saving(llround(shown->bits)).text);
    return caption;
}

void structure_write_origin(FILE *stream, const bugge_structure *shown) {
    uint32_t count = shown->rule_count;
    fputs(count == 0 ? "vertices that no rule holds" : count == 1 ? "rule " : "rules ", stream);
    for (uint32_t i = 0; i < MIN(count, RULES_NAMED); i++) {
        fprintf(stream, "%s%" PRIu32,
                i == 0           ? ""
                : i + 1 == count ? " and "
                                 : ", ",
                shown->rules[i]);
    }
    if (count > RULES_NAMED) {
        fprintf(stream, " and %" PRIu32 " more", count - RULES_NAMED);
    }
}

void structure_write_copy(FILE *stream, const bugge_structures *list, const bugge_structure *shown,
                          uint32_t copy, text_medium medium) {
    for (uint32_t position = 0; position < shown->size; position++) {
        fprintf(stream, "%s%s%" PRIu32 " = ", position ? ", " : "",
                medium == TEXT_MARKUP ? "<bdi>" : "", position);
        text_write_name(stream, name_at(list, shown, copy, position), medium);
        fputs(medium == TEXT_MARKUP ? "</bdi>" : "", stream);
    }
}

const char *structures_absence(const bugge_structures *list) {
    return list->info.complete
               ? "No structure was found that recurs more than the degrees and labels explain."
               : "The search was stopped before it had found a structure.";
}

static void write_text(const view *page) {
    FILE *stream = page->stream;
    if (page->count == 0) {
        fprintf(stream, "%s\n", structures_absence(page->list));
    }
    for (size_t i = 0; i < page->count; i++) {
        uint32_t id = page->ids[i];
        const bugge_structure *shown = &page->list->structures[id].info;
        rule_caption caption = caption_for_structure(page->list, id);
        fprintf(stream, "%s%s, %s\n  shape  ", i ? "\n" : "", caption.first, caption.second);
        structure_write_words(stream, shape_of(page->list, id), page->list->info.undirected,
                              TEXT_TERMINAL);
        fputs("\n  from   ", stream);
        structure_write_origin(stream, shown);
        for (uint32_t copy = 0; copy < (page->every_copy ? shown->copy_count : 1); copy++) {
            fputs("\n  copy   ", stream);
            structure_write_copy(stream, page->list, shown, copy, TEXT_TERMINAL);
        }
        fputc('\n', stream);
    }
}

static void write_json_structure(const view *page, uint32_t id) {
    FILE *stream = page->stream;
    const bugge_structure *shown = &page->list->structures[id].info;
    fprintf(stream, "{\"id\": %" PRIu32 ", \"size\": %" PRIu32 ", \"edges\": ", id, shown->size);
    json_write_edges(stream, shown->edges, shown->edge_count);
    if (shown->labels || shown->edge_labels) {
        fputs(", \"labels\": ", stream);
        json_write_vertex_labels(stream, shape_of(page->list, id), false);
        fputs(", \"edge_labels\": ", stream);
        json_write_edge_labels(stream, shape_of(page->list, id), false);
    }
    fprintf(stream, ", \"bits\": %s, \"cut_short\": %s, \"text\": \"",
            text_decimal(shown->bits).text, shown->cut_short ? "true" : "false");
    structure_write_words(stream, shape_of(page->list, id), page->list->info.undirected, TEXT_JSON);
    fputs("\", \"rules\": ", stream);
    json_write_numbers(stream, shown->rules, shown->rule_count);
    fputs(", \"copies\": [", stream);
    for (uint32_t copy = 0; copy < shown->copy_count; copy++) {
        for (uint32_t position = 0; position < shown->size; position++) {
            fputs(position ? ", " : copy ? ",\n    [" : "\n    [", stream);
            json_write_string(stream, name_at(page->list, shown, copy, position));
        }
        fputc(']', stream);
    }
    fputs("]}", stream);
}

static void write_json(const view *page) {
    fprintf(page->stream, "{\"undirected\": %s, \"complete\": %s, \"structures\": [",
            page->list->info.undirected ? "true" : "false",
            page->list->info.complete ? "true" : "false");
    for (size_t i = 0; i < page->count; i++) {
        fputs(i ? ",\n  " : "\n  ", page->stream);
        write_json_structure(page, page->ids[i]);
    }
    fputs("\n]}\n", page->stream);
}

static void write_csv(const view *page) {
    FILE *stream = page->stream;
    bool labelled = labels_any(&page->list->labels);
    fprintf(stream, "id,size,copies,cut_short,bits,edges,rules%s\n",
            labelled ? ",labels,edge_labels" : "");
    for (size_t i = 0; i < page->count; i++) {
        const bugge_structure *shown = &page->list->structures[page->ids[i]].info;
        fprintf(stream, "%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",%s,%s", page->ids[i], shown->size,
                shown->copy_count, shown->cut_short ? "true" : "false",
                text_decimal(shown->bits).text);
        for (uint32_t e = 0; e < shown->edge_count; e++) {
            fprintf(stream, "%c%" PRIu32 "%s%" PRIu32, e ? ' ' : ',', shown->edges[e].source,
                    page->list->info.undirected ? "-" : "->", shown->edges[e].target);
        }
        fputc(',', stream);
        for (uint32_t r = 0; r < shown->rule_count; r++) {
            fprintf(stream, "%s%" PRIu32, r ? " " : "", shown->rules[r]);
        }
        if (labelled) {
            fputs(",\"", stream);
            json_write_vertex_labels(stream, shape_of(page->list, page->ids[i]), true);
            fputs("\",\"", stream);
            json_write_edge_labels(stream, shape_of(page->list, page->ids[i]), true);
            fputc('"', stream);
        }
        fputc('\n', stream);
    }
}

static void write_csv_copies(const view *page) {
    const bugge_structure *shown = &page->list->structures[page->ids[0]].info;
    fputs("structure,copy,position,name\n", page->stream);
    for (uint32_t copy = 0; copy < shown->copy_count; copy++) {
        for (uint32_t position = 0; position < shown->size; position++) {
            fprintf(page->stream, "%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",", page->ids[0], copy,
                    position);
            text_write_csv(page->stream, name_at(page->list, shown, copy, position));
            fputc('\n', page->stream);
        }
    }
}

static void write_dot(const view *page, uint32_t id) {
    FILE *stream = page->stream;
    const bugge_rule *shape = shape_of(page->list, id);
    bool undirected = page->list->info.undirected;
    rule_styles styles = palette_apply(&page->colours, shape, undirected);
    rule_caption caption = caption_for_structure(page->list, id);
    fprintf(stream,
            "%s structure_%" PRIu32 " {\n"
            "  graph [layout=neato, fontname=Helvetica, fontsize=10, label=\"%s\\n%s\"];\n"
            "  node [width=0.25, height=0.25, margin=0.03, fontname=Helvetica, fontsize=10];\n"
            "  edge [arrowsize=0.6, fontname=Helvetica, fontsize=9];\n",
            dot_graph_word(undirected), id, caption.first, caption.second);
    for (unsigned v = 0; shape->labels && v < shape->size; v++) {
        fprintf(stream, "  %u [style=filled, fillcolor=\"%s\", label=\"%u: ", v,
                palette_fill(styles.vertex[v]), v);
        (void)text_write_bare_label(stream, shape->labels[v], TEXT_DOT);
        fputs("\"];\n", stream);
    }
    for (uint32_t e = 0; e < shape->edge_count; e++) {
        bugge_edge edge = shape->edges[e];
        bool both = !undirected && rule_pair_is_alike(shape, false, edge.source, edge.target);
        if (both && edge.source > edge.target) {
            continue;
        }
        fprintf(stream, "  %" PRIu32 " %s %" PRIu32 "%s", edge.source, dot_edge_word(undirected),
                edge.target, both ? " [dir=both]" : "");
        if (shape->edge_labels) {
            fprintf(stream, " [color=\"%s\", label=\"",
                    palette_line(styles.edge[edge.source][edge.target]));
            (void)text_write_label_set(stream, shape->edge_labels[e], text_write_bare_label,
                                       TEXT_DOT);
            fputs("\"]", stream);
        }
        fputs(";\n", stream);
    }
    fputs("}\n", stream);
}

bugge_status pictures_of_structures(const bugge_structures *list, const uint32_t *ids, size_t count,
                                    const palette *colours, const bugge_options *options,
                                    picture **pictures, bugge_error *error) {
    *pictures = NULL;
    picture_subject *subjects = array_alloc(count, sizeof *subjects);
    if (!subjects) {
        return FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        subjects[i] = (picture_subject){.rule = shape_of(list, ids ? ids[i] : (uint32_t)i),
                                        .is_structure = true};
    }
    bugge_status status = pictures_draw(
        (picture_order){subjects, count, list->info.undirected, colours, options}, pictures, error);
    free(subjects);
    return status;
}

static rule_caption caption_in_list(const void *list, uint32_t id) {
    return caption_for_structure(list, id);
}

static bugge_status write_svg(const view *page, bugge_error *error) {
    picture *pictures = NULL;
    bugge_status status = pictures_of_structures(page->list, page->ids, page->count, &page->colours,
                                                 page->options, &pictures, error);
    if (status == BUGGE_OK) {
        sheet_write(page->stream,
                    &(sheet){"structure", page->count, page->ids, pictures, caption_in_list,
                             page->list, page->count ? NULL : structures_absence(page->list)});
    }
    free(pictures);
    return status;
}

/* By the copies of the whole list, so that a label has one colour whichever structures are shown.
 */
static bool choose_colours(view *page) {
    const label_table *table = &page->list->labels;
    size_t texts = table->vertex_texts.starts.count;
    uint64_t *uses = array_zeroed(texts + table->set_ends.count, sizeof *uses);
    if (!uses) {
        return false;
    }
    for (uint32_t id = 0; id < page->list->info.count; id++) {
        const bugge_structure *shown = &page->list->structures[id].info;
        for (uint32_t v = 0; shown->labels && v < shown->size; v++) {
            uses[page->list->found.items[id]->shape.labels[v]] += shown->copy_count;
        }
        for (uint32_t e = 0; shown->edge_labels && e < shown->edge_count; e++) {
            uses[texts + (size_t)(shown->edge_labels[e] - table->sets)] += shown->copy_count;
        }
    }
    palette_of_uses(table, uses, &page->colours);
    free(uses);
    return true;
}

static bugge_status choose_ids(view *page, bool *listed, bugge_error *error) {
    const bugge_options *options = page->options;
    uint32_t count = page->list->info.count;
    if (page->every_copy) {
        page->ids[page->count++] = (uint32_t)options->occurrences;
        return *options->only
                   ? FAIL(error, BUGGE_BAD_ARGUMENT,
                          "--occurrences lists one structure, so --only does not apply")
                   : selection_check_among("structure", count, options->occurrences, error);
    }
    bugge_status status = *options->only
                              ? selection_read_ids(options->only, "structure", count, listed, error)
                              : BUGGE_OK;
    for (uint32_t id = 0; id < count && page->count < options->top; id++) {
        page->ids[page->count] = id;
        page->count += listed[id] || !*options->only;
    }
    return status;
}

static bugge_status show(const view *page, bugge_error *error) {
    switch (page->options->format) {
    case FORMAT_SVG:
        return write_svg(page, error);
    case FORMAT_DOT:
        for (size_t i = 0; i < page->count; i++) {
            write_dot(page, page->ids[i]);
        }
        break;
    case FORMAT_JSON:
        write_json(page);
        break;
    case FORMAT_CSV:
        (page->every_copy ? write_csv_copies : write_csv)(page);
        break;
    case FORMAT_TEXT:
        write_text(page);
        break;
    default:
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "structures are written as text, csv, json, dot or svg");
    }
    return BUGGE_OK;
}

bugge_status bugge_structures_write(const bugge_structures *structures,
                                    const bugge_options *options, FILE *stream,
                                    bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    view page = {.stream = stream,
                 .list = structures,
                 .options = &resolved,
                 .ids = array_alloc(structures->info.count + 1, sizeof *page.ids),
                 .every_copy = resolved.occurrences != OPTION_UNSET};
    bool *listed = array_zeroed(structures->info.count, sizeof *listed);
    status = page.ids && listed && choose_colours(&page) ? choose_ids(&page, listed, error)
                                                         : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = show(&page, error);
    }
    free(page.ids);
    free(listed);
    return status == BUGGE_OK ? stream_status(stream, error) : status;
}
