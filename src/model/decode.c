#include "model/decode.h"

#include "base/prefetch.h"
#include "base/status.h"

enum { EDGES_AHEAD = 32, LISTED_PER_WORK = 8 /* edges, beside the work of replaying one */ };

typedef struct {
    replay state;
    bugge_status status;
    bugge_edge *edges; /* and then the self-loops */
    uint32_t *labels;  /* of those */
    size_t count;
} decoding;

static bool count_edge_labels(const edge_set *set, bugge_model *model) {
    bool *seen = array_zeroed(model->labels.set_ends.count, sizeof *seen);
    if (!seen) {
        return false;
    }
    model->edge_label_count = 0;
    for (size_t i = 0; i < set->edges.count; i++) {
        if (!set->edges.items[i].removed && !seen[set->labels.items[i]]) {
            seen[set->labels.items[i]] = true;
            model->edge_label_count++;
        }
    }
    free(seen);
    return true;
}

static bool check(chore *chore, void *context) {
    decoding *job = context;
    job->status = replay_undo(&job->state, chore);
    return job->status != BUGGE_OK || !job->state.set.labelled ||
           count_edge_labels(&job->state.set, job->state.measured);
}

bugge_status model_verify(bugge_model *model, const bugge_options *options, bugge_error *error) {
    decoding job = {.state = {.model = model, .measured = model, .error = error}};
    bool ran = chore_run(options, (chore_plan){"check", NULL, replay_work(model)}, check, &job);
    replay_free(&job.state);
    return ran ? job.status : FAIL_NO_MEMORY(error);
}

static void add_edge(decoding *job, bugge_edge edge, const uint32_t *labels, size_t place) {
    if (job->labels) {
        job->labels[job->count] = labels[place];
    }
    job->edges[job->count++] = edge;
}

/* Its vertices are the groups, numbered in order. */
static bool list_edges(chore *chore, decoding *job) {
    const replay *state = &job->state;
    size_t count = state->model->names.starts.count;
    size_t room = state->set.count + state->model->self_loops.count;
    bugge_edge *owners = array_alloc(count, sizeof *owners); /* of each out port and in port */
    job->edges = array_alloc(room, sizeof *job->edges);
    job->labels = state->set.labelled ? array_alloc(room, sizeof *job->labels) : NULL;
    if (!owners || !job->edges || (state->set.labelled && !job->labels)) {
        free(owners);
        return false;
    }
    for (uint32_t v = 0, number = 0; v < count; number += !state->vertices[v++].absorbed) {
        owners[state->vertices[v].port[SIDE_OUT]].source = number;
        owners[state->vertices[v].port[SIDE_IN]].target = number;
    }
    size_t records = state->set.edges.count;
    for (size_t i = 0; i < records && !chore->stopped; i++) {
        const linked_edge *edge = &state->set.edges.items[i];
        const linked_edge *ahead = &state->set.edges.items[MIN(i + EDGES_AHEAD, records - 1)];
        prefetch(&owners[ahead->ports[SIDE_OUT]]);
        prefetch(&owners[ahead->ports[SIDE_IN]]);
        if (!edge->removed) {
            add_edge(job,
                     (bugge_edge){owners[edge->ports[SIDE_OUT]].source,
                                  owners[edge->ports[SIDE_IN]].target},
                     state->set.labels.items, i);
        }
        chore_advance(chore, i % LISTED_PER_WORK == 0);
    }
    free(owners);
    return true;
}

static bool replay_and_list(chore *chore, void *context) {
    decoding *job = context;
    job->status = replay_undo(&job->state, chore);
    edge_set_freeze(&job->state.set);
    return job->status != BUGGE_OK || list_edges(chore, job);
}

/* The vertices that some steps leave. */
typedef struct {
    name_list names;
    uint32_t *labels, *sizes;
} group_list;

static uint32_t *labels_after(const bugge_model *model, size_t steps) {
    uint32_t *labels =
        array_copy(model->vertex_labels.items, model->vertex_labels.count, sizeof *labels);
    for (size_t s = 0; labels && model->vertex_labels.count && s < steps; s++) {
        const model_step *step = &model->steps.items[s];
        labels[model->members.items[step->first_member + step->into]] =
            model_head_label(model, step->rule);
    }
    return labels;
}

