/* What a command sees of the program. Each command is one file that defines a cli_command; main.c
 * parses its arguments, opens its output, runs it, commits the output and reports any failure.
 * Everything here belongs to the main thread. */
#ifndef BUGGE_CLI_CLI_H
#define BUGGE_CLI_CLI_H

#include "bugge.h"

/* Lists for cli_command.options. Join them as string literals. */
#define CLI_READING                                                                           \
    "input-format header delimiter source target bipartite missing split nonzero undirected " \
    "directed reverse grammar edge-label vertex-label vertex-table vertex-key "               \
    "vertex-label-names edge-label-names vertex-bins edge-bins no-labels "                    \
    "graph graph-bins classes class-key class-label "
#define CLI_RESOURCES "threads time-limit memory-limit "
#define CLI_EXTRACTION "kmin kmax shortcut batch objective encoding stop " CLI_RESOURCES "vector "

enum {
    CLI_JSON = 1,      /* takes --json, which also sets the library's option "format" */
    CLI_STOPPABLE = 2, /* once it has read a graph, signals stop it through the progress callback */
    CLI_NEEDS_OUTPUT = 4, /* -o must be given */
    CLI_VERTEX_TABLE = 8, /* takes --vertex-table as a second output of cli_emit_graph */
    CLI_CLASS_TABLE = 16  /* and --classes as a third */
};

typedef struct cli_call cli_call;

typedef struct {
    const char *name;
    const char *operands; /* as help shows them, a word each: "er|cl GRAPH [OPTIONAL]" */
    const char *summary;  /* lower case, no full stop */
    const char *details;  /* paragraphs for its help, wrapped at 80 columns, or NULL */
    const char *options;  /* the library's options that it takes, separated by spaces */
    /* Its own flags, ended by one with a NULL name; or NULL. One named like a library option is
     * that option, with another help text and default. A value that ends in "..." makes a list
     * flag. */
    const bugge_option_info *flags;
    /* The value of -o in help; NULL means "FILE". "GRAPH" adds --output-format, and "MODEL" or
     * "FILE.html" names the only format. Otherwise the formats are the words of its --format. */
    const char *output;
    const char *output_help; /* NULL means the usual text */
    unsigned traits;
    /* The status becomes the exit status: BUGGE_STOPPED is 3, BUGGE_BAD_ARGUMENT is 2 and any other
     * failure is 1. Unless it is BUGGE_OK, call->error says why. The output is committed after
     * BUGGE_OK and BUGGE_STOPPED. */
    bugge_status (*run)(cli_call *call);
} cli_command;

typedef struct {
    const char *name, *value;
} cli_setting;

typedef char format_name[16];

typedef struct {
    const char *path;
    bugge_output *output;
    FILE *stream; /* the output's own, or a filter in front of a terminal */
} cli_sink;

struct cli_call {
    const cli_command *command;
    bugge_options *options; /* set from the flags, and checked */
    const char **operands;  /* as many as the command names; NULL for one that is left out */
    const char **list;      /* the values of its list flag */
    size_t operand_count, list_count;
    bool json, quiet, help, version;
    const char *output_path; /* NULL without -o */
    /* Where results go: the -o file, else standard output. Write exact bytes: it compresses for
     * .gz and spells out escape codes on a terminal, and in those cases has no descriptor. */
    FILE *out;
    bugge_error error;

    /* Not for commands. */
    cli_sink result, table, classes;
    format_name implied_format, table_format, classes_format;
    cli_setting *settings;
    size_t setting_count;
};

extern const cli_command cli_extract, cli_decode, cli_export, cli_info, cli_count, cli_rules,
    cli_report, cli_synth, cli_null, cli_interesting, cli_generate, cli_groups, cli_match,
    cli_contrast;

extern const cli_command cli_structures;

/* The last value given to a flag ("true" for a switch) or implied by the path of -o; or NULL. */
const char *cli_given(const cli_call *call, const char *name);

/* Sets call->error, and evaluates to `status`. */
#define CLI_FAIL(call, status, ...) (cli_set_error((call), __VA_ARGS__), (status))
void cli_set_error(cli_call *call, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* One line on standard error, unless --quiet. */
void cli_note(const cli_call *call, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Ends any progress line, and prints each line of a library call's notes likewise. */
void cli_notes(const cli_call *call, const char *notes);

/* Reads a graph, a model, or with both pointers whichever the file is. Refuses a file that is also
 * the output, prints the reader's notes, and takes the time so far off --time-limit. The caller
 * frees the result. */
bugge_status cli_read(cli_call *call, const char *path, bugge_graph **graph, bugge_model **model);

/* Takes the time so far off --time-limit, which the library counts from the start of each call. */
void cli_charge_time(cli_call *call);

/* For a CLI_STOPPABLE command. The library's call cannot be stopped, so this counts as reading the
 * input: a signal or the time limit leaves it a moment to finish, and then ends the program. */
bugge_status cli_decode_input(cli_call *call, const bugge_model *model, bugge_graph **graph);

typedef bugge_status (*cli_view)(const bugge_model *model, const bugge_options *options,
                                 FILE *stream, bugge_error *error);

/* Reads the model that the first operand names, and has `view` write it to call->out. */
bugge_status cli_show_model(cli_call *call, cli_view view);

/* Whether writing to `output_path` would reach the file at `other`, which may be NULL or not exist
 * yet. An `other` of "-" is the `standard` descriptor. */
bool cli_would_overwrite(const char *output_path, const char *other, int standard);

/* Prints the graph's notes, writes it to call->out and any other tables, and frees it. */
bugge_status cli_emit_graph(cli_call *call, bugge_graph *graph);

/* Commits the output now, rather than after the command. */
bugge_status cli_commit(cli_call *call);

/* Since the program started. */
double cli_seconds(void);

#endif
