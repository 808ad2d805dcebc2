#include "store/model_collection.h"

#include "graph/name_index.h"

void put_collection(bit_writer *out, const bugge_model *model) {
    const collection *all = &model->collection;
    uint32_t graphs = collection_size(all);
    size_t vertices = model->names.starts.count;
    put_texts(out, &all->names);
    for (size_t first = 0, end = 0; first < vertices; first = end) {
        while (end < vertices && all->graph_of[end] == all->graph_of[first]) {
            end++;
        }
        put_index(out, all->graph_of[first], graphs);
        put_count(out, end - first - 1);
    }
    put_texts(out, &all->class_names);
    size_t classes = all->class_names.starts.count;
    for (uint32_t graph = 0; classes && graph < graphs; graph++) {
        put_index(out, MIN(all->class_of[graph], classes), classes + 1);
    }
}

static void get_graphs(model_unpacker *in, collection *all) {
    for (uint32_t left = get_up_to(in, GRAPH_MAX_VERTICES); left && !in->bits.failed; left--) {
        get_text(in, &all->names);
    }
    uint32_t repeat = NO_NAME;
    if (!require(in, all->names.starts.count, "no graphs") ||
        !stored(in, names_find_repeat(&all->names, &repeat)) ||
        !require(in, repeat == NO_NAME, "two graphs of one name")) {
        return;
    }
    all->graph_of = array_zeroed(in->vertices, sizeof *all->graph_of);
    stored(in, all->graph_of);
    for (size_t v = 0; all->graph_of && v < in->vertices && !in->bits.failed;) {
        uint32_t graph = get_index(in, all->names.starts.count);
        for (size_t end = v + 1 + get_up_to(in, in->vertices - v - 1); v < end; v++) {
            all->graph_of[v] = graph;
        }
    }
}

static void get_classes(model_unpacker *in, collection *all) {
    get_ascending_texts(in, &all->class_names);
    size_t classes = all->class_names.starts.count;
    if (!classes || !require(in, names_length(&all->class_names, 0), "a class without a name")) {
        return;
    }
    all->class_of = array_alloc(collection_size(all), sizeof *all->class_of);
    bool *used = array_zeroed(classes + 1, sizeof *used);
    if (all->class_of && used) {
        for (uint32_t graph = 0; graph < collection_size(all); graph++) {
            uint32_t place = get_index(in, classes + 1);
            all->class_of[graph] = place < classes ? place : BUGGE_NO_CLASS;
            used[place] = true;
        }
        require(in, !memchr(used, false, classes), "a class that no graph has");
    } else {
        stored(in, false);
    }
    free(used);
}

static bool stay_within(const edge_array *edges, const uint32_t *graph_of) {
    bool within = true;
    for (size_t i = 0; i < edges->count; i++) {
        within &= graph_of[edges->items[i].source] == graph_of[edges->items[i].target];
    }
    return within;
}

/* Each edge of the input comes from a step's fragment, an edit or the remainder. */
static bool keeps_graphs_apart(const bugge_model *model) {
    const uint32_t *graph_of = model->collection.graph_of;
    bool apart = stay_within(&model->edits, graph_of) && stay_within(&model->remainder, graph_of);
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        for (unsigned i = 1; i < model->keys.items[step->rule].size; i++) {
            apart &= graph_of[members[i]] == graph_of[members[0]];
        }
    }
    return apart;
}

void get_collection(model_unpacker *in) {
    collection *all = &in->model->collection;
    get_graphs(in, all);
    get_classes(in, all);
    if (!in->bits.failed) {
        require(in, keeps_graphs_apart(in->model), "an edge between two graphs");
        collection_finish(all);
    }
}
