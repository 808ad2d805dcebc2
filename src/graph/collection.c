#include "graph/collection.h"

#include <string.h>

bool collection_name_vertex(name_list *names, const char *graph, const char *id) {
    size_t id_bytes = strlen(id) + 1;
    if (!names_add(names, graph, strlen(graph)) ||
        !ARRAY_RESERVE(names->text, names->text.count + id_bytes)) {
        return false;
    }
    char *end = names->text.items + names->text.count;
    end[-1] = GRAPH_ID_SEPARATOR;
    memcpy(end, id, id_bytes);
    names->text.count += id_bytes;
    return true;
}

bool collection_sort(const collection *all, uint32_t vertices, vertices_by_graph *order) {
    /* Counts stand two places on, so that placing the vertices leaves each start in its own. */
    uint32_t *starts = order->starts =
        array_zeroed((size_t)collection_size(all) + 2, sizeof *starts);
    order->vertices = array_alloc(vertices, sizeof *order->vertices);
    if (!starts || !order->vertices) {
        return false;
    }
    for (uint32_t v = 0; v < vertices; v++) {
        starts[collection_graph_of(all, v) + 2]++;
    }
    for (uint32_t graph = 0; graph < collection_size(all); graph++) {
        starts[graph + 2] += starts[graph + 1];
    }
    for (uint32_t v = 0; v < vertices; v++) {
        order->vertices[starts[collection_graph_of(all, v) + 1]++] = v;
    }
    return true;
}

void vertices_by_graph_free(vertices_by_graph *order) {
    free(order->starts);
    free(order->vertices);
}

void collection_finish(collection *all) {
    all->view = (bugge_collection){
        .graphs = collection_size(all),
        .classes = (uint32_t)all->class_names.starts.count,
        .graph_of = all->graph_of,
        .class_of = all->class_of,
        .names = {all->names.text.count, all->names.text.items},
        .class_names = {all->class_names.text.count,
                        all->class_of ? all->class_names.text.items : ""},
    };
}

const bugge_collection *collection_view(const collection *all) {
    static const bugge_collection SOLE = {
        .graphs = 1, .names = {sizeof SOLE_GRAPH_NAME, SOLE_GRAPH_NAME}, .class_names = {0, ""}};
    return collection_given(all) ? &all->view : &SOLE;
}

bool collection_copy(collection *copy, const collection *all, size_t vertices) {
    *copy = (collection){0};
    if (!collection_given(all)) {
        return true;
    }
    copy->graph_of = array_copy(all->graph_of, vertices, sizeof *all->graph_of);
    bool copied = copy->graph_of && names_copy(&copy->names, &all->names);
    if (copied && all->class_of) {
        copy->class_of = array_copy(all->class_of, collection_size(all), sizeof *all->class_of);
        copied = copy->class_of && names_copy(&copy->class_names, &all->class_names);
    }
    collection_finish(copy);
    return copied;
}

void collection_free(collection *all) {
    names_free(&all->names);
    free(all->graph_of);
    names_free(&all->class_names);
    free(all->class_of);
    *all = (collection){0};
}
