#include "structure/search.h"

#include "structure/shapes.h"
#include "structure/tuning.h"

#include <math.h>

/* Rough times, by which the team decides whether to share a job. */
static const double GROWTH_SECONDS = 1e-3, STEP_SECONDS = 1e-8;
enum { STEPS_TO_MEASURE = 400 /* for each position */ };

/* A seed or a matched shape to grow from, and the shapes that it gave. */
typedef struct {
    const seed *from;
    const candidate *parent;
    candidate_list shapes;
    uint64_t steps; /* about what it took, in the budget's units */
} errand;

typedef struct {
    grower *grower;
    sample places;
    sprout grown;
} workbench;

typedef struct {
    team *team;
    const terrain *land;
    const lineage *nodes;
    unsigned most_vertices;
    seed_list seeds;
    double *urgency;     /* by seed; negative once it has been grown */
    float *covered;      /* by site: the most bits of a shape that has it in a copy, or 0 */
    workbench **benches; /* by thread, made when it first grows a shape */
    errand errands[SEEDS_PER_WAVE + REGROWN_PER_WAVE];
    size_t errand_count;
    candidate *matching[MATCHES_PER_WAVE];
    uint64_t match_steps[MATCHES_PER_WAVE]; /* allowed, and then taken */
    bool earned;
    uint64_t usual_budget, budget, spent;
    candidate_list *found;
} search;

/* A wave that has found a large new structure earns another, since the graph may hold more kinds.
 */
static bool may_spend(const search *run) {
    return run->spent < run->budget || run->earned;
}

static void sample_copies(const candidate *parent, const terrain *land, sample *places) {
    size_t copies = candidate_copies(parent);
    places->count = 0;
    for (size_t c = 0; c < copies; c++) {
        if (sample_takes(places->count, c, copies)) {
            place *own = &places->places[places->count++];
            *own = (place){.size = parent->shape.size};
            for (unsigned p = 0; p < own->size; p++) {
                own->sites[p] = land->site_of[parent->copies.items[c * own->size + p]];
            }
        }
    }
}

/* Adds the most promising shapes of the bench's growth. Each place stands for `scale` copies. */
static bool keep_cuttings(const search *run, errand *task, const workbench *bench, double scale) {
    cutting cuttings[MOST_CUTTINGS];
    unsigned count = sprout_cuttings(&bench->grown, cuttings);
    size_t first = task->shapes.count;
    task->steps += bench->grown.work;
    for (unsigned i = 0; i < count; i++) {
        candidate *made = candidate_new(run->land, &bench->grown, cuttings[i], scale);
        if (!made || !ARRAY_PUSH(task->shapes, made)) {
            candidate_free(made);
            return false;
        }
        task->steps += STEPS_TO_MEASURE * made->shape.size;
        candidate **shapes = task->shapes.items;
        size_t at = task->shapes.count - 1;
        for (; at > first && shapes[at - 1]->promise < made->promise; at--) {
            shapes[at] = shapes[at - 1];
        }
        shapes[at] = made;
        if (made->promise <= 0 || task->shapes.count - first > SHAPES_PER_GROWTH) {
            candidate_free(shapes[--task->shapes.count]);
        }
    }
    return true;
}

/* If nothing comes of what most places have, it looks for small cycles that some of them have. If
 * the shape never ends, it looks for the unit that repeats. */
