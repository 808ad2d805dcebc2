/* The walk finds a site for each position. This turns that into vertices, by choosing twins. */
#include "match/copies.h"

#include "match/walk.h"

typedef struct {
    const visit_request *request;
    pattern_order order;
    uint32_t vertices[PATTERN_MAX_SIZE]; /* by position */
    /* For disjoint copies, by site: how many twins have been used, and the last of those. */
    uint32_t *gone, *last_gone;
    bool stopped; /* by the visitor */
    bool took;    /* a disjoint copy, in the last walk */
} visit;

/* Visits every choice of twins for this turn and the later ones. `left` has, for each of them, how
 * many of its site's twins come after the one that the turn before it at that site has chosen. */
static void choose_twins(walker *walker, unsigned turn, unsigned size, uint32_t *left) {
    visit *visit = walker->context;
    if (turn == size) {
        visit->stopped = !visit->request->visit(visit->request->context, visit->vertices);
        walker->ended = visit->stopped || !walker_goes_on(walker);
        return;
    }
    const host_vertex *vertices = walker->host->vertices;
    uint32_t twin = walker->site[turn], choices = vertices[twin].twins, later = 0;
    for (unsigned other = 0; other < size && vertices[walker->site[turn]].twins > 1; other++) {
        if (walker->site[other] == walker->site[turn] && other < turn) {
            twin = vertices[visit->vertices[visit->order.position[other]]].next_twin;
            choices = left[other];
        }
        later += walker->site[other] == walker->site[turn] && other > turn;
    }
    for (; choices > later && !walker->ended; twin = vertices[twin].next_twin) {
        visit->vertices[visit->order.position[turn]] = twin;
        left[turn] = --choices;
        walker->steps++;
        choose_twins(walker, turn + 1, size, left);
    }
}

static void visit_every_copy(walker *walker, const trie_entry *node, unsigned size) {
    (void)node;
    uint32_t left[PATTERN_MAX_SIZE] = {0};
    choose_twins(walker, 0, size, left);
}

/* Uses up the first twins that are left. The turns so far are then spoilt, so the walk ends. */
static void take_copy(walker *walker, const trie_entry *node, unsigned size) {
    (void)node;
    visit *visit = walker->context;
    for (unsigned turn = 0; turn < size; turn++) {
        const uint32_t site = walker->site[turn];
        uint32_t *last = &visit->last_gone[site];
        *last = visit->gone[site]++ ? walker->host->vertices[*last].next_twin : site;
        visit->vertices[visit->order.position[turn]] = *last;
    }
    visit->stopped = !visit->request->visit(visit->request->context, visit->vertices);
    visit->took = walker->ended = true;
}

static visit_outcome walk_everywhere(walker *walker, visit *visit) {
    const host *host = walker->host;
    const visit_request *request = visit->request;
    visit_outcome outcome = VISIT_COMPLETE;
    for (uint32_t i = 0; i < host->site_count; i += !visit->took) {
        if (walker->steps >= request->steps) {
            return VISIT_CUT;
        }
        walker->last_step =
            walker->steps + MIN(request->root_steps, request->steps - walker->steps);
        visit->took = false;
        walk_from(walker, host->sites[i]);
        if (visit->stopped || (walker->ended && request->team && team_halted(request->team))) {
            return VISIT_CUT;
        }
        outcome = walker->ended && !visit->took ? VISIT_CUT : outcome;
    }
    return outcome;
}

visit_outcome copies_visit(const host *host, const pattern *pattern, const visit_request *request) {
    visit visit = {.request = request};
    pattern_choose_order(pattern, NO_POSITION, &visit.order);
    if (request->disjoint) {
        visit.gone = array_zeroed(host->vertex_count, sizeof *visit.gone);
        visit.last_gone = array_alloc(host->vertex_count, sizeof *visit.last_gone);
    }
    trie trie = {0};
    walker walker = {.host = host,
                     .trie = &trie,
                     .team = request->team,
                     .thread = request->thread,
                     .context = &visit,
                     .found = request->disjoint ? take_copy : visit_every_copy,
                     .gone = visit.gone,
                     .fork_steps = COPIES_UNBOUNDED};
    const bool ready = (!request->disjoint || (visit.gone && visit.last_gone)) &&
                       trie_add(&trie, pattern) && trie_finish(&trie) && walker_init(&walker);
    const visit_outcome outcome = ready ? walk_everywhere(&walker, &visit) : VISIT_NO_MEMORY;
    walker_free(&walker);
    trie_free(&trie);
    free(visit.gone);
    free(visit.last_gone);
    return outcome;
}
