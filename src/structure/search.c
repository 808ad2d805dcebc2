#include "structure/search.h"

#include "structure/shapes.h"
#include "structure/tuning.h"

/* Rough times, by which the team decides whether to share a job. */
static const double GROWTH_SECONDS = 1e-3, ITEM_SECONDS = 5e-8;

/* A seed or a matched shape to grow from, and the shapes that it gave. */
typedef struct {
    const seed *from;
    const candidate *parent;
    candidate_list shapes;
} errand;

typedef struct {
    grower *grower;
    sample places;
    growth grown;
} workbench;

typedef struct {
    team *team;
    const terrain *land;
    const lineage *nodes;
    unsigned most_vertices;
    seed_list seeds;
    double *urgency;     /* by seed; negative once it has been grown */
    bool *covered;       /* by site: it is in a copy of a shape that saves bits */
    workbench **benches; /* by thread, made when it first grows a shape */
    errand errands[SEEDS_PER_WAVE + REGROWN_PER_WAVE];
    size_t errand_count;
    candidate *matching[MATCHES_PER_WAVE];
    candidate_list *found;
} search;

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

/* `places` is how many the bench's sample stands for. */
static bool keep_cuttings(errand *task, const workbench *bench, double places) {
    cutting cuttings[MOST_CUTTINGS];
    unsigned count = growth_cuttings(&bench->grown, bench->places.count, cuttings);
    for (unsigned i = 0; i < count; i++) {
        candidate *made = candidate_new(&bench->grown.shape, cuttings[i].positions);
        if (!made || !ARRAY_PUSH(task->shapes, made)) {
            candidate_free(made);
            return false;
        }
        made->promise = places * cuttings[i].promise;
    }
    return true;
}

static bool grow_shapes(const search *run, errand *task, workbench *bench) {
    if (task->from) {
        seed_sample(task->from, run->land, run->nodes, &bench->places);
    } else {
        sample_copies(task->parent, run->land, &bench->places);
    }
    double places = task->from ? task->from->places : (double)candidate_copies(task->parent);
    grow(bench->grower, run->land, &bench->places,
         (growth_limits){run->most_vertices, LEAST_HOLDERS}, &bench->grown);
    if (!keep_cuttings(task, bench, places)) {
        return false;
    }
    if (bench->grown.shape.size < run->most_vertices) {
        return true;
    }
    places /= bench->places.count;
    growth_repeats(run->land, &bench->grown, &bench->places);
    grow(bench->grower, run->land, &bench->places, (growth_limits){run->most_vertices, MOST_HOLD},
         &bench->grown);
    return keep_cuttings(task, bench, places * MAX(bench->places.count, SAMPLE_SIZE));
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
            open += !run->covered[own.sites[slot]];
        }
    }
    return (from->places - 1.0) * from->size * (COVERED_URGENCY / 100.0 + (double)open / seen);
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

static void choose_parents(search *run) {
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
    run->errand_count = 0;
    choose_seeds(run);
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
    }
}

static void match_one(void *context, size_t index, unsigned thread) {
    search *run = context;
    if (team_poll(run->team, thread) &&
        !candidate_match(run->matching[index], run->land, run->team, thread)) {
        (void)team_out_of_memory(run->team);
    }
}

/* Shapes that must wait lose half their promise, so that the next wave's come first. */
static size_t choose_matches(search *run) {
    size_t count = 0;
    for (; count < MATCHES_PER_WAVE; count++) {
        candidate *best = NULL;
        for (size_t c = 0; c < run->found->count; c++) {
            candidate *next = run->found->items[c];
            best = !next->matched && next->promise > (best ? best->promise : 0) ? next : best;
        }
        if (!best) {
            break;
        }
        best->promise = 0;
        run->matching[count] = best;
    }
    for (size_t c = 0; c < run->found->count; c++) {
        run->found->items[c]->promise /= 2;
    }
    return count;
}

static void match_wave(search *run) {
    size_t count = choose_matches(run);
    double items = (double)count * (double)run->land->host.members[0].size;
    team_for(run->team, (team_job){.run = match_one,
                                   .context = run,
                                   .count = count,
                                   .seconds = ITEM_SECONDS * items,
                                   .name = "match"});
    for (size_t i = 0; i < count; i++) {
        const candidate *shape = run->matching[i];
        for (size_t v = 0; shape->bits > 0 && v < shape->copies.count; v++) {
            run->covered[run->land->site_of[shape->copies.items[v]]] = true;
        }
    }
}

bool search_structures(team *team, const terrain *land, const lineage *nodes,
                       unsigned most_vertices, unsigned waves, candidate_list *found) {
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
    for (unsigned wave = 0; ready && wave < waves && team_poll(team, 0); wave++) {
        team_progress(team, wave, waves, 0);
        grow_wave(&run);
        match_wave(&run);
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
