#include "read/members.h"

#include <inttypes.h>

static bool has_room_for_graph(reader *in) {
    return reader_graph_count(in) < GRAPH_MAX_VERTICES ||
           reader_refuse(in, NULL, "has more graphs than the limit of %u", GRAPH_MAX_VERTICES);
}

bool reader_add_graph(reader *in, field name) {
    return has_room_for_graph(in) &&
           (names_add(&in->graphs.texts, name.text, name.length) || reader_no_memory(in));
}

bool reader_add_numbered_graph(reader *in, uint64_t number) {
    return has_room_for_graph(in) &&
           (names_add_number(&in->graphs.texts, number) || reader_no_memory(in));
}

bool reader_place_vertices(reader *in, uint32_t graph) {
    return column_set(&in->graphs, graph, in->graphs.codes.count, in->names.starts.count) ||
           reader_no_memory(in);
}

bool reader_classify(reader *in, reader *side, const char *at, uint32_t graph, field text) {
    if (!spell_name(&in->scratch, '\0', &text)) {
        return reader_no_memory(in);
    }
    if (text.length > NAME_MAX_LENGTH) {
        return reader_refuse(side, at, "a class is longer than the limit of %u bytes",
                             NAME_MAX_LENGTH);
    }
    uint32_t code = column_intern(&in->classes, text.length ? text.text : "", text.length);
    if (in->classes.texts.starts.count > LABELS_MAX) {
        return reader_refuse(side, at, "has more classes than the limit of %u", LABELS_MAX);
    }
    return column_set(&in->classes, code, graph, (size_t)graph + 1) || reader_no_memory(in);
}

void reader_note_joined(reader *in, const char *naming) {
    if (reader_graph_count(in) > 1) {
        reader_note(in, "joined %" PRIu32 " graphs into one collection; %s", reader_graph_count(in),
                    naming);
    } else {
        reader_note(in, "%s", naming);
    }
}

/* `sizes` has a count for each class, and then one for the graphs that have none. */
static void note_classes(reader *in, const collection *all, uint32_t *sizes) {
    enum { LISTED = 6 };
    uint32_t classes = all->view.classes;
    uint32_t unclassed = 0;
    for (uint32_t graph = all->view.graphs; graph-- > 0;) {
        sizes[MIN(all->class_of[graph], classes)]++;
        unclassed = all->class_of[graph] == BUGGE_NO_CLASS ? graph : unclassed;
    }
    char list[LISTED * 128] = "";
    for (uint32_t i = 0; i < MIN(classes, LISTED); i++) {
        size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%" PRIu32 " of '%.*s'", i ? ", " : "",
                       sizes[i], SHOWN(name_field(&all->class_names, i)));
    }
    reader_note(in, "graphs in %" PRIu32 " class%s: %s%s", classes, classes == 1 ? "" : "es", list,
                classes > LISTED ? " and more" : "");
    if (sizes[classes]) {
        reader_note(in, "graphs without a class: %" PRIu32 ", the first '%.*s'", sizes[classes],
                    SHOWN(name_field(&all->names, unclassed)));
    }
}

bool reader_note_collection(reader *in, const bugge_graph *graph) {
    const collection *all = &graph->collection;
    if (!collection_given(all)) {
        return true;
    }
    uint32_t graphs = all->view.graphs;
    uint32_t *counts = array_zeroed((size_t)graphs + 1, sizeof *counts);
    if (!counts) {
        return reader_no_memory(in);
    }
    if (all->class_of) {
        note_classes(in, all, counts);
        memset(counts, 0, graphs * sizeof *counts);
    }
    uint32_t empty = graphs;
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        empty -= !counts[all->graph_of[v]]++;
    }
    for (uint32_t first = 0; empty; first++) {
        if (!counts[first]) {
            reader_note(in, "graphs without vertices: %" PRIu32 ", the first '%.*s'", empty,
                        SHOWN(name_field(&all->names, first)));
            break;
        }
    }
    free(counts);
    return true;
}
