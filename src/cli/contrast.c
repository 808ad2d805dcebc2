#include "cli/match.h"

static bugge_status contrast(cli_call *call, const bugge_model *model, const bugge_graph *graph) {
    const bugge_contrast *found = NULL;
    bugge_status status = bugge_model_contrast(model, graph, call->options, &found, &call->error);
    if (found) {
        cli_notes(call, found->notes);
        const bugge_status written =
            bugge_contrast_write(found, model, call->options, call->out, &call->error);
        status = written == BUGGE_OK ? status : written;
    }
    bugge_contrast_free(found);
    return status;
}

static bugge_status run(cli_call *call) {
    return match_operands(call, contrast);
}

static const bugge_option_info FLAGS[] = {
    {"format", "text|csv|json", NULL,
     "how to write the result (default: by the extension of -o, else text)"},
    {"top", "N", NULL, "show only the first N fragments (default: 20, or all as JSON and CSV)"},
    {"effort", "N", "2000",
     "steps of search for each vertex and edge, past which a presence is unknown"},
    {0},
};

const cli_command cli_contrast = {
    .name = "contrast",
    .operands = "MODEL [GRAPH]",
    .summary = "rank rules by how well their copies tell classes of graphs apart",
    .details = "Gives the share of each class's graphs that hold a copy of a rule (see 'bugge\n"
               "match'), and a p-value from Fisher's exact test. Of the rules with a q-value of\n"
               "at most 0.05, about 5% or fewer are expected to be there by chance. GRAPH is by\n"
               "default the model's own, and must be a collection with classes.",
    .options = "structures most-vertices " CLI_RESOURCES CLI_READING,
    .flags = FLAGS,
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
