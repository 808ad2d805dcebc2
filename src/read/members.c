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

/* Most collections never look a graph up, so the index is made on the first call. */
static bool index_graphs(label_column *graphs) {
    name_list names = graphs->texts;
    graphs->texts = (name_list){0};
    bool fine = true;
    for (uint32_t graph = 0; fine && graph < names.starts.count; graph++) {
        fine =
            column_intern(graphs, names_get(&names, graph), names_length(&names, graph)) != NO_NAME;
    }
    names_free(&graphs->texts);
    graphs->texts = names;
    return fine;
}

uint32_t reader_find_graph(reader *in, field name, bool add) {
    label_column *graphs = &in->graphs;
    if (in->status != BUGGE_OK || !(graphs->index.count || index_graphs(graphs)) ||
        !spell_name(&in->scratch, '\0', &name)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    uint32_t graph = name_index_find(&graphs->index, &graphs->texts, name.text, name.length);
    if (graph == NO_NAME && add && has_room_for_graph(in)) {
        graph = column_intern(graphs, name.text, name.length);
        (void)(graph != NO_NAME || reader_no_memory(in));
    }
    return graph;
}

uint32_t reader_graph_vertex(reader *in, reader *side, const char *at, name_index *index,
                             uint32_t graph, field id) {
    field stem = name_field(&in->graphs.texts, graph);
    if (!ARRAY_RESERVE(in->scratch, stem.length + 1 + id.length)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    char *name = memcpy(in->scratch.items, stem.text, stem.length);
    size_t length = stem.length;
    name[length++] = GRAPH_ID_SEPARATOR;
    for (size_t i = 0; i < id.length; i += 1 + (id.quoted && id.text[i] == '"')) {
        name[length++] = id.text[i];
    }
    if (length > NAME_MAX_LENGTH || in->names.starts.count >= GRAPH_MAX_VERTICES) {
        reader_refuse(side, at,
                      "a name, with its graph's, is past the limit of %u bytes or %u vertices",
                      NAME_MAX_LENGTH, GRAPH_MAX_VERTICES);
        return NO_NAME;
    }
    uint32_t vertex = name_index_intern(index, &in->names, name, length);
    if (vertex == NO_NAME || !reader_place_vertices(in, graph)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    if (in->graphs.codes.items[vertex] != graph) {
        reader_refuse(side, at,
                      "'%.*s' would be the name of a vertex in two graphs; take the '%c' out of "
                      "the graphs' names",
                      SHOWN(field_of(name, length)), GRAPH_ID_SEPARATOR);
        return NO_NAME;
    }
    return vertex;
}

bool reader_place_strangers(reader *in, reader *side) {
    static const char OTHERS[] = "(others)";
    size_t others = 0;
    for (size_t v = in->graphs.codes.count; reader_graph_count(in) && v < in->names.starts.count;
         v++) {
        field name = name_field(&in->names, (uint32_t)v);
        const char *end = memrchr(name.text, GRAPH_ID_SEPARATOR, name.length);
        others += !end;
        name = end ? field_of(name.text, (size_t)(end - name.text)) : field_of_text(OTHERS);
        uint32_t graph = reader_find_graph(in, name, true);
        if (graph == NO_NAME || !column_set(&in->graphs, graph, v, v + 1)) {
            return in->status == BUGGE_OK && reader_no_memory(in);
        }
    }
    if (others) {
        reader_note(side, "those that name no graph are in one more, '%s': %zu", OTHERS, others);
    }
    return true;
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
    } else if (*in->options.classes) {
        reader_note(in, "no graph has a class");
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
