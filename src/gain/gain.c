/* The parallel jobs of the search for evidence: exploring roots, filing offers, and trying rules.
 */
#include "gain/state.h"
#include "gain/tuning.h"

enum {
    ROOT_LINKS = 8,    /* what exploring a root takes beyond its own, in links */
    TASK_LINKS = 256,  /* of the roots of one task */
    SLICE_TASKS = 2048 /* whose offers are filed together */
};

/* Rough seconds, by which the team tells small jobs from large ones. */
static const double TASK_TIME = 2e-4;
static const double SHARD_TIME = 2e-5;
static const double CANDIDATE_TIME = 2e-6;

static bool is_too_small_a_tree(const gain_search *search, uint32_t component, uint32_t links) {
    uint64_t vertices = terms_roots(&search->book, component);
    return vertices <= LARGEST_CHANCE_TREE && links == 2 * (vertices - 1);
}

/* Every vertex is due, but for those of small trees. */
static bool list_first_roots(gain_search *search) {
    const network *net = search->brief.net;
    uint32_t *links = array_zeroed(net->vertex_count, sizeof *links); /* by component */
    if (!links || !ARRAY_RESERVE(search->due, net->vertex_count)) {
        free(links);
        return false;
    }
    for (uint32_t vertex = 0; vertex < net->vertex_count; vertex++) {
        links[terms_node(&search->book, 2 * vertex)->component] += net->vertices[vertex].count;
    }
    for (uint32_t vertex = 0; vertex < net->vertex_count; vertex++) {
        uint32_t component = terms_node(&search->book, 2 * vertex)->component;
        if (is_too_small_a_tree(search, component, links[component])) {
            search->remade[vertex] = UINT32_MAX;
        } else {
            search->due.items[search->due.count++] = vertex;
        }
    }
    free(links);
    return true;
}

gain_search *gain_start(gain_brief brief) {
    team *team = brief.maker->team;
    uint32_t vertices = brief.net->vertex_count;
    gain_search *search = malloc(sizeof *search);
    if (!search) {
        (void)team_out_of_memory(team);
        return NULL;
    }
    *search = (gain_search){brief,
                            team,
                            brief.maker->claims.model,
                            .shards = team_array(OFFER_SHARDS, sizeof(pool_shard)),
                            .workers = array_zeroed(team_threads(team), sizeof(gain_worker *)),
                            .remade = array_zeroed(vertices, sizeof(uint32_t)),
                            .bests = array_zeroed(vertices, sizeof(candidate)),
                            .level = INFINITY,
                            .checked_level = INFINITY};
    search->steps = (trier){&search->book, brief.net, search->remade, team, .thread = 0};
    if (!mail_init(&search->offers, team, OFFER_SHARDS) || !search->shards || !search->workers ||
        !search->remade || !search->bests ||
        !ledger_init(&search->book, brief.graph, model_costs(search->model)) ||
        (terms_start(&search->book, brief.net, team) && !list_first_roots(search)) ||
        team_failed(team)) {
        gain_stop(search, &(bugge_run_info){0});
        (void)team_out_of_memory(team);
        return NULL;
    }
    return search;
}

void gain_stop(gain_search *search, bugge_run_info *run) {
    if (!search) {
        return;
    }
    for (unsigned thread = 0; search->workers && thread < team_threads(search->team); thread++) {
        gain_worker *own = search->workers[thread];
        if (own) {
            run->sets += own->sets.sets;
            run->occurrences += own->sets.offers;
            patterns_free(&own->sets.boundary);
            explorer_free(&own->walk);
            ledger_free(&own->trial);
            trier_free(&own->steps);
            free(own);
        }
    }
    for (unsigned shard = 0; search->shards && shard < OFFER_SHARDS; shard++) {
        pool_shard_free(&search->shards[shard]);
    }
    ledger_free(&search->book);
    mail_free(&search->offers);
    trier_free(&search->steps);
    free(search->shards);
    free(search->workers);
    free(search->remade);
    free(search->bests);
    free(search->due.items);
    free(search->task_ends.items);
    free(search->queue.items);
    free(search->ranked.items);
    free(search);
}

double gain_evidence(const gain_search *search) {
    return -search->book.bits;
}

/* NULL if the team has halted, as it does when memory runs out. */
static gain_worker *worker_for(gain_search *search, unsigned thread) {
    gain_worker *own = search->workers[thread];
    if (!own && (own = search->workers[thread] = array_zeroed(1, sizeof *own))) {
        own->sets.net = search->brief.net;
        own->sets.book = &search->book;
        own->sets.post = &search->offers;
        own->sets.thread = thread;
        own->sets.kmin = (unsigned)search->model->settings.kmin;
        own->sets.kmax = (unsigned)search->model->settings.kmax;
        own->steps =
            (trier){&own->trial, search->brief.net, search->remade, search->team, .thread = thread};
    }
    if (!own) {
        (void)team_out_of_memory(search->team);
    }
    return team_halted(search->team) ? NULL : own;
}

static void report_failure(gain_search *search, const gain_worker *own) {
    if (own->sets.failed || own->trial.failed) {
        (void)team_out_of_memory(search->team);
    }
}

