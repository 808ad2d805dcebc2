#include "structure/structures.h"

#include "base/chore.h"
#include "base/machine.h"
#include "base/status.h"
#include "structure/choose.h"
#include "structure/search.h"
#include "structure/tuning.h"

bool fragment_make(const pattern *shape, const label_table *table, bool undirected,
                   fragment *made) {
    size_t room = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        room += (size_t)__builtin_popcountll(shape->successors[p]);
    }
    *made = (fragment){.edges = array_alloc(room, sizeof *made->edges),
                       .labels = array_alloc(shape->size, sizeof *made->labels),
                       .edge_labels = array_alloc(room, sizeof(const bugge_label_set *))};
    if (!made->edges || !made->labels || !made->edge_labels) {
        return false;
    }
    uint32_t count = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        made->labels[p] =
            table->vertex_attribute ? names_get(&table->vertex_texts, shape->labels[p]) : NULL;
        for (uint64_t left = shape->successors[p]; left; left &= left - 1) {
            unsigned q = first_position(left);
            if (!undirected || p < q) {
                made->edge_labels[count] =
                    table->edge_attribute ? &table->sets[shape->edge_labels[p][q]] : NULL;
                made->edges[count++] = (bugge_edge){p, q};
            }
        }
    }
    made->plain = (bugge_rule){.size = shape->size,
                               .edge_count = count,
                               .edges = made->edges,
                               .labels = table->vertex_attribute ? made->labels : NULL,
                               .edge_labels = table->edge_attribute ? made->edge_labels : NULL};
    return true;
}

void fragment_free(fragment *old) {
    free(old->edges);
    free(old->labels);
    free(old->edge_labels);
}

typedef struct {
    const bugge_model *model;
    bugge_graph *graph;
    terrain_work work;
    void *context;
} survey;

static void run_survey(team *team, void *context) {
    survey *job = context;
    terrain land;
    lineage nodes = {0};
    bool built = terrain_build(team, job->graph, &land);
    bugge_graph_free(job->graph);
    job->graph = NULL;
    if (built && (lineage_trace(job->model, &nodes) || team_out_of_memory(team))) {
        job->work(team, &land, &nodes, job->context);
    }
    lineage_free(&nodes);
    terrain_free(&land);
}

bugge_status structures_survey(const bugge_model *model, const bugge_options *options,
                               terrain_work work, void *context, bugge_error *error) {
    survey job = {.model = model, .work = work, .context = context};
    double started = machine_seconds();
    bugge_options own = *options;
    own.at = OPTION_UNSET;
    chore_series series;
    chore_series_begin(&series, &own, started);
    bugge_status status = bugge_model_decode_with(model, &series.options, &job.graph, error);
    status = chore_series_end(&series, status, error);
    if (own.time_limit > 0) {
        own.time_limit = MAX(own.time_limit - (machine_seconds() - started), 1e-9);
    }
    if (status == BUGGE_OK) {
        status =
            team_run(&own, machine_threads(own.threads), "structures", run_survey, &job, error);
    }
    bugge_graph_free(job.graph);
    return status;
}

static bool describe(bugge_structures *list, const bugge_model *model) {
    list->structures = array_zeroed(list->found.count, sizeof *list->structures);
    if (!list->structures || !names_copy(&list->names, &model->names) ||
        !labels_copy(&list->labels, &model->labels)) {
        return false;
    }
    list->info.count = (uint32_t)list->found.count;
    list->info.undirected = model->info.undirected;
    for (size_t i = 0; i < list->found.count; i++) {
        const candidate *found = list->found.items[i];
        structure *entry = &list->structures[i];
        if (!fragment_make(&found->shape, &list->labels, list->info.undirected, &entry->fragment)) {
            return false;
        }
        const bugge_rule *plain = &entry->fragment.plain;
        entry->info = (bugge_structure){.size = plain->size,
                                        .edge_count = plain->edge_count,
                                        .edges = plain->edges,
                                        .labels = plain->labels,
                                        .edge_labels = plain->edge_labels,
                                        .bits = found->bits,
                                        .rule_count = (uint32_t)found->rules.count,
                                        .rules = found->rules.items,
                                        .copy_count = (uint32_t)candidate_copies(found),
                                        .copies = found->copies.items,
                                        .cut_short = found->cut_short};
    }
    return true;
}

bugge_structures *structures_find(team *team, const terrain *land, const lineage *nodes,
                                  const bugge_options *options) {
    bugge_structures *list = array_zeroed(1, sizeof *list);
    uint64_t top = options->top == OPTION_UNSET ? USUAL_TOP : options->top;
    if (list) {
        list->info.complete = search_structures(team, land, nodes, (unsigned)options->most_vertices,
                                                top, &list->found);
    }
    if (!list || team_failed(team) || !choose_structures(land, top, &list->found) ||
        !describe(list, nodes->model)) {
        (void)team_out_of_memory(team);
        bugge_structures_free(list);
        return NULL;
    }
    return list;
}

typedef struct {
    const bugge_options *options;
    bugge_structures *list;
} request;

static void answer(team *team, const terrain *land, const lineage *nodes, void *context) {
    request *asked = context;
    asked->list = structures_find(team, land, nodes, asked->options);
}

bugge_status bugge_model_structures(const bugge_model *model, const bugge_options *options,
                                    bugge_structures **structures, bugge_error *error) {
    bugge_options resolved;
    request asked = {.options = &resolved};
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = structures_survey(model, &resolved, answer, &asked, error);
    }
    if (status == BUGGE_STOPPED && !asked.list) {
        asked.list = array_zeroed(1, sizeof *asked.list);
        status = asked.list && describe(asked.list, model) ? status : FAIL_NO_MEMORY(error);
    }
    if (status != BUGGE_OK && status != BUGGE_STOPPED) {
        bugge_structures_free(asked.list);
        asked.list = NULL;
    }
    *structures = asked.list;
    return status;
}

const bugge_structures_info *bugge_structures_describe(const bugge_structures *structures) {
    return &structures->info;
}

const bugge_structure *bugge_structures_get(const bugge_structures *structures, uint32_t id) {
    return id < structures->info.count ? &structures->structures[id].info : NULL;
}

void bugge_structures_free(bugge_structures *structures) {
    if (!structures) {
        return;
    }
    for (size_t i = 0; structures->structures && i < structures->found.count; i++) {
        fragment_free(&structures->structures[i].fragment);
    }
    free(structures->structures);
    candidates_free(&structures->found);
    names_free(&structures->names);
    labels_free(&structures->labels);
    free(structures);
}
