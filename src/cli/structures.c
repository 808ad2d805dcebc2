#include "cli/frame.h"

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_structures *structures = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        signals_defer();
        status = bugge_model_structures(model, call->options, &structures, &call->error);
    }
    bugge_model_free(model);
    if (structures) {
        /* What a stopped search has found is written whole, so nothing may stop that too. */
        if (status == BUGGE_STOPPED) {
            bugge_options_on_progress(call->options, NULL, NULL);
        }
        bugge_status written =
            bugge_structures_write(structures, call->options, call->out, &call->error);
        status = written == BUGGE_OK ? status : written;
    }
    bugge_structures_free(structures);
    return status;
}

static const bugge_option_info FLAGS[] = {
    {"top", "N", "10", "find up to N structures; above 10, the search takes longer in proportion"},
    {"only", "ID,...", NULL, "show only the structures with these ids"},
    {"occurrences", "ID", NULL, "list every copy of the structure with this id"},
    {"format", "text|csv|json|dot|svg", NULL,
     "how to write the result (default: by the extension of -o, else text)"},
    {0},
};

const cli_command cli_structures = {
    .name = "structures",
    .operands = "MODEL",
    .summary = "find whole recurring structures, larger than a rule can be",
    .details = "Grows structures from the rules' uses, by what most of them have around them,\n"
               "and finds disjoint copies of each in the whole graph. They are ranked by the\n"
               "bits that those copies save against a random graph with the same degrees and\n"
               "labels. Parts of a better structure, and rows of a smaller one, are left out.\n"
               "json has every copy by name, and svg needs Graphviz. A limit or a signal gives\n"
               "the structures found so far.",
    .options = "most-vertices " CLI_RESOURCES,
    .flags = FLAGS,
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