void gain_offer(gain_search *search, unsigned thread, found_set found) {
    gain_worker *own = worker_for(search, thread);
    if (own && search->remade[found.members[0]] != UINT32_MAX) {
        offer_found(&own->sets, found);
        report_failure(search, own);
    }
}

static void file_shard(void *context, size_t index, unsigned thread) {
    gain_search *search = context;
    pool_shard *shard = &search->shards[index];
    const mail_chunk *offers = mail_take(&search->offers, (unsigned)index);
    gain_worker *own =
        offers || shard->news.count || search->revives ? worker_for(search, thread) : NULL;
    if (own) {
        ledger_start_trial(&own->trial, &search->book);
        pool_receive(shard, offers, &own->steps);
        if (search->revives) {
            pool_revive(shard, &own->steps);
        }
        if (search->scores) {
            pool_score(shard, &own->steps);
        }
        report_failure(search, own);
    }
}

void gain_file(gain_search *search) {
    unsigned waiting = 0;
    for (unsigned shard = 0; shard < OFFER_SHARDS; shard++) {
        waiting += search->revives || mail_waits(&search->offers, shard);
    }
    team_for(search->team, (team_job){file_shard, search, OFFER_SHARDS, SHARD_TIME * waiting,
                                      search->brief.merging, "pool"});
    mail_delivered(&search->offers);
}

/* A root's best set should have been taken by the time that the level is below its score. If
 * another step has taken one of its members instead, the root may have a second best. */
static bool list_bereft_roots(gain_search *search) {
    search->checked_level = search->level;
    for (uint32_t vertex = 0; vertex < search->brief.net->vertex_count; vertex++) {
        const candidate *best = &search->bests[vertex];
        if (best->score > search->level && !candidate_stands(best, RULE_MAX_SIZE, search->remade) &&
            network_alive(search->brief.net, vertex) && !ARRAY_PUSH(search->due, vertex)) {
            return false;
        }
    }
    return true;
}

static bool cut_into_tasks(gain_search *search) {
    uint64_t links = 0;
    search->task_ends.count = 0;
    for (size_t i = 0; i < search->due.count; i++) {
        links += ROOT_LINKS + search->brief.net->vertices[search->due.items[i]].count;
        if (links >= TASK_LINKS || i + 1 == search->due.count) {
            links = 0;
            if (!ARRAY_PUSH(search->task_ends, (uint32_t)i + 1)) {
                return false;
            }
        }
    }
    return true;
}

static void explore_roots(void *context, size_t index, unsigned thread) {
    gain_search *search = context;
    gain_worker *own = team_poll(search->team, thread) ? worker_for(search, thread) : NULL;
    size_t task = search->first_task + index;
    for (size_t i = task ? search->task_ends.items[task - 1] : 0;
         own && i < search->task_ends.items[task]; i++) {
        uint32_t root = search->due.items[i];
        search->bests[root] = explore_root(&own->walk, &own->sets, root);
        report_failure(search, own);
    }
}

void gain_update(gain_search *search) {
    bool rechecks = search->revives || search->level < RECHECK_SHARE * search->checked_level;
    if ((rechecks && !list_bereft_roots(search)) || !cut_into_tasks(search)) {
        (void)team_out_of_memory(search->team);
    }
    bool revives = search->revives;
    for (search->first_task = 0; !search->scores; search->first_task += SLICE_TASKS) {
        size_t left = search->task_ends.count - search->first_task;
        size_t tasks = MIN(left, (size_t)SLICE_TASKS);
        team_for(search->team, (team_job){explore_roots, search, tasks, TASK_TIME * (double)tasks,
                                          search->brief.scanning, "explore"});
        search->scores = tasks == left;
        search->revives = revives && search->scores;
        gain_file(search);
    }
    search->scores = search->revives = false;
    search->due.count = 0;
    for (pool_shard *shard = search->shards; shard < search->shards + OFFER_SHARDS; shard++) {
        for (size_t i = 0; i < shard->news.count; i++) {
            gain_enqueue(search, &shard->rules.items[shard->news.items[i]]);
        }
        shard->news.count = 0;
    }
}

static void try_rule(void *context, size_t index, unsigned thread) {
    gain_search *search = context;
    pooled_rule *rule = search->ranked.items[index];
    gain_worker *own = rule->is_untried ? worker_for(search, thread) : NULL;
    if (own) {
        ledger_start_trial(&own->trial, &search->book);
        pool_try(rule, &own->steps, search->level);
        report_failure(search, own);
    }
}

bool gain_try_ranked(gain_search *search) {
    size_t candidates = 0;
    for (size_t i = 0; i < search->ranked.count; i++) {
        const pooled_rule *rule = search->ranked.items[i];
        candidates += rule->is_untried ? 1 + rule->heap.count : 0;
    }
    if (candidates) {
        team_for(search->team,
                 (team_job){try_rule, search, search->ranked.count,
                            CANDIDATE_TIME * (double)candidates, search->brief.merging, "try"});
    }
    return candidates;
}
