/* The fragments that tell a collection's classes apart, each as a card with its picture and a bar
 * for each class. A fragment is drawn without its rule's masks, which play no part in a copy. */
#include "report/contrast.h"

#include "features/columns.h"
#include "features/contrast_view.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_CARDS = 24 };

typedef struct {
    FILE *stream;
    const bugge_contrast *contrast;
    column_list columns;
    /* The cards stand under one heading for each class, unless there are many classes. */
    uint32_t headings, count;
    uint32_t cards[MOST_CARDS];
    picture *pictures;
} section;

bool contrast_has_section(const bugge_model *model) {
    return model->collection.class_names.starts.count > 1;
}

static uint32_t heading_of(const section *part, uint32_t column) {
    return part->headings > 1 ? part->contrast->apart[column] : 0;
}

static bool is_finding(const section *part, uint32_t column, uint32_t heading) {
    return part->contrast->same_as[column] == column && contrast_finds(part->contrast, column) &&
           heading_of(part, column) == heading;
}

/* The class with the most telling fragment comes first. */
static void choose_cards(section *part) {
    const bugge_contrast *contrast = part->contrast;
    bool chosen[MOST_CLASSES_SHOWN] = {0};
    for (uint32_t first = 0; first < contrast->columns; first++) {
        const uint32_t heading = heading_of(part, contrast->ranking[first]);
        const uint32_t end = part->count + (chosen[heading] ? 0 : MOST_CARDS / part->headings);
        chosen[heading] = true;
        for (uint32_t place = first; place < contrast->columns && part->count < end; place++) {
            if (is_finding(part, contrast->ranking[place], heading)) {
                part->cards[part->count++] = contrast->ranking[place];
            }
        }
    }
}

static void write_class(const section *part, uint32_t class_index) {
    fputs("<bdi>", part->stream);
    (void)text_write_bare_label(part->stream, contrast_class_name(part->contrast, class_index),
                                TEXT_MARKUP);
    fputs("</bdi>", part->stream);
}

/* BUGGE_NO_CLASS stands for all the classes but the one that differs most. */
static void write_bar(const section *part, uint32_t column, uint32_t class_index) {
    FILE *stream = part->stream;
    const bool rest = class_index == BUGGE_NO_CLASS;
    const class_share share = rest ? contrast_rest(part->contrast, column)
                                   : contrast_share(part->contrast, column, class_index);
    fputs(rest ? "<span>Others" : "<span>Class ", stream);
    if (!rest) {
        write_class(part, class_index);
    }
    fprintf(stream, "</span><i><i%s style=\"width:%" PRIu64 "%%\"></i></i><span>",
            class_index == part->contrast->apart[column] ? " class=\"apart\"" : "",
            (100 * share.holders + share.graphs / 2) / share.graphs);
    text_write(stream, share_in_words(share).text, TEXT_MARKUP);
    fprintf(stream, " <small>(%s)</small></span>", text_count((int64_t)share.holders).text);
}

static void write_card(const section *part, uint32_t card) {
    FILE *stream = part->stream;
    const uint32_t column = part->cards[card];
    fprintf(stream, "<figure id=\"contrast_%" PRIu32 "\">", column);
    picture_write(stream, &part->pictures[card], "role=\"img\"");
    fputs("<figcaption><div class=\"bars\">", stream);
    if (part->headings == 1) {
        write_bar(part, column, part->contrast->apart[column]);
        write_bar(part, column, BUGGE_NO_CLASS);
    }
    for (uint32_t c = 0; part->headings > 1 && c < part->contrast->classes; c++) {
        write_bar(part, column, c);
    }
    fprintf(stream, "</div><b>Rule %" PRIu32 "</b>", column);
    column_write_others(stream, &part->columns, column);
    const short_text q_value = chance_in_words(part->contrast->q_values[column]);
    fputs(*q_value.text == '<' ? ", q " : ", q = ", stream);
    text_write(stream, q_value.text, TEXT_MARKUP);
    fputs("</figcaption></figure>\n", stream);
}

