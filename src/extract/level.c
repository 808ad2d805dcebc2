#include "extract/level.h"

#include "extract/rescan.h"

bool engine_should_widen(const engine *engine, score best) {
    int32_t level = engine->agenda.level;
    return level < CHEAP_EDITS &&
           score_compare(best, policy_best_edited(&engine->policy, level + 1)) < 0;
}

/* The level that the table calls for, given the lowest at which it holds anything. */
static int32_t level_wanted(const engine *engine, int32_t lowest) {
    int32_t level = engine->agenda.level;
    if (lowest == LEVEL_NEVER) {
        return agenda_next_level(&engine->agenda);
    }
    if (engine_should_widen(engine, select_best(&engine->table.ranks, engine->current).score)) {
        return level + 1;
    }
    return lowest ? MAX(level, lowest + 1) : level;
}

bool engine_prepare(engine *engine) {
    agenda *agenda = &engine->agenda;
    while (engine_rescan(engine)) {
        int32_t lowest = select_lowest_level(&engine->table.ranks);
        int32_t level = engine->policy.exhaustive ? LEVEL_NEVER : level_wanted(engine, lowest);
        agenda->level = level < LEVEL_NEVER ? level : agenda->level;
        if (lowest < LEVEL_NEVER && (level == LEVEL_NEVER || agenda_next_level(agenda) > level)) {
            return true;
        }
        /* Hubs may have put off their rescans, so only a full scan shows that nothing is left. */
        if (level == LEVEL_NEVER) {
            if (engine->steps_at_full_scan == engine->brief.model->steps.count) {
                return false;
            }
            engine->steps_at_full_scan = engine->brief.model->steps.count;
            agenda->everyone = true;
        }
    }
    return false;
}
