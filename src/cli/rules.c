#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    return cli_show_model(call, bugge_model_show_rules);
}

static const bugge_option_info FLAGS[] = {
    {"format", "text|json|dot|svg|csv", NULL,
     "how to write the result (default: by the extension of -o, else text)"},
    {"at", "best|end|STEP", "end",
     "count only the steps of the shortest description, all of them, or that many"},
    {"top", "N", NULL, "show only the first N rules, or the first N uses of one"},
    {0},
};

const cli_command cli_rules = {
    .name = "rules",
    .operands = "MODEL",
    .summary = "list or draw the rules, or the uses of one",
    .details = "For the rules that say more than the degrees do, use --sort evidence. For those\n"
               "that save most of the paper's bits, use --sort bits --at best. A literal use is\n"
               "one whose members are all input vertices, not groups. An edit is an outside\n"
               "edge that was removed, added or relabelled to make a rule fit. dot gives one\n"
               "graph for each rule, and svg one sheet of them all, which needs Graphviz.",
    .options = "sort only no-evidence threads occurrences",
    .flags = FLAGS,
    .traits = CLI_JSON,
    .run = run,
};
