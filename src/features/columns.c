#include "features/columns.h"

#include "render/phrase.h"

#include <inttypes.h>
#include <string.h>

/* Both lists of labels ascend, so one merge numbers all the model's as the graph does. */
typedef struct {
    uint32_t *vertex, *edge; /* by the model's number: the graph's, or NO_LABEL */
} label_map;

static const char *const MISSING = "";

/* A graph without labels of some kind has the missing label throughout. */
static size_t label_count(const label_table *table, bool edges) {
    if (edges) {
        return table->edge_attribute ? table->set_ends.count : 1;
    }
    return table->vertex_attribute ? table->vertex_texts.starts.count : 1;
}

static int compare_sets(bugge_label_set a, bugge_label_set b) {
    for (uint32_t i = 0; i < a.count && i < b.count; i++) {
        const int order = strcmp(a.labels[i], b.labels[i]);
        if (order) {
            return order;
        }
    }
    return (a.count > b.count) - (a.count < b.count);
}

static int compare_labels(const label_table *own, uint32_t i, const label_table *other, uint32_t j,
                          bool edges) {
    if (edges) {
        return compare_sets(own->sets[i], other->edge_attribute ? other->sets[j]
                                                                : (bugge_label_set){1, &MISSING});
    }
    return strcmp(names_get(&own->vertex_texts, i),
                  other->vertex_attribute ? names_get(&other->vertex_texts, j) : MISSING);
}

static uint32_t *map_labels(const label_table *own, const label_table *other, bool edges) {
    const size_t count = label_count(own, edges), others = label_count(other, edges);
    uint32_t *map = array_zeroed(count, sizeof *map);
    const bool labelled = edges ? own->edge_attribute : own->vertex_attribute;
    for (uint32_t i = 0, j = 0; map && labelled && i < count; i++) {
        while (j < others && compare_labels(own, i, other, j, edges) > 0) {
            j++;
        }
        map[i] = j < others && compare_labels(own, i, other, j, edges) == 0 ? j : NO_LABEL;
    }
    return map;
}

/* A rule without its masks, in an order that all such rules share. */
typedef struct {
    rule_key key;
    rule_labels labels;
    uint32_t id;
} fragment;

static fragment fragment_of(const bugge_model *model, uint32_t id) {
    fragment bare = {.key = model->keys.items[id], .id = id};
    bare.key.in = bare.key.out = 0;
    const bool labelled = labels_any(&model->labels);
    if (labelled) {
        bare.labels = model->rule_labels.items[id];
    }
    bare.key = rule_labelled_normal_form(bare.key, labelled ? &bare.labels : NULL, NULL);
    return bare;
}

static void pattern_of_fragment(const fragment *bare, pattern *shape) {
    shape->size = 0;
    for (unsigned p = 0; p < bare->key.size; p++) {
        pattern_add_vertex(shape, bare->labels.vertex[p]);
    }
    for (uint64_t left = bare->key.edges; left; left &= left - 1) {
        const unsigned from = rule_first_source(left), to = rule_first_target(left);
        pattern_add_edge(shape, from, to, bare->labels.edge[from][to]);
    }
}

/* False if the graph lacks one of the pattern's labels. */
static bool translate(pattern *shape, label_map map) {
    bool known = true;
    for (unsigned p = 0; p < shape->size; p++) {
        known &= (shape->labels[p] = map.vertex[shape->labels[p]]) != NO_LABEL;
        for (uint64_t left = shape->successors[p]; left; left &= left - 1) {
            uint32_t *label = &shape->edge_labels[p][first_position(left)];
            known &= (*label = map.edge[*label]) != NO_LABEL;
        }
    }
    return known;
}

/* Rules with one fragment end at one node of the trie, so they cost one search. */
bool columns_to_trie(const bugge_model *model, const bugge_graph *graph, trie *trie,
                     uint32_t *usable) {
    const label_map map = {map_labels(&model->labels, &graph->labels, false),
                           map_labels(&model->labels, &graph->labels, true)};
    bool fine = map.vertex && map.edge;
    *usable = 0;
    for (uint32_t id = 0; fine && id < model->info.rules; id++) {
        const fragment bare = fragment_of(model, id);
        pattern shape;
        pattern_of_fragment(&bare, &shape);
        const bool known = translate(&shape, map);
        fine = known ? trie_add(trie, &shape) : trie_skip(trie);
        *usable += known;
    }
    free(map.vertex);
    free(map.edge);
    return fine && trie_finish(trie);
}

static int compare_fragments(const fragment *a, const fragment *b) {
    const int order = rule_compare(a->key, b->key);
    return order ? order : rule_compare_labels(&a->labels, &b->labels);
}

static int by_fragment_and_id(const void *first, const void *second) {
    const fragment *a = first, *b = second;
    const int order = compare_fragments(a, b);
    return order ? order : (a->id > b->id) - (a->id < b->id);
}

uint32_t *columns_same_as(const bugge_model *model) {
    const uint32_t count = model->info.rules;
    fragment *sorted = array_alloc(count, sizeof *sorted);
    uint32_t *same_as = sorted ? array_alloc(count, sizeof *same_as) : NULL;
    if (same_as) {
        for (uint32_t id = 0; id < count; id++) {
            sorted[id] = fragment_of(model, id);
        }
        qsort(sorted, count, sizeof *sorted, by_fragment_and_id);
        for (uint32_t i = 0; i < count; i++) {
            const bool repeats = i && compare_fragments(&sorted[i - 1], &sorted[i]) == 0;
            same_as[sorted[i].id] = repeats ? same_as[sorted[i - 1].id] : sorted[i].id;
        }
    }
    free(sorted);
    return same_as;
}

void column_write_others(FILE *stream, const uint32_t *same_as, uint32_t columns, uint32_t column) {
    enum { LISTED = 4 };
    uint32_t others = 0;
    for (uint32_t other = column + 1; other < columns; other++) {
        if (same_as[other] == column && ++others <= LISTED) {
            fprintf(stream, "%s%" PRIu32, others > 1 ? ", " : " (also ", other);
        }
    }
    if (others > LISTED) {
        fprintf(stream, " and %" PRIu32 " more", others - LISTED);
    }
    fputs(others ? ")" : "", stream);
}