static bool grow_shapes(const search *run, errand *task, workbench *bench) {
    if (task->from) {
        seed_sample(task->from, run->land, run->nodes, &bench->places);
    } else {
        sample_copies(task->parent, run->land, &bench->places);
    }
    double scale = task->from ? task->from->places : (double)candidate_copies(task->parent);
    scale /= bench->places.count;
    grow(bench->grower, run->land, &bench->places,
         (growth_limits){run->most_vertices, LEAST_HOLDERS, false}, &bench->grown);
    if (!keep_cuttings(run, task, bench, scale)) {
        return false;
    }
    if (task->shapes.count == 0) {
        grow(bench->grower, run->land, &bench->places,
             (growth_limits){MIN(run->most_vertices, EAGER_SIZE), LEAST_HOLDERS, true},
             &bench->grown);
        return keep_cuttings(run, task, bench, scale);
    }
    if (bench->grown.shape.size < run->most_vertices) {
        return true;
    }
    unsigned holders = bench->grown.holders[run->most_vertices - 1];
    unsigned each = sprout_repeats(run->land, &bench->grown, &bench->places);
    grow(bench->grower, run->land, &bench->places,
         (growth_limits){run->most_vertices, MOST_HOLD, false}, &bench->grown);
    return keep_cuttings(run, task, bench, scale * holders * each / MAX(bench->places.count, 1));
}

static void run_errand(void *context, size_t index, unsigned thread) {
    search *run = context;
    if (!team_poll(run->team, thread)) {
        return;
    }
    workbench *bench = run->benches[thread];
    if (!bench && (bench = run->benches[thread] = array_alloc(1, sizeof *bench))) {
        bench->grower = grower_new();
    }
    if (!bench || !bench->grower || !grow_shapes(run, &run->errands[index], bench)) {
        (void)team_out_of_memory(run->team);
    }
}

/* The vertices of a seed's places that no copy covers yet, going by a few of them. Covered ones
 * count a little, since they may be in something better. */
static double urgency_of(const search *run, const seed *from) {
    unsigned open = 0;
    unsigned seen = 0;
    for (unsigned i = 0; i < from->sampled; i += 1 + from->sampled / 8) {
        place own;
        own.size = 0;
        place_add(&own, run->land, run->nodes, from->nodes[i], 0);
        for (unsigned slot = 0; slot < own.size; slot++, seen++) {
            open += run->covered[own.sites[slot]] == 0;
        }
    }
    const bugge_rule *rule = from->rule == NO_RULE ? NULL : &run->nodes->model->rules[from->rule];
    bool cyclic = rule && (rule->edge_count >= rule->size || has_several(rule->in_mask) ||
                           has_several(rule->out_mask));
    return (cyclic ? CYCLIC_URGENCY : 1) * (from->places - 1.0) * from->size *
           (COVERED_URGENCY / 100.0 + (double)open / seen);
}

/* Each seed that is taken makes the others of its rule less urgent. */
static void choose_seeds(search *run) {
    const seed *seeds = run->seeds.items;
    for (size_t s = 0; s < run->seeds.count; s++) {
        run->urgency[s] = run->urgency[s] < 0 ? -1 : urgency_of(run, &seeds[s]);
    }
    while (run->errand_count < MIN(SEEDS_PER_WAVE, run->seeds.count)) {
        size_t best = 0;
        for (size_t s = 1; s < run->seeds.count; s++) {
            best = run->urgency[s] > run->urgency[best] ? s : best;
        }
        if (run->urgency[best] < 0) {
            break;
        }
        run->errands[run->errand_count++] = (errand){.from = &seeds[best]};
        run->urgency[best] = -1;
        for (size_t s = 0; s < run->seeds.count; s++) {
            run->urgency[s] /=
                seeds[s].rule == seeds[best].rule && seeds[s].rule != NO_RULE ? 2 : 1;
        }
    }
}

static bool is_within_better(const search *run, const candidate *shape) {
    size_t within = 0;
    for (size_t v = 0; v < shape->copies.count; v++) {
        within += run->covered[run->land->site_of[shape->copies.items[v]]] > (float)shape->bits;
    }
    return 100 * within >= EXPLAINED * shape->copies.count;
}

/* The best shapes that have not been grown further, and that would not just grow into a better one.
 */
static void choose_parents(search *run) {
    for (size_t c = 0; c < run->found->count; c++) {
        candidate *shape = run->found->items[c];
        shape->regrown = shape->regrown || (shape->bits > 0 && is_within_better(run, shape));
    }
    for (unsigned i = 0; i < REGROWN_PER_WAVE; i++) {
        candidate *best = NULL;
        for (size_t c = 0; c < run->found->count; c++) {
            candidate *next = run->found->items[c];
            best = !next->regrown && next->bits > (best ? best->bits : 0) ? next : best;
        }
        if (best) {
            best->regrown = true;
            run->errands[run->errand_count++] = (errand){.parent = best};
        }
    }
}

