/* The parts of the program that main.c puts together, and commands do not see. */
#ifndef BUGGE_CLI_FRAME_H
#define BUGGE_CLI_FRAME_H

#include "cli/cli.h"

/* arguments.c */

enum { MAX_FLAGS = 64 };

/* Every flag of the command, in the order of its help. Returns how many. */
size_t arguments_flags(const cli_command *command, bugge_option_info flags[MAX_FLAGS]);
/* The short form of a flag, or 0. */
char arguments_letter(const char *name);
/* Fills the call from what follows the command's name. Free it even after a failure. */
bugge_status arguments_parse(cli_call *call, int count, char **arguments);
void arguments_free(cli_call *call);
/* Sets a library option as if its flag had been given. There is room for two such calls. */
bugge_status arguments_imply(cli_call *call, const char *name, const char *value);
/* The place of the name that `word` is most likely a slip for, or `count` if none is close. */
size_t arguments_nearest(const char *word, size_t length, const char *const *names, size_t count);
/* Whether -o is of this kind, such as "GRAPH". */
bool cli_writes(const cli_command *command, const char *kind);

/* call.c */

void call_print_notes(const cli_call *call, const bugge_graph *graph);

/* formats.c */

/* Settles the format of a parsed call, from its flags and the extension of -o. */
bugge_status formats_choose(cli_call *call);
/* The format that the path's extension names, or "". It must be among those `written` ("tsv|csv"),
 * unless that is NULL: the extension then says nothing. `writer` is for the message. */
bugge_status formats_named(cli_call *call, const char *path, const char *writer,
                           const char *written, format_name format);

/* outputs.c */

/* Opens call->out and any vertex table, and attaches progress. Discard them even on failure. */
bugge_status outputs_open(cli_call *call);
/* Gives up whatever cli_commit has not saved. */
void outputs_discard(cli_call *call);

/* terminal.c */

/* A stream that passes text on to `screen` with its escape codes spelt out. NULL when memory runs
 * out. Closing it leaves the screen open. */
FILE *terminal_open(FILE *screen);

/* help.c */

void help_program(const cli_command *const *commands, size_t count);
void help_command(const cli_command *command);

/* progress.c */

/* Starts the clock of cli_seconds. */
void progress_start(void);
/* Installs the callback that draws progress and passes on a stop signal. */
void progress_attach(cli_call *call, bool to_file);
/* Says that the output is being committed, if there is a progress line to say it on. */
void progress_saving(void);
/* Erases the progress line, if there is one. */
void progress_clear(void);

/* signals.c */

/* Sets what every command needs: a closed pipe ends it, and a file size limit is an error. */
void signals_start(void);
/* Whether a write to a closed pipe ends the program, as it does at first, or only fails. */
void signals_heed_closed_pipe(bool heed);
/* From now on, a stop signal is recorded instead of ending the program. */
void signals_defer(void);
/* Between these two the input is being read, so nothing can be saved. A stop signal, or the end of
 * `seconds` if that is above 0, leaves it a moment to finish and then ends the program. */
void signals_begin_reading(double seconds);
void signals_end_reading(void);
/* The stop signal that has arrived, or 0. */
int signals_received(void);
const char *signals_name(int number);
/* Ends the program by that signal, as if it had not been caught. */
void signals_obey(int number);

#endif
