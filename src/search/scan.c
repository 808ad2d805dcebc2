#include "search/scan.h"

#include "base/prefetch.h"
#include "search/cheap.h"
#include "search/grow.h"
#include "search/pairs.h"

/* Each contact from `next` on is included, and then excluded for the rest of the branch. */
static void include_every_way(scanner *scan, contact joiner, uint32_t next) {
    const policy *policy = scan->setting->policy;
    vertex_set *set = &scan->set;
    if (!scan_tick(scan) ||
        !(set_push(set, joiner, true) || team_out_of_memory(scan->setting->team))) {
        return;
    }
    if (set->size >= policy->kmin) {
        set_match match;
        match_set(set, policy, &match);
        scan_heed_labels(scan, &match);
        scan_record(scan, &match);
    }
    for (; set->size < policy->kmax && next < set_top(set)->contacts; next++) {
        contact other = set->contacts[next];
        if (!other.is_member && !is_earlier_root(scan, other.vertex)) {
            include_every_way(scan, other, next + 1);
        }
    }
    set_pop(set);
}

/* How many edits ahead of the level a root searches. Where every edge is mutual, edits come in
 * twos. */
static int32_t lead_of(const scan_setting *setting, uint32_t vertex) {
    if (setting->level >= CHEAP_EDITS || !setting->scout_share ||
        (uint32_t)mix64(vertex) % setting->scout_share) {
        return 0;
    }
    const network_vertex *scout = &setting->net->vertices[vertex];
    bool mutual = !setting->net->undirected && network_degree(scout) == SIDES * scout->count;
    return MIN(1 + mutual, CHEAP_EDITS - setting->level);
}

static void scan_root(scanner *scan, scan_part part) {
    const scan_setting *setting = scan->setting;
    scan->part = part;
    scan->root_rank = root_rank(&setting->net->vertices[part.root], part.root);
    scan->wake = LEVEL_NEVER;
    scan->level = setting->level + lead_of(setting, part.root);
    if (setting->policy->exhaustive) {
        if (part.first == 0) {
            include_every_way(scan, (contact){.vertex = part.root}, FIRST_CONTACT);
        }
        return;
    }
    comparer_start(&scan->lists, setting->net, setting->round, part.root);
    scan->labels.allowance = LABEL_ALLOWANCES * scan_walk_allowance(scan);
    pairs_search(scan);
    if (!part.pairs_only && scan->near_count && setting->policy->kmax > 2) {
        cheap_search(scan);
    }
    if (scan_grows(scan)) {
        grow_search(scan);
    }
}

/* A root's vertex, its list and its neighbours each lead to the next, so they are asked for in
 * turn.
 */
static void prefetch_part(const network *net, scan_part part, unsigned stage) {
    const network_vertex *root = &net->vertices[part.root];
    if (stage == 0) {
        prefetch(root);
    } else if (stage == 1) {
        prefetch(root->links + part.first);
        prefetch(root->links + MIN(part.first + PAIRS_AHEAD, part.end));
    } else {
        for (uint32_t i = part.first; i < MIN(part.first + PAIRS_AHEAD, part.end); i++) {
            prefetch(&net->vertices[link_vertex(root->links[i])]);
        }
    }
}

void scan_parts(scanner *scan, const scan_part *parts, size_t count) {
    const scan_setting *setting = scan->setting;
    for (size_t i = 0; i < count + 3 && !team_halted(setting->team); i++) {
        for (unsigned stage = 0; stage < 3; stage++) {
            if (i >= stage && i - stage < count) {
                prefetch_part(setting->net, parts[i - stage], stage);
            }
        }
        if (i >= 3) {
            scan_root(scan, parts[i - 3]);
            if (scan->wake < LEVEL_NEVER) {
                scan_remind(scan, scan->part.root,
                            scan->wake <= CHEAP_EDITS ? scan->wake - (scan->level - setting->level)
                                                      : scan->wake);
            }
        }
    }
    if (count > 8) {
        (void)team_poll(setting->team, scan->thread);
    }
}

scanner *scanner_new(const scan_setting *setting, const kernels *kernels, mail *post,
                     unsigned thread) {
    scanner *scan = array_zeroed(1, sizeof *scan);
    if (scan) {
        scan->setting = setting;
        scan->thread = thread;
        scan->records.net = setting->net;
        scan->records.policy = setting->policy;
        scan->records.found = (findings){.post = post, .thread = thread};
        scan->labels =
            (label_matcher){setting->net, setting->policy, kernels, .allowance = INT64_MAX};
        set_init(&scan->set, setting->net, kernels);
    }
    return scan;
}

void scanner_free(scanner *scan) {
    if (scan) {
        set_free(&scan->set);
        free(scan->labels.mixed.items);
        free(scan);
    }
}
