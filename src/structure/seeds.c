#include "structure/seeds.h"

#include "base/random.h"
#include "structure/tuning.h"

#define NO_CLASS UINT32_MAX

bool lineage_trace(const bugge_model *model, lineage *nodes) {
    uint32_t vertices = model->info.vertices;
    *nodes = (lineage){.model = model,
                       .member_nodes = array_alloc(model->members.count, sizeof(uint32_t)),
                       .sizes = array_zeroed(model->steps.count, sizeof(uint32_t))};
    uint32_t *current = array_alloc(vertices, sizeof *current);
    bool allocated = nodes->member_nodes && nodes->sizes && current;
    for (uint32_t v = 0; allocated && v < vertices; v++) {
        current[v] = v;
    }
    for (uint32_t s = 0; allocated && s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        for (uint32_t i = 0; i < model->rules[step->rule].size; i++) {
            uint32_t node = nodes->member_nodes[step->first_member + i] = current[members[i]];
            nodes->sizes[s] += node < vertices ? 1 : nodes->sizes[node - vertices];
        }
        current[members[step->into]] = vertices + s;
    }
    free(current);
    return allocated;
}

void lineage_free(lineage *nodes) {
    free(nodes->member_nodes);
    free(nodes->sizes);
}

void place_add(place *own, const terrain *land, const lineage *nodes, uint32_t node, uint8_t role) {
    const bugge_model *model = nodes->model;
    uint32_t pending[PATTERN_MAX_SIZE] = {node};
    for (unsigned count = 1; count;) {
        node = pending[--count];
        if (node < model->info.vertices) {
            own->roles[own->size] = role;
            own->sites[own->size++] = land->site_of[node];
            continue;
        }
        const model_step *step = &model->steps.items[node - model->info.vertices];
        for (uint32_t i = model->rules[step->rule].size; i-- > 0;) {
            pending[count++] = nodes->member_nodes[step->first_member + i];
        }
    }
}

void seed_sample(const seed *from, const terrain *land, const lineage *nodes, sample *places) {
    places->count = from->sampled;
    for (unsigned i = 0; i < from->sampled; i++) {
        places->places[i].size = 0;
        place_add(&places->places[i], land, nodes, from->nodes[i], 0);
    }
}

/* A class's key has its rule as the label, its size as the context, and a hash or 0 as the value.
 */
typedef struct {
    uint32_t node, cohort;
} membership;

typedef struct {
    tally classes;
    ARRAY(membership) members;
} census;

static bool enrol(census *all, uint32_t node, tally_key key) {
    const tally_entry *entry = tally_enter(&all->classes, key, 1);
    return entry && ARRAY_PUSH(all->members,
                               (membership){node, (uint32_t)(entry - all->classes.entries.items)});
}

static bool enrol_nodes(census *all, const terrain *land, const lineage *nodes, unsigned most) {
    const bugge_model *model = nodes->model;
    uint32_t vertices = model->info.vertices;
    uint64_t *hashes = array_zeroed(model->steps.count, sizeof *hashes);
    bool *held = array_zeroed(vertices, sizeof *held);
    bool ok = hashes && held;
    for (uint32_t s = 0; ok && s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        for (uint32_t i = 0; i < model->rules[step->rule].size; i++) {
            uint32_t node = nodes->member_nodes[step->first_member + i];
            held[model->members.items[step->first_member + i]] = true;
            hashes[s] += node < vertices ? mix64(land->profile_of[land->site_of[node]] + 1U)
                                         : hashes[node - vertices];
        }
        ok = nodes->sizes[s] > most ||
             (enrol(all, vertices + s, (tally_key){step->rule, nodes->sizes[s], 0}) &&
              enrol(all, vertices + s, (tally_key){step->rule, nodes->sizes[s], hashes[s]}));
    }
    for (uint32_t v = 0; ok && v < vertices; v++) {
        const host_vertex *site = &land->host.vertices[v];
        ok = held[v] || !site->twins || !site->degree ||
             enrol(all, v, (tally_key){NO_RULE, 1, terrain_colour(land, v)});
    }
    free(hashes);
    free(held);
    return ok;
}

static int by_vertices(const void *left, const void *right, void *context) {
    const tally_entry *a = (const tally_entry *)context + *(const uint32_t *)left;
    const tally_entry *b = (const tally_entry *)context + *(const uint32_t *)right;
    uint64_t of_a = (a->count - 1) * a->key.context;
    uint64_t of_b = (b->count - 1) * b->key.context;
    return of_a != of_b ? (of_a < of_b) - (of_a > of_b) : (a > b) - (a < b);
}

/* A class by profiles adds nothing if it is most of its rule's class of that size. */
static bool is_worth_growing(const tally *classes, const tally_entry *cohort) {
    if (cohort->count < 2 || cohort->key.label == NO_RULE || !cohort->key.value) {
        return cohort->count >= 2;
    }
    tally_key wider = {cohort->key.label, cohort->key.context, 0};
    return 100 * cohort->count < MOST_HOLD * tally_find(classes, wider)->count;
}

/* `order` and `seed_of` have room for each class. */
static bool choose(census *all, uint32_t *order, uint32_t *seed_of, seed_list *seeds) {
    tally_entry *classes = all->classes.entries.items;
    size_t count = 0;
    for (uint32_t c = 0; c < all->classes.entries.count; c++) {
        seed_of[c] = NO_CLASS;
        order[count] = c;
        count += is_worth_growing(&all->classes, &classes[c]);
    }
    qsort_r(order, count, sizeof *order, by_vertices, classes);
    for (uint32_t i = 0; i < MIN(count, MOST_SEEDS); i++) {
        const tally_entry *cohort = &classes[order[i]];
        seed_of[order[i]] = i;
        if (!ARRAY_PUSH(*seeds, (seed){.rule = cohort->key.label,
                                       .places = (uint32_t)cohort->count,
                                       .size = (uint32_t)cohort->key.context})) {
            return false;
        }
    }
    for (size_t i = 0; count && i < all->members.count; i++) {
        membership member = all->members.items[i];
        seed *own =
            seed_of[member.cohort] == NO_CLASS ? NULL : &seeds->items[seed_of[member.cohort]];
        if (own && sample_takes(own->sampled, own->seen++, own->places)) {
            own->nodes[own->sampled++] = member.node;
        }
    }
    return true;
}

bool seeds_find(const terrain *land, const lineage *nodes, unsigned most_vertices,
                seed_list *seeds) {
    census all = {0};
    bool ok = enrol_nodes(&all, land, nodes, most_vertices);
    size_t classes = all.classes.entries.count;
    uint32_t *scratch = ok ? array_alloc(2 * classes, sizeof *scratch) : NULL;
    ok = scratch && choose(&all, scratch, scratch + classes, seeds);
    free(scratch);
    tally_free(&all.classes);
    free(all.members.items);
    return ok;
}
