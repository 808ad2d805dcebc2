#include "features/columns.h"

#include "render/phrase.h"
#include "render/structure_words.h"
#include "structure/structures.h"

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

uint32_t columns_count(const column_list *columns) {
    return columns->model->info.rules + (columns->structures ? columns->structures->info.count : 0);
}

static const pattern *structure_pattern(const column_list *columns, uint32_t column) {
    return &columns->structures->found.items[column_id(columns, column)]->shape;
}

/* A rule without its masks, or a structure that is as small as a rule. The order of its positions
 * is one that all isomorphic shapes share. */
typedef struct {
    rule_key key;
    rule_labels labels;
    uint32_t column;
} small_shape;

static bool is_small(const column_list *columns, uint32_t column) {
    return column_is_rule(columns, column) ||
           structure_pattern(columns, column)->size <= RULE_MAX_SIZE;
}

static small_shape small_shape_of(const column_list *columns, uint32_t column) {
    const bugge_model *model = columns->model;
    const bool labelled = labels_any(&model->labels);
    small_shape bare = {.column = column};
    if (column_is_rule(columns, column)) {
        const rule_key key = model->keys.items[column];
        bare.key = (rule_key){.edges = key.edges, .size = key.size};
        bare.labels = labelled ? model->rule_labels.items[column] : bare.labels;
    } else {
        const pattern *shape = structure_pattern(columns, column);
        bare.key.size = (uint8_t)shape->size;
        for (unsigned from = 0; from < shape->size; from++) {
            bare.labels.vertex[from] = shape->labels[from];
            for (uint64_t left = shape->successors[from]; left; left &= left - 1) {
                const unsigned to = first_position(left);
                bare.key.edges |= rule_edge_bit(from, to);
                bare.labels.edge[from][to] = shape->edge_labels[from][to];
            }
        }
    }
    bare.key = rule_labelled_normal_form(bare.key, labelled ? &bare.labels : NULL, NULL);
    return bare;
}

/* With the numbers of the model's labels. */
static void pattern_of(const column_list *columns, uint32_t column, pattern *shape) {
    if (!is_small(columns, column)) {
        *shape = *structure_pattern(columns, column);
        return;
    }
    const small_shape bare = small_shape_of(columns, column);
    shape->size = 0;
    for (unsigned p = 0; p < bare.key.size; p++) {
        pattern_add_vertex(shape, bare.labels.vertex[p]);
    }
    for (uint64_t left = bare.key.edges; left; left &= left - 1) {
        const unsigned from = rule_first_source(left), to = rule_first_target(left);
        pattern_add_edge(shape, from, to, bare.labels.edge[from][to]);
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
bool columns_to_trie(const column_list *columns, const bugge_graph *graph, trie *trie,
                     uint32_t *usable) {
    const label_table *own = &columns->model->labels;
    const label_map map = {map_labels(own, &graph->labels, false),
                           map_labels(own, &graph->labels, true)};
    bool fine = map.vertex && map.edge;
    *usable = 0;
    for (uint32_t column = 0; fine && column < columns_count(columns); column++) {
        pattern shape;
        pattern_of(columns, column, &shape);
        const bool known = translate(&shape, map);
        fine = known ? trie_add(trie, &shape) : trie_skip(trie);
        *usable += known;
    }
    free(map.vertex);
    free(map.edge);
    return fine && trie_finish(trie);
}

static int compare_shapes(const small_shape *a, const small_shape *b) {
    const int order = rule_compare(a->key, b->key);
    return order ? order : rule_compare_labels(&a->labels, &b->labels);
}

static int by_shape_and_column(const void *first, const void *second) {
    const small_shape *a = first, *b = second;
    const int order = compare_shapes(a, b);
    return order ? order : (a->column > b->column) - (a->column < b->column);
}

/* No two structures are alike, so a large one is the same as no other column. */
uint32_t *columns_same_as(const column_list *columns) {
    const uint32_t count = columns_count(columns);
    small_shape *sorted = array_alloc(count, sizeof *sorted);
    uint32_t *same_as = sorted ? array_alloc(count, sizeof *same_as) : NULL;
    if (same_as) {
        uint32_t small = 0;
        for (uint32_t column = 0; column < count; column++) {
            same_as[column] = column;
            if (is_small(columns, column)) {
                sorted[small++] = small_shape_of(columns, column);
            }
        }
        qsort(sorted, small, sizeof *sorted, by_shape_and_column);
        for (uint32_t i = 1; i < small; i++) {
            if (compare_shapes(&sorted[i - 1], &sorted[i]) == 0) {
                same_as[sorted[i].column] = same_as[sorted[i - 1].column];
            }
        }
    }
    free(sorted);
    return same_as;
}

short_text column_tag(const column_list *columns, uint32_t column) {
    short_text title;
    (void)snprintf(title.text, sizeof title.text, "%s%" PRIu32,
                   column_is_rule(columns, column) ? "" : "S", column_id(columns, column));
    return title;
}

void column_write_shape(FILE *stream, const column_list *columns, uint32_t column,
                        text_medium medium) {
    const bugge_model *model = columns->model;
    if (column_is_rule(columns, column)) {
        rule_write_fragment(stream, &model->rules[column], model->info.undirected, medium);
    } else {
        const structure *shown = &columns->structures->structures[column_id(columns, column)];
        structure_write_words(stream, &shown->fragment.plain, model->info.undirected, medium);
    }
}

void column_write_others(FILE *stream, const column_list *columns, uint32_t column) {
    enum { LISTED = 4 };
    uint32_t others = 0;
    for (uint32_t other = column + 1, count = columns_count(columns); other < count; other++) {
        if (columns->same_as[other] == column && ++others <= LISTED) {
            fprintf(stream, "%s%s", others > 1 ? ", " : " (also ", column_tag(columns, other).text);
        }
    }
    if (others > LISTED) {
        fprintf(stream, " and %" PRIu32 " more", others - LISTED);
    }
    fputs(others ? ")" : "", stream);
}
