#include "graph/draft.h"

#include "base/pages.h"
#include "base/status.h"
#include "graph/successors.h"

#include <string.h>

bool draft_add_opposites(graph_draft *draft) {
    size_t count = draft->edges.count;
    label_column *labels = &draft->edge_labels;
    if (!PAGES_RESERVE(draft->edges, 2 * count) ||
        !ARRAY_RESERVE(labels->codes, 2 * labels->codes.count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        bugge_edge edge = draft->edges.items[i];
        if (edge.source != edge.target) {
            draft->edges.items[draft->edges.count++] = (bugge_edge){edge.target, edge.source};
            if (labels->attribute) {
                labels->codes.items[labels->codes.count++] = labels->codes.items[i];
            }
        }
    }
    return true;
}

/* Lists the targets source by source, and sets where each source's end. */
static void bucket_targets(const graph_draft *draft, uint32_t *ends, uint32_t *targets) {
    const bugge_edge *edges = draft->edges.items;
    for (size_t i = 0; i < draft->edges.count; i++) {
        ends[edges[i].source + 1]++;
    }
    for (size_t vertex = 0; vertex < draft->names.starts.count; vertex++) {
        ends[vertex + 1] += ends[vertex];
    }
    for (size_t i = 0; i < draft->edges.count; i++) {
        targets[ends[edges[i].source]++] = edges[i].target;
    }
}

static bool add_counted(graph_draft *draft, bugge_edge edge, uint32_t repeats) {
    char digits[16];
    int length = snprintf(digits, sizeof digits, "%u", repeats);
    size_t place = draft->edges.count++;
    draft->edges.items[place] = edge;
    label_column *labels = &draft->edge_labels;
    return column_set(labels, column_intern(labels, digits, (size_t)length), place, place + 1);
}

bool draft_count_repeats(graph_draft *draft, const char *attribute) {
    size_t vertices = draft->names.starts.count;
    uint32_t *ends = array_zeroed(vertices + 1, sizeof *ends);
    uint32_t *repeats = array_zeroed(vertices, sizeof *repeats);
    uint32_t *targets = array_zeroed(draft->edges.count, sizeof *targets);
    bool fine = ends && repeats && targets &&
                column_name(&draft->edge_labels, attribute, strlen(attribute));
    if (fine) {
        bucket_targets(draft, ends, targets);
        draft->edges.count = 0;
    }
    for (uint32_t source = 0, start = 0; fine && source < vertices; start = ends[source++]) {
        for (uint32_t at = start; at < ends[source]; at++) {
            repeats[targets[at]]++;
        }
        for (uint32_t at = start; fine && at < ends[source]; at++) {
            uint32_t target = targets[at];
            fine = !repeats[target] ||
                   add_counted(draft, (bugge_edge){source, target}, repeats[target]);
            repeats[target] = 0;
        }
    }
    free(ends);
    free(repeats);
    free(targets);
    return fine;
}

static bugge_status refuse_many(const char *kind, const char *things, size_t count,
                                bugge_error *error) {
    return FAIL(error, BUGGE_BAD_DATA,
                "%zu distinct %s %s are more than the limit of %u; if they are numbers, pass "
                "--%s-bins",
                count, kind, things, LABELS_MAX, kind);
}

static int compare_texts(const void *one, const void *other, void *texts) {
    return strcmp(names_get(texts, *(const uint32_t *)one),
                  names_get(texts, *(const uint32_t *)other));
}

/* Lists the texts that are used in `sorted`, and makes the codes places in that list. */
static bugge_status sort_texts(const char *kind, label_column *column, name_list *sorted,
                               bugge_error *error) {
    size_t count = column->texts.starts.count;
    uint32_t *order = array_alloc(2 * count, sizeof *order);
    if (!order) {
        return FAIL_NO_MEMORY(error);
    }
    uint32_t *ranks = memset(order + count, 0, count * sizeof *order);
    size_t used = 0;
    for (size_t i = 0; i < column->codes.count; i++) {
        uint32_t code = column->codes.items[i];
        if (!ranks[code]) {
            ranks[code] = 1;
            order[used++] = code;
        }
    }
    if (used > LABELS_MAX) {
        free(order);
        return refuse_many(kind, "labels", used, error);
    }
    qsort_r(order, used, sizeof *order, compare_texts, &column->texts);
    bool fine = true;
    for (uint32_t rank = 0; fine && rank < used; rank++) {
        ranks[order[rank]] = rank;
        fine = names_add(sorted, names_get(&column->texts, order[rank]),
                         names_length(&column->texts, order[rank]));
    }
    for (size_t i = 0; fine && i < column->codes.count; i++) {
        column->codes.items[i] = ranks[column->codes.items[i]];
    }
    free(order);
    return fine ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

/* The labels of each place, where the graph's edges and then its self-loops are the places. They
 * are sorted and thinned as the successors of a graph are, with label l as vertex `places` + l. */
typedef struct {
    uint32_t places;
    successor_lists lists;
    uint32_t *edge_places; /* by edge of the draft */
    uint32_t *sets;        /* by place */
    ARRAY(uint32_t) firsts;
} gathering;

static bool gather(const bugge_options *options, const graph_draft *draft, const bugge_graph *graph,
                   size_t labels, gathering *all) {
    size_t count = draft->edges.count;
    bugge_edge *pairs = pages_alloc(count, sizeof *pairs);
    if (!pairs) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        bugge_edge edge = draft->edges.items[i];
        uint64_t before = edge.source == edge.target ? graph->info.edges : 0;
        all->edge_places[i] = (uint32_t)(before + graph_find_edge(graph, edge));
        pairs[i] =
            (bugge_edge){all->edge_places[i], all->places + draft->edge_labels.codes.items[i]};
    }
    bool built =
        successors_build(options, all->places + (uint32_t)labels, pairs, count, &all->lists);
    free(pairs);
    return built;
}

static const uint32_t *labels_at(const gathering *all, uint32_t place, size_t *count) {
    *count = all->lists.offsets[place + 1] - all->lists.offsets[place];
    return all->lists.targets + all->lists.offsets[place];
}

/* Gives each place its set as a place in `firsts`, which has the first place with each set. */
static bool find_sets(gathering *all) {
    name_list seen = {0};
    name_index index = {0};
    bool fine = true;
    for (uint32_t place = 0; fine && place < all->places; place++) {
        size_t count = 0;
        const uint32_t *labels = labels_at(all, place, &count);
        uint32_t set =
            name_index_intern(&index, &seen, (const char *)labels, count * sizeof *labels);
        fine = set != NO_NAME && (set < all->firsts.count || ARRAY_PUSH(all->firsts, place));
        all->sets[place] = set;
    }
    names_free(&seen);
    name_index_free(&index);
    return fine;
}

static int compare_sets(const void *one, const void *other, void *all) {
    size_t counts[2];
    const uint32_t *a = labels_at(all, *(const uint32_t *)one, &counts[0]);
    const uint32_t *b = labels_at(all, *(const uint32_t *)other, &counts[1]);
    for (size_t i = 0; i < MIN(counts[0], counts[1]); i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return (counts[0] > counts[1]) - (counts[0] < counts[1]);
}

/* Lists the sets in the table, and makes each edge's code the number of its set there. */
static bool number_sets(gathering *all, label_table *table, label_column *column) {
    if (!all->places) {
        return true;
    }
    uint32_t *ranks = array_alloc(all->firsts.count, sizeof *ranks);
    bool fine = ranks;
    qsort_r(all->firsts.items, all->firsts.count, sizeof(uint32_t), compare_sets, all);
    for (uint32_t rank = 0; fine && rank < all->firsts.count; rank++) {
        size_t count = 0;
        const uint32_t *labels = labels_at(all, all->firsts.items[rank], &count);
        for (size_t i = 0; fine && i < count; i++) {
            fine = ARRAY_PUSH(table->set_members, labels[i] - all->places);
        }
        fine = fine && ARRAY_PUSH(table->set_ends, (uint32_t)table->set_members.count);
        ranks[all->sets[all->firsts.items[rank]]] = rank;
    }
    for (size_t i = 0; fine && i < column->codes.count; i++) {
        column->codes.items[i] = ranks[all->sets[all->edge_places[i]]];
    }
    free(ranks);
    return fine;
}

static bugge_status make_sets(const bugge_options *options, graph_draft *draft, bugge_graph *graph,
                              label_table *table, bugge_error *error) {
    gathering all = {.places = (uint32_t)(graph->info.edges + graph->info.self_loops)};
    all.edge_places = array_alloc(draft->edges.count, sizeof *all.edge_places);
    all.sets = array_alloc(all.places, sizeof *all.sets);
    bool fine = all.edge_places && all.sets &&
                gather(options, draft, graph, table->edge_texts.starts.count, &all) &&
                find_sets(&all);
    bugge_status status = BUGGE_OK;
    if (all.firsts.count > LABELS_MAX) {
        status = refuse_many("edge", "label sets", all.firsts.count, error);
    } else if (!fine || !number_sets(&all, table, &draft->edge_labels)) {
        status = FAIL_NO_MEMORY(error);
    }
    graph->info.repeated = draft->edges.count - all.lists.edge_count;
    free(all.lists.offsets);
    free(all.lists.targets);
    free(all.lists.self_loops);
    free(all.edge_places);
    free(all.sets);
    free(all.firsts.items);
    return status;
}

static bugge_status label(const bugge_options *options, graph_draft *draft, bugge_graph *graph,
                          bugge_error *error) {
    label_table table = {.vertex_attribute = draft->vertex_labels.attribute,
                         .edge_attribute = draft->edge_labels.attribute};
    bugge_status status = sort_texts("vertex", &draft->vertex_labels, &table.vertex_texts, error);
    if (status == BUGGE_OK) {
        status = sort_texts("edge", &draft->edge_labels, &table.edge_texts, error);
    }
    if (status == BUGGE_OK && table.edge_attribute) {
        status = make_sets(options, draft, graph, &table, error);
    }
    if (status == BUGGE_OK &&
        !graph_set_labels(graph, &table, draft->vertex_labels.codes.items, draft->edges.items,
                          draft->edge_labels.codes.items, draft->edges.count)) {
        status = FAIL_NO_MEMORY(error);
    }
    table.vertex_attribute = table.edge_attribute = NULL;
    labels_free(&table);
    return status;
}

/* The missing class sorts first, and is dropped from the list. */
static bugge_status classify(label_column *classes, collection *all, bugge_error *error) {
    name_list sorted = {0};
    bugge_status status = sort_texts("class", classes, &sorted, error);
    uint32_t missing = status == BUGGE_OK && sorted.starts.count && !names_length(&sorted, 0);
    for (uint32_t i = missing; status == BUGGE_OK && i < sorted.starts.count; i++) {
        if (!names_add(&all->class_names, names_get(&sorted, i), names_length(&sorted, i))) {
            status = FAIL_NO_MEMORY(error);
        }
    }
    names_free(&sorted);
    if (status == BUGGE_OK && all->class_names.starts.count) {
        all->class_of = classes->codes.items;
        classes->codes.items = NULL;
        for (size_t graph = 0; missing && graph < classes->codes.count; graph++) {
            all->class_of[graph] = all->class_of[graph] ? all->class_of[graph] - 1 : BUGGE_NO_CLASS;
        }
    }
    return status;
}

static bugge_status collect(graph_draft *draft, collection *all, bugge_error *error) {
    label_column *graphs = &draft->graphs;
    if (!ARRAY_RESERVE(graphs->codes, 1)) {
        return FAIL_NO_MEMORY(error);
    }
    *all = (collection){.names = graphs->texts, .graph_of = graphs->codes.items};
    graphs->texts = (name_list){0};
    graphs->codes.items = NULL;
    bugge_status status =
        draft->classes.codes.count ? classify(&draft->classes, all, error) : BUGGE_OK;
    collection_finish(all);
    return status;
}

bugge_status draft_build(const bugge_options *options, graph_draft *draft, bugge_graph **graph,
                         bugge_error *error) {
    bugge_status status = graph_build_with(options, &draft->names, draft->edges.items,
                                           draft->edges.count, graph, error);
    if (status == BUGGE_OK && (draft->vertex_labels.attribute || draft->edge_labels.attribute)) {
        status = label(options, draft, *graph, error);
    }
    if (status == BUGGE_OK && draft->graphs.texts.starts.count) {
        status = collect(draft, &(*graph)->collection, error);
    }
    if (status != BUGGE_OK) {
        bugge_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

void draft_free(graph_draft *draft) {
    names_free(&draft->names);
    free(draft->edges.items);
    column_free(&draft->vertex_labels);
    column_free(&draft->edge_labels);
    column_free(&draft->graphs);
    column_free(&draft->classes);
    *draft = (graph_draft){0};
}