/* Takes over `*shape` if it is new. */
static bool admit(search *run, const errand *task, candidate **shape) {
    candidate *known = NULL;
    for (size_t c = 0; !known && c < run->found->count; c++) {
        candidate *other = run->found->items[c];
        known = form_same(&other->shape, &other->form, &(*shape)->shape, &(*shape)->form) ? other
                                                                                          : NULL;
    }
    if (known) {
        known->promise += (*shape)->promise;
        known->expected = MAX(known->expected, (*shape)->expected);
    } else if (ARRAY_PUSH(*run->found, *shape)) {
        known = *shape;
        *shape = NULL;
    } else {
        return false;
    }
    if (task->from) {
        return task->from->rule == NO_RULE || candidate_add_rule(known, task->from->rule);
    }
    bool added = true;
    for (size_t i = 0; added && known != task->parent && i < task->parent->rules.count; i++) {
        added = candidate_add_rule(known, task->parent->rules.items[i]);
    }
    return added;
}

static void grow_wave(search *run) {
    if (may_spend(run)) {
        choose_seeds(run);
    }
    choose_parents(run);
    team_for(run->team, (team_job){.run = run_errand,
                                   .context = run,
                                   .count = run->errand_count,
                                   .seconds = GROWTH_SECONDS * (double)run->errand_count,
                                   .name = "grow"});
    for (errand *task = run->errands; task < run->errands + run->errand_count; task++) {
        for (size_t i = 0; i < task->shapes.count && !team_halted(run->team); i++) {
            if (!admit(run, task, &task->shapes.items[i])) {
                (void)team_out_of_memory(run->team);
            }
        }
        candidates_free(&task->shapes);
        run->spent += task->steps;
    }
}

static void match_one(void *context, size_t index, unsigned thread) {
    search *run = context;
    if (team_poll(run->team, thread) && !candidate_match(run->matching[index], run->land, run->team,
                                                         thread, &run->match_steps[index])) {
        (void)team_out_of_memory(run->team);
    }
}

/* One of the best shapes so far, if a bound cut its search short and the budget allows another. */
static candidate *shape_to_retry(const search *run) {
    candidate *best = NULL;
    double most = 0;
    for (size_t c = 0; c < run->found->count; c++) {
        candidate *next = run->found->items[c];
        most = MAX(most, next->bits);
        best =
            next->cut_short && !next->retried && next->bits > (best ? best->bits : 0) ? next : best;
    }
    return best && 2 * best->bits >= most && run->spent < run->budget ? best : NULL;
}

/* A small shape is likely to have many more copies than its seed had places, and a large one is
 * not. */
static double priority(const candidate *shape) {
    return shape->promise / sqrt(shape->shape.size);
}

/* Shapes that must wait lose half their promise, so that the next wave's come first. */
static size_t choose_matches(search *run) {
    size_t count = 0;
    run->matching[0] = shape_to_retry(run);
    if (run->matching[0]) {
        run->matching[0]->retried = true;
        run->match_steps[count++] = RETRY_SHARES * run->usual_budget / MATCH_SHARE;
    }
    for (; count < (may_spend(run) ? MATCHES_PER_WAVE : LAST_MATCHES); count++) {
        candidate *best = NULL;
        for (size_t c = 0; c < run->found->count; c++) {
            candidate *next = run->found->items[c];
            best = !next->matched && priority(next) > (best ? priority(best) : 0) ? next : best;
        }
        if (!best) {
            break;
        }
        best->promise = 0;
        best->is_favourite = count < FAVOURITES;
        run->matching[count] = best;
        run->match_steps[count] = run->usual_budget / MATCH_SHARE;
    }
    for (size_t c = 0; c < run->found->count; c++) {
        run->found->items[c]->promise /= 2;
    }
    return count;
}

