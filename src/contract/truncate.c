#include "contract/truncate.h"

#include "contract/contract.h"
#include "network/build.h"

enum { BATCH_WEIGHT = 1 << 20 /* which bounds the mail */ };

static void apply_shard(void *context, size_t shard, unsigned thread) {
    changes_apply(context, (unsigned)shard, thread);
}

/* Makes as many steps from `step` on as one batch can take, and returns the next. */
static size_t replay_batch(contractor *maker, size_t step, bugge_phase *phase) {
    const bugge_model *model = maker->claims.model;
    change_list *changes = maker->claims.changes;
    contract_open(maker, step, MIN(BATCH_WEIGHT, changes->net->edges / 32));
    for (; step < model->steps.count && maker->weight < BATCH_WEIGHT; step++) {
        const model_step *next = &model->steps.items[step];
        unsigned size = model->keys.items[next->rule].size;
        if (!contract_allows(maker, model->members.items + next->first_member, size)) {
            break;
        }
        if (!contract_claim(maker, step, size + (uint32_t)next->edges_removed)) {
            (void)team_out_of_memory(maker->team);
            return step;
        }
    }
    contract_plan(maker, true, phase);
    team_for(maker->team, (team_job){apply_shard, changes, changes->net->shards,
                                     3e-8 * (double)maker->weight, phase, "contract"});
    mail_delivered(&changes->mail);
    (void)team_poll(maker->team, 0);
    return step;
}

bool truncate_to_best(bugge_model *model, const bugge_graph *graph, network *net, team *team,
                      bugge_phase *phase) {
    model_tally best = model_tally_best(model);
    if (best.steps == model->steps.count) {
        return true;
    }
    model->members.count = model->steps.items[best.steps].first_member;
    model->edits.count = model->steps.items[best.steps].first_edit;
    model->steps.count = best.steps;
    model->keys.count = best.rules_used;
    model->rule_labels.count = MIN(model->rule_labels.count, model->keys.count);
    model->edit_labels.count = MIN(model->edit_labels.count, model->edits.count);
    network_free(net);
    change_list changes = {0};
    contractor maker = {0};
    bool done = network_build(net, graph, team, phase) && changes_init(&changes, net, team) &&
                contract_init(&maker, &changes, model, NULL);
    for (size_t step = 0; done && step < best.steps; done = !team_failed(team)) {
        step = replay_batch(&maker, step, phase);
    }
    contract_free(&maker);
    changes_free(&changes);
    return done;
}
