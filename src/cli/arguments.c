/* From the words of a command line to a cli_call. Flags and operands may come in any order. */
#include "cli/frame.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const bugge_option_info *find_flag(const bugge_option_info *flags, size_t count,
                                          const char *name, size_t length) {
    for (size_t i = 0; i < count; i++) {
        if (strlen(flags[i].name) == length && memcmp(flags[i].name, name, length) == 0) {
            return &flags[i];
        }
    }
    return NULL;
}

bool cli_writes(const cli_command *command, const char *kind) {
    return command->output && strcmp(command->output, kind) == 0;
}

size_t arguments_flags(const cli_command *command, bugge_option_info flags[MAX_FLAGS]) {
    size_t count = 0;
    const char *output_help = command->output_help;
    flags[count++] = (bugge_option_info){
        "output", command->output ? command->output : "FILE", NULL,
        output_help ? output_help : "write to this file instead of standard output"};
    if (command->traits & CLI_JSON) {
        flags[count++] = (bugge_option_info){"json", NULL, NULL, "write JSON instead of text"};
    }
    if (cli_writes(command, "GRAPH")) {
        flags[count] = *bugge_option_describe("output-format");
        flags[count].help = "how to write the graph (default: by the extension of -o, else tsv)";
        flags[count++].fallback = NULL;
    }
    if (command->traits & CLI_VERTEX_TABLE) {
        flags[count++] = (bugge_option_info){
            "vertex-table", "FILE", NULL,
            "also write the vertices there, with their labels and their groups' sizes"};
    }
    for (const bugge_option_info *flag = command->flags; flag && flag->name; flag++) {
        flags[count++] = *flag;
    }
    char name[32];
    int used = 0;
    for (const char *rest = command->options; rest && sscanf(rest, "%31s%n", name, &used) == 1;
         rest += used) {
        if (!find_flag(flags, count, name, strlen(name))) {
            flags[count++] = *bugge_option_describe(name);
        }
    }
    flags[count++] = (bugge_option_info){"quiet", NULL, NULL, "print no progress and no notes"};
    flags[count++] = (bugge_option_info){"help", NULL, NULL, "show this help"};
    flags[count++] = (bugge_option_info){"version", NULL, NULL, "show the version"};
    return count;
}

char arguments_letter(const char *name) {
    bool has_one = !strcmp(name, "output") || !strcmp(name, "quiet") || !strcmp(name, "help");
    return has_one ? name[0] : '\0';
}

enum { LONGEST_NAME = 32 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Letters to add, drop or change, or neighbours to swap, whatever their case. */
static size_t slips_between(const char *word, size_t length, const char *name) {
    size_t size = least(strlen(name), LONGEST_NAME);
    size_t slips[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= length; i++) {
        for (size_t j = 0; j <= size; j++) {
            size_t best = i + j;
            if (i && j) {
                best = least(least(slips[i - 1][j], slips[i][j - 1]) + 1,
                             slips[i - 1][j - 1] +
                                 (tolower((unsigned char)word[i - 1]) != name[j - 1]));
            }
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1]) {
                best = least(best, slips[i - 2][j - 2] + 1);
            }
            slips[i][j] = best;
        }
    }
    return slips[length][size];
}

/* A name is close if it takes one slip for each three letters or so, or if the word begins it. */
size_t arguments_nearest(const char *word, size_t length, const char *const *names, size_t count) {
    size_t nearest = count;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < count && length <= LONGEST_NAME; i++) {
        size_t slips = slips_between(word, length, names[i]);
        bool close = slips <= (length + 1) / 3 || (length > 2 && !strncmp(word, names[i], length));
        if (close && slips < fewest) {
            nearest = i;
            fewest = slips;
        }
    }
    return nearest;
}

typedef struct {
    cli_call *call;
    bugge_option_info flags[MAX_FLAGS];
    size_t flag_count;
    char **next, **end;
} parser;

