/* What to tell a person when a grammar explains little of its graph. */
#include "model/model.h"

#define NOTHING "The grammar saves nothing: no prefix of its steps is shorter than the input graph."
#define LITTLE "The grammar saves little: under a tenth of the input graph's bits."
#define ADVICE \
    " Try --objective bits, which also merges vertices that have nearly the same neighbours."

const char *bugge_model_verdict(const bugge_model *model) {
    const bugge_model_info *info = &model->info;
    uint64_t saved = info->original_bits - info->best_bits;
    if (!info->complete || model_seeks_evidence(model) || 10 * saved >= info->original_bits) {
        return "";
    }
    /* That objective gains by merging edges, and a graph as sparse as a tree has few to merge. */
    bool advise = model->settings.objective == OBJECTIVE_PCR && info->edges > info->vertices;
    if (saved == 0) {
        return advise ? NOTHING ADVICE : NOTHING;
    }
    return advise ? LITTLE ADVICE : LITTLE;
}
