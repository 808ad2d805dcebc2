#include "write/listing.h"

#include "base/chore.h"
#include "base/status.h"

#include <string.h>
#include <strings.h>

enum { WORK_PER_ITEM = 8 };

typedef struct {
    const listing *list;
    const listing_syntax *syntax;
} walk;

static void put_edge(const walk *job, bugge_edge edge, const uint32_t *sets, uint64_t place) {
    const bugge_label_set *set = sets ? &job->list->graph->labels.sets[sets[place]] : NULL;
    for (uint32_t i = 0; i < (set ? set->count : 1); i++) {
        job->syntax->edge(job->list, edge, set ? set->labels[i] : "");
    }
}

static void put_edges(chore *chore, const walk *job) {
    const bugge_graph *graph = job->list->graph;
    uint64_t loop = 0;
    for (uint32_t v = 0; v < graph->info.vertices && !ferror_unlocked(job->list->stream); v++) {
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            put_edge(job, (bugge_edge){v, v}, graph->loop_labels, loop++);
        }
        for (uint64_t place = graph->offsets[v]; place < graph->offsets[v + 1]; place++) {
            if (!graph->info.undirected || v < graph->targets[place]) {
                put_edge(job, (bugge_edge){v, graph->targets[place]}, graph->edge_labels, place);
            }
            chore_advance(chore, WORK_PER_ITEM);
        }
    }
}

void listing_mark_linked(const bugge_graph *graph, bool *linked) {
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        linked[v] = graph->offsets[v] < graph->offsets[v + 1];
    }
    for (uint64_t at = 0; at < graph->info.edges; at++) {
        linked[graph->targets[at]] = true;
    }
    for (uint64_t at = 0; at < graph->info.self_loops; at++) {
        linked[graph->self_loops[at]] = true;
    }
}

static bool put_all(chore *chore, void *context) {
    const walk *job = context;
    const listing *list = job->list;
    const listing_syntax *syntax = job->syntax;
    size_t count = list->names->starts.count;
    for (uint32_t v = 0; syntax->name_needs && v < count; v++) {
        list->name_needs[v] =
            syntax->name_needs(names_get(list->names, v), names_length(list->names, v));
    }
    if (syntax->lone_vertex) {
        listing_mark_linked(list->graph, list->linked);
    }
    flockfile(list->stream);
    syntax->head(list);
    for (uint32_t v = 0; syntax->vertex && v < count && !ferror_unlocked(list->stream); v++) {
        syntax->vertex(list, v);
        chore_advance(chore, WORK_PER_ITEM);
    }
    if (syntax->edge) {
        put_edges(chore, job);
    }
    for (uint32_t v = 0; syntax->lone_vertex && v < count && !ferror_unlocked(list->stream); v++) {
        if (!list->linked[v]) {
            syntax->lone_vertex(list, v);
        }
        chore_advance(chore, WORK_PER_ITEM);
    }
    fputs_unlocked(syntax->tail ? syntax->tail : "", list->stream);
    funlockfile(list->stream);
    return true;
}

bugge_status listing_write(const listing *list, const listing_syntax *syntax,
                           const bugge_options *options, bugge_error *error) {
    size_t count = list->names->starts.count;
    listing own = *list;
    own.name_needs = array_alloc(count, sizeof *own.name_needs);
    own.linked = array_zeroed(count, sizeof *own.linked);
    walk job = {&own, syntax};
    uint64_t items = count + (syntax->edge ? list->graph->info.edges : 0);
    chore_plan plan = {"write", NULL, WORK_PER_ITEM * items};
    bool ran = own.linked && own.name_needs && chore_run(options, plan, put_all, &job);
    free(own.name_needs);
    free(own.linked);
    return ran ? stream_status(list->stream, error) : FAIL_NO_MEMORY(error);
}

const char *listing_number(uint32_t number, number_text *room) {
    char *first = room->digits + sizeof room->digits - 1;
    *first = '\0';
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return first;
}

const char *listing_value(const vertex_column *column, uint32_t vertex, number_text *room) {
    uint32_t number = column->numbers[column->through ? column->through[vertex] : vertex];
    if (number == UINT32_MAX) {
        return "";
    }
    return column->texts ? names_get(column->texts, number) : listing_number(number, room);
}

void listing_add_collection(listing *list, const collection *all) {
    if (collection_given(all)) {
        list->columns[list->column_count++] =
            (vertex_column){"graph", all->graph_of, &all->names, NULL};
    }
    if (all->class_of) {
        list->columns[list->column_count++] =
            (vertex_column){"class", all->class_of, &all->class_names, all->graph_of};
    }
}

const char *listing_attribute(const char *attribute, const char *taken) {
    bool usable = *attribute;
    for (const char *c = attribute; *c; c++) {
        usable &= (unsigned char)*c >= ' ';
    }
    for (size_t length = 0; usable && *taken; taken += length + (taken[length] == '|')) {
        length = strcspn(taken, "|");
        usable = length != strlen(attribute) || strncasecmp(taken, attribute, length) != 0;
    }
    return usable ? attribute : "kind";
}