static void write_heading(const section *part, uint32_t heading, uint32_t shown) {
    uint32_t found = 0;
    for (uint32_t column = 0; column < part->contrast->columns; column++) {
        found += is_finding(part, column, heading);
    }
    if (part->headings == 1) {
        fputs("<h3>The most telling fragments", part->stream);
    } else {
        fputs(part->headings == 2 ? "<h3>More common in class " : "<h3>Most unusual in class ",
              part->stream);
        write_class(part, heading);
    }
    if (shown < found) {
        fprintf(part->stream, ": the first %" PRIu32 " of %s", shown, text_count(found).text);
    }
    fputs("</h3>\n", part->stream);
}

static bool labels_are_codes(const label_table *labels) {
    const name_list *texts = &labels->vertex_texts;
    bool codes = labels->vertex_attribute;
    for (uint32_t label = 0; codes && label < texts->starts.count; label++) {
        codes = strspn(names_get(texts, label), "0123456789") == names_length(texts, label);
    }
    return codes;
}

static void write_introduction(const section *part) {
    FILE *stream = part->stream;
    const bugge_contrast *contrast = part->contrast;
    fputs("<h2 id=\"contrast\">What tells the classes apart</h2>\n<p id=\"telling\">", stream);
    contrast_write_finding(stream, contrast);
    for (uint32_t c = 0; part->headings > 1 && c < contrast->classes; c++) {
        fputs(" Class ", stream);
        write_class(part, c);
        fprintf(stream, " has %s.", text_counted(contrast->class_sizes[c], "graph").text);
    }
    fputs("</p>\n<p>A bar is the share of a class's graphs that hold a <em>copy</em> of the "
          "fragment: vertices with these labels, and with just these edges among them. They may "
          "have any other neighbours, so a chain can be part of a ring. q comes from Fisher's "
          "exact test, and is the share of chance finds to expect among the fragments that do as "
          "well. Similar fragments may all come from one family of graphs. "
          "<code>bugge contrast MODEL</code> lists them all.</p>\n",
          stream);
    if (part->count && labels_are_codes(&part->columns.model->labels)) {
        fputs("<p>The numbers on the vertices are their labels in the input. To see names such as "
              "C and N, extract with <code>--vertex-label-names FILE</code>.</p>\n",
              stream);
    }
    /* A contrast of the model's own graph has no note with a name in it, so none needs escaping. */
    for (const char *note = contrast->notes; *note; note += strcspn(note, "\n") + 1) {
        fprintf(stream, "<p class=\"warning\">Note: %.*s.</p>\n", (int)strcspn(note, "\n"), note);
    }
}

static void write_cards(const section *part) {
    for (uint32_t first = 0, end = 0; first < part->count; first = end) {
        const uint32_t heading = heading_of(part, part->cards[first]);
        while (end < part->count && heading_of(part, part->cards[end]) == heading) {
            end++;
        }
        write_heading(part, heading, end - first);
        fputs("<div class=\"contrast\">\n", part->stream);
        for (uint32_t card = first; card < end; card++) {
            write_card(part, card);
        }
        fputs("</div>\n", part->stream);
    }
}

bugge_status contrast_write_section(FILE *stream, const bugge_model *model, const palette *colours,
                                    const bugge_options *options, bugge_error *error) {
    if (!contrast_has_section(model)) {
        return BUGGE_OK;
    }
    bugge_options own = *options;
    own.structures = false;
    own.time_limit = 0;
    own.memory_limit = 0;
    own.progress = NULL;
    section part = {.stream = stream};
    bugge_status status = bugge_model_contrast(model, NULL, &own, &part.contrast, error);
    if (status != BUGGE_OK) {
        return status;
    }
    part.columns = (column_list){model, NULL, part.contrast->same_as};
    part.headings = part.contrast->classes > MOST_CLASSES_SHOWN ? 1 : part.contrast->classes;
    choose_cards(&part);
    bugge_rule fragments[MOST_CARDS];
    picture_subject subjects[MOST_CARDS];
    for (uint32_t card = 0; card < part.count; card++) {
        fragments[card] = model->rules[part.cards[card]];
        fragments[card].in_mask = fragments[card].out_mask = 0;
        subjects[card] = (picture_subject){.rule = &fragments[card], .is_structure = true};
    }
    const picture_order order = {subjects, part.count, model->info.undirected, colours, NULL};
    status = pictures_draw(order, &part.pictures, error);
    if (status == BUGGE_OK) {
        write_introduction(&part);
        write_cards(&part);
    }
    free(part.pictures);
    bugge_contrast_free(part.contrast);
    return status;
}
