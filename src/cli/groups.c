#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    return cli_show_model(call, bugge_model_show_groups);
}

static const bugge_option_info FLAGS[] = {
    {"at", "best|end|STEP", "best",
     "after the best prefix of the steps, all of them, or that many"},
    {"format", "text|csv|json", NULL,
     "how to write the table (default: by the extension of -o, else text)"},
    {"output-format", "graphml|gml", NULL,
     "write the input graph instead, with these columns on its vertices"},
    {0},
};

const cli_command cli_groups = {
    .name = "groups",
    .operands = "MODEL",
    .summary = "list the group that each input vertex ends in",
    .details = "A group is the input vertices that the steps have contracted into one, and goes\n"
               "by the name of one of them. Each row also gives the first step that held the\n"
               "vertex, that step's rule, and the vertex's position in it. 'bugge decode --at'\n"
               "writes the graph of the groups. In a collection, a row ends with the vertex's\n"
               "graph and that graph's class.",
    .options = "threads",
    .flags = FLAGS,
    .traits = CLI_JSON,
    .run = run,
};