static bool is_flag(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

/* Sets `value` to what the word itself gives the flag (--kmax=8, -omodel), or to NULL. */
static const bugge_option_info *match(const parser *in, const char *word, const char **value) {
    if (word[1] == '-') {
        size_t length = strcspn(word + 2, "=");
        *value = word[2 + length] ? word + 3 + length : NULL;
        return find_flag(in->flags, in->flag_count, word + 2, length);
    }
    *value = word[2] ? word + 2 : NULL;
    for (const bugge_option_info *flag = in->flags; flag < in->flags + in->flag_count; flag++) {
        /* -objective is a slip, not a request for the file "bjective". */
        if (arguments_letter(flag->name) == word[1] &&
            !find_flag(in->flags, in->flag_count, word + 1, strcspn(word + 1, "="))) {
            return flag;
        }
    }
    return NULL;
}

static bugge_status refuse_flag(const parser *in, const char *word) {
    const char *command = in->call->command->name;
    const char *names[MAX_FLAGS];
    for (size_t i = 0; i < in->flag_count; i++) {
        names[i] = in->flags[i].name;
    }
    const char *name = word + strspn(word, "-");
    size_t nearest = arguments_nearest(name, strcspn(name, "="), names, in->flag_count);
    int length = (int)strcspn(word, "=");
    if (nearest < in->flag_count) {
        return CLI_FAIL(in->call, BUGGE_BAD_ARGUMENT, "%s has no option %.*s; did you mean --%s?",
                        command, length, word, names[nearest]);
    }
    return CLI_FAIL(in->call, BUGGE_BAD_ARGUMENT, "%s has no option %.*s; see 'bugge %s --help'",
                    command, length, word, command);
}

static bugge_status take_flag(parser *in, const char *word) {
    cli_call *call = in->call;
    const char *value = NULL;
    const bugge_option_info *flag = match(in, word, &value);
    if (!flag) {
        return refuse_flag(in, word);
    }
    bool in_library = bugge_option_describe(flag->name);
    if (!flag->value && value && !in_library) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s takes no value", flag->name);
    }
    if (flag->value && !value) {
        if (in->next == in->end || strncmp(*in->next, "--", 2) == 0) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "%s needs a value: %s", word, flag->value);
        }
        value = *in->next++;
    }
    value = value ? value : "true";
    call->settings[call->setting_count++] = (cli_setting){flag->name, value};
    if (flag->value && strstr(flag->value, "...")) {
        call->list[call->list_count++] = value;
        while (in->next < in->end && !is_flag(*in->next)) {
            call->list[call->list_count++] = *in->next++;
        }
    }
    return in_library ? bugge_options_set(call->options, flag->name, value, &call->error)
                      : BUGGE_OK;
}

static bugge_status take_all(parser *in) {
    cli_call *call = in->call;
    bugge_status status = BUGGE_OK;
    for (const bugge_option_info *flag = call->command->flags; flag && flag->name; flag++) {
        if (status == BUGGE_OK && flag->fallback && bugge_option_describe(flag->name)) {
            status = bugge_options_set(call->options, flag->name, flag->fallback, &call->error);
        }
    }
    for (bool flags_ended = false; status == BUGGE_OK && in->next < in->end;) {
        const char *word = *in->next++;
        if (flags_ended || !is_flag(word)) {
            call->operands[call->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
        } else {
            status = take_flag(in, word);
        }
    }
    return status;
}

static bugge_status check_operands(cli_call *call) {
    const cli_command *command = call->command;
    const char *wanted = command->operands;
    for (size_t i = 0; i < call->operand_count; i++) {
        if (!*wanted) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "unexpected argument '%s'; %s takes %s",
                            call->operands[i], command->name, command->operands);
        }
        wanted += strcspn(wanted, " ");
        wanted += strspn(wanted, " ");
    }
    wanted = *wanted == '[' ? "" : wanted;
    if (!*wanted && (command->traits & CLI_NEEDS_OUTPUT) && !call->output_path) {
        wanted = "-o and a path";
    }
    if (*wanted) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "%s needs %s; see 'bugge %s --help'",
                        command->name, wanted, command->name);
    }
    return BUGGE_OK;
}

bugge_status arguments_parse(cli_call *call, int count, char **arguments) {
    size_t most = (size_t)count + 2;
    call->operands = calloc(most, sizeof *call->operands);
    call->list = calloc(most, sizeof *call->list);
    call->settings = calloc(most, sizeof *call->settings);
    if (!call->operands || !call->list || !call->settings ||
        bugge_options_new(&call->options, NULL) != BUGGE_OK) {
        return CLI_FAIL(call, BUGGE_NO_MEMORY, "out of memory");
    }
    parser in = {.call = call, .next = arguments, .end = arguments + count};
    in.flag_count = arguments_flags(call->command, in.flags);
    bugge_status status = take_all(&in);
    call->output_path = cli_given(call, "output");
    call->json = cli_given(call, "json");
    call->quiet = cli_given(call, "quiet");
    call->help = cli_given(call, "help");
    call->version = cli_given(call, "version");
    if (call->help || call->version) {
        return BUGGE_OK;
    }
    if (status == BUGGE_OK) {
        status = check_operands(call);
    }
    return status == BUGGE_OK ? bugge_options_check(call->options, &call->error) : status;
}

bugge_status arguments_imply(cli_call *call, const char *name, const char *value) {
    call->settings[call->setting_count++] = (cli_setting){name, value};
    return bugge_options_set(call->options, name, value, &call->error);
}

void arguments_free(cli_call *call) {
    bugge_options_free(call->options);
    free(call->operands);
    free(call->list);
    free(call->settings);
}
