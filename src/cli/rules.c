#include "cli/cli.h"

#include <inttypes.h>
#include <string.h>

/* As in the library, whose sheet says the same in a footnote. */
enum { USUAL_PICTURES = 200 };

static void note_rules_left_out(const cli_call *call, uint32_t rules) {
    const char *format = cli_given(call, "format");
    if (format && strcmp(format, "svg") == 0 && rules > USUAL_PICTURES && !cli_given(call, "top") &&
        !cli_given(call, "only") && !cli_given(call, "occurrences")) {
        cli_note(call,
                 "drawing at most %d of the %" PRIu32 " rules; --top %" PRIu32 " draws them all",
                 USUAL_PICTURES, rules, rules);
    }
}

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        note_rules_left_out(call, bugge_model_describe(model)->rules);
        status = bugge_model_show_rules(model, call->options, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}

static const bugge_option_info FLAGS[] = {
    {"format", "text|json|dot|svg|csv", NULL,
     "how to write the result (default: by the extension of -o, else text)"},
    {"at", "best|end|STEP", "end",
     "count only the steps of the shortest description, all of them, or that many"},
    {"top", "N", NULL,
     "show only the first N rules, or the first N uses of one (default: all, but 200 rules as "
     "svg)"},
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
               "graph for each rule, and svg one sheet of pictures, which needs Graphviz.",
    .options = "sort only no-evidence threads occurrences",
    .flags = FLAGS,
    .traits = CLI_JSON,
    .run = run,
};