/* A shape with dangling positions gives way to the rest of it. Returns whether there is such a
 * rest.
 */
static bool settle(search *run, candidate *shape) {
    if (shape->firm == first_positions(shape->shape.size)) {
        uint64_t fresh = 0;
        for (size_t v = 0; shape->bits > 0 && v < shape->copies.count; v++) {
            float *best = &run->covered[run->land->site_of[shape->copies.items[v]]];
            fresh += *best == 0;
            *best = MAX(*best, (float)shape->bits);
        }
        run->earned |= shape->shape.size >= RULE_MAX_SIZE &&
                       100 * fresh >= (uint64_t)EARNING_SHARE * run->land->host.vertex_count;
        return false;
    }
    bool has_rest = shape->bits > 0 && __builtin_popcountll(shape->firm) >= 3;
    candidate *rest = has_rest ? candidate_trimmed(shape) : NULL;
    if (has_rest && !(rest && admit(run, &(errand){.parent = shape}, &rest))) {
        (void)team_out_of_memory(run->team);
    }
    candidate_free(rest);
    shape->bits = 0;
    return has_rest;
}

/* Returns whether it has left a shape that must still be matched. */
static bool match_wave(search *run, size_t count) {
    team_for(run->team, (team_job){.run = match_one,
                                   .context = run,
                                   .count = count,
                                   .seconds = STEP_SECONDS * (double)(count * run->match_steps[0]),
                                   .name = "match"});
    bool unfinished = false;
    run->earned = false;
    for (size_t i = 0; i < count; i++) {
        run->spent += run->match_steps[i];
        unfinished |= settle(run, run->matching[i]);
    }
    return unfinished;
}

/* Past the budget, a wave takes no seeds. It only completes what has been
 * found: the first time by growing it, and then by matching what is left of trimmed shapes. */
static void run_waves(search *run) {
    bool unfinished = false;
    for (unsigned wave = 0, late = 0; team_poll(run->team, 0); wave++) {
        bool is_late = !may_spend(run);
        if (is_late && wave > 1 && (!unfinished || late++)) {
            break;
        }
        run->errand_count = 0;
        if (!is_late || wave == 1) {
            grow_wave(run);
        }
        size_t count = choose_matches(run);
        if (count == 0 && run->errand_count == 0) {
            break;
        }
        unfinished = match_wave(run, count);
        team_progress(run->team, MIN(run->spent, run->budget), run->budget, 0);
    }
}

bool search_structures(team *team, const terrain *land, const lineage *nodes,
                       unsigned most_vertices, uint64_t wanted, candidate_list *found) {
    search run = {.team = team,
                  .land = land,
                  .nodes = nodes,
                  .most_vertices = most_vertices,
                  .urgency = array_zeroed(MOST_SEEDS, sizeof *run.urgency),
                  .covered = array_zeroed(land->host.vertex_count, sizeof *run.covered),
                  .benches = array_zeroed(team_threads(team), sizeof(workbench *)),
                  .found = found};
    bool ready = run.urgency && run.covered && run.benches &&
                 seeds_find(land, nodes, most_vertices, &run.seeds);
    if (!ready) {
        (void)team_out_of_memory(team);
    }
    const bugge_model_info *info = &nodes->model->info;
    run.usual_budget =
        LEAST_STEPS + (uint64_t)STEPS_PER_VERTEX * info->vertices + STEPS_PER_EDGE * info->edges;
    run.budget =
        run.usual_budget / USUAL_TOP * MIN(MAX(wanted, USUAL_TOP), MOST_BUDGETS * USUAL_TOP);
    if (ready) {
        run_waves(&run);
    }
    for (unsigned thread = 0; run.benches && thread < team_threads(team); thread++) {
        free(run.benches[thread] ? run.benches[thread]->grower : NULL);
        free(run.benches[thread]);
    }
    free(run.benches);
    free(run.covered);
    free(run.urgency);
    free(run.seeds.items);
    return !team_halted(team);
}