/* Also adds the self-loops, except those that now lie inside a group. Without `groups`, each vertex
 * is alone. */
static bool list_groups(decoding *job, const bugge_groups_info *groups, group_list *list) {
    const bugge_model *model = job->state.model;
    uint32_t count = (uint32_t)model->names.starts.count;
    list->labels = labels_after(model, job->state.kept_steps);
    list->sizes = groups ? array_alloc(groups->groups, sizeof *list->sizes) : NULL;
    bool room = list->labels && (!groups || list->sizes) &&
                (groups || names_copy(&list->names, &model->names));
    for (uint32_t v = 0, number = 0, loop = 0; room && v < count; v++) {
        if (loop < model->self_loops.count && model->self_loops.items[loop] == v) {
            if (!groups || groups->size[v] == 1) {
                add_edge(job, (bugge_edge){number, number}, model->loop_labels.items, loop);
            }
            loop++;
        }
        if (groups && groups->group[v] == v) {
            room = names_add(&list->names, names_get(&model->names, v),
                             names_length(&model->names, v));
            list->sizes[number] = groups->size[v];
            if (model->vertex_labels.count) {
                list->labels[number] = list->labels[v];
            }
        }
        number += !groups || groups->group[v] == v;
    }
    return room;
}

/* A group lies in the graph of its members. */
static bool place_groups(const bugge_model *model, const bugge_groups_info *groups,
                         collection *placed) {
    uint32_t count = (uint32_t)model->names.starts.count;
    if (!collection_copy(placed, &model->collection, count)) {
        return false;
    }
    for (uint32_t v = 0, number = 0; groups && collection_given(placed) && v < count; v++) {
        if (groups->group[v] == v) {
            placed->graph_of[number++] = placed->graph_of[v];
        }
    }
    return true;
}

static bugge_status build(decoding *job, const bugge_groups_info *groups,
                          const bugge_options *options, bugge_graph **graph) {
    const bugge_model *model = job->state.model;
    bugge_error *error = job->state.error;
    group_list list = {0};
    bugge_status status =
        list_groups(job, groups, &list)
            ? graph_build_with(options, &list.names, job->edges, job->count, graph, error)
            : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        (*graph)->info.undirected = model_is_undirected(model);
        (*graph)->group_sizes = list.sizes;
        list.sizes = NULL;
        if (!graph_set_labels(*graph, &model->labels, list.labels, job->edges, job->labels,
                              job->count) ||
            !place_groups(model, groups, &(*graph)->collection)) {
            bugge_graph_free(*graph);
            *graph = NULL;
            status = FAIL_NO_MEMORY(error);
        }
    }
    names_free(&list.names);
    free(list.labels);
    free(list.sizes);
    return status;
}

static bugge_status decode(const bugge_model *model, const bugge_groups_info *groups,
                           const bugge_options *options, bugge_graph **graph, bugge_error *error) {
    decoding job = {.state = {model, groups ? groups->steps : 0, .error = error}};
    chore_plan plan = {"decode", NULL, replay_work(model) + model->edge_count / LISTED_PER_WORK};
    bugge_status status =
        chore_run(options, plan, replay_and_list, &job) ? job.status : FAIL_NO_MEMORY(error);
    replay_free(&job.state);
    if (status == BUGGE_OK) {
        status = build(&job, groups, options, graph);
    }
    free(job.edges);
    free(job.labels);
    return status;
}

bugge_status bugge_model_decode(const bugge_model *model, bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    return decode(model, NULL, NULL, graph, error);
}

bugge_status bugge_model_decode_with(const bugge_model *model, const bugge_options *options,
                                     bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    bugge_groups *groups = NULL;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK && resolved.at != OPTION_UNSET) {
        status = bugge_model_groups(model, &resolved, &groups, error);
    }
    if (status == BUGGE_OK) {
        status =
            decode(model, groups ? bugge_groups_describe(groups) : NULL, &resolved, graph, error);
    }
    bugge_groups_free(groups);
    return status;
}
