/* Finds the command, runs it, and turns its status into an exit status. */
#include "cli/frame.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const cli_command *const COMMANDS[] = {
    &cli_extract, &cli_decode,      &cli_export,   &cli_info,   &cli_count,
    &cli_rules,   &cli_structures,  &cli_groups,   &cli_report, &cli_synth,
    &cli_null,    &cli_interesting, &cli_generate, &cli_match,  &cli_contrast,
};
enum { COMMAND_COUNT = sizeof COMMANDS / sizeof(const cli_command *) };
enum { EXIT_OK, EXIT_FAILED, EXIT_USAGE, EXIT_STOPPED };

/* If a standard descriptor were closed, the next file opened would take its place and be sent
 * messages. These stand-ins fail each use, as the closed one would. */
static void reserve_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

static bugge_status find_command(cli_call *call, const char *name) {
    const char *names[COMMAND_COUNT];
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        names[i] = COMMANDS[i]->name;
        if (strcmp(names[i], name) == 0) {
            call->command = COMMANDS[i];
            return BUGGE_OK;
        }
    }
    size_t nearest = arguments_nearest(name, strlen(name), names, COMMAND_COUNT);
    if (nearest < COMMAND_COUNT) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "there is no command '%s'; did you mean '%s'?",
                        name, names[nearest]);
    }
    return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "%s '%s'; see 'bugge --help'",
                    name[0] == '-' ? "a command must come before" : "there is no command", name);
}

static bugge_status parse(cli_call *call, int count, char **words) {
    if (count == 0) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "a command is needed; see 'bugge --help'");
    }
    call->version = !strcmp(words[0], "--version");
    call->help =
        !strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help");
    if (call->help || call->version) {
        return count > 1 && words[1][0] != '-' ? find_command(call, words[1]) : BUGGE_OK;
    }
    bugge_status status = find_command(call, words[0]);
    return status == BUGGE_OK ? arguments_parse(call, count - 1, words + 1) : status;
}

static bugge_status run(cli_call *call) {
    bugge_status status = formats_choose(call);
    if (status == BUGGE_OK) {
        status = outputs_open(call);
    }
    if (status == BUGGE_OK) {
        status = call->command->run(call);
    }
    if (status == BUGGE_OK || status == BUGGE_STOPPED) {
        bugge_status committed = cli_commit(call);
        status = committed == BUGGE_OK ? status : committed;
    }
    outputs_discard(call);
    return status;
}

static bugge_status perform(cli_call *call) {
    bugge_status status = BUGGE_OK;
    if (call->help && call->command) {
        help_command(call->command);
    } else if (call->help) {
        help_program(COMMANDS, COMMAND_COUNT);
    } else if (call->version) {
        printf("bugge %s\n", bugge_version());
    } else {
        status = run(call);
    }
    if ((status == BUGGE_OK || status == BUGGE_STOPPED) && (fflush(stdout) || ferror(stdout))) {
        return CLI_FAIL(call, BUGGE_IO_ERROR, "cannot write standard output: %s", strerror(errno));
    }
    return status;
}

static int report(const cli_call *call, bugge_status status) {
    if (status == BUGGE_OK) {
        return EXIT_OK;
    }
    if (status == BUGGE_STOPPED) {
        if (signals_received()) {
            cli_note(call, "stopped by %s", signals_name(signals_received()));
        } else {
            cli_note(call, "%s", call->error.message);
        }
        return EXIT_STOPPED;
    }
    progress_clear();
    fprintf(stderr, "bugge: %s\n", call->error.message);
    return status == BUGGE_BAD_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

int main(int argc, char **argv) {
    progress_start();
    reserve_standard_descriptors();
    signals_start();
    cli_call call = {0};
    bugge_status status = parse(&call, argc - 1, argv + 1);
    if (status == BUGGE_OK) {
        status = perform(&call);
    }
    int exit_status = report(&call, status);
    arguments_free(&call);
    return exit_status;
}
